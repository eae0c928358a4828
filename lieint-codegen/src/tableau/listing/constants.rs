//! Earlier assignments, for values that refer to them, as in `a[7,1] = b[1]` or `a22 = gamma`.
//!
//! A name is replaced by the text of its value, in brackets. All replacements share one budget, since a chain of
//! definitions could otherwise double in length at each link.

use super::statement::Target;
use crate::tableau::cell::tidy;
use crate::text::MAX_BYTES;
use std::collections::HashMap;

pub(super) struct Constants {
    values: HashMap<Target, String>,
    budget: usize,
}

impl Constants {
    pub fn new() -> Self {
        Self { values: HashMap::new(), budget: MAX_BYTES / 8 }
    }

    pub fn define(&mut self, target: &Target, value: &str) {
        self.values.insert(target.clone(), value.to_owned());
    }

    /// A value with each known name replaced. The number parser reports any other.
    pub fn expand(&mut self, value: &str) -> String {
        let value = if value.contains('[') { value.to_owned() } else { tidy(value) };
        let is_in_word = |letter: char| letter.is_alphanumeric() || letter == '_';
        let (mut expanded, mut rest) = (String::new(), value.as_str());
        while let Some(start) = rest.find(is_in_word) {
            let (before, from) = rest.split_at(start);
            let mut end = from.find(|letter| !is_in_word(letter)).unwrap_or(from.len());
            if from[end..].starts_with('[') {
                end += from[end..].bytes().take(12).position(|byte| byte == b']').map_or(0, |last| last + 1);
            }
            // The `e0` of `1.e0` is no name.
            let target = if before.ends_with('.') { None } else { Target::parse(&from[..end]) };
            let known = target.filter(|_| from.starts_with(char::is_alphabetic)).and_then(|x| self.values.get(&x));
            match known.filter(|known| known.len() <= self.budget) {
                Some(known) => {
                    self.budget -= known.len();
                    expanded.extend([before.trim_end_matches('\\'), "(", known, ")"]);
                }
                None => expanded.extend([before, &from[..end]]),
            }
            rest = &from[end..];
        }
        expanded + rest
    }
}
