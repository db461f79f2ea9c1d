//! Parses state formulas, and ties each variable to its binder.
//!
//! As in mCRL2, a binder's body admits only the operators that the binder's own position admits.

use rustc_hash::FxHashMap;

use super::ctl::{self, Temporal};
use super::regular_parser::parse_regular;
use super::{Binder, Connective, Fixpoint, Formula, Modality, Regular, Tree, reach, unsupported};
use crate::base::collections::Id;
use crate::base::parsing::{Grammar, Level, Step, climb};
use crate::base::text::{Fault, Remedy, Span};
use crate::data::syntax::{Kind, Tokens};
use crate::data::{
    Declared, parse_arguments, parse_condition, parse_expression, parse_sort, parse_variables,
};

const CONNECTIVES: Level = 1;
const PREFIX: Level = 4;

/// Whether a formula may hold `mu` and `nu`. The right-hand side of an equation may not.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Binders {
    Allowed,
    Refused,
    /// Refused too, for CTL's operators take their place.
    Ctl,
}

pub(super) fn parse_state_formula(
    tokens: &mut Tokens,
    tree: &mut Tree,
    binders: Binders,
) -> Result<Id<Formula>, Fault> {
    climb(&mut Parser { tokens, tree, binders, scope: FxHashMap::default() })
}

struct Parser<'a, 't> {
    tokens: &'a mut Tokens<'t>,
    tree: &'a mut Tree,
    binders: Binders,
    /// For each name, the open binders of it, innermost last.
    scope: FxHashMap<&'t str, Vec<Id<Binder>>>,
}

enum Pending {
    Parenthesis,
    Not,
    Binary(Connective, Id<Formula>),
    Modal(Modality, Id<Regular>),
    Cover(Id<Regular>, Vec<Id<Formula>>),
    Fixpoint(Id<Binder>, Span),
    Quantifier(bool, Vec<Declared>, Span),
    Temporal(Modality, Temporal, Span),
    /// The left operand of `A[f U g]` or `E[f U g]`.
    Until(Modality, Span),
}

impl Parser<'_, '_> {
    fn done(&mut self, formula: Formula) -> Step<Self> {
        Step::Done(self.tree.formulas.add(formula))
    }

    fn any_action(&mut self) -> Id<Regular> {
        self.tree.regulars.add(Regular::Constant(true))
    }

    fn modality(&mut self, modality: Modality, closer: &'static str) -> Result<Step<Self>, Fault> {
        let regular = match self.tokens.kind() == Kind::Sign(closer) {
            true => self.any_action(),
            false => parse_regular(self.tokens, self.tree)?,
        };
        if !self.tokens.eat(closer) {
            return Err(self.tokens.expected(&format!("an operator or `{closer}`")));
        }
        Ok(Step::Await(Pending::Modal(modality, regular), PREFIX))
    }

    fn binder(
        &mut self,
        fixpoint: Fixpoint,
        start: Span,
        floor: Level,
    ) -> Result<Step<Self>, Fault> {
        if self.binders == Binders::Ctl {
            return Err(
                Fault::new(start, "CTL has no `mu` and `nu`").with_help(Remedy::ReadAsFormula)
            );
        } else if self.binders == Binders::Refused {
            return Err(Fault::new(start, "a right-hand side cannot hold `mu` or `nu`")
                .with_help("give this fixpoint an equation of its own"));
        }
        let name = self.tokens.name("the name of a variable")?;
        let mut parameters = Vec::new();
        if self.tokens.kind() == Kind::Sign("(") && self.tokens.second().kind == Kind::Name {
            while self.tokens.eat(if parameters.is_empty() { "(" } else { "," }) {
                let name = self.tokens.name("a parameter")?;
                self.tokens.expect(":", "`:` and a sort")?;
                let sort = parse_sort(self.tokens)?.into();
                self.tokens.expect("=", "`=` and the initial value")?;
                parameters.push((
                    Declared { name, sort },
                    parse_expression(self.tokens, &mut self.tree.expressions)?,
                ));
            }
            self.tokens.expect(")", "`,` or `)`")?;
        }
        if self.tokens.kind() == Kind::Sign("=") {
            return Err(self.tokens.expected("`.`").with_help(Remedy::ReadAsEquationSystem));
        }
        self.tokens.expect(".", "`.`")?;
        let binder = self.tree.binders.add(Binder { fixpoint, name, parameters });
        self.scope.entry(self.tokens.text(name)).or_default().push(binder);
        Ok(Step::Await(Pending::Fixpoint(binder, start), floor))
    }

