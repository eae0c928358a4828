//! Fixed steps of several members at once, one in each lane of the widest registers that the processor has.

use super::batch::Job;
use super::error::Tally;
use crate::arithmetic::{Arithmetic, Fused, Plain};
use crate::dispatch::{Avx2, Avx512, Baseline, outlined};
use crate::solve::Stats;
use crate::solve::fixed::Grid;
use crate::solve::segments::segments;
use crate::space::Space;
use crate::step::bodies::Packed;
use crate::step::{Flow, Method};
use crate::system::{BodyOf, Layout, StateOf};
use crate::{Real, System};
use core::array;
use core::cell::Cell;

/// The instructions that lanes may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum InstructionSet {
    /// What the build may assume: SSE2 on x86-64, and NEON on AArch64.
    Baseline,
    /// AVX2, with FMA.
    Avx2,
    /// AVX-512.
    Avx512,
}

/// Runs a batch in groups of `$wide` lanes of a scalar of eight bytes or more, or `$narrow` lanes of `f32`.
macro_rules! in_groups {
    ($job:ident, $first:ident, $states:ident, $tally:ident, $wide:literal or $narrow:literal, $run:expr, $m:expr) => {
        if const { size_of::<T>() > 4 } {
            groups::<_, _, _, $wide>($job, $first, $states, $tally, |systems, y| {
                $run(inlined!(|| march($job, systems, y, $m)))
            })
        } else {
            groups::<_, _, _, $narrow>($job, $first, $states, $tally, |systems, y| {
                $run(inlined!(|| march($job, systems, y, $m)))
            })
        }
    };
}

pub fn run<S: System<T>, M: Method, T: Real>(
    job: &Job<S, M, T>,
    first: usize,
    states: &mut [StateOf<S, T>],
    tally: &mut Tally,
) {
    // Lanes share the choice of a polynomial, so the same bits everywhere need the same lanes everywhere.
    if const { M::PORTABLE } {
        in_groups!(job, first, states, tally, 4 or 8, outlined, Plain);
    } else if let Some(avx512) = Avx512::detect().filter(|_| job.instruction_set >= InstructionSet::Avx512) {
        in_groups!(job, first, states, tally, 8 or 16, |kernel| avx512.run(kernel), Fused);
    } else if let Some(avx2) = Avx2::detect().filter(|_| job.instruction_set >= InstructionSet::Avx2) {
        in_groups!(job, first, states, tally, 4 or 8, |kernel| avx2.run(kernel), Fused);
    } else {
        in_groups!(job, first, states, tally, 2 or 4, outlined, Baseline);
    }
}

/// Packs each `N` members for `kernel`, and unpacks them. A short group repeats its last member.
fn groups<S: System<T>, M: Method, T: Real, const N: usize>(
    job: &Job<S, M, T>,
    first: usize,
    states: &mut [StateOf<S, T>],
    tally: &mut Tally,
    kernel: impl Fn(&[S], &mut <S::Space as Space<T>>::Packed<N>) -> Option<Stats>,
) {
    for (first, group) in (first..).step_by(N).zip(states.chunks_mut(N)) {
        let member = |lane: usize| S::Layout::states(&group[lane.min(group.len() - 1)])[0].clone();
        let mut packed = S::Space::pack::<N>(&array::from_fn::<_, N, _>(member));
        let stats = kernel(job.systems_from(first), &mut packed);
        let ends: [BodyOf<S, T>; N] = array::from_fn(|lane| S::Space::unpack(&packed, lane));
        // What is not finite stays so, and one look at the end finds it. To tell when and why, the group starts anew.
        match stats.filter(|_| ends.iter().all(S::Space::is_finite)) {
            Some(stats) => {
                tally.add_work(stats, group.len());
                group.iter_mut().zip(ends).for_each(|(state, end)| S::Layout::states_mut(state)[0] = end);
            }
            None => job.one_by_one(first, group, tally),
        }
    }
}

/// Takes all the steps, and returns the work of one member.
#[inline(always)]
fn march<S: System<T>, M: Method, T: Real, const N: usize>(
    job: &Job<S, M, T>,
    systems: &[S],
    y: &mut <S::Space as Space<T>>::Packed<N>,
    m: impl Arithmetic,
) -> Option<Stats> {
    let (bodies, step) = (Packed::<T, S, N>::new(systems), job.settings.fixed_step()?);
    let (mut state, mut steps, evaluations) = (y.clone(), 0, Cell::new(0));
    for segment in segments(job.settings) {
        let grid = Grid::new(segment, step);
        for index in 0..grid.count {
            let flow = Flow { bodies: &bodies, m, interval: grid.interval(index), evaluations: &evaluations };
            let Ok(next) = job.method.advance(&flow, &state) else { return None };
            state = next;
        }
        steps += grid.count;
    }
    *y = state;
    Some(Stats { steps, rejected: 0, field_evals: evaluations.get() })
}
