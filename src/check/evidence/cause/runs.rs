//! The cause for a property of words, whose automaton has no parts that the user has written.

use super::Cause;
use super::loops::{MAX_ABSENT, Round, never_happen};
use super::wording::{all_of, with_values};
use crate::base::budget::Meter;
use crate::base::text::quote;
use crate::check::Checker;
use crate::check::evidence::explanation::Event;
use crate::check::evidence::narration::Ending;
use crate::check::interpret::Interpreter;
use crate::check::warnings::Warnings;
use crate::logic::automaton::{Action, Node, Proposition};

impl Cause<'_> {
    pub(super) fn of_run(&self) -> String {
        let evidence = self.evidence;
        let initial = evidence.problem.automaton.initial;
        let property = if evidence.property.is_word_automaton() {
            "the automaton".to_owned()
        } else {
            self.quoted(initial)
        };
        if evidence.holds() {
            return format!("every run satisfies {property}");
        }
        match &self.path.ending {
            &Ending::Loop { first_step } => {
                let round = self.round(first_step);
                let mut clauses = Vec::from_iter(never_happen(self.absent_atoms(&round)));
                clauses.extend(self.constant_atoms(&round));
                if clauses.is_empty() {
                    clauses.push(self.recurring_labels(&round));
                }
                format!("this run violates {property}: on the loop, {}", all_of(&clauses))
            }
            Ending::Facts(facts) if facts.ends.iter().any(|end| end.event == Event::DeadEnd) => {
                let state = self.name_of(facts.state);
                format!("this run violates {property}: it stays for ever in {state}, a deadlock")
            }
            Ending::Facts(facts) if facts.ends.is_empty() && !self.path.steps.is_empty() => {
                let last = &self.path.steps[self.path.steps.len() - 1];
                let (source, edge) = last.step.transition(&evidence.strategy);
                let label = quote(evidence.model.labels.text(edge.label));
                let state = self.name_of(source);
                format!("the run violates {property} by the step {label} from {state}")
            }
            Ending::Facts(facts) => {
                let sentence =
                    format!("the run violates {property} in {}", self.name_of(facts.state));
                with_values(sentence, &self.parts.parameters(initial, facts.state))
            }
            Ending::Exhaustive | Ending::Cases => {
                format!("a run that starts like this violates {property}")
            }
        }
    }

    fn recurring_labels(&self, round: &Round) -> String {
        let mut labels = Vec::new();
        for (_, edge) in round {
            let label = quote(self.evidence.model.labels.text(edge.label));
            if labels.len() < MAX_ABSENT && !labels.contains(&label) {
                labels.push(label);
            }
        }
        let verb = if labels.len() == 1 { "happens" } else { "happen" };
        format!("{} {verb} again and again", all_of(&labels))
    }

    /// The atoms that name labels, of which the loop has none.
    fn absent_atoms(&self, round: &Round) -> Vec<String> {
        let evidence = self.evidence;
        let alphabet = &evidence.problem.automaton.alphabet;
        let budget = evidence.budget();
        let checker = Checker::new(&evidence.model).tau(&evidence.tau);
        let mut warnings = Warnings::default();
        let mut interpreter =
            Interpreter::new(alphabet, &evidence.property.source, &checker, &mut warnings);
        // Only a limit on time can make this fail, and the sentence is true without the atoms.
        let atoms = interpreter.atomic_actions(&mut Meter::new(&budget)).unwrap_or_default();

        let mut absent = Vec::new();
        for (id, action) in alphabet.actions.iter() {
            let Some(labels) = atoms.get(&id) else { continue };
            if round.iter().all(|(_, edge)| !labels.contains(&edge.label)) {
                let text = match action {
                    Action::Text(text) | Action::Exact(text) | Action::Pattern(text) => {
                        text.to_string()
                    }
                    &Action::Multi(literal) => alphabet.values.text(literal, usize::MAX),
                    _ => "tau".to_owned(),
                };
                if self.may_need(&text, true) {
                    absent.push(text);
                }
            }
        }
        absent
    }

    /// False if the property has the atom only with the other value, so that this value cannot help it.
    fn may_need(&self, atom: &str, value: bool) -> bool {
        let Some(automaton) = self.evidence.property.stored_automaton() else { return true };
        let mut values = Vec::new();
        for node in automaton.nodes.items() {
            if let &Node::Literal(id, own) = node
                && matches!(&automaton.alphabet.propositions[id], Proposition::Name(name) if **name == *atom)
            {
                values.push(own);
            }
        }
        values.is_empty() || values.contains(&value)
    }

    /// A clause for each proposition that has one value on all of the loop.
    fn constant_atoms(&self, round: &Round) -> Vec<String> {
        let problem = &self.evidence.problem;
        let mut clauses = Vec::new();
        for (id, proposition) in problem.automaton.alphabet.propositions.iter() {
            let Proposition::Name(name) = proposition else { continue };
            let count =
                round.iter().filter(|(state, _)| problem.propositions[id].contains(*state)).count();
            if (count == 0 || count == round.len()) && self.may_need(name, count == 0) {
                clauses.push(format!("{} is never {}", quote(name), count == 0));
            }
        }
        clauses.truncate(MAX_ABSENT);
        clauses
    }
}
