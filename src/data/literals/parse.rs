//! Reads texts and expressions as literals, in linear time and without recursion.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::{Literal, LiteralId, Literals};
use crate::base::collections::Id;
use crate::base::text::{Diagnostic, Error, Fault, Span, quote};
use crate::data::syntax::expression::MAX_DIGITS;
use crate::data::syntax::{Kind, Tokens};
use crate::data::types::builtins::Builtin;
use crate::data::{
    Binary, Expression, Expressions, Shape, Unary, parse_expression, parse_multi_action,
};

/// A step in the walk over an expression.
enum Task {
    Enter(Id<Expression>),
    /// Its operands are the last so many results.
    Assemble(Id<Expression>, usize),
}

impl Literals {
    /// The literal that `text` spells, if it is one.
    pub fn parse(&mut self, text: &str) -> Option<LiteralId> {
        let mut tokens = Tokens::new(text);
        let mut expressions = Expressions::default();
        let root = parse_expression(&mut tokens, &mut expressions).ok()?;
        is_whole(&tokens, text).then(|| self.of_expression(root, &expressions, text))?
    }

    /// The multi-action that `label` spells, if it is one.
    pub fn parse_label(&mut self, label: &str) -> Option<LiteralId> {
        let mut tokens = Tokens::new(label);
        let mut expressions = Expressions::default();
        let mut actions = Vec::new();
        for (name, written) in parse_multi_action(&mut tokens, &mut expressions).ok()? {
            let mut arguments = Vec::new();
            for argument in written {
                arguments.push(self.of_expression(argument, &expressions, label)?);
            }
            actions.push(self.term(name.of(label), arguments));
        }
        is_whole(&tokens, label).then(|| self.multi_action(actions))
    }

    /// The same, where CADP's offers count as arguments: `PUT !1 !TRUE` is `PUT(1, true)`.
    pub fn parse_label_or_offers(&mut self, label: &str) -> Option<LiteralId> {
        let Some((gate, offers)) = label.split_once('!').filter(|(gate, _)| !gate.contains('('))
        else {
            return self.parse_label(label);
        };
        let mut is_quoted = false;
        let ends_offer = |c| {
            is_quoted ^= c == '"';
            c == '!' && !is_quoted
        };
        let arguments = offers.split(ends_offer).map(|offer| self.offer(offer.trim())).collect();
        let action = self.term(gate.trim(), arguments);
        Some(self.multi_action(vec![action]))
    }

    /// The multi-action of a label that has the shape of one, though some arguments are no literals.
    /// Each of those becomes a term that no formula can spell.
    pub fn parse_label_loosely(&mut self, label: &str) -> Option<LiteralId> {
        let mut actions = Vec::new();
        for action in split_outside_brackets(label, '|')? {
            let mut arguments = Vec::new();
            let mut name = action;
            if let Some((before, rest)) = action.split_once('(') {
                name = before.trim_end();
                for text in split_outside_brackets(rest.strip_suffix(')')?, ',')? {
                    arguments.push(self.parse(text).unwrap_or_else(|| self.term(text, Vec::new())));
                }
            }
            actions.push(self.term(name, arguments));
        }
        Some(self.multi_action(actions))
    }

    fn offer(&mut self, text: &str) -> LiteralId {
        if let "TRUE" | "FALSE" = text {
            return self.boolean(text == "TRUE");
        }
        // What does not parse is a string, say. It belongs to no sort, and no formula can spell it.
        let unsigned = text.strip_prefix('+').unwrap_or(text);
        self.parse(unsigned).unwrap_or_else(|| self.term(text, Vec::new()))
    }

    /// The literal of an expression in a formula, where the name of a built-in means that function.
    pub fn written_constant(
        &mut self,
        root: Id<Expression>,
        expressions: &Expressions,
        text: &str,
    ) -> Option<LiteralId> {
        let mut parts = vec![root];
        while let Some(part) = parts.pop() {
            let shape = &expressions[part].shape;
            if let Shape::Call(name, arguments) = shape
                && !arguments.is_empty()
                && Builtin::named(name.of(text)).is_some()
            {
                return None;
            }
            parts.extend(shape.operands());
        }
        self.of_expression(root, expressions, text)
    }

