//! Each built-in action against nalgebra's own product.

use lieint::groups::*;
use lieint::nalgebra::{Complex, Matrix2, Matrix3x2, Point, Vector2, Vector3};
use lieint::{Action, LieGroup};

const W: Vector3<f64> = Vector3::new(0.3, -1.1, 0.7);
const Y: Vector3<f64> = Vector3::new(1.0, 2.0, -0.5);

fn act<G: LieGroup, Y: Action<G>>(g: &G::Element<f64>, y: &Y) -> Y {
    Y::act(g, y)
}

#[test]
fn rotations_and_motions_move_points() {
    let g = SE3::exp(&Twist { angular: W, linear: Y.zxy() });
    assert!((act::<SO3, _>(&g.rotation, &Y) - g.rotation * Y).norm() < 1e-15);
    assert!((act::<SE3, _>(&g, &Y) - (g * Point::from(Y)).coords).norm() < 1e-15);
    let (g, y) = (SE2::exp(&PlanarTwist { angular: 0.8, linear: W.xy() }), Y.xy());
    assert!((act::<SO2, _>(&g.rotation, &y) - g.rotation * y).norm() < 1e-15);
    assert!((act::<SE2, _>(&g, &y) - (g * Point::from(y)).coords).norm() < 1e-15);
}

#[test]
fn matrices_multiply_vectors_and_frames() {
    let g = SO::<3>::exp(&W.cross_matrix());
    assert!((act::<SO<3>, _>(&g, &Y) - g * Y).norm() < 1e-15);
    let frame = Matrix3x2::from_columns(&[Y, W]);
    assert!((act::<GL<3>, _>(&g, &frame) - g * frame).norm() < 1e-15);
    let complex = Y.zip_map(&W, Complex::new);
    assert!((act::<SL<3>, _>(&g, &complex) - g.map(Complex::from) * complex).norm() < 1e-15);

    let g = SU::<2>::exp(&(Matrix2::new(1.0, 2.0, 2.0, -1.0).map(Complex::from) * Complex::i()));
    let spinor = Vector2::new(Complex::new(0.6, 0.0), Complex::new(0.0, 0.8));
    assert!((act::<SU<2>, _>(&g, &spinor) - g * spinor).norm() < 1e-15);
}
