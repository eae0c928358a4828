use super::*;
use crate::plan::{Dexpinv, Value, magnus, rkmk};
use crate::{builtin, tableau};

fn builtin(name: &str) -> Tableau {
    tableau::read(builtin::find(name).unwrap().text).unwrap()
}

/// The plan with each coefficient of a bracket, or within one, off by one part in `parts`, one at a time.
fn mutants(plan: &Plan, parts: u64) -> Vec<(Value, usize, Plan)> {
    let is_bracket = |value: Value| matches!(plan.operations[value.0], Operation::Bracket(..));
    let lines = plan.needed_for(&[plan.increment]);
    let is_operand = |sum: Value| lines.iter().any(|(value, line)| is_bracket(*value) && line.inputs().contains(&sum));
    let mut mutants = Vec::new();
    for (sum, operation) in &lines {
        let Operation::Sum(terms) = operation else { continue };
        for term in (0..terms.len()).filter(|term| is_operand(*sum) || is_bracket(terms[*term].1)) {
            let (mut mutant, mut terms) = (plan.clone(), terms.clone());
            terms[term].0 = &terms[term].0 * &Number::fraction(parts as i64 + 1, parts);
            mutant.operations[sum.0] = Operation::Sum(terms);
            mutants.push((*sum, term, mutant));
        }
    }
    assert!(mutants.len() >= plan.commutators());
    mutants
}

#[test]
fn a_minimised_plan_fails_with_any_bracket_coefficient_changed() {
    // Verner's tableaux are left out: they keep their order whatever brackets their earliest stages have.
    for name in ["kutta3", "bs3", "rk4", "rk38", "fehlberg5", "cash_karp", "dopri5", "tsit5", "butcher6"] {
        let tableau = builtin(name);
        let plan = rkmk(&tableau, Dexpinv::Minimal).unwrap();
        let problem = Problem::new(Scope::General, tableau.weights.order);
        for (sum, term, mutant) in mutants(&plan, 1_000_000) {
            assert!(problem.check(&mutant, Some(&tableau)).is_err(), "{name}: term {term} of {sum:?} in\n{mutant}");
        }
    }
}

#[test]
fn an_inexact_tableau_excuses_only_errors_of_its_own_size() {
    let text = "a = [[], [0.33333333], [-0.33333333, 1], [1, -1, 1]]\nb = [0.125, 0.375, 0.375, 0.125]";
    let tableau = tableau::read(text).unwrap();
    assert!(tableau.uncertainty > 0.0);
    let plan = rkmk(&tableau, Dexpinv::Minimal).unwrap();
    for (sum, term, mutant) in mutants(&plan, 1000) {
        assert!(Problem::new(Scope::General, 4).check(&mutant, Some(&tableau)).is_err(), "term {term} of {sum:?}");
    }
}

#[test]
fn a_magnus_plan_fails_with_any_bracket_coefficient_changed() {
    for order in [4, 6, 8] {
        let problem = Problem::new(Scope::Linear, order);
        for (sum, term, mutant) in mutants(&magnus(order).unwrap(), 1_000_000) {
            assert!(problem.check(&mutant, None).is_err(), "order {order}: term {term} of {sum:?}");
        }
    }
}

#[test]
fn a_plan_fails_outside_its_scope() {
    let classical = rkmk(&builtin("rk4"), Dexpinv::Omitted).unwrap();
    assert!(Problem::new(Scope::General, 3).check(&classical, None).is_err());
    assert!(Problem::new(Scope::General, 2).check(&magnus(4).unwrap(), None).is_err());
}

#[test]
fn a_wrong_estimate_fails() {
    let tableau = builtin("dopri5");
    let mut plan = rkmk(&tableau, Dexpinv::Minimal).unwrap();
    let Operation::Sum(terms) = &mut plan.operations[plan.error.unwrap().0] else { panic!("the estimate is a sum") };
    terms.pop();
    let error = Problem::new(Scope::General, 5).check(&plan, Some(&tableau)).unwrap_err();
    assert!(error.message.starts_with("the generated error estimate fails its check"), "{error}");
}

#[test]
fn an_order_that_is_not_met_is_an_error_in_every_mode() {
    let mut tableau = builtin("rk4");
    tableau.weights.order = 5;
    for dexpinv in [Dexpinv::Minimal, Dexpinv::Exact, Dexpinv::Series, Dexpinv::Omitted] {
        let error = rkmk(&tableau, dexpinv).unwrap_err();
        assert!(error.message.starts_with("the generated step fails its check: through order 5"), "{error}");
    }
}
