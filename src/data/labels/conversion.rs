//! From literals to values, by the sorts that are expected, and back. Linear, but for overloaded
//! constructors.

use rustc_hash::FxHashSet;

use crate::base::text::{Fault, quote};
use crate::data::eval::{Evaluator, Halt, MAX_SHOWN, decided};
use crate::data::literals::{Literal, LiteralId};
use crate::data::types::signature::{FunctionId, Role};
use crate::data::types::sorts::{ANY, Container, SortId};
use crate::data::types::term::{Operator, TermId};
use crate::data::values::{Kind, Value};

/// `None` if the literal is no value of the sort.
type Converted = Result<Option<Value>, Halt>;

impl Evaluator<'_> {
    /// The kept value of a state parameter. A literal that is none of the sort becomes a term that does
    /// not reduce, so that no test of it has a wrong result.
    pub fn value_of_parameter(&mut self, literal: LiteralId, sort: SortId) -> Result<Value, Halt> {
        let mut value = None;
        if !self.literals.is_unread_collection(literal) {
            value = decided(self.value_of(literal, sort))?.flatten();
            if value.is_none() {
                value = decided(self.value_of(literal, ANY))?.flatten();
            }
        }
        let value = value.unwrap_or_else(|| {
            let text = self.heap.name(&self.literals.text(literal, usize::MAX));
            self.heap.add(Kind::Application, 0, &[text])
        });
        Ok(self.heap.keep(value))
    }

    /// `None` unless there is a literal for each sort, and is a value of that.
    fn values_of(
        &mut self,
        literals: &[LiteralId],
        sorts: &[SortId],
    ) -> Result<Option<Vec<Value>>, Halt> {
        if literals.len() != sorts.len() {
            return Ok(None);
        }
        literals.iter().zip(sorts).map(|(&literal, &sort)| self.value_of(literal, sort)).collect()
    }

    pub(super) fn value_of(&mut self, id: LiteralId, sort: SortId) -> Converted {
        self.spend(1)?;
        let value = match &self.literals[id] {
            &Literal::Boolean(holds) => Value::boolean(holds),
            Literal::Integer(number) => self.heap.add_integer(number),
            Literal::Fraction(number) => self.heap.add_rational(number),
            Literal::Term(..) => return self.value_of_term(id, sort),
            Literal::List(_) | Literal::Set(_) | Literal::Bag(_) => {
                return self.value_of_collection(id, sort);
            }
            Literal::MultiAction(_) => return Ok(None),
        };
        Ok(self.belongs(value, sort).then_some(value))
    }

    fn value_of_collection(&mut self, id: LiteralId, sort: SortId) -> Converted {
        let sorts = &self.program.signature.sorts;
        let Some(element) = sorts.element(sort) else { return Ok(None) };
        let parts = self.literals.parts(id);
        let Some(items) = self.values_of(&parts, &vec![element; parts.len()])? else {
            return Ok(None);
        };
        match (&self.literals[id], sorts.container(sort).map(Container::widened)) {
            (Literal::List(_), None | Some(Container::List)) => {
                Ok(Some(self.heap.list(&items, Value::EMPTY_LIST)))
            }
            (Literal::Set(_), None | Some(Container::Set)) => self.set_of(items).map(Some),
            (Literal::Set(_), Some(Container::Bag)) if items.is_empty() => {
                Ok(Some(Value::EMPTY_BAG))
            }
            (Literal::Bag(counted), None | Some(Container::Bag)) => {
                let mut entries = Vec::new();
                for (item, (_, count)) in items.into_iter().zip(counted) {
                    entries.extend([item, self.heap.add_integer(count)]);
                }
                self.bag_of(&entries)
            }
            _ => Ok(None),
        }
    }

    /// Fails if several declarations of the name fit, since a label does not say which it has.
    fn value_of_term(&mut self, id: LiteralId, sort: SortId) -> Converted {
        let signature = &self.program.signature;
        let Literal::Term(name, _) = &self.literals[id] else { return Ok(None) };
        let declared = signature.functions_named(name);
        let parts = self.literals.parts(id);
        if declared.is_empty() {
            return if sort == ANY { self.undeclared_term(name.clone(), &parts) } else { Ok(None) };
        }
        let mut readings = Vec::new();
        for &function in declared {
            readings.extend(self.read_as_call(function, &parts, sort)?);
        }
        if readings.iter().any(|&reading| self.construction(reading).is_some()) {
            readings.retain(|&reading| self.construction(reading).is_some());
        }
        self.heap.sort(&mut readings);
        if readings.len() > 1 {
            let text = quote(&self.literals.text(id, MAX_SHOWN));
            let cause = format!(
                "the model has the value {text}, which fits several declarations of its name"
            );
            return Err(Fault::new(self.place, cause)
                .with_help("give those different names")
                .into());
        }
        Ok(readings.pop())
    }

    /// A mapping in a label has not reduced, or is a function that stands as a value.
    fn read_as_call(&mut self, id: FunctionId, parts: &[LiteralId], sort: SortId) -> Converted {
        let signature = &self.program.signature;
        let function = &signature.functions[id];
        if parts.is_empty() && !function.parameters.is_empty() {
            let fits = signature.is_function_of_sort(id, sort);
            return Ok(fits.then_some(Value::inline(Kind::Call, id.to_u32())));
        }
        if !signature.sorts.fits(function.result, sort) {
            return Ok(None);
        }
        let Some(arguments) = self.values_of(parts, &function.parameters)? else { return Ok(None) };
        if function.role == Role::Constructor {
            return self.call(id, &arguments).map(Some);
        }
        Ok(Some(self.heap.add(Kind::Call, id.to_u32(), &arguments)))
    }

    fn undeclared_term(&mut self, name: Box<str>, parts: &[LiteralId]) -> Converted {
        let Some(mut values) = self.values_of(parts, &vec![ANY; parts.len()])? else {
            return Ok(None);
        };
        values.insert(0, self.heap.name(&name));
        Ok(Some(self.heap.add(Kind::Named, 0, &values)))
    }

    /// The literal of a multi-action whose variables are bound, for a property without a model.
    pub fn literal_of_multi_action(&mut self, multi_action: TermId) -> Result<LiteralId, Halt> {
        let terms = &self.program.terms;
        let mut actions = Vec::new();
        for &action in &terms[multi_action].operands {
            let Operator::Free(name) = &terms[action].operator else { continue };
            if self.program.has_wildcard(&terms[action]) {
                let cause = "without a model, munu cannot tell which labels `_` matches";
                return Err(Fault::new(terms[action].span, cause)
                    .with_help("name the values, as in `exists n: Nat. val(n < 3) && a(n)`")
                    .with_help("a label that has `_` itself is written in double quotes")
                    .into());
            }
            let arguments = self.arguments_of(action)?;
            self.place = terms[action].span;
            let arguments = self.literals_of(arguments)?;
            actions.push(self.literals.term(name, arguments));
        }
        Ok(self.literals.multi_action(actions))
    }

    fn literals_of(&mut self, values: Vec<Value>) -> Result<Vec<LiteralId>, Halt> {
        values.into_iter().map(|value| self.literal_of(value)).collect()
    }

    fn literal_of(&mut self, value: Value) -> Result<LiteralId, Halt> {
        self.spend(1)?;
        let value = self.listed(value)?;
        if self.has_undefined_part(value) {
            return Err(self.not_reduced(value, self.place));
        }
        let (symbol, parts) = self.heap.open(value);
        let mut parts = parts.to_vec();
        let literal = match value.kind() {
            Kind::Boolean => Literal::Boolean(value == Value::TRUE),
            kind if kind.is_number() => {
                Literal::number(self.heap.rational(value).unwrap_or_default())
            }
            Kind::Construction | Kind::Compared | Kind::Call => {
                let name = &self.program.signature.functions[FunctionId::from_u32(symbol)].name;
                Literal::Term(name.clone(), self.literals_of(parts)?.into())
            }
            Kind::Named => {
                let name = self.heap.name_text(parts.remove(0));
                Literal::Term(name.into(), self.literals_of(parts)?.into())
            }
            Kind::List => Literal::List(self.literals_of(self.heap.items(value).0)?.into()),
            Kind::Set => Literal::set(self.literals_of(parts)?),
            Kind::Bag if parts.is_empty() => Literal::bag(Vec::new()),
            Kind::Bag => {
                let elements = self.literals_of(self.heap.parts(parts[0]).to_vec())?;
                let counts =
                    self.heap.parts(parts[1]).iter().filter_map(|&count| self.heap.integer(count));
                Literal::bag(elements.into_iter().zip(counts).collect())
            }
            _ => {
                let cause =
                    "without a model, munu cannot write a function or an infinite set in an action";
                return Err(Fault::new(self.place, cause).into());
            }
        };
        Ok(self.literals.add(literal))
    }

    /// Whether a label could spell the value as an expression, as it can a set by a comprehension.
    pub(super) fn has_other_spellings(&self, value: Value) -> bool {
        let mut waiting = vec![value];
        let mut seen = FxHashSet::default();
        while let Some(value) = waiting.pop() {
            if !value.is_plain() || value.is(Kind::Set) || value.is(Kind::Bag) {
                return true;
            }
            waiting.extend(self.heap.parts(value).iter().filter(|&&part| seen.insert(part)));
        }
        false
    }
}
