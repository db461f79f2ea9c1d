//! Parses process expressions with mCRL2's precedences, by precedence climbing.

use rustc_hash::FxHashMap;

use super::conditions::{Branches, at_pair, find_conditions};
use super::operators::parse_operator;
use super::{Infix, Shape, Syntax, Written, WrittenId, WrittenOperator};
use crate::base::collections::Id;
use crate::base::parsing::{Associativity, Grammar, LOOSEST, Level, Step, climb};
use crate::base::text::{Fault, Span};
use crate::data::syntax::{Kind, Tokens};
use crate::data::{Declared, Expression, parse_arguments, parse_expression, parse_variables};

const CHOICE: Level = 1;
const SUM: Level = 2;
const PARALLEL: Level = 3;
const CONDITION: Level = 4;
const SEQUENCE: Level = 5;
const TOGETHER: Level = 6;

pub(super) fn parse_process(tokens: &mut Tokens, syntax: &mut Syntax) -> Result<WrittenId, Fault> {
    let conditions = find_conditions(tokens.clone());
    climb(&mut Parser { tokens, syntax, conditions })
}

/// The fault for a token after a process expression.
pub(super) fn unexpected(tokens: &Tokens, wanted: &str) -> Fault {
    if at_pair(tokens, "<", ">") {
        return Fault::new(tokens.span(), "this `<>` belongs to no condition")
            .with_help("write `c -> p <> q`, with both in the same brackets");
    }
    let fault = tokens.expected(wanted).without_help();
    match tokens.kind() {
        Kind::Sign("<" | "<=" | ">" | ">=" | "==" | "!=" | "&&" | "=>" | "->")
        | Kind::Word("in") => {
            fault.with_help("a condition with an operator needs brackets, as in `(n < 2) -> p`")
        }
        Kind::Name | Kind::Word(_) => {
            fault.with_help("a `.`, a `+` or a `;` may be missing before it")
        }
        _ => fault,
    }
}

struct Parser<'a, 't> {
    tokens: &'a mut Tokens<'t>,
    syntax: &'a mut Syntax,
    conditions: FxHashMap<usize, Branches>,
}

/// A construct that waits for an operand.
enum Pending {
    Parenthesis,
    Infix {
        infix: Infix,
        left: WrittenId,
        sign: Span,
    },
    Sum {
        variables: Vec<Declared>,
        keyword: Span,
    },
    Operator {
        operator: WrittenOperator,
        keyword: Span,
    },
    /// The last branch of a condition reaches as far as `level` admits.
    Then {
        condition: Id<Expression>,
        branches: Branches,
        level: Level,
    },
    Otherwise {
        condition: Id<Expression>,
        then: WrittenId,
    },
}

impl Parser<'_, '_> {
    fn done(&mut self, shape: Shape, span: Span) -> Step<Self> {
        Step::Done(self.syntax.written.add(Written { shape, span }))
    }

    fn expression(&mut self) -> Result<Id<Expression>, Fault> {
        parse_expression(self.tokens, &mut self.syntax.expressions)
    }

    fn condition(&mut self, branches: Branches, min_level: Level) -> Result<Step<Self>, Fault> {
        let condition = self.expression()?;
        self.tokens.expect("->", "`->`")?;
        let level = min_level.max(CONDITION);
        let first_level = if branches == Branches::Two { LOOSEST } else { level };
        Ok(Step::Await(Pending::Then { condition, branches, level }, first_level))
    }

    fn conditional(
        &mut self,
        condition: Id<Expression>,
        then: WrittenId,
        otherwise: Option<WrittenId>,
    ) -> Step<Self> {
        let span = self.syntax.expressions[condition].span;
        self.done(Shape::Condition { condition, then, otherwise }, span)
    }

    /// Parses an action or a call.
    fn call(&mut self) -> Result<Step<Self>, Fault> {
        let name = self.tokens.take().span;
        let mut ahead = self.tokens.clone();
        let has_assignments = ahead.eat("(")
            && (ahead.at(")")
                || (ahead.kind() == Kind::Name && ahead.second().kind == Kind::Sign("=")));
        let shape = if has_assignments {
            Shape::Assignments(name, self.assignments()?)
        } else {
            Shape::Call((name, parse_arguments(self.tokens, &mut self.syntax.expressions)?))
        };
        Ok(self.done(shape, self.tokens.since(name)))
    }

    fn assignments(&mut self) -> Result<Vec<(Span, Id<Expression>)>, Fault> {
        self.tokens.take();
        if self.tokens.eat(")") {
            return Ok(Vec::new());
        }
        let assignments = self.tokens.separated(",", |tokens| {
            let parameter = tokens.name("the name of a parameter")?;
            tokens.expect("=", "`=`")?;
            Ok((parameter, parse_expression(tokens, &mut self.syntax.expressions)?))
        })?;
        self.tokens.expect(")", "`,` or `)`")?;
        Ok(assignments)
    }

    /// Where nothing else has a time, mCRL2 makes no difference between `delta@0` and `delta`.
    fn skip_time_zero(&mut self) {
        if self.tokens.at("@") && self.tokens.text(self.tokens.second().span) == "0" {
            self.tokens.take();
            self.tokens.take();
        }
    }

