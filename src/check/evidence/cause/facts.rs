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
        let mut ends = Vec::new();
        for end in facts.ends.iter().take(MAX_CLAUSES + 1) {
            ends.extend(self.split(end, facts.state));
        }
        if ends.is_empty() && facts.side_conditions.is_empty() {
            return self.of_last_step(facts);
        }
        if let Some(sentence) = self.of_quantifier(&ends) {
            return sentence;
        }

        let mut values = Values::new();
        let mut clauses: Vec<_> =
            facts.side_conditions.iter().map(|&step| self.enabled(step)).collect();
        let mut lacks = Vec::new();
        for End { event, node } in ends {
            let lack = self.lack(&event, node, facts.state);
            if lack.is_none() {
                values.extend(self.parts.parameters(node, facts.state));
            } else if lacks.contains(&lack) {
                continue;
            }
            values.extend(self.parts.values(node));
            clauses.push(self.clause(&event, node, facts.state));
            lacks.push(lack);
        }
        clauses.dedup();
        if clauses.len() > MAX_CLAUSES {
            clauses.truncate(MAX_CLAUSES - 1);
            clauses.push("so on".to_owned());
        }
        with_values(all_of(&clauses), &values)
    }

    /// If one part of the property ends the play for several values, the sentence about the whole.
    fn of_quantifier(&self, ends: &[End]) -> Option<String> {
        let origin = |end: &End| self.parts.origin(end.node);
        let repeated = ends.iter().find(|end| {
            let Some(own) = origin(end) else { return false };
            ends.iter()
                .filter_map(origin)
                .any(|other| other.span == own.span && other.values != own.values)
        })?;
        let (node, state) = self.path.subject;
        let mut sentence = self.clause(&Event::Test, node, state);
        if let Some(action) = self.parts.action(repeated.node) {
            let text = self.parts.text(self.parts.tree()?.span(Part::Regular(action)));
            sentence += &format!(": no step {} fits, for any value", quote(&text));
        }
        Some(with_values(sentence, &self.parts.values(node)))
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

    /// The step that `state` does not have, if that is what has ended the play.
    fn lack(&self, event: &Event, node: NodeId, state: StateId) -> Option<String> {
        let state = self.name_of(state);
        let action = self.parts.action(node).and_then(|id| self.instance(Part::Regular(id), node));
        match (event, action) {
            (Event::DeadEnd, _) => Some(format!("{state} is a deadlock")),
            (Event::NoStep, Some(text)) => Some(format!("{state} has no step {}", quote(&text))),
            (Event::NoStep, None) => Some(format!("{state} has no step that fits")),
            _ => None,
        }
    }

    fn clause(&self, event: &Event, node: NodeId, state: StateId) -> String {
        let part = self.quoted(node);
        let truth = self.parts.truth(node);
        let Some(lack) = self.lack(event, node, state) else {
            if self.evidence.problem.automaton.nodes[node].is_constant() {
                return format!("{part} is {truth}");
            }
            return format!("{part} is {truth} in {}", self.name_of(state));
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
