//! MCL's data variables, and which of them are in scope.
//!
//! A capture's scope follows its path and not the nesting of the text, so the parser resolves each use to
//! the span of its declaration. A variable of `let` or `case` stands for its value.

use rustc_hash::FxHashMap;

use super::data::Datum;
use crate::base::collections::{Id, Pool};
use crate::base::text::Span;
use crate::data::{Expression, Expressions, MclType, Shape};

/// A variable that a pattern declares.
pub(super) struct Capture {
    name: Span,
    pub own_type: MclType,
    uses: Vec<Id<Expression>>,
    is_in_own_pattern: bool,
    is_used_after_pattern: bool,
    /// The capture on the other side of a choice, which is the same variable behind that choice.
    same_as: Option<Id<Capture>>,
}

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    /// The variable of a quantifier or of a fixpoint, by the span of its declaration.
    Declared(Span, MclType),
    Captured(Id<Capture>),
    Defined(Datum),
}

/// A number of declarations in scope, to which the parser can return.
#[derive(Clone, Copy)]
pub(super) struct Mark(usize);

/// The declarations that have gone out of scope, each the last one of its name.
pub(super) type Closed<'t> = Vec<(&'t str, Meaning)>;

#[derive(Default)]
pub(super) struct Variables<'t> {
    pub captures: Pool<Capture>,
    /// In the order of their declarations.
    names: Vec<&'t str>,
    /// For each name that was ever declared, its meanings in scope, innermost last.
    meanings: FxHashMap<&'t str, Vec<Meaning>>,
}

impl<'t> Variables<'t> {
    pub fn mark(&self) -> Mark {
        Mark(self.names.len())
    }

    pub fn declare(&mut self, name: &'t str, meaning: Meaning) {
        self.names.push(name);
        self.meanings.entry(name).or_default().push(meaning);
    }

    pub fn meaning_of(&self, name: &str) -> Option<Meaning> {
        self.meanings.get(name)?.last().copied()
    }

    pub fn was_declared(&self, name: &str) -> bool {
        self.meanings.contains_key(name)
    }

    /// Ends the scope of all that was declared since `mark`.
    pub fn close(&mut self, mark: Mark) -> Closed<'t> {
        let mut closed = Closed::new();
        for name in self.names.drain(mark.0..).rev() {
            if let Some(meaning) = self.meanings.get_mut(name).and_then(Vec::pop) {
                closed.push((name, meaning));
            }
        }
        closed.sort_by_key(|&(name, _)| name);
        closed.dedup_by_key(|&mut (name, _)| name);
        closed
    }

    /// A capture that is in no scope yet. Its pattern lasts until [`Self::end_pattern`].
    pub fn add_capture(&mut self, name: Span, own_type: MclType) -> Id<Capture> {
        self.captures.add(Capture {
            name,
            own_type,
            uses: Vec::new(),
            is_in_own_pattern: true,
            is_used_after_pattern: false,
            same_as: None,
        })
    }

    pub fn end_pattern(&mut self, captures: &[Id<Capture>]) {
        for &capture in captures {
            self.captures[capture].is_in_own_pattern = false;
        }
    }

    /// The expression for a use of a capture at `span`.
    pub fn use_capture(
        &mut self,
        id: Id<Capture>,
        span: Span,
        expressions: &mut Expressions,
    ) -> Datum {
        let capture = &mut self.captures[id];
        let datum = Datum::leaf(Shape::Variable(capture.name), capture.own_type, span, expressions);
        capture.uses.push(datum.expression);
        capture.is_used_after_pattern |= !capture.is_in_own_pattern;
        datum
    }

    /// Brings into scope the captures that both sides of a choice have made, with one name and type.
    pub fn join_choice(&mut self, left: &Closed<'t>, right: &Closed<'t>) {
        for &(name, meaning) in right {
            let Ok(place) = left.binary_search_by_key(&name, |&(name, _)| name) else { continue };
            if let (Meaning::Captured(first), Meaning::Captured(second)) = (left[place].1, meaning)
                && self.captures[first].own_type == self.captures[second].own_type
            {
                self.captures[second].same_as = Some(first);
                self.declare(name, Meaning::Captured(first));
            }
        }
    }

    /// The capture, and those that it is the same as.
    fn sharers(&self, id: Id<Capture>) -> impl Iterator<Item = &Capture> {
        let first = &self.captures[id];
        std::iter::successors(Some(first), |capture| Some(&self.captures[capture.same_as?]))
    }

    /// Whether a capture's value matters behind its pattern. Its scope must have ended.
    pub fn is_exported(&self, id: Id<Capture>) -> bool {
        self.sharers(id).any(|capture| capture.is_used_after_pattern)
    }

    /// The span that declares a capture whose scope has ended. Its uses are made to refer to that.
    pub fn settle(&self, id: Id<Capture>, expressions: &mut Expressions) -> Span {
        let capture = &self.captures[id];
        let name = self.sharers(id).last().unwrap_or(capture).name;
        for &expression in &capture.uses {
            expressions[expression].shape = Shape::Variable(name);
        }
        name
    }
}