    /// `None` if the expression needs computing.
    fn of_expression(
        &mut self,
        root: Id<Expression>,
        expressions: &Expressions,
        text: &str,
    ) -> Option<LiteralId> {
        let mut results = Vec::new();
        let mut tasks = vec![Task::Enter(root)];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Enter(id) => {
                    let operands = expressions[id].shape.operands();
                    tasks.push(Task::Assemble(id, operands.len()));
                    tasks.extend(operands.into_iter().rev().map(Task::Enter));
                }
                Task::Assemble(id, count) => {
                    let operands = results.split_off(results.len() - count);
                    let literal = self.assemble(&expressions[id].shape, operands, text)?;
                    results.push(self.add(literal));
                }
            }
        }
        results.pop()
    }

    fn assemble(&self, shape: &Shape, operands: Vec<LiteralId>, text: &str) -> Option<Literal> {
        Some(match shape {
            Shape::Boolean(holds) => Literal::Boolean(*holds),
            Shape::Number(digits) => Literal::Integer(digits.of(text).parse().ok()?),
            Shape::Call(name, _) => Literal::Term(name.of(text).into(), operands.into()),
            Shape::List(_) => Literal::List(operands.into()),
            Shape::Set(_) => Literal::set(operands),
            Shape::Bag(_) => {
                let mut entries = Vec::new();
                for entry in operands.chunks_exact(2) {
                    let count = self.integer(entry[1]).filter(|count| **count >= IBig::ZERO)?;
                    entries.push((entry[0], count.clone()));
                }
                Literal::bag(entries)
            }
            // mCRL2 writes a real number as a quotient.
            Shape::Binary(Binary::Divide, ..) => {
                let numerator = self.integer(operands[0])?;
                let denominator = self.integer(operands[1]).filter(|own| **own > IBig::ZERO)?;
                Literal::number(RBig::from_parts_signed(numerator.clone(), denominator.clone()))
            }
            Shape::Unary(Unary::Minus, _) => match &self[operands[0]] {
                Literal::Fraction(number) => Literal::number(-&**number),
                Literal::Integer(number) => Literal::Integer(-number),
                _ => return None,
            },
            _ => return None,
        })
    }
}

/// The trimmed parts between those separators that are outside all brackets and quotes. `None` if a
/// part is empty, or if the brackets or quotes are not balanced.
pub(crate) fn split_outside_brackets(text: &str, separator: char) -> Option<Vec<&str>> {
    let mut parts = Vec::new();
    let mut start = 0;
    let mut depth: usize = 0;
    let mut is_quoted = false;
    for (offset, c) in text.char_indices() {
        match c {
            '"' => is_quoted = !is_quoted,
            _ if is_quoted => {}
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.checked_sub(1)?,
            _ if c == separator && depth == 0 => {
                parts.push(text[start..offset].trim());
                start = offset + c.len_utf8();
            }
            _ => {}
        }
    }
    parts.push(text[start..].trim());
    (depth == 0 && !is_quoted && !parts.contains(&"")).then_some(parts)
}

/// Fails if a label or a value of `file` has a number that would take too long to convert.
pub(crate) fn check_digits(text: &str, file: &str) -> Result<(), Error> {
    let mut numbers = text.as_bytes().split(|byte| !byte.is_ascii_digit());
    if text.len() <= MAX_DIGITS || numbers.all(|digits| digits.len() <= MAX_DIGITS) {
        return Ok(());
    }
    let cause = format!(
        "{} has a number of more than {MAX_DIGITS} digits, which is munu's limit",
        quote(text)
    );
    Err(Error::limit(Diagnostic::new(cause).in_file(file)))
}

/// A `%` in a model's text starts no comment, so what follows it must not be skipped.
fn is_whole(tokens: &Tokens, text: &str) -> bool {
    tokens.kind() == Kind::End && !text.contains('%')
}

/// The refusal to match an action with a label that may spell its arguments in another way.
pub(crate) fn unreadable(label: &str, span: Span) -> Fault {
    let label = quote(label);
    Fault::new(span, format!("the label {label} has an argument that munu cannot read as a value"))
        .with_help("match such labels with a pattern, such as 'name\\(.*\\)'")
}

/// The names of the actions with arguments in a label, whether or not those can be read.
pub(crate) fn action_names(label: &str) -> impl Iterator<Item = &str> {
    label.split('|').filter_map(|action| Some(action.split_once('(')?.0.trim()))
}
