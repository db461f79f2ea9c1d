//! Strongly connected components, bottom ones first, with hooks for searches that stop early.
//!
//! Linear in the vertices and edges visited; keeps its own stack. Source: Tarjan, "Depth-first
//! search and linear graph algorithms", 1972. A vertex is numbered by its height on the stack of
//! unfinished vertices, which orders those vertices just as their times of discovery do.

use super::{Graph, Vertex};
use crate::base::budget::Meter;
use crate::base::collections::Adjacency;
use crate::base::text::Error;

const UNSEEN: u32 = 0;
const FINISHED: u32 = u32::MAX;

/// What a search does with an edge.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Turn {
    Follow,
    Skip,
    Stop,
}

/// Steers a search and hears of what it finds.
pub(crate) trait Visitor {
    /// Decides on an edge to `target`. `height` is the target's if it is unfinished.
    fn edge(&mut self, target: Vertex, height: Option<u32>) -> Turn;

    /// A component is complete, and so is every other that it reaches.
    fn component(&mut self, vertices: &[Vertex]);

    /// `vertex` joins the search path.
    fn enter(&mut self, _vertex: Vertex, _height: u32) {}

    /// The vertex of this height leaves the search path.
    fn leave(&mut self, _height: u32) {}

    /// The edge from `source` to `target` is the best way back from `source` seen so far.
    /// These edges lead every unfinished vertex to the search path.
    fn way_back(&mut self, _source: Vertex, _target: Vertex) {}
}

struct Frame<C> {
    vertex: Vertex,
    /// The least height that the vertex is known to reach.
    lowest: u32,
    cursor: C,
}

/// The memory of searches among one set of vertices. It is allocated once, and used again at no cost in the graph's size.
pub(crate) struct ComponentSearch<C> {
    heights: Vec<u32>,
    path: Vec<Frame<C>>,
    unfinished: Vec<Vertex>,
}

impl<C> Default for ComponentSearch<C> {
    fn default() -> Self {
        Self { heights: Vec::new(), path: Vec::new(), unfinished: Vec::new() }
    }
}

impl<C: Default> ComponentSearch<C> {
    /// The components that `roots` reach through vertices that are `inside`, bottom ones first.
    /// Leaves the search as good as new.
    pub fn components(
        &mut self,
        graph: &impl Graph<Cursor = C>,
        roots: impl IntoIterator<Item = Vertex>,
        inside: impl Fn(Vertex) -> bool,
        meter: &mut Meter,
    ) -> Result<Adjacency, Error> {
        let mut collector = Collector { inside, found: Adjacency::default() };
        for root in roots {
            if (collector.inside)(root) {
                self.explore(graph, root, &mut collector, meter)?;
            }
        }
        collector.found.items().iter().for_each(|&vertex| self.heights[vertex as usize] = UNSEEN);
        Ok(collector.found)
    }

    /// Searches from `root`, unless it has been seen. If the visitor stops at an edge, returns
    /// that edge's target; the caller must then call [`Self::abandon`].
    pub fn explore(
        &mut self,
        graph: &impl Graph<Cursor = C>,
        root: Vertex,
        visitor: &mut impl Visitor,
        meter: &mut Meter,
    ) -> Result<Option<Vertex>, Error> {
        if self.heights.is_empty() {
            self.heights = vec![UNSEEN; graph.vertex_bound()];
        }
        if self.heights[root as usize] == UNSEEN {
            self.enter(root, visitor);
        }
        while let Some(Frame { vertex, lowest, cursor }) = self.path.last_mut() {
            let (vertex, mut turn, mut edges) = (*vertex, Turn::Skip, 1);
            let found = graph.find_successor(vertex, cursor, |target| {
                edges += 1;
                let height = self.heights[target as usize];
                turn = visitor.edge(target, Some(height).filter(|&h| h != UNSEEN && h != FINISHED));
                if turn == Turn::Follow && height != UNSEEN {
                    if height < *lowest {
                        *lowest = height;
                        visitor.way_back(vertex, target);
                    }
                    return false;
                }
                turn != Turn::Skip
            });
            meter.spend(edges)?;
            match found {
                Some(target) if turn == Turn::Stop => return Ok(Some(target)),
                Some(target) => self.enter(target, visitor),
                None => self.leave(visitor),
            }
        }
        Ok(None)
    }

    /// The search path, from the root on.
    pub fn path(&self) -> impl DoubleEndedIterator<Item = Vertex> {
        self.path.iter().map(|frame| frame.vertex)
    }

    /// Ends a stopped search. Yields the unfinished vertices: all reach the end of the path.
    pub fn abandon(&mut self) -> impl Iterator<Item = Vertex> {
        self.path.clear();
        self.unfinished.iter().for_each(|&vertex| self.heights[vertex as usize] = FINISHED);
        self.unfinished.drain(..)
    }

    #[inline]
    fn enter(&mut self, vertex: Vertex, visitor: &mut impl Visitor) {
        self.unfinished.push(vertex);
        let height = self.unfinished.len() as u32;
        self.heights[vertex as usize] = height;
        self.path.push(Frame { vertex, lowest: height, cursor: C::default() });
        visitor.enter(vertex, height);
    }

    #[inline]
    fn leave(&mut self, visitor: &mut impl Visitor) {
        let Some(Frame { vertex, lowest, .. }) = self.path.pop() else { return };
        let height = self.heights[vertex as usize];
        visitor.leave(height);
        if lowest == height {
            let component = &self.unfinished[height as usize - 1..];
            component.iter().for_each(|&member| self.heights[member as usize] = FINISHED);
            visitor.component(component);
            self.unfinished.truncate(height as usize - 1);
        } else if let Some(parent) = self.path.last_mut().filter(|parent| lowest < parent.lowest) {
            parent.lowest = lowest;
            visitor.way_back(parent.vertex, vertex);
        }
    }
}

struct Collector<F> {
    inside: F,
    found: Adjacency,
}

impl<F: Fn(Vertex) -> bool> Visitor for Collector<F> {
    #[inline]
    fn edge(&mut self, target: Vertex, _: Option<u32>) -> Turn {
        if (self.inside)(target) { Turn::Follow } else { Turn::Skip }
    }

    fn component(&mut self, vertices: &[Vertex]) {
        self.found.push_row(vertices.iter().copied());
    }
}
