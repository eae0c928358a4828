use crate::interpreter::{NONLINEAR, ROUND_OFF};
use crate::orders::assert_order;
use crate::tableaux::{PUBLISHED, extrapolated, four_stage, four_stage_special_cases, named, rounded};
use lieint_codegen::plan::{Dexpinv, magnus, rkmk};
use lieint_codegen::tableau::Tableau;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn commutators(tableau: &Tableau, dexpinv: Dexpinv) -> usize {
    rkmk(tableau, dexpinv).unwrap().commutators()
}

#[track_caller]
fn assert_few(name: &str, tableau: &Tableau) {
    let promised = [0, 0, 0, 1, 2, 4, 7].get(tableau.weights.order as usize).copied();
    let most = promised.unwrap_or_else(|| commutators(tableau, Dexpinv::Series));
    let found = commutators(tableau, Dexpinv::Minimal);
    assert!(found <= most, "{name}: {found} commutators, not {most}");
}

#[test]
fn the_manual_has_the_counts() {
    let names = "heun3 kutta3 bs3 rk4 rk38 fehlberg5 cash_karp dopri5 tsit5 butcher6 vern6 vern7 vern8 dop853 vern9 \
                 merson4 ssprk104 butcher5 bogacki_shampine5 higham_hall5 calvo6 luther6 prince_dormand6 verner6";
    let mut table =
        "| Tableau | Order | Stages | Series | Minimal | Error ratio |\n|---|--:|--:|--:|--:|--:|\n".to_owned();
    for name in names.split(' ') {
        let tableau = named(name);
        let (series, minimal) = (commutators(tableau, Dexpinv::Series), commutators(tableau, Dexpinv::Minimal));
        let error = |dexpinv| NONLINEAR.run(&rkmk(tableau, dexpinv).unwrap(), 16).0;
        let ratio: f64 = format!("{:.0e}", error(Dexpinv::Minimal) / error(Dexpinv::Exact)).parse().unwrap();
        let (order, stages) = (tableau.weights.order, tableau.stages());
        table += &format!("| `{name}` | {order} | {stages} | {series} | {minimal} | {ratio} |\n");
    }
    assert!(include_str!("../../../docs/minimiser.md").contains(&table), "the table should be\n{table}");
}

#[test]
fn published_tableaux_need_few_also_when_rounded() {
    for (name, tableau) in PUBLISHED.iter() {
        assert_few(name, tableau);
        for places in (6..=16).filter(|_| tableau.weights.order <= 6) {
            assert_few(&format!("{name} to {places} places"), &rounded(tableau, places));
        }
    }
}

#[test]
fn extrapolation_needs_few() {
    let sequences: [&[usize]; 6] =
        [&[1, 2, 3], &[4, 3, 2, 1], &[1, 2, 3, 4, 5], &[8, 1, 6, 2, 4], &[1, 2, 3, 4, 5, 6], &[16, 12, 8, 6, 4, 3]];
    for counts in sequences {
        let tableau = extrapolated(counts);
        assert_eq!(tableau.weights.order as usize, counts.len());
        assert_few(&format!("{counts:?}"), &tableau);
    }
}

#[test]
fn the_largest_tableau_gets_a_plan() {
    let tableau = extrapolated(&[1, 2, 3, 4, 5, 6, 8, 12, 14, 18]);
    assert_eq!((tableau.stages(), tableau.weights.order), (64, 10));
    assert_few("64 stages", &tableau);
}

#[test]
fn magnus_methods_need_few() {
    assert_eq!([2, 4, 6, 8].map(|order| magnus(order).unwrap().commutators()), [0, 1, 3, 6]);
    for order in [0, 3, 10] {
        assert!(magnus(order).unwrap_err().message.ends_with("the orders are 2, 4, 6 and 8"));
    }
}

#[track_caller]
fn assert_two_for_order_4(tableau: &Tableau) {
    let plan = rkmk(tableau, Dexpinv::Minimal).unwrap();
    assert_eq!(tableau.weights.order, 4);
    assert!(plan.commutators() <= 2, "{plan}");
    assert_order(&plan.to_string(), &NONLINEAR, &plan, 4, ROUND_OFF);
    assert_few("to 8 places", &rounded(tableau, 8));
}

#[test]
fn irrational_nodes_need_two() {
    assert_two_for_order_4(&four_stage("2/5", "7/8 - 3*sqrt(5)/16"));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..<_>::default() })]

    #[test]
    fn the_four_stage_family_needs_two(u in 1..40, v in 1..40) {
        prop_assume!(u != v && u != 20 && 6 * u * v + 3 * 1600 != 160 * (u + v));
        assert_two_for_order_4(&four_stage(&format!("{u}/40"), &format!("{v}/40")));
    }

    #[test]
    fn its_special_cases_need_two(w in prop_oneof![-24..0, 1..=24]) {
        four_stage_special_cases(&format!("{w}/24")).iter().for_each(assert_two_for_order_4);
    }
}