    fn close_bracket(&mut self) -> Result<(), Fault> {
        if self.tokens.eat(")") {
            Ok(())
        } else {
            Err(unexpected(self.tokens, "an operator or `)`"))
        }
    }

    /// Fails at an operator that munu knows and does not read.
    fn refuse_unsupported_operator(&self) -> Result<(), Fault> {
        let rest = self.tokens.rest();
        let is_left_merge =
            rest.starts_with("||_") && self.tokens.text(self.tokens.second().span) == "_";
        let (cause, help) = if self.tokens.at("@") {
            ("time is not supported", "leave out `@`, or count time with an action such as `tick`")
        } else if is_left_merge {
            ("the left merge is not supported", "use `||`")
        } else if at_pair(self.tokens, "<", "<") {
            ("time is not supported", "leave out `<<`")
        } else {
            return Ok(());
        };
        Err(Fault::new(self.tokens.span(), cause).with_help(help))
    }
}

impl Grammar for Parser<'_, '_> {
    type Node = WrittenId;
    type Pending = Pending;

    /// A prefix form ends at the first operator that is looser than the place where it stands.
    fn operand(&mut self, min_level: Level) -> Result<Step<Self>, Fault> {
        let start = self.tokens.span();
        if let Some(&branches) = self.conditions.get(&start.start()) {
            return self.condition(branches, min_level);
        }
        match self.tokens.kind() {
            Kind::Name => self.call(),
            Kind::Word("tau") => {
                self.tokens.take();
                Ok(self.done(Shape::Tau, start))
            }
            Kind::Word("delta") => {
                self.tokens.take();
                self.skip_time_zero();
                Ok(self.done(Shape::Delta, start))
            }
            Kind::Sign("(") => {
                self.tokens.take();
                Ok(Step::Await(Pending::Parenthesis, LOOSEST))
            }
            Kind::Word("sum") => {
                self.tokens.take();
                let variables = parse_variables(self.tokens)?;
                self.tokens.expect(".", "`.` after the variables of the sum")?;
                Ok(Step::Await(Pending::Sum { variables, keyword: start }, min_level.max(SUM)))
            }
            Kind::Word(word @ ("allow" | "block" | "hide" | "rename" | "comm")) => {
                let operator = parse_operator(word, self.tokens)?;
                Ok(Step::Await(Pending::Operator { operator, keyword: start }, LOOSEST))
            }
            Kind::Word("dist") => Err(Fault::new(start, "probabilities are not supported")
                .with_help("to keep the choices without their probabilities, write a `sum`")),
            Kind::Number | Kind::Word("true" | "false") | Kind::Sign("!" | "-" | "#") => {
                let help = "a condition with an operator needs brackets, as in `(n < 2) -> p`";
                Err(self.tokens.expected("a process").with_help(help))
            }
            _ => Err(self.tokens.expected("a process").without_help()),
        }
    }

    fn operator(&mut self, left: WrittenId, min_level: Level) -> Result<Option<Step<Self>>, Fault> {
        self.refuse_unsupported_operator()?;
        let (infix, level, associativity) = match self.tokens.kind() {
            Kind::Sign("+") => (Infix::Choice, CHOICE, Associativity::Left),
            Kind::Sign("||") => (Infix::Parallel, PARALLEL, Associativity::Right),
            Kind::Sign(".") => (Infix::Sequence, SEQUENCE, Associativity::Right),
            Kind::Sign("|") => (Infix::Together, TOGETHER, Associativity::Left),
            _ => return Ok(None),
        };
        if level < min_level {
            return Ok(None);
        }
        let sign = self.tokens.take().span;
        let right_level = associativity.right_operand_level(level);
        Ok(Some(Step::Await(Pending::Infix { infix, left, sign }, right_level)))
    }

    fn resume(&mut self, pending: Pending, operand: WrittenId) -> Result<Step<Self>, Fault> {
        Ok(match pending {
            Pending::Parenthesis => {
                self.close_bracket()?;
                Step::Done(operand)
            }
            Pending::Infix { infix, left, sign } => {
                self.done(Shape::Infix(infix, left, operand), sign)
            }
            Pending::Sum { variables, keyword } => {
                self.done(Shape::Sum(variables, operand), keyword)
            }
            Pending::Operator { operator, keyword } => {
                self.close_bracket()?;
                self.done(Shape::Operator(operator, operand), keyword)
            }
            Pending::Then { condition, branches: Branches::One, .. } => {
                self.conditional(condition, operand, None)
            }
            Pending::Then { condition, branches: Branches::Two, level } => {
                if !at_pair(self.tokens, "<", ">") {
                    return Err(unexpected(self.tokens, "an operator or `<>`"));
                }
                self.tokens.take_bytes(2);
                Step::Await(Pending::Otherwise { condition, then: operand }, level)
            }
            Pending::Otherwise { condition, then } => {
                self.conditional(condition, then, Some(operand))
            }
        })
    }
}
