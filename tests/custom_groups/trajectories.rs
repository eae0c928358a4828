//! Systems on declared groups.

use crate::common::manufactured::body_rate;
use crate::common::problems::{self, RIGID_INERTIA};
use crate::common::{assert_order, distance};
use crate::declared::{Heisenberg, Screws, Su3, Turns};
use crate::laws::Model;
use lieint::groups::{SE3, SO3};
use lieint::nalgebra::Vector6;
use lieint::prelude::*;

#[test]
fn rotations_as_a_table_give_the_built_in_trajectory() {
    #[rkmk(tableau = "rk4", group = "T*Turns")]
    fn typed(_t: f64, (_, momentum): &(Turns<f64>, Vector3<f64>)) -> (Vector3<f64>, Vector3<f64>) {
        (momentum.component_div(&RIGID_INERTIA), Vector3::zeros())
    }
    let problem = problems::rigid_body();
    let own = problem.system.solve(0.0, 10.0, problem.start).step_size(0.1).run().unwrap();
    let typed = Typed.solve(0.0, 10.0, (Turns::identity(), problem.start.1)).step_size(0.1).run().unwrap();
    for ((q, m), (g, n)) in own.states().iter().zip(typed.states()) {
        assert!(SO3::log(&(q.inverse() * SO3::exp(&g.log()))).norm() < 1e-13 && distance(m, n) < 1e-13);
    }
}

#[test]
fn motions_as_a_table_give_the_built_in_trajectory() {
    #[rkmk(tableau = "dopri5", group = SE3)]
    fn own(t: f64, _: &Isometry3<f64>) -> Twist<f64> {
        body_rate(t)
    }
    #[rkmk(tableau = "dopri5", group = Screws)]
    fn typed(t: f64, _: &Screws<f64>) -> Vector6<f64> {
        body_rate(t).to_angular_linear()
    }
    let own = Own.solve(0.0, 1.0, Isometry3::identity()).step_size(0.25).final_only().run().unwrap();
    let typed = Typed.solve(0.0, 1.0, Screws::identity()).step_size(0.25).final_only().run().unwrap();
    assert!(distance(&SE3::log(own.final_state()).to_angular_linear(), &typed.final_state().log()) < 1e-14);
}

#[test]
fn a_loop_in_the_heisenberg_group_rises_by_its_area() {
    #[rkmk(tableau = "rk4")]
    fn drive(t: f64, _: &Heisenberg<f64>) -> Vector3<f64> {
        Vector3::new(t.cos(), t.sin(), 0.0)
    }
    let lap = Drive.solve(0.0, std::f64::consts::TAU, Heisenberg::identity()).step_size(0.005).run().unwrap();
    assert!(distance(&lap.final_state().log(), &(Vector3::z() * std::f64::consts::PI)) < 1e-10);
}

#[test]
fn su3_from_its_constants_has_order_four() {
    type Rate = SVector<f64, 8>;
    fn generators() -> (Rate, Rate) {
        (Rate::from_fn(|i, _| (i as f64).sin() / 2.0), Rate::from_fn(|i, _| (2.0 * i as f64).cos() / 2.0))
    }
    // The solution is exp(t a) exp(t b), and the last term, which vanishes on it, couples the field to the state.
    #[rkmk(tableau = "rk4", group = Su3)]
    fn colour(t: f64, g: &Su3<f64>) -> Rate {
        let (a, b) = generators();
        let exact = Su3::exp(&(a * t)) * Su3::exp(&(b * t));
        Su3::adjoint(&Su3::exp(&(b * -t)), &a) + b + Su3::adjoint(g, &b) - Su3::adjoint(&exact, &b)
    }
    let (a, b) = generators();
    let exact = Su3::hat(&a).exp() * Su3::hat(&b).exp();
    assert_order("su3", 4, |steps| {
        let run = Colour.solve(0.0, 1.0, Su3::identity()).step_size(1.0 / steps as f64).final_only();
        (<Su3 as Model>::matrix(run.run().unwrap().final_state()) - &exact).amax()
    });
}
