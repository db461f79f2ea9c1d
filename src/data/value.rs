//! Constant values, each stored once, so that equal values have equal ids however they are
//! spelled: blanks, the order of a set, and the order of a multi-action do not matter.

use std::cmp::Ordering;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::{Binary, Expression, Expressions, Shape, Unary, parse_arguments, parse_expression};
use crate::graph::{Id, Interner};
use crate::syntax::{Kind, Tokens};
use crate::text::{Fault, Span, quote};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    Boolean(bool),
    /// Of any size. The digits have no leading zero, and zero is not negative.
    Integer {
        negative: bool,
        digits: Box<str>,
    },
    /// In lowest terms, and not whole.
    Fraction(i128, u64),
    /// A constructor or an action, with its arguments.
    Term(Box<str>, Box<[Id<Value>]>),
    List(Box<[Id<Value>]>),
    Set(Box<[Id<Value>]>),
    Bag(Box<[(Id<Value>, u128)]>),
    /// The bag of the actions that happen at once.
    MultiAction(Box<[Id<Value>]>),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Values(Interner<Value>);

impl std::ops::Index<Id<Value>> for Values {
    type Output = Value;

    fn index(&self, id: Id<Value>) -> &Value {
        &self.0[id]
    }
}

impl Values {
    pub fn boolean(&mut self, value: bool) -> Id<Value> {
        self.0.add(Value::Boolean(value))
    }

    pub fn term(&mut self, name: &str, arguments: Vec<Id<Value>>) -> Id<Value> {
        self.0.add(Value::Term(name.into(), arguments.into()))
    }

    pub fn multi_action(&mut self, mut actions: Vec<Id<Value>>) -> Id<Value> {
        actions.sort_unstable_by_key(|id| id.index());
        self.0.add(Value::MultiAction(actions.into()))
    }

    /// For each value without a set, a bag or a fraction in it, what [`fingerprint`] gives for its text.
    pub fn fingerprints(&self) -> Vec<u64> {
        let mut prints: Vec<u64> = Vec::with_capacity(self.0.len());
        for (id, value) in self.0.iter() {
            let own = match value {
                Value::Boolean(holds) => word_print(if *holds { "true" } else { "false" }),
                Value::Integer { digits: word, .. } | Value::Term(word, _) => word_print(word),
                _ => 0,
            };
            prints.push(
                self.parts(id).iter().fold(own, |sum, part| sum.wrapping_add(prints[part.index()])),
            );
        }
        prints
    }

    /// The values directly inside `value`.
    pub fn parts(&self, value: Id<Value>) -> Vec<Id<Value>> {
        match &self[value] {
            Value::Boolean(_) | Value::Integer { .. } | Value::Fraction(..) => Vec::new(),
            Value::Term(_, parts)
            | Value::List(parts)
            | Value::Set(parts)
            | Value::MultiAction(parts) => parts.to_vec(),
            Value::Bag(entries) => entries.iter().map(|&(element, _)| element).collect(),
        }
    }

    /// The value of an expression of `text` that needs no computing.
    pub fn constant(
        &mut self,
        root: Id<Expression>,
        expressions: &Expressions,
        text: &str,
    ) -> Result<Id<Value>, Fault> {
        let mut results = Vec::new();
        let mut work = vec![(root, false)];
        while let Some((id, has_operands)) = work.pop() {
            let expression = &expressions[id];
            let operands = match &expression.shape {
                Shape::Boolean(_) | Shape::Number(_) => &[][..],
                Shape::Call(_, items)
                | Shape::List(items)
                | Shape::Set(items)
                | Shape::Bag(items) => items,
                Shape::Unary(Unary::Minus, operand) => std::slice::from_ref(operand),
                Shape::Binary(Binary::Divide, left, right) => &[*left, *right][..],
                Shape::Unary(..) | Shape::Binary(..) => return Err(not_constant(expression, text)),
            };
            if has_operands {
                let operands = results.split_off(results.len() - operands.len());
                let value = self.assemble(&expression.shape, operands, text);
                results.push(self.0.add(value.ok_or_else(|| not_constant(expression, text))?));
            } else {
                work.push((id, true));
                work.extend(operands.iter().rev().map(|&operand| (operand, false)));
            }
        }
        Ok(results[0])
    }

    fn assemble(&self, shape: &Shape, mut operands: Vec<Id<Value>>, text: &str) -> Option<Value> {
        Some(match shape {
            Shape::Boolean(value) => Value::Boolean(*value),
            Shape::Number(span) => {
                let digits = span.of(text).trim_start_matches('0');
                let digits = if digits.is_empty() { "0" } else { digits };
                Value::Integer { negative: false, digits: digits.into() }
            }
            Shape::Call(name, _) => Value::Term(name.of(text).into(), operands.into()),
            Shape::List(_) => Value::List(operands.into()),
            Shape::Set(_) => {
                operands.sort_unstable_by_key(|id| id.index());
                operands.dedup();
                Value::Set(operands.into())
            }
            Shape::Bag(_) => self.bag(&operands)?,
            Shape::Binary(..) => self.fraction(operands[0], operands[1])?,
            Shape::Unary(..) => match &self[operands[0]] {
                Value::Fraction(numerator, denominator) => {
                    Value::Fraction(-numerator, *denominator)
                }
                Value::Integer { negative, digits } => Value::Integer {
                    negative: !negative && &**digits != "0",
                    digits: digits.clone(),
                },
                _ => return None,
            },
        })
    }

