//! Turns a draft into a tableau: its shape is checked, then its row sums, then the orders of its weights.
//!
//! A row of weights that sums to 0 is an error row, the difference of two methods. Of two methods, the one of
//! higher order is the tableau's own.

use super::draft::{Claim, Draft, Stage, WeightRow, check_stages, entries};
use super::{Tableau, Weights, blame, dense};
use crate::Error;
use crate::number::{self, Literal, Number};
use crate::order::{Conditions, MAX_ORDER, Verdict, allowance};

/// A row of weights that has been through the order conditions.
struct Method {
    row: WeightRow,
    verdict: Verdict,
}

pub(crate) fn check(mut draft: Draft) -> Result<Tableau, Error> {
    check_shape(&mut draft)?;
    let weights = draft.weights.iter_mut().flat_map(|weights| &mut weights.row.values);
    let written_to = number::settle(draft.stages.iter_mut().flat_map(Stage::literals).chain(weights));
    let mut c = Vec::new();
    for (index, stage) in draft.stages.iter().enumerate() {
        c.push(node(stage).ok_or_else(|| blame::row_sum(&draft, index))?);
    }

    let a = matrix(&draft.stages);
    let conditions = Conditions::new(&a, draft.weights.iter().flat_map(|weights| &weights.row.values));
    let (method, embedded) = methods(&draft, &conditions)?;
    for method in [Some(&method), embedded.as_ref()].into_iter().flatten() {
        check_claim(method.row.order, method, &conditions)?;
    }
    check_claims(&draft, &method, embedded.as_ref(), &conditions)?;

    let residual = method.verdict.residual.max(embedded.as_ref().map_or(0.0, |row| row.verdict.residual));
    if residual == 0.0 {
        c = a.iter().map(|row| sum(row)).collect();
    }
    let mut rows: Vec<_> = a.iter().map(|row| values(row)).collect();
    // The last stage and the weights may be printed to different lengths.
    let b = &method.row.row.values;
    let agree = |(x, y): (&Literal, &Literal)| excess(std::slice::from_ref(x), y).is_none();
    if residual > 0.0 && a[a.len() - 1].iter().zip(b).all(agree) {
        rows[a.len() - 1] = values(b);
    }
    let weights = |method: &Method| Weights { b: values(&method.row.row.values), order: method.verdict.order };
    Ok(Tableau {
        interpolant: dense::check(&draft, b, method.verdict.order)?,
        name: draft.name,
        citation: draft.citation,
        c,
        a: rows,
        weights: weights(&method),
        embedded: embedded.as_ref().map(weights),
        uncertainty: if residual > 0.0 { residual.max(written_to) } else { 0.0 },
    })
}

pub(crate) fn values(row: &[Literal]) -> Vec<Number> {
    row.iter().map(|entry| entry.value.clone()).collect()
}

pub(super) fn matrix(stages: &[Stage]) -> Vec<Vec<Literal>> {
    stages.iter().map(|stage| stage.row.values.clone()).collect()
}

pub(super) fn sum(row: &[Literal]) -> Number {
    row.iter().map(|entry| entry.value.clone()).sum()
}

/// How far a row's sum is above its target, unless rounding explains that.
pub(crate) fn excess(row: &[Literal], target: &Literal) -> Option<Number> {
    let excess = &sum(row) - &target.value;
    let allowed: f64 = row.iter().chain([target]).map(allowance).sum();
    let explained = excess.is_zero() || allowed > 0.0 && excess.to_f64().abs() <= allowed;
    (!explained).then_some(excess)
}

/// The better known of a stage's node and its row's sum, or `None` if they differ.
pub(crate) fn node(stage: &Stage) -> Option<Number> {
    let row = &stage.row.values;
    match &stage.node {
        Some(node) if excess(row, &node.value).is_some() => None,
        Some(node) if node.value.uncertainty <= row.iter().map(|entry| entry.uncertainty).sum() => {
            Some(node.value.value.clone())
        }
        _ => Some(sum(row)),
    }
}

