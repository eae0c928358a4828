//! The operations of a fixed step, counted.

use super::{Coefficients, Method};
use crate::plan::Operation;
use crate::scheme::Step;
use std::fmt;

/// What one fixed step of an explicit method computes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Work {
    /// Calls of the field.
    pub fields: usize,
    /// Commutators.
    pub commutators: usize,
    /// Exponentials, or Cayley maps.
    pub exponentials: usize,
    /// Uses of the exact `dexpinv`, or `dcayinv`.
    pub dexpinvs: usize,
}

impl Method {
    /// The work of a fixed step. That of an implicit method depends on the problem.
    pub fn work(&self) -> Option<Work> {
        if let Coefficients::Scheme(scheme) = &self.coefficients {
            let composition = scheme.composition();
            let steps = composition.needed_for(&[composition.output]);
            let fields = steps.iter().filter(|(_, step)| matches!(step, Step::Field { .. })).count();
            return Some(Work { fields, exponentials: composition.exponentials(), ..Work::default() });
        }
        let plan = self.plan.as_ref()?;
        let mut work = Work { commutators: plan.commutators(), exponentials: 1, ..Work::default() };
        for (_, operation) in plan.needed_for(&[plan.increment]) {
            work.fields += usize::from(matches!(operation, Operation::Field { .. }));
            work.exponentials += usize::from(matches!(operation, Operation::Field { at: Some(_), .. }));
            work.dexpinvs += usize::from(matches!(operation, Operation::Dexpinv { .. }));
        }
        Some(work)
    }
}

impl fmt::Display for Work {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counted = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        let (fields, exponentials) =
            (counted(self.fields, "field evaluation"), counted(self.exponentials, "exponential"));
        write!(out, "{fields}, {}, {exponentials}", counted(self.commutators, "commutator"))?;
        if self.dexpinvs > 0 { write!(out, ", {} exact dexpinv", self.dexpinvs) } else { Ok(()) }
    }
}
