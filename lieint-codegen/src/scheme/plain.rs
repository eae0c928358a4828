//! Finds Williamson's coefficients in plain text, and gives them as the keys of a document.
//!
//! They may be assigned, whole or entry by entry, or stand in a table as two columns or two rows. The text is cut
//! up by the tableau's own readers. What tells them from a tableau is that `A` is a list, and no matrix.

use crate::Error;
use crate::tableau::draft::{check_stages, entries};
use crate::tableau::grid::{self, Cell, Line, counts_up};
use crate::tableau::listing::{array, statement};
use crate::tableau::{self, cell};
use crate::text::document::{Node, Value};
use crate::text::quoted;
use statement::Statement;
use std::collections::BTreeMap;

type Keys = Vec<(String, Node)>;

/// The document for a text that is meant as Williamson's coefficients, or what is wrong with it.
pub(super) fn find(text: &str) -> Option<Result<Node, Error>> {
    let keys = assigned(&statement::find(text).ok()?).or_else(|| tabulated(text))?;
    Some(keys.map(|mut keys| {
        keys.extend(cell::title(text).map(|title| ("title".to_owned(), Node { line: 1, value: Value::Text(title) })));
        Node { line: 1, value: Value::Table(keys) }
    }))
}

/// The key for a name such as `A`, `b_i` or `C(j)`.
fn key(name: &str) -> Option<&'static str> {
    let letters = name.chars().filter(|letter| !"_{}()[]$*: ".contains(*letter)).collect::<String>().to_lowercase();
    let stem = letters.strip_suffix(['i', 'j', 'k', 'n']).unwrap_or(&letters);
    ["A", "B", "c"].into_iter().find(|key| key.eq_ignore_ascii_case(stem))
}

fn list(items: Vec<Node>, line: usize) -> Node {
    Node { line, value: Value::List(items) }
}

fn is_zero(entry: &Node) -> bool {
    entry.number().is_ok_and(|entry| entry.value.is_zero())
}

fn assigned(statements: &[Statement]) -> Option<Result<Keys, Error>> {
    let named = |name: &'static str| statements.iter().filter(move |statement| statement.target.name == name);
    let first = named("a").next()?;
    let is_capital = named("b").next()?.written.contains('B');
    let is_list = match first.target.indices.as_slice() {
        [] => {
            let a = whole(first).ok()?;
            let a = a.list().ok().filter(|items| items.iter().all(|item| item.list().is_err()))?;
            a.len() > 1 && (is_capital || is_zero(&a[0]))
        }
        // The packed indices of a matrix start at 10 or at 21.
        [_] => {
            named("a").any(|entry| index(entry).is_some_and(|index| index <= 2) && entry.target.indices[0].len() == 1)
        }
        _ => false,
    };
    (is_list && named("a").all(|entry| entry.target.indices.len() < 2)).then(|| gather(statements))
}

fn index(statement: &Statement) -> Option<usize> {
    statement.target.indices.first().map(|digits| digits.parse().unwrap_or(usize::MAX))
}

/// The list that is assigned at once. It may be written as a column.
fn whole(statement: &Statement) -> Result<Node, Error> {
    let array = array::parse(&statement.value, statement.line, &mut cell::tidy)?;
    let alone = |item: &Node| if let Ok([only]) = item.list() { Some(only.clone()) } else { None };
    let column = array.list()?.iter().map(alone).collect::<Option<Vec<_>>>();
    Ok(column.map_or(array, |items| list(items, statement.line)))
}

fn gather(statements: &[Statement]) -> Result<Keys, Error> {
    let (mut keys, mut indexed) = (Keys::new(), BTreeMap::<&str, BTreeMap<usize, Node>>::new());
    for statement @ Statement { target, written, value, line } in statements {
        let scalar = |text: String| Node { line: *line, value: Value::Text(text) };
        let is_embedded = ["embedded", "bhat"].contains(&target.name.as_str());
        match (key(&target.name).or(is_embedded.then_some("embedded")), index(statement)) {
            (Some(key), None) => keys.push((key.to_owned(), whole(statement)?)),
            (Some(key), Some(index)) => {
                check_stages(index, *line)?;
                if indexed.entry(key).or_default().insert(index, scalar(cell::tidy(value))).is_some() {
                    return Err(Error::new(format!("{} is given twice", quoted(written))).on_line(*line));
                }
            }
            (None, _) => keys.push((target.name.clone(), scalar(value.clone()))),
        }
    }
    let first = usize::from(indexed.values().all(|entries| !entries.contains_key(&0)));
    for (key, mut entries) in indexed {
        let line = entries.values().next().map_or(1, |entry| entry.line);
        if key == "A" || key == "c" {
            entries.entry(first).or_insert(Node { line, value: Value::Number("0".to_owned()) });
        }
        if let Some((index, (_, next))) = (first..).zip(&entries).find(|(expected, (index, _))| expected != *index) {
            return Err(next.error(format!("{key}[{index}] is missing")));
        }
        keys.push((key.to_owned(), list(entries.into_values().collect(), line)));
    }
    Ok(keys)
}

