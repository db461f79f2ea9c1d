//! Whether a value is one of a sort. Linear in the value.
//!
//! That cannot always be told: a condition on `Nat` may or may not describe a finite set, or one of `Pos`.

use crate::data::eval::Evaluator;
use crate::data::types::signature::FunctionId;
use crate::data::types::sorts::{ANY, Container, REAL, Sort, SortId, is_number, least_integer};
use crate::data::types::term::TermId;
use crate::data::values::{Kind, Value};

/// Of a whole, it is the least of those of its parts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Membership {
    No,
    Undecided,
    Yes,
}

impl From<bool> for Membership {
    fn from(is_member: bool) -> Membership {
        if is_member { Membership::Yes } else { Membership::No }
    }
}

impl Evaluator<'_> {
    /// Whether a value can be one of the sort. A value with unknown parts belongs if it does so
    /// however they are filled in.
    pub(in crate::data) fn belongs(&self, value: Value, sort: SortId) -> bool {
        self.membership(value, sort) != Membership::No
    }

    pub(super) fn membership(&self, value: Value, sort: SortId) -> Membership {
        let signature = &self.program.signature;
        if sort == ANY {
            return Membership::Yes;
        }
        if value.kind().is_stuck() {
            return self.membership_of_term(value, sort);
        }
        if is_number(sort) {
            return self.is_number_of(value, sort).into();
        }
        let (symbol, parts) = self.heap.open(value);
        match (value.kind(), &signature.sorts[sort]) {
            (Kind::Unknown, _) | (Kind::Boolean, Sort::Bool) => Membership::Yes,
            (Kind::Construction | Kind::Compared, _) => {
                (signature.functions[FunctionId::from_u32(symbol)].result == sort).into()
            }
            (Kind::List, &Sort::Container(Container::List, element)) => {
                self.membership_of_all(&self.heap.items(value).0, element)
            }
            (Kind::Set, &Sort::Container(Container::Set | Container::FSet, element))
            | (Kind::Bag, &Sort::Container(Container::Bag | Container::FBag, element)) => {
                let elements = self.finite_elements(value).unwrap_or(Value::EMPTY_SET);
                self.membership_of_all(self.heap.parts(elements), element)
            }
            (Kind::GeneralSet, &Sort::Container(Container::Set, element))
            | (Kind::GeneralBag, &Sort::Container(Container::Bag, element)) => {
                self.membership_of_elements(parts[0], element)
            }
            (Kind::GeneralSet, &Sort::Container(Container::FSet, element))
            | (Kind::GeneralBag, &Sort::Container(Container::FBag, element)) => {
                self.membership_of_elements(parts[0], element).min(Membership::Undecided)
            }
            (Kind::Closure, Sort::Function(..)) => {
                self.membership_by_sort(self.program.terms[TermId::from_u32(symbol)].sort, sort)
            }
            (Kind::Constant, Sort::Function(from, to)) => {
                let has_domain = self.is_same_domain(&[SortId::from_u32(symbol)], from);
                self.membership(parts[0], *to).min(has_domain.into())
            }
            (Kind::Updated, Sort::Function(_, to)) => {
                let results = self.membership_of_all(self.heap.parts(parts[2]), *to);
                self.membership(parts[0], sort).min(results)
            }
            _ => Membership::No,
        }
    }

    fn membership_of_all(&self, values: &[Value], sort: SortId) -> Membership {
        let each = values.iter().map(|&value| self.membership(value, sort));
        each.min().unwrap_or(Membership::Yes)
    }

    /// For a value of which only the sort `own` is known.
    fn membership_by_sort(&self, own: SortId, sort: SortId) -> Membership {
        let sorts = &self.program.signature.sorts;
        if sorts.fits(own, sort) {
            Membership::Yes
        } else if sorts.fits(sort, own) {
            Membership::Undecided
        } else {
            Membership::No
        }
    }

    /// For the elements of the set or bag that `function` gives.
    fn membership_of_elements(&self, function: Value, sort: SortId) -> Membership {
        let domain = self.domain(&[function]).first().copied().unwrap_or(ANY);
        let (_, keys) = self.base_and_keys(function);
        // An exception may be an element that the set lacks.
        let of_keys =
            self.membership_of_all(self.heap.parts(keys), sort).max(Membership::Undecided);
        self.membership_by_sort(domain, sort).min(of_keys)
    }

    /// A mapping has its declared sort. A built-in that has not reduced is taken for one of any sort.
    fn membership_of_term(&self, term: Value, sort: SortId) -> Membership {
        if !term.is(Kind::Call) {
            return Membership::Yes;
        }
        let signature = &self.program.signature;
        let (symbol, arguments) = self.heap.open(term);
        let id = FunctionId::from_u32(symbol);
        let function = &signature.functions[id];
        match (signature.result_after(id, arguments.len()), &signature.sorts[sort]) {
            (Some(own), _) => self.membership_by_sort(own, sort),
            (None, Sort::Function(from, to)) if self.is_same_domain(&function.parameters, from) => {
                self.membership_by_sort(function.result, *to)
            }
            (None, _) => Membership::No,
        }
    }

    fn is_same_domain(&self, own: &[SortId], other: &[SortId]) -> bool {
        self.program.signature.sorts.fit_domains(own, other).is_some()
    }

    fn is_number_of(&self, value: Value, sort: SortId) -> bool {
        if sort == REAL {
            return value.kind().is_number() || value.is(Kind::Unknown);
        }
        let least = match value.kind() {
            Kind::SmallInteger | Kind::BigInteger => value,
            Kind::Unknown if self.is_unknown_integer(value) => self.heap.parts(value)[0],
            _ => return false,
        };
        match least_integer(sort).and_then(Value::small) {
            Some(bound) => least.kind().is_number() && self.heap.order(least, bound).is_ge(),
            None => true,
        }
    }
}
