//! Values, each stored once, so that equal values have equal ids however they are spelled: blanks,
//! the order of a set, and the order of a multi-action do not matter.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};
use rustc_hash::FxHashSet;

use crate::base::collections::{Id, Interner};
use crate::base::text::Span;
use crate::data::types::builtins::is_builtin;
use crate::data::{Binary, Expression, Expressions, Shape, Unary};

pub(crate) type ValueId = Id<Value>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    Boolean(bool),
    Integer(IBig),
    /// In lowest terms, and not whole.
    Fraction(i128, u64),
    /// A constructor or an action, with its arguments.
    Term(Box<str>, Box<[Id<Value>]>),
    List(Box<[Id<Value>]>),
    /// Sorted by id, as are the next two.
    Set(Box<[Id<Value>]>),
    /// All values of an infinite sort but these.
    Cofinite(Box<[Id<Value>]>),
    Bag(Box<[(Id<Value>, IBig)]>),
    /// The bag of the actions that happen at once.
    MultiAction(Box<[Id<Value>]>),
    /// A declared function, by its number.
    Function(u32),
    /// A `lambda`, by the number of its term, with the values of its free variables.
    Closure(u32, Box<[Id<Value>]>),
    /// A function with other results for some arguments, which are sorted.
    Updated(Id<Value>, Box<[(Id<Value>, Id<Value>)]>),
    /// Stands for the term at this place, which did not reduce.
    Stuck(Span),
}

impl Value {
    pub fn set(mut items: Vec<Id<Value>>) -> Value {
        items.sort_unstable_by_key(|id| id.index());
        items.dedup();
        Value::Set(items.into())
    }

    pub fn bag(mut entries: Vec<(Id<Value>, IBig)>) -> Value {
        entries.sort_unstable_by_key(|(element, _)| element.index());
        let merged = entries
            .chunk_by(|a, b| a.0 == b.0)
            .map(|run| (run[0].0, run.iter().map(|(_, count)| count).sum()));
        Value::Bag(merged.filter(|(_, count)| *count > IBig::ZERO).collect())
    }

