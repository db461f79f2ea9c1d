//! The scope of binders: which binder a name refers to, and the warning for a scope that ends
//! earlier than it seems to.
//!
//! Textbooks let a scope extend as far right as possible, and mCRL2 before release 202507 was
//! inconsistent. The readings differ exactly when a connective follows the binder's body.

use rustc_hash::FxHashMap;

use super::{Binder, Connective};
use crate::base::collections::Id;
use crate::base::text::{Fault, MAX_WARNINGS, Remedy, Span, quote, shorten};
use crate::data::syntax::{Kind, Tokens};

/// The fixpoint variables that are in scope at a parser's position.
#[derive(Default)]
pub(super) struct Scope<'t> {
    /// For each name that was ever bound, its open binders, innermost last.
    binders: FxHashMap<&'t str, Vec<Id<Binder>>>,
}

impl<'t> Scope<'t> {
    pub fn open(&mut self, name: &'t str, binder: Id<Binder>) {
        self.binders.entry(name).or_default().push(binder);
    }

    pub fn close(&mut self, name: &str) {
        if let Some(binders) = self.binders.get_mut(name) {
            binders.pop();
        }
    }

    /// The innermost open binder of `name`.
    pub fn binder_of(&self, name: &str) -> Option<Id<Binder>> {
        self.binders.get(name)?.last().copied()
    }

    /// Whether `name` has had a binder so far, open or not.
    pub fn was_bound(&self, name: &str) -> bool {
        self.binders.contains_key(name)
    }
}

/// Warns if a connective follows the binder that begins at `start`, whose body has just ended.
pub(super) fn warn_if_scope_ends_early(
    tokens: &Tokens,
    start: Span,
    name: &str,
    warnings: &mut Vec<Fault>,
) {
    if Connective::of(tokens.kind()).is_none() || warnings.len() == MAX_WARNINGS {
        return;
    }
    let connective = tokens.span();
    let binder = shorten(tokens.text(tokens.since(start)));
    let rest = shorten(tokens.text(connective.to(rest_of_group(tokens.clone()))));
    let message =
        format!("the binder of {} ends before this `{}`", quote(name), tokens.text(connective));
    warnings.push(
        Fault::new(connective, message)
            .with_help(format!("like mCRL2, munu reads  ({binder}) {rest}"))
            .with_help(format!("a textbook would read   ({binder} {rest})"))
            .with_help(Remedy::WidenBinders),
    );
}

/// The span from the next token to the end of the enclosing brackets, list item or declaration.
fn rest_of_group(mut tokens: Tokens) -> Span {
    let start = tokens.span();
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
