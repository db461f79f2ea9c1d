//! Types what stands inside a modality. An action formula becomes a term of the sort `Action`.

use super::FormulaTyper;
use crate::base::collections::Id;
use crate::base::text::{Fault, Span, nearest, one_of, quote};
use crate::data::{ACTION, ANY, BOOL, Binary, Binding, Expression, Operator, TermId, Unary};
use crate::logic::automaton::named_action;
use crate::logic::formula::{Connective, Naming, Regular};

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
            Regular::Label(ref naming, span) => {
                let action = named_action(naming, span, self.typer.program.text)?;
                let action = self.alphabet.add_action(action, span);
                self.add_action_term(Operator::Label(action.to_u32()), Vec::new())
            }
            Regular::Not(operand) => {
                let operand = self.action_formula(operand)?;
                self.add_action_term(Operator::Unary(Unary::Not), vec![operand])
            }
            Regular::Binary(connective, left, right) => {
                let operator = match connective {
                    Connective::Implies => Binary::Implies,
                    Connective::Or => Binary::Or,
                    Connective::And => Binary::And,
                };
                let operands = vec![self.action_formula(left)?, self.action_formula(right)?];
                self.add_action_term(Operator::Binary(operator), operands)
            }
            Regular::Quantifier(is_universal, ref declared, body) => {
                let own = self.typer.declare(declared, true)?;
                let body = self.action_formula(body)?;
                self.typer.unbind(own.clone());
                let binding = if is_universal { Binding::Forall } else { Binding::Exists };
                self.add_action_term(Operator::Binder(binding, own.clone(), own.end), vec![body])
            }
            // The parser lets no sequence, choice or repetition into an action formula.
            ref constant => {
                let value = self.typer.values.boolean(matches!(constant, Regular::Constant(true)));
                self.typer.add(Operator::Constant(value), Vec::new(), BOOL, Span::default())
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

    fn multi_action(
        &mut self,
        written: &[(Span, Vec<Id<Expression>>)],
        span: Span,
    ) -> Result<TermId, Fault> {
        let mut actions = Vec::new();
        for (name, arguments) in written {
            let operands = self.action_arguments(*name, arguments, span)?;
            let operator = Operator::Free(self.text(*name).into());
            actions.push(self.typer.add(operator, operands, ACTION, span));
        }
        let term = self.typer.add(Operator::MultiAction, actions, ACTION, span);
        self.typed.multi_actions.push(term);
        Ok(term)
    }

    /// By the action's declaration or, if there is none, as they stand.
    fn action_arguments(
        &mut self,
        name_span: Span,
        arguments: &[Id<Expression>],
        span: Span,
    ) -> Result<Vec<TermId>, Fault> {
        let name = self.text(name_span);
        let declared = &self.typer.program.signature.actions;
        if let Some(overloads) = declared.get(name) {
            let overloads: Vec<_> = overloads.iter().map(|sorts| (sorts.clone(), ACTION)).collect();
            let subject = format!("the action {}", quote(name));
            let (_, operands) = self.typer.overload(&subject, &overloads, arguments, ANY, span)?;
            return Ok(operands);
        }
        let is_in_model = self.model.labels.is_some_and(|labels| labels.has_action(name));
        if !declared.is_empty() && !is_in_model {
            let mut names: Vec<_> = declared.keys().copied().collect();
            names.sort_unstable();
            let near = one_of(nearest(name, names.into_iter()).into_iter().map(quote));
            return Err(Fault::new(
                name_span,
                format!("the action {} is not declared", quote(name)),
            )
            .with_help(format!("did you mean {near}?")));
        }
        self.typer.is_constructor = Some(self.model.is_constructor);
        let operands = arguments.iter().map(|&argument| self.typer.infer(argument, ANY)).collect();
        self.typer.is_constructor = None;
        operands
    }
}
