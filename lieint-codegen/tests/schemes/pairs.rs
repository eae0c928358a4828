//! Partitioned pairs, and the symmetry of tableaux.

use super::{altered, text_of};
use lieint_codegen::partitioned::{self, Pair, read_half};
use lieint_codegen::tableau::{self, Tableau};

const IIIA: &str = "0 | 0 0\n1 | 1/2 1/2\n---\n| 1/2 1/2";
/// As books print it, with rows that do not sum to the nodes.
const IIIB: &str = "0 | 1/2 0\n1 | 1/2 0\n---\n| 1/2 1/2";

fn half(text: &str) -> Tableau {
    read_half(text).unwrap_or_else(|error| panic!("{error}\nin\n{text}"))
}

fn pair(configuration: &str, momentum: &str) -> Pair {
    Pair::new(half(configuration), half(momentum)).unwrap()
}

#[test]
fn the_printed_lobatto_tableaux_make_verlets_method_either_way_round() {
    let verlet = partitioned::read(text_of("lobatto2")).unwrap();
    assert_eq!((half(IIIB).a, half(IIIB).c), (verlet.momentum.a, verlet.momentum.c));
    for both in [pair(IIIA, IIIB), pair(IIIB, IIIA)] {
        assert_eq!((both.order, both.is_symmetric()), (2, true));
    }
    let euler = pair("0 | 0\n---\n| 1", "0 | 1\n---\n| 1");
    assert_eq!((euler.order, euler.is_symmetric()), (1, false));
}

#[test]
fn a_tableau_keeps_its_order_with_itself() {
    for (name, order) in [("rk4", 4), ("radau5", 5), ("tsit5", 5), ("gauss6", 6), ("vern7", 7), ("vern9", 8)] {
        assert_eq!(pair(text_of(name), text_of(name)).order, order, "{name}");
    }
}

#[test]
fn coupling_lowers_the_order() {
    // Heun's weights on the midpoint rule's nodes give 1/4, and the other way round 1.
    let failure = pair(text_of("heun2"), text_of("midpoint")).first_failure().unwrap();
    assert_eq!((failure.order, failure.condition.as_str(), failure.found), (2, "Σ b̂_i c_i = 1/2", 1.0));
    // With the nodes and weights of `rk4`, two methods of order 4 fail only at a tree with both matrices.
    let member = |a: &str| format!("a = [[], ['1/2'], {a}]\nb = ['1/6', '1/3', '1/3', '1/6']");
    assert_eq!(pair(text_of("rk4"), &member("['1/2', 0], [0, 0, 1]")).order, 2);
    assert_eq!(pair(text_of("rk4"), text_of("rk38")).order, 2);
}

/// Verlet's method composed with these steps, as a pair in decimals.
fn composed(steps: &[f64]) -> Pair {
    let tableau = |block: [[f64; 2]; 2]| {
        let weight = |j: usize| steps[j / 2] / 2.0;
        let entry = |i: usize, j: usize| match (j / 2).cmp(&(i / 2)) {
            std::cmp::Ordering::Less => weight(j),
            std::cmp::Ordering::Equal => steps[i / 2] * block[i % 2][j % 2],
            std::cmp::Ordering::Greater => 0.0,
        };
        let stages = || 0..2 * steps.len();
        let a: Vec<Vec<f64>> = stages().map(|i| stages().map(|j| entry(i, j)).collect()).collect();
        format!("a = {a:?}\nb = {:?}", stages().map(weight).collect::<Vec<_>>())
    };
    pair(&tableau([[0.0, 0.0], [0.5, 0.5]]), &tableau([[0.5, 0.0], [0.5, 0.0]]))
}

#[test]
fn triple_jumps_gain_two_orders_each() {
    let mut steps = vec![1.0];
    for order in [4, 6] {
        let outer = 1.0 / (2.0 - 2f64.powf(1.0 / f64::from(order - 1)));
        steps = [outer, 1.0 - 2.0 * outer, outer].iter().flat_map(|x| steps.iter().map(move |y| x * y)).collect();
        let both = composed(&steps);
        assert_eq!((both.order, both.is_symmetric()), (order, true));
    }
    assert!(!composed(&[0.25, 0.75]).is_symmetric());
}

#[test]
fn symmetry_is_found_in_any_order_of_stages_and_to_the_digits_given() {
    let shuffled = "a = [['1/3', '-1/24', '5/24'], ['2/3', '1/6', '1/6'], [0, 0, 0]]\nb = ['2/3', '1/6', '1/6']";
    assert!(half(shuffled).is_symmetric());
    assert!(half("a = [[0.25, -0.03867513], [0.53867513, 0.25]]\nb = [0.5, 0.5]").is_symmetric());
    // Lobatto IIIC has symmetric nodes and weights, but is not symmetric.
    assert!(!half("a = [['1/2', '-1/2'], ['1/2', '1/2']]\nb = ['1/2', '1/2']").is_symmetric());
    // Each half is symmetric, but by another match of its stages.
    let midpoints = "a = [['1/4', '1/4', 0], ['1/4', '1/4', 0], ['1/4', '1/4', 0]]\nb = ['1/2', '1/2', 0]";
    let other = "a = [[0, 0, 0], [0, '1/2', 0], [0, 1, 0]]\nb = [0, 1, 0]";
    assert!(half(midpoints).is_symmetric() && half(other).is_symmetric());
    assert!(!pair(midpoints, other).is_symmetric());
}

#[test]
fn a_pair_is_told_from_a_tableau() {
    assert!(partitioned::is_pair(text_of("lobatto4")) && partitioned::is_pair("[momentum]"));
    assert!(!partitioned::is_pair(text_of("rk4")) && !partitioned::is_pair(IIIA));
}

#[test]
fn messages() {
    let read = |text: String| partitioned::read(&text).unwrap_err();
    let errors = [
        read(altered("lobatto4", "order = 4", "order = 5")),
        read(altered("lobatto4", "5/6", "5/7")),
        read(altered("lobatto4", "[momentum]", "[second]")),
        Pair::new(half(IIIA), half(text_of("rk4"))).unwrap_err(),
        read_half(&IIIB.replace("1 | 1/2", "1 | 1/3")).unwrap_err(),
        tableau::read(IIIB).unwrap_err(),
    ];
    insta::assert_snapshot!(errors.map(|error| error.to_string()).join("\n"));
}
