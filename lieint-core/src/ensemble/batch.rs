//! Takes one batch of members to the end of the span.

use super::error::{MemberFailure, Tally};
use super::packed::{self, InstructionSet};
use crate::real::value;
use crate::solve::driver::Watched;
use crate::solve::run::Run;
use crate::solve::settings::Settings;
use crate::space::AlgebraOf;
use crate::step::bodies::Contiguous;
use crate::step::{Failure, Method};
use crate::system::{BodiesOf, Layout, StateOf};
use crate::{Real, System};
use core::cell::Cell;
use core::ops::ControlFlow;

/// The members of a batch that goes through in lanes: a multiple of every lane count, and enough to make taking it
/// from the queue cheap.
const PACKED_BATCH: usize = 16;

/// What all the batches of an ensemble have in common.
pub struct Job<'a, S: System<T>, M, T: Real> {
    /// One for each member, or one for all.
    pub systems: &'a [S],
    pub method: &'a M,
    pub settings: &'a Settings<'a, T, AlgebraOf<S::Space, T>>,
    pub instruction_set: InstructionSet,
}

impl<S: System<T>, M: Method, T: Real> Job<'_, S, M, T> {
    /// Implicit members would wait for each other's iterations, and those of a `^N` system are in lanes already.
    const FITS_LANES: bool = S::Layout::IS_ONE && !M::Failure::POSSIBLE;

    pub fn batch_len(&self) -> usize {
        if Self::FITS_LANES && self.settings.fixed_step().is_some() { PACKED_BATCH } else { 1 }
    }

    /// Runs the members from the index `first` on.
    pub fn run(&self, first: usize, states: &mut [StateOf<S, T>]) -> Tally {
        let mut tally = Tally::default();
        if const { Self::FITS_LANES } && self.settings.fixed_step().is_some() {
            packed::run((self, first, states, &mut tally));
        } else {
            self.one_by_one(first, states, &mut tally);
        }
        tally
    }

    /// The systems of the members from the index `first` on.
    pub fn systems_from(&self, first: usize) -> &[S] {
        if self.systems.len() == 1 { self.systems } else { &self.systems[first..] }
    }

    #[inline(never)]
    pub fn one_by_one(&self, first: usize, states: &mut [StateOf<S, T>], tally: &mut Tally) {
        let driver = Watched::new(self.method, |_, _: &[_]| ControlFlow::Continue(()));
        for (index, state) in (first..).zip(states) {
            let state = S::Layout::states_mut(state);
            let bodies = S::Layout::bodies(&self.systems_from(index)[0], state.len());
            let evaluations = Cell::new(0);
            let mut run = Run::new(&bodies, &driver, &evaluations, self.settings.start, state);
            if let Err(kind) = run.cover(self.settings, None) {
                tally.add_failure(MemberFailure { index, time: value(run.t), kind });
            }
            tally.add_work(run.stats(), 1);
            state.clone_from_slice(BodiesOf::<S, T>::states(&run.y));
        }
    }
}
