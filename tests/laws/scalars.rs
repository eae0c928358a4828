//! `f32`, SIMD lanes and dual numbers against `f64`.

use super::model::{Algebra, Model};
use super::operations::{Results, Sampler, assert_close, derivative, run};
use lieint::nalgebra::{DVector, SimdValue};
use num_dual::Dual64;
use simba::simd::WideF64x4;

type Run<T> = fn(&DVector<T>, &DVector<T>) -> Results<T>;

const LENGTHS: [f64; 6] = [0.0, 1e-6, 0.05, 0.6, 1.4, 2.8];

pub fn check_other_scalars<G: Model>() {
    let algebra = Algebra::of::<G>();
    let mut sampler = Sampler::new(&algebra);
    check_single(&mut sampler, run::<G, f64>, run::<G, f32>);
    check_lanes(&mut sampler, run::<G, f64>, run::<G, WideF64x4>);
    check_derivatives(&mut sampler, run::<G, f64>, run::<G, Dual64>);
}

/// The Cayley map has a pole at an eigenvalue of 2, near which no digits can be asked of it.
fn compared<T>(results: &Results<T>, length: f64) -> impl Iterator<Item = (&'static str, &DVector<T>)> {
    results.iter().map(|(name, result)| (*name, result)).filter(move |(name, _)| *name != "cayley" || length < 1.5)
}

fn check_single(sampler: &mut Sampler, double: Run<f64>, single: Run<f32>) {
    // Squares of the smallest `v` underflow, and must not end a series early.
    for (length, scale) in LENGTHS.into_iter().flat_map(|length| [(length, 1.0), (length, 1e-25)]) {
        let (u, v) = (sampler.member(length), sampler.member(scale));
        let found = single(&u.clone().cast(), &v.clone().cast());
        for (name, expected) in compared(&double(&u, &v), length) {
            // The diagonal of a matrix near the identity is rounded to an ulp of 1, and so then is its logarithm.
            let size = expected.norm().max(if name == "log" { 1.0 } else { scale });
            let tolerance = 8.0 * f64::from(f32::EPSILON) * (1.0 + length).powi(2) * size;
            let what = format!("{name} in f32, at length {length}");
            assert_close(&what, found[name].clone().cast().as_slice(), expected.as_slice(), tolerance);
        }
    }
}

/// Neighbouring lanes lie on different sides of every threshold, and one of them is NaN.
fn check_lanes(sampler: &mut Sampler, double: Run<f64>, lanes: Run<WideF64x4>) {
    let pack = |lanes: &[DVector<f64>; 4]| {
        DVector::from_fn(lanes[0].len(), |i, _| WideF64x4::from([0, 1, 2, 3].map(|lane| lanes[lane][i])))
    };
    for lengths in [[0.0, 1e-6, 0.01, 0.05], [0.6, 0.0, 2.8, 1.4], [1e-6, 2.8, f64::NAN, 0.6]] {
        let (u, v) = (lengths.map(|length| sampler.member(length)), [1.0; 4].map(|length| sampler.member(length)));
        let found = lanes(&pack(&u), &pack(&v));
        for (lane, length) in lengths.into_iter().enumerate().filter(|(_, length)| length.is_finite()) {
            for (name, expected) in compared(&double(&u[lane], &v[lane]), length) {
                let tolerance = 8.0 * f64::EPSILON * (1.0 + length).powi(2) * expected.norm().max(1.0);
                let what = format!("{name} in lane {lane} of {lengths:?}");
                assert_close(&what, found[name].map(|x| x.extract(lane)).as_slice(), expected.as_slice(), tolerance);
            }
        }
    }
}

/// A series that looks only at values ends too soon where `v` is zero or commutes with `u`, so those are cases too.
fn check_derivatives(sampler: &mut Sampler, double: Run<f64>, dual: Run<Dual64>) {
    for length in LENGTHS {
        let (u, du, dv) = (sampler.member(length), sampler.member(1.0), sampler.member(1.0));
        for v in [sampler.member(1.0), sampler.member(0.0), &u / 2.0] {
            let found = dual(&u.zip_map(&du, Dual64::new), &v.zip_map(&dv, Dual64::new));
            let slopes = derivative(&|t| {
                let results = double(&(&u + &du * t), &(&v + &dv * t));
                DVector::from_vec(compared(&results, length).flat_map(|(_, result)| result).copied().collect())
            });
            let mut rest = slopes.as_slice();
            for (name, result) in compared(&found, length) {
                let (slope, expected) = (result.map(|x| x.eps), rest.split_off(..result.len()).unwrap());
                let tolerance = 1e-10 * slope.norm().max(result.map(|x| x.re).norm()).max(1.0);
                assert_close(
                    &format!("the derivative of {name} at length {length}"),
                    slope.as_slice(),
                    expected,
                    tolerance,
                );
            }
        }
    }
}
