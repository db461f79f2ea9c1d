//! The warning for a binder that reaches less far than it seems to.
//!
//! Textbooks let a binder reach as far right as possible, and mCRL2 before release 202507 was
//! inconsistent. The readings differ exactly when a connective follows the binder's body.

use super::Connective;
use crate::base::text::{Fault, MAX_WARNINGS, Span, quote, shorten};
use crate::data::syntax::{Kind, Tokens};

/// To be called where the body of the binder that begins at `start` has just ended.
pub(super) fn warn_if_cut_short(
    tokens: &Tokens,
    start: Span,
    name: &str,
    warnings: &mut Vec<Fault>,
) {
    if Connective::of(tokens.kind()).is_none() || warnings.len() == MAX_WARNINGS {
        return;
    }
    let connective = tokens.peek().span;
    let near = shorten(tokens.text(tokens.since(start)));
    let far = shorten(tokens.text(connective.to(end_of_group(tokens.clone()))));
    let message =
        format!("the binder of {} ends before this `{}`", quote(name), tokens.text(connective));
    warnings.push(
        Fault::new(connective, message)
            .with_help(format!("like mCRL2, munu reads  ({near}) {far}"))
            .with_help(format!("a textbook would read   ({near} {far})"))
            .with_help("write the parentheses that you mean"),
    );
}

fn end_of_group(mut tokens: Tokens) -> Span {
    let start = tokens.peek().span;
    let mut depth = 0;
    loop {
        match tokens.kind() {
            Kind::End => break,
            Kind::Sign(")" | "}" | "]" | "," | ";") if depth == 0 => break,
            Kind::Sign(")" | "}" | "]") => depth -= 1,
            Kind::Sign("(" | "{" | "[") => depth += 1,
            _ => {}
        }
        tokens.take();
    }
    tokens.since(start)
}
