//! The drawing of evidence: all of it if it is small, and otherwise the steps that its explanation shows.

use crate::base::collections::Interner;
use crate::base::text::counted;
use crate::check::Evidence;
use crate::check::explanation::text::Row;
use crate::check::explanation::{Event, Line};
use crate::io::drawing::{Diagram, Edge, EdgeId, NodeId, Style};
use crate::model::{Model, StateId};

/// Evidence with up to this many transitions is drawn in full.
const MAX_TRANSITIONS: u64 = 40;

pub(super) struct Figure {
    pub diagram: Diagram,
    pub caption: String,
    /// In the order of the diagram's nodes.
    states: Interner<StateId>,
    /// In the order of the diagram's edges. The edges for gaps in the explanation come after these.
    steps: Interner<Step>,
}

/// A transition of the model.
#[derive(PartialEq, Eq, Hash)]
struct Step {
    source: StateId,
    label: String,
    target: StateId,
}

impl Step {
    fn taken_by(line: &Line) -> Option<Step> {
        let Event::Step { label, .. } = &line.event else { return None };
        let [source, target] = line.ends;
        Some(Step { source, label: label.clone(), target })
    }
}

impl Figure {
    pub fn new(evidence: &Evidence, rows: &[Row]) -> Figure {
        let model = evidence.model();
        let (submodel, original_states) = evidence.stored_part();

        let mut steps = Interner::default();
        for step in rows.iter().filter_map(Row::line).filter_map(Step::taken_by) {
            steps.add(step);
        }
        let explained_steps = steps.len();
        if submodel.transition_count() <= MAX_TRANSITIONS {
            for (source, transition) in submodel.outgoing.entries() {
                steps.add(Step {
                    source: original_states[source.index()],
                    label: submodel.labels.text(transition.label).to_owned(),
                    target: original_states[transition.state.index()],
                });
            }
        }

        let states = states_to_draw(model, rows, &steps);
        let diagram = Diagram::of_states(model, states.iter().map(|(_, &state)| state));
        let caption = caption(&submodel, steps.len());
        let mut figure = Figure { diagram, caption, states, steps };
        figure.diagram.initial = Some(figure.node_of(model.initial));
        figure.draw_steps(explained_steps);
        figure.draw_gaps(rows);
        figure
    }

    pub fn node_after(&self, line: &Line) -> NodeId {
        let [_, after] = line.ends;
        self.node_of(after)
    }

    pub fn edge_taken_by(&self, line: &Line) -> Option<EdgeId> {
        let step = self.steps.find(&Step::taken_by(line)?)?;
        Some(step.cast())
    }

    /// Every state of a row or of a step has a node.
    fn node_of(&self, state: StateId) -> NodeId {
        self.states.find(&state).unwrap_or_default().cast()
    }

    /// The first `explained_steps` are those of the explanation. The others are faded.
    fn draw_steps(&mut self, explained_steps: usize) {
        for (id, step) in self.steps.iter() {
            let edge = Edge {
                source: self.node_of(step.source),
                target: self.node_of(step.target),
                label: self.diagram.add_text(&step.label),
                style: if id.index() < explained_steps { Style::Plain } else { Style::Faded },
            };
            self.diagram.edges.add(edge);
        }
    }

    /// A faded edge stands for each run of lines that the explanation leaves out.
    fn draw_gaps(&mut self, rows: &[Row]) {
        for window in rows.windows(3) {
            if let Some(before) = window[0].line()
                && let Row::Gap(text) = &window[1]
                && let Some(after) = window[2].line()
            {
                let [state_after_gap, _] = after.ends;
                let edge = Edge {
                    source: self.node_after(before),
                    target: self.node_of(state_after_gap),
                    label: self.diagram.add_text(&format!("... {text}")),
                    style: Style::Faded,
                };
                self.diagram.edges.add(edge);
            }
        }
    }
}

/// The initial state, then the states of the rows, and then any others that the steps have.
fn states_to_draw(model: &Model, rows: &[Row], steps: &Interner<Step>) -> Interner<StateId> {
    let mut states = Interner::default();
    states.add(model.initial);
    for line in rows.iter().filter_map(Row::line) {
        for state in line.ends {
            states.add(state);
        }
    }
    for (_, step) in steps.iter() {
        states.add(step.source);
        states.add(step.target);
    }
    states
}

fn caption(submodel: &Model, drawn_steps: usize) -> String {
    let states = counted(submodel.state_count(), "state");
    let transitions = counted(submodel.transition_count(), "transition");
    if drawn_steps as u64 == submodel.transition_count() {
        format!("The evidence: {states} and {transitions}.")
    } else {
        format!(
            "The evidence has {states} and {transitions}. Only the steps in the list are drawn."
        )
    }
}
