//! Parses state formulas, and resolves each variable to its binder.
//!
//! As in mCRL2, a binder's body admits only the operators that the binder's own position admits,
//! unless the tokens are to be read with wide binders.

use super::binder_scope::{Scope, warn_if_scope_ends_early};
use super::ctl::{self, Temporal};
use super::regular_parser::parse_regular;
use super::{Binder, Connective, Fixpoint, Formula, Modality, Part, Regular, Tree, unsupported};
use crate::base::collections::Id;
use crate::base::parsing::{Grammar, LOOSEST, Level, Step, climb};
use crate::base::text::{Fault, Remedy, Span};
use crate::data::syntax::{Kind, Tokens};
use crate::data::{
    Declared, Expression, parse_arguments, parse_condition, parse_expression, parse_sort,
    parse_variables,
};

/// The level of `=>`. Those of `||` and `&&` follow it.
const CONNECTIVES: Level = 1;
/// The level of `!` and the modalities.
const PREFIX: Level = 4;

/// The kind of state formula to be read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    MuCalculus,
    /// The right-hand side of an equation, which has no `mu` and `nu`.
    RightHandSide,
    /// CTL, whose temporal operators take the place of `mu` and `nu`.
    Ctl,
}

pub(super) fn parse_state_formula(
    tokens: &mut Tokens,
    tree: &mut Tree,
    dialect: Dialect,
) -> Result<Id<Formula>, Fault> {
    climb(&mut Parser { tokens, tree, dialect, scope: Scope::default() })
}

struct Parser<'a, 't> {
    tokens: &'a mut Tokens<'t>,
    tree: &'a mut Tree,
    dialect: Dialect,
    scope: Scope<'t>,
}

/// A construct that waits for an operand. `start` is the span of its first token.
enum Pending {
    Parenthesis,
    Not,
    Binary { connective: Connective, left: Id<Formula> },
    Modal { modality: Modality, regular: Id<Regular> },
    Cover { action: Id<Regular>, operands: Vec<Id<Formula>> },
    Fixpoint { binder: Id<Binder>, start: Span },
    Quantifier { is_universal: bool, variables: Vec<Declared>, start: Span },
    Temporal { quantifier: Modality, operator: Temporal, start: Span },
    UntilLeft { quantifier: Modality, start: Span },
}

impl Parser<'_, '_> {
    fn done(&mut self, formula: Formula) -> Step<Self> {
        Step::Done(self.tree.formulas.add(formula))
    }

    /// Reads what follows a `<` or a `[`, up to and including `closer`.
    fn modality(&mut self, modality: Modality, closer: &'static str) -> Result<Step<Self>, Fault> {
        if self.tokens.eat(closer) {
            return Ok(self.modality_of_any_action(modality));
        }
        let regular = parse_regular(self.tokens, self.tree)?;
        if !self.tokens.eat(closer) {
            return Err(self.tokens.expected(&format!("an operator or `{closer}`")));
        }
        Ok(Step::Await(Pending::Modal { modality, regular }, PREFIX))
    }

    fn modality_of_any_action(&mut self, modality: Modality) -> Step<Self> {
        let regular = self.tree.add_any_action();
        Step::Await(Pending::Modal { modality, regular }, PREFIX)
    }

    /// Reads what follows `mu` or `nu`, up to the body.
    fn binder(
        &mut self,
        fixpoint: Fixpoint,
        start: Span,
        min_level: Level,
    ) -> Result<Step<Self>, Fault> {
        match self.dialect {
            Dialect::MuCalculus => {}
            Dialect::RightHandSide => {
                let fault = Fault::new(start, "a right-hand side cannot hold `mu` or `nu`");
                return Err(fault.with_help("give this fixpoint an equation of its own"));
            }
            Dialect::Ctl => {
                let fault = Fault::new(start, "CTL has no `mu` and `nu`");
                return Err(fault.with_help(Remedy::ReadAsFormula));
            }
        }
        let name = self.tokens.name("the name of a variable")?;
        let parameters = self.parameters()?;
        if self.tokens.at("=") {
            return Err(self.tokens.expected("`.`").with_help(Remedy::ReadAsEquationSystem));
        }
        self.tokens.expect(".", "`.`")?;
        let binder = self.tree.binders.add(Binder { fixpoint, name, parameters });
        self.scope.open(self.tokens.text(name), binder);
        Ok(Step::Await(Pending::Fixpoint { binder, start }, self.tokens.body_level(min_level)))
    }

