//! The square brackets of `X[n]`, `F[n..m]` and `G[n..m]`.
//!
//! A `!` before the closing bracket makes the steps strong. On infinite words that changes nothing.

use super::token::LtlTokens;
use crate::base::text::{Fault, Span};

/// What may stand between the two bounds of a range.
const SEPARATORS: [&str; 4] = ["..", ":", ",", "to"];

/// The positions that `F` or `G` looks at, counted in steps from the present one.
#[derive(Clone, Copy)]
pub(super) struct Range {
    pub first: usize,
    /// `None` if there is no end.
    pub last: Option<usize>,
}

/// Reads the `[n]` after an `X`, if there is one, and returns the number of steps.
pub(super) fn parse_steps(tokens: &mut LtlTokens) -> Result<usize, Fault> {
    let Some((inside, span)) = take_brackets(tokens)? else { return Ok(1) };
    if inside.is_empty() {
        return Ok(1);
    }
    number(inside).ok_or_else(|| {
        Fault::new(span, "expected a number of steps, as in `X[3]`")
            .with_help("`F[1..3]` and `G[1..3]` take a range")
    })
}

/// Reads the `[n..m]` or `[n..]` after an `F` or a `G`, if there is one.
pub(super) fn parse_range(tokens: &mut LtlTokens) -> Result<Range, Fault> {
    let Some((inside, span)) = take_brackets(tokens)? else {
        return Ok(Range { first: 0, last: None });
    };
    range(inside).ok_or_else(|| {
        Fault::new(span, "expected a range of steps, such as `[0..3]` or `[2..]`")
            .with_help("`X[3]` takes a single number")
    })
}

/// Takes the brackets that come next, and returns their content without a last `!`.
fn take_brackets<'t>(tokens: &mut LtlTokens<'t>) -> Result<Option<(&'t str, Span)>, Fault> {
    if !tokens.at("[") {
        return Ok(None);
    }
    let Some((opened, _)) = tokens.rest().split_once(']') else {
        return Err(Fault::new(tokens.span(), "this bracket is not closed"));
    };
    let span = tokens.take_bytes(opened.len() + 1);
    let inside = opened[1..].trim();
    Ok(Some((inside.strip_suffix('!').unwrap_or(inside).trim_end(), span)))
}

/// As in Spot, the bounds may come in either order.
fn range(text: &str) -> Option<Range> {
    let (left, right) = SEPARATORS.iter().find_map(|separator| text.split_once(separator))?;
    let one = number(left.trim())?;
    if matches!(right.trim(), "" | "$" | "inf") {
        return Some(Range { first: one, last: None });
    }
    let other = number(right.trim())?;
    Some(Range { first: one.min(other), last: Some(one.max(other)) })
}

/// A number that does not fit becomes the largest one, which is past every limit too.
fn number(digits: &str) -> Option<usize> {
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    Some(digits.parse().unwrap_or(usize::MAX))
}
