//! Parses data expressions with mCRL2's precedences, by precedence climbing.

use super::expression::MAX_DIGITS;
use super::sort_syntax::parse_sort;
use crate::base::collections::Id;
use crate::base::parsing::Token;
use crate::base::parsing::{Associativity, Grammar, LOOSEST, Level, Step, climb, climb_from};
use crate::base::text::{Fault, Span};
use crate::data::syntax::{Kind, Tokens};
use crate::data::{
    Binary, Binding, Comparison, Declared, Expression, Expressions, Shape, Unary, parse_variables,
};

/// The level of `whr`, which binds less tightly than anything else.
const WHERE: Level = LOOSEST;
/// The level of `|>`, the loosest operator that binds more tightly than a comparison.
const COMPARAND: Level = 6;
/// The level of `!`, `-` and `#`, which bind more tightly than every infix operator.
const PREFIX: Level = 12;

pub(crate) fn parse_expression(
    tokens: &mut Tokens,
    expressions: &mut Expressions,
) -> Result<Id<Expression>, Fault> {
    climb(&mut Parser { tokens, expressions })
}

/// Parses one side of a comparison.
pub(crate) fn parse_comparand(
    tokens: &mut Tokens,
    expressions: &mut Expressions,
) -> Result<Id<Expression>, Fault> {
    climb_from(&mut Parser { tokens, expressions }, COMPARAND)
}

/// Parses `val(e)`.
pub(crate) fn parse_condition(
    tokens: &mut Tokens,
    expressions: &mut Expressions,
) -> Result<Id<Expression>, Fault> {
    tokens.take();
    tokens.expect("(", "`(` after `val`")?;
    let condition = match parse_quoted_comparison(tokens, expressions) {
        Some(comparison) => comparison,
        None => parse_expression(tokens, expressions)?,
    };
    tokens.expect(")", "an operator or `)`")?;
    Ok(condition)
}

/// Parses `output == "SYN+ACK"` or `"P.x" < 3`, if that comes next. The quotes let a formula name a state
/// parameter, or a value of one, that is no expression.
fn parse_quoted_comparison(
    tokens: &mut Tokens,
    expressions: &mut Expressions,
) -> Option<Id<Expression>> {
    let mut ahead = tokens.clone();
    let left = ahead.take();
    let sign = ahead.take();
    let right = ahead.take();
    let comparison = Comparison::ALL.into_iter().find(|own| sign.kind == Kind::Sign(own.sign()))?;
    if left.kind != Kind::Text && right.kind != Kind::Text {
        return None;
    }
    let mut sides = Vec::new();
    for Token { kind, span } in [left, right] {
        let shape = match kind {
            Kind::Text => Shape::Call(Span::new(span.start() + 1, span.end() - 1), Vec::new()),
            Kind::Name => Shape::Call(span, Vec::new()),
            Kind::Number if span.end() - span.start() <= MAX_DIGITS => Shape::Number(span),
            _ => return None,
        };
        sides.push(expressions.add(Expression { shape, span }));
    }
    *tokens = ahead;
    let shape = Shape::Binary(Binary::Compare(comparison), sides[0], sides[1]);
    Some(expressions.add(Expression { shape, span: left.span.to(right.span) }))
}

/// Parses `(e1, ..., en)` if it comes next.
pub(crate) fn parse_arguments(
    tokens: &mut Tokens,
    expressions: &mut Expressions,
) -> Result<Vec<Id<Expression>>, Fault> {
    if !tokens.eat("(") {
        return Ok(Vec::new());
    }
    let arguments = tokens.separated(",", |tokens| parse_expression(tokens, expressions))?;
    tokens.expect(")", "`,` or `)`")?;
    Ok(arguments)
}

/// The name of an action, and its arguments.
pub(crate) type WrittenAction = (Span, Vec<Id<Expression>>);

/// Parses `a(1)|b`.
pub(crate) fn parse_multi_action(
    tokens: &mut Tokens,
    expressions: &mut Expressions,
) -> Result<Vec<WrittenAction>, Fault> {
    tokens.separated("|", |tokens| {
        let name = tokens.name("an action")?;
        Ok((name, parse_arguments(tokens, expressions)?))
    })
}

struct Parser<'a, 't> {
    tokens: &'a mut Tokens<'t>,
    expressions: &'a mut Expressions,
}

/// The `name = value` pairs of a `whr` clause.
type Definitions = Vec<(Span, Id<Expression>)>;

/// A construct that waits for an operand. `start` is the span of its first token.
enum Pending {
    Parenthesis { start: Span },
    Unary { operator: Unary, start: Span },
    Binary { operator: Binary, left: Id<Expression> },
    Item { collection: Collection, start: Span, items: Vec<Id<Expression>> },
    Binder { binding: Binding, start: Span, variables: Vec<Declared> },
    UpdateArgument { function: Id<Expression> },
    UpdateValue { function: Id<Expression>, argument: Id<Expression> },
    Definition { body: Id<Expression>, earlier: Definitions, name: Span },
}

