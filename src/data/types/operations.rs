//! The sorts of mCRL2's operators, collections and built-in functions.

use super::builtins::{BUILTINS, CONVERSIONS};
use super::sorts::{ANY, BOOL, INT, NAT, POS, Sort, SortId};
use super::term::{Builtin, Operator, TermId};
use super::typer::{Typer, real};
use crate::base::collections::Id;
use crate::base::text::{Fault, Span, counted, quote};
use crate::data::{Binary, Comparison, Expression, Shape, Unary};

fn narrower(one: SortId, other: SortId) -> SortId {
    if one.index() < other.index() { one } else { other }
}

fn wider(one: SortId, other: SortId) -> SortId {
    if one.index() < other.index() { other } else { one }
}

impl Typer<'_> {
    fn wrap(&mut self, container: fn(SortId) -> Sort, element: SortId) -> SortId {
        self.program.signature.sorts.add(container(element))
    }

    fn number(&mut self, expression: Id<Expression>) -> Result<(TermId, SortId), Fault> {
        let term = self.expect(expression, INT)?;
        Ok((term, narrower(self.sort_of(term), INT)))
    }

    /// A list, a set or a bag, with the sort of its elements.
    fn collection(
        &mut self,
        expression: Id<Expression>,
        container: fn(SortId) -> Sort,
    ) -> Result<(TermId, SortId), Fault> {
        let any = self.wrap(container, ANY);
        let term = self.expect(expression, any)?;
        Ok((term, self.program.signature.sorts.element(self.sort_of(term)).unwrap_or(ANY)))
    }

    fn element_of(&self, term: TermId) -> Result<SortId, Fault> {
        let (sorts, span) = (&self.program.signature.sorts, self.program.terms[term].span);
        let wrong = || {
            format!(
                "expected a list, a set or a bag, but this has sort {}",
                sorts.name(self.sort_of(term))
            )
        };
        sorts.element(self.sort_of(term)).ok_or_else(|| Fault::new(span, wrong()))
    }

    fn joined(&mut self, sort: SortId, term: TermId) -> Result<SortId, Fault> {
        let own = self.sort_of(term);
        self.program
            .signature
            .sorts
            .join(sort, own)
            .map_or_else(|| self.require(term, sort).map(|()| sort), Ok)
    }

    /// Expressions of one sort, and that sort. One that is clear helps those that are ambiguous.
    pub(crate) fn alike(
        &mut self,
        expressions: &[Id<Expression>],
        hint: SortId,
    ) -> Result<(Vec<TermId>, SortId), Fault> {
        let first =
            Vec::from_iter(expressions.iter().map(|&expression| self.infer(expression, hint)));
        let mut sort =
            first.iter().flatten().try_fold(ANY, |sort, &term| self.joined(sort, term))?;
        let mut terms = Vec::new();
        for (term, &expression) in first.into_iter().zip(expressions) {
            let term = term.or_else(|fault| {
                if !fault.is_limit() && sort != ANY && sort != hint {
                    self.infer(expression, sort)
                } else {
                    Err(fault)
                }
            })?;
            sort = self.joined(sort, term)?;
            terms.push(term);
        }
        Ok((terms, sort))
    }

    /// Sets, updates and `in` go by how values are stored.
    fn with_plain_equality(&self, element: SortId, span: Span) -> Result<(), Fault> {
        let signature = &self.program.signature;
        let message = || {
            format!(
                "munu cannot tell when values of sort {} are equal, so it cannot look them up",
                signature.sorts.name(element)
            )
        };
        if signature.has_vague_equality(element) {
            Err(Fault::new(span, message()))
        } else {
            Ok(())
        }
    }

    /// Any shape that has no name and binds none.
    pub(crate) fn operation(
        &mut self,
        shape: &Shape,
        hint: SortId,
        span: Span,
    ) -> Result<TermId, Fault> {
        let inner = self.program.signature.sorts.element(hint).unwrap_or(ANY);
        let (operator, operands, sort) = match *shape {
            Shape::List(ref items) => {
                let (items, element) = self.alike(items, inner)?;
                (Operator::List, items, self.wrap(Sort::List, element))
            }
            // `{}` is the empty bag too, where one is expected.
            Shape::Set(ref items)
                if items.is_empty()
                    && matches!(self.program.signature.sorts[hint], Sort::Bag(_)) =>
            {
                (Operator::Bag, Vec::new(), hint)
            }
            Shape::Set(ref items) => {
                let (items, element) = self.alike(items, inner)?;
                self.with_plain_equality(element, span)?;
                (Operator::Set, items, self.wrap(Sort::Set, element))
            }
            Shape::Bag(ref items) => {
                let (elements, element) =
                    self.alike(&Vec::from_iter(items.iter().copied().step_by(2)), inner)?;
                self.with_plain_equality(element, span)?;
                let counts = items
                    .iter()
                    .skip(1)
                    .step_by(2)
                    .map(|&count| self.expect(count, NAT))
                    .collect::<Result<Vec<_>, _>>()?;
                (
                    Operator::Bag,
                    elements.into_iter().zip(counts).flat_map(<[_; 2]>::from).collect(),
                    self.wrap(Sort::Bag, element),
                )
            }
            Shape::Update([function, argument, value]) => {
                let function = self.infer(function, hint)?;
                let (from, result) = match self.program.signature.sorts[self.sort_of(function)] {
                    Sort::Function(ref from, result) if from.len() == 1 => (from.clone(), result),
                    _ => {
                        return Err(Fault::new(
                            span,
                            "only a function of one argument can be updated",
                        ));
                    }
                };
                self.with_plain_equality(from[0], span)?;
                let operands =
                    vec![function, self.expect(argument, from[0])?, self.infer(value, result)?];
                let result = self.joined(result, operands[2])?;
                (
                    Operator::Update,
                    operands,
                    self.program.signature.sorts.add(Sort::Function(from, result)),
                )
            }
            Shape::Unary(operator, operand) => {
                let term = self.infer(operand, if operator == Unary::Not { hint } else { ANY })?;
                let sort = match (operator, &self.program.signature.sorts[self.sort_of(term)]) {
                    (Unary::Not, Sort::Set(_)) => self
                        .program
                        .signature
                        .sorts
                        .join(self.program.terms[term].sort, hint)
                        .unwrap_or(self.sort_of(term)),
                    (Unary::Not, _) => self.require(term, BOOL).map(|()| BOOL)?,
                    (Unary::Minus, _) => self.require(term, INT).map(|()| INT)?,
                    (Unary::Size, _) => self.element_of(term).map(|_| NAT)?,
                };
                (Operator::Unary(operator), vec![term], sort)
            }
            Shape::Binary(Binary::Compare(comparison), left, right) => {
                return self.comparison(comparison, [left, right], span);
            }
            Shape::Binary(operator, left, right) => {
                let (operands, sort) = self.binary(operator, [left, right], hint, span)?;
                (Operator::Binary(operator), operands, sort)
            }
            _ => return Err(Fault::new(span, "expected a value")),
        };
        Ok(self.add(operator, operands, sort, span))
    }

    fn comparison(
        &mut self,
        comparison: Comparison,
        sides: [Id<Expression>; 2],
        span: Span,
    ) -> Result<TermId, Fault> {
        let (operands, sort) = self.alike(&sides, ANY)?;
        let defined =
            if comparison == Comparison::Unequal { Comparison::Equal } else { comparison };
        let Some(&function) = self.program.signature.comparisons.get(&(defined, sort)) else {
            return Ok(self.add(Operator::Compare(comparison, sort), operands, BOOL, span));
        };
        let call = self.add(Operator::Call(function), operands, BOOL, span);
        Ok(if defined == comparison {
            call
        } else {
            self.add(Operator::Unary(Unary::Not), vec![call], BOOL, span)
        })
    }

    fn binary(
        &mut self,
        operator: Binary,
        sides @ [left, right]: [Id<Expression>; 2],
        hint: SortId,
        span: Span,
    ) -> Result<(Vec<TermId>, SortId), Fault> {
        Ok(match operator {
            Binary::Implies | Binary::Or | Binary::And | Binary::Compare(_) => {
                (vec![self.expect(left, BOOL)?, self.expect(right, BOOL)?], BOOL)
            }
            Binary::Divide => {
                return Err(real(span).with_help("whole numbers are divided with `div`"));
            }
            Binary::Quotient | Binary::Remainder => {
                let (dividend, sort) = self.number(left)?;
                (
                    vec![dividend, self.expect(right, POS)?],
                    if operator == Binary::Remainder { NAT } else { wider(sort, NAT) },
                )
            }
            Binary::In => {
                let (collection, element) =
                    self.infer(right, ANY).and_then(|term| Ok((term, self.element_of(term)?)))?;
                let item = self.infer(left, element)?;
                let element = self.joined(element, item)?;
                self.with_plain_equality(element, span)?;
                (vec![item, collection], BOOL)
            }
            Binary::Prepend | Binary::Append => {
                let is_first = operator == Binary::Prepend;
                let (list, element) = self.collection(sides[usize::from(is_first)], Sort::List)?;
                let inner = self
                    .program
                    .signature
                    .sorts
                    .element(hint)
                    .filter(|_| element == ANY)
                    .unwrap_or(element);
                let item = self.infer(sides[usize::from(!is_first)], inner)?;
                let element = self.joined(element, item)?;
                (
                    if is_first { vec![item, list] } else { vec![list, item] },
                    self.wrap(Sort::List, element),
                )
            }
            Binary::Index => {
                let (list, element) = self.collection(left, Sort::List)?;
                (vec![list, self.expect(right, NAT)?], element)
            }
            Binary::Concatenate => {
                let ((operands, sort), any) =
                    (self.alike(&sides, hint)?, self.wrap(Sort::List, ANY));
                self.require(operands[0], any).map(|()| (operands, sort))?
            }
            Binary::Add | Binary::Subtract | Binary::Multiply => {
                let (operands, sort) = self.alike(&sides, hint)?;
                if matches!(self.program.signature.sorts[sort], Sort::Set(_) | Sort::Bag(_)) {
                    return Ok((operands, sort));
                }
                operands.iter().try_for_each(|&operand| self.require(operand, INT))?;
                let [a, b] = [0, 1].map(|side| narrower(self.sort_of(operands[side]), INT));
                let sort = match operator {
                    Binary::Subtract => INT,
                    Binary::Add if wider(a, b) != INT => narrower(a, b),
                    _ => wider(a, b),
                };
                (operands, sort)
            }
        })
    }

    pub(crate) fn builtin(
        &mut self,
        name: &str,
        arguments: &[Id<Expression>],
        hint: SortId,
        span: Span,
    ) -> Result<TermId, Fault> {
        let conversion = CONVERSIONS.iter().find(|(own, ..)| *own == name);
        let found = BUILTINS
            .iter()
            .find(|(own, ..)| *own == name)
            .map(|&(_, builtin, count)| (builtin, count));
        let (builtin, count) =
            found.or(conversion.map(|_| (Builtin::Convert, 1))).ok_or_else(|| real(span))?;
        if arguments.len() != count {
            return Err(Fault::new(
                span,
                format!(
                    "{} takes {}, not {}",
                    quote(name),
                    counted(count as u64, "argument"),
                    arguments.len()
                ),
            ));
        }
        let (operands, sort) = match (builtin, conversion) {
            (_, Some(&(_, from, to))) => (vec![self.expect(arguments[0], from)?], to),
            (Builtin::If, _) => {
                let (condition, (branches, sort)) =
                    (self.expect(arguments[0], BOOL)?, self.alike(&arguments[1..], hint)?);
                ([vec![condition], branches].concat(), sort)
            }
            (Builtin::Max | Builtin::Min, _) => {
                let ((left, a), (right, b)) =
                    (self.number(arguments[0])?, self.number(arguments[1])?);
                (
                    vec![left, right],
                    if builtin == Builtin::Max { narrower(a, b) } else { wider(a, b) },
                )
            }
            (Builtin::Exp, _) => {
                let (base, sort) = self.number(arguments[0])?;
                (vec![base, self.expect(arguments[1], NAT)?], sort)
            }
            (Builtin::Sqrt, _) => (vec![self.expect(arguments[0], NAT)?], NAT),
            (Builtin::Abs | Builtin::Succ | Builtin::Pred, _) => {
                let (term, sort) = self.number(arguments[0])?;
                let sort = match builtin {
                    Builtin::Abs => narrower(sort, NAT),
                    Builtin::Succ if sort != INT => POS,
                    Builtin::Pred if sort == POS => NAT,
                    _ => INT,
                };
                (vec![term], sort)
            }
            (Builtin::Count, _) => {
                let (bag, element) = self.collection(arguments[1], Sort::Bag)?;
                let item = self.infer(arguments[0], element)?;
                self.joined(element, item).map(|_| (vec![item, bag], NAT))?
            }
            (Builtin::SetToBag | Builtin::BagToSet, _) => {
                let [from, to]: [fn(SortId) -> Sort; 2] = if builtin == Builtin::SetToBag {
                    [Sort::Set, Sort::Bag]
                } else {
                    [Sort::Bag, Sort::Set]
                };
                let (term, element) = self.collection(arguments[0], from)?;
                (vec![term], self.wrap(to, element))
            }
            _ => {
                let (list, element) = self.collection(arguments[0], Sort::List)?;
                (
                    vec![list],
                    if matches!(builtin, Builtin::Head | Builtin::RightHead) {
                        element
                    } else {
                        self.sort_of(list)
                    },
                )
            }
        };
        Ok(self.add(Operator::Builtin(builtin), operands, sort, span))
    }
}
