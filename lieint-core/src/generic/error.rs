//! Why a generic method could not be made.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

/// What is wrong with the name or the coefficients of a generic method. Stages are counted from 1.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum MethodError {
    /// No explicit built-in method of this family has the name.
    #[non_exhaustive]
    UnknownName {
        /// The name that was asked for.
        name: String,
        /// The names that there are.
        known: Vec<&'static str>,
    },
    /// There are no stages, or more than 64.
    #[non_exhaustive]
    StageCount {
        /// The number of stages.
        found: usize,
    },
    /// A row of weights does not have one entry for each stage.
    #[non_exhaustive]
    Length {
        /// The number of stages.
        expected: usize,
        /// The number of entries.
        found: usize,
    },
    /// A stage has a weight on itself or on a later stage.
    #[non_exhaustive]
    Implicit {
        /// The stage.
        stage: usize,
    },
    /// A coefficient is infinite or NaN.
    NonFinite,
    /// The order is 0 or above 10.
    #[non_exhaustive]
    OrderOutOfRange {
        /// The order that was given.
        order: u32,
    },
    /// The weights fail `Σ b_i c_i^(order - 1) = 1/order`, so the method cannot have the order that was given.
    #[non_exhaustive]
    OrderNotMet {
        /// The first order that fails.
        order: u32,
        /// The sum that was found.
        found: f64,
    },
}

impl fmt::Display for MethodError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownName { name, known } => {
                write!(out, "this kernel has no method named {name:?}; it has {}", known.join(", "))
            }
            Self::StageCount { found } => write!(out, "expected 1 to {} stages, found {found}", super::MAX_STAGES),
            Self::Length { expected, found } => {
                write!(out, "expected a weight for each of {expected} stages, found {found}")
            }
            Self::Implicit { stage } => write!(out, "stage {stage} is implicit, and a generic method must be explicit"),
            Self::NonFinite => write!(out, "a coefficient is infinite or NaN"),
            Self::OrderOutOfRange { order } => write!(out, "expected an order from 1 to 10, found {order}"),
            Self::OrderNotMet { order: 1, found } => write!(out, "the weights must sum to 1, but sum to {found}"),
            Self::OrderNotMet { order, found } => {
                write!(out, "order {order} needs Σ b c^{} = 1/{order}, but the sum is {found}", order - 1)
            }
        }
    }
}

impl core::error::Error for MethodError {}
