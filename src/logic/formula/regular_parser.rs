//! Parses what stands inside a modality. Action formulas and regular formulas share one grammar,
//! since a parenthesis may open either; action operators bind tighter, and take only actions.

use super::binder_scope::warn_if_scope_ends_early;
use super::{Connective, Naming, Part, Regular, Tree, unsupported};
use crate::base::collections::Id;
use crate::base::parsing::{Grammar, LOOSEST, Level, Step, climb};
use crate::base::text::{Fault, Span};
use crate::data::syntax::{Kind, Tokens};
use crate::data::{Declared, parse_condition, parse_multi_action, parse_variables};

const CHOICE: Level = 1;
const SEQUENCE: Level = 2;
const REPEAT: Level = 3;
/// The level of `=>`. Those of `||` and `&&` follow it.
const CONNECTIVES: Level = 4;
const NOT: Level = 7;

pub(super) fn parse_regular(tokens: &mut Tokens, tree: &mut Tree) -> Result<Id<Regular>, Fault> {
    climb(&mut Parser { tokens, tree })
}

struct Parser<'a, 't> {
    tokens: &'a mut Tokens<'t>,
    tree: &'a mut Tree,
}

/// A construct that waits for an operand. `sign` is the span of its operator.
enum Pending {
    Parenthesis,
    Not { sign: Span },
    Binary { connective: Connective, sign: Span, left: Id<Regular> },
    Quantifier { is_universal: bool, variables: Vec<Declared>, sign: Span },
    Sequence { left: Id<Regular> },
    Choice { left: Id<Regular> },
}

impl Parser<'_, '_> {
    fn done(&mut self, regular: Regular) -> Step<Self> {
        Step::Done(self.tree.regulars.add(regular))
    }

    /// Reads `a(1)|b`.
    fn multi_action(&mut self) -> Result<Regular, Fault> {
        let start = self.tokens.span();
        let actions = parse_multi_action(self.tokens, &mut self.tree.expressions)?;
        Ok(Regular::Label(Naming::MultiAction(actions), self.tokens.since(start)))
    }

    /// Refuses an operand of `operator` that is not an action formula.
    fn require_action(&self, operand: Id<Regular>, operator: Span) -> Result<(), Fault> {
        if self.tree.regulars[operand].is_action() {
            return Ok(());
        }
        let sign = self.tokens.text(operator);
        let message = format!("`{sign}` applies to single actions, not to paths");
        let help = "its operands cannot hold `.`, `+` or `*`; a choice of paths is written `+`";
        Err(Fault::new(operator, message).with_help(help))
    }

    /// `+` is a choice if an operand follows, and a repetition otherwise.
    fn at_choice(&self) -> bool {
        if !self.tokens.at("+") {
            return false;
        }
        match self.tokens.second().kind {
            Kind::Sign("(" | "!") => true,
            Kind::Sign(_) | Kind::End => false,
            _ => true,
        }
    }
}

impl Grammar for Parser<'_, '_> {
    type Node = Id<Regular>;
    type Pending = Pending;

    fn operand(&mut self, min_level: Level) -> Result<Step<Self>, Fault> {
        let span = self.tokens.span();
        let step = match self.tokens.kind() {
            Kind::Name => {
                let action = self.multi_action()?;
                return Ok(self.done(action));
            }
            Kind::Word("val") => {
                let condition = parse_condition(self.tokens, &mut self.tree.expressions)?;
                return Ok(self.done(Regular::Condition(condition)));
            }
            Kind::Word("true") => self.done(Regular::Constant(true)),
            Kind::Word("false") => self.done(Regular::Constant(false)),
            Kind::Word("tau") => self.done(Regular::Label(Naming::Tau, span)),
            Kind::Text => self.done(Regular::Label(Naming::Text, span)),
            Kind::Pattern => self.done(Regular::Label(Naming::Pattern, span)),
            Kind::Sign("(") => Step::Await(Pending::Parenthesis, LOOSEST),
            Kind::Sign("!") => Step::Await(Pending::Not { sign: span }, NOT),
            Kind::Word(word @ ("forall" | "exists")) => {
                self.tokens.take();
                let variables = parse_variables(self.tokens)?;
                self.tokens.expect(".", "`,` or `.`")?;
                let is_universal = word == "forall";
                let pending = Pending::Quantifier { is_universal, variables, sign: span };
                let level = self.tokens.body_level(min_level).max(CONNECTIVES);
                return Ok(Step::Await(pending, level));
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

    fn operator(
        &mut self,
        left: Self::Node,
        min_level: Level,
    ) -> Result<Option<Step<Self>>, Fault> {
        let sign = self.tokens.span();
        if let Some((connective, precedence)) = Connective::of(self.tokens.kind()) {
            let level = CONNECTIVES + precedence;
            if level < min_level {
                return Ok(None);
            }
            self.require_action(left, sign)?;
            self.tokens.take();
            return Ok(Some(Step::Await(Pending::Binary { connective, sign, left }, level)));
        }
        let is_choice = self.at_choice();
        let step = match self.tokens.kind() {
            Kind::Sign("+") if is_choice && CHOICE >= min_level => {
                Step::Await(Pending::Choice { left }, CHOICE + 1)
            }
            Kind::Sign("+") if !is_choice && REPEAT >= min_level => self.done(Regular::Plus(left)),
            Kind::Sign("*") if REPEAT >= min_level => self.done(Regular::Star(left)),
            Kind::Sign(".") if SEQUENCE >= min_level => {
                Step::Await(Pending::Sequence { left }, SEQUENCE)
            }
            Kind::Sign("@") => return Err(unsupported::timed(sign)),
            Kind::Sign("!") => {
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
            Pending::Not { sign } => {
                self.require_action(operand, sign)?;
                Regular::Not(operand)
            }
            Pending::Binary { connective, sign, left } => {
                self.require_action(operand, sign)?;
                Regular::Binary(connective, left, operand)
            }
            Pending::Quantifier { is_universal, variables, sign } => {
                let name = variables[0].name;
                warn_if_scope_ends_early(self.tokens, sign, name, &mut self.tree.warnings);
                self.require_action(operand, sign)?;
                Regular::Quantifier(is_universal, variables, operand)
            }
            Pending::Sequence { left } => Regular::Sequence(left, operand),
            Pending::Choice { left } => Regular::Choice(left, operand),
        };
        Ok(self.done(regular))
    }

    fn next_span(&self) -> Span {
        self.tokens.span()
    }

    fn record_span(&mut self, regular: Self::Node, start: Span) {
        self.tree.set_span(Part::Regular(regular), self.tokens.since(start));
    }
}
