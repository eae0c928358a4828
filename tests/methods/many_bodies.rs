//! `^N` has its own storage, lanes and sums. Bodies that do not feel each other must still move as each would alone.

use crate::common::distance;
use crate::common::manufactured::{self, motion};
use crate::rkmk::{Body, World};
use lieint::prelude::*;
use lieint::system::StateOf;
use lieint::{Method, System, generic, methods};

type Pose = Isometry3<f64>;

#[rkmk(tableau = "rk4", group = "SE3^N")]
fn bodies(t: f64, poses: &[Pose], twists: &mut [Twist<f64>]) {
    // Forces are often added up, so the rates must start as zeros in every call.
    twists.iter_mut().zip(poses).for_each(|(twist, pose)| *twist += manufactured::body(t, pose));
}

#[rkmk(tableau = "rk4", group = "SE3^N", frame = "world")]
fn worlds(t: f64, poses: &[Pose], twists: &mut [Twist<f64>]) {
    twists.iter_mut().zip(poses).for_each(|(twist, pose)| *twist += manufactured::world(t, pose));
}

/// The states after two long steps, bare and with all that dense output needs, and within the first step.
fn samples<S: System>(system: &S, method: &impl Method, start: StateOf<S>) -> [StateOf<S>; 3] {
    let run = || system.with(method).solve(0.3, 0.7, start.clone()).step_size(0.2);
    let (bare, dense) = (run().final_only().run().unwrap(), run().run().unwrap());
    [bare.final_state().clone(), dense.final_state().clone(), dense.at(0.43).unwrap()]
}

fn assert_as_alone(method: &impl Method) {
    // Less than a block, a whole one, and two and a bit.
    for count in [1, 4, 9] {
        let starts: Vec<Pose> = (0..count).map(|body| motion(0.3 * f64::from(body))).collect();
        let together = [samples(&Bodies, method, starts.clone()), samples(&Worlds, method, starts.clone())];
        for (body, &start) in starts.iter().enumerate() {
            let alone = [samples(&Body, method, start), samples(&World, method, start)];
            for (together, alone) in together.as_flattened().iter().zip(alone.as_flattened()) {
                let gap = distance(&together[body], alone);
                assert!(gap < 1e-13, "body {body} of {count} is off by {gap:e}");
            }
        }
    }
}

macro_rules! as_alone {
    ($($test:ident $method:expr;)+) => {$(
        #[test]
        fn $test() {
            assert_as_alone(&$method);
        }
    )+};
}

rkmk_method! { struct LongSums { tableau = "vern7", dexpinv = "minimal" } }
rkmk_method! { struct Cayley { tableau = "rk4", map = "cayley" } }

as_alone! {
    one_term methods::Euler;
    minimised methods::Rk4;
    series methods::Dopri5;
    exact methods::Vern9;
    sums_of_several_passes LongSums;
    cayley Cayley;
    commutator_free methods::Cf4;
    low_storage methods::Ck54;
    implicit methods::Gauss4;
    generic_rkmk generic::Rkmk::named("dopri5").unwrap();
    generic_commutator_free generic::CommutatorFree::named("cf4").unwrap();
}
