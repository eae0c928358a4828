//! Every operation of a group, run on plain coordinates, and the seeded cases to run them on. This is all that is
//! compiled for each group and scalar.

use super::model::Algebra;
use lieint::__private::Plain;
use lieint::nalgebra::DVector;
use lieint::{Coordinates, LieGroup, Real};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use std::collections::BTreeMap;

/// The coordinates of each operation's result, by name.
pub type Results<T> = BTreeMap<&'static str, DVector<T>>;

pub fn to_vector<T: Real, N, X: Coordinates<T, N>>(x: &X) -> DVector<T> {
    DVector::from_vec((0..X::LEN).map(|index| x.at(index)).collect())
}

pub fn from_vector<T: Real, N, X: Coordinates<T, N>>(x: &DVector<T>) -> X {
    X::build(|index| x[index])
}

/// Runs everything on `u` and `v`, on `g = exp u` and `h = exp v`, and on the momentum with the coordinates of `v`.
pub fn run<G: LieGroup, T: Real>(u: &DVector<T>, v: &DVector<T>) -> Results<T> {
    let (u, v, momentum): (G::Algebra<T>, G::Algebra<T>, G::Dual<T>) = (from_vector(u), from_vector(v), from_vector(v));
    G::assert_in_algebra(&u);
    let (g, h) = (G::exp(&u), G::exp(&v));
    let bracket = G::bracket_in(Plain, &u, &v);
    Results::from([
        ("identity", to_vector(&G::identity())),
        ("exp", to_vector(&g)),
        ("log", to_vector(&G::log(&g))),
        ("compose", to_vector(&G::compose(&g, &h))),
        ("inverse", to_vector(&G::inverse(&g))),
        ("renormalise", to_vector(&G::renormalise(Plain, &g))),
        ("bracket", to_vector(&G::bracket(&u, &v))),
        ("plus_bracket", to_vector(&G::plus_bracket(Plain, &v, T::constant(0.75), &bracket))),
        ("adjoint", to_vector(&G::adjoint(&g, &v))),
        ("ad_star", to_vector(&G::ad_star(&u, &momentum))),
        ("coadjoint", to_vector(&G::coadjoint(&g, &momentum))),
        ("dexp", to_vector(&G::dexp(&u, &v))),
        ("dexpinv", to_vector(&G::dexpinv(&u, &v))),
        ("cayley", to_vector(&G::cayley_in(Plain, &u))),
        ("dcayinv", to_vector(&G::dcayinv_in(Plain, &u, &v))),
    ])
}

/// Random members of an algebra, the same on every run.
pub struct Sampler<'a> {
    algebra: &'a Algebra,
    runner: TestRunner,
}

impl<'a> Sampler<'a> {
    pub fn new(algebra: &'a Algebra) -> Self {
        Self { algebra, runner: TestRunner::deterministic() }
    }

    /// A member of about this length, which turns by no more than that.
    pub fn member(&mut self, length: f64) -> DVector<f64> {
        let strategy = proptest::collection::vec(-1.0..1.0, self.algebra.projector.nrows());
        let u = &self.algebra.projector * DVector::from_vec(strategy.new_tree(&mut self.runner).unwrap().current());
        let hat = self.algebra.hat(&u);
        &u * length / u.norm().max(spectral_radius(&hat)).max(spectral_radius(&self.algebra.ad(&hat)))
    }
}

/// Gelfand's formula, `‖aᵏ‖^(1/k)`, which is never too small and at k = 2²⁴ is good to five digits.
pub fn spectral_radius(a: &super::Matrix) -> f64 {
    let (mut power, mut radius) = (a.clone(), 1.0);
    for squarings in 0..=24 {
        let norm = power.norm();
        if norm == 0.0 {
            return 0.0;
        }
        radius *= norm.powf(0.5_f64.powi(squarings));
        power /= norm;
        power = &power * &power;
    }
    radius
}

#[track_caller]
pub fn assert_close(what: &str, found: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(found.len(), expected.len(), "{what}");
    let error = found.iter().zip(expected).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt();
    assert!(error <= tolerance, "{what}: off by {error:.2e}, over {tolerance:.2e}\n{found:?}\n{expected:?}");
}

/// The derivative at zero, by central differences of order 4, good to about 1e-11.
pub fn derivative(f: &dyn Fn(f64) -> DVector<f64>) -> DVector<f64> {
    let h = 2.5e-4;
    ((f(h) - f(-h)) * 8.0 - (f(2.0 * h) - f(-2.0 * h))) / (12.0 * h)
}
