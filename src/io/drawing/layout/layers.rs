//! The proper layered graph, in which every edge joins two consecutive layers.
//!
//! A real node of rank r is in layer 2r, so the odd layers are free for labels. Each edge becomes a
//! chain of *segments*, with a dummy node in every layer between its ends. A loop has no chain: it
//! widens its node to the right. The entry arrow widens the initial node to the left.

use super::ranks::Ranks;
use super::{Edge, EdgeId, Graph, NodeId, Size};
use crate::base::collections::{Adjacency, Id, IdVec, Pool};

/// How far a loop reaches beyond its node.
pub(super) const LOOP_WIDTH: f64 = 24.0;
pub(super) const ENTRY_LENGTH: f64 = 24.0;
pub(super) const LABEL_PADDING: f64 = 4.0;

pub(super) type LayerNodeId = Id<LayerNode>;

/// The nodes of one layer, from left to right.
pub(super) type Layer = Vec<LayerNodeId>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// A node of the original graph.
    Real,
    /// A dummy node that holds the label of its edge.
    Label,
    /// Any other dummy node. It has no size.
    Dummy,
}

/// A real node or a dummy node.
pub(super) struct LayerNode {
    pub kind: Kind,
    pub layer: usize,
    /// How far it reaches to the left of its centre.
    pub left: f64,
    /// How far it reaches to the right of its centre.
    pub right: f64,
    pub height: f64,
}

impl LayerNode {
    fn new(kind: Kind, layer: usize, size: Size) -> LayerNode {
        let Size { width, height } = size;
        LayerNode { kind, layer, left: width / 2.0, right: width / 2.0, height }
    }

    /// The least distance from its centre to that of `next`, which is at its right.
    pub fn separation_from(&self, next: &LayerNode) -> f64 {
        self.right + self.margin() + next.margin() + next.left
    }

    fn margin(&self) -> f64 {
        match self.kind {
            Kind::Real => 14.0,
            Kind::Label => 8.0,
            Kind::Dummy => 6.0,
        }
    }
}

pub(super) struct LayeredGraph {
    /// The real nodes come first, and keep their numbers.
    pub nodes: Pool<LayerNode>,
    /// From the top down.
    pub layers: Vec<Layer>,
    /// The nodes along each edge, from its source to its target. A loop has none.
    pub chains: Adjacency<EdgeId, LayerNodeId>,
    /// The neighbours of each node in the layer above it.
    pub above: Adjacency<LayerNodeId>,
    /// The neighbours of each node in the layer below it.
    pub below: Adjacency<LayerNodeId>,
}

/// The layered graph's id for a node of the original graph.
pub(super) fn real_node(node: NodeId) -> LayerNodeId {
    node.cast()
}

impl LayeredGraph {
    pub fn new(graph: &Graph, ranks: &Ranks) -> LayeredGraph {
        let mut nodes = Pool::default();
        for (node, outline) in graph.outlines.iter() {
            nodes.add(LayerNode::new(Kind::Real, 2 * ranks[node] as usize, outline.size));
        }
        if let Some(initial) = graph.initial {
            nodes[real_node(initial)].left += ENTRY_LENGTH;
        }

        let mut chains = Adjacency::default();
        for edge in graph.edges.items() {
            if edge.is_loop() {
                let node = &mut nodes[real_node(edge.source)];
                node.right += LOOP_WIDTH + LABEL_PADDING + edge.label.width;
                node.height = node.height.max(edge.label.height);
                chains.push_row([]);
            } else {
                chains.push_row(add_chain(edge, &mut nodes));
            }
        }

        let below = Adjacency::grouped(nodes.len(), || {
            let segments = chains.rows().flat_map(|chain| chain.windows(2));
            segments.map(|ends| {
                let points_down = nodes[ends[0]].layer < nodes[ends[1]].layer;
                if points_down { (ends[0], ends[1]) } else { (ends[1], ends[0]) }
            })
        });
        let above = below.reversed(1);
        let layers = group_by_layer(&nodes);
        LayeredGraph { nodes, layers, chains, above, below }
    }
}

/// Adds the dummy nodes of an edge that is not a loop, and returns its chain.
fn add_chain(edge: &Edge, nodes: &mut Pool<LayerNode>) -> Vec<LayerNodeId> {
    let source = real_node(edge.source);
    let target = real_node(edge.target);
    let from = nodes[source].layer;
    let to = nodes[target].layer;
    let has_label = edge.label.height > 0.0;

    let mut chain = vec![source];
    for step in 1..from.abs_diff(to) {
        let layer = if from < to { from + step } else { from - step };
        // The label is next to the source, where a reader looks for what a node can do.
        let dummy = if step == 1 && has_label {
            LayerNode::new(Kind::Label, layer, edge.label)
        } else {
            LayerNode::new(Kind::Dummy, layer, Size::default())
        };
        chain.push(nodes.add(dummy));
    }
    chain.push(target);
    chain
}

fn group_by_layer(nodes: &Pool<LayerNode>) -> Vec<Layer> {
    let layer_count = nodes.items().iter().map(|node| node.layer + 1).max().unwrap_or(0);
    let mut layers = vec![Layer::new(); layer_count];
    for (id, node) in nodes.iter() {
        layers[node.layer].push(id);
    }
    layers
}

/// The index of each node within its layer.
pub(super) type Positions = IdVec<LayerNodeId, u32>;

pub(super) fn positions_in(layers: &[Layer]) -> Positions {
    let node_count = layers.iter().map(Layer::len).sum();
    let mut positions = Positions::filled(0, node_count);
    for layer in layers {
        update_positions(layer, &mut positions);
    }
    positions
}

pub(super) fn update_positions(layer: &[LayerNodeId], positions: &mut Positions) {
    for (position, &node) in (0..).zip(layer) {
        positions[node] = position;
    }
}
