//! Reads a tableau from assignments: a list of `a[i,j] = …`, or the constants and arrays of a program.
//!
//! Entries are gathered by name into families. The family with two indices is the matrix, and its name tells the
//! notation: Butcher's `a`, `b` and `c`, or Fehlberg's `β`, `c` and `α`. Entries that are left out are zero, and
//! indices start from 0 if a 0 occurs among them. The families then become the keys of a document.

pub(crate) mod array;
mod constants;
pub(crate) mod statement;

use super::draft::{Abscissa, Draft, check_stages};
use super::role::Role;
use super::{cell, keyed};
use crate::Error;
use crate::text::document::{Node, Value};
use crate::text::quoted;
use constants::Constants;
use statement::Statement;
use std::collections::BTreeMap;

/// The entries of one name, by row and column. A vector is row 0.
struct Family {
    key: String,
    role: Role,
    entries: BTreeMap<(usize, usize), Node>,
    line: usize,
}

/// The assignments of a text that has a tableau's matrix among them.
pub(super) struct Listing {
    statements: Vec<Statement>,
    /// The name of the matrix.
    matrix: String,
}

impl Listing {
    pub fn find(text: &str) -> Result<Option<Self>, Error> {
        let statements = statement::find(text)?;
        let is_matrix = |name: &&str| {
            let mut family = statements.iter().filter(|statement| statement.target.name == *name).peekable();
            let is_pair = |x: &Statement| x.target.indices.len() == 2;
            let is_packed = |x: &Statement| !x.target.is_bracketed && x.target.indices.concat().len() > 1;
            let is_whole = |x: &Statement| *name == "a" && (array::is_bracketed(&x.value) || x.value.contains('\n'));
            family.peek().is_some() && (family.clone().any(|x| is_pair(x) || is_whole(x)) || family.all(is_packed))
        };
        let matrix = ["a", "beta", "β", "ß", "b"].into_iter().find(is_matrix);
        // Without a matrix there are still nodes and weights, for Euler's method or for a message.
        let has = |role| statements.iter().any(|x| Role::of(&x.target.name) == Some(role));
        let is_bare = has(Role::Weights) && (has(Role::Nodes) || statements.len() == text.trim().lines().count());
        let matrix = matrix.or(is_bare.then_some("a")).map(str::to_owned);
        Ok(matrix.map(|matrix| Self { statements, matrix }))
    }

    pub fn read(&self) -> Result<Draft, Error> {
        let (mut keys, mut families, mut constants) = (Vec::new(), Vec::<Family>::new(), Constants::new());
        let has_brackets = self.statements.iter().any(|x| x.target.name == self.matrix && x.target.is_bracketed);
        for Statement { target, written, value, line } in &self.statements {
            let role = self.role(&target.name);
            let is_array = array::is_bracketed(value) || value.contains('\n');
            if let Some((role, key)) = role.as_ref().filter(|_| is_array) {
                let mut node = array::parse(value, *line, &mut |entry| constants.expand(entry))?;
                if *role == Role::Matrix && node.list().is_ok_and(|rows| matches!(rows, [x] if x.text().is_ok())) {
                    node = Node { line: node.line, value: Value::List(vec![node]) };
                }
                let number = if target.is_bracketed { String::new() } else { target.indices.concat() };
                keys.push((if *role == Role::Weights { key.clone() + &number } else { key.clone() }, node));
                continue;
            }
            let node = Node { line: *line, value: Value::Text(constants.expand(value)) };
            constants.define(target, node.text()?);
            match role {
                Some((Role::Name | Role::Citation, key)) => {
                    keys.push((key, Node { value: Value::Text(value.clone()), ..node }))
                }
                Some((Role::Order | Role::EmbeddedOrder, key)) if node.count().is_ok() => keys.push((key, node)),
                // Beside `a[2,1]`, a name such as `A_72` is prose.
                Some((Role::Matrix, _)) if has_brackets && !target.is_bracketed => {}
                Some((role, key)) if role.holds_numbers() && !target.indices.is_empty() => {
                    let Some(place) = place(role, &target.indices, target.is_bracketed) else {
                        return Err(node.error(format!("cannot tell which entry {} is", quoted(written))));
                    };
                    insert(&mut families, role, key, place, node, written)?;
                }
                _ => {}
            }
        }
        self.assemble(keys, families)
    }

