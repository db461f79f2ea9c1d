//! The sorts of mCRL2's operators, collections and built-in functions.

use super::builtins::Builtin;
use super::sorts::{ANY, BOOL, Container, INT, NAT, POS, REAL, Sort, SortId};
use super::term::{Operator, TermId};
use super::typer::Typer;
use crate::base::collections::Id;
use crate::base::text::{Fault, Span};
use crate::data::{Binary, Expression, Unary};

type Written = Id<Expression>;

/// From expressions to the operands of a built-in. Each operand gets what is known of its sort as a hint.
impl Typer<'_> {
    fn element_of_hint(&self, hint: SortId) -> SortId {
        self.program.signature.sorts.element(hint).unwrap_or(ANY)
    }

    /// `Set`, `Bag` or `List`, finite or not.
    fn family(&self, sort: SortId) -> Option<Container> {
        self.program.signature.sorts.container(sort).map(Container::widened)
    }

    pub(super) fn list(
        &mut self,
        items: &[Written],
        hint: SortId,
        span: Span,
    ) -> Result<TermId, Fault> {
        let (items, element) = self.alike(items, self.element_of_hint(hint))?;
        let sort = self.add_sort(Sort::Container(Container::List, element));
        Ok(self.add(Operator::Builtin(Builtin::List), items, sort, span))
    }

    pub(super) fn set(
        &mut self,
        items: &[Written],
        hint: SortId,
        span: Span,
    ) -> Result<TermId, Fault> {
        // `{}` is the empty bag too, where one is expected.
        if items.is_empty() && self.family(hint) == Some(Container::Bag) {
            return self.bag(&[], hint, span);
        }
        let (items, element) = self.alike(items, self.element_of_hint(hint))?;
        let sort = self.add_sort(Sort::Container(Container::FSet, element));
        Ok(self.add(Operator::Builtin(Builtin::Set), items, sort, span))
    }

    /// Each element is followed by its count.
    pub(super) fn bag(
        &mut self,
        entries: &[Written],
        hint: SortId,
        span: Span,
    ) -> Result<TermId, Fault> {
        let elements: Vec<_> = entries.iter().copied().step_by(2).collect();
        let (elements, element) = self.alike(&elements, self.element_of_hint(hint))?;
        let mut operands = Vec::new();
        for (element, entry) in elements.into_iter().zip(entries.chunks(2)) {
            operands.extend([element, self.expect(entry[1], NAT)?]);
        }
        let sort = self.add_sort(Sort::Container(Container::FBag, element));
        Ok(self.add(Operator::Builtin(Builtin::Bag), operands, sort, span))
    }

    pub(super) fn update(
        &mut self,
        [function, argument, value]: [Written; 3],
        hint: SortId,
        span: Span,
    ) -> Result<TermId, Fault> {
        let function = self.infer(function, hint)?;
        let (from, result) = match self.program.signature.sorts[self.sort_of(function)] {
            Sort::Function(ref from, result) if from.len() == 1 => (from[0], result),
            _ => return Err(Fault::new(span, "only a function of one argument can be updated")),
        };
        let argument = self.expect(argument, from)?;
        let value = self.infer(value, result)?;
        let result = self.joined(result, value)?;
        let sort = self.add_sort(Sort::Function([from].into(), result));
        Ok(self.add(
            Operator::Builtin(Builtin::Update),
            vec![function, argument, value],
            sort,
            span,
        ))
    }

    pub(super) fn unary(
        &mut self,
        operator: Unary,
        operand: Written,
        hint: SortId,
        span: Span,
    ) -> Result<TermId, Fault> {
        let operand = self.infer(operand, if operator == Unary::Not { hint } else { ANY })?;
        let own = self.sort_of(operand);
        let builtin = match operator {
            Unary::Not if self.family(own) == Some(Container::Set) => {
                // What a complement holds depends on the sort, so it takes the expected one.
                let sort = self.program.signature.sorts.join(own, hint).unwrap_or(own);
                let sort =
                    self.add_sort(Sort::Container(Container::Set, self.element_of_hint(sort)));
                return Ok(self.add(
                    Operator::Builtin(Builtin::Complement),
                    vec![operand],
                    sort,
                    span,
                ));
            }
            Unary::Not => Builtin::Not,
            Unary::Minus => Builtin::Negate,
            Unary::Size => Builtin::Size,
        };
        self.add_builtin(builtin, vec![operand], span)
    }

    pub(super) fn binary(
        &mut self,
        operator: Binary,
        sides @ [left, right]: [Written; 2],
        hint: SortId,
        span: Span,
    ) -> Result<TermId, Fault> {
        let (builtin, operands) = match operator {
            Binary::And => (Builtin::And, self.each_with_hint(&sides, BOOL)?),
            Binary::Or => (Builtin::Or, self.each_with_hint(&sides, BOOL)?),
            Binary::Implies => (Builtin::Implies, self.each_with_hint(&sides, BOOL)?),
            Binary::Compare(comparison) => (Builtin::Compare(comparison), self.compared(sides)?),
            Binary::Divide => (Builtin::Divide, self.each_with_hint(&sides, REAL)?),
            Binary::Quotient => (Builtin::Quotient, self.each_with_hint(&sides, INT)?),
            Binary::Remainder => (Builtin::Remainder, self.each_with_hint(&sides, INT)?),
            Binary::Index => {
                let list = self.add_sort(Sort::Container(Container::List, hint));
                (Builtin::Index, vec![self.infer(left, list)?, self.infer(right, NAT)?])
            }
            Binary::In => (Builtin::In, self.element_and_collection(left, right, ANY)?),
            Binary::Prepend => (Builtin::Prepend, self.element_and_collection(left, right, hint)?),
            Binary::Append => {
                let mut operands = self.element_and_collection(right, left, hint)?;
                operands.reverse();
                (Builtin::Append, operands)
            }
            Binary::Concatenate => (Builtin::Concatenate, self.alike(&sides, hint)?.0),
            Binary::Add | Binary::Subtract | Binary::Multiply => {
                let (operands, sort) = self.alike(&sides, hint)?;
                (arithmetic(operator, self.family(sort)), operands)
            }
        };
        self.add_builtin(builtin, operands, span)
    }

    /// A built-in that is called by its name, with the right number of arguments.
    pub(super) fn call_builtin(
        &mut self,
        builtin: Builtin,
        arguments: &[Written],
        hint: SortId,
        span: Span,
    ) -> Result<TermId, Fault> {
        let operands = match builtin {
            Builtin::If => {
                let mut operands = vec![self.infer(arguments[0], BOOL)?];
                operands.extend(self.alike(&arguments[1..], hint)?.0);
                operands
            }
            Builtin::Count => self.element_and_collection(arguments[0], arguments[1], ANY)?,
            Builtin::Convert { from, .. } => self.each_with_hint(arguments, from)?,
            Builtin::Tail | Builtin::RightTail => self.each_with_hint(arguments, hint)?,
            _ => self.each_with_hint(arguments, ANY)?,
        };
        self.add_builtin(builtin, operands, span)
    }

    fn each_with_hint(&mut self, written: &[Written], hint: SortId) -> Result<Vec<TermId>, Fault> {
        written.iter().map(|&own| self.infer(own, hint)).collect()
    }

    /// In `!{} == s`, only the other side tells which set is meant.
    fn compared(&mut self, sides: [Written; 2]) -> Result<Vec<TermId>, Fault> {
        let (operands, sort) = self.alike(&sides, ANY)?;
        for &operand in &operands {
            let term = &mut self.program.terms[operand];
            if term.operator == Operator::Builtin(Builtin::Complement) {
                term.sort = sort;
            }
        }
        Ok(operands)
    }

    /// The collection is typed first, since it can tell the sort of an ambiguous element.
    fn element_and_collection(
        &mut self,
        element: Written,
        collection: Written,
        hint: SortId,
    ) -> Result<Vec<TermId>, Fault> {
        let collection = self.infer(collection, hint)?;
        let known = self.element_of_hint(self.sort_of(collection));
        let hint = if known == ANY { self.element_of_hint(hint) } else { known };
        Ok(vec![self.infer(element, hint)?, collection])
    }
}

