//! Constants as a model spells them, in its labels and as the values of its parameters.
//!
//! A literal has no sort, and needs no declaration: a name is taken for a constructor. Each is stored
//! once, so equal literals have equal ids however they are spelled. Blanks, the order of a set, and the
//! order of a multi-action do not matter.

mod fingerprint;
mod parse;
mod print;

use std::ops::Index;

use dashu_int::IBig;
use dashu_ratio::RBig;
pub(crate) use fingerprint::fingerprint;
pub(crate) use parse::{action_names, check_digits, split_outside_brackets, unreadable};
use rustc_hash::FxHashSet;

use super::types::builtins::Builtin;
use super::types::wildcards::WILDCARD;
use crate::base::collections::{Id, Interner};

pub(crate) type LiteralId = Id<Literal>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Literal {
    Boolean(bool),
    Integer(IBig),
    /// It is not whole.
    Fraction(Box<RBig>),
    /// A constructor or an action, with its arguments.
    Term(Box<str>, Box<[LiteralId]>),
    List(Box<[LiteralId]>),
    /// Sorted by id, as are the next two.
    Set(Box<[LiteralId]>),
    Bag(Box<[(LiteralId, IBig)]>),
    /// The bag of the actions that happen at once.
    MultiAction(Box<[LiteralId]>),
}

impl Literal {
    pub fn number(number: RBig) -> Literal {
        if number.denominator().is_one() {
            Literal::Integer(number.into_parts().0)
        } else {
            Literal::Fraction(Box::new(number))
        }
    }

    pub fn set(mut elements: Vec<LiteralId>) -> Literal {
        elements.sort_unstable();
        elements.dedup();
        Literal::Set(elements.into())
    }

    pub fn bag(mut entries: Vec<(LiteralId, IBig)>) -> Literal {
        entries.sort_unstable_by_key(|&(element, _)| element);
        let mut merged = Vec::new();
        for run in entries.chunk_by(|one, other| one.0 == other.0) {
            let count: IBig = run.iter().map(|(_, count)| count).sum();
            if !count.is_zero() {
                merged.push((run[0].0, count));
            }
        }
        Literal::Bag(merged.into())
    }
}

/// Parts have lower ids than their literal.
#[derive(Clone, Debug, Default)]
pub(crate) struct Literals(Interner<Literal>);

impl Index<LiteralId> for Literals {
    type Output = Literal;

    fn index(&self, id: LiteralId) -> &Literal {
        &self.0[id]
    }
}

impl Literals {
    pub fn add(&mut self, literal: Literal) -> LiteralId {
        self.0.add(literal)
    }

    pub fn boolean(&mut self, holds: bool) -> LiteralId {
        self.add(Literal::Boolean(holds))
    }

    pub fn term(&mut self, name: &str, arguments: Vec<LiteralId>) -> LiteralId {
        self.add(Literal::Term(name.into(), arguments.into()))
    }

    pub fn multi_action(&mut self, mut actions: Vec<LiteralId>) -> LiteralId {
        actions.sort_unstable();
        self.add(Literal::MultiAction(actions.into()))
    }

    pub fn integer(&self, id: LiteralId) -> Option<&IBig> {
        match &self[id] {
            Literal::Integer(number) => Some(number),
            _ => None,
        }
    }

    /// The literals directly inside one.
    pub fn parts(&self, id: LiteralId) -> Vec<LiteralId> {
        match &self[id] {
            Literal::Boolean(_) | Literal::Integer(_) | Literal::Fraction(_) => Vec::new(),
            Literal::Term(_, parts)
            | Literal::List(parts)
            | Literal::Set(parts)
            | Literal::MultiAction(parts) => parts.to_vec(),
            Literal::Bag(entries) => entries.iter().map(|&(element, _)| element).collect(),
        }
    }

    /// Whether a label could spell the literal as an expression, as it can a set by a comprehension.
    pub fn has_other_spellings(&self, id: LiteralId) -> bool {
        self.has_part(vec![id], |part| matches!(part, Literal::Set(_) | Literal::Bag(_)))
    }

    /// Whether a formula would take some part of the literal for a wildcard.
    pub fn has_underscore(&self, id: LiteralId) -> bool {
        self.has_part(
            vec![id],
            |part| matches!(part, Literal::Term(name, _) if **name == *WILDCARD),
        )
    }

    /// Whether the literal stands for a text that did not parse, and that may spell a set or a bag.
    pub fn is_unread_collection(&self, id: LiteralId) -> bool {
        matches!(&self[id], Literal::Term(text, _) if text.contains('{'))
    }

    /// The value of an integer or a fraction.
    pub fn rational(&self, id: LiteralId) -> Option<RBig> {
        match &self[id] {
            Literal::Integer(number) => Some(number.clone().into()),
            Literal::Fraction(number) => Some(RBig::clone(number)),
            _ => None,
        }
    }

    /// Whether an argument in a multi-action looks like the call of a built-in, as `head([])` does.
    pub(super) fn applies_builtin(&self, multi_action: LiteralId) -> bool {
        let arguments = self.parts(multi_action).into_iter().flat_map(|action| self.parts(action));
        self.has_part(arguments.collect(), |part| match part {
            Literal::Term(name, arguments) => {
                !arguments.is_empty() && Builtin::named(name).is_some()
            }
            _ => false,
        })
    }

    /// Whether `test` accepts one of the `roots`, or a literal inside them. Linear in their texts.
    fn has_part(&self, mut roots: Vec<LiteralId>, test: impl Fn(&Literal) -> bool) -> bool {
        while let Some(id) = roots.pop() {
            if test(&self[id]) {
                return true;
            }
            roots.extend(self.parts(id));
        }
        false
    }

    /// The names in the arguments of all actions, each with the number of its own arguments.
    pub fn constructors(&self) -> FxHashSet<(Box<str>, usize)> {
        let mut found = FxHashSet::default();
        for (id, literal) in self.0.iter() {
            if matches!(literal, Literal::MultiAction(_)) {
                continue;
            }
            for part in self.parts(id) {
                if let Literal::Term(name, arguments) = &self[part] {
                    found.insert((name, arguments.len()));
                }
            }
        }
        found.into_iter().map(|(name, count)| (name.clone(), count)).collect()
    }
}
