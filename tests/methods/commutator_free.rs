//! Commutator-free schemes.

use crate::common::assert_order;
use crate::common::manufactured::{self, error};
use crate::rkmk::{assert_orders, assert_same_step};
use lieint::generic::CommutatorFree;
use lieint::methods;
use lieint::prelude::*;
use std::cell::Cell;

macro_rules! schemes {
    ($($name:ident $Builtin:ident $order:literal;)+) => {$(
        #[test]
        fn $name() {
            assert_orders(stringify!($name), $order, &methods::$Builtin);
            assert_same_step(&methods::$Builtin, &CommutatorFree::named(stringify!($name)).unwrap());
        }
    )+};
}

schemes! {
    cg2 Cg2 2;
    cg3 Cg3 3;
    cg4 Cg4 4;
    cg5 Cg5 5;
    cf3 Cf3 3;
    cf4 Cf4 4;
    cf32 Cf32 3;
    cf43 Cf43 4;
    luscher3 Luscher3 3;
    ck54 Ck54 4;
    yrk135 Yrk135 5;
}

#[test]
fn the_classical_tableau_has_order_two_as_a_crouch_grossman_method() {
    #[commutator_free(tableau = "rk4", group = "SE3")]
    fn naive(t: f64, pose: &Isometry3<f64>) -> Twist<f64> {
        manufactured::body(t, pose)
    }
    assert_eq!(<Naive as lieint::WithMethod>::Method::default().order(), 2);
    assert_order("rk4", 2, |steps| error(steps, |t, y, h| Naive.step(t, y, h)));
}

#[test]
fn custom_schemes_come_as_rows_or_in_williamsons_form() {
    commutator_free_method! { struct Williamson { tableau = "A = [0, -17/32, -32/27]\nB = [1/4, 8/9, 3/4]", order = 3 } }
    commutator_free_method! {
        struct Rows {
            tableau = r#"
                stages = [[], [["1/3"]], [["0", "2/3"]]]
                output = [["1/3", "0", "0"], ["-1/12", "0", "3/4"]]
            "#,
        }
    }
    assert_orders("Williamson", 3, &Williamson);
    assert_orders("rows", 3, &Rows);
    let stages = [vec![], vec![vec![1.0 / 3.0]], vec![vec![0.0, 2.0 / 3.0]]];
    let output = [vec![1.0 / 3.0, 0.0, 0.0], vec![-1.0 / 12.0, 0.0, 0.75]];
    assert_same_step(&Rows, &CommutatorFree::new(&stages, &output, 3).unwrap());
}

#[test]
fn cf4_takes_five_exponentials() {
    // Each exponential of `cf4` acts once, so an action that counts its calls counts them.
    thread_local!(static MOVES: Cell<usize> = const { Cell::new(0) });
    #[derive(Clone, Debug, PartialEq)]
    struct Counted;
    impl Action<lieint::groups::SO3> for Counted {
        fn act(_: &UnitQuaternion<f64>, _: &Self) -> Self {
            MOVES.set(MOVES.get() + 1);
            Self
        }
    }
    #[commutator_free(tableau = "cf4", group = "SO3", on = Counted)]
    fn spin(t: f64, _: &Counted) -> Vector3<f64> {
        Vector3::new(t, 1.0, 0.0)
    }
    Spin.step(0.0, &Counted, 0.1);
    assert_eq!(MOVES.replace(0), 5);
    Spin.with(CommutatorFree::named("cf4").unwrap()).step(0.0, &Counted, 0.1);
    assert_eq!(MOVES.get(), 6);
}
