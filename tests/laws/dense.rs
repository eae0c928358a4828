//! Every operation against its definition on dense matrices, with nalgebra's own exponential and inverse.

use super::model::{Algebra, Matrix, Model, inverse};
use super::operations::{Results, Sampler, assert_close, derivative, from_vector, run, spectral_radius};
use lieint::__private::{Plain, Spectrum};
use lieint::nalgebra::DVector;

type Vector = DVector<f64>;

/// Either side of every threshold of the series, up to nearly a half turn.
const LENGTHS: [f64; 9] = [0.0, 1e-9, 1e-3, 0.05, 0.2, 0.7, 1.3, 2.2, 3.0];
/// Beyond a half turn, `log` is another member and `dexpinv` meets its poles.
const LONG: f64 = 8.0;
const CASES_PER_LENGTH: usize = 4;

/// A group with its types erased, so that the laws are compiled once.
struct Subject {
    algebra: Algebra,
    run: fn(&Vector, &Vector) -> Results<f64>,
    matrix: fn(&Vector) -> Matrix,
    cayley: Option<fn(&Vector) -> Matrix>,
    angle_squared: fn(&Vector) -> f64,
    body_chart: bool,
    commutative: bool,
    spectrum: Spectrum,
}

/// Runs the laws in `f64` alone, which compiles in a quarter of the time of the whole suite.
pub fn check_against_matrices<G: Model>() {
    let subject = Subject {
        algebra: Algebra::of::<G>(),
        run: run::<G, f64>,
        matrix: |g| G::matrix(&from_vector(g)),
        cayley: G::HAS_CAYLEY.then_some(|u| G::cayley(&from_vector(u))),
        angle_squared: |u| G::angle_squared::<f64>(Plain, &from_vector(u)),
        body_chart: G::BODY_CHART,
        commutative: G::COMMUTATIVE,
        spectrum: G::SPECTRUM,
    };
    subject.check();
}

impl Subject {
    fn check(&self) {
        let mut sampler = Sampler::new(&self.algebra);
        for length in LENGTHS.into_iter().chain([LONG]) {
            for _ in 0..CASES_PER_LENGTH {
                let (u, v) = (sampler.member(length), sampler.member(1.0));
                let results = (self.run)(&u, &v);
                self.check_definitions(length, &u, &v, &results);
                self.check_spectrum(&u);
                match self.cayley {
                    Some(cayley) if length < 1.5 => self.check_cayley(cayley, &u, &v, &results),
                    _ => {}
                }
            }
        }
    }

    fn check_definitions(&self, length: f64, u: &Vector, v: &Vector, results: &Results<f64>) {
        let (hat_u, hat_v) = (self.algebra.hat(u), self.algebra.hat(v));
        let (g, g_inverse, ad) = (hat_u.exp(), (-&hat_u).exp(), self.algebra.ad(&hat_u));
        let n = g.nrows();
        // The exponential of [u v; 0 u] has the derivative of exp in its corner.
        let mut block = Matrix::identity(2, 2).kronecker(&hat_u);
        let mut dexp = |v: &Vector| {
            block.view_mut((0, n), (n, n)).copy_from(&self.algebra.hat(v));
            self.algebra.vee(&(block.exp().view((0, n), (n, n)) * &g_inverse))
        };
        // Round-off grows with the condition of g, and in the reference's squarings with the length.
        let tolerance = 16.0 * f64::EPSILON * (1.0 + length) * g.norm() * g_inverse.norm() / (n as f64).sqrt();
        let what = |name: &str| format!("{name} at length {length}");

        for (name, expected) in [
            ("identity", Matrix::identity(n, n)),
            ("exp", g.clone()),
            ("renormalise", g.clone()),
            ("inverse", g_inverse.clone()),
            ("compose", &g * hat_v.exp()),
        ] {
            let tolerance = tolerance * expected.amax();
            assert_close(&what(name), (self.matrix)(&results[name]).as_slice(), expected.as_slice(), tolerance);
        }
        for (name, expected) in [
            ("bracket", &ad * v),
            ("plus_bracket", v + &ad * v * 0.75),
            ("ad_star", ad.transpose() * v),
            ("adjoint", self.algebra.adjoint(&g) * v),
            ("coadjoint", self.algebra.adjoint(&g_inverse).transpose() * v),
            ("dexp", dexp(v)),
        ] {
            let tolerance = tolerance * expected.amax().max(1.0);
            assert_close(&what(name), results[name].as_slice(), expected.as_slice(), tolerance);
        }
        if length < LONG {
            assert_close(&what("log"), results["log"].as_slice(), u.as_slice(), tolerance);
            let undone = &results["dexpinv"];
            assert_close(&what("dexpinv"), dexp(undone).as_slice(), v.as_slice(), tolerance);
            let projected = &self.algebra.projector * undone;
            assert_close(&what("dexpinv, in the algebra"), undone.as_slice(), projected.as_slice(), tolerance);
        }
    }

    /// What the group claims about the eigenvalues of `ad_u`, on which its series rely.
    fn check_spectrum(&self, u: &Vector) {
        let (ad, x) = (self.algebra.ad(&self.algebra.hat(u)), (self.angle_squared)(u));
        let radius = spectral_radius(&ad);
        // Round-off moves an eigenvalue of multiplicity k by its k-th root.
        assert!(radius <= x.sqrt() + 0.01 * u.norm(), "θ = {} does not bound ad, of radius {radius}", x.sqrt());
        if u.norm() > 0.0 {
            assert_eq!(self.commutative, ad.norm() < 1e-14 * u.norm(), "whether the group commutes");
        }
        let multiplicity = match self.spectrum {
            Spectrum::Flat => 0,
            Spectrum::Rotation { multiplicity } => multiplicity,
            _ => return,
        };
        let factor = &ad * &ad + &self.algebra.projector * x;
        let residual = (0..multiplicity).fold(ad.clone(), |product, _| product * &factor).norm();
        assert!(
            residual <= 1e-12 * u.norm().powi(2 * multiplicity as i32 + 1),
            "{:?} is off by {residual}",
            self.spectrum
        );
    }

    /// Moving the chart's coordinates at `dcayinv v` moves the element at `v`.
    fn check_cayley(&self, cayley: fn(&Vector) -> Matrix, u: &Vector, v: &Vector, results: &Results<f64>) {
        let g = cayley(u);
        let condition = g.norm() * inverse(&g).norm();
        let tolerance = 8.0 * f64::EPSILON * condition;
        assert_close("cayley", (self.matrix)(&results["cayley"]).as_slice(), g.as_slice(), tolerance);
        let (rate, expected) = match self.body_chart {
            true => ((self.run)(&-u, v)["dcayinv"].clone(), &g * self.algebra.hat(v)),
            false => (results["dcayinv"].clone(), self.algebra.hat(v) * &g),
        };
        let moved = derivative(&|t| Vector::from_column_slice(cayley(&(u + &rate * t)).as_slice()));
        assert_close("dcayinv", moved.as_slice(), expected.as_slice(), 1e-11 * condition);
    }
}
