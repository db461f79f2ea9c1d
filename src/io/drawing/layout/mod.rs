//! Layered drawing of a directed graph, from the top down.
//!
//! The phases are the usual ones:
//!
//! 1. `ranks` gives each node a rank, which breaks the cycles.
//! 2. `layers` replaces each edge by a chain with a dummy node in each layer that it passes.
//! 3. `crossings` orders each layer so that few edges cross.
//! 4. `coordinates` assigns the x coordinates, and `bands` the y coordinates.
//! 5. `routes` draws a curve along each chain.
//!
//! A label is a dummy node with a size, so no node or label overlaps another. Time and space grow
//! with the number of dummy nodes, which is at worst the nodes times the edges.
//! Source: Sugiyama, Tagawa and Toda, "Methods for visual understanding of hierarchical system
//! structures", 1981.

mod bands;
mod coordinates;
mod crossings;
mod geometry;
mod layers;
mod pen;
mod ranks;
mod routes;

use bands::Bands;
pub(super) use geometry::{Arrow, Outline, Point, Size};
use layers::{LayeredGraph, real_node};
use routes::Router;

use super::diagram::NodeId;
use crate::base::budget::Meter;
use crate::base::collections::{Id, IdVec, Pool};
use crate::base::text::Error;

pub(super) type EdgeId = Id<Edge>;

/// A graph to be laid out.
pub(super) struct Graph {
    pub outlines: IdVec<NodeId, Outline>,
    /// No two have both the same source and the same target.
    pub edges: Pool<Edge>,
    /// The layout starts from this node, and gives it an entry arrow.
    pub initial: Option<NodeId>,
}

pub(super) struct Edge {
    pub source: NodeId,
    pub target: NodeId,
    /// Zero for an edge without a label.
    pub label: Size,
}

impl Edge {
    fn is_loop(&self) -> bool {
        self.source == self.target
    }
}

/// Where the parts of a graph are drawn. Everything lies between the origin and `size`.
pub(super) struct Layout {
    pub size: Size,
    pub centres: IdVec<NodeId, Point>,
    pub routes: IdVec<EdgeId, Route>,
    /// The arrow that points at the initial node.
    pub entry: Option<Arrow>,
}

pub(super) struct Route {
    pub arrow: Arrow,
    pub label_centre: Point,
}

pub(super) fn lay_out(graph: &Graph, meter: &mut Meter) -> Result<Layout, Error> {
    let ranks = ranks::assign(graph, meter)?;
    let mut layered = LayeredGraph::new(graph, &ranks);
    crossings::reduce(&mut layered, meter)?;
    let xs = coordinates::assign(&layered, meter)?;
    let bands = Bands::new(&layered, &xs);
    let router = Router { graph, layered: &layered, bands: &bands };
    Ok(Layout {
        size: bands.size,
        centres: graph.outlines.ids().map(|node| bands.centre(real_node(node))).collect(),
        routes: graph.edges.ids().map(|edge| router.route(edge)).collect(),
        entry: graph.initial.map(|initial| router.entry_arrow(initial)),
    })
}
