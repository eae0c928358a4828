//! Seeded property tests: random tableaux read back from every layout, and damaged text never panics.

use super::read;
use lieint_codegen::method::Coefficients;
use lieint_codegen::number::Number;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

/// The rows of an explicit method, and last its weights.
fn rows() -> impl Strategy<Value = Vec<Vec<Number>>> {
    let entry = || (-30..30_i64, 1..30_u64).prop_map(|(top, bottom)| Number::fraction(2 * top + 1, bottom));
    (2..7_usize)
        .prop_flat_map(move |stages| (0..=stages).map(|length| vec(entry(), length)).collect::<Vec<_>>())
        .prop_map(|mut rows| {
            let weights = rows.last_mut().unwrap();
            weights[0] = &Number::from(1) - &weights[1..].iter().cloned().sum();
            rows
        })
}

fn printed(rows: &[Vec<Number>]) -> [String; 8] {
    let (b, a) = rows.split_last().unwrap();
    let joined =
        |row: &[Number], separator: &str| row.iter().map(Number::to_string).collect::<Vec<_>>().join(separator);
    let table = |bar: &str, separator: &str, end: &str, rule: &str| {
        let line =
            |row: &Vec<Number>| format!("{}{bar}{}{end}", row.iter().cloned().sum::<Number>(), joined(row, separator));
        format!("{}{rule}{bar}{}{end}", a.iter().map(line).collect::<String>(), joined(b, separator))
    };
    let indexed = |first: usize| {
        let entries =
            (first..).zip(a).flat_map(|(i, row)| (first..).zip(row).map(move |(j, x)| format!("a[{i},{j}] = {x}\n")));
        entries.chain((first..).zip(b).map(|(j, x)| format!("b[{j}] = {x}\n"))).collect::<String>()
    };
    let list = |row: &[Number]| format!("{:?}", row.iter().map(Number::to_string).collect::<Vec<_>>());
    let matrix = a.iter().map(|row| list(row)).collect::<Vec<_>>().join(", ");
    [
        table(" | ", "  ", "\n", "---+---\n"),
        format!("\\begin{{array}}{{c|c}}\n{}\\end{{array}}", table(" & ", " & ", " \\\\\n", "\\hline\n")),
        table(",", ",", "\r\n", ""),
        table("\t", "\t", "\n", ""),
        indexed(0),
        indexed(1),
        format!("a = [{matrix}]\nb = {}", list(b)),
        format!(r#"{{"a": [{matrix}], "b": {}}}"#, list(b)),
    ]
}

const SCRAPS: [&str; 20] =
    ["", "0", "9", "-", "/", ",", ";", ".", "[", "]", "{", "\\", "\"", "\n", " ", "=", "e99", "√", "|", "&"];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(3),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_random_tableau_reads_back_from_every_layout(rows in rows()) {
        for text in printed(&rows) {
            let tableau = read(&text);
            let found = tableau.a.iter().enumerate().map(|(stage, row)| row[..stage].to_vec()).chain([tableau.weights.b.clone()]);
            prop_assert_eq!(&found.collect::<Vec<_>>(), &rows, "{}", text);
        }
    }

    #[test]
    fn damaged_text_is_read_or_refused(rows in rows(), damage in vec((any::<Index>(), 0..6_usize, select(&SCRAPS[..])), 1..4)) {
        for text in printed(&rows) {
            let mut letters: Vec<char> = text.chars().collect();
            for (place, length, scrap) in &damage {
                let start = place.index(letters.len());
                letters.splice(start..(start + length).min(letters.len()), scrap.chars());
            }
            let text = String::from_iter(letters);
            prop_assert!(Coefficients::read(&text).map_or_else(|error| !error.message.is_empty(), |method| method.order() > 0));
        }
    }
}
