//! The scope of binders: which binder a name refers to, and the warning for a scope that ends
//! earlier than it seems to.

use rustc_hash::FxHashMap;

use super::{Binder, Connective};
use crate::base::collections::Id;
use crate::base::text::{Fault, MAX_WARNINGS, Span};
use crate::data::EarlyEnd;
use crate::data::syntax::Tokens;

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
    name: Span,
    warnings: &mut Vec<Fault>,
) {
    if Connective::of(tokens.kind()).is_some() && warnings.len() < MAX_WARNINGS {
        let binder = EarlyEnd::new(tokens.since(start), vec![name], tokens.clone());
        warnings.push(binder.warning(tokens.whole_text()));
    }
}
