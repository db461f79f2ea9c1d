//! Parses what stands inside a modality. Action formulas and regular formulas share one grammar,
//! since a parenthesis may open either; action operators bind tighter, and take only actions.

use super::{Connective, Naming, Regular, Tree, reach, unsupported};
use crate::base::collections::Id;
use crate::base::parsing::{Grammar, Level, Step, climb};
use crate::base::text::{Fault, Span};
use crate::data::syntax::{Kind, Tokens};
use crate::data::{Declared, parse_arguments, parse_condition, parse_variables};

const CHOICE: Level = 1;
const SEQUENCE: Level = 2;
const REPEAT: Level = 3;
const CONNECTIVES: Level = 4;
const NOT: Level = 7;

pub(super) fn parse_regular(tokens: &mut Tokens, tree: &mut Tree) -> Result<Id<Regular>, Fault> {
    climb(&mut Parser { tokens, tree })
}

struct Parser<'a, 't> {
    tokens: &'a mut Tokens<'t>,
    tree: &'a mut Tree,
}

enum Pending {
    Parenthesis,
    Not(Span),
    Binary(Connective, Span, Id<Regular>),
    Quantifier(bool, Vec<Declared>, Span),
    Sequence(Id<Regular>),
    Choice(Id<Regular>),
}

impl Parser<'_, '_> {
    fn done(&mut self, regular: Regular) -> Step<Self> {
        Step::Done(self.tree.regulars.add(regular))
    }

    fn multi_action(&mut self) -> Result<Regular, Fault> {
        let start = self.tokens.peek().span;
        let mut actions = Vec::new();
        while actions.is_empty() || self.tokens.eat("|") {
            let name = self.tokens.name("an action")?;
            actions.push((name, parse_arguments(self.tokens, &mut self.tree.expressions)?));
        }
        Ok(Regular::Label(Naming::MultiAction(actions), self.tokens.since(start)))
    }

    fn action(&self, operand: Id<Regular>, operator: Span) -> Result<Id<Regular>, Fault> {
        if self.tree.regulars[operand].is_action() {
            return Ok(operand);
        }
        let sign = self.tokens.text(operator);
        Err(Fault::new(operator, format!("`{sign}` applies to single actions, not to paths"))
            .with_help(
                "its operands cannot hold `.`, `+` or `*`; a choice of paths is written `+`",
            ))
    }

    /// `+` is a choice if an operand follows, and a repetition otherwise.
    fn at_choice(&self) -> bool {
        self.tokens.kind() == Kind::Sign("+")
            && match self.tokens.second().kind {
                Kind::Sign(sign) => sign == "(" || sign == "!",
                kind => kind != Kind::End,
            }
    }
}

impl Grammar for Parser<'_, '_> {
    type Node = Id<Regular>;
    type Pending = Pending;

    fn operand(&mut self, floor: Level) -> Result<Step<Self>, Fault> {
        let span = self.tokens.peek().span;
        let step = match self.tokens.kind() {
            Kind::Name => return self.multi_action().map(|action| self.done(action)),
            Kind::Word("val") => {
                let condition = parse_condition(self.tokens, &mut self.tree.expressions)?;
                return Ok(self.done(Regular::Condition(condition)));
            }
            Kind::Word("true") => self.done(Regular::Constant(true)),
            Kind::Word("false") => self.done(Regular::Constant(false)),
            Kind::Word("tau") => self.done(Regular::Label(Naming::Tau, span)),
            Kind::Text => self.done(Regular::Label(Naming::Text, span)),
            Kind::Pattern => self.done(Regular::Label(Naming::Pattern, span)),
            Kind::Sign("(") => Step::Await(Pending::Parenthesis, 0),
            Kind::Sign("!") => Step::Await(Pending::Not(span), NOT),
            Kind::Word(word @ ("forall" | "exists")) => {
                self.tokens.take();
                let variables = parse_variables(self.tokens)?;
                self.tokens.expect(".", "`,` or `.`")?;
                return Ok(Step::Await(
                    Pending::Quantifier(word == "forall", variables, span),
                    floor.max(CONNECTIVES),
                ));
            }
            Kind::Word(word) => {
                let help =
                    format!("`{word}` is reserved; a label of that name is written \"{word}\"");
                return Err(self.tokens.expected("an action").with_help(help));
            }
            Kind::Number => {
                let help = "a label that is no mCRL2 action is written in double quotes";
                return Err(self.tokens.expected("an action").with_help(help));
            }
            _ => return Err(self.tokens.expected("an action")),
        };
        self.tokens.take();
        Ok(step)
    }

    fn place(&self) -> Span {
        self.tokens.peek().span
    }

    fn note_place(&mut self, regular: Self::Node, start: Span) {
        self.tree.set_span(super::Part::Regular(regular), self.tokens.since(start));
    }

    fn extend(&mut self, left: Self::Node, floor: Level) -> Result<Option<Step<Self>>, Fault> {
        let span = self.tokens.peek().span;
        let step = match (self.tokens.kind(), Connective::of(self.tokens.kind())) {
            (_, Some((connective, rank))) if CONNECTIVES + rank >= floor => {
                let left = self.action(left, span)?;
                Step::Await(Pending::Binary(connective, span, left), CONNECTIVES + rank)
            }
            _ if self.at_choice() && CHOICE < floor => return Ok(None),
            _ if self.at_choice() => Step::Await(Pending::Choice(left), CHOICE + 1),
            (Kind::Sign("."), _) if SEQUENCE >= floor => {
                Step::Await(Pending::Sequence(left), SEQUENCE)
            }
            (Kind::Sign("*"), _) if REPEAT >= floor => self.done(Regular::Star(left)),
            (Kind::Sign("+"), _) if REPEAT >= floor => self.done(Regular::Plus(left)),
            (Kind::Sign("@"), _) => return Err(unsupported::timed(span)),
            (Kind::Sign("!"), _) => {
                let help = "a CADP label with offers is written in double quotes: \"PUT !1\"";
                return Err(self.tokens.expected("an operator").with_help(help));
            }
            _ => return Ok(None),
        };
        self.tokens.take();
        Ok(Some(step))
    }

    fn resume(&mut self, pending: Pending, operand: Self::Node) -> Result<Step<Self>, Fault> {
        let regular = match pending {
            Pending::Parenthesis => {
                self.tokens.expect(")", "an operator or `)`")?;
                return Ok(Step::Done(operand));
            }
            Pending::Not(sign) => Regular::Not(self.action(operand, sign)?),
            Pending::Binary(connective, sign, left) => {
                Regular::Binary(connective, left, self.action(operand, sign)?)
            }
            Pending::Quantifier(is_universal, variables, start) => {
                reach::warn_if_cut_short(
                    self.tokens,
                    start,
                    self.tokens.text(variables[0].name),
                    &mut self.tree.warnings,
                );
                Regular::Quantifier(is_universal, variables, self.action(operand, start)?)
            }
            Pending::Sequence(left) => Regular::Sequence(left, operand),
            Pending::Choice(left) => Regular::Choice(left, operand),
        };
        Ok(self.done(regular))
    }
}
