//! Binders whose scope ends earlier than it seems to, and what is said about them.
//!
//! Textbooks let a scope extend as far right as possible, and mCRL2 before release 202507 was
//! inconsistent. The readings differ exactly when an infix operator follows the binder's body.
//! Each binder that is reported costs one pass over the rest of its brackets.

use super::parser::is_at_infix;
use super::{Kind, Tokens};
use crate::base::text::{Fault, MAX_WARNINGS, Remedy, Span, quote, shorten};
use crate::data::{Binding, Expressions, Shape};

/// A binder whose body is followed by an operator.
pub(crate) struct EarlyEnd {
    /// The binder with its body.
    pub binder: Span,
    /// The names that it binds. There is at least one.
    pub names: Vec<Span>,
    operator: Span,
    /// What would also belong to the body in a textbook, from the operator on.
    pub rest: Span,
}

impl EarlyEnd {
    /// The next one of the `tokens` is the operator.
    pub fn new(binder: Span, names: Vec<Span>, tokens: Tokens) -> EarlyEnd {
        EarlyEnd { binder, names, operator: tokens.span(), rest: rest_of_group(tokens) }
    }

    pub fn warning(&self, text: &str) -> Fault {
        let name = quote(self.names[0].of(text));
        let operator = self.operator.of(text);
        let message = format!("the binder of {name} ends before this `{operator}`");
        self.with_both_readings(Fault::new(self.operator, message), text)
    }

    /// Names this binder as the cause of an error.
    pub fn blame(&self, fault: Fault, name: &str, text: &str) -> Fault {
        let operator = self.operator.of(text);
        let cause = format!("the binder of {} ends before the `{operator}`", quote(name));
        self.with_both_readings(fault.without_help().with_help(cause), text)
    }

    fn with_both_readings(&self, fault: Fault, text: &str) -> Fault {
        let binder = shorten(self.binder.of(text));
        let rest = shorten(self.rest.of(text));
        fault
            .with_help(format!("like mCRL2, munu reads  ({binder}) {rest}"))
            .with_help(format!("a textbook would read   ({binder} {rest})"))
            .with_help(Remedy::WidenBinders)
    }
}

/// The binders of these kinds that end early, among expressions that were parsed from `text`.
pub(crate) fn early_ends<'a>(
    expressions: &'a Expressions,
    kinds: &'a [Binding],
    text: &'a str,
) -> impl Iterator<Item = EarlyEnd> + 'a {
    expressions.items().iter().filter_map(move |expression| {
        let Shape::Binder(binding, variables, _) = &expression.shape else { return None };
        // The span of an expression includes the parentheses around it.
        if !kinds.contains(binding) || expression.span.of(text).starts_with('(') {
            return None;
        }
        let after = Tokens::from(text, expression.span.end());
        if !is_at_infix(&after) {
            return None;
        }
        let names = variables.iter().map(|variable| variable.name).collect();
        Some(EarlyEnd::new(expression.span, names, after))
    })
}

/// A warning for each of the first few quantifiers that end early. A `lambda` gets none, since its
/// other reading has another sort.
pub(crate) fn quantifier_warnings(expressions: &Expressions, text: &str) -> Vec<Fault> {
    let quantifiers = early_ends(expressions, &[Binding::Forall, Binding::Exists], text);
    quantifiers.take(MAX_WARNINGS).map(|quantifier| quantifier.warning(text)).collect()
}

/// The span from the next token to the end of the enclosing brackets, list item or side of an equation.
fn rest_of_group(mut tokens: Tokens) -> Span {
    let start = tokens.span();
    let mut depth = 0;
    loop {
        match tokens.kind() {
            Kind::End => break,
            Kind::Sign(")" | "}" | "]" | "," | ";" | "=" | "->") if depth == 0 => break,
            Kind::Word("whr" | "end") if depth == 0 => break,
            Kind::Sign(")" | "}" | "]") => depth -= 1,
            Kind::Sign("(" | "{" | "[") => depth += 1,
            // The commas and arrows among a binder's variables end nothing.
            Kind::Word("forall" | "exists" | "lambda") => {
                while !tokens.at_end() && !tokens.at(".") {
                    tokens.take();
                }
            }
            _ => {}
        }
        tokens.take();
    }
    tokens.since(start)
}
