//! The diagram of an automaton on words.
//!
//! The states come first, and keep their numbers. A conjunction of states is a dot from which edges
//! fan out. Marks are shown on the states if they can be, and otherwise on the edges.

use biodivine_lib_bdd::Bdd;

use crate::base::budget::Budget;
use crate::base::collections::{Id, IdVec};
use crate::base::text::{Error, shorten};
use crate::io::drawing::diagram::{Diagram, Edge, Node, NodeId, Shape, Style};
use crate::logic::omega::{Terms, WordAutomaton, written_atom};

pub(crate) fn diagram(automaton: &WordAutomaton, budget: &Budget) -> Result<Diagram, Error> {
    let mut builder = Builder {
        automaton,
        has_marks_on_states: automaton.has_marks_on_states(),
        diagram: Diagram { caption: caption(automaton, budget)?, ..Diagram::default() },
    };
    builder.add_states();
    builder.add_initial_condition();
    builder.add_transitions(&guard_texts(automaton, budget)?);
    Ok(builder.diagram)
}

struct Builder<'a> {
    automaton: &'a WordAutomaton,
    has_marks_on_states: bool,
    diagram: Diagram,
}

impl Builder<'_> {
    fn add_states(&mut self) {
        for (state, transitions) in self.automaton.transitions.iter() {
            let mut node = Node::new(state.to_string(), Shape::Round);
            if let Some(name) = self.automaton.state_name(state) {
                node.details.push(self.diagram.add_text(name));
            }
            if self.has_marks_on_states
                && let Some(transition) = transitions.first()
                && !transition.marks.is_empty()
            {
                node.details.push(self.diagram.add_text(&marks_text(&transition.marks)));
                node.style = self.marked_style();
            }
            self.diagram.nodes.add(node);
        }
    }

    /// The initial condition is a disjunction of conjunctions of states.
    fn add_initial_condition(&mut self) {
        let mut alternatives = Vec::new();
        for states in &self.automaton.starts {
            alternatives.push(self.conjunction(states));
        }
        self.diagram.initial = match alternatives[..] {
            [] => None,
            [only] => Some(only),
            _ => Some(self.add_fork(Node::new("or", Shape::Round), alternatives)),
        };
    }

    fn add_transitions(&mut self, guard_texts: &IdVec<Id<Bdd>, String>) {
        for (state, transition) in self.automaton.transitions.entries() {
            let mut text = guard_texts[transition.guard].clone();
            let mut style = Style::Plain;
            if !self.has_marks_on_states && !transition.marks.is_empty() {
                text = format!("{text} {}", marks_text(&transition.marks));
                style = self.marked_style();
            }
            let label = self.diagram.add_text(&text);
            let target = self.conjunction(&transition.targets);
            self.diagram.edges.add(Edge { source: node_of(state), target, label, style });
        }
    }

    /// The node at which an edge to all of `states` ends.
    fn conjunction(&mut self, states: &[u32]) -> NodeId {
        match *states {
            [only] => node_of(only),
            _ => self.add_fork(Node::new("", Shape::Point), states.iter().copied().map(node_of)),
        }
    }

    /// Adds `node` with an unlabelled edge to each of `targets`.
    fn add_fork(&mut self, node: Node, targets: impl IntoIterator<Item = NodeId>) -> NodeId {
        let source = self.diagram.nodes.add(node);
        let label = self.diagram.add_text("");
        for target in targets {
            self.diagram.edges.add(Edge { source, target, label, style: Style::Plain });
        }
        source
    }

    /// One colour can show the marks only if there is one acceptance set.
    fn marked_style(&self) -> Style {
        if self.automaton.acceptance.sets > 1 { Style::Plain } else { Style::Accent }
    }
}

fn node_of(state: u32) -> NodeId {
    NodeId::from_u32(state)
}

/// The automaton's name, if it has one, and its acceptance condition.
fn caption(automaton: &WordAutomaton, budget: &Budget) -> Result<Vec<String>, Error> {
    let (condition_name, formula) = automaton.acceptance.describe(budget)?;
    let mut acceptance = format!("Acceptance: {}", shorten(&formula));
    if let Some(name) = condition_name {
        acceptance += &format!(" ({name})");
    }
    if automaton.has_occurrence_acceptance {
        acceptance += ", of the marks that occur";
    }
    acceptance.push('.');

    let mut paragraphs = Vec::new();
    if let Some(name) = &automaton.name {
        paragraphs.push(name.clone());
    }
    paragraphs.push(acceptance);
    Ok(paragraphs)
}

fn guard_texts(
    automaton: &WordAutomaton,
    budget: &Budget,
) -> Result<IdVec<Id<Bdd>, String>, Error> {
    let literal = |atom: u32, is_positive: bool| {
        let (name, _) = &automaton.atoms[atom as usize];
        let sign = if is_positive { "" } else { "!" };
        format!("{sign}{}", written_atom(name))
    };
    let mut terms = Terms::default();
    let mut texts = IdVec::default();
    for (_, guard) in automaton.guards.iter() {
        if Terms::is_brief(guard) {
            let term = terms.guard(guard);
            texts.add(terms.text(term, ["0", "1"], literal, budget)?);
        } else {
            texts.add("(a long label)".to_owned());
        }
    }
    Ok(texts)
}

/// As in HOA: `{0 2}`.
fn marks_text(marks: &[u32]) -> String {
    let numbers: Vec<String> = marks.iter().map(u32::to_string).collect();
    format!("{{{}}}", numbers.join(" "))
}
