//! Partitioned pairs of tableaux, read from text and checked.

use crate::tableau::Tableau;

/// Two tableaux of equally many stages, one for each half of a state in `TG` or `T*G`.
#[derive(Clone, Debug, PartialEq)]
pub struct Pair {
    /// The title that the text gives, if any.
    pub name: Option<String>,
    /// Where the method was published, if the text says.
    pub citation: Option<String>,
    /// The tableau of the group's half. The field is called at its nodes.
    pub configuration: Tableau,
    /// The tableau of the velocity or momentum.
    pub momentum: Tableau,
    /// The order of the two together, which the coupling conditions may keep below that of each.
    pub order: u32,
}
