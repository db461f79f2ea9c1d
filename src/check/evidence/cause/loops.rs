//! The cause of a play that goes round a loop: the fixpoint that unfolds for ever, and what never happens.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Cause;
use super::wording::{all_of, with_values};
use crate::base::collections::Id;
use crate::base::text::quote;
use crate::check::equations::{Equation, Operand};
use crate::check::evidence::narration::Taken;
use crate::check::local::Position;
use crate::game::Player;
use crate::logic::automaton::NodeId;
use crate::logic::formula::{Connective, Part, Regular};
use crate::logic::property::Language;
use crate::model::{Edge, StateId};

/// So many things that never happen are named.
pub(super) const MAX_ABSENT: usize = 3;
/// So many equations of a loop are searched for them, and so many operands of each.
const MAX_SEARCHED: usize = 32;

/// The transitions of a loop, each with its source.
pub(super) type Round = Vec<(StateId, Edge)>;

impl Cause<'_> {
    pub(super) fn of_loop(&self, first_step: usize) -> String {
        let steps = &self.path.steps[first_step..];
        let round = self.round(first_step);
        let equations = self.equations_on(steps);
        let dominant = equations.iter().rev().max_by_key(|equation| equation.original_priority);
        let Some(&dominant) = dominant else { return self.of_all_paths() };

        let mut actions = Vec::new();
        let mut conditions = Vec::new();
        for equation in equations.iter().take(MAX_SEARCHED) {
            self.add_absent_actions(equation, &round, &mut actions);
            self.add_constant_conditions(equation, &round, &mut conditions);
        }
        let mut clauses = Vec::new();
        clauses.extend(never_happen(actions));
        clauses.extend(conditions.into_iter().take(MAX_ABSENT));

        let mut sentence = self.unfolding(dominant.node);
        if !clauses.is_empty() {
            sentence += &format!(": on the loop, {}", all_of(&clauses));
        }
        if let Some(&side) = steps.iter().find_map(|taken| taken.side_conditions.first()) {
            let link = if clauses.is_empty() { "while" } else { "although" };
            sentence += &format!(", {link} {}", self.enabled(side));
        }
        with_values(sentence, &self.parts.values(dominant.node))
    }

    pub(super) fn round(&self, first_step: usize) -> Round {
        let steps = self.path.steps[first_step..].iter();
        steps.map(|taken| taken.step.transition(&self.evidence.strategy)).collect()
    }

    /// The equations that a play passes in one round, each once.
    fn equations_on(&self, steps: &[Taken]) -> Vec<&Equation> {
        let strategy = &self.evidence.strategy;
        let mut ids = IndexSet::<_, FxBuildHasher>::default();
        let previous = steps.iter().cycle().skip(steps.len().saturating_sub(1));
        for (before, taken) in previous.zip(steps) {
            for vertex in strategy.way_in_state(before.step.arc(strategy).to, taken.step.source) {
                if let Position::Pair(id, _) = strategy.positions[vertex] {
                    ids.insert(id);
                }
            }
        }
        ids.into_iter().map(|id| &self.evidence.problem.equations[id]).collect()
    }

    fn unfolding(&self, fixpoint: NodeId) -> String {
        let automaton = &self.evidence.problem.automaton;
        let has_own_binders = self.evidence.property.language() != Language::TemporalLogic;
        let name = automaton.nodes[fixpoint].name().filter(|_| has_own_binders);
        match (name.map(|name| quote(&automaton.alphabet.names[name])), self.parts.truth(fixpoint))
        {
            (Some(name), false) => format!("the least fixpoint {name} unfolds for ever"),
            (Some(name), true) => format!("the greatest fixpoint {name} unfolds for ever"),
            (None, false) => format!("{} is put off for ever", self.quoted(fixpoint)),
            (None, true) => format!("{} stays true for ever", self.quoted(fixpoint)),
        }
    }

    /// Adds the actions of an equation that no step of the loop has, and those that every step avoids.
    fn add_absent_actions(&self, equation: &Equation, round: &Round, absent: &mut Vec<String>) {
        let problem = &self.evidence.problem;
        for node in equation.written_operands().take(MAX_SEARCHED) {
            let (Some(action), Some(written)) =
                (problem.automaton.nodes[node].action(), self.parts.action(node))
            else {
                continue;
            };
            let labels = &problem.equations.actions[action];
            let matching = round.iter().filter(|(_, edge)| labels.contains(edge.label)).count();
            let mut parts = Vec::new();
            if matching == round.len() {
                parts = self.avoided_by(written);
            } else if matching == 0 && self.avoided_by(written).is_empty() {
                parts.push(written);
            }
            for part in parts {
                if let Some(text) = self.instance(Part::Regular(part), node)
                    && !absent.contains(&text)
                {
                    absent.push(text);
                }
            }
        }
    }

    /// The action formulas that are negated in a conjunction.
    fn avoided_by(&self, action: Id<Regular>) -> Vec<Id<Regular>> {
        let mut avoided = Vec::new();
        let mut stack = vec![action];
        while let Some(id) = stack.pop() {
            match self.regular(id) {
                Some(&Regular::Binary(Connective::And, left, right)) => stack.extend([right, left]),
                Some(&Regular::Not(operand)) => avoided.push(operand),
                _ => {}
            }
        }
        avoided
    }

    /// Adds the conditions by which the loser would leave the loop, if no state of it allows that.
    fn add_constant_conditions(
        &self,
        equation: &Equation,
        round: &Round,
        clauses: &mut Vec<String>,
    ) {
        let problem = &self.evidence.problem;
        if equation.owner == self.evidence.strategy.winner {
            return;
        }
        for (&operand, &node) in equation.operands.iter().zip(&equation.operand_nodes) {
            let Operand::Literal(proposition, value) = operand else { continue };
            let winning_value = value == (equation.owner == Player::Even);
            let states = &problem.propositions[proposition];
            if round.iter().all(|&(state, _)| states.contains(state) != winning_value) {
                let clause = format!("{} is never {}", self.quoted(node), !self.parts.truth(node));
                if !clauses.contains(&clause) {
                    clauses.push(clause);
                }
            }
        }
    }
}

pub(super) fn never_happen(actions: Vec<String>) -> Option<String> {
    let quoted: Vec<_> = actions.iter().take(MAX_ABSENT).map(|text| quote(text)).collect();
    match quoted.len() {
        0 => None,
        1 => Some(format!("{} never happens", quoted[0])),
        _ => Some(format!("{} never happen", all_of(&quoted))),
    }
}
