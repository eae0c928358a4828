//! Finds the assignments in a coefficient list or a piece of a program, among its prose and other code.
//!
//! Each `=` is read backwards for its target and forwards for its value. A value ends at a comma, a semicolon, the
//! next target or the end of its line, unless it is an array or a long number that runs on.

use super::array;
use crate::Error;
use crate::tableau::cell::{depth_after, is_numeric, without_comment};
use crate::tableau::draft::MAX_STAGES;
use crate::tableau::role::Role;

/// The most assignments in one text: a full matrix of the largest size, and as many again.
const MAX_STATEMENTS: usize = 2 * MAX_STAGES * (MAX_STAGES + 3);
/// The length from which a number that fills its line may go on in the next.
const LONG_NUMBER: usize = 30;

/// What is assigned to, such as `a[2,1]`, `b_{3}`, `a21` or `order`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Target {
    /// In lower case, without markup or indices.
    pub name: String,
    /// The digits of each index.
    pub indices: Vec<String>,
    /// Whether the indices stand in brackets, and so are not run together.
    pub is_bracketed: bool,
}

pub(crate) struct Statement {
    pub target: Target,
    /// The target as it is written.
    pub written: String,
    pub value: String,
    pub line: usize,
}

impl Target {
    pub fn parse(text: &str) -> Option<Self> {
        let lowered = |letter: char| "₀₁₂₃₄₅₆₇₈₉".chars().zip('0'..).find(|(low, _)| *low == letter).map(|(_, x)| x);
        let text: String = text.chars().map(|letter| lowered(letter).unwrap_or(letter)).collect();
        let bracket = text.find(['[', '(']);
        let (name, inside) = text.split_at(bracket.unwrap_or(text.len()));
        let is_kept = |letter: &char| !"_\\{}$, ".contains(*letter) && (bracket.is_some() || !letter.is_ascii_digit());
        let digits = if bracket.is_some() { inside } else { name }.split(|letter: char| !letter.is_ascii_digit());
        let indices = digits.filter(|digits| !digits.is_empty()).map(str::to_owned).collect();
        let name: String = name.chars().filter(is_kept).flat_map(char::to_lowercase).collect();
        name.starts_with(char::is_alphabetic).then_some(Self { name, indices, is_bracketed: bracket.is_some() })
    }
}

pub(crate) fn find(text: &str) -> Result<Vec<Statement>, Error> {
    let text = spelt_out(text);
    let (mut statements, mut rest, mut line) = (Vec::<Statement>::new(), text.as_str(), 1);
    while let Some((before, after)) = rest.split_once('=') {
        line += before.matches('\n').count();
        rest = after.trim_start_matches('=');
        let written = target_in(before);
        let Some(target) = Target::parse(written).filter(|_| !after.starts_with('=')) else { continue };
        let is_whole = target.indices.is_empty() && Role::of(&target.name).is_some_and(Role::holds_numbers);
        let (value, length) = match array::length(after, is_whole) {
            Some(length) => (after[..length].to_owned(), length),
            None => scalar(after),
        };
        statements.push(Statement { target, written: written.to_owned(), value, line });
        if statements.len() > MAX_STATEMENTS {
            let message = format!("the list is longer than the limit of {MAX_STAGES} stages allows");
            return Err(Error::new(message).on_line(line));
        }
        line += after[..length].matches('\n').count();
        rest = &after[length..];
    }
    // In `b1 = b4 = 1/6`, the first takes the value of the second.
    for at in (1..statements.len()).rev() {
        if statements[at - 1].value.is_empty() && statements[at - 1].line == statements[at].line {
            statements[at - 1].value = statements[at].value.chars().take(1000).collect();
        }
    }
    Ok(statements)
}

/// The text without comments, and with an `=` wherever its layout implies one. Every line keeps its number.
fn spelt_out(text: &str) -> String {
    let mut spelt = String::new();
    // The name and the number of indices in a heading such as `k  j  beta[k,j]`.
    let mut heading: Option<(String, usize)> = None;
    for line in text.lines() {
        if !line.is_empty() {
            let line = without_comment(line.trim_start().strip_prefix("#define").unwrap_or(line)).trim();
            let line = line.replace("\\hat ", "\\hat").replace("<-", "=");
            let implied = if line.contains('=') { None } else { with_equals(&line, &mut heading) };
            spelt += &implied.unwrap_or(line);
        }
        spelt.push('\n');
    }
    spelt
}