/// A construct with items in brackets.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Collection {
    /// The arguments of a name.
    Arguments,
    /// Any other function, as the first item, and its arguments.
    Application,
    List,
    Set,
    Bag,
}

struct Infix {
    operator: Binary,
    level: Level,
    associativity: Associativity,
}

/// The infix operator that comes next, if one does.
fn peek_infix(tokens: &Tokens) -> Option<Infix> {
    use Associativity::{Left, Right};

    let (Kind::Sign(text) | Kind::Word(text)) = tokens.kind() else { return None };
    let (operator, level, associativity) = match text {
        "=>" => (Binary::Implies, 1, Right),
        "||" => (Binary::Or, 2, Right),
        "&&" => (Binary::And, 3, Right),
        "==" => (Binary::Compare(Comparison::Equal), 4, Left),
        "!=" => (Binary::Compare(Comparison::Unequal), 4, Left),
        "<" => (Binary::Compare(Comparison::Less), 5, Left),
        "<=" => (Binary::Compare(Comparison::AtMost), 5, Left),
        ">" => (Binary::Compare(Comparison::Greater), 5, Left),
        ">=" => (Binary::Compare(Comparison::AtLeast), 5, Left),
        "in" => (Binary::In, 5, Left),
        "|>" => (Binary::Prepend, COMPARAND, Right),
        "<|" => (Binary::Append, 7, Left),
        "+" if tokens.second().kind == Kind::Sign("+") => (Binary::Concatenate, 8, Left),
        "+" => (Binary::Add, 9, Left),
        "-" => (Binary::Subtract, 9, Left),
        "/" => (Binary::Divide, 10, Left),
        "div" => (Binary::Quotient, 10, Left),
        "mod" => (Binary::Remainder, 10, Left),
        "*" => (Binary::Multiply, 11, Left),
        "." => (Binary::Index, 11, Left),
        _ => return None,
    };
    Some(Infix { operator, level, associativity })
}

pub(super) fn is_at_infix(tokens: &Tokens) -> bool {
    peek_infix(tokens).is_some()
}

impl Parser<'_, '_> {
    fn done(&mut self, shape: Shape, start: Span) -> Step<Self> {
        let span = self.tokens.since(start);
        Step::Done(self.expressions.add(Expression { shape, span }))
    }

    fn await_item(collection: Collection, start: Span, items: Vec<Id<Expression>>) -> Step<Self> {
        Step::Await(Pending::Item { collection, start, items }, LOOSEST)
    }

