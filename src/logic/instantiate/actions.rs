//! From an action formula with data, under the present values, to an action without.

use super::Instances;
use crate::base::collections::Id;
use crate::data::{ACTION, Binary, Binding, Halt, Operator, TermId, Unary, attempt};
use crate::logic::automaton::Action;
use crate::logic::formula::Connective;

impl Instances<'_> {
    fn constant_action(&mut self, holds: bool) -> Id<Action> {
        self.automaton.alphabet.actions.add(Action::Constant(holds))
    }

    pub(super) fn truth_of(&self, action: Id<Action>) -> Option<bool> {
        if let Action::Constant(holds) = self.automaton.alphabet.actions[action] {
            Some(holds)
        } else {
            None
        }
    }

    pub(super) fn action(&mut self, term: TermId) -> Result<Id<Action>, Halt> {
        let key = (term, self.environment(&self.evaluator.program.terms[term].free));
        if let Some(&known) = self.actions.get(&key) {
            return Ok(known);
        }
        let action = self.new_action(term, true)?;
        self.actions.insert(key, action);
        Ok(action)
    }

    /// The action or, unless `positive`, its negation.
    fn new_action(&mut self, id: TermId, positive: bool) -> Result<Id<Action>, Halt> {
        let term = &self.evaluator.program.terms[id];
        self.evaluator.spend(1, term.span)?;
        let action = match term.operator {
            _ if term.sort != ACTION => {
                let holds = self.evaluator.holds(id)?;
                return Ok(self.constant_action(holds == positive));
            }
            Operator::Unary(Unary::Not) => return self.new_action(term.operands[0], !positive),
            Operator::Label(action) => Id::new(action as usize),
            Operator::MultiAction => {
                let value = self.evaluator.evaluate(id)?;
                self.evaluator.vet_matching(id)?;
                if self
                    .evaluator
                    .offers
                    .as_ref()
                    .is_some_and(|offers| !offers.labels.contains_key(&value))
                {
                    return Ok(self.constant_action(!positive));
                }
                self.automaton.alphabet.add_action(Action::Multi(value), term.span)
            }
            ref operator => {
                let is_conjunction = matches!(
                    operator,
                    Operator::Binary(Binary::And) | Operator::Binder(Binding::Forall, ..)
                );
                let mut operands = Vec::new();
                self.gather_actions(id, is_conjunction, &mut operands)?;
                self.joined_actions(is_conjunction, operands)?
            }
        };
        Ok(match self.truth_of(action) {
            _ if positive => action,
            Some(holds) => self.constant_action(!holds),
            None => self.automaton.alphabet.actions.add(Action::Not(action)),
        })
    }

    fn gather_actions(
        &mut self,
        id: TermId,
        is_conjunction: bool,
        found: &mut Vec<Result<Id<Action>, Halt>>,
    ) -> Result<(), Halt> {
        let (program, term) = (self.evaluator.program, &self.evaluator.program.terms[id]);
        self.evaluator.spend(1, term.span)?;
        match term.operator {
            Operator::Binary(Binary::Implies) if term.sort == ACTION && !is_conjunction => {
                found.push(attempt(self.new_action(term.operands[0], false))?);
                self.gather_actions(term.operands[1], false, found)?;
            }
            Operator::Binary(operator)
                if term.sort == ACTION
                    && operator == if is_conjunction { Binary::And } else { Binary::Or } =>
            {
                term.operands
                    .iter()
                    .try_for_each(|&operand| self.gather_actions(operand, is_conjunction, found))?;
            }
            Operator::Binder(binding, ..)
                if term.sort == ACTION && (binding == Binding::Forall) == is_conjunction =>
            {
                let (variables, body) = program.quantifier_block(term);
                match attempt(self.evaluator.cases(
                    &variables,
                    is_conjunction,
                    &|evaluator, variable, outside| evaluator.support(body, variable, outside),
                ))? {
                    Ok(cases) => cases.iter().try_for_each(|case| {
                        self.with(&variables, case, |this| {
                            this.gather_actions(body, is_conjunction, found)
                        })
                    })?,
                    Err(halt) => found.push(Err(halt)),
                }
            }
            _ => found.push(attempt(self.new_action(id, true))?),
        }
        Ok(())
    }

    /// One operand that decides makes up for others that have no value. The tree is balanced.
    pub(super) fn joined_actions(
        &mut self,
        is_conjunction: bool,
        operands: Vec<Result<Id<Action>, Halt>>,
    ) -> Result<Id<Action>, Halt> {
        if operands.iter().flatten().any(|&action| self.truth_of(action) == Some(!is_conjunction)) {
            return Ok(self.constant_action(!is_conjunction));
        }
        let mut level = operands.into_iter().collect::<Result<Vec<_>, _>>()?;
        level.retain(|&action| self.truth_of(action).is_none());
        level.sort_unstable_by_key(|action| action.index());
        level.dedup();
        let (actions, connective) = (
            &mut self.automaton.alphabet.actions,
            if is_conjunction { Connective::And } else { Connective::Or },
        );
        while level.len() > 1 {
            level = level
                .chunks(2)
                .map(|pair| {
                    pair.get(1).map_or(pair[0], |&right| {
                        actions.add(Action::Binary(connective, pair[0], right))
                    })
                })
                .collect();
        }
        Ok(level.pop().unwrap_or_else(|| self.constant_action(is_conjunction)))
    }
}
