//! From an action formula with data, under the present values, to an action without.

use std::ops::ControlFlow::Continue;

use super::Instances;
use crate::base::collections::Id;
use crate::base::text::escape;
use crate::data::{
    ACTION, Binding, Builtin, Evaluator, Halt, Operator, Quantifier, Spelling, Term, TermId,
    for_each_case,
};
use crate::logic::automaton::{Action, Junction};
use crate::logic::formula::Connective;
use crate::model::{LabelId, Model};

/// The operands of a conjunction or a disjunction of actions so far.
struct Operands {
    junction: Junction,
    actions: Vec<Id<Action>>,
    /// Why the first operand without a value has none. Another operand may still decide the whole.
    stuck: Option<Halt>,
}

impl Operands {
    /// Fails only for what ends the run.
    fn add(&mut self, operand: Result<Id<Action>, Halt>) -> Result<(), Halt> {
        match operand {
            Ok(action) => self.actions.push(action),
            Err(fatal @ Halt::Fatal(_)) => return Err(fatal),
            Err(stuck) => {
                self.stuck.get_or_insert(stuck);
            }
        }
        Ok(())
    }
}

/// The kind of junction that an action formula is, if it is one. An implication is a disjunction.
fn junction_of(term: &Term) -> Option<Junction> {
    if term.sort != ACTION {
        return None;
    }
    match term.operator {
        Operator::Builtin(Builtin::And) | Operator::Binder { binding: Binding::Forall, .. } => {
            Some(Junction::And)
        }
        Operator::Builtin(Builtin::Or | Builtin::Implies)
        | Operator::Binder { binding: Binding::Exists, .. } => Some(Junction::Or),
        _ => None,
    }
}

/// Actions that together match just the labels of one spelling, each with its own labels.
fn actions_for(spelling: &Spelling, model: &Model) -> Vec<(Action, Vec<LabelId>)> {
    let labels = spelling.labels.iter().map(|&label| LabelId::from_u32(label));
    let exact = |label| (Action::Exact(escape(model.labels.text(label)).into()), vec![label]);
    match spelling.literal {
        Some(literal) => vec![(Action::Multi(literal), labels.collect())],
        None => labels.map(exact).collect(),
    }
}

impl<'a> Instances<'a> {
    pub(super) fn action(&mut self, term: TermId) -> Result<Id<Action>, Halt> {
        let key = (term, self.environment(&self.evaluator.program.terms[term].free));
        if let Some(&known) = self.built.actions.get(&key) {
            return Ok(known);
        }
        let action = self.new_action(term)?;
        self.built.actions.insert(key, action);
        Ok(action)
    }

    /// For an action formula with parts that have no value: the labels that it matches whatever those are,
    /// and the labels at which it depends on them.
    pub(super) fn sure_and_doubtful_labels(
        &mut self,
        term: TermId,
    ) -> Result<[Id<Action>; 2], Halt> {
        let mut bound = |assumed| {
            self.stuck_actions_as = Some(assumed);
            let action = self.new_action(term);
            self.stuck_actions_as = None;
            action
        };
        let sure = bound(false)?;
        let possible = bound(true)?;
        let not_sure = self.negated(sure);
        Ok([sure, self.join_actions(Junction::And, vec![possible, not_sure])])
    }

    /// The action's value, if it is `true` or `false`.
    pub(super) fn constant_of(&self, action: Id<Action>) -> Option<bool> {
        match self.automaton.alphabet.actions[action] {
            Action::Constant(holds) => Some(holds),
            _ => None,
        }
    }

    fn constant_action(&mut self, holds: bool) -> Id<Action> {
        self.automaton.alphabet.actions.add(Action::Constant(holds))
    }

    fn new_action(&mut self, id: TermId) -> Result<Id<Action>, Halt> {
        match (self.evaluate_action(id), self.stuck_actions_as) {
            (Err(Halt::Undecided(_)), Some(assumed)) => Ok(self.constant_action(assumed)),
            (result, _) => result,
        }
    }

    fn evaluate_action(&mut self, id: TermId) -> Result<Id<Action>, Halt> {
        let term = &self.evaluator.program.terms[id];
        self.evaluator.spend_at(1, term.span)?;
        if let Some(junction) = junction_of(term) {
            return self.junction_of_actions(id, junction);
        }
        match term.operator {
            Operator::Label(action) => Ok(Id::from_u32(action)),
            Operator::MultiAction => self.multi_action(id),
            Operator::Builtin(Builtin::Not) if term.sort == ACTION => {
                self.negation(term.operands[0])
            }
            _ => {
                let holds = self.evaluator.holds(id)?;
                Ok(self.constant_action(holds))
            }
        }
    }

