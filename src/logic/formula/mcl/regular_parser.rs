//! Parses what stands inside a modality of MCL: action formulas and regular formulas.

use super::operators::{BooleanOperator, CHOICE, PREFIX, REPEAT, SEQUENCE};
use super::regexp::{from_basic_regexp, literal};
use super::token::{Kind, Token};
use super::tokens::MclTokens;
use crate::base::collections::Id;
use crate::base::parsing::{Grammar, LOOSEST, Level, Step, climb};
use crate::base::text::{Fault, Span, escape};
use crate::logic::formula::{Connective, Naming, Regular, Tree};

pub(super) fn parse_regular(tokens: &mut MclTokens, tree: &mut Tree) -> Result<Id<Regular>, Fault> {
    climb(&mut Parser { tokens, tree })
}

struct Parser<'a, 't> {
    tokens: &'a mut MclTokens<'t>,
    tree: &'a mut Tree,
}

/// A construct that waits for an operand. `sign` is the span of its operator.
enum Pending {
    Parenthesis,
    Not { sign: Span },
    Binary { operator: BooleanOperator, sign: Span, left: Id<Regular> },
    Sequence { left: Id<Regular> },
    Choice { left: Id<Regular> },
}

impl Parser<'_, '_> {
    fn done(&mut self, regular: Regular) -> Step<Self> {
        Step::Done(self.tree.regulars.add(regular))
    }

    /// Reads strings and regular expressions that are joined by `#`. If any of them is a regular
    /// expression, so is the whole.
    fn label(&mut self) -> Result<Regular, Fault> {
        let start = self.tokens.span();
        let parts = self.tokens.separated("#", |tokens| match tokens.kind() {
            Kind::Text | Kind::Pattern => Ok(tokens.take()),
            _ => Err(tokens.expected("a string or a regular expression")),
        })?;
        let is_pattern = parts.iter().any(|part| part.kind == Kind::Pattern);
        let mut joined = String::new();
        for part in parts {
            let quoted = self.tokens.text(part.span);
            let inside = &quoted[1..quoted.len() - 1];
            if part.kind == Kind::Pattern {
                joined.push_str(inside);
            } else {
                let string = inside.replace("\\\"", "\"");
                joined.push_str(&if is_pattern { literal(&string) } else { string });
            }
        }
        let naming = if is_pattern {
            let pattern = from_basic_regexp(&joined).map_err(|cause| Fault::new(start, cause))?;
            Naming::Translated(pattern.into())
        } else {
            Naming::Exact(escape(&joined).into())
        };
        Ok(Regular::Label(naming, start))
    }

    /// Refuses an operand of `operator` that is not an action formula.
    fn require_action(&self, operand: Id<Regular>, operator: Span) -> Result<(), Fault> {
        if self.tree.regulars[operand].is_action() {
            return Ok(());
        }
        let sign = self.tokens.text(operator);
        Err(Fault::new(operator, format!("`{sign}` applies to single actions, not to paths")))
    }

    /// The syntax tree has no equivalence of actions, so it gets two implications.
    fn equivalence(&mut self, left: Id<Regular>, right: Id<Regular>) -> Regular {
        let forward = self.tree.regulars.add(Regular::Binary(Connective::Implies, left, right));
        let backward = self.tree.regulars.add(Regular::Binary(Connective::Implies, right, left));
        Regular::Binary(Connective::And, forward, backward)
    }
}

impl Grammar for Parser<'_, '_> {
    type Node = Id<Regular>;
    type Pending = Pending;

    fn operand(&mut self, _: Level) -> Result<Step<Self>, Fault> {
        let Token { kind, span } = self.tokens.peek();
        let step = match kind {
            Kind::Text | Kind::Pattern => {
                let label = self.label()?;
                return Ok(self.done(label));
            }
            Kind::Sign("true") => self.done(Regular::Constant(true)),
            Kind::Sign("false") => self.done(Regular::Constant(false)),
            Kind::Sign("nil") => self.done(Regular::Empty),
            Kind::Sign("(") => Step::Await(Pending::Parenthesis, LOOSEST),
            Kind::Sign("not") => Step::Await(Pending::Not { sign: span }, PREFIX),
            _ => return Err(self.tokens.expected("an action, such as \"label\" or 'regexp'")),
        };
        self.tokens.take();
        Ok(step)
    }

    fn operator(
        &mut self,
        left: Self::Node,
        min_level: Level,
    ) -> Result<Option<Step<Self>>, Fault> {
        if let Some((operator, level)) = BooleanOperator::of(self.tokens.kind(), min_level) {
            let sign = self.tokens.take().span;
            self.require_action(left, sign)?;
            return Ok(Some(Step::Await(Pending::Binary { operator, sign, left }, level + 1)));
        }
        let step = match self.tokens.kind() {
            Kind::Sign("|") if CHOICE >= min_level => {
                Step::Await(Pending::Choice { left }, CHOICE + 1)
            }
            Kind::Sign(".") if SEQUENCE >= min_level => {
                Step::Await(Pending::Sequence { left }, SEQUENCE + 1)
            }
            Kind::Sign("*") if REPEAT >= min_level => self.done(Regular::Star(left)),
            Kind::Sign("+") if REPEAT >= min_level => self.done(Regular::Plus(left)),
            Kind::Sign("?") if REPEAT >= min_level => {
                let empty = self.tree.regulars.add(Regular::Empty);
                self.done(Regular::Choice(left, empty))
            }
            _ => return Ok(None),
        };
        self.tokens.take();
        Ok(Some(step))
    }

    fn resume(&mut self, pending: Pending, operand: Self::Node) -> Result<Step<Self>, Fault> {
        let regular = match pending {
            Pending::Parenthesis => {
                self.tokens.expect(")", "`)`")?;
                return Ok(Step::Done(operand));
            }
            Pending::Not { sign } => {
                self.require_action(operand, sign)?;
                Regular::Not(operand)
            }
            Pending::Binary { operator, sign, left } => {
                self.require_action(operand, sign)?;
                match operator {
                    BooleanOperator::Connective(connective) => {
                        Regular::Binary(connective, left, operand)
                    }
                    BooleanOperator::Equivalence => self.equivalence(left, operand),
                }
            }
            Pending::Sequence { left } => Regular::Sequence(left, operand),
            Pending::Choice { left } => Regular::Choice(left, operand),
        };
        Ok(self.done(regular))
    }
}