    /// Reads `(n: Nat = 0, b: Bool = true)` if it comes next.
    fn parameters(&mut self) -> Result<Vec<(Declared, Id<Expression>)>, Fault> {
        if !self.tokens.at("(") || self.tokens.second().kind != Kind::Name {
            return Ok(Vec::new());
        }
        self.tokens.take();
        let parameters = self.tokens.separated(",", |tokens| {
            let name = tokens.name("a parameter")?;
            tokens.expect(":", "`:` and a sort")?;
            let sort = parse_sort(tokens)?.into();
            tokens.expect("=", "`=` and the initial value")?;
            let initial_value = parse_expression(tokens, &mut self.tree.expressions)?;
            Ok((Declared { name, sort }, initial_value))
        })?;
        self.tokens.expect(")", "`,` or `)`")?;
        Ok(parameters)
    }

    /// Continues after an identifier: an operator of CTL, `cover`, a variable or a proposition.
    fn after_name(&mut self, span: Span) -> Result<Step<Self>, Fault> {
        let name = self.tokens.text(span);
        if self.dialect == Dialect::Ctl
            && let Some(step) = self.ctl_operator(name, span)
        {
            return Ok(step);
        }
        if name == "cover" && (self.tokens.at("(") || self.tokens.at("{")) {
            return self.cover();
        }
        let has_arguments = self.tokens.at("(");
        let formula = match self.scope.binder_of(name) {
            Some(binder) if has_arguments => {
                let arguments = parse_arguments(self.tokens, &mut self.tree.expressions)?;
                Formula::Call(binder, span, arguments)
            }
            Some(binder) => Formula::Variable(binder, span),
            None if has_arguments => return Err(self.unbound_call(name, span)),
            None => Formula::Proposition(span),
        };
        Ok(self.done(formula))
    }

    /// The fault for a name that has arguments but no binder in scope.
    fn unbound_call(&self, name: &str, span: Span) -> Fault {
        if self.scope.was_bound(name) {
            return Fault::new(span, format!("the binder of `{name}` has ended before this"))
                .with_help("put the binder and all of its body in parentheses");
        }
        let fault = self.tokens.expected("an operator");
        if self.dialect == Dialect::Ctl && ctl::path_quantifier(name).is_some() {
            let help = format!("CTL's until is written with square brackets: `{name}[p U q]`");
            return fault.with_help(help).with_help(ctl::other_operators(name));
        }
        fault
            .with_help(format!(
                "if `{name}` is an action, it belongs in a modality: <{name}(...)>true"
            ))
            .with_help(format!("if it is a function, write `val({name}(...))`"))
    }

    /// Starts the operator of CTL that is called `name`, if there is one.
    fn ctl_operator(&mut self, name: &str, start: Span) -> Option<Step<Self>> {
        if let Some((quantifier, operator)) = ctl::prefix_operator(name) {
            return Some(Step::Await(Pending::Temporal { quantifier, operator, start }, PREFIX));
        }
        let quantifier = ctl::path_quantifier(name)?;
        if !self.tokens.eat("[") {
            return None;
        }
        Some(Step::Await(Pending::UntilLeft { quantifier, start }, LOOSEST))
    }

    /// Reads what follows `cover`, up to its first operand.
    fn cover(&mut self) -> Result<Step<Self>, Fault> {
        let start = self.tokens.span();
        let mut action = self.tree.add_any_action();
        if self.tokens.eat("(") {
            action = parse_regular(self.tokens, self.tree)?;
            self.tokens.expect(")", "an operator or `)`")?;
        }
        if !self.tree.regulars[action].is_action() {
            let span = self.tokens.since(start);
            return Err(Fault::new(span, "`cover` takes an action, not a path"));
        }
        self.tokens.expect("{", "`{`")?;
        if self.tokens.eat("}") {
            return Ok(self.done(Formula::Cover(action, Vec::new())));
        }
        Ok(Step::Await(Pending::Cover { action, operands: Vec::new() }, LOOSEST))
    }
}

impl Grammar for Parser<'_, '_> {
    type Node = Id<Formula>;
    type Pending = Pending;

