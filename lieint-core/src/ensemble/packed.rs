//! Fixed steps of several members at once, one in each lane of the widest registers that the processor has.

use super::batch::Job;
use super::error::Tally;
use crate::arithmetic::{Arithmetic, Plain};
use crate::dispatch::{Avx2, Avx512, Baseline};
use crate::lanes::{Array, Holding, Ymm, Zmm};
use crate::real::is_float;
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
    ($batch:ident, $m:expr, $wide:literal or $narrow:literal, $Holding:ty) => {
        if const { size_of::<T>() > 4 } {
            groups::<S, M, T, $wide, $Holding>($batch, $m)
        } else {
            groups::<S, M, T, $narrow, $Holding>($batch, $m)
        }
    };
}

/// A job, the index of a batch's first member, the batch's states, and where to report.
type Batch<'a, 'j, S, M, T> = (&'a Job<'j, S, M, T>, usize, &'a mut [StateOf<S, T>], &'a mut Tally);

pub fn run<S: System<T>, M: Method, T: Real>(batch: Batch<S, M, T>) {
    // Lanes share the choice of a polynomial, so the same bits everywhere need the same lanes everywhere.
    if const { M::PORTABLE } {
        return in_groups!(batch, Plain, 4 or 8, Array);
    }
    // These conditions are what makes `Zmm` and `Ymm` safe to use.
    if const { size_of::<T>() <= 8 } && is_float::<T>() {
        let allowed = batch.0.instruction_set;
        if let Some(avx512) = Avx512::detect().filter(|_| allowed >= InstructionSet::Avx512) {
            return in_groups!(batch, avx512, 8 or 16, Zmm);
        }
        if let Some(avx2) = Avx2::detect().filter(|_| allowed >= InstructionSet::Avx2) {
            return in_groups!(batch, avx2, 4 or 8, Ymm);
        }
    }
    in_groups!(batch, Baseline, 2 or 4, Array)
}

/// Packs each `N` members, takes their steps, and unpacks them. A short group repeats its last member.
fn groups<S: System<T>, M: Method, T: Real, const N: usize, H: Holding>(
    (job, first, states, tally): Batch<S, M, T>,
    m: impl Arithmetic,
) {
    for (first, group) in (first..).step_by(N).zip(states.chunks_mut(N)) {
        let member = |lane: usize| S::Layout::states(&group[lane.min(group.len() - 1)])[0].clone();
        let mut packed = S::Space::pack::<N, H>(&array::from_fn::<_, N, _>(member));
        let stats = m.enter(inlined!(|| march::<S, M, T, N, H>(job, job.systems_from(first), &mut packed, m)));
        let ends: [BodyOf<S, T>; N] = array::from_fn(|lane| S::Space::unpack::<N, H>(&packed, lane));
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
fn march<S: System<T>, M: Method, T: Real, const N: usize, H: Holding>(
    job: &Job<S, M, T>,
    systems: &[S],
    y: &mut <S::Space as Space<T>>::Packed<N, H>,
    m: impl Arithmetic,
) -> Option<Stats> {
    let (bodies, step) = (Packed::<T, S, N, H>::new(systems), job.settings.fixed_step()?);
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
