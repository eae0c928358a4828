//! Dead reckoning from an IMU log, starting level and at rest, with z up.

mod known;
mod log;
#[path = "../support/mod.rs"]
mod support;

use clap::Parser;
use lieint::prelude::*;
use log::Sample;
use std::path::PathBuf;
use std::process::ExitCode;
use support::{Outcome, Plot, output, verify};

/// Dead reckoning from an IMU log in the EuRoC CSV layout.
#[derive(Parser)]
struct Arguments {
    /// The log. With none, a known motion is logged and checked
    file: Option<PathBuf>,
    /// In rad/s
    #[arg(long, value_name = "X,Y,Z", default_value = "0,0,0", value_parser = vector, allow_hyphen_values = true)]
    gyro_bias: Vector3<f64>,
    /// In m/s²
    #[arg(long, value_name = "X,Y,Z", default_value = "0,0,0", value_parser = vector, allow_hyphen_values = true)]
    accel_bias: Vector3<f64>,
    /// In m/s²
    #[arg(long, default_value_t = 9.81)]
    gravity: f64,
    /// Where to write the trajectory, in place of target/examples/imu_trajectory.csv
    #[arg(long)]
    output: Option<PathBuf>,
    #[arg(long, hide = true)]
    small: bool,
}

fn vector(text: &str) -> Result<Vector3<f64>, String> {
    let parts = text.split(',').map(|part| part.trim().parse()).collect::<Result<Vec<f64>, _>>().unwrap_or_default();
    <[f64; 3]>::try_from(parts)
        .map(Vector3::from)
        .map_err(|_| "expected three numbers, such as 0.01,0,-0.02".to_owned())
}

struct Strapdown<'a> {
    /// Seconds from the first sample: an `f64` has too few digits for the stamps themselves.
    times: Vec<f64>,
    samples: &'a [Sample],
    arguments: &'a Arguments,
}

/// The attitude, the velocity and the position.
type Motion = (UnitQuaternion<f64>, Vector3<f64>, Vector3<f64>);

#[rkmk(tableau = "rk4", group = "SO3 x R3 x R3")]
impl Strapdown<'_> {
    fn field(&self, t: f64, (attitude, velocity, _): &Motion) -> (Vector3<f64>, Vector3<f64>, Vector3<f64>) {
        let next = self.times.partition_point(|time| *time <= t).clamp(1, self.times.len() - 1);
        let (before, after) = (&self.samples[next - 1], &self.samples[next]);
        let part = (t - self.times[next - 1]) / (self.times[next] - self.times[next - 1]);
        let force = before.accelerometer.lerp(&after.accelerometer, part) - self.arguments.accel_bias;
        let spin = before.gyro.lerp(&after.gyro, part) - self.arguments.gyro_bias;
        (spin, attitude * force - Vector3::z() * self.arguments.gravity, *velocity)
    }
}

fn reckon(arguments: &Arguments) -> Outcome {
    let samples = match &arguments.file {
        Some(file) => {
            let samples = std::fs::read(file).map_err(|error| error.to_string()).and_then(|bytes| log::read(&bytes));
            samples.map_err(|fault| format!("{}: {fault}", file.display()))?
        }
        None => {
            let text = known::log(arguments.gyro_bias, arguments.accel_bias, arguments.gravity)?;
            std::fs::write(output("imu_log.csv")?, &text)?;
            log::read(text.as_bytes())?
        }
    };
    let times = samples.iter().map(|sample| (sample.stamp - samples[0].stamp) as f64 * 1e-9).collect();
    let system = Strapdown { times, samples: &samples, arguments };
    let (times, end) = (&system.times, system.times[samples.len() - 1]);
    // The readings have a kink at each stamp, so no step crosses one.
    let solution = system.solve(0.0, end, Motion::default()).step_size(0.01).breaks(times).save_at(times).run()?;

    let mut table = csv::Writer::from_path(arguments.output.clone().map_or_else(|| output("imu_trajectory.csv"), Ok)?)?;
    table.write_record(["timestamp [ns]", "p_x", "p_y", "p_z", "q_w", "q_x", "q_y", "q_z", "v_x", "v_y", "v_z"])?;
    for (sample, (q, v, p)) in samples.iter().zip(solution.states()) {
        table.serialize((sample.stamp, p.x, p.y, p.z, q.w, q.i, q.j, q.k, v.x, v.y, v.z))?;
    }
    table.flush()?;
    println!("{} samples over {end:.3} s end at {:.6?}", samples.len(), solution.final_state().2.as_slice());

    let mut plot = Plot::new("Dead reckoning", "x (m)", "y (m)").same_scale();
    plot.line("reckoned", solution.states().iter().map(|(.., p)| (p.x, p.y)));
    if arguments.file.is_none() {
        verify("distance from the known end (m)", (solution.final_state().2 - known::position(end)).norm(), 2e-3)?;
        plot.dots("known", times.iter().step_by(40).map(|t| known::position(*t)).map(|p| (p.x, p.y)));
    }
    plot.save("imu")
}

fn main() -> ExitCode {
    reckon(&Arguments::parse()).map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
