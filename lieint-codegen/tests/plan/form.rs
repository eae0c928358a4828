use crate::tableaux::{PUBLISHED, named, rounded};
use lieint_codegen::number::Number;
use lieint_codegen::plan::{Dexpinv, Operation, Plan, Value, magnus, rkmk};
use lieint_codegen::{builtin, tableau};

/// The argument of each stage.
fn arguments(plan: &Plan) -> Vec<Option<Value>> {
    let argument = |line: &Operation| if let Operation::Field { at, .. } = line { Some(*at) } else { None };
    plan.operations.iter().filter_map(argument).collect()
}

/// The weight of each stage's field in a value, where brackets vanish.
fn linear_part(plan: &Plan, value: Option<Value>) -> Vec<Number> {
    let mut parts: Vec<Vec<Number>> = Vec::new();
    let zero = vec![Number::ZERO; plan.slopes.len()];
    for line in &plan.operations {
        let mut part = zero.clone();
        match line {
            Operation::Field { stage, .. } => part[*stage] = 1.into(),
            Operation::Dexpinv { of, .. } => part.clone_from(&parts[of.0]),
            Operation::Bracket(..) => {}
            Operation::Sum(terms) => {
                for (factor, term) in terms {
                    part.iter_mut().zip(&parts[term.0]).for_each(|(sum, weight)| *sum += &(factor * weight));
                }
            }
        }
        parts.push(part);
    }
    value.map_or(zero, |value| parts.swap_remove(value.0))
}

#[test]
fn vector_factors_get_exactly_the_classical_method() {
    for (name, tableau) in PUBLISHED.iter() {
        for mode in [Dexpinv::Minimal, Dexpinv::Exact, Dexpinv::Series, Dexpinv::Omitted] {
            let plan = rkmk(tableau, mode).unwrap();
            let rows: Vec<_> = arguments(&plan).into_iter().map(|at| linear_part(&plan, at)).collect();
            assert_eq!(rows, tableau.a, "{name}, {mode:?}");
            assert_eq!(linear_part(&plan, Some(plan.increment)), tableau.weights.b, "{name}, {mode:?}");
            if let Some(embedded) = &tableau.embedded {
                let difference: Vec<_> = tableau.weights.b.iter().zip(&embedded.b).map(|(b, e)| b - e).collect();
                assert_eq!(linear_part(&plan, plan.error), difference, "{name}, {mode:?}");
            }
            let is_linear = |line: &Operation| matches!(line, Operation::Field { .. } | Operation::Sum(_));
            assert!(mode != Dexpinv::Omitted || plan.operations.iter().all(is_linear), "{name}");
            assert_eq!(arguments(&plan)[0], None);
            assert_eq!(arguments(&plan).last() == Some(&Some(plan.increment)), tableau.is_fsal(), "{name}, {mode:?}");
        }
    }
}

#[test]
fn coefficients_are_well_within_the_range_of_f32() {
    for (name, tableau) in PUBLISHED.iter() {
        for line in rkmk(tableau, Dexpinv::Minimal).unwrap().operations {
            let Operation::Sum(terms) = line else { continue };
            let is_moderate = |(factor, _): &(Number, Value)| (1e-18..1e18).contains(&factor.to_f64().abs());
            assert!(terms.iter().all(is_moderate), "{name}: {terms:?}");
        }
    }
}

#[test]
fn rk4_is_the_scheme_in_the_manual() {
    let scheme = rkmk(named("rk4"), Dexpinv::Minimal).unwrap().to_string();
    assert!(include_str!("../../../docs/minimiser.md").contains(&format!("```text\n{scheme}\n```")), "{scheme}");
    for places in [8, 15] {
        let scheme = rkmk(&rounded(named("rk4"), places), Dexpinv::Minimal).unwrap().to_string();
        assert!(scheme.contains("w1 = [k1, k2]") && scheme.contains("w2 = [k1, k4]"), "{scheme}");
    }
}

#[test]
fn slopes_and_roots_are_displayed() {
    let scheme = rkmk(named("midpoint"), Dexpinv::Exact).unwrap().to_string();
    let lines = ["k1 = h f(t, y)", "u2 = 1/2 k1", "k2 = h f(t + 1/2 h, exp(u2) y)", "s2 = dexpinv(u2, k2)"];
    assert_eq!(scheme, lines.join("\n") + "\ny <- exp(s2) y");
    assert!(magnus(4).unwrap().to_string().starts_with("k1 = h f(t + (1/2 - sqrt(3)/6) h)\n"));
}

#[test]
fn repeated_and_idle_stages_cost_nothing() {
    // The classical tableau, with its first stage twice and a stage that nothing uses.
    let text = r#"a = [[], [0], ["1/4", "1/4"], [3, 0, -2], [0, 0, "1/2", 0], [0, 0, 0, 0, 1]]
                  b = ["1/12", "1/12", "1/3", 0, "1/3", "1/6"]"#;
    let plan = rkmk(&tableau::read(text).unwrap(), Dexpinv::Minimal).unwrap();
    assert_eq!((plan.commutators(), plan.slopes.len(), arguments(&plan)[1]), (2, 6, None));
    assert!(!plan.to_string().contains("k4"), "{plan}");
}

#[test]
fn an_implicit_tableau_is_refused() {
    let gauss = tableau::read(builtin::find("gauss4").unwrap().text).unwrap();
    assert!(rkmk(&gauss, Dexpinv::Exact).unwrap_err().message.contains("implicit"));
}
