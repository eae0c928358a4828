//! The ways to write a system. None may raise a warning in a strict crate.

#![deny(warnings, clippy::pedantic)]
#![forbid(unsafe_code)]

use crate::common::distance;
use crate::common::problems::{self, RIGID_INERTIA, coning_field};
use lieint::groups::SO3;
use lieint::prelude::*;
use lieint::space::Itself;

fn assert_cones(end: impl FnOnce(f64, f64) -> UnitQuaternion<f64>) {
    assert!(distance(&end(2.0, 0.002), &problems::coning().end) < 1e-12);
}

macro_rules! end {
    ($system:expr, $start:expr, $end:expr, $h:expr) => {
        *$system.solve(0.0, $end, $start).step_size($h).final_only().run().unwrap().final_state()
    };
}

#[test]
fn a_type_may_have_generics_lifetimes_and_other_methods() {
    struct Borrowed<'a, F, const N: usize>(&'a F);
    #[rkmk(tableau = "rk4", group = "so(3)", crate = lieint)]
    impl<F, const N: usize> Borrowed<'_, F, N>
    where
        F: Fn(f64, &UnitQuaternion<f64>) -> Vector3<f64>,
    {
        fn rate(&self, t: f64, q: &UnitQuaternion<f64>) -> Vector3<f64> {
            self.0(t, q)
        }

        fn field(&self, t: f64, q: &UnitQuaternion<f64>) -> Vector3<f64> {
            self.rate(t, q)
        }
    }
    assert_cones(|end, h| end!(Borrowed::<_, 2>(&coning_field), UnitQuaternion::identity(), end, h));
}

#[test]
fn the_scalar_may_be_a_parameter_of_the_type() {
    struct Cone<T>(T);
    #[rkmk(tableau = "rk4", group = "SO3")]
    impl<T: Real> Cone<T> {
        fn field(&self, t: T, _: &UnitQuaternion<T>) -> Vector3<T> {
            Vector3::new(t.simd_cos(), t.simd_sin(), self.0)
        }
    }
    assert_cones(|end, h| end!(Cone(0.0), UnitQuaternion::identity(), end, h));
    let single = end!(Cone(0.0_f32), UnitQuaternion::identity(), 2.0, 0.02);
    assert!(distance(&single.cast(), &problems::coning().end) < 1e-6);
}

#[test]
fn rotation_matrices_work_by_name_and_behind_an_alias() {
    type Hidden<T> = (Rotation3<T>, Vector3<T>);
    #[rkmk(tableau = "rk4", group = "SO3")]
    fn named(t: f64, _: &Rotation3<f64>) -> Vector3<f64> {
        Vector3::new(t.cos(), t.sin(), 0.0)
    }
    #[rkmk(tableau = "rk4", group = "SO3 × R3")]
    fn aliased<T: Real>(t: T, _: &Hidden<T>) -> (Vector3<T>, Vector3<T>) {
        (Vector3::new(t.simd_cos(), t.simd_sin(), T::zero()), Vector3::zeros())
    }
    assert_cones(|end, h| end!(Named, Rotation3::identity(), end, h).into());
    assert_cones(|end, h| end!(Aliased, (Rotation3::<f64>::identity(), Vector3::zeros()), end, h).0.into());
}

#[test]
fn a_closure_is_a_system() {
    let system = Itself::<SO3>::system(|t: f64, _: &UnitQuaternion<f64>| Vector3::new(t.cos(), t.sin(), 0.0));
    assert_cones(|end, h| end!(system, UnitQuaternion::identity(), end, h));
}

#[test]
fn a_derived_state_needs_no_group() {
    #[derive(Clone, Copy, Debug, PartialEq, State)]
    struct Craft<T: Real> {
        #[state(group = "T*SO3")]
        body: (UnitQuaternion<T>, Vector3<T>),
        gimbal: UnitQuaternion<T>,
        fuel: T,
    }
    #[rkmk(tableau = "rk4")]
    fn fly<T: Real>(t: T, craft: &Craft<T>) -> CraftRate<T> {
        let spin = craft.body.1.component_div(&RIGID_INERTIA.map(T::constant));
        CraftRate {
            body: (spin, Vector3::zeros()),
            gimbal: Vector3::new(t.simd_cos(), t.simd_sin(), T::zero()),
            fuel: -craft.fuel,
        }
    }
    let rigid = problems::rigid_body();
    let start = Craft { body: rigid.start, gimbal: UnitQuaternion::identity(), fuel: 1.0 };
    assert_cones(|end, h| end!(Fly, start, end, h).gimbal);
    let mut fleet = [start; 3];
    Fly.ensemble(0.0, 10.0, &mut fleet).step_size(0.002).run().unwrap();
    assert!(rigid.error(&fleet[2].body) < 1e-11 && (fleet[2].fuel - (-10.0_f64).exp()).abs() < 1e-14);
}

#[test]
fn actions_follow_the_group() {
    #[derive(Clone, Debug, PartialEq)]
    struct Cloud(Vec<Vector3<f64>>);
    impl Action<SO3> for Cloud {
        fn act(g: &UnitQuaternion<f64>, cloud: &Self) -> Self {
            Self(cloud.0.iter().map(|point| g * point).collect())
        }
    }
    #[rkmk(tableau = "rk4", group = "SO3", on = "R3")]
    fn on_sphere(_t: f64, m: &Vector3<f64>) -> Vector3<f64> {
        -m.component_div(&RIGID_INERTIA)
    }
    #[rkmk(tableau = "rk4", group = "SO3", on = "coadjoint")]
    fn on_orbit(t: f64, m: &Vector3<f64>) -> Vector3<f64> {
        on_sphere(t, m)
    }
    #[rkmk(tableau = "rk4", group = "SO3", on = Cloud)]
    fn on_cloud(t: f64, cloud: &Cloud) -> Vector3<f64> {
        on_sphere(t, &cloud.0[0])
    }
    let rigid = problems::rigid_body();
    let cloud = OnCloud.solve(0.0, 10.0, Cloud(vec![rigid.start.1])).step_size(0.002).run().unwrap();
    for end in [
        end!(OnSphere, rigid.start.1, 10.0, 0.002),
        end!(OnOrbit, rigid.start.1, 10.0, 0.002),
        cloud.final_state().0[0],
    ] {
        assert!(distance(&end, &rigid.end.1) < 1e-11);
    }
}

#[test]
#[cfg(debug_assertions)]
#[should_panic(expected = "so(4)")]
fn a_matrix_outside_the_algebra_is_caught_in_debug_builds() {
    #[rkmk(tableau = "rk4", group = "SO(4)")]
    fn symmetric(_t: f64, g: &Matrix4<f64>) -> Matrix4<f64> {
        *g
    }
    Symmetric.step(0.0, &Matrix4::identity(), 0.1);
}
