//! Divides the rows of a table into nodes, matrix and weights, in each way that its marks and its shape allow.

use super::{Cell, Line};
use crate::Error;
use crate::tableau::cell;
use crate::tableau::check::excess;
use crate::tableau::draft::{Abscissa, Claim, Draft, Row, Stage, WeightRow};
use crate::tableau::role::Role;

/// One way to read a table.
pub(super) struct Reading {
    pub draft: Draft,
    /// Whether it takes the first column for part of the matrix, with no bar to say so.
    pub is_unmarked: bool,
    pub description: &'static str,
}

/// Which rows start with a cell that is no coefficient, where no bar shows it.
#[derive(Clone, Copy, PartialEq)]
enum Heads {
    /// Stages start with their node, and weights with a blank, a label or their order.
    All,
    Stages,
    None,
}

/// A row, without the blanks at its end.
struct Parts<'a> {
    line: &'a Line,
    head: Option<&'a Cell>,
    cells: &'a [Cell],
    /// The number of cells with those blanks.
    width: usize,
}

/// The readings of a table, the likeliest first.
pub(super) fn all(mut rows: Vec<Line>) -> Vec<Result<Reading, Error>> {
    rows.iter_mut().skip(1).for_each(gather_label);
    let has_bars = rows.iter().any(|row| row.head.is_some());
    let is_labelled = |row: &Line| row.head.as_ref().or(row.cells.first()).is_some_and(|first| !first.is_numeric);
    let labelled = rows.iter().rev().take_while(|row| is_labelled(row)).count();
    let ruled = |count: &usize| rows[rows.len() - count].ruled;
    let possible = (1..=2).filter(|count| *count < rows.len());
    // How many rows of weights there may be.
    let counts: Vec<usize> = match labelled {
        1.. if labelled < rows.len() => vec![labelled],
        _ if possible.clone().any(|count| ruled(&count)) => possible.filter(ruled).collect(),
        _ => possible.collect(),
    };
    let is_blank_corner = labelled > 0 && rows[rows.len() - 1].cells.first().is_some_and(|cell| cell.text.is_empty());
    let heads: &[Heads] = match has_bars {
        true => &[Heads::Stages],
        false if is_blank_corner => &[Heads::All],
        false => &[Heads::Stages, Heads::All, Heads::None],
    };
    let mut ways: Vec<_> = heads.iter().flat_map(|heads| counts.iter().map(move |count| (*heads, *count))).collect();
    let fits = |(heads, count): &(Heads, usize)| fits(&divide(&rows, *heads, *count), *count);
    if ways.iter().any(fits) {
        ways.retain(fits);
    }
    let mut readings: Vec<_> = ways.iter().map(|(heads, count)| read(&divide(&rows, *heads, *count), *count)).collect();
    if readings.is_empty() {
        let message = "expected stages and then a row of weights, found one row only";
        return vec![Err(Error::new(message).on_line(rows[0].number))];
    }
    readings.sort_by_key(|reading| reading.as_ref().is_ok_and(|reading| lacks_nodes(&reading.draft)));
    readings
}

/// Makes one cell of a label such as `order 4`, and moves a label at the end of the row to its start.
fn gather_label(row: &mut Line) {
    let is_label = |cell: &mut Cell| cell.is_word() && (cell.text.starts_with('(') || Role::of(&cell.text).is_some());
    if let Some(last) = row.cells.pop_if(is_label)
        && row.head.as_ref().is_some_and(|head| head.text.is_empty())
    {
        row.head = Some(last);
    }
    while let (None, [first, second, _, ..]) = (&row.head, row.cells.as_slice()) {
        let wants_number = first.columns.is_some() && first.text.eq_ignore_ascii_case("order");
        if !(first.is_word() && (second.is_word() || wants_number)) {
            break;
        }
        let second = row.cells.remove(1);
        row.cells[0].text += &format!(" {}", second.text);
    }
}

/// The rows with their heads set apart, where the last `count` are weights.
fn divide(rows: &[Line], heads: Heads, count: usize) -> Vec<Parts<'_>> {
    let mut parts = Vec::new();
    for (index, line) in rows.iter().enumerate() {
        let is_weights = index + count >= rows.len();
        let has_head = match heads {
            _ if is_weights && line.cells.first().is_some_and(Cell::is_word) => true,
            Heads::All => true,
            Heads::Stages => !is_weights,
            Heads::None => false,
        };
        let (head, cells) = match line.cells.split_first() {
            Some((first, rest)) if has_head && line.head.is_none() => (Some(first), rest),
            _ => (line.head.as_ref(), line.cells.as_slice()),
        };
        let length = cells.iter().rposition(|cell| !cell.text.is_empty()).map_or(0, |last| last + 1);
        parts.push(Parts { line, head, cells: &cells[..length], width: cells.len() });
    }
    parts
}

