//! How the cycles of a table with priorities on its edges nest. O(m log p) for m edges and p priorities.

use super::{EdgeId, Table};
use crate::base::budget::Meter;
use crate::base::collections::Adjacency;
use crate::base::graph::Nesting;
use crate::base::text::Error;
use crate::logic::omega::verdict::{Verdict, Verdicts};

pub(in crate::logic::omega) struct Cycles {
    /// A nesting wants its priorities on vertices. So the edges are vertices too, after the states.
    nesting: Nesting<u32>,
    state_count: u32,
}

impl Cycles {
    /// For a table whose colours are its priorities.
    pub fn new(table: &Table, meter: &mut Meter) -> Result<Cycles, Error> {
        Cycles::with_priorities(table, |edge| table.edge(edge).colour, meter)
    }

    pub fn with_priorities(
        table: &Table,
        priority_of: impl Fn(EdgeId) -> u32,
        meter: &mut Meter,
    ) -> Result<Cycles, Error> {
        let state_count = table.row_count() as u32;
        let mut graph = Adjacency::default();
        for state in table.row_ids() {
            graph.push_row(table.edge_ids_from(state).map(|edge| state_count + edge.to_u32()));
        }
        for edge in table.items() {
            graph.push_row([edge.target.to_u32()]);
        }
        let priority_of_vertex = |vertex: u32| {
            let edge = EdgeId::from_u32(vertex.checked_sub(state_count)?);
            Some(priority_of(edge))
        };
        let nesting = Nesting::new(&graph, |_| true, priority_of_vertex, meter)?;
        Ok(Cycles { nesting, state_count })
    }

    fn vertex_of(&self, edge: EdgeId) -> u32 {
        self.state_count + edge.to_u32()
    }

    /// The lowest priority that the edge can have, if it is on a cycle.
    pub fn level(&self, edge: EdgeId) -> Option<u32> {
        self.nesting.level(self.vertex_of(edge))
    }

    /// The verdicts of the cycles through the edge.
    pub fn verdicts(&self, edge: EdgeId) -> Verdicts {
        let Some(nest) = self.nesting.nest_of(self.vertex_of(edge)) else {
            return Verdicts::default();
        };
        let nest = &self.nesting.nests[nest];
        if nest.outer.is_some() { Verdicts::BOTH } else { Verdicts::only(Verdict::of(nest.level)) }
    }

    /// Whether the cycles of each component agree on their verdict.
    pub fn is_weak(&self) -> bool {
        !self.nesting.alternates()
    }

    /// Whether a cycle with this verdict is part of a larger cycle with the opposite one.
    pub fn has_inner_cycle(&self, verdict: Verdict) -> bool {
        let nests = self.nesting.nests.items();
        nests.iter().any(|nest| nest.outer.is_some() && Verdict::of(nest.level) == verdict)
    }
}
