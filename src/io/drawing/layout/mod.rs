//! Lays a directed graph out in layers, from the top down.
//!
//! Nodes get ranks; links are cut into a piece for each layer; each layer is ordered, and then
//! spaced; and curves are threaded through the pieces. A label is a piece with a size, so no node
//! or label overlaps another. Time and space go with the pieces: at worst, nodes times links.
//! Source: Sugiyama, Tagawa and Toda, "Methods for visual understanding of hierarchical system
//! structures", 1981.

mod coordinates;
mod crossings;
mod geometry;
mod layers;
mod ranks;
mod routes;

pub(super) use geometry::{Arrow, Outline, Point, Size};
use layers::Layers;

use crate::base::budget::Meter;
use crate::base::text::Error;

/// An edge to be drawn. No two have both the same source and the same target.
pub(super) struct Link {
    pub source: u32,
    pub target: u32,
    pub label: Size,
}

impl Link {
    fn is_loop(&self) -> bool {
        self.source == self.target
    }
}

/// Everything lies between the origin and `size`.
pub(super) struct Layout {
    pub size: Size,
    /// For each node.
    pub centres: Vec<Point>,
    /// For each link.
    pub routes: Vec<Route>,
    /// The arrow at the initial node.
    pub entry: Option<Arrow>,
}

pub(super) struct Route {
    pub arrow: Arrow,
    /// The centre of the label.
    pub label: Point,
}

pub(super) fn lay_out(
    nodes: &[Outline],
    links: &[Link],
    initial: Option<u32>,
    meter: &mut Meter,
) -> Result<Layout, Error> {
    let ranks = ranks::ranks(nodes.len(), links, initial, meter)?;
    let mut layers = Layers::new(nodes, links, initial, &ranks);
    crossings::untangle(&mut layers, meter)?;
    let xs = coordinates::abscissas(&layers, meter)?;
    Ok(routes::thread(&layers, &xs, nodes, links, initial))
}