    /// About its memory, in units of four bytes.
    pub fn size(&self) -> usize {
        16 + match self {
            Value::Integer(number) => number.unsigned_abs().bit_len() / 32,
            Value::Term(_, parts)
            | Value::List(parts)
            | Value::Set(parts)
            | Value::Cofinite(parts)
            | Value::Closure(_, parts) => parts.len(),
            Value::Bag(entries) => 8 * entries.len(),
            Value::Updated(_, entries) => 2 * entries.len(),
            _ => 0,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Values {
    all: Interner<Value>,
    size: u64,
}

impl std::ops::Index<Id<Value>> for Values {
    type Output = Value;

    fn index(&self, id: Id<Value>) -> &Value {
        &self.all[id]
    }
}

impl Values {
    pub fn add(&mut self, value: Value) -> Id<Value> {
        let (size, count) = (value.size() as u64, self.all.len());
        let id = self.all.add(value);
        self.size += if id.index() == count { size } else { 0 };
        id
    }

    /// The sum of [`Value::size`].
    pub fn size(&self) -> u64 {
        self.size
    }

    pub fn iter(&self) -> impl Iterator<Item = (Id<Value>, &Value)> {
        self.all.iter()
    }

    pub fn boolean(&mut self, value: bool) -> Id<Value> {
        self.add(Value::Boolean(value))
    }

    pub fn number(&mut self, number: IBig) -> Id<Value> {
        self.add(Value::Integer(number))
    }

    pub fn term(&mut self, name: &str, arguments: Vec<Id<Value>>) -> Id<Value> {
        self.add(Value::Term(name.into(), arguments.into()))
    }

    pub fn multi_action(&mut self, mut actions: Vec<Id<Value>>) -> Id<Value> {
        actions.sort_unstable_by_key(|id| id.index());
        self.add(Value::MultiAction(actions.into()))
    }

    pub fn integer(&self, value: Id<Value>) -> Option<&IBig> {
        if let Value::Integer(number) = &self[value] { Some(number) } else { None }
    }

    pub fn list(&self, value: Id<Value>) -> Option<&[Id<Value>]> {
        if let Value::List(items) = &self[value] { Some(items) } else { None }
    }

    /// The listed elements of a set, and whether it is all but those.
    pub fn set(&self, value: Id<Value>) -> Option<(&[Id<Value>], bool)> {
        match &self[value] {
            Value::Set(items) => Some((items, false)),
            Value::Cofinite(items) => Some((items, true)),
            _ => None,
        }
    }

    /// The arguments of a term with this name.
    pub fn fields(&self, value: Id<Value>, name: &str) -> Option<&[Id<Value>]> {
        match &self[value] {
            Value::Term(own, fields) if **own == *name => Some(fields),
            _ => None,
        }
    }

    /// The values directly inside `value`, if it is no function.
    pub fn parts(&self, value: Id<Value>) -> Vec<Id<Value>> {
        match &self[value] {
            Value::Term(_, parts)
            | Value::List(parts)
            | Value::Set(parts)
            | Value::Cofinite(parts)
            | Value::MultiAction(parts) => parts.to_vec(),
            Value::Bag(entries) => entries.iter().map(|&(element, _)| element).collect(),
            _ => Vec::new(),
        }
    }

    /// Whether `test` accepts the value, or one inside it.
    pub fn holds(&self, value: Id<Value>, test: impl Fn(&Value) -> bool) -> bool {
        let (mut seen, mut stack) = (FxHashSet::default(), vec![value]);
        while let Some(value) = stack.pop() {
            if test(&self[value]) {
                return true;
            }
            stack.extend(self.parts(value).into_iter().filter(|&part| seen.insert(part)));
        }
        false
    }

    /// The names in the arguments of all actions, each with the number of its own arguments.
    pub fn constructors(&self) -> FxHashSet<(Box<str>, usize)> {
        let outer = self.iter().filter(|(_, value)| !matches!(value, Value::MultiAction(_)));
        let names = outer.flat_map(|(id, _)| self.parts(id)).filter_map(|part| match &self[part] {
            Value::Term(name, fields) => Some((name, fields.len())),
            _ => None,
        });
        FxHashSet::from_iter(names).into_iter().map(|(name, count)| (name.clone(), count)).collect()
    }

    /// The value of an expression of `text`, if it needs no computing. Names are taken for constructors.
    pub fn constant(
        &mut self,
        root: Id<Expression>,
        expressions: &Expressions,
        text: &str,
    ) -> Option<Id<Value>> {
        let (mut results, mut work) = (Vec::new(), vec![(root, false)]);
        while let Some((id, has_operands)) = work.pop() {
            let shape = &expressions[id].shape;
            let operands = shape.operands();
            if has_operands {
                let operands = results.split_off(results.len() - operands.len());
                let value = self.assemble(shape, operands, text)?;
                results.push(self.add(value));
            } else {
                work.push((id, true));
                work.extend(operands.iter().rev().map(|&operand| (operand, false)));
            }
        }
        results.pop()
    }

    /// The same for an expression in a formula, where a built-in function's name means that function.
    pub fn written_constant(
        &mut self,
        root: Id<Expression>,
        expressions: &Expressions,
        text: &str,
    ) -> Option<Id<Value>> {
        let mut parts = vec![root];
        while let Some(shape) = parts.pop().map(|part| &expressions[part].shape) {
            if matches!(shape, Shape::Call(name, arguments) if !arguments.is_empty() && is_builtin(name.of(text)))
            {
                return None;
            }
            parts.extend(shape.operands());
        }
        self.constant(root, expressions, text)
    }

    fn assemble(&self, shape: &Shape, operands: Vec<Id<Value>>, text: &str) -> Option<Value> {
        Some(match shape {
            Shape::Boolean(value) => Value::Boolean(*value),
            Shape::Number(span) => Value::Integer(span.of(text).parse().ok()?),
            Shape::Call(name, _) => Value::Term(name.of(text).into(), operands.into()),
            Shape::List(_) => Value::List(operands.into()),
            Shape::Set(_) => Value::set(operands),
            Shape::Bag(_) => self.bag(&operands)?,
            Shape::Binary(Binary::Divide, ..) => {
                fraction(self.integer(operands[0])?, self.integer(operands[1])?)?
            }
            Shape::Unary(Unary::Minus, _) => match &self[operands[0]] {
                Value::Fraction(numerator, denominator) => {
                    Value::Fraction(-numerator, *denominator)
                }
                Value::Integer(number) => Value::Integer(-number),
                _ => return None,
            },
            _ => return None,
        })
    }

    pub fn bag(&self, elements_and_counts: &[Id<Value>]) -> Option<Value> {
        let entries = elements_and_counts.chunks_exact(2).map(|pair| {
            Some((pair[0], self.integer(pair[1]).filter(|count| **count >= IBig::ZERO)?.clone()))
        });
        entries.collect::<Option<_>>().map(Value::bag)
    }
}

/// mCRL2 writes a real number as a quotient.
fn fraction(numerator: &IBig, denominator: &IBig) -> Option<Value> {
    let (above, below) = (
        i64::try_from(numerator).ok()?,
        u64::try_from(denominator).ok().filter(|&below| below > 0)?,
    );
    let (mut divisor, mut rest) = (above.unsigned_abs(), below);
    while rest > 0 {
        (divisor, rest) = (rest, divisor % rest);
    }
    let above = i128::from(above) / i128::from(divisor);
    Some(if below == divisor {
        Value::Integer(above.into())
    } else {
        Value::Fraction(above, below / divisor)
    })
}
