//! Sorts, each stored once, and how they widen: `Pos` to `Nat` to `Int`, also inside containers.
//!
//! `FSet` and `Set` are one sort here, and so are `FBag` and `Bag`.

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
    List(SortId),
    Set(SortId),
    Bag(SortId),
    Function(Box<[SortId]>, SortId),
    /// A declared sort, or a structure by its text.
    Named(Box<str>),
}

const BASIC: [Sort; 7] =
    [Sort::Bool, Sort::Pos, Sort::Nat, Sort::Int, Sort::Real, Sort::Any, Sort::Action];
pub(crate) const BOOL: SortId = Id::new(0);
pub(crate) const POS: SortId = Id::new(1);
pub(crate) const NAT: SortId = Id::new(2);
pub(crate) const INT: SortId = Id::new(3);
pub(crate) const REAL: SortId = Id::new(4);
pub(crate) const ANY: SortId = Id::new(5);
pub(crate) const ACTION: SortId = Id::new(6);

pub(crate) struct Sorts(Interner<Sort>);

impl std::ops::Index<SortId> for Sorts {
    type Output = Sort;

    fn index(&self, id: SortId) -> &Sort {
        &self.0[id]
    }
}

pub(crate) fn is_number(sort: SortId) -> bool {
    [POS, NAT, INT].contains(&sort)
}

impl Default for Sorts {
    fn default() -> Sorts {
        let mut sorts = Sorts(Interner::default());
        BASIC.into_iter().for_each(|sort| _ = sorts.add(sort));
        sorts
    }
}

impl Sorts {
    pub fn add(&mut self, sort: Sort) -> SortId {
        self.0.add(sort)
    }

    pub fn element(&self, sort: SortId) -> Option<SortId> {
        match self[sort] {
            Sort::List(element) | Sort::Set(element) | Sort::Bag(element) => Some(element),
            Sort::Any => Some(ANY),
            _ => None,
        }
    }

    /// Whether a value of sort `narrow` may stand where `wide` is expected.
    pub fn fits(&self, narrow: SortId, wide: SortId) -> bool {
        match (&self[narrow], &self[wide]) {
            _ if narrow == wide || narrow == ANY || wide == ANY => true,
            (Sort::Pos | Sort::Nat, Sort::Nat | Sort::Int) => true,
            (&Sort::List(a), &Sort::List(b))
            | (&Sort::Set(a), &Sort::Set(b))
            | (&Sort::Bag(a), &Sort::Bag(b)) => self.fits(a, b),
            (Sort::Function(from, to), Sort::Function(other_from, other_to)) => {
                from == other_from && self.fits(*to, *other_to)
            }
            _ => false,
        }
    }

    /// The narrowest sort that both fit.
    pub fn join(&mut self, one: SortId, other: SortId) -> Option<SortId> {
        let container = match (&self[one], &self[other]) {
            (Sort::Any, _) => return Some(other),
            (_, Sort::Any) => return Some(one),
            (Sort::List(_), Sort::List(_)) => Sort::List,
            (Sort::Set(_), Sort::Set(_)) => Sort::Set,
            (Sort::Bag(_), Sort::Bag(_)) => Sort::Bag,
            _ => {
                return [(one, other), (other, one)]
                    .into_iter()
                    .find(|&(a, b)| self.fits(a, b))
                    .map(|(_, wide)| wide);
            }
        };
        let element = self.join(self.element(one)?, self.element(other)?)?;
        Some(self.add(container(element)))
    }

    /// As mCRL2 writes it.
    pub fn name(&self, sort: SortId) -> String {
        match &self[sort] {
            Sort::Any => "?".to_owned(),
            Sort::List(element) => format!("List({})", self.name(*element)),
            Sort::Set(element) => format!("Set({})", self.name(*element)),
            Sort::Bag(element) => format!("Bag({})", self.name(*element)),
            Sort::Function(from, to) => format!("{} -> {}", self.product(from), self.name(*to)),
            Sort::Named(name) => name.to_string(),
            basic => format!("{basic:?}"),
        }
    }

    pub fn product(&self, sorts: &[SortId]) -> String {
        Vec::from_iter(sorts.iter().map(|&sort| self.name(sort))).join(" # ")
    }
}
