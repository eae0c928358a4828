//! Seeded property tests: random schemes read back as they were printed, and damaged text never panics.

use super::{read, text_of};
use lieint_codegen::number::Number;
use lieint_codegen::{partitioned, scheme};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

const PLAIN: [&str; 4] = [
    "A = 0, -5/9, -153/128\nB = 1/3, 15/16, 8/15\n",
    "A2 = -5/9\nA3 = -153/128\nB1 = 1/3\nB2 = 15/16\nB3 = 8/15\n",
    "i,A,B,c\n1,0,1/3,0\n2,-5/9,15/16,1/3\n3,-153/128,8/15,3/4\n",
    r#"{"stages": [[], [[0.5, 0]]], "output": [[0, 1]], "embedded": {"order": 1, "output": [[1, 0]]}, "c": [0, 0.5]}"#,
];
const SCRAPS: [&str; 20] =
    ["", "0", "9", "-", "/", ",", ".", "[", "]", "[]", "[[0]],", "\"", "\n", " ", "=", "e99", "√", "A", "|", "\"0\","];

fn samples() -> Vec<&'static str> {
    let built_in = ["cf32", "cf43", "cg3", "luscher3", "ck54", "cf_magnus4", "lobatto2", "lobatto4"].map(text_of);
    [built_in.as_slice(), &PLAIN].concat()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 600,
        rng_seed: RngSeed::Fixed(6),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn damaged_text_never_panics(
        text in select(samples()),
        damage in vec((any::<Index>(), 0..6usize, select(SCRAPS.as_slice())), 1..4),
    ) {
        let mut letters: Vec<char> = text.chars().collect();
        for (place, length, scrap) in damage {
            let start = place.index(letters.len());
            letters.splice(start..(start + length).min(letters.len()), scrap.chars());
        }
        let text = String::from_iter(letters);
        let is_scheme = scheme::is_scheme(&text);
        if let Ok(scheme) = scheme::read(&text) {
            prop_assert!(is_scheme || scheme.low_storage.is_none());
            prop_assert!(scheme.output.order > 0 && scheme.composition().exponentials() > 0);
            prop_assert_eq!(scheme.first_failure().weights.map(|failure| failure.order), Some(scheme.output.order + 1));
        }
        if let Ok(pair) = partitioned::read(&text) {
            prop_assert!(partitioned::is_pair(&text) && pair.order > 0 && pair.first_failure().is_some());
        }
    }

    #[test]
    fn williamsons_coefficients_read_back(fractions in vec((-9..9i64, 1..9u64, 1..9i64, 1..9u64), 2..7), layout in 0..4) {
        let mut a: Vec<_> = fractions.iter().map(|(top, bottom, ..)| Number::fraction(*top, *bottom)).collect();
        let mut b: Vec<_> = fractions.iter().map(|(.., top, bottom)| Number::fraction(*top, *bottom)).collect();
        // On y' = 1 the increment ends at 1, so the last B can make the step consistent.
        let last = a.len() - 1;
        (a[0], a[last]) = (Number::ZERO, Number::ZERO);
        let (mut increment, mut time) = (Number::ZERO, Number::ZERO);
        for (a, b) in a.iter().zip(&b).take(last) {
            increment = &(a * &increment) + &1.into();
            time += &(b * &increment);
        }
        b[last] = &Number::from(1) - &time;
        let exact = |row: &[Number]| row.iter().map(|x| x.to_rational().to_string()).collect::<Vec<_>>();
        let (first, second) = (exact(&a), exact(&b));
        let stages = || (1..).zip(first.iter().zip(&second));
        let text = match layout {
            0 => format!("A = {first:?}\nB = {second:?}"),
            1 => format!("A = {}\nB = {}", first.join(" "), second.join(" ")),
            2 => stages().fold("i,A,B\n".to_owned(), |text, (i, (a, b))| text + &format!("{i},{a},{b}\n")),
            _ => stages().fold(String::new(), |text, (i, (a, b))| text + &format!("A_{i} = {a}, B_{i} = {b}\n")),
        };
        prop_assert_eq!(read(&text).low_storage, Some(scheme::LowStorage { a, b }));
    }
}