    /// The role of a name, and the key that stands for it in a document.
    fn role(&self, name: &str) -> Option<(Role, String)> {
        let key = match name {
            _ if name == self.matrix => "a",
            _ if self.matrix == "a" => name,
            "a" | "alpha" | "α" => "c",
            "c" => "b",
            "ch" | "chat" | "hatc" | "c*" | "d" => "b_hat",
            "ct" => "error",
            _ => name,
        };
        Role::of(key).filter(|role| *role != Role::Dense).map(|role| (role, cell::label(key)))
    }

    fn assemble(&self, mut keys: Vec<(String, Node)>, mut families: Vec<Family>) -> Result<Draft, Error> {
        // A program often gives the differences of the weights beside both rows.
        let rows = |families: &[Family]| families.iter().filter(|family| family.role.is_weights()).count();
        if rows(&families) > 2 {
            families.retain(|family| family.role != Role::Difference);
        }
        let places = |family: &Family| family.entries.keys().copied().collect::<Vec<_>>();
        let from_zero = families.iter().flat_map(places).any(|(_, column)| column == 0);
        let first = usize::from(!from_zero);
        let reach = |wanted: &dyn Fn(Role) -> bool| {
            let places = families.iter().filter(|family| wanted(family.role)).flat_map(places);
            let listed = places.map(|(row, column)| row.max(column) + 1 - first);
            let whole = keys.iter().filter(|(key, _)| Role::of(key).is_some_and(wanted));
            listed.chain(whole.filter_map(|(_, node)| Some(node.list().ok()?.len()))).max().unwrap_or(0)
        };
        // Stages past the last weight serve an interpolant, whose coefficients have names of their own.
        let has_interpolant = self.statements.iter().any(|x| x.target.name.starts_with("bi"));
        let count = reach(&|role| role.is_weights() || !has_interpolant && role.holds_numbers());
        let mut nodes = None;
        for Family { key, role, entries, line } in families {
            check_stages(count, line)?;
            let row = |index: usize| {
                let line = entries.range((index, 0)..(index + 1, 0)).next().map_or(line, |(_, node)| node.line);
                let zero = || Node { line, value: Value::Number("0".to_owned()) };
                let items = (first..first + count).map(|at| entries.get(&(index, at)).cloned().unwrap_or_else(zero));
                Node { line, value: Value::List(items.collect()) }
            };
            match role {
                Role::Nodes => nodes = Some(entries),
                Role::Matrix => {
                    if let Some((_, node)) = entries.range(..(first, 0)).next() {
                        return Err(node.error("the rows are counted from 0, but the columns from 1"));
                    }
                    keys.push((key, Node { line, value: Value::List((first..first + count).map(row).collect()) }));
                }
                _ => keys.push((key, row(0))),
            }
        }
        if count == 1 && !keys.iter().any(|(key, _)| key == "a") {
            keys.push(("a".to_owned(), Node { line: 1, value: Value::List(Vec::new()) }));
        }
        let mut draft = keyed::read(&Node { line: 1, value: Value::Table(keys) }, from_zero)?;
        for ((_, number), node) in nodes.iter().flatten() {
            if let Some(stage) = draft.stages.get_mut(number - first) {
                stage.node = Some(Abscissa::read(node.text()?, node.line, *number)?);
            }
        }
        Ok(draft)
    }
}

/// The row and column that an entry's indices name. `a21`, `a101` and `a1110` run theirs together.
fn place(role: Role, indices: &[String], is_bracketed: bool) -> Option<(usize, usize)> {
    let (row, column) = match (role, indices) {
        (Role::Matrix, [row, column]) => (row.as_str(), column.as_str()),
        (Role::Matrix, [both]) if !is_bracketed && matches!(both.len(), 2..=4) => both.split_at(both.len().div_ceil(2)),
        (Role::Matrix, _) => return None,
        (_, [index]) => ("0", index.as_str()),
        _ => return None,
    };
    Some((row.parse::<u32>().ok()? as usize, column.parse::<u32>().ok()? as usize))
}

fn insert(
    families: &mut Vec<Family>,
    role: Role,
    key: String,
    place: (usize, usize),
    node: Node,
    written: &str,
) -> Result<(), Error> {
    check_stages(place.0.max(place.1), node.line)?;
    let at = families.iter().position(|family| family.key == key).unwrap_or_else(|| {
        families.push(Family { key, role, entries: BTreeMap::new(), line: node.line });
        families.len() - 1
    });
    match families[at].entries.insert(place, node.clone()) {
        Some(earlier) if earlier.value != node.value => {
            let (name, now, then) = (quoted(written), quoted(node.text()?), quoted(earlier.text()?));
            Err(node.error(format!("{name} is given twice: as {now}, and as {then} on line {}", earlier.line)))
        }
        _ => Ok(()),
    }
}
