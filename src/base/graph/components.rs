//! Strongly connected components, bottom ones first, with hooks for searches that stop early.
//!
//! Linear in the vertices and edges visited; keeps its own stack. Source: Tarjan, "Depth-first
//! search and linear graph algorithms", 1972. A vertex is numbered by its *height* on the stack of
//! unfinished vertices, which orders those vertices just as their times of discovery do.

use super::Graph;
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, IdVec, Idx, ids};
use crate::base::text::Error;

/// In place of a height, which counts from 1.
const UNSEEN: u32 = 0;
const FINISHED: u32 = u32::MAX;

/// The vertices of each component. A component comes after all that it reaches.
pub(crate) type Components<V> = Adjacency<u32, V>;

/// The components of a whole graph.
pub(crate) fn all_components<G: Graph>(
    graph: &G,
    meter: &mut Meter,
) -> Result<Components<G::Vertex>, Error> {
    ComponentSearch::default().components(graph, ids(graph.vertex_bound()), |_| true, meter)
}

/// What a search does with an edge.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum EdgeAction {
    Follow,
    Skip,
    Stop,
}

/// Steers a search and hears of what it finds.
pub(crate) trait Visitor<V> {
    /// Decides on an edge to `target`. `height` is the target's if it is unfinished.
    fn edge(&mut self, target: V, height: Option<u32>) -> EdgeAction;

    /// A component is complete, and so is every other that it reaches.
    fn component(&mut self, vertices: &[V]);

    /// `vertex` joins the search path.
    fn enter(&mut self, _vertex: V, _height: u32) {}

    /// The vertex of this height leaves the search path.
    fn leave(&mut self, _height: u32) {}

    /// The edge from `source` to `target` has lowered the lowlink of `source`. The last such edges
    /// lead every unfinished vertex to the search path.
    fn lowlink_edge(&mut self, _source: V, _target: V) {}
}

struct Frame<V, C> {
    vertex: V,
    /// The least height that the vertex is known to reach.
    lowlink: u32,
    cursor: C,
}

/// The memory of searches among one set of vertices `V`, with cursors `C`. It is allocated once, and
/// used again at no cost in the graph's size.
#[derive(Default)]
pub(crate) struct ComponentSearch<V, C> {
    heights: IdVec<V, u32>,
    path: Vec<Frame<V, C>>,
    unfinished: Vec<V>,
}

impl<V: Idx, C: Default> ComponentSearch<V, C> {
    /// The components that `roots` reach through vertices that are `inside`. The search can then be
    /// used again.
    pub fn components(
        &mut self,
        graph: &impl Graph<Vertex = V, Cursor = C>,
        roots: impl IntoIterator<Item = V>,
        inside: impl Fn(V) -> bool,
        meter: &mut Meter,
    ) -> Result<Components<V>, Error> {
        let mut collector = Collector { inside, found: Components::default() };
        for root in roots {
            if (collector.inside)(root) {
                self.explore(graph, root, &mut collector, meter)?;
            }
        }
        for &vertex in collector.found.items() {
            self.heights[vertex] = UNSEEN;
        }
        Ok(collector.found)
    }

    /// Searches from `root`, unless it has been seen. If the visitor stops at an edge, returns
    /// that edge's target; the caller must then call [`Self::abandon`].
    pub fn explore(
        &mut self,
        graph: &impl Graph<Vertex = V, Cursor = C>,
        root: V,
        visitor: &mut impl Visitor<V>,
        meter: &mut Meter,
    ) -> Result<Option<V>, Error> {
        if self.heights.is_empty() {
            self.heights = IdVec::filled(UNSEEN, graph.vertex_bound());
        }
        if self.heights[root] == UNSEEN {
            self.enter(root, visitor);
        }
        while let Some(Frame { vertex, lowlink, cursor }) = self.path.last_mut() {
            let vertex = *vertex;
            let mut action = EdgeAction::Skip;
            let mut steps = 1;
            // The next successor at which the search must descend or stop.
            let found = graph.find_successor(vertex, cursor, |target| {
                steps += 1;
                let height = self.heights[target];
                let is_unfinished = height != UNSEEN && height != FINISHED;
                action = visitor.edge(target, is_unfinished.then_some(height));
                if action == EdgeAction::Follow && height != UNSEEN {
                    if height < *lowlink {
                        *lowlink = height;
                        visitor.lowlink_edge(vertex, target);
                    }
                    return false;
                }
                action != EdgeAction::Skip
            });
            meter.spend(steps)?;
            match found {
                Some(target) if action == EdgeAction::Stop => return Ok(Some(target)),
                Some(target) => self.enter(target, visitor),
                None => self.leave(visitor),
            }
        }
        Ok(None)
    }

    /// The search path, from the root on.
    pub fn path(&self) -> impl DoubleEndedIterator<Item = V> {
        self.path.iter().map(|frame| frame.vertex)
    }

    /// Ends a stopped search. Yields the unfinished vertices: all reach the end of the path.
    pub fn abandon(&mut self) -> impl Iterator<Item = V> {
        self.path.clear();
        for &vertex in &self.unfinished {
            self.heights[vertex] = FINISHED;
        }
        self.unfinished.drain(..)
    }

    #[inline]
    fn enter(&mut self, vertex: V, visitor: &mut impl Visitor<V>) {
        self.unfinished.push(vertex);
        let height = self.unfinished.len() as u32;
        self.heights[vertex] = height;
        self.path.push(Frame { vertex, lowlink: height, cursor: C::default() });
        visitor.enter(vertex, height);
    }

    #[inline]
    fn leave(&mut self, visitor: &mut impl Visitor<V>) {
        let Some(Frame { vertex, lowlink, .. }) = self.path.pop() else { return };
        let height = self.heights[vertex];
        visitor.leave(height);
        if lowlink == height {
            let start = height as usize - 1;
            let component = &self.unfinished[start..];
            for &member in component {
                self.heights[member] = FINISHED;
            }
            visitor.component(component);
            self.unfinished.truncate(start);
        } else if let Some(parent) = self.path.last_mut()
            && lowlink < parent.lowlink
        {
            parent.lowlink = lowlink;
            visitor.lowlink_edge(parent.vertex, vertex);
        }
    }
}

struct Collector<V, F> {
    inside: F,
    found: Components<V>,
}

impl<V: Idx, F: Fn(V) -> bool> Visitor<V> for Collector<V, F> {
    #[inline]
    fn edge(&mut self, target: V, _: Option<u32>) -> EdgeAction {
        if (self.inside)(target) { EdgeAction::Follow } else { EdgeAction::Skip }
    }

    fn component(&mut self, vertices: &[V]) {
        self.found.push_row(vertices.iter().copied());
    }
}