    fn negation(&mut self, operand: TermId) -> Result<Id<Action>, Halt> {
        let assumed = self.stuck_actions_as;
        self.stuck_actions_as = assumed.map(|value| !value);
        let action = self.new_action(operand);
        self.stuck_actions_as = assumed;
        Ok(self.negated(action?))
    }

    fn negated(&mut self, action: Id<Action>) -> Id<Action> {
        let actions = &mut self.automaton.alphabet.actions;
        match actions[action] {
            Action::Constant(holds) => actions.add(Action::Constant(!holds)),
            Action::Not(inner) => inner,
            _ => actions.add(Action::Not(action)),
        }
    }

    /// With a model, a multi-action is the disjunction of the labels that it matches.
    fn multi_action(&mut self, id: TermId) -> Result<Id<Action>, Halt> {
        let span = self.evaluator.program.terms[id].span;
        let Some(model) = self.model else {
            let literal = self.evaluator.literal_of_multi_action(id)?;
            return Ok(self.automaton.alphabet.add_action(Action::Multi(literal), span));
        };
        let mut actions = Vec::new();
        for spelling in self.evaluator.matching_labels(id)? {
            for (action, labels) in actions_for(spelling, model) {
                let action = self.automaton.alphabet.add_action(action, span);
                self.labels_of.entry(action).or_insert(labels);
                actions.push(action);
            }
        }
        Ok(self.join_actions(Junction::Or, actions))
    }

    fn junction_of_actions(&mut self, id: TermId, junction: Junction) -> Result<Id<Action>, Halt> {
        let mut operands = Operands { junction, actions: Vec::new(), stuck: None };
        self.add_action_operands(id, &mut operands)?;
        match operands.stuck {
            Some(stuck) if !self.is_decided(junction, &operands.actions) => Err(stuck),
            _ => Ok(self.join_actions(junction, operands.actions)),
        }
    }

    /// Adds a formula or, if it is a junction of the same kind, its own operands.
    fn add_action_operands(&mut self, id: TermId, operands: &mut Operands) -> Result<(), Halt> {
        let term = &self.evaluator.program.terms[id];
        self.evaluator.spend_at(1, term.span)?;
        if junction_of(term) != Some(operands.junction) {
            return operands.add(self.new_action(id));
        }
        match term.operator {
            Operator::Binder { .. } => self.add_action_cases(id, operands),
            Operator::Builtin(Builtin::Implies) => {
                operands.add(self.negation(term.operands[0]))?;
                self.add_action_operands(term.operands[1], operands)
            }
            _ => {
                self.add_action_operands(term.operands[0], operands)?;
                self.add_action_operands(term.operands[1], operands)
            }
        }
    }

    fn add_action_cases(&mut self, id: TermId, operands: &mut Operands) -> Result<(), Halt> {
        let program = self.evaluator.program;
        let (mut variables, body) = program.quantifier_block(id);
        variables.retain(|&variable| program.mentions(body, variable));
        let restriction = |evaluator: &mut Evaluator<'a>, variable, outside| {
            evaluator.restriction(body, variable, outside)
        };
        let neutral = operands.junction == Junction::And;
        let quantifier = Quantifier::new(&variables, neutral, &restriction);
        let mut add_case = |this: &mut Self| this.add_action_operands(body, operands).map(Continue);
        match for_each_case(self, &quantifier, &mut add_case) {
            Ok(_) => Ok(()),
            Err(halt) => operands.add(Err(halt)),
        }
    }

    /// Whether one of the `actions` is the constant that decides their junction.
    fn is_decided(&self, junction: Junction, actions: &[Id<Action>]) -> bool {
        let decisive = junction == Junction::Or;
        actions.iter().any(|&action| self.constant_of(action) == Some(decisive))
    }

    /// The junction of `actions` as a balanced tree, with constants folded.
    pub(super) fn join_actions(
        &mut self,
        junction: Junction,
        mut actions: Vec<Id<Action>>,
    ) -> Id<Action> {
        let (connective, neutral) = match junction {
            Junction::And => (Connective::And, true),
            Junction::Or => (Connective::Or, false),
        };
        if self.is_decided(junction, &actions) {
            return self.constant_action(!neutral);
        }
        actions.retain(|&action| self.constant_of(action).is_none());
        actions.sort_unstable();
        actions.dedup();
        while actions.len() > 1 {
            let all = &mut self.automaton.alphabet.actions;
            let joined = actions.chunks(2).map(|pair| match *pair {
                [left, right] => all.add(Action::Binary(connective, left, right)),
                _ => pair[0],
            });
            actions = joined.collect();
        }
        actions.pop().unwrap_or_else(|| self.constant_action(neutral))
    }
}
