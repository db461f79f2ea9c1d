//! Parses data expressions with mCRL2's precedences.

use crate::base::collections::Id;
use crate::base::parsing::{Grammar, Level, Step, climb};
use crate::base::text::{Fault, Span};
use crate::data::syntax::{Kind, Tokens};
use crate::data::{
    Binary, Binding, Comparison, Declared, Expression, Expressions, Shape, Unary, parse_variables,
};

const PREFIX: Level = 12;

pub(crate) fn parse_expression(
    tokens: &mut Tokens,
    expressions: &mut Expressions,
) -> Result<Id<Expression>, Fault> {
    climb(&mut Parser { tokens, expressions })
}

/// Parses `val(e)`.
pub(crate) fn parse_condition(
    tokens: &mut Tokens,
    expressions: &mut Expressions,
) -> Result<Id<Expression>, Fault> {
    tokens.take();
    tokens.expect("(", "`(` after `val`")?;
    let condition = parse_expression(tokens, expressions)?;
    tokens.expect(")", "an operator or `)`")?;
    Ok(condition)
}

/// Parses `(e1, ..., en)` if it comes next.
pub(crate) fn parse_arguments(
    tokens: &mut Tokens,
    expressions: &mut Expressions,
) -> Result<Vec<Id<Expression>>, Fault> {
    let mut arguments = Vec::new();
    if tokens.eat("(") {
        arguments.push(parse_expression(tokens, expressions)?);
        while tokens.eat(",") {
            arguments.push(parse_expression(tokens, expressions)?);
        }
        tokens.expect(")", "`,` or `)`")?;
    }
    Ok(arguments)
}

struct Parser<'a, 't> {
    tokens: &'a mut Tokens<'t>,
    expressions: &'a mut Expressions,
}

enum Pending {
    Parenthesis(Span),
    Unary(Unary, Span),
    Binary(Binary, Id<Expression>),
    Items(Collection, Span, Vec<Id<Expression>>),
    Binder(Binding, Span, Vec<Declared>),
    /// The function, and its argument once that is read.
    Update(Id<Expression>, Option<Id<Expression>>),
    /// The body, the definitions so far, and the name of the next.
    Where(Id<Expression>, Vec<(Span, Id<Expression>)>, Span),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Collection {
    Arguments,
    Application,
    List,
    Set,
    Bag,
}

impl Parser<'_, '_> {
    fn done(&mut self, shape: Shape, start: Span) -> Step<Self> {
        Step::Done(self.expressions.add(Expression { shape, span: self.tokens.since(start) }))
    }

    /// The next operator with its level, and whether it groups to the right.
    fn operator(&self) -> Option<(Binary, Level, bool)> {
        let (Kind::Sign(text) | Kind::Word(text)) = self.tokens.kind() else { return None };
        Some(match text {
            "=>" => (Binary::Implies, 1, true),
            "||" => (Binary::Or, 2, true),
            "&&" => (Binary::And, 3, true),
            "==" => (Binary::Compare(Comparison::Equal), 4, false),
            "!=" => (Binary::Compare(Comparison::Unequal), 4, false),
            "<" => (Binary::Compare(Comparison::Less), 5, false),
            "<=" => (Binary::Compare(Comparison::AtMost), 5, false),
            ">" => (Binary::Compare(Comparison::Greater), 5, false),
            ">=" => (Binary::Compare(Comparison::AtLeast), 5, false),
            "in" => (Binary::In, 5, false),
            "|>" => (Binary::Prepend, 6, true),
            "<|" => (Binary::Append, 7, false),
            "+" if self.tokens.second().kind == Kind::Sign("+") => (Binary::Concatenate, 8, false),
            "+" => (Binary::Add, 9, false),
            "-" => (Binary::Subtract, 9, false),
            "/" => (Binary::Divide, 10, false),
            "div" => (Binary::Quotient, 10, false),
            "mod" => (Binary::Remainder, 10, false),
            "*" => (Binary::Multiply, 11, false),
            "." => (Binary::Index, 11, false),
            _ => return None,
        })
    }

    /// Goes on with a collection after one of its items.
    fn after_item(
        &mut self,
        mut collection: Collection,
        start: Span,
        items: Vec<Id<Expression>>,
    ) -> Result<Step<Self>, Fault> {
        if collection == Collection::Set
            && items.len() == 1
            && self.tokens.kind() == Kind::Sign(":")
        {
            collection = Collection::Bag;
        }
        let needs_count = collection == Collection::Bag && items.len() % 2 == 1;
        if needs_count {
            self.tokens.expect(":", "`:` and a count")?;
        }
        if needs_count || self.tokens.eat(",") {
            return Ok(Step::Await(Pending::Items(collection, start, items), 0));
        }
        let (closer, shape) = match collection {
            Collection::Arguments => (")", Shape::Call(start, items)),
            Collection::Application => (")", Shape::Apply(items)),
            Collection::List => ("]", Shape::List(items)),
            Collection::Set => ("}", Shape::Set(items)),
            Collection::Bag => ("}", Shape::Bag(items)),
        };
        if !self.tokens.eat(closer) {
            return Err(self.tokens.expected(&format!("`,` or `{closer}`")));
        }
        Ok(self.done(shape, start))
    }

    fn at_comprehension(&self) -> bool {
        let mut ahead = self.tokens.clone();
        ahead.eat_kind(Kind::Name)
            && ahead.eat(":")
            && super::sort_syntax::parse_sort(&mut ahead).is_ok()
            && ahead.kind() == Kind::Sign("|")
    }

