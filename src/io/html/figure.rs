//! The drawing of evidence: all of it if it is small, and else the steps that its explanation shows.

use indexmap::IndexSet;

use crate::base::text::counted;
use crate::check::Evidence;
use crate::check::explanation::text::Row;
use crate::check::explanation::{Event, Line};
use crate::io::drawing::{Diagram, Edge, Role};
use crate::model::StateId;

const MAX_TRANSITIONS: u64 = 40;

pub(super) struct Sketch {
    pub diagram: Diagram,
    pub caption: String,
    /// In the order of the diagram's nodes, and of its edges.
    states: IndexSet<StateId>,
    steps: IndexSet<([StateId; 2], String)>,
}

fn step_of(line: &Line) -> Option<([StateId; 2], String)> {
    match &line.event {
        Event::Step { label, .. } => Some((line.ends, label.clone())),
        _ => None,
    }
}

impl Sketch {
    pub fn new(evidence: &Evidence, rows: &[Row]) -> Sketch {
        let (model, (part, stored)) = (evidence.checker.model(), evidence.stored_part());
        let lines = rows.iter().filter_map(Row::line);
        let mut steps = IndexSet::from_iter(lines.clone().filter_map(step_of));
        let (told, is_whole) = (steps.len(), part.transition_count() <= MAX_TRANSITIONS);
        steps.extend(part.outgoing.entries().filter(|_| is_whole).map(|(source, edge)| {
            (
                [source, edge.state].map(|state| stored[state.index()]),
                part.labels.text(edge.label).to_owned(),
            )
        }));
        let ends = lines.map(|line| line.ends).chain(steps.iter().map(|&(ends, _)| ends));
        let states = IndexSet::from_iter([model.initial].into_iter().chain(ends.flatten()));
        let node = |state: StateId| states.get_index_of(&state).unwrap_or(0) as u32;

        let mut diagram = Diagram::of_states(model, states.iter().copied());
        diagram.initial = Some(0);
        let mut connect = |[source, target]: [StateId; 2], label: &str, role| {
            let label = diagram.text(label);
            diagram.edges.push(Edge { source: node(source), target: node(target), label, role });
        };
        for (index, (ends, label)) in steps.iter().enumerate() {
            connect(*ends, label, if index < told { Role::Plain } else { Role::Faded });
        }
        for around in rows.windows(3) {
            if let [Row::Line { line: before, .. }, Row::Gap(text), Row::Line { line: after, .. }] =
                around
            {
                connect([before.ends[1], after.ends[0]], &format!("... {text}"), Role::Faded);
            }
        }
        let sizes = format!(
            "{} and {}",
            counted(part.state_count(), "state"),
            counted(part.transition_count(), "transition")
        );
        let caption = match steps.len() as u64 == part.transition_count() {
            true => format!("The evidence: {sizes}."),
            false => format!("The evidence has {sizes}. Only the steps in the list are drawn."),
        };
        Sketch { diagram, caption, states, steps }
    }

    /// The node where a line ends, and the edge that it takes.
    pub fn places(&self, line: &Line) -> (usize, Option<usize>) {
        (
            self.states.get_index_of(&line.ends[1]).unwrap_or(0),
            step_of(line).and_then(|step| self.steps.get_index_of(&step)),
        )
    }
}