    /// Continues a collection after one of its items.
    fn after_item(
        &mut self,
        mut collection: Collection,
        start: Span,
        items: Vec<Id<Expression>>,
    ) -> Result<Step<Self>, Fault> {
        // A bag looks like a set until the `:` after its first element.
        if collection == Collection::Set && items.len() == 1 && self.tokens.at(":") {
            collection = Collection::Bag;
        }
        let needs_count = collection == Collection::Bag && items.len() % 2 == 1;
        if needs_count {
            self.tokens.expect(":", "`:` and a count")?;
        }
        if needs_count || self.tokens.eat(",") {
            return Ok(Self::await_item(collection, start, items));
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

    /// Reads what follows a `{`: a set, a bag or a comprehension.
    fn after_brace(&mut self, start: Span) -> Result<Step<Self>, Fault> {
        if self.tokens.eat("}") {
            return Ok(self.done(Shape::Set(Vec::new()), start));
        }
        if self.tokens.eat(":") {
            self.tokens.expect("}", "`}`")?;
            return Ok(self.done(Shape::Bag(Vec::new()), start));
        }
        if !self.at_comprehension() {
            return Ok(Self::await_item(Collection::Set, start, Vec::new()));
        }
        let variables = parse_variables(self.tokens)?;
        if !self.tokens.eat("|") || variables.len() != 1 {
            return Err(self.tokens.expected("one variable, and then `|`"));
        }
        let binding = Binding::Comprehension;
        Ok(Step::Await(Pending::Binder { binding, start, variables }, LOOSEST))
    }

    /// Whether `x: Sort |` comes next.
    fn at_comprehension(&self) -> bool {
        let mut ahead = self.tokens.clone();
        ahead.eat_kind(Kind::Name)
            && ahead.eat(":")
            && parse_sort(&mut ahead).is_ok()
            && ahead.at("|")
    }

    /// Reads the variables after `forall`, `exists` or `lambda`. The body ends before a `whr`.
    fn binder(
        &mut self,
        binding: Binding,
        start: Span,
        min_level: Level,
    ) -> Result<Step<Self>, Fault> {
        let variables = parse_variables(self.tokens)?;
        self.tokens.expect(".", "`,` or `.`")?;
        let level = self.tokens.body_level(min_level).max(WHERE + 1);
        Ok(Step::Await(Pending::Binder { binding, start, variables }, level))
    }

    /// Reads `name =` in a `whr` clause.
    fn definition(
        &mut self,
        body: Id<Expression>,
        earlier: Definitions,
    ) -> Result<Step<Self>, Fault> {
        let name = self.tokens.name("a name")?;
        self.tokens.expect("=", "`=`")?;
        Ok(Step::Await(Pending::Definition { body, earlier, name }, LOOSEST))
    }

    /// Continues a `whr` clause after one of its definitions.
    fn after_definition(
        &mut self,
        body: Id<Expression>,
        definitions: Definitions,
    ) -> Result<Step<Self>, Fault> {
        if self.tokens.eat(",") {
            return self.definition(body, definitions);
        }
        self.tokens.expect_kind(Kind::Word("end"), "`,` or `end`")?;
        Ok(self.done(Shape::Where(body, definitions), self.expressions[body].span))
    }
}

impl Grammar for Parser<'_, '_> {
    type Node = Id<Expression>;
    type Pending = Pending;

    fn operand(&mut self, min_level: Level) -> Result<Step<Self>, Fault> {
        let before = self.tokens.clone();
        let token = self.tokens.take();
        let start = token.span;
        let unary = |operator| Step::Await(Pending::Unary { operator, start }, PREFIX);
        Ok(match token.kind {
            Kind::Word("true") => self.done(Shape::Boolean(true), start),
            Kind::Word("false") => self.done(Shape::Boolean(false), start),
            Kind::Number if self.tokens.text(start).len() > MAX_DIGITS => {
                let cause = format!("a number may have at most {MAX_DIGITS} digits");
                return Err(Fault::new(start, cause).into_limit());
            }
            Kind::Number => self.done(Shape::Number(start), start),
            Kind::Name => {
                if self.tokens.eat("(") {
                    Self::await_item(Collection::Arguments, start, Vec::new())
                } else {
                    self.done(Shape::Call(start, Vec::new()), start)
                }
            }
            Kind::Sign("(") => Step::Await(Pending::Parenthesis { start }, LOOSEST),
            Kind::Sign("[") => {
                if self.tokens.eat("]") {
                    self.done(Shape::List(Vec::new()), start)
                } else {
                    Self::await_item(Collection::List, start, Vec::new())
                }
            }
            Kind::Sign("{") => self.after_brace(start)?,
            Kind::Sign("!") => unary(Unary::Not),
            Kind::Sign("-") => unary(Unary::Minus),
            Kind::Sign("#") => unary(Unary::Size),
            Kind::Word("forall") => self.binder(Binding::Forall, start, min_level)?,
            Kind::Word("exists") => self.binder(Binding::Exists, start, min_level)?,
            Kind::Word("lambda") => self.binder(Binding::Lambda, start, min_level)?,
            _ => return Err(before.expected("a value")),
        })
    }

    fn operator(
        &mut self,
        left: Self::Node,
        min_level: Level,
    ) -> Result<Option<Step<Self>>, Fault> {
        if min_level == WHERE && self.tokens.eat_kind(Kind::Word("whr")) {
            return self.definition(left, Vec::new()).map(Some);
        }
        if self.tokens.eat("[") {
            return Ok(Some(Step::Await(Pending::UpdateArgument { function: left }, LOOSEST)));
        }
        if self.tokens.eat("(") {
            let start = self.expressions[left].span;
            return Ok(Some(Self::await_item(Collection::Application, start, vec![left])));
        }
        let Some(Infix { operator, level, associativity }) = peek_infix(self.tokens) else {
            return Ok(None);
        };
        if level < min_level {
            return Ok(None);
        }
        self.tokens.take();
        if operator == Binary::Concatenate {
            // `++` is two tokens.
            self.tokens.take();
        }
        let right_level = associativity.right_operand_level(level);
        Ok(Some(Step::Await(Pending::Binary { operator, left }, right_level)))
    }

    fn resume(&mut self, pending: Pending, operand: Self::Node) -> Result<Step<Self>, Fault> {
        Ok(match pending {
            Pending::Parenthesis { start } => {
                self.tokens.expect(")", "an operator or `)`")?;
                self.expressions[operand].span = self.tokens.since(start);
                Step::Done(operand)
            }
            Pending::Unary { operator, start } => self.done(Shape::Unary(operator, operand), start),
            Pending::Binary { operator, left } => {
                self.done(Shape::Binary(operator, left, operand), self.expressions[left].span)
            }
            Pending::Binder { binding, start, variables } => {
                if binding == Binding::Comprehension {
                    self.tokens.expect("}", "an operator or `}`")?;
                }
                self.done(Shape::Binder(binding, variables, operand), start)
            }
            Pending::UpdateArgument { function } => {
                self.tokens.expect("->", "an operator or `->`")?;
                Step::Await(Pending::UpdateValue { function, argument: operand }, LOOSEST)
            }
            Pending::UpdateValue { function, argument } => {
                self.tokens.expect("]", "an operator or `]`")?;
                let start = self.expressions[function].span;
                self.done(Shape::Update([function, argument, operand]), start)
            }
            Pending::Definition { body, earlier: mut definitions, name } => {
                definitions.push((name, operand));
                self.after_definition(body, definitions)?
            }
            Pending::Item { collection, start, mut items } => {
                items.push(operand);
                self.after_item(collection, start, items)?
            }
        })
    }
}