    fn definition(
        &mut self,
        body: Id<Expression>,
        before: Vec<(Span, Id<Expression>)>,
    ) -> Result<Step<Self>, Fault> {
        let name = self.tokens.name("a name")?;
        self.tokens.expect("=", "`=`").map(|()| Step::Await(Pending::Where(body, before, name), 0))
    }
}

impl Grammar for Parser<'_, '_> {
    type Node = Id<Expression>;
    type Pending = Pending;

    fn operand(&mut self, floor: Level) -> Result<Step<Self>, Fault> {
        let before = self.tokens.clone();
        let token = self.tokens.take();
        let start = token.span;
        let items = |collection| Step::Await(Pending::Items(collection, start, Vec::new()), 0);
        let unary = |operator| Step::Await(Pending::Unary(operator, start), PREFIX);
        Ok(match token.kind {
            Kind::Word("true") => self.done(Shape::Boolean(true), start),
            Kind::Word("false") => self.done(Shape::Boolean(false), start),
            Kind::Number => self.done(Shape::Number(start), start),
            Kind::Name if self.tokens.eat("(") => items(Collection::Arguments),
            Kind::Name => self.done(Shape::Call(start, Vec::new()), start),
            Kind::Sign("(") => Step::Await(Pending::Parenthesis(start), 0),
            Kind::Sign("[") if self.tokens.eat("]") => self.done(Shape::List(Vec::new()), start),
            Kind::Sign("[") => items(Collection::List),
            Kind::Sign("{") if self.tokens.eat("}") => self.done(Shape::Set(Vec::new()), start),
            Kind::Sign("{") if self.tokens.eat(":") => {
                self.tokens.expect("}", "`}`")?;
                self.done(Shape::Bag(Vec::new()), start)
            }
            Kind::Sign("{") if self.at_comprehension() => {
                let variables = parse_variables(self.tokens)?;
                self.tokens
                    .eat("|")
                    .then_some(())
                    .filter(|()| variables.len() == 1)
                    .ok_or_else(|| self.tokens.expected("one variable, and then `|`"))?;
                Step::Await(Pending::Binder(Binding::Comprehension, start, variables), 0)
            }
            Kind::Sign("{") => items(Collection::Set),
            Kind::Sign("!") => unary(Unary::Not),
            Kind::Sign("-") => unary(Unary::Minus),
            Kind::Sign("#") => unary(Unary::Size),
            Kind::Word(word @ ("forall" | "exists" | "lambda")) => {
                let binding = [("forall", Binding::Forall), ("exists", Binding::Exists)]
                    .iter()
                    .find(|(own, _)| *own == word)
                    .map_or(Binding::Lambda, |&(_, binding)| binding);
                let variables = parse_variables(self.tokens)?;
                self.tokens.expect(".", "`,` or `.`")?;
                Step::Await(Pending::Binder(binding, start, variables), floor.max(1))
            }
            _ => return Err(before.expected("a value")),
        })
    }

    fn extend(&mut self, left: Self::Node, floor: Level) -> Result<Option<Step<Self>>, Fault> {
        if floor == 0 && self.tokens.eat_kind(Kind::Word("whr")) {
            return self.definition(left, Vec::new()).map(Some);
        } else if self.tokens.eat("[") {
            return Ok(Some(Step::Await(Pending::Update(left, None), 0)));
        } else if self.tokens.eat("(") {
            return Ok(Some(Step::Await(
                Pending::Items(Collection::Application, self.expressions[left].span, vec![left]),
                0,
            )));
        }
        let Some((operator, level, to_the_right)) = self.operator().filter(|op| op.1 >= floor)
        else {
            return Ok(None);
        };
        self.tokens.take();
        if operator == Binary::Concatenate {
            self.tokens.take();
        }
        Ok(Some(Step::Await(Pending::Binary(operator, left), level + Level::from(!to_the_right))))
    }

    fn resume(&mut self, pending: Pending, operand: Self::Node) -> Result<Step<Self>, Fault> {
        Ok(match pending {
            Pending::Parenthesis(start) => {
                self.tokens.expect(")", "an operator or `)`")?;
                self.expressions[operand].span = self.tokens.since(start);
                Step::Done(operand)
            }
            Pending::Unary(operator, start) => self.done(Shape::Unary(operator, operand), start),
            Pending::Binary(operator, left) => {
                self.done(Shape::Binary(operator, left, operand), self.expressions[left].span)
            }
            Pending::Binder(binding, start, variables) => {
                if binding == Binding::Comprehension {
                    self.tokens.expect("}", "an operator or `}`")?;
                }
                self.done(Shape::Binder(binding, variables, operand), start)
            }
            Pending::Update(function, None) => {
                self.tokens.expect("->", "an operator or `->`")?;
                Step::Await(Pending::Update(function, Some(operand)), 0)
            }
            Pending::Update(function, Some(argument)) => {
                self.tokens.expect("]", "an operator or `]`")?;
                self.done(
                    Shape::Update([function, argument, operand]),
                    self.expressions[function].span,
                )
            }
            Pending::Where(body, mut definitions, name) => {
                definitions.push((name, operand));
                if self.tokens.eat(",") {
                    return self.definition(body, definitions);
                } else if !self.tokens.eat_kind(Kind::Word("end")) {
                    return Err(self.tokens.expected("`,` or `end`"));
                }
                self.done(Shape::Where(body, definitions), self.expressions[body].span)
            }
            Pending::Items(collection, start, mut items) => {
                items.push(operand);
                self.after_item(collection, start, items)?
            }
        })
    }
}
