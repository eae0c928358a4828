//! The tableaux that plans are tried on.

use dashu_ratio::RBig;
use lieint_codegen::builtin::{self, Family};
use lieint_codegen::number::Number;
use lieint_codegen::tableau::{self, Tableau};
use std::fs;
use std::sync::LazyLock;

/// The explicit built-in tableaux, and then those under `tableaux/`.
pub static PUBLISHED: LazyLock<Vec<(String, Tableau)>> = LazyLock::new(|| {
    let builtins = builtin::ALL.iter().filter(|method| method.family == Family::Rkmk);
    let builtins = builtins.map(|method| (method.name.to_owned(), tableau::read(method.text).unwrap()));
    let files = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/plan/tableaux")).unwrap();
    let files = files.map(|file| file.unwrap().path());
    let files = files.map(|path| (path.file_stem().unwrap().display().to_string(), tableau::read_file(path).unwrap()));
    builtins.chain(files).filter(|(_, tableau)| tableau.is_explicit()).collect()
});

pub fn named(name: &str) -> &'static Tableau {
    &PUBLISHED.iter().find(|(other, _)| other == name).unwrap_or_else(|| panic!("no tableau `{name}`")).1
}

/// Prints a matrix and its weights, and reads them back.
fn reread<T>(a: &[Vec<T>], b: &[T], print: impl Fn(&T) -> String) -> Tableau {
    let row = |row: &[T]| format!("{:?}", row.iter().map(&print).collect::<Vec<_>>());
    let rows: Vec<String> = a.iter().enumerate().map(|(stage, entries)| row(&entries[..stage])).collect();
    tableau::read(&format!("a = [{}]\nb = {}", rows.join(", "), row(b))).unwrap()
}

/// A tableau as it would be printed to so many decimal places.
pub fn rounded(tableau: &Tableau, places: usize) -> Tableau {
    reread(&tableau.a, &tableau.weights.b, |entry: &Number| format!("{:.places$}", entry.to_f64()))
}

/// Kutta's tableau of order 4 with the nodes 0, `u`, `v` and 1, given as text.
pub fn four_stage(u: &str, v: &str) -> Tableau {
    let d = "(6*u*v - 4*u - 4*v + 3)";
    let a32 = "v*(v - u)/(2*u*(1 - 2*u))".to_owned();
    let a42 = format!("(1 - u)*(u + v - 1 - (2*v - 1)*(2*v - 1))/(2*u*(v - u)*{d})");
    let a43 = format!("(1 - 2*u)*(1 - u)*(1 - v)/(v*(v - u)*{d})");
    let a =
        [vec![], vec!["u".to_owned()], vec![format!("v - {a32}"), a32], vec![format!("1 - {a42} - {a43}"), a42, a43]];
    let b = [
        "1/2 + (1 - 2*u - 2*v)/(12*u*v)".to_owned(),
        "(2*v - 1)/(12*u*(v - u)*(1 - u))".to_owned(),
        "(1 - 2*u)/(12*v*(v - u)*(1 - v))".to_owned(),
        format!("{d}/(12*(1 - u)*(1 - v))"),
    ];
    reread(&a, &b, |entry| entry.replace('u', &format!("({u})")).replace('v', &format!("({v})")))
}

/// The four-stage tableaux of order 4 that Kutta's formulae leave out, with the free weight `w`.
pub fn four_stage_special_cases(w: &str) -> [Tableau; 3] {
    let cases: [([&[&str]; 4], _); 3] = [
        ([&[], &["1/2"], &["1/2 - 1/(6*w)", "1/(6*w)"], &["0", "1 - 3*w", "3*w"]], ["1/6", "2/3 - w", "w", "1/6"]),
        ([&[], &["1/2"], &["-1/(12*w)", "1/(12*w)"], &["-1/2 - 6*w", "3/2", "6*w"]], ["1/6 - w", "2/3", "w", "1/6"]),
        ([&[], &["1"], &["3/8", "1/8"], &["1 - 1/(4*w)", "-1/(12*w)", "1/(3*w)"]], ["1/6", "1/6 - w", "2/3", "w"]),
    ];
    cases.map(|(a, b)| reread(&a.map(<[_]>::to_vec), &b, |entry| entry.replace('w', &format!("({w})"))))
}

/// Euler's method with each number of steps in `counts`, extrapolated. It has as high an order as there are counts,
/// and meets none of the simplifying assumptions that published tableaux share.
pub fn extrapolated(counts: &[usize]) -> Tableau {
    let (mut a, mut b) = (vec![Vec::new()], vec![RBig::ZERO]);
    for &count in counts {
        let n = RBig::from(count);
        let others = counts.iter().filter(|other| **other != count);
        let weight = others.fold(RBig::ONE / &n, |weight, other| weight * &n / (&n - RBig::from(*other)));
        let mut row = vec![RBig::ZERO; a.len()];
        row[0] = RBig::ONE / &n;
        b[0] += &weight;
        for _ in 1..count {
            a.push(row.clone());
            b.push(weight.clone());
            row.push(RBig::ONE / &n);
        }
    }
    reread(&a, &b, RBig::to_string)
}
