//! Atoms that are conditions on state parameters, such as `val(pc == critical)`.
//!
//! The text of a condition is the name of its atom. So it passes through every construction on
//! words, and through HOA, and gets its meaning only from a model.

use crate::base::collections::Id;
use crate::base::text::{Binders, Fault, Span};
use crate::data::syntax::{Kind, Tokens};
use crate::data::{parse_condition, quantifier_warnings};
use crate::logic::formula::{Formula, Tree};

/// A condition as a state formula of its own.
pub(crate) struct Condition {
    pub tree: Tree,
    pub root: Id<Formula>,
    pub span: Span,
}

/// Parses the `val(...)` that starts at byte `start`.
pub(crate) fn parse_condition_at(
    text: &str,
    start: usize,
    binders: Binders,
) -> Result<Condition, Fault> {
    let mut tokens = Tokens::with_binders(text, start, binders);
    let first = tokens.span();
    let mut tree = Tree::default();
    let expression = parse_condition(&mut tokens, &mut tree.expressions)?;
    let root = tree.formulas.add(Formula::Condition(expression));
    tree.warnings = quantifier_warnings(&tree.expressions, text);
    Ok(Condition { tree, root, span: tokens.since(first) })
}

/// Whether the name of an atom is a condition, and nothing else.
pub(crate) fn is_condition(name: &str) -> bool {
    name.starts_with("val")
        && Tokens::new(name).kind() == Kind::Word("val")
        && parse_condition_at(name, 0, Binders::default())
            .is_ok_and(|condition| condition.span.end() == name.len())
}
