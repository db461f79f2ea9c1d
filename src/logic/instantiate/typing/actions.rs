//! Types what stands inside a modality. An action formula becomes a term of the sort `Action`.

use super::FormulaTyper;
use crate::base::collections::Id;
use crate::base::text::{Fault, Remedy, Span, nearest, one_of, quote};
use crate::data::{
    ACTION, ANY, BOOL, Binder, Binding, Builtin, Expression, Operator, PatternShape, TermId,
    WrittenAction,
};
use crate::logic::automaton::named_action;
use crate::logic::formula::{Connective, Naming, Regular};

/// Overloaded actions with wildcards multiply the readings of a multi-action.
const MAX_READINGS: usize = 1000;

impl FormulaTyper<'_, '_> {
    pub(super) fn regular(&mut self, id: Id<Regular>) -> Result<(), Fault> {
        self.typer.stack.check(Span::default())?;
        match self.tree.regulars[id] {
            Regular::Empty => Ok(()),
            Regular::Sequence(left, right) | Regular::Choice(left, right) => {
                self.regular(left)?;
                self.regular(right)
            }
            Regular::Star(inner) | Regular::Plus(inner) => self.regular(inner),
            _ => {
                let term = self.action_formula(id)?;
                self.refuse_state_parameters(term)
            }
        }
    }

    fn action_formula(&mut self, id: Id<Regular>) -> Result<TermId, Fault> {
        if let Some(&known) = self.typed.actions.get(&id) {
            return Ok(known);
        }
        self.typer.stack.check(Span::default())?;
        let term = match self.tree.regulars[id] {
            Regular::Condition(condition) => self.typer.expect(condition, BOOL)?,
            Regular::Label(Naming::MultiAction(ref actions), span) => {
                self.multi_action(actions, span)?
            }
            Regular::Label(Naming::Offers(shape, ref arguments), span) => {
                self.action_pattern(shape, arguments, span)?
            }
            Regular::Label(ref naming, span) => {
                let action = named_action(naming, span, self.typer.text)?;
                let action = self.alphabet.add_action(action, span);
                self.add_action_term(Operator::Label(action.to_u32()), Vec::new())
            }
            Regular::Not(operand) => {
                let operand = self.action_formula(operand)?;
                self.add_action_term(Operator::Builtin(Builtin::Not), vec![operand])
            }
            Regular::Binary(connective, left, right) => {
                let operator = match connective {
                    Connective::Implies => Builtin::Implies,
                    Connective::Or => Builtin::Or,
                    Connective::And => Builtin::And,
                };
                let operands = vec![self.action_formula(left)?, self.action_formula(right)?];
                self.add_action_term(Operator::Builtin(operator), operands)
            }
            Regular::Quantifier(is_universal, ref declared, body) => {
                let own = self.typer.declare(declared, Binder::Quantifier)?;
                let body = self.action_formula(body)?;
                self.typer.unbind(own.clone());
                let binding = if is_universal { Binding::Forall } else { Binding::Exists };
                self.add_action_term(
                    Operator::Binder { binding, own: own.clone(), scope: own },
                    vec![body],
                )
            }
            // The parser lets no sequence, choice or repetition into an action formula.
            ref constant => {
                let holds = matches!(constant, Regular::Constant(true));
                self.typer.add(Operator::Boolean(holds), Vec::new(), BOOL, Span::default())
            }
        };
        self.typed.actions.insert(id, term);
        Ok(term)
    }

    /// Messages about the term point to its first operand.
    fn add_action_term(&mut self, operator: Operator, operands: Vec<TermId>) -> TermId {
        let first = operands.first();
        let span = first.map_or(Span::default(), |&first| self.typer.program.terms[first].span);
        self.typer.add(operator, operands, ACTION, span)
    }

    fn multi_action(&mut self, written: &[WrittenAction], span: Span) -> Result<TermId, Fault> {
        if let [only @ (name, _)] = written
            && !self.is_state_parameter(self.text(*name))
            && let Some(condition) = self.typer.condition_like_action(only, span)
        {
            return Ok(condition);
        }
        let mut readings = Vec::new();
        for actions in self.readings(written, span)? {
            readings.push(self.typer.add(Operator::MultiAction, actions, ACTION, span));
        }
        let mut any = readings[0];
        for &reading in &readings[1..] {
            any = self.add_action_term(Operator::Builtin(Builtin::Or), vec![any, reading]);
        }
        self.typed.multi_actions.push(readings);
        Ok(any)
    }

    fn action_pattern(
        &mut self,
        shape: Id<PatternShape>,
        arguments: &[Id<Expression>],
        span: Span,
    ) -> Result<TermId, Fault> {
        if self.model.labels.is_none() {
            let cause = "without a model, munu cannot tell which labels this pattern matches";
            return Err(Fault::new(span, cause).with_help(Remedy::CollapseOnModel));
        }
        let mut operands = Vec::new();
        for &argument in arguments {
            operands.push(self.typer.infer(argument, ANY)?);
        }
        let name = PatternShape::action_name(shape);
        let action = self.typer.add(Operator::Free(name.into()), operands, ACTION, span);
        let term = self.typer.add(Operator::MultiAction, vec![action], ACTION, span);
        self.typed.multi_actions.push(vec![term]);
        Ok(term)
    }

    /// The terms of the actions, for each way to read them. There is at least one.
    fn readings(
        &mut self,
        written: &[WrittenAction],
        span: Span,
    ) -> Result<Vec<Vec<TermId>>, Fault> {
        let is_constructor = self.model.is_constructor;
        let mut readings = vec![Vec::new()];
        for action @ (name, _) in written {
            self.require_known_action(*name)?;
            let terms = if self.model.has_underscore {
                vec![self.typer.action(action, is_constructor, span)?]
            } else {
                self.typer.action_with_wildcards(action, is_constructor, span)?
            };
            if readings.len() * terms.len() > MAX_READINGS {
                let cause = format!("these actions can be read in more than {MAX_READINGS} ways");
                return Err(Fault::new(span, cause).into_limit());
            }
            let mut extended = Vec::new();
            for mut front in readings {
                for &term in &terms[1..] {
                    extended.push([&front[..], &[term]].concat());
                }
                front.push(terms[0]);
                extended.push(front);
            }
            readings = extended;
        }
        Ok(readings)
    }

    /// Once any action is declared, each must be declared or occur in a label. `Terminate` is never
    /// declared, and a property may well say that it does not occur.
    fn require_known_action(&self, span: Span) -> Result<(), Fault> {
        let name = self.text(span);
        let declared = &self.typer.program.signature.actions;
        let is_in_model =
            self.model.labels.is_some_and(|labels| name == "Terminate" || labels.has_action(name));
        if declared.is_empty() || declared.contains_key(name) || is_in_model {
            return Ok(());
        }
        let mut names: Vec<_> = declared.keys().map(|name| &**name).collect();
        names.sort_unstable();
        let near = one_of(nearest(name, names.into_iter()).into_iter().map(quote));
        let fault = Fault::new(span, format!("the action {} is not declared", quote(name)));
        Err(fault.with_help(format!("did you mean {near}?")))
    }
}