/// Whether there are as many stages as weights, or one fewer where an empty first row is left out.
fn fits(rows: &[Parts], count: usize) -> bool {
    let (stages, weights) = rows.split_at(rows.len() - count);
    let length = weights.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let starts_empty = stages[0].cells.iter().all(|cell| cell.text.trim_matches(['0', '.']).is_empty());
    let is_triangle = !starts_empty && stages.iter().enumerate().all(|(index, row)| row.cells.len() <= index + 1);
    let heads_fit = weights.iter().filter_map(|row| row.head).all(|head| !head.is_numeric || order_in(head).is_some());
    heads_fit && (length == stages.len() || length == stages.len() + 1 && is_triangle)
}

fn read(rows: &[Parts], count: usize) -> Result<Reading, Error> {
    let (stages, weights) = rows.split_at(rows.len() - count);
    let has_nodes = stages.iter().any(|row| row.head.is_some_and(|head| !head.text.is_empty()));
    let mut draft = Draft::default();
    for (index, parts) in stages.iter().enumerate() {
        let number = index + 1;
        let node = match parts.head.filter(|head| !head.text.is_empty()) {
            Some(head) => Some(Abscissa::read(&head.text, head.line, number)?),
            None if has_nodes && index > 0 => {
                let message = format!("row {number} has no node, but stands among the stages");
                return Err(Error::new(message).on_line(parts.line.number));
            }
            None => None,
        };
        let aligned = if parts.width < index { aligned(parts.cells, weights[0].cells) } else { None };
        let cells = aligned.as_deref().unwrap_or(parts.cells);
        let mut row = row(cells, parts.line.number, |at| format!("a[{number},{at}]"))?;
        row.resize(cells.len().max(aligned.as_ref().map_or(parts.width, |_| index).min(stages.len())));
        draft.stages.push(Stage { node, row });
    }
    for (index, parts) in weights.iter().enumerate() {
        let head = parts.head.filter(|head| !head.text.is_empty());
        let order = head.and_then(order_in).map(|order| Claim { order, line: parts.line.number });
        if let Some(head) = head.filter(|head| head.is_numeric && order.is_none()) {
            let found = crate::text::quoted(&head.text);
            let message = format!("expected a row of weights here, after a blank, a label or its order; found {found}");
            return Err(Error::new(message).on_line(head.line));
        }
        let default = if index == 0 { "b" } else { "b_hat" };
        let label = cell::label(head.filter(|head| head.is_word()).map_or(default, |head| &head.text));
        let mut row = row(parts.cells, parts.line.number, |at| format!("{label}[{at}]"))?;
        row.resize(parts.cells.len().max(parts.width.min(stages.len())));
        draft.weights.push(WeightRow { label, row, order });
    }
    let description = if has_nodes { "with the nodes in the first column" } else { "with the nodes left out" };
    Ok(Reading { draft, is_unmarked: stages.iter().all(|row| row.head.is_none()), description })
}

fn row(cells: &[Cell], line: usize, name: impl Fn(usize) -> String) -> Result<Row, Error> {
    let mut row = Row::on_line(line);
    for (number, cell) in (1..).zip(cells) {
        row.read(if cell.text.is_empty() { "0" } else { &cell.text }, cell.line, || name(number))?;
    }
    Ok(row)
}

/// The order in the head of a row of weights: `4`, `order 4`, `4th order` or `p = 4`.
fn order_in(head: &Cell) -> Option<u32> {
    let text = head.text.to_lowercase();
    if head.is_numeric {
        return text
            .trim_matches(['(', ')'])
            .split_once('.')
            .filter(|(_, part)| part.bytes().all(|digit| digit == b'0'))
            .map_or(text.trim_matches(['(', ')']), |(whole, _)| whole)
            .parse()
            .ok();
    }
    let mut numbers = text.split(|letter: char| !letter.is_ascii_digit()).filter(|digits| !digits.is_empty());
    let is_order = text.contains("order") || text.replace(' ', "").starts_with("p=");
    numbers.next().filter(|_| is_order && numbers.next().is_none())?.parse().ok()
}

/// A row with blanks for zeros, if each of its cells stands under one column of `full` and no other.
fn aligned(cells: &[Cell], full: &[Cell]) -> Option<Vec<Cell>> {
    let mut row = Vec::new();
    for cell in cells {
        let place = cell.columns.as_ref()?;
        let overlaps =
            |other: &Cell| other.columns.as_ref().is_some_and(|x| x.start < place.end && place.start < x.end);
        let column = full.iter().position(overlaps).filter(|column| *column >= row.len())?;
        if full[column + 1..].iter().any(overlaps) {
            return None;
        }
        row.resize(column, Cell::new("", cell.line));
        row.push(cell.clone());
    }
    // With no gap to show that zeros are left blank, the row has more likely lost an entry.
    (row.len() > cells.len()).then_some(row)
}

/// Whether most of what a draft takes for nodes are not the sums of their rows.
fn lacks_nodes(draft: &Draft) -> bool {
    let misses = |stage: &&Stage| stage.node.as_ref().is_some_and(|c| excess(&stage.row.values, &c.value).is_some());
    2 * draft.stages.iter().filter(misses).count() > draft.stages.len()
}
