//! Recognises a syntax error that comes from a comparison without `val` around it.
//!
//! This runs only after parsing has failed. It takes a few passes over the text.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::Connective;
use crate::base::text::{Fault, Span, quote, shorten};
use crate::data::syntax::{Kind, Tokens};
use crate::data::{Expressions, parse_comparand};

/// How many of the operands that start before a fault are tried as the start of a comparison.
const MAX_CANDIDATES: usize = 8;

/// A better fault if `fault` is within a comparison. The `tokens` are those of the whole formula.
pub(super) fn explain_forgotten_val(fault: Fault, mut tokens: Tokens) -> Fault {
    let mut candidates = VecDeque::new();
    let mut variables = FxHashSet::default();
    let mut previous = Kind::End;
    while !tokens.at_end() && tokens.span().start() <= fault.span().start() {
        if tokens.kind() == Kind::Word("val") {
            if !skip_condition(&mut tokens, fault.span()) {
                return fault;
            }
            previous = Kind::Sign(")");
            continue;
        }
        if may_precede_operand(previous) {
            candidates.push_front((previous, tokens.clone()));
            candidates.truncate(MAX_CANDIDATES);
        }
        let token = tokens.take();
        if token.kind == Kind::Name && (tokens.at(":") || tokens.at(",")) {
            variables.insert(tokens.text(token.span));
        }
        previous = token.kind;
    }

    for (previous, start) in candidates {
        if let Some(span) = comparison(previous, start, &variables)
            && span.end() > fault.span().start()
        {
            let text = tokens.text(span);
            return Fault::new(span, format!("{} is data, not a formula", quote(text)))
                .with_help(format!("write `val({})`", shorten(text)));
        }
    }
    fault
}

/// Skips `val(...)`, and says whether it ends before the `fault`.
fn skip_condition(tokens: &mut Tokens, fault: Span) -> bool {
    tokens.take();
    let mut depth = 0;
    while !tokens.at_end() && tokens.span().start() < fault.start() {
        match tokens.take().kind {
            Kind::Sign("(") => depth += 1,
            Kind::Sign(")") if depth == 1 => return true,
            Kind::Sign(")") => depth -= 1,
            _ => {}
        }
    }
    false
}

fn may_precede_operand(kind: Kind) -> bool {
    Connective::of(kind).is_some()
        || matches!(kind, Kind::End | Kind::Sign("(" | "[" | "]" | "<" | ">" | "!" | "."))
}

/// The span of the comparison that comes next, if one does and it can be an operand of a formula.
fn comparison(previous: Kind, mut tokens: Tokens, variables: &FxHashSet<&str>) -> Option<Span> {
    let expressions = &mut Expressions::default();
    let first = tokens.peek();
    parse_comparand(&mut tokens, expressions).ok()?;
    let operator = tokens.take().kind;
    let second = tokens.peek();
    parse_comparand(&mut tokens, expressions).ok()?;

    let starts_with_variable = variables.contains(tokens.text(first.span));
    let is_comparison = match operator {
        // This is the end of a diamond, and its operand.
        Kind::Sign(">") if matches!(second.kind, Kind::Word("true" | "false")) => false,
        Kind::Sign("==" | "!=" | "<=" | ">=") | Kind::Word("in") => true,
        // `p <a>` and `<a> 1` are more likely to hold a modality.
        Kind::Sign("<") => !tokens.at(">") || starts_with_variable || second.kind == Kind::Number,
        Kind::Sign(">") => previous != Kind::Sign("<") || starts_with_variable,
        _ => false,
    };
    let is_operand = Connective::of(tokens.kind()).is_some()
        || matches!(tokens.kind(), Kind::End | Kind::Sign(")" | "]" | ">" | "}" | "," | ";"));
    (is_comparison && is_operand).then(|| tokens.since(first.span))
}
