//! An eel swims from rest by changing its shape, with no force on it.
//!
//! Its points `γ` move at `γ'` in the body frame. Their kinetic energy makes the momentum `μ = I ξ + μ0`, with `I` and
//! `μ0` from the shape at each time. Water adds mass that resists motion along the normal only.

mod support;

use lieint::nalgebra::{Matrix3x6, Matrix6, Point3, Vector6};
use lieint::prelude::*;
use std::f64::consts::TAU;
use support::{Outcome, has_flag, output, verify};

const POINTS: usize = 40;

struct Point {
    place: Vector3<f64>,
    velocity: Vector3<f64>,
    normal: Vector3<f64>,
}

/// A spine of length 1, with a wave of bending that runs along it once a second.
fn shape(t: f64) -> impl Iterator<Item = Point> {
    (0..POINTS).scan((Vector3::zeros(), Vector3::zeros()), move |(place, velocity), index| {
        let phase = TAU * (1.2 * index as f64 / POINTS as f64 - t);
        let (sin, cos) = (0.8 * phase.sin()).sin_cos();
        let normal = Vector3::new(-sin, cos, 0.0);
        *place += Vector3::new(cos, sin, 0.0) / POINTS as f64;
        *velocity -= normal * 0.8 * TAU * phase.cos() / POINTS as f64;
        Some(Point { place: *place, velocity: *velocity, normal })
    })
}

struct Eel {
    /// For each point of unit mass.
    added_mass: f64,
}

#[rkmk(tableau = "dopri5", group = "T*SE3")]
impl Eel {
    fn field(&self, t: f64, (_, momentum): &(Isometry3<f64>, Wrench<f64>)) -> (Twist<f64>, Wrench<f64>) {
        let (mut inertia, mut own) = (Matrix6::<f64>::zeros(), Vector6::<f64>::zeros());
        for Point { place, velocity, normal } in shape(t) {
            // This takes a twist to the point's velocity, w × γ + v.
            let mut jacobian = Matrix3x6::<f64>::zeros();
            jacobian.fixed_columns_mut::<3>(0).copy_from(&-place.cross_matrix());
            jacobian.fixed_columns_mut::<3>(3).fill_with_identity();
            let weighted = jacobian.transpose() * (Matrix3::identity() + self.added_mass * normal * normal.transpose());
            (inertia, own) = (inertia + weighted * jacobian, own + weighted * velocity);
        }
        let twist = inertia.lu().solve(&(momentum.to_angular_linear() - own)).unwrap_or(Vector6::repeat(f64::NAN));
        (Twist::from_angular_linear(&twist), Wrench::zero())
    }
}

/// The points in the world, 25 times a second.
fn swim(eel: &Eel, seconds: u32) -> Outcome<Vec<Vec<Point3<f64>>>> {
    let times: Vec<_> = (0..=25 * seconds).map(|frame| f64::from(frame) / 25.0).collect();
    let run = eel.solve(0.0, seconds.into(), (Isometry3::identity(), Wrench::zero())).tolerances(1e-10, 1e-10);
    let solution = run.save_at(&times).run()?;
    let frame = |(t, (pose, _)): (&f64, &(Isometry3<f64>, _))| {
        shape(*t).map(|point| pose * Point3::from(point.place)).collect()
    };
    Ok(times.iter().zip(solution.states()).map(frame).collect())
}

fn travel(frames: &[Vec<Point3<f64>>]) -> f64 {
    let centre =
        |frame: &Vec<Point3<f64>>| frame.iter().map(|point| point.coords).sum::<Vector3<f64>>() / POINTS as f64;
    frames.iter().map(|frame| (centre(frame) - centre(&frames[0])).norm()).fold(0.0, f64::max)
}

fn animation(frames: &[Vec<Point3<f64>>], label: &str, y: f64) -> String {
    let outline = |frame: &Vec<Point3<f64>>| {
        frame.iter().map(|p| format!("{:.1},{:.1} ", 640.0 + 140.0 * p.x, y - 140.0 * p.y)).collect::<String>()
    };
    let (first, all) = (outline(&frames[0]), frames.iter().map(outline).collect::<Vec<_>>().join(";"));
    format!(
        r##"<text x="16" y="{}" font-family="sans-serif">{label}</text>
<polyline points="{first}" fill="none" stroke="#0072b2" stroke-width="7" stroke-linecap="round">
<animate attributeName="points" dur="{}s" repeatCount="indefinite" values="{all}"/></polyline>"##,
        y - 50.0,
        frames.len() / 25,
    )
}

fn main() -> Outcome {
    let seconds = if has_flag("--small") { 2 } else { 8 };
    let (in_water, in_vacuum) = (swim(&Eel { added_mass: 5.0 }, seconds)?, swim(&Eel { added_mass: 0.0 }, seconds)?);
    println!("in water it swims {:.2} lengths in {seconds} strokes", travel(&in_water));
    verify("strokes for each length", f64::from(seconds) / travel(&in_water), 5.0)?;
    verify("without the added mass, its centre moves by", travel(&in_vacuum), 1e-8)?;
    let eels = animation(&in_water, "in water", 90.0) + &animation(&in_vacuum, "without added mass", 250.0);
    let page = r#"<svg xmlns="http://www.w3.org/2000/svg" width="820" height="330"><rect width="820" height="330" fill="white"/>"#;
    Ok(std::fs::write(output("eel.svg")?, format!("{page}\n{eels}\n</svg>\n"))?)
}
