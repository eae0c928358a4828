//! Arrays as MATLAB, Julia, Python, C, Rust and Fortran write them, and as their consoles print them.
//!
//! Rows are nested in brackets, or ended by semicolons or lines. Entries are divided by commas, or else by space.

use crate::Error;
use crate::tableau::cell::{depth_after, is_numeric, spans};
use crate::tableau::draft::{MAX_STAGES, check_stages};
use crate::text::document::{Node, Value};

/// Where the array in a value opens. Only a constructor, as `np.array(`, or a factor, as `1/6 *`, may come first.
fn opening(value: &str) -> Option<usize> {
    let at = value.bytes().take(60).position(|byte| b"[{=;\n".contains(&byte))?;
    let before = value[..at].trim();
    let opens = before.is_empty() || before.ends_with(['(', '*', '&', '!']) || before.starts_with('@');
    (value[at..].starts_with(['[', '{']) && opens).then_some(at)
}

/// The length of the group in brackets with which a text starts.
fn group(text: &str) -> Option<usize> {
    let mut depth = 0;
    let closes = |byte| {
        depth = depth_after(depth, byte);
        depth == 0
    };
    text.bytes().position(closes).map(|last| last + 1)
}

pub(crate) fn is_bracketed(value: &str) -> bool {
    opening(value.trim_start()).is_some() || value.trim_start().starts_with("(/")
}

/// The length of the array with which a text starts, if it does. One that `may_be_bare` needs no brackets.
pub(crate) fn length(text: &str, may_be_bare: bool) -> Option<usize> {
    let value = text.trim_start();
    if is_bracketed(value) {
        let start = text.len() - value.len() + opening(value).unwrap_or(0);
        let Some(end) = group(&text[start..]).map(|length| start + length) else { return Some(text.len()) };
        return Some(end + text[end..].find([';', ',', '\n', '=']).unwrap_or(text.len() - end));
    }
    // A semicolon may part it from another assignment on its line.
    let before_next = text.lines().next().and_then(|line| line[..line.find('=')?].rfind(';'));
    let text = &text[..before_next.unwrap_or(text.len())];
    let is_row = |line: &&str| line.trim().is_empty() || is_numeric(line) && !line.contains('=');
    let length = may_be_bare.then(|| text.split_inclusive('\n').take_while(is_row).map(str::len).sum())?;
    is_numeric(&text[..length]).then_some(length)
}

/// The array in a value that starts on this line: a list of numbers, or of lists of them. `entry` rewrites each.
pub(crate) fn parse(value: &str, line: usize, entry: &mut dyn FnMut(&str) -> String) -> Result<Node, Error> {
    let text = value.trim_start();
    let line = line + value[..value.len() - text.len()].matches('\n').count();
    if !is_bracketed(text) {
        return list(text, line, 0, entry);
    }
    let (before, rest) = text.split_at(opening(text).unwrap_or(0));
    let (array, after) =
        rest.split_at(group(rest).ok_or_else(|| Error::new("a bracket is never closed").on_line(line))?);
    let factor = if before.trim().ends_with('*') { before.replace(".*", "*") } else { String::new() };
    let scale = after.trim_start_matches([')', '\'', '.', ' ']).trim_end_matches([')', '\'', ' ']);
    let scale = if scale.starts_with(['/', '*']) { scale } else { "" };
    let mut scaled = |text: &str| match factor.is_empty() && scale.is_empty() {
        true => entry(text),
        false => entry(&format!("{factor}({text}){scale}")),
    };
    let node = list(inside(array).trim_matches('/'), line, 0, &mut scaled)?;
    let is_matrix = node.list()?.iter().any(|row| row.list().is_ok_and(|row| row.len() > 1));
    if is_matrix && (after.contains('\'') || after.contains(".T")) {
        return Err(node.error("a transposed matrix is not read; write it by rows"));
    }
    Ok(node)
}

fn inside(group: &str) -> &str {
    &group[1..group.len() - 1]
}

fn list(text: &str, line: usize, depth: usize, entry: &mut dyn FnMut(&str) -> String) -> Result<Node, Error> {
    let text = text.replace("...\n", ",\n").replace("&\n", "\n");
    let mut rows = Vec::new();
    let (mut counted, mut item_line) = (0, line);
    for row in divide(&text, |before, byte| byte == b';' || byte == b'\n' && !before.ends_with(',')) {
        let mut items = Vec::new();
        for cell in divide(row, |_, byte| byte == b',') {
            for item in spans(cell).into_iter().map(|span| &cell[span]) {
                let start = item.as_ptr() as usize - text.as_ptr() as usize;
                item_line += text[counted..start].matches('\n').count();
                counted = start;
                let nested = item.trim_start_matches("vec!").trim_start_matches('&');
                items.push(match nested.starts_with(['[', '{']) && group(nested) == Some(nested.len()) {
                    true if depth < 2 => list(inside(nested), item_line, depth + 1, entry)?,
                    _ => Node { line: item_line, value: Value::Text(entry(item)) },
                });
                check_stages(items.len(), item_line)?;
            }
        }
        rows.push(items);
        check_stages(rows.len(), item_line)?;
    }
    let is_flat = rows.len() == 1 || rows.iter().flatten().all(|item| item.list().is_ok());
    let as_row = |items: Vec<Node>| Node { line: items.first().map_or(line, |x| x.line), value: Value::List(items) };
    let items = if is_flat { rows.concat() } else { rows.into_iter().map(as_row).collect() };
    Ok(Node { line, value: Value::List(items) })
}

/// The parts of a text that are not blank, between the bytes outside brackets at which it `divides`.
fn divide(text: &str, divides: impl Fn(&str, u8) -> bool) -> Vec<&str> {
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0);
    // The end of the last byte that is not white space.
    let mut solid = 0;
    for (at, byte) in text.bytes().enumerate() {
        depth = depth_after(depth, byte);
        if depth == 0 && byte.is_ascii() && divides(&text[..solid], byte) {
            parts.extend(Some(&text[start..at]).filter(|part| !part.trim().is_empty()));
            start = at + 1;
        }
        if parts.len() > MAX_STAGES {
            return parts;
        }
        if !byte.is_ascii_whitespace() && text.is_char_boundary(at + 1) {
            solid = at + 1;
        }
    }
    parts.extend(Some(&text[start..]).filter(|part| !part.trim().is_empty()));
    parts
}
