//! An algebra for each way to compute the exponential, under the law suite.

use crate::laws::{Matrix, Model, check, check_against_matrices};
use lieint::groups::{Cotangent, Tangent};
use lieint::nalgebra::{Vector4, Vector6};
use lieint::prelude::*;

lie_group! { pub struct Heisenberg { basis: [x, y, z], brackets: { [x, y] = z } } }
lie_group! { pub struct Engel { basis: [a, b, c, d], brackets: { [a, b] = c, [c, a] = -d } } }
lie_group! { pub struct Turns { basis: [x, y, z], brackets: { [x, y] = z, [y, z] = x, [z, x] = y } } }
lie_group! { pub struct Sl2 { basis: [e, f, h], brackets: { [h, e] = 2*e, [h, f] = -2*f, [e, f] = h } } }
lie_group! { pub struct Su3 { file = "examples/algebras/su3.toml" } }

lie_group! {
    pub struct Screws {
        basis: [wx, wy, wz, vx, vy, vz],
        brackets: {
            [wx, wy] = wz, [wy, wz] = wx, [wz, wx] = wy,
            [wx, vy] = vz, [wy, vz] = vx, [wz, vx] = vy,
            [vx, wy] = vz, [vy, wz] = vx, [vz, wx] = vy,
        },
    }
}

lie_group! {
    pub struct Affine {
        basis: [scale, shift],
        matrices: { scale = [[1, 0], [0, 0]], shift = [[0, 1], [0, 0]] },
    }
}

lie_group! {
    pub struct Spin {
        basis: [x, y, z],
        matrices: { x = [[0, -i/2], [-i/2, 0]], y = [[0, -1/2], [1/2, 0]], z = [[-i/2, 0], [0, i/2]] },
    }
}

/// Gives a group its dense matrices, by rows.
macro_rules! model {
    ($Group:ident: $size:literal, |$u:ident: $Vector:ty| $entries:expr) => {
        impl Model for $Group {
            fn hat($u: &$Vector) -> Matrix {
                Matrix::from_row_slice($size, $size, &$entries)
            }
        }
    };
}

model!(Heisenberg: 3, |u: Vector3<f64>| [0.0, u.x, u.z, 0.0, 0.0, u.y, 0.0, 0.0, 0.0]);
model!(Engel: 4, |u: Vector4<f64>| [[0.0, u.x, 0.0, u.w], [0.0, 0.0, u.x, u.z], [0.0, 0.0, 0.0, u.y], [0.0; 4]].concat());
model!(Turns: 3, |u: Vector3<f64>| u.cross_matrix().transpose().as_slice());
model!(Sl2: 2, |u: Vector3<f64>| [u.z, u.x, u.y, -u.z]);
model!(Affine: 2, |u: Vector2<f64>| [u.x, u.y, 0.0, 0.0]);
model!(Spin: 3, |u: Vector3<f64>| u.cross_matrix().transpose().as_slice());
model!(Screws: 4, |u: Vector6<f64>| [[0.0, -u.z, u.y, u.w], [u.z, 0.0, -u.x, u.a], [-u.y, u.x, 0.0, u.b], [0.0; 4]].concat());

impl Model for Su3 {
    fn hat(u: &SVector<f64, 8>) -> Matrix {
        // Σ u_a λ_a is `real + i imaginary`, and a complex matrix `a + i b` is the real one `[a -b; b a]`.
        let eighth = u[7] / 3.0_f64.sqrt();
        let real = Matrix3::new(u[2] + eighth, u[0], u[3], u[0], eighth - u[2], u[5], u[3], u[5], -2.0 * eighth);
        let imaginary = Matrix3::new(0.0, -u[1], -u[4], u[1], 0.0, -u[6], u[4], u[6], 0.0);
        let blocks = [[imaginary, real], [-real, imaginary]];
        Matrix::from_fn(6, 6, |i, j| blocks[i / 3][j / 3][(i % 3, j % 3)] / 2.0)
    }
}

macro_rules! suites {
    ($($name:ident: $suite:ident $Group:ty,)+) => {$(
        #[test]
        fn $name() {
            $suite::<$Group>();
        }
    )+};
}

suites! {
    heisenberg: check_against_matrices Heisenberg,
    engel: check Engel,
    rotations: check_against_matrices Turns,
    special_linear: check Sl2,
    special_unitary: check_against_matrices Su3,
    motions: check_against_matrices Screws,
    affine: check_against_matrices Affine,
    complex_matrices: check_against_matrices Spin,
    cotangent_of_a_nilpotent_group: check_against_matrices Cotangent<Engel>,
    tangent_of_a_matrix_group: check_against_matrices Tangent<Sl2>,
}
