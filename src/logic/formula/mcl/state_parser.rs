//! Parses MCL's state formulas, in which a binder binds as tightly as `not`.

use super::operators::{BooleanOperator, PREFIX};
use super::regular_parser::parse_regular;
use super::token::{DATA_WORDS, Kind, Token};
use super::tokens::{Expanded, MclTokens};
use crate::base::collections::Id;
use crate::base::parsing::{Grammar, LOOSEST, Level, Step, climb};
use crate::base::text::{Fault, Span, quote};
use crate::logic::formula::binder_scope::Scope;
use crate::logic::formula::{Binder, Fixpoint, Formula, Modality, Part, Regular, Tree};

/// Parses the tokens that [`expand`](super::expand) gives.
pub(crate) fn parse(tokens: &[Token], text: &str) -> Result<(Tree, Id<Formula>), Fault> {
    let tokens = MclTokens::with_lexer(Expanded(tokens), text, 0);
    let mut parser = Parser { tokens, tree: Tree::default(), scope: Scope::default() };
    let root = climb(&mut parser)?;
    parser.tokens.expect_kind(Kind::End, "an operator or the end of the formula")?;
    Ok((parser.tree, root))
}

struct Parser<'t> {
    tokens: MclTokens<'t>,
    tree: Tree,
    scope: Scope<'t>,
}

/// A construct that waits for an operand.
enum Pending {
    Parenthesis,
    Not,
    Binary { operator: BooleanOperator, left: Id<Formula> },
    Modal { modality: Modality, regular: Id<Regular> },
    Fixpoint { binder: Id<Binder> },
}

impl Parser<'_> {
    fn done(&mut self, formula: Formula) -> Step<Self> {
        Step::Done(self.tree.formulas.add(formula))
    }

    /// Reads what follows a `<` or a `[`. The infinite looping `<R> @` is `nu X . <R> X`, and the
    /// saturation `[R] -|` is its negation.
    fn modality(&mut self, modality: Modality) -> Result<Step<Self>, Fault> {
        let (closer, looping, fixpoint) = match modality {
            Modality::Diamond => (">", "@", Fixpoint::Greatest),
            Modality::Box => ("]", "-|", Fixpoint::Least),
        };
        let regular = parse_regular(&mut self.tokens, &mut self.tree)?;
        if !self.tokens.eat(closer) {
            return Err(self.tokens.expected(&format!("`{closer}`")));
        }
        if !self.tokens.at(looping) {
            return Ok(Step::Await(Pending::Modal { modality, regular }, PREFIX));
        }
        let sign = self.tokens.take().span;
        let binder = self.tree.add_binder(fixpoint, sign);
        let variable = self.tree.formulas.add(Formula::Variable(binder, sign));
        let body = self.tree.formulas.add(Formula::Modal(modality, regular, variable));
        Ok(self.done(Formula::Fixpoint(binder, body)))
    }

    /// Reads what follows `mu` or `nu`, up to the body.
    fn binder(&mut self, fixpoint: Fixpoint) -> Result<Step<Self>, Fault> {
        let name = self.tokens.span();
        self.tokens.expect_kind(Kind::Name, "the name of a variable")?;
        if self.tokens.at("(") {
            let message = "parameters belong to MCL version 4 or 5, with data";
            return Err(Fault::new(self.tokens.span(), message));
        }
        self.tokens.expect(".", "`.`")?;
        let binder = self.tree.add_binder(fixpoint, name);
        self.scope.open(self.tokens.text(name), binder);
        Ok(Step::Await(Pending::Fixpoint { binder }, PREFIX))
    }

    /// The fault for the name that comes next, which has no binder in scope.
    fn unbound_name(&self) -> Fault {
        let span = self.tokens.span();
        let name = self.tokens.text(span);
        let help = if self.scope.was_bound(name) {
            "in MCL a binder binds as tightly as `not`, so its body needs parentheses"
        } else if DATA_WORDS.contains(&name) {
            return self.tokens.expected("a formula");
        } else {
            "MCL has no propositions, and a macro is defined before its use"
        };
        let message = format!("{} is neither a bound variable nor a macro", quote(name));
        Fault::new(span, message).with_help(help)
    }
}

impl Grammar for Parser<'_> {
    type Node = Id<Formula>;
    type Pending = Pending;

    fn operand(&mut self, _: Level) -> Result<Step<Self>, Fault> {
        let Token { kind, span } = self.tokens.peek();
        if kind == Kind::Name {
            let Some(binder) = self.scope.binder_of(self.tokens.text(span)) else {
                return Err(self.unbound_name());
            };
            self.tokens.take();
            return Ok(self.done(Formula::Variable(binder, span)));
        }
        let before = self.tokens.clone();
        match self.tokens.take().kind {
            Kind::Sign("true") => Ok(self.done(Formula::Constant(true))),
            Kind::Sign("false") => Ok(self.done(Formula::Constant(false))),
            Kind::Sign("(") => Ok(Step::Await(Pending::Parenthesis, LOOSEST)),
            Kind::Sign("not") => Ok(Step::Await(Pending::Not, PREFIX)),
            Kind::Sign("<") => self.modality(Modality::Diamond),
            Kind::Sign("[") => self.modality(Modality::Box),
            Kind::Sign("mu") => self.binder(Fixpoint::Least),
            Kind::Sign("nu") => self.binder(Fixpoint::Greatest),
            _ => Err(before.expected("a formula")),
        }
    }

    fn operator(
        &mut self,
        left: Self::Node,
        min_level: Level,
    ) -> Result<Option<Step<Self>>, Fault> {
        let Some((operator, level)) = BooleanOperator::of(self.tokens.kind(), min_level) else {
            return Ok(None);
        };
        self.tokens.take();
        Ok(Some(Step::Await(Pending::Binary { operator, left }, level + 1)))
    }

    fn resume(&mut self, pending: Pending, operand: Self::Node) -> Result<Step<Self>, Fault> {
        let formula = match pending {
            Pending::Parenthesis => {
                self.tokens.expect(")", "`)`")?;
                return Ok(Step::Done(operand));
            }
            Pending::Not => Formula::Not(operand),
            Pending::Binary { operator, left } => match operator {
                BooleanOperator::Connective(connective) => {
                    Formula::Binary(connective, left, operand)
                }
                BooleanOperator::Equivalence => Formula::Equivalence(left, operand),
            },
            Pending::Modal { modality, regular } => Formula::Modal(modality, regular, operand),
            Pending::Fixpoint { binder } => {
                self.scope.close(self.tokens.text(self.tree.binders[binder].name));
                Formula::Fixpoint(binder, operand)
            }
        };
        Ok(self.done(formula))
    }

    fn next_span(&self) -> Span {
        self.tokens.span()
    }

    /// A formula that comes from a macro can end earlier in the text than it starts. Its span is
    /// then that of its first token.
    fn record_span(&mut self, formula: Self::Node, start: Span) {
        let whole = self.tokens.since(start);
        let span = if whole.is_empty() { start } else { whole };
        self.tree.set_span(Part::Formula(formula), span);
    }
}
