//! Which nodes of a graph are states, how they are numbered, and which of them is the initial one.

use super::Writer;
use super::graph::{Graph, NodeId, Shape};
use crate::base::collections::{BitSet, IdVec};
use crate::base::text::{Fault, quote};
use crate::model::{Numbering, StateId};

/// How AALpy and AutomataLib name the node from which an arrow leads to the initial state.
const START_PREFIX: &str = "__start";

/// The nodes that are no states, because they only hold an arrow to the initial state.
pub(super) fn start_markers(graph: &Graph) -> BitSet<NodeId> {
    let is_unseen = |node: NodeId| {
        let attributes = &graph.nodes[node].attributes;
        attributes.shape == Some(Shape::Bare)
            || attributes.is_invisible()
            || graph.name(node).is_empty()
    };
    let mut has_arrow = BitSet::empty(graph.nodes.len());
    let mut has_transition = BitSet::empty(graph.nodes.len());
    for edge in &graph.edges {
        has_transition.insert(edge.target);
        has_arrow.insert(edge.source);
        let has_label =
            edge.label.is_some_and(|label| !graph.word(label).text.trim_ascii().is_empty());
        // An arrow to a node that is not drawn marks no initial state, so it is a transition.
        if has_label || is_unseen(edge.target) {
            has_transition.insert(edge.source);
        }
    }
    let mut markers = BitSet::empty(graph.nodes.len());
    for id in graph.nodes.ids() {
        let only_points = has_arrow.contains(id) && !has_transition.contains(id);
        if graph.name(id).starts_with(START_PREFIX) || (is_unseen(id) && only_points) {
            markers.insert(id);
        }
    }
    markers
}

/// The node that the markers point to or, in mCRL2's files, the one with two outlines.
pub(super) fn initial_node(graph: &Graph, markers: &BitSet<NodeId>) -> Result<NodeId, Fault> {
    let mut candidates = Vec::new();
    for edge in &graph.edges {
        if markers.contains(edge.target) {
            let cause = "an edge leads to this node, which only marks the initial state";
            return Err(Fault::new(graph.nodes[edge.target].span, cause));
        }
        if markers.contains(edge.source) {
            candidates.push(edge.target);
        }
    }
    if markers.len() == 0 {
        let outlined = graph.nodes.iter().filter(|(_, node)| node.attributes.has_two_outlines());
        candidates.extend(outlined.map(|(id, _)| id));
    }

    let Some(&initial) = candidates.first() else {
        let help = "mark it with an edge such as `__start0 -> s0`";
        return Err(Fault::new(graph.span, "this graph has no initial state").with_help(help));
    };
    if let Some(&other) = candidates.iter().find(|&&other| other != initial) {
        let names = [initial, other].map(|node| quote(graph.name(node)));
        let cause = format!("both {} and {} are marked as initial", names[0], names[1]);
        let help = "a model has one initial state, which an edge such as `__start0 -> s0` marks";
        return Err(Fault::new(graph.nodes[other].span, cause).with_help(help));
    }
    Ok(initial)
}

/// Gives each node that is no marker its state, and returns the node of each state.
///
/// If their names end in the numbers from 0 or from 1 on, states keep those. Otherwise they count from 0,
/// in the order of their first mentions.
pub(super) fn number_states(
    graph: &mut Graph,
    markers: &BitSet<NodeId>,
    writer: Writer,
) -> (IdVec<StateId, NodeId>, Numbering) {
    let mut nodes: Vec<NodeId> = graph.nodes.ids().filter(|&id| !markers.contains(id)).collect();
    let mut first = 0;
    let numbered = nodes.iter().map(|&node| Some((own_number(graph, node, writer)?, node)));
    if let Some(mut numbered) = numbered.collect::<Option<Vec<_>>>() {
        numbered.sort_unstable();
        if let Some(&(lowest @ (0 | 1), _)) = numbered.first()
            && numbered.iter().zip(lowest..).all(|(&(number, _), due)| number == due)
        {
            first = lowest;
            nodes = numbered.into_iter().map(|(_, node)| node).collect();
        }
    }

    let nodes = IdVec::from(nodes);
    for (state, &node) in nodes.iter() {
        graph.nodes[node].state = state;
    }
    let numbering = Numbering::dense(first, nodes.len() as u64);
    (nodes, numbering)
}

/// munu's drawings show the number in the first line of the label.
fn own_number(graph: &Graph, node: NodeId, writer: Writer) -> Option<u64> {
    if writer == Writer::Munu {
        let label = graph.word(graph.nodes[node].attributes.label()?);
        return label.text.split('\\').next()?.parse().ok();
    }
    graph.name(node).trim_start_matches(|c: char| !c.is_ascii_digit()).parse().ok()
}
