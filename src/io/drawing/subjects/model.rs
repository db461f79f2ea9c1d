//! The diagram of a model. Its states and transitions keep their order, and so their numbers.

use crate::base::collections::{BitSet, IdVec, ids};
use crate::base::graph::breadth_first;
use crate::base::text::{counted, shorten};
use crate::io::drawing::diagram::{Diagram, Edge, Node, NodeId, Shape, Style, Subject, TextId};
use crate::model::{LabelId, Model, Parameter, StateId};

pub(crate) fn diagram(model: &Model) -> Diagram {
    let shown = model.states_in_use();
    let mut diagram = Diagram::of_states(model, ids(shown));
    diagram.subject = Subject::Model(model.parameters.clone());
    diagram.initial = Some(node_of(model.initial));
    if (shown as u64) < model.state_count() {
        let unused = counted(model.state_count() - shown as u64, "state");
        diagram.caption.push(format!("Not shown: {unused} without transitions."));
    }

    let mut styles = IdVec::filled(Style::Faded, shown);
    for reachable in breadth_first(&model.outgoing, [model.initial]) {
        styles[reachable] = Style::Plain;
    }
    for (state, &style) in styles.iter() {
        diagram.nodes[node_of(state)].style = style;
    }

    let labels: IdVec<LabelId, TextId> =
        model.labels().map(|label| diagram.add_text(label)).collect();
    let mut edges = Vec::with_capacity(model.outgoing.items().len());
    edges.extend(model.outgoing.entries().map(|(source, transition)| Edge {
        source: node_of(source),
        target: node_of(transition.state),
        label: labels[transition.label],
        style: styles[source],
    }));
    diagram.edges = edges.into();
    diagram
}

/// The same with the states of `region` in blue, which are those that satisfy the property `name`.
pub(crate) fn coloured_diagram(model: &Model, region: &BitSet<StateId>, name: &str) -> Diagram {
    let mut diagram = diagram(model);
    for state in ids(model.states_in_use()) {
        if region.contains(state) {
            diagram.nodes[node_of(state)].style = Style::Accent;
        }
    }
    diagram.caption.insert(0, format!("Blue states satisfy {}", shorten(name)));
    diagram
}

fn node_of(state: StateId) -> NodeId {
    state.cast()
}

impl Diagram {
    /// A node for each of these states, with its number and its parameters, and no edges yet.
    pub fn of_states(model: &Model, states: impl Iterator<Item = StateId>) -> Diagram {
        let mut diagram = Diagram::default();
        let mut parameters = Vec::new();
        for parameter in &model.parameters {
            parameters.push(ParameterTexts::new(parameter, &mut diagram));
        }
        for state in states {
            let mut node = Node::new(model.numbering.number(state).to_string(), Shape::Round);
            node.details = parameters.iter().filter_map(|texts| texts.at(state)).collect();
            diagram.nodes.add(node);
        }
        diagram
    }
}

/// How states show one parameter. A proposition is named where it holds, and not shown elsewhere.
struct ParameterTexts<'a> {
    parameter: &'a Parameter,
    /// For each value of the domain.
    texts: Vec<Option<TextId>>,
}

impl<'a> ParameterTexts<'a> {
    fn new(parameter: &'a Parameter, diagram: &mut Diagram) -> Self {
        let is_proposition = parameter.domain.iter().all(|value| parameter.truth(value).is_some());
        let mut texts = Vec::new();
        for value in &parameter.domain {
            let text = if !is_proposition {
                Some(diagram.add_text(&format!("{}={value}", parameter.name)))
            } else if parameter.truth(value) == Some(true) {
                Some(diagram.add_text(&parameter.name))
            } else {
                None
            };
            texts.push(text);
        }
        ParameterTexts { parameter, texts }
    }

    fn at(&self, state: StateId) -> Option<TextId> {
        let value = *self.parameter.values.get(state.index())?;
        *self.texts.get(value as usize)?
    }
}
