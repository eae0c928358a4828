#![no_std]

use lieint::methods::{Dopri5, Radau5};
use lieint::prelude::*;

lie_group! { struct Heisenberg { basis: [x, y, z], brackets: { [x, y] = z } } }

#[rkmk(tableau = "rk4", group = "SE3 x Heisenberg")]
fn screw<T: Real>(t: T, _: &(Isometry3<T>, Heisenberg<T>)) -> (Twist<T>, Vector3<T>) {
    (Twist { angular: Vector3::z() * t.simd_cos(), linear: Vector3::z() }, Vector3::x())
}

#[unsafe(no_mangle)]
pub extern "C" fn height(end: f32) -> f32 {
    let mut states = [Screw.step(0.0, &(Isometry3::identity(), Heisenberg::identity()), end); 3];
    let moved = Screw.ensemble(0.0, end, &mut states).step_size(0.1).run().is_ok();
    let implicit = Screw.with(Radau5).step(0.0, &states[0], end).ok().filter(|_| moved);
    let solution = implicit.and_then(|start| Screw.with(Dopri5).solve(0.0, end, start).final_only().run().ok());
    solution.map_or(f32::NAN, |solution| solution.final_state().0.translation.z)
}

#[panic_handler]
fn halt(_: &core::panic::PanicInfo) -> ! {
    loop {}
}
