//! Reads a tableau that is laid out as a table.
//!
//! The text is cut into cells in each way that its separators allow, and prose is set aside. Bars, rules and
//! labels then tell the nodes and the weights from the matrix; where they are missing, every division that fits
//! the table's shape is a reading. Each reading is checked in full. One that holds is the tableau, two that
//! hold and differ are refused, and if none holds, the fault of the likeliest is reported.

mod latex;
mod lines;
mod reading;

use super::draft::{Draft, MAX_STAGES};
use super::role::Role;
use super::{Check, Tableau, cell};
use crate::Error;
use lines::Plain;
use std::ops::Range;

/// More rows or columns than any tableau within the limit has, with room for labels and empty cells.
const MAX_CELLS: usize = 4 * MAX_STAGES;

#[derive(Clone, Debug)]
pub(crate) struct Cell {
    /// Empty for a blank cell.
    pub text: String,
    pub line: usize,
    /// Where the cell stands in its line, if only its place tells its column.
    columns: Option<Range<usize>>,
    pub is_numeric: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Line {
    number: usize,
    /// What stands before the bar, if there is one.
    pub head: Option<Cell>,
    pub cells: Vec<Cell>,
    /// Whether a rule is drawn above.
    ruled: bool,
}

impl Cell {
    fn new(text: &str, line: usize) -> Self {
        let text = cell::tidy(text.trim().trim_matches(['$', '*']));
        let text = if cell::is_blank(&text) { String::new() } else { text };
        Self { is_numeric: cell::is_numeric(&text), text, line, columns: None }
    }

    fn is_word(&self) -> bool {
        !self.is_numeric && !self.text.is_empty()
    }
}

impl Line {
    fn filled(&self) -> impl Iterator<Item = &Cell> {
        self.head.iter().chain(&self.cells).filter(|cell| !cell.text.is_empty())
    }

    /// Whether this is a row of the table, where `started` says that one has come before it.
    fn is_row(&self, started: bool) -> bool {
        let numbers = self.filled().filter(|cell| cell.is_numeric).count();
        let words = self.filled().count() - numbers;
        match self.filled().next() {
            // A bar alone is the first stage of a tableau without nodes.
            None => self.head.is_some() && !started,
            Some(first) if first.is_word() && !started => false,
            Some(first) if self.head.is_some() || Role::of(&first.text) == Some(Role::Weights) => numbers > 0,
            // A row whose cells are not divided rightly must not pass for prose.
            Some(first) if first.is_numeric => numbers > words || started && (numbers > 1 || words == 1),
            Some(_) => numbers > words || started && numbers > 1 && self.cells.last().is_some_and(|x| !x.is_word()),
        }
    }
}

/// Whether the cells number the rows or the columns.
pub(crate) fn counts_up<'a>(cells: impl Iterator<Item = &'a Cell>) -> bool {
    let numbers: Vec<_> = cells.map(|cell| cell.text.parse::<usize>().ok()).collect();
    numbers.len() > 2 && (0..2).any(|first| (first..).zip(&numbers).all(|(count, number)| *number == Some(count)))
}

fn too_large(line: usize) -> Error {
    Error::new(format!("the table is larger than the limit of {MAX_STAGES} stages allows")).on_line(line)
}

/// The text's lines, cut into cells in each way that its separators allow, the likeliest first.
pub(crate) fn cuts(text: &str) -> Result<Vec<Vec<Line>>, Error> {
    if latex::is_latex(text) {
        return Ok(vec![latex::split(text)?]);
    }
    let plain = Plain::new(text)?;
    Ok(plain.separators().into_iter().map(|separator| plain.split(separator)).collect())
}

pub(super) fn read(text: &str, check: Check) -> Result<(Draft, Tableau), Error> {
    let mut cuts = cuts(text)?.into_iter().map(rows);
    let likeliest = cuts.next().transpose()?;
    let cuts = likeliest.map(Ok).into_iter().chain(cuts);
    let (mut found, mut fault) = (None::<(Draft, Tableau, String)>, None);
    let readings = cuts.flat_map(|rows| match rows {
        Ok(rows) => reading::all(rows),
        Err(error) => vec![Err(error)],
    });
    for reading in readings {
        let outcome = reading.and_then(|reading| {
            let tableau = check(reading.draft.clone())?;
            // Nearly any numbers above a row that sums to 1 are an implicit method of order 1.
            let has_nodes = reading.draft.stages.iter().any(|stage| stage.node.is_some());
            let is_unmarked = reading.is_unmarked || !has_nodes && !text.contains(['|', '│', '┃', '║', '&']);
            if is_unmarked && tableau.weights.order < 2 && !tableau.is_explicit() && tableau.stages() > 1 {
                return Err(Error::new(
                    "the first column does not hold the sums of the rows, and without nodes this is an implicit \
                     method of order 1; if that is meant, start each row with a bar",
                ));
            }
            let (stages, order) = (tableau.stages(), tableau.weights.order);
            Ok((reading.draft, tableau, format!("{stages} stages of order {order} {}", reading.description)))
        });
        match (outcome, &found) {
            (Ok((_, tableau, this)), Some((_, first, that))) if tableau != *first => {
                return Err(Error::new(format!(
                    "the table can be read two ways: as {that}, or as {this}; put a bar `|` after the nodes and a \
                     rule `---` above the weights"
                )));
            }
            (Ok(reading), _) => found = Some(reading),
            (Err(error), _) => fault = fault.or(Some(error)),
        }
    }
    found.map(|(draft, tableau, _)| (draft, tableau)).ok_or_else(|| fault.unwrap_or_else(empty))
}

fn empty() -> Error {
    Error::new("the tableau is empty: the text has no rows of numbers")
}

/// The rows of the table, without the prose, the headers and the margin around them.
fn rows(lines: Vec<Line>) -> Result<Vec<Line>, Error> {
    let (mut rows, mut ruled, mut has_header) = (Vec::<Line>::new(), false, false);
    for mut line in lines {
        ruled |= line.ruled;
        if !line.is_row(!rows.is_empty()) || rows.is_empty() && counts_up(line.filled()) {
            has_header |= rows.is_empty() && line.filled().count() > 2;
            continue;
        }
        if rows.len() > MAX_STAGES + 2 || line.filled().count() > MAX_STAGES + 4 {
            return Err(too_large(line.number));
        }
        line.ruled = std::mem::take(&mut ruled);
        rows.push(line);
    }
    if rows.is_empty() {
        return Err(empty());
    }
    let is_margin = |rows: &[Line]| {
        let firsts = || rows.iter().filter_map(|row| row.cells.first());
        rows.iter().all(|row| row.head.is_none() && !row.cells.is_empty())
            && (firsts().all(|cell| cell.text.is_empty()) || has_header && rows.len() > 3 && counts_up(firsts()))
    };
    while is_margin(&rows) {
        rows.iter_mut().for_each(|row| drop(row.cells.remove(0)));
    }
    Ok(rows)
}