    fn name(&mut self, span: Span) -> Result<Step<Self>, Fault> {
        let name = self.tokens.text(span);
        if self.binders == Binders::Ctl {
            if let Some((paths, operator)) = ctl::prefix(name) {
                return Ok(Step::Await(Pending::Temporal(paths, operator, span), PREFIX));
            } else if let Some(paths) = ctl::paths(name).filter(|_| self.tokens.eat("[")) {
                return Ok(Step::Await(Pending::Until(paths, span), 0));
            }
        }
        let binder = self.scope.get(name).and_then(|binders| binders.last().copied());
        match (self.tokens.kind(), binder) {
            (Kind::Sign("(" | "{"), _) if name == "cover" => self.cover(),
            (Kind::Sign("("), Some(binder)) => {
                let arguments = parse_arguments(self.tokens, &mut self.tree.expressions)?;
                Ok(self.done(Formula::Call(binder, span, arguments)))
            }
            (Kind::Sign("("), None) if self.scope.contains_key(name) => {
                Err(Fault::new(span, format!("the binder of `{name}` has ended before this"))
                    .with_help("put the binder and all of its body in parentheses"))
            }
            (Kind::Sign("("), None) => Err(self.tokens.expected("an operator").with_help(format!(
                "if `{name}` is an action, it belongs in a modality: <{name}(...)>true"
            ))),
            (_, Some(binder)) => Ok(self.done(Formula::Variable(binder, span))),
            (_, None) => Ok(self.done(Formula::Proposition(span))),
        }
    }

    fn cover(&mut self) -> Result<Step<Self>, Fault> {
        let start = self.tokens.peek().span;
        let mut action = self.any_action();
        if self.tokens.eat("(") {
            action = parse_regular(self.tokens, self.tree)?;
            self.tokens.expect(")", "an operator or `)`")?;
        }
        if !self.tree.regulars[action].is_action() {
            return Err(Fault::new(
                self.tokens.since(start),
                "`cover` takes an action, not a path",
            ));
        }
        self.tokens.expect("{", "`{`")?;
        Ok(match self.tokens.eat("}") {
            true => self.done(Formula::Cover(action, Vec::new())),
            false => Step::Await(Pending::Cover(action, Vec::new()), 0),
        })
    }
}

impl Grammar for Parser<'_, '_> {
    type Node = Id<Formula>;
    type Pending = Pending;