fn tabulated(text: &str) -> Option<Result<Keys, Error>> {
    let reading = |lines: Vec<Line>| {
        let cells = |line: Line| line.head.into_iter().chain(line.cells).collect::<Vec<_>>();
        let rows: Vec<_> = lines.into_iter().map(cells).filter(|row| filled(row).next().is_some()).collect();
        by_columns(&rows).or_else(|| by_rows(&rows).map(Ok)).or_else(|| bare_columns(&rows, text).map(Ok))
    };
    grid::cuts(text).ok()?.into_iter().filter_map(reading).min_by_key(Result::is_err)
}

fn filled(row: &[Cell]) -> impl DoubleEndedIterator<Item = &Cell> {
    row.iter().filter(|cell| !cell.text.is_empty())
}

/// Whether a row holds coefficients, and is no prose.
fn is_data(row: &&Vec<Cell>) -> bool {
    filled(row).map(|cell| if cell.is_numeric { 1 } else { -1 }).sum::<i32>() >= 0
}

fn entry(cell: &Cell) -> Node {
    Node { line: cell.line, value: Value::Text(cell.text.clone()) }
}

/// Columns under a header, which may have a column for the stage's number.
fn by_columns(rows: &[Vec<Cell>]) -> Option<Result<Keys, Error>> {
    let column = |header: &[Cell], wanted: &str| header.iter().position(|cell| key(&cell.text) == Some(wanted));
    let is_header = |row: &Vec<Cell>| {
        let is_adjacent = column(row, "A").zip(column(row, "B")).is_some_and(|(a, b)| a.abs_diff(b) == 1);
        is_adjacent && filled(row).skip(1).all(|cell| key(&cell.text).is_some())
    };
    let at = rows.iter().position(is_header)?;
    let (header, data) = (&rows[at], rows[at + 1..].iter().filter(is_data).collect::<Vec<_>>());
    let width = |row: &[Cell]| row.iter().rposition(|cell| !cell.text.is_empty()).map_or(0, |last| last + 1);
    // Only white space may stand above the stages' numbers.
    let is_numbered =
        data.iter().all(|row| width(row) == width(header) + 1) && counts_up(data.iter().map(|row| &row[0]));
    let shift = usize::from(is_numbered);
    if let Some(row) = data.iter().find(|row| width(row) != width(header) + shift) {
        let message = format!("the row has {}, but the header has {}", entries(width(row)), entries(width(header)));
        // In lower case, this is likelier the header of a tableau.
        return header[column(header, "B")?].text.contains('B').then(|| Err(Error::new(message).on_line(row[0].line)));
    }
    let mut keys = Keys::new();
    for (at, cell) in header.iter().enumerate() {
        let Some(key) = key(&cell.text) else { continue };
        let mut items: Vec<_> = data.iter().map(|row| entry(&row[at + shift])).collect();
        if let Some(first) = items.first_mut().filter(|first| key != "B" && first.text() == Ok("")) {
            first.value = Value::Number("0".to_owned());
        }
        keys.push((key.to_owned(), list(items, cell.line)));
    }
    Some(Ok(keys))
}

/// Rows that start with their names, under at most a header that numbers the stages.
fn by_rows(rows: &[Vec<Cell>]) -> Option<Keys> {
    let mut keys = Keys::new();
    for row in rows.iter().filter(is_data) {
        let label = filled(row).next()?;
        match key(&label.text) {
            Some(key) => keys.push((key.to_owned(), list(filled(row).skip(1).map(entry).collect(), label.line))),
            None if keys.is_empty() && (filled(row).count() < 3 || counts_up(filled(row).filter(|x| x.is_numeric))) => {
            }
            None => return None,
        }
    }
    ["A", "B"].iter().all(|wanted| keys.iter().any(|(key, _)| key == wanted)).then_some(keys)
}

/// Two columns with no header. They start with `0` and a number that is not, as no explicit tableau does.
fn bare_columns(rows: &[Vec<Cell>], text: &str) -> Option<Keys> {
    let pair = |row: &Vec<Cell>| {
        let cells: [&Cell; 2] = filled(row).collect::<Vec<_>>().try_into().ok()?;
        Some((entry(cells[0]), entry(cells[1])))
    };
    let (a, b): (Vec<_>, Vec<_>) = rows.iter().filter(is_data).map(pair).collect::<Option<_>>()?;
    let line = a.first().filter(|first| is_zero(first) && !is_zero(&b[0]) && a.len() > 1)?.line;
    tableau::read(text).is_err().then(|| vec![("A".to_owned(), list(a, line)), ("B".to_owned(), list(b, line))])
}