/// What `+`, `-` and `*` mean on a family of containers, or else on numbers.
fn arithmetic(operator: Binary, family: Option<Container>) -> Builtin {
    match (operator, family) {
        (Binary::Add, Some(Container::Set)) => Builtin::Union,
        (Binary::Add, Some(Container::Bag)) => Builtin::BagSum,
        (Binary::Add, _) => Builtin::Add,
        (Binary::Subtract, Some(Container::Set)) => Builtin::Difference,
        (Binary::Subtract, Some(Container::Bag)) => Builtin::BagDifference,
        (Binary::Subtract, _) => Builtin::Subtract,
        (_, Some(Container::Set)) => Builtin::Intersection,
        (_, Some(Container::Bag)) => Builtin::BagIntersection,
        _ => Builtin::Multiply,
    }
}

/// From the operands of a built-in to its sort.
impl Typer<'_> {
    pub(super) fn add_builtin(
        &mut self,
        builtin: Builtin,
        operands: Vec<TermId>,
        span: Span,
    ) -> Result<TermId, Fault> {
        let sort = match builtin {
            Builtin::Not | Builtin::And | Builtin::Or | Builtin::Implies => {
                for &operand in &operands {
                    self.require(operand, BOOL)?;
                }
                BOOL
            }
            Builtin::If => {
                self.require(operands[0], BOOL)?;
                self.joined(self.sort_of(operands[1]), operands[2])?
            }
            Builtin::Compare(_) => BOOL,
            _ if builtin.is_arithmetic() => self.arithmetic_sort(builtin, &operands)?,
            _ => self.collection_sort(builtin, &operands)?,
        };
        Ok(self.add(Operator::Builtin(builtin), operands, sort, span))
    }

    /// The sort of a number that must fit `widest`. One that only the model knows is an integer, and
    /// an element of an empty container has the narrowest sort.
    fn number(&self, term: TermId, widest: SortId) -> Result<SortId, Fault> {
        self.require(term, widest)?;
        let term = &self.program.terms[term];
        if term.sort != ANY {
            return Ok(term.sort);
        }
        let is_from_model = term.free.iter().any(|&own| self.program.variables[own].sort == ANY);
        Ok(if is_from_model { widest.min(INT) } else { POS })
    }

    fn arithmetic_sort(&self, builtin: Builtin, operands: &[TermId]) -> Result<SortId, Fault> {
        let first = self.number(operands[0], REAL)?;
        let second = self.number(operands[operands.len() - 1], REAL)?;
        let narrower = first.min(second);
        let wider = first.max(second);
        Ok(match builtin {
            Builtin::Convert { from, to } => self.number(operands[0], from).map(|_| to)?,
            Builtin::Sqrt => self.number(operands[0], NAT).map(|_| NAT)?,
            Builtin::Quotient | Builtin::Remainder => {
                self.require(operands[0], INT)?;
                self.require(operands[1], POS)?;
                if builtin == Builtin::Remainder { NAT } else { first.max(NAT) }
            }
            Builtin::Exp => {
                let exponent = self.number(operands[1], INT)?;
                let may_be_negative = exponent == INT && self.sort_of(operands[1]) != ANY;
                if may_be_negative { REAL } else { first }
            }
            Builtin::Floor | Builtin::Ceil | Builtin::Round => INT,
            Builtin::Divide => REAL,
            _ if wider == REAL => REAL,
            Builtin::Add if wider <= NAT => narrower,
            Builtin::Max => narrower,
            Builtin::Add | Builtin::Multiply | Builtin::Min => wider,
            Builtin::Abs => NAT,
            Builtin::Succ if first <= NAT => POS,
            Builtin::Pred if first == POS => NAT,
            _ => INT,
        })
    }

    fn collection_sort(&mut self, builtin: Builtin, operands: &[TermId]) -> Result<SortId, Fault> {
        let first = operands[0];
        let last = operands[operands.len() - 1];
        match builtin {
            Builtin::Head | Builtin::RightHead => self.element_in(first, Container::List),
            Builtin::Index => {
                self.require(last, NAT)?;
                self.element_in(first, Container::List)
            }
            Builtin::Prepend => self.list_with(last, first),
            Builtin::Append => self.list_with(first, last),
            Builtin::Tail | Builtin::RightTail | Builtin::Concatenate => {
                self.element_in(first, Container::List)?;
                self.joined(self.sort_of(first), last)
            }
            Builtin::Size => self.element_in_any(first).map(|_| NAT),
            Builtin::In => {
                let element = self.element_in_any(last)?;
                self.joined(element, first).map(|_| BOOL)
            }
            Builtin::Count => {
                let element = self.element_in(last, Container::Bag)?;
                self.joined(element, first).map(|_| NAT)
            }
            Builtin::Pick if self.family(self.sort_of(first)) == Some(Container::Bag) => {
                self.element_in(first, Container::Bag)
            }
            Builtin::Pick => self.element_in(first, Container::Set),
            Builtin::SetToBag => self.converted(first, Container::Set, Container::Bag),
            Builtin::BagToSet => self.converted(first, Container::Bag, Container::Set),
            _ => self.algebra_sort(builtin, first, last),
        }
    }

    /// The union, intersection or difference of two sets or bags. What is cut from a finite one is finite.
    fn algebra_sort(
        &mut self,
        builtin: Builtin,
        left: TermId,
        right: TermId,
    ) -> Result<SortId, Fault> {
        let joined = self.joined(self.sort_of(left), right)?;
        let finite_container = |term| {
            let container = self.program.signature.sorts.container(self.sort_of(term));
            container.filter(|&container| container != container.widened())
        };
        let finite = match builtin {
            Builtin::Intersection | Builtin::BagIntersection => {
                finite_container(left).or(finite_container(right))
            }
            Builtin::Difference | Builtin::BagDifference => finite_container(left),
            _ => None,
        };
        Ok(match finite {
            Some(container) => {
                self.add_sort(Sort::Container(container, self.element_of_hint(joined)))
            }
            None => joined,
        })
    }

    /// The sort of a list with one more element.
    fn list_with(&mut self, list: TermId, item: TermId) -> Result<SortId, Fault> {
        let element = self.element_in(list, Container::List)?;
        let element = self.joined(element, item)?;
        Ok(self.add_sort(Sort::Container(Container::List, element)))
    }

    /// The sort of a set as a bag, or the reverse.
    fn converted(
        &mut self,
        operand: TermId,
        from: Container,
        to: Container,
    ) -> Result<SortId, Fault> {
        let element = self.element_in(operand, from)?;
        Ok(self.add_sort(Sort::Container(to, element)))
    }

    /// The sort of the elements of a term that must be such a container.
    fn element_in(&mut self, term: TermId, container: Container) -> Result<SortId, Fault> {
        let any = self.add_sort(Sort::Container(container, ANY));
        self.require(term, any)?;
        Ok(self.element_of_hint(self.sort_of(term)))
    }

    fn element_in_any(&self, term: TermId) -> Result<SortId, Fault> {
        let sorts = &self.program.signature.sorts;
        let term = &self.program.terms[term];
        sorts.element(term.sort).ok_or_else(|| {
            let found = sorts.name(term.sort);
            Fault::new(
                term.span,
                format!("expected a list, a set or a bag, but this has sort {found}"),
            )
        })
    }
}
