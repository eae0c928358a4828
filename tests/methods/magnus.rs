//! Magnus methods, with commutators and without.

use crate::common::assert_order;
use crate::common::manufactured::{body_rate, error, spatial_rate};
use crate::common::problems::{qubit, qubit_rate};
use lieint::methods;
use lieint::prelude::*;

macro_rules! orders {
    ($($test:ident $order:literal $free:literal $Builtin:ident;)+) => {$(
        #[test]
        fn $test() {
            #[magnus(order = $order, commutator_free = $free, group = "SE3")]
            fn body(t: f64) -> Twist<f64> {
                body_rate(t)
            }
            #[magnus(order = 2, group = "SE3", frame = "world")]
            fn world(t: f64) -> Twist<f64> {
                spatial_rate(t)
            }
            assert_order("body", $order, |steps| error(steps, |t, y, h| Body.step(t, y, h)));
            assert_order("world", $order, |steps| error(steps, |t, y, h| World.with(methods::$Builtin).step(t, y, h)));
        }
    )+};
}

orders! {
    order_2 2 false Magnus2;
    order_4 4 false Magnus4;
    order_6 6 false Magnus6;
    order_8 8 false Magnus8;
    commutator_free_4 4 true CfMagnus4;
    commutator_free_6 6 true CfMagnus6;
    commutator_free_8 8 true CfMagnus8;
}

#[test]
fn a_qubit_reaches_its_reference_with_fixed_and_adaptive_steps() {
    struct Driven;
    #[magnus(order = 6, group = "SU(2)", on = "C2")]
    impl Driven {
        fn field(&self, t: f64) -> Matrix2<Complex<f64>> {
            qubit_rate(t)
        }
    }
    let problem = qubit();
    let solve = || Driven.solve(0.0, problem.end_time, problem.start);
    assert!(problem.error(solve().step_size(0.01).run().unwrap().final_state()) < 1e-12);
    assert!(problem.error(solve().tolerances(1e-10, 1e-10).run().unwrap().final_state()) < 1e-9);
}
