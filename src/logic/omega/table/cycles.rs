//! How the cycles of a table with priorities on its edges nest. O(m log p).

use crate::base::collections::Adjacency;
use crate::base::graph::Nesting;
use crate::base::text::Error;
use crate::logic::omega::alphabet::letters::Letters;
use crate::logic::omega::table::Table;

/// How the cycles of a table nest. The edges are vertices too, after the states.
pub(crate) struct Cycles {
    pub nesting: Nesting<u32>,
    states: u32,
}

impl Cycles {
    pub fn new(
        table: &Table,
        priority: impl Fn(usize) -> u32,
        letters: &mut Letters,
    ) -> Result<Cycles, Error> {
        let (states, mut graph) = (table.row_count() as u32, Adjacency::default());
        (0..states).for_each(|state| {
            graph.push_row(states + table.start(state)..states + table.start(state + 1))
        });
        table.items().iter().for_each(|edge| graph.push_row([edge.target]));
        let priority = |vertex: u32| vertex.checked_sub(states).map(|edge| priority(edge as usize));
        Ok(Cycles {
            nesting: Nesting::new(&graph, |_| true, priority, &mut letters.meter)?,
            states,
        })
    }

    pub fn of(table: &Table, letters: &mut Letters) -> Result<Cycles, Error> {
        Cycles::new(table, |index| table.items()[index].colour, letters)
    }

    /// The lowest priority that an edge can have, if it is on a cycle.
    pub fn level(&self, edge: usize) -> Option<u32> {
        self.nesting.level(self.states + edge as u32)
    }

    /// Whether the edge is on an accepting cycle, and on a rejecting one.
    pub fn verdicts(&self, edge: usize) -> [bool; 2] {
        let nest =
            self.nesting.nest_of(self.states + edge as u32).map(|nest| self.nesting.nests[nest]);
        [0, 1]
            .map(|parity| nest.is_some_and(|nest| nest.outer.is_some() || nest.level % 2 == parity))
    }
}