    /// mCRL2 writes a real number as a quotient.
    fn fraction(&self, numerator: Id<Value>, denominator: Id<Value>) -> Option<Value> {
        let (
            Value::Integer { negative, digits: above },
            Value::Integer { negative: false, digits: below },
        ) = (&self[numerator], &self[denominator])
        else {
            return None;
        };
        let (above, below) =
            (above.parse::<u64>().ok()?, below.parse::<u64>().ok().filter(|&below| below > 0)?);
        let (mut divisor, mut rest) = (above, below);
        while rest > 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        Some(match below / divisor {
            1 => {
                Value::Integer { negative: *negative, digits: (above / divisor).to_string().into() }
            }
            below => {
                Value::Fraction(i128::from(above / divisor) * if *negative { -1 } else { 1 }, below)
            }
        })
    }

    fn bag(&self, elements_and_counts: &[Id<Value>]) -> Option<Value> {
        let mut entries = Vec::new();
        for pair in elements_and_counts.chunks_exact(2) {
            let Value::Integer { negative: false, digits } = &self[pair[1]] else { return None };
            entries.push((pair[0], u128::from(digits.parse::<u64>().ok()?)));
        }
        entries.sort_unstable_by_key(|(element, _)| element.index());
        let merged = entries.chunk_by(|a, b| a.0 == b.0);
        let merged = merged.map(|run| (run[0].0, run.iter().map(|(_, count)| count).sum()));
        Some(Value::Bag(merged.filter(|&(_, count)| count > 0).collect()))
    }

    /// The value that `text` spells, if it is a constant.
    pub fn parse(&mut self, text: &str) -> Option<Id<Value>> {
        let (mut tokens, mut expressions) = (Tokens::new(text), Expressions::default());
        let root = parse_expression(&mut tokens, &mut expressions).ok()?;
        is_spent(&tokens, text).then(|| self.constant(root, &expressions, text).ok())?
    }

    /// The multi-action that `label` spells, if it is one.
    pub fn parse_label(&mut self, label: &str) -> Option<Id<Value>> {
        let (mut tokens, mut expressions) = (Tokens::new(label), Expressions::default());
        let mut actions = Vec::new();
        while actions.is_empty() || tokens.eat("|") {
            let name = (tokens.kind() == Kind::Name).then(|| tokens.take().span.of(label))?;
            let arguments = parse_arguments(&mut tokens, &mut expressions).ok()?.into_iter();
            let arguments = arguments.map(|id| self.constant(id, &expressions, label).ok());
            let arguments = arguments.collect::<Option<_>>()?;
            actions.push(self.term(name, arguments));
        }
        is_spent(&tokens, label).then(|| self.multi_action(actions))
    }

    /// The order of two integers; other values have none.
    pub fn order(&self, left: Id<Value>, right: Id<Value>) -> Option<Ordering> {
        let (
            Value::Integer { negative: left_negative, digits: left },
            Value::Integer { negative: right_negative, digits: right },
        ) = (&self[left], &self[right])
        else {
            return None;
        };
        let magnitudes = (left.len(), left).cmp(&(right.len(), right));
        let among_like_signs = if *left_negative { magnitudes.reverse() } else { magnitudes };
        Some(right_negative.cmp(left_negative).then(among_like_signs))
    }
}

/// A hash that all spellings of one value share, at a small part of the cost of parsing.
/// There is none for texts whose spellings can differ in their words.
pub(crate) fn fingerprint(text: &str) -> Option<u64> {
    let words = text
        .split(|c: char| !c.is_ascii_alphanumeric() && c != '_' && c != '\'')
        .filter(|word| !word.is_empty());
    (text.is_ascii() && !text.contains(['{', '/']))
        .then(|| words.map(word_print).fold(0, u64::wrapping_add))
}

fn word_print(word: &str) -> u64 {
    FxBuildHasher.hash_one(word.trim_start_matches('0'))
}

/// A `%` in a model's text starts no comment, so what follows it must not be skipped.
fn is_spent(tokens: &Tokens, text: &str) -> bool {
    tokens.kind() == Kind::End && !text.contains('%')
}

fn not_constant(expression: &Expression, text: &str) -> Fault {
    let help = format!("{} is not a constant; write its value", quote(expression.span.of(text)));
    needs_computing(expression.span, help)
}

pub(crate) fn needs_computing(span: Span, help: impl Into<String>) -> Fault {
    Fault::new(span, "munu does not compute with data").with_help(help)
}
