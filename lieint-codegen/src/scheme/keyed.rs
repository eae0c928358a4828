//! Reads a scheme from keys and values.
//!
//! The keys tell the form: `output` means rows of exponentials, flat lists `A` and `B` are Williamson's, and
//! anything else is a tableau. An unknown key is passed over unless it holds coefficients, since a misspelt one
//! would otherwise lose a part of the method in silence.

use super::draft::{Draft, Rows, check_exponentials};
use crate::Error;
use crate::number::{self, Literal};
use crate::tableau::check::excess;
use crate::tableau::draft::{Claim, Row, check_stages};
use crate::tableau::keyed::{self as butcher, row};
use crate::text::document::{Node, Value, same_key};
use crate::text::quoted;

const NODES: &[&str] = &["c", "nodes"];
const STAGES: &[&str] = &["stages"];
const OUTPUT: &[&str] = &["output"];
const EMBEDDED: &[&str] = &["embedded", "b_hat"];
const WILLIAMSON: &[&str] = &["williamson_2N", "williamson", "low_storage"];

pub(super) fn is_scheme(root: &Node) -> bool {
    has_rows(root) || is_crouch_grossman(root) || !inner_schemes(root).is_empty()
}

pub(super) fn read(table: &Node) -> Result<Draft, Error> {
    if has_rows(table) {
        return read_rows(table);
    }
    match inner_schemes(table).as_slice() {
        [] => {}
        [only] => return read(only).and_then(|draft| describe(table, draft)),
        all @ [_, second, ..] => return Err(second.error(format!("expected one scheme, found {}", all.len()))),
    }
    let tableau = butcher::read(table, false)?;
    let draft = Draft::crouch_grossman(&tableau)?;
    if is_crouch_grossman(table) { describe(table, draft) } else { Ok(draft) }
}

/// Whether the table gives rows of exponentials, written out or by Williamson's coefficients.
fn has_rows(table: &Node) -> bool {
    let lists_stages = table.get("stages").is_some_and(|stages| stages.list().is_ok()) && table.get("a").is_none();
    lists_stages || table.get("output").is_some_and(|output| output.list().is_ok()) || williamson(table).is_some()
}

fn is_crouch_grossman(table: &Node) -> bool {
    table.get("crouch_grossman").is_some_and(|flag| flag.value == Value::Boolean(true))
}

/// The schemes under a heading or in a list.
fn inner_schemes(table: &Node) -> Vec<&Node> {
    let values = table.table().unwrap_or_default().iter().map(|(_, node)| node);
    let items = values.flat_map(|node| node.list().unwrap_or(std::slice::from_ref(node)));
    items.filter(|node| has_rows(node) || is_crouch_grossman(node)).collect()
}

/// The table that holds Williamson's coefficients. A tableau's `A` is a list of rows, and theirs is flat.
fn williamson(table: &Node) -> Option<&Node> {
    let headed = WILLIAMSON.iter().find_map(|key| table.get(key)).filter(|inner| inner.table().is_ok());
    headed.or_else(|| {
        let a = table.get("A")?.list().ok().filter(|items| is_flat(items))?;
        let opens_with_zero = a.first().is_some_and(|first| first.number().is_ok_and(|first| first.value.is_zero()));
        let as_long = |b: &Node| b.list().is_ok_and(|b| b.len() == a.len());
        let is_in_lower_case = opens_with_zero && table.get("b").is_some_and(as_long);
        let lacks_b = table.get_exact("A").is_some() && table.get("b").is_none();
        (table.get_exact("B").is_some() || is_in_lower_case || lacks_b).then_some(table)
    })
}

fn is_flat(items: &[Node]) -> bool {
    items.iter().all(|item| item.list().is_err())
}

/// The value of the one key, of these spellings, that the table has.
fn find<'a>(table: &'a Node, spellings: &[&str]) -> Result<Option<&'a Node>, Error> {
    let wanted = |(key, node): &&(String, Node)| is_one_of(key, spellings) && node.value != Value::Null;
    match table.table()?.iter().filter(wanted).collect::<Vec<_>>().as_slice() {
        [(first, _), (second, node), ..] => {
            Err(node.error(format!("{} and {} give the same thing twice", quoted(first), quoted(second))))
        }
        found => Ok(found.first().map(|(_, node)| node)),
    }
}

fn is_one_of(key: &str, spellings: &[&str]) -> bool {
    spellings.iter().any(|spelling| same_key(key, spelling))
}