fn with_equals(line: &str, heading: &mut Option<(String, usize)>) -> Option<String> {
    let words: Vec<_> = line.split_whitespace().take(6).collect();
    let (first, value) = line.split_once([' ', '\t', ':']).map(|(first, value)| (first, value.trim()))?;
    if let Some((name, count)) = heading.as_ref().filter(|(_, count)| words.len() > *count)
        && words[..*count].iter().all(|word| word.parse::<u16>().is_ok())
    {
        let value = words[..*count].iter().fold(line, |rest, word| rest[word.len()..].trim_start());
        return Some(format!("{name}[{}] = {value}", words[..*count].join(",")));
    }
    let count = words.iter().take_while(|word| ["i", "j", "k", "I", "J", "K"].contains(word)).count();
    if let (1..=2, Some(name)) = (count, words.get(count).and_then(|word| word.split(['[', '(', '_']).next())) {
        *heading = Some((name.chars().take(20).collect(), count));
        return None;
    }
    let target = Target::parse(first).filter(|target| first.len() < 20 && Role::of(&target.name).is_some())?;
    let is_entry = !target.indices.is_empty() && is_numeric(value) && !value.contains(['|', '&', ';']);
    (is_entry || line[first.len()..].starts_with(':')).then(|| format!("{first} = {value}"))
}

/// The target with which a text ends.
fn target_in(text: &str) -> &str {
    let reach = text.char_indices().rev().take(80).take_while(|(_, letter)| *letter != '\n').last();
    let text = text[reach.map_or(text.len(), |(at, _)| at)..].trim_end_matches([' ', '\t', ':', '&']);
    let typed = [": f", ": [", ": &", "::F"].iter().find_map(|annotation| text.rfind(annotation));
    let text = &text[..typed.unwrap_or(text.len())];
    let (mut depth, mut start) = (0, text.len());
    for (at, letter) in text.char_indices().rev() {
        match letter {
            ')' | ']' | '}' => depth += 1,
            '(' | '[' | '{' if depth > 0 => depth -= 1,
            _ if depth > 0 || letter.is_alphanumeric() || "_*∗'′^~\\\u{302}".contains(letter) => {}
            ' ' if text[start..].starts_with(['[', '(']) => {}
            _ => break,
        }
        start = at;
    }
    text[start..].trim_start_matches(['_', ' '])
}

/// The value with which a text starts, and its length in that text.
fn scalar(text: &str) -> (String, usize) {
    if let Some((string, _)) =
        text.trim_start_matches(' ').strip_prefix('"').and_then(|rest| rest.split_once(['"', '\n']))
    {
        return (string.to_owned(), text.len() - text.trim_start_matches(' ').len() + string.len() + 1);
    }
    let (mut value, mut start) = (String::new(), 0);
    loop {
        let (length, ends_line) = extent(&text[start..]);
        let (part, end) = (text[start..start + length].trim(), start + length);
        value += part.trim_end_matches(['\\', '&', '$']).trim_end_matches("...").trim_start_matches('&').trim();
        let next = text.get(end + 1..).filter(|_| ends_line).map_or("", |rest| rest[..extent(rest).0].trim());
        let is_broken = value.is_empty() || value.ends_with(['+', '-', '*', '/', '(']) || part.ends_with(['\\', '&']);
        let runs_on = is_broken || part.ends_with("...") || part.len() >= LONG_NUMBER || next.starts_with('/');
        if !(runs_on && is_numeric(next)) {
            // The last entry of a list may end its sentence.
            let is_stop = value.ends_with('.') && !value[..value.len() - 1].ends_with('.');
            value.truncate(value.len() - usize::from(is_stop));
            return (value, end);
        }
        start = end + 1;
    }
}

/// How far a value reaches in its line, and whether that is to the line's end.
fn extent(text: &str) -> (usize, bool) {
    let (bytes, mut depth) = (text.as_bytes(), 0);
    for (at, &byte) in bytes.iter().enumerate() {
        let is_digit = |at: Option<usize>| at.and_then(|at| bytes.get(at)).is_some_and(u8::is_ascii_digit);
        match byte {
            b'\n' => return (at, true),
            b'=' => return (target_in(&text[..at]).as_ptr() as usize - text.as_ptr() as usize, false),
            b',' if is_digit(at.checked_sub(1)) && is_digit(Some(at + 1)) || text[..at].ends_with('\\') => {}
            b',' | b';' if depth == 0 => return (at, false),
            // The bracket of Fortran's `parameter (…)`.
            b')' if depth == 0 && at < LONG_NUMBER * 2 && text[at + 1..].starts_with('\n') => return (at, false),
            _ => depth = depth_after(depth, byte),
        }
    }
    (text.len(), false)
}
