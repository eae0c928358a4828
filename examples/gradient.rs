//! Fits a body's inertia to its measured tumbling, by Gauss-Newton with dual numbers through `solve`.

mod support;

use lieint::prelude::*;
use num_dual::Dual64;
use support::{Outcome, Plot, verify};

struct Body<T: Real> {
    inertia: Vector3<T>,
}

#[rkmk(tableau = "dopri5", group = "T*SO3")]
impl<T: Real> Body<T> {
    fn field(&self, _t: T, (_, momentum): &(UnitQuaternion<T>, Vector3<T>)) -> (Vector3<T>, Vector3<T>) {
        (momentum.component_div(&self.inertia), Vector3::zeros())
    }
}

/// The direction of a fixed star, as the body sees it at four times.
fn sightings<T: Real>(inertia: Vector3<T>) -> Outcome<SVector<T, 12>> {
    let (body, times) = (Body { inertia }, [0.5, 1.0, 1.5, 2.0].map(T::constant));
    let start = (UnitQuaternion::identity(), Vector3::new(0.6, -0.48, 0.64).map(T::constant));
    let solution = body.solve(T::zero(), times[3], start).tolerances(1e-11, 1e-11).save_at(&times).run()?;
    Ok(SVector::from_fn(|row, _| solution.states()[row / 3].0.inverse_transform_vector(&Vector3::x())[row % 3]))
}

fn main() -> Outcome {
    let truth = Vector3::new(1.0, 1.88, 2.88);
    let (measured, mut inertia, mut errors) = (sightings(truth)?, Vector3::new(1.3, 1.5, 2.0), Vec::new());
    for iteration in 0..7 {
        errors.push((f64::from(iteration), (inertia - truth).norm()));
        let mut jacobian = SMatrix::<f64, 12, 3>::zeros();
        for axis in 0..3 {
            let seeded = Vector3::from_fn(|row, _| Dual64::new(inertia[row], f64::from(row == axis)));
            jacobian.set_column(axis, &sightings(seeded)?.map(|dual| dual.eps));
        }
        let descent = jacobian.tr_mul(&(measured - sightings(inertia)?));
        inertia += jacobian.tr_mul(&jacobian).lu().solve(&descent).ok_or("the sightings do not fix the inertia")?;
    }
    verify(&format!("fitted {:.6?}, off by", inertia.as_slice()), (inertia - truth).norm(), 1e-9)?;
    Plot::new("Fitting an inertia", "iteration", "error").log_y().line("", errors).save("gradient")
}