    fn operand(&mut self, min_level: Level) -> Result<Step<Self>, Fault> {
        if self.tokens.kind() == Kind::Word("val") {
            let condition = parse_condition(self.tokens, &mut self.tree.expressions)?;
            return Ok(self.done(Formula::Condition(condition)));
        }
        let before = self.tokens.clone();
        let token = self.tokens.take();
        let start = token.span;
        match token.kind {
            Kind::Word("true") => Ok(self.done(Formula::Constant(true))),
            Kind::Word("false") => Ok(self.done(Formula::Constant(false))),
            Kind::Name => self.after_name(start),
            Kind::Sign("(") => Ok(Step::Await(Pending::Parenthesis, LOOSEST)),
            Kind::Sign("!") => Ok(Step::Await(Pending::Not, PREFIX)),
            Kind::Sign("<") => self.modality(Modality::Diamond, ">"),
            Kind::Sign("[") => self.modality(Modality::Box, "]"),
            Kind::Sign("◇") => Ok(self.modality_of_any_action(Modality::Diamond)),
            Kind::Sign("□") => Ok(self.modality_of_any_action(Modality::Box)),
            Kind::Word("mu") => self.binder(Fixpoint::Least, start, min_level),
            Kind::Word("nu") => self.binder(Fixpoint::Greatest, start, min_level),
            Kind::Word(word @ ("forall" | "exists")) => {
                let is_universal = word == "forall";
                let variables = parse_variables(self.tokens)?;
                self.tokens.expect(".", "`,` or `.`")?;
                let level = self.tokens.body_level(min_level);
                Ok(Step::Await(Pending::Quantifier { is_universal, variables, start }, level))
            }
            Kind::Word("delay" | "yaled") => Err(unsupported::timed(start)),
            Kind::Word("inf" | "sup" | "sum") | Kind::Sign("-") => {
                Err(unsupported::quantitative(start))
            }
            Kind::Text | Kind::Pattern | Kind::Word("tau") => {
                let help = "a label belongs in a modality, `<...>` or `[...]`";
                Err(before.expected("a formula").with_help(help))
            }
            _ => Err(before.expected("a formula")),
        }
    }

    fn operator(
        &mut self,
        left: Self::Node,
        min_level: Level,
    ) -> Result<Option<Step<Self>>, Fault> {
        if self.tokens.at("+") || self.tokens.at("*") {
            return Err(unsupported::quantitative(self.tokens.span()));
        }
        let Some((connective, precedence)) = Connective::of(self.tokens.kind()) else {
            return Ok(None);
        };
        let level = CONNECTIVES + precedence;
        if level < min_level {
            return Ok(None);
        }
        self.tokens.take();
        Ok(Some(Step::Await(Pending::Binary { connective, left }, level)))
    }

    fn resume(&mut self, pending: Pending, operand: Self::Node) -> Result<Step<Self>, Fault> {
        let formula = match pending {
            Pending::Parenthesis => {
                self.tokens.expect(")", "an operator or `)`")?;
                return Ok(Step::Done(operand));
            }
            Pending::Not => Formula::Not(operand),
            Pending::Binary { connective, left } => Formula::Binary(connective, left, operand),
            Pending::Modal { modality, regular } => Formula::Modal(modality, regular, operand),
            Pending::Cover { action, mut operands } => {
                operands.push(operand);
                if self.tokens.eat(",") {
                    return Ok(Step::Await(Pending::Cover { action, operands }, LOOSEST));
                }
                self.tokens.expect("}", "an operator, `,` or `}`")?;
                Formula::Cover(action, operands)
            }
            Pending::Fixpoint { binder, start } => {
                let name = self.tree.binders[binder].name;
                self.scope.close(self.tokens.text(name));
                warn_if_scope_ends_early(self.tokens, start, name, &mut self.tree.warnings);
                Formula::Fixpoint(binder, operand)
            }
            Pending::Quantifier { is_universal, variables, start } => {
                let name = variables[0].name;
                warn_if_scope_ends_early(self.tokens, start, name, &mut self.tree.warnings);
                Formula::Quantifier(is_universal, variables, operand)
            }
            Pending::UntilLeft { quantifier, start } => {
                if self.tokens.text(self.tokens.span()) != "U" {
                    return Err(self.tokens.expected("an operator or `U`"));
                }
                self.tokens.take();
                let operator = Temporal::Until(operand);
                return Ok(Step::Await(Pending::Temporal { quantifier, operator, start }, LOOSEST));
            }
            Pending::Temporal { quantifier, operator, start } => {
                if matches!(operator, Temporal::Until(_)) {
                    self.tokens.expect("]", "an operator or `]`")?;
                }
                ctl::translate(quantifier, operator, operand, start, self.tree)
            }
        };
        Ok(self.done(formula))
    }

    fn next_span(&self) -> Span {
        self.tokens.span()
    }

    fn record_span(&mut self, formula: Self::Node, start: Span) {
        self.tree.set_span(Part::Formula(formula), self.tokens.since(start));
    }
}
