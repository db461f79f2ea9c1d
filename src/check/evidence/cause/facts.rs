//! The cause of a play that ends: a step, a deadlock, a step that is missing, or a condition.

use super::Cause;
use super::wording::{Values, all_of, with_values};
use crate::base::text::quote;
use crate::check::Evidence;
use crate::check::equations::Equation;
use crate::check::evidence::explanation::Event;
use crate::check::evidence::narration::{End, Facts, Step};
use crate::logic::automaton::NodeId;
use crate::logic::formula::{Formula, Modality, Part};
use crate::model::StateId;

const MAX_CLAUSES: usize = 4;

impl Cause<'_> {
    pub(super) fn of_facts(&self, facts: &Facts) -> String {
        let mut values = Values::new();
        let mut clauses = Vec::new();
        for &step in &facts.side_conditions {
            clauses.push(self.enabled(step));
        }
        for end in facts.ends.iter().take(MAX_CLAUSES + 1) {
            for End { event, node } in self.split(end, facts.state) {
                let clause = self.clause(&event, node, facts.state);
                values.extend(self.parts.values(node));
                if event == Event::Test {
                    values.extend(self.parts.parameters(node, facts.state));
                }
                if !clauses.contains(&clause) {
                    clauses.push(clause);
                }
            }
        }
        if clauses.is_empty() {
            return self.of_last_step(facts);
        }
        if clauses.len() > MAX_CLAUSES {
            clauses.truncate(MAX_CLAUSES - 1);
            clauses.push("so on".to_owned());
        }
        with_values(all_of(&clauses), &values)
    }

    pub(super) fn enabled(&self, step: Step) -> String {
        let (source, label) = self.source_and_label(step);
        format!("{} is enabled in {}", quote(label), self.name_of(source))
    }

    fn source_and_label(&self, step: Step) -> (StateId, &str) {
        let (source, edge) = step.transition(&self.evidence.strategy);
        (source, self.evidence.model.labels.text(edge.label))
    }

    /// Where the loser has no move at all, each operand has a reason of its own.
    fn split(&self, end: &End, state: StateId) -> Vec<End> {
        let Evidence { problem, strategy, .. } = self.evidence;
        let is_stuck = |own: &&Equation| own.node == end.node && own.owner != strategy.winner;
        let mut ends = Vec::new();
        if let Some(equation) = problem.equations.iter().find(is_stuck) {
            for node in equation.written_operands().take(MAX_CLAUSES + 1) {
                ends.push(End::without_move(node, state, self.evidence));
            }
        }
        // One deadlock is reason enough for all modalities.
        if ends.iter().all(|own| own.event == Event::DeadEnd) {
            return vec![end.clone()];
        }
        ends
    }

    fn clause(&self, event: &Event, node: NodeId, state: StateId) -> String {
        let state_name = self.name_of(state);
        let part = self.quoted(node);
        let truth = self.parts.truth(node);
        let lack = match event {
            Event::DeadEnd => format!("{state_name} is a deadlock"),
            Event::NoStep => {
                let action = self.parts.action(node);
                match action.and_then(|id| self.instance(Part::Regular(id), node)) {
                    Some(text) => format!("{state_name} has no step {}", quote(&text)),
                    None => format!("{state_name} has no step that fits"),
                }
            }
            _ if self.evidence.problem.automaton.nodes[node].is_constant() => {
                return format!("{part} is {truth}");
            }
            _ => return format!("{part} is {truth} in {state_name}"),
        };
        match (truth, event) {
            (true, _) => format!("{lack}, which satisfies {part}"),
            (false, Event::DeadEnd) => format!("{lack}, where {part} needs a step"),
            (false, _) => format!("{lack}, which {part} needs"),
        }
    }

    /// The play has come to `true` or `false`, or goes round without a step.
    fn of_last_step(&self, facts: &Facts) -> String {
        let last = self.path.steps.last().filter(|_| self.parts.is_plain_constant(facts.node));
        let Some(taken) = last else {
            let (node, state) = self.path.subject;
            let sentence = self.clause(&Event::Test, node, state);
            return with_values(sentence, &self.parts.values(node));
        };
        let node = taken.step.arc(&self.evidence.strategy).by.node;
        let (source, label) = self.source_and_label(taken.step);
        let step = format!("the step {} from {}", quote(label), self.name_of(source));
        let part = self.quoted(node);
        let sentence = match (self.parts.formula(node), self.parts.truth(node)) {
            (Some(Formula::Modal(Modality::Box, ..)), false) => format!("{part} forbids {step}"),
            (_, false) => format!("{step} violates {part}"),
            (_, true) => format!("{step} fulfils {part}"),
        };
        with_values(sentence, &self.parts.values(node))
    }
}
