//! A scheme as its text gives it, before any check. Williamson's coefficients and Butcher tableaux are written out
//! here as rows of exponentials.

use super::LowStorage;
use crate::Error;
use crate::number::{Literal, Number};
use crate::tableau::check::{check, values};
use crate::tableau::draft::{self as butcher, Claim, Row, bounded, entries};

/// The most rows of exponentials that a scheme may write out, over its stages and results.
pub const MAX_EXPONENTIALS: usize = 1024;

/// The rows of one stage or result, from first to last.
#[derive(Clone, Debug, Default)]
pub(super) struct Rows {
    /// What messages call it, such as `stage 2`.
    pub label: String,
    pub rows: Vec<Row>,
    pub line: usize,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Draft {
    pub name: Option<String>,
    pub citation: Option<String>,
    pub nodes: Option<Row>,
    pub stages: Vec<Rows>,
    pub output: Rows,
    pub embedded: Option<Rows>,
    pub order: Option<Claim>,
    pub embedded_order: Option<Claim>,
    pub low_storage: Option<LowStorage>,
    pub linear_only: bool,
    /// Whether the text leaves open which result is the method's own, as a tableau does.
    pub is_unranked: bool,
    /// The uncertainty that the text is written to.
    pub written_to: f64,
}

impl Draft {
    /// The stages, the result and the embedded result.
    pub fn products(&self) -> impl Iterator<Item = &Rows> {
        self.stages.iter().chain([&self.output]).chain(&self.embedded)
    }

    pub fn products_mut(&mut self) -> impl Iterator<Item = &mut Rows> {
        self.stages.iter_mut().chain([&mut self.output]).chain(&mut self.embedded)
    }

    /// The scheme `D ← A_i D + k_i`, `Y ← exp(B_i D) · Y`. Each stage is the one before it, and one more row.
    pub fn williamson(mut a: Row, b: &Row) -> Result<Self, Error> {
        let count = b.values.len();
        // The first A multiplies nothing, and is often left out.
        if a.values.len() + 1 == count && a.values.first().is_none_or(|first| !first.value.is_zero()) {
            a.prepend_zero();
        }
        if a.values.len() != count {
            let message = format!("`A` has {}, but `B` has {}", entries(a.values.len()), entries(count));
            return Err(Error::new(message).on_line(a.line));
        }
        if let Some(first) = a.values.first().filter(|first| !first.value.is_zero()) {
            let message = format!("A[1] has no increment to keep: expected 0, found {}", first.value);
            return Err(Error::new(message).on_line(a.sources[0].line));
        }
        let (mut stages, mut rows, mut increment) = (Vec::new(), Vec::new(), Vec::new());
        for (index, line) in b.sources.iter().map(|source| source.line).enumerate() {
            stages.push(Rows { label: format!("stage {}", index + 1), rows: rows.clone(), line });
            let scaled = |row: &[Literal], factor: &Literal| {
                let products = row.iter().map(|entry| entry.times(factor).and_then(bounded));
                let fault =
                    |error: Error| Error::new(format!("the exponent of stage {}: {}", index + 1, error.message));
                products.collect::<Result<Vec<_>, _>>().map_err(|error| fault(error).on_line(line))
            };
            increment = scaled(&increment, &a.values[index])?;
            increment.push(Number::from(1).into());
            let mut row = Row { values: scaled(&increment, &b.values[index])?, sources: Vec::new(), line };
            row.resize(count);
            rows.push(row);
        }
        Ok(Self {
            stages,
            output: Rows { label: "the result of `A` and `B`".to_owned(), rows, line: b.line },
            low_storage: Some(LowStorage { a: values(&a.values), b: values(&b.values) }),
            ..Self::default()
        })
    }

    /// The Crouch-Grossman method of a tableau: each weight that is not zero is an exponential of its own.
    ///
    /// The orders that the tableau states are its classical ones, so they are not claimed here.
    pub fn crouch_grossman(text: &butcher::Draft) -> Result<Self, Error> {
        let tableau = check(text.clone())?;
        for (i, stage) in text.stages.iter().enumerate() {
            if let Some((j, entry)) = stage.row.values.iter().enumerate().skip(i).find(|(_, x)| !x.value.is_zero()) {
                let name = format!("a[{},{}]", text.number(i), text.number(j));
                return Err(implicit(&name, &entry.value).on_line(stage.row.sources[j].line));
            }
        }
        let product = |label: String, weights: &[Number], line: usize| {
            let alone = |(stage, weight): (usize, &Number)| {
                let mut row = Row::on_line(line);
                row.resize(weights.len());
                row.values[stage] = Literal::new(weight.clone(), tableau.uncertainty);
                row
            };
            Rows { label, rows: weights.iter().enumerate().filter(|(_, x)| !x.is_zero()).map(alone).collect(), line }
        };
        let stage = |i: usize| product(format!("stage {}", text.number(i)), &tableau.a[i], text.stages[i].row.line);
        let result = |b: &[Number]| product("the row of weights".to_owned(), b, text.weights[0].row.line);
        let draft = Self {
            stages: (0..tableau.stages()).map(stage).collect(),
            output: result(&tableau.weights.b),
            embedded: tableau.embedded.as_ref().map(|embedded| result(&embedded.b)),
            is_unranked: true,
            written_to: tableau.uncertainty,
            name: tableau.name,
            citation: tableau.citation,
            ..Self::default()
        };
        check_exponentials(draft.products().map(|product| product.rows.len()).sum(), draft.output.line)?;
        Ok(draft)
    }
}

/// Says that a stage has a weight on itself or on a later stage.
pub(super) fn implicit(entry: &str, found: &Number) -> Error {
    Error::new(format!(
        "a commutator-free scheme must be explicit, but {entry} makes it implicit: expected 0, found {found}"
    ))
}

/// Refuses a count of exponentials past the limit.
pub(super) fn check_exponentials(count: usize, line: usize) -> Result<(), Error> {
    if count > MAX_EXPONENTIALS {
        let message = format!("the scheme has more than the limit of {MAX_EXPONENTIALS} exponentials");
        return Err(Error::new(message).on_line(line));
    }
    Ok(())
}