fn read_rows(table: &Node) -> Result<Draft, Error> {
    let mut reader = Reader::default();
    let mut draft = Draft::default();
    // `stages` may also be their number.
    let stages = find(table, STAGES)?.filter(|stages| stages.count().is_err());
    if let Some(stages) = stages {
        check_stages(stages.list()?.len(), stages.line)?;
        let stage = |(number, node)| reader.rows(node, format!("stage {number}"));
        draft.stages = (1..).zip(stages.list()?).map(stage).collect::<Result<_, _>>()?;
    }
    let output = find(table, OUTPUT)?;
    if let Some(output) = output {
        draft.output = reader.rows(output, "`output`".to_owned())?;
    }
    if let Some(mut embedded) = find(table, EMBEDDED)? {
        if embedded.table().is_ok() {
            draft.embedded_order = claim(embedded, "order")?;
            embedded = embedded.require("output")?;
        }
        draft.embedded = Some(reader.rows(embedded, "`embedded`".to_owned())?).filter(|rows| !rows.rows.is_empty());
    }
    let named = |list: &Node, name: &str| row(list, |at| format!("{name}[{}]", at + 1));
    let mut nodes = find(table, NODES)?.map(|list| named(list, "c")).transpose()?;
    let mut recurrence = Vec::new();
    if let Some(inner) = williamson(table) {
        for name in ["A", "B"] {
            let missing = || inner.error(format!("Williamson's coefficients `{name}` are missing"));
            recurrence.push(named(find(inner, &[name])?.ok_or_else(missing)?, name)?);
        }
    }
    refuse_strays(table, !recurrence.is_empty())?;

    let rows = draft.products_mut().flat_map(|product| &mut product.rows).chain(&mut nodes).chain(&mut recurrence);
    draft.written_to = number::settle(rows.flat_map(|row| &mut row.values));
    draft.linear_only = is_linear_only(table)?.unwrap_or(stages.is_none() && recurrence.is_empty() && nodes.is_some());
    draft.nodes = nodes;
    if let [a, b] = recurrence.as_slice() {
        let expanded = Draft::williamson(a.clone(), b)?;
        if stages.is_some() && draft.stages.len() != expanded.stages.len() {
            let (written, implied) = (draft.stages.len(), expanded.stages.len());
            return Err(Error::new(format!("`stages` has {written} stages, but `B` has {implied}")).on_line(b.line));
        }
        let result = output.map(|_| (&draft.output, &expanded.output));
        draft
            .stages
            .iter()
            .zip(&expanded.stages)
            .chain(result)
            .try_for_each(|(given, implied)| agree(given, implied))?;
        (draft.stages, draft.output, draft.low_storage) = (expanded.stages, expanded.output, expanded.low_storage);
    } else if output.is_none() {
        return Err(table.error("the scheme has no result: expected the key `output`"));
    } else if stages.is_none() {
        let nodes = draft.nodes.as_ref().filter(|_| draft.linear_only);
        let nodes = nodes.ok_or_else(|| {
            table.error("the scheme has no stages: expected the key `stages`, or `c` if it is linear")
        })?;
        draft.stages = vec![Rows::default(); nodes.values.len()];
    }
    describe(table, draft)
}

/// Reads products, and counts their rows against the limit.
#[derive(Default)]
struct Reader {
    exponentials: usize,
}

impl Reader {
    /// A list of rows. A list of numbers is a single row.
    fn rows(&mut self, list: &Node, label: String) -> Result<Rows, Error> {
        let items = list.list()?;
        let items = if !items.is_empty() && is_flat(items) { std::slice::from_ref(list) } else { items };
        self.exponentials += items.len();
        check_exponentials(self.exponentials, list.line)?;
        let read = |(number, item)| row(item, |at| format!("entry {} of row {number} of {label}", at + 1));
        let rows = (1..).zip(items).map(read).collect::<Result<_, _>>()?;
        Ok(Rows { label, rows, line: list.line })
    }
}

/// Checks rows that are written out beside Williamson's coefficients against those that they imply.
fn agree(given: &Rows, implied: &Rows) -> Result<(), Error> {
    let label = &given.label;
    if given.rows.len() != implied.rows.len() {
        let (found, expected) = (given.rows.len(), implied.rows.len());
        let message =
            format!("{label} has the wrong number of rows for `A` and `B`: expected {expected}, found {found}");
        return Err(Error::new(message).on_line(given.line));
    }
    for (number, (given, implied)) in (1..).zip(given.rows.iter().zip(&implied.rows)) {
        for at in 0..given.values.len().max(implied.values.len()) {
            let entry = |row: &Row| row.values.get(at).cloned().unwrap_or_else(Literal::default);
            if excess(&[entry(given)], &entry(implied)).is_some() {
                let (found, expected, place) = (entry(given).value, entry(implied).value, at + 1);
                let message = format!(
                    "entry {place} of row {number} of {label} differs from `A` and `B`: expected {expected}, found {found}"
                );
                return Err(Error::new(message).on_line(given.sources.get(at).map_or(given.line, |source| source.line)));
            }
        }
    }
    Ok(())
}

fn is_linear_only(table: &Node) -> Result<Option<bool>, Error> {
    let Some(class) = table.get("problem_class") else {
        return table.get("linear_only").map(Node::boolean).transpose();
    };
    match class.text()? {
        text if same_key(text, "linear") => Ok(Some(true)),
        text if same_key(text, "nonlinear") => Ok(Some(false)),
        text => Err(class.error(format!("expected the class `linear` or `nonlinear`, found {}", quoted(text)))),
    }
}

fn claim(table: &Node, key: &str) -> Result<Option<Claim>, Error> {
    table.get(key).map(|node| Ok(Claim { order: node.count()?, line: node.line })).transpose()
}

/// Adds what the keys say about the scheme.
fn describe(table: &Node, mut draft: Draft) -> Result<Draft, Error> {
    let text = |keys: [&str; 2]| keys.iter().find_map(|key| table.get(key)?.text().ok()).map(str::to_owned);
    draft.name = draft.name.or(text(["name", "title"]));
    draft.citation = draft.citation.or(text(["citation", "source"]));
    draft.order = claim(table, "order")?.or(draft.order);
    draft.embedded_order = claim(table, "embedded_order")?.or(draft.embedded_order);
    Ok(draft)
}

fn refuse_strays(table: &Node, has_recurrence: bool) -> Result<(), Error> {
    let known = [NODES, STAGES, OUTPUT, EMBEDDED, if has_recurrence { &["A", "B"] } else { &[] }].concat();
    for (key, node) in table.table()?.iter().filter(|(key, _)| !is_one_of(key, &known)) {
        let first = node.get("output").unwrap_or(node).list().ok().and_then(<[Node]>::first);
        if first.is_some_and(|first| first.list().is_ok() || first.number().is_ok()) {
            let expected = "`stages`, `output`, `embedded`, `c`, or `A` and `B`";
            return Err(node.error(format!("the key {} is unknown; coefficients go under {expected}", quoted(key))));
        }
    }
    Ok(())
}