/// Checks the length of every row, and makes the matrix square.
fn check_shape(draft: &mut Draft) -> Result<(), Error> {
    let count = draft.stages.len();
    let Some(last) = draft.stages.last() else { return Err(Error::new("the tableau is empty: it has no stages")) };
    check_stages(count, last.row.line)?;
    match draft.weights.as_slice() {
        [] => return Err(Error::new("the tableau has no row of weights").on_line(last.row.line)),
        [_, _, third, ..] => {
            let message = format!("expected one or two rows of weights, found {}", draft.weights.len());
            return Err(Error::new(message).on_line(third.row.line));
        }
        _ => {}
    }
    for (index, Stage { row, node }) in draft.stages.iter().enumerate() {
        let (number, found) = (draft.number(index), entries(row.values.len()));
        // Without a node, nothing would show that a short row has lost an entry.
        let expected = match row.values.len() {
            length if length > count => format!("the tableau has {count} stages"),
            length if length < index && node.as_ref().is_none_or(|c| excess(&row.values, &c.value).is_some()) => {
                format!("at least {index} are expected")
            }
            _ => continue,
        };
        return Err(Error::new(format!("row {number} has {found}, but {expected}")).on_line(row.line));
    }
    let longest = draft.weights.iter().map(|weights| weights.row.values.len()).max();
    for WeightRow { label, row, .. } in &mut draft.weights {
        // The shorter row of a pair often leaves out its last zeros.
        let complete = |row| longest == Some(count) && excess(row, &Number::from(1).into()).is_none();
        if row.values.len() > count || row.values.len() < count && !complete(&row.values) {
            let found = entries(row.values.len());
            let message = format!("the row of weights `{label}` has {found}, but the tableau has {count} stages");
            return Err(Error::new(message).on_line(row.line));
        }
        row.resize(count);
    }
    draft.stages.iter_mut().for_each(|stage| stage.row.resize(count));
    Ok(())
}

/// The method and the embedded one.
fn methods(draft: &Draft, conditions: &Conditions) -> Result<(Method, Option<Method>), Error> {
    let judge = |row: WeightRow| Method { verdict: conditions.verdict(&row.row.values, &1.into(), MAX_ORDER), row };
    let judge_whole = |row: &WeightRow| {
        Some(judge(row.clone())).filter(|method| method.verdict.order > 0).ok_or_else(|| blame::weight_sum(draft, row))
    };
    let is_error = |weights: &WeightRow| excess(&weights.row.values, &Literal::default()).is_none();
    let (first, second) = match draft.weights.as_slice() {
        [error, whole] | [whole, error] if is_error(error) && !is_error(whole) => {
            let first = judge_whole(whole)?;
            let shifted = |sign: fn(&Literal) -> Literal| {
                let mut row = error.clone();
                for (entry, weight) in row.row.values.iter_mut().zip(&whole.row.values) {
                    *entry = weight.plus(&sign(entry)).map_err(|fault| fault.on_line(error.row.line))?;
                }
                judge_whole(&row)
            };
            // The sign matters only if the row that is given is the one of lower order.
            let (less, more) = (shifted(Literal::negated)?, shifted(Literal::clone)?);
            (first, if more.verdict.order > less.verdict.order { more } else { less })
        }
        [first, second] => (judge_whole(first)?, judge_whole(second)?),
        rows => return Ok((judge_whole(&rows[0])?, None)),
    };
    if values(&first.row.row.values) == values(&second.row.row.values) {
        let message = "the two rows of weights give the same method, so they estimate no error";
        return Err(Error::new(message).on_line(second.row.row.line));
    }
    Ok(if second.verdict.order > first.verdict.order { (second, Some(first)) } else { (first, Some(second)) })
}

fn check_claims(draft: &Draft, method: &Method, embedded: Option<&Method>, all: &Conditions) -> Result<(), Error> {
    let (mut higher, mut lower) = (draft.order, draft.embedded_order);
    if higher.zip(lower).is_some_and(|(higher, lower)| higher.order < lower.order) {
        (higher, lower) = (lower, higher);
    }
    check_claim(higher, method, all)?;
    match (embedded, lower) {
        (Some(embedded), _) => check_claim(lower, embedded, all),
        (None, Some(Claim { order: 1.., line })) => {
            Err(Error::new("an embedded order is given, but no second row of weights").on_line(line))
        }
        (None, _) => Ok(()),
    }
}

fn check_claim(claim: Option<Claim>, method: &Method, conditions: &Conditions) -> Result<(), Error> {
    let (found, label) = (method.verdict.order, &method.row.label);
    let Some(Claim { order, line }) = claim.filter(|claim| claim.order > found) else { return Ok(()) };
    let Some(failure) = conditions.worst(&method.row.row.values, found + 1) else { return Ok(()) };
    let message = format!("expected order {order}, but the weights `{label}` have order {found}: {failure}");
    Err(Error::new(message).on_line(line))
}
