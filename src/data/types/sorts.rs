//! Sorts, each stored once, and how they widen: from `Pos` to `Nat`, `Int` and `Real`, from a finite
//! set or bag to any, and likewise inside containers.

use std::ops::Index;

use crate::base::collections::{Id, Interner};

pub(crate) type SortId = Id<Sort>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Sort {
    Bool,
    Pos,
    Nat,
    Int,
    Real,
    /// Fits every sort: the element of `[]`, or a value that only the model knows.
    Any,
    /// Of an action formula.
    Action,
    Container(Container, SortId),
    Function(Box<[SortId]>, SortId),
    /// A declared sort, or a structure by its text.
    Named(Box<str>),
}

/// The names are mCRL2's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Container {
    List,
    FSet,
    Set,
    FBag,
    Bag,
}

impl Container {
    /// The container that also holds the infinite values.
    pub fn widened(self) -> Container {
        match self {
            Container::List => Container::List,
            Container::FSet | Container::Set => Container::Set,
            Container::FBag | Container::Bag => Container::Bag,
        }
    }
}

/// The numeric sorts come in the order in which they widen, so `max` of two ids is the wider sort.
const BASIC: [Sort; 7] =
    [Sort::Bool, Sort::Pos, Sort::Nat, Sort::Int, Sort::Real, Sort::Any, Sort::Action];
pub(crate) const BOOL: SortId = Id::new(0);
pub(crate) const POS: SortId = Id::new(1);
pub(crate) const NAT: SortId = Id::new(2);
pub(crate) const INT: SortId = Id::new(3);
pub(crate) const REAL: SortId = Id::new(4);
pub(crate) const ANY: SortId = Id::new(5);
pub(crate) const ACTION: SortId = Id::new(6);

pub(crate) fn is_number(sort: SortId) -> bool {
    (POS..=REAL).contains(&sort)
}

pub(crate) fn is_integer(sort: SortId) -> bool {
    (POS..=INT).contains(&sort)
}

/// 1 for `Pos` and 0 for `Nat`.
pub(crate) fn least_integer(sort: SortId) -> Option<i64> {
    [(POS, 1), (NAT, 0)].into_iter().find(|&(own, _)| own == sort).map(|(_, least)| least)
}

/// How well a value of one sort suits a place of another, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fit {
    Exact,
    Widened,
    /// A set or a bag where a finite one is expected. mCRL2 refuses this, and munu does not.
    Loose,
}

pub(crate) struct Sorts(Interner<Sort>);

impl Index<SortId> for Sorts {
    type Output = Sort;

    fn index(&self, id: SortId) -> &Sort {
        &self.0[id]
    }
}

impl Default for Sorts {
    fn default() -> Sorts {
        let mut sorts = Sorts(Interner::default());
        for sort in BASIC {
            sorts.add(sort);
        }
        sorts
    }
}

impl Sorts {
    pub fn add(&mut self, sort: Sort) -> SortId {
        self.0.add(sort)
    }

    pub fn container(&self, sort: SortId) -> Option<Container> {
        match self[sort] {
            Sort::Container(container, _) => Some(container),
            _ => None,
        }
    }

    pub fn element(&self, sort: SortId) -> Option<SortId> {
        match self[sort] {
            Sort::Container(_, element) => Some(element),
            Sort::Any => Some(ANY),
            _ => None,
        }
    }

    /// How a value of sort `found` may stand where `expected` is, if it may.
    pub fn fit(&self, found: SortId, expected: SortId) -> Option<Fit> {
        if found == expected || found == ANY || expected == ANY {
            return Some(Fit::Exact);
        }
        if is_number(found) && is_number(expected) {
            return (found < expected).then_some(Fit::Widened);
        }
        match (&self[found], &self[expected]) {
            (&Sort::Container(own, element), &Sort::Container(other, other_element))
                if own.widened() == other.widened() =>
            {
                let outer = if own == other {
                    Fit::Exact
                } else if own.widened() == other {
                    Fit::Widened
                } else {
                    Fit::Loose
                };
                Some(outer.max(self.fit(element, other_element)?))
            }
            (Sort::Function(from, to), Sort::Function(other_from, other_to)) => {
                Some(self.fit_domains(from, other_from)?.max(self.fit(*to, *other_to)?))
            }
            _ => None,
        }
    }

    /// How the domains of two functions fit. Each sort must fit its counterpart in both directions.
    pub fn fit_domains(&self, one: &[SortId], other: &[SortId]) -> Option<Fit> {
        if one.len() != other.len() {
            return None;
        }
        let mut worst = Fit::Exact;
        for (&own, &other) in one.iter().zip(other) {
            worst = worst.max(self.fit(own, other)?).max(self.fit(other, own)?);
        }
        Some(worst)
    }

    pub fn fits(&self, found: SortId, expected: SortId) -> bool {
        self.fit(found, expected).is_some()
    }

    /// The narrowest sort that both fit.
    pub fn join(&mut self, one: SortId, other: SortId) -> Option<SortId> {
        match (&self[one], &self[other]) {
            (Sort::Any, _) => Some(other),
            (_, Sort::Any) => Some(one),
            (&Sort::Container(first, element), &Sort::Container(second, other_element))
                if first.widened() == second.widened() =>
            {
                let container = if first == second { first } else { first.widened() };
                let element = self.join(element, other_element)?;
                Some(self.add(Sort::Container(container, element)))
            }
            _ if self.fits(one, other) => Some(other),
            _ => self.fits(other, one).then_some(one),
        }
    }

    /// As mCRL2 writes it.
    pub fn name(&self, sort: SortId) -> String {
        match &self[sort] {
            Sort::Any => "?".to_owned(),
            Sort::Container(container, element) => {
                format!("{container:?}({})", self.name(*element))
            }
            Sort::Function(from, to) => format!("{} -> {}", self.product(from), self.name(*to)),
            Sort::Named(name) => name.to_string(),
            basic => format!("{basic:?}"),
        }
    }

    pub fn product(&self, sorts: &[SortId]) -> String {
        sorts.iter().map(|&sort| self.name(sort)).collect::<Vec<_>>().join(" # ")
    }
}
