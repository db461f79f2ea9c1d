//! Types the conditions of a state formula, which are the only place where the state can be seen.

use super::FormulaTyper;
use crate::base::collections::Id;
use crate::base::text::{Fault, Span, quote};
use crate::data::{
    ANY, BOOL, Binary, Binder, Expression, INT, NAT, POS, REAL, Shape, SortId, TermId, Unary,
    Variables, is_number,
};
use crate::logic::automaton::{Proposition, observation};
use crate::logic::formula::unsupported;
use crate::model::Parameter;

/// An atom of a `val`.
#[derive(Clone, Copy)]
pub(crate) enum Condition {
    Term(TermId),
    /// A test of a state parameter that needs no computing.
    Observed(Id<Proposition>),
}

impl FormulaTyper<'_, '_> {
    pub(super) fn declare_state_parameters(&mut self) {
        let first = self.typer.program.variables.len();
        for parameter in self.model.state_parameters.unwrap_or_default() {
            let sort = self.sort_of_parameter(parameter);
            self.typer.bind(&parameter.name, Span::default(), sort, Binder::Other);
        }
        self.typed.state_parameters = Variables::new(first..self.typer.program.variables.len());
    }

    /// By the name of its sort if that is known, and else by its values.
    fn sort_of_parameter(&self, parameter: &Parameter) -> SortId {
        if parameter.domain.iter().all(|text| parameter.truth(text).is_some()) {
            return BOOL;
        }
        let declared = match &*parameter.sort {
            "Pos" => Some(POS),
            "Nat" => Some(NAT),
            "Real" => Some(REAL),
            name => self.typer.program.signature.sort_names.get(name).copied(),
        };
        let is_integer = |text: &String| text.trim_start_matches('-').parse::<u128>().is_ok();
        declared.unwrap_or_else(|| if parameter.domain.iter().all(is_integer) { INT } else { ANY })
    }

    pub(super) fn is_state_parameter(&self, name: &str) -> bool {
        let parameters = self.model.state_parameters.unwrap_or_default();
        parameters.iter().any(|parameter| parameter.name == name)
    }

    /// Whether a name is a variable of the formula, or a declared function.
    fn is_data(&self, name: &str) -> bool {
        self.typer.is_known(name) && !self.is_state_parameter(name)
    }

    pub(super) fn refuse_state_parameters(&self, term: TermId) -> Result<(), Fault> {
        let program = &self.typer.program;
        let term = &program.terms[term];
        let is_parameter = |&&variable: &&_| self.typed.state_parameters.contains(variable);
        let Some(&variable) = term.free.iter().find(is_parameter) else { return Ok(()) };
        let name = quote(&program.variables[variable].name);
        let message =
            format!("the state parameter {name} can only be tested, in a `val` outside modalities");
        Err(Fault::new(term.span, message))
    }

    pub(super) fn proposition(&self, span: Span) -> Result<(), Fault> {
        let name = self.text(span);
        if self.is_data(name) {
            return Err(Fault::new(span, format!("{} is data, not a formula", quote(name)))
                .with_help(format!("write `val({name})`")));
        }
        Ok(())
    }

    /// Types the argument of a `val`.
    pub(super) fn condition(&mut self, whole: Id<Expression>) -> Result<(), Fault> {
        // The connectives at the top are the formula's own, so the atoms below them are typed apart.
        let mut parts = vec![whole];
        while let Some(part) = parts.pop() {
            match self.tree.expressions[part].shape {
                Shape::Boolean(_) => {}
                Shape::Unary(Unary::Not, operand) => parts.push(operand),
                Shape::Binary(Binary::And | Binary::Or | Binary::Implies, left, right) => {
                    parts.extend([right, left]);
                }
                _ => {
                    let condition = self.atom(part, whole)?;
                    self.typed.conditions.insert(part, condition);
                }
            }
        }
        Ok(())
    }

    fn atom(&mut self, atom: Id<Expression>, whole: Id<Expression>) -> Result<Condition, Fault> {
        if let Some(proposition) = self.observed(atom) {
            return Ok(Condition::Observed(proposition));
        }
        let term = self.typer.infer(atom, BOOL)?;
        if atom == whole && is_number(self.typer.sort_of(term)) {
            return Err(unsupported::quantitative(self.tree.expressions[atom].span));
        }
        self.typer.require(term, BOOL)?;
        Ok(Condition::Term(term))
    }

    /// The proposition for an atom that names one state parameter, and otherwise only constants that
    /// nothing declares, as `pc == critical` does.
    fn observed(&mut self, atom: Id<Expression>) -> Option<Id<Proposition>> {
        let mut names = Vec::new();
        let mut parts = vec![atom];
        while let Some(part) = parts.pop() {
            let shape = &self.tree.expressions[part].shape;
            if let Shape::Call(name, _) = shape {
                names.push(self.text(*name));
            }
            parts.extend(shape.operands());
        }
        let has_data = names.iter().any(|name| self.is_data(name));
        let has_undeclared = names.iter().any(|name| !self.typer.is_known(name));
        let parameters = names.iter().filter(|name| self.is_state_parameter(name)).count();
        let may_name_parameter = parameters == 1 || self.model.state_parameters.is_none();
        if has_data || !has_undeclared || !may_name_parameter {
            return None;
        }
        let found = observation(atom, self.tree, self.typer.text, &mut self.alphabet.values)?;
        Some(self.alphabet.add_proposition(found, self.tree.expressions[atom].span))
    }
}
