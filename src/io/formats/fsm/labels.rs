//! What follows the two states of a transition: no label, one, or several.
//!
//! LTSmin writes each of its edge labels in quotes or as a number. Any other text is one label.

use std::num::NonZeroUsize;

use crate::base::text::{Fault, Remedy, Span, counted};
use crate::io::formats::transitions::unquote;

/// The label of this `number`, or else the only one. A transition without any is internal.
pub(super) fn choose(
    spelling: &[u8],
    number: Option<NonZeroUsize>,
    span: Span,
) -> Result<&[u8], Fault> {
    let labels = match split(spelling) {
        Some(labels) => labels,
        None if spelling.iter().filter(|&&byte| byte == b'"').count() > 2 => {
            return Err(Fault::new(span, "a label of an .fsm file has no `\"` inside"));
        }
        None => vec![spelling],
    };
    let has = || format!("this transition has {}", counted(labels.len() as u64, "label"));
    match (&labels[..], number) {
        ([], _) => Ok(b"tau"),
        ([only], None) => unquote(only, span),
        (_, None) => Err(Fault::new(span, has()).with_help(Remedy::ChooseEdgeLabel)),
        (_, Some(number)) => match labels.get(number.get() - 1) {
            Some(label) => unquote(label, span),
            None => Err(Fault::new(span, format!("label {number} is asked for, but {}", has()))),
        },
    }
}

/// `None` unless the text is quoted labels and integers, with blanks between them.
fn split(text: &[u8]) -> Option<Vec<&[u8]>> {
    let mut labels = Vec::new();
    let mut rest = text.trim_ascii();
    while let [first, others @ ..] = rest {
        let length = match first {
            b'"' => others.iter().position(|&byte| byte == b'"')? + 2,
            b'-' | b'0'..=b'9' => {
                1 + others.iter().take_while(|byte| byte.is_ascii_digit()).count()
            }
            _ => return None,
        };
        let (label, after) = rest.split_at(length);
        if label == b"-" || after.first().is_some_and(|byte| !byte.is_ascii_whitespace()) {
            return None;
        }
        labels.push(label);
        rest = after.trim_ascii_start();
    }
    Some(labels)
}