    fn operand(&mut self, floor: Level) -> Result<Step<Self>, Fault> {
        if self.tokens.kind() == Kind::Word("val") {
            let condition = parse_condition(self.tokens, &mut self.tree.expressions)?;
            return Ok(self.done(Formula::Condition(condition)));
        }
        let before = self.tokens.clone();
        let token = self.tokens.take();
        match token.kind {
            Kind::Word("true") => Ok(self.done(Formula::Constant(true))),
            Kind::Word("false") => Ok(self.done(Formula::Constant(false))),
            Kind::Name => self.name(token.span),
            Kind::Sign("(") => Ok(Step::Await(Pending::Parenthesis, 0)),
            Kind::Sign("!") => Ok(Step::Await(Pending::Not, PREFIX)),
            Kind::Sign("<") => self.modality(Modality::Diamond, ">"),
            Kind::Sign("[") => self.modality(Modality::Box, "]"),
            Kind::Sign("◇") => {
                Ok(Step::Await(Pending::Modal(Modality::Diamond, self.any_action()), PREFIX))
            }
            Kind::Sign("□") => {
                Ok(Step::Await(Pending::Modal(Modality::Box, self.any_action()), PREFIX))
            }
            Kind::Word("mu") => self.binder(Fixpoint::Least, token.span, floor),
            Kind::Word("nu") => self.binder(Fixpoint::Greatest, token.span, floor),
            Kind::Word(word @ ("forall" | "exists")) => {
                let variables = parse_variables(self.tokens)?;
                self.tokens.expect(".", "`,` or `.`")?;
                Ok(Step::Await(Pending::Quantifier(word == "forall", variables, token.span), floor))
            }
            Kind::Word("delay" | "yaled") => Err(unsupported::timed(token.span)),
            Kind::Word("inf" | "sup" | "sum") | Kind::Sign("-") => {
                Err(unsupported::quantitative(token.span))
            }
            Kind::Text | Kind::Pattern | Kind::Word("tau") => Err(before
                .expected("a formula")
                .with_help("a label belongs in a modality, `<...>` or `[...]`")),
            _ => Err(before.expected("a formula")),
        }
    }

    fn place(&self) -> Span {
        self.tokens.peek().span
    }

    fn note_place(&mut self, formula: Self::Node, start: Span) {
        self.tree.set_span(super::Part::Formula(formula), self.tokens.since(start));
    }

    fn extend(&mut self, left: Self::Node, floor: Level) -> Result<Option<Step<Self>>, Fault> {
        if matches!(self.tokens.kind(), Kind::Sign("+" | "*")) {
            return Err(unsupported::quantitative(self.tokens.peek().span));
        }
        Ok(match Connective::of(self.tokens.kind()) {
            Some((connective, rank)) if CONNECTIVES + rank >= floor => {
                self.tokens.take();
                Some(Step::Await(Pending::Binary(connective, left), CONNECTIVES + rank))
            }
            _ => None,
        })
    }

    fn resume(&mut self, pending: Pending, operand: Self::Node) -> Result<Step<Self>, Fault> {
        let formula = match pending {
            Pending::Parenthesis => {
                self.tokens.expect(")", "an operator or `)`")?;
                return Ok(Step::Done(operand));
            }
            Pending::Until(paths, name) => {
                if self.tokens.text(self.place()) != "U" {
                    return Err(self.tokens.expected("an operator or `U`"));
                }
                self.tokens.take();
                return Ok(Step::Await(
                    Pending::Temporal(paths, Temporal::Until(operand), name),
                    0,
                ));
            }
            Pending::Temporal(paths, operator, name) => {
                if matches!(operator, Temporal::Until(_)) {
                    self.tokens.expect("]", "an operator or `]`")?;
                }
                ctl::formula(paths, operator, operand, name, self.tree)
            }
            Pending::Not => Formula::Not(operand),
            Pending::Binary(connective, left) => Formula::Binary(connective, left, operand),
            Pending::Modal(modality, regular) => Formula::Modal(modality, regular, operand),
            Pending::Cover(action, mut operands) => {
                operands.push(operand);
                if self.tokens.eat(",") {
                    return Ok(Step::Await(Pending::Cover(action, operands), 0));
                }
                self.tokens.expect("}", "an operator, `,` or `}`")?;
                Formula::Cover(action, operands)
            }
            Pending::Quantifier(is_universal, variables, start) => {
                reach::warn_if_cut_short(
                    self.tokens,
                    start,
                    self.tokens.text(variables[0].name),
                    &mut self.tree.warnings,
                );
                Formula::Quantifier(is_universal, variables, operand)
            }
            Pending::Fixpoint(binder, start) => {
                let name = self.tokens.text(self.tree.binders[binder].name);
                self.scope.get_mut(name).and_then(Vec::pop);
                reach::warn_if_cut_short(self.tokens, start, name, &mut self.tree.warnings);
                Formula::Fixpoint(binder, operand)
            }
        };
        Ok(self.done(formula))
    }
}
