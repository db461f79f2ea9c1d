//! Nondeterministic automata with both marks and priorities, and their Büchi automata.
//!
//! A run of the Büchi automaton guesses the highest priority that recurs, and from then on meets no
//! higher one. So each component is copied at most once for each of its even priorities.

use super::Buchi;
use crate::base::collections::IdVec;
use crate::base::text::Error;
use crate::logic::omega::alphabet::Letters;
use crate::logic::omega::sccs::Sccs;
use crate::logic::omega::table::{
    Cycles, Edge, EdgeId, INITIAL, TableStateId, explore, merge_parallel_edges,
};

/// A run accepts if it has each mark infinitely often, and its highest recurring priority is even.
pub(crate) struct Nondeterministic {
    pub(in crate::logic::omega) marked: Buchi,
    /// `None` if every priority would be even.
    pub(in crate::logic::omega) priorities: Option<IdVec<EdgeId, u32>>,
}

/// A state of the Büchi automaton.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Guessing {
    state: TableStateId,
    /// The highest priority that is still to occur. The highest of a component needs no guess.
    guess: Option<u32>,
}

impl Nondeterministic {
    /// A trimmed automaton for the same language, in which one more mark stands for the priorities.
    pub fn into_buchi(self, letters: &mut Letters) -> Result<Buchi, Error> {
        let Nondeterministic { marked, priorities } = self;
        let Some(priorities) = priorities else { return marked.trimmed(letters) };
        let table = &marked.table;
        let cycles = Cycles::with_priorities(table, |edge| priorities[edge], &mut letters.meter)?;
        let sccs = Sccs::new(table, &mut letters.meter)?;
        let mut highest_levels = sccs.table(None);
        for state in table.row_ids() {
            let highest = &mut highest_levels[sccs.of(state)];
            for edge in table.edge_ids_from(state) {
                *highest = cycles.level(edge).max(*highest);
            }
        }

        let new_mark = 1 << marked.mark_count;
        let first = Guessing { state: INITIAL, guess: None };
        let guessing = explore(first, letters, |Guessing { state, guess }, reached, letters| {
            let highest = highest_levels[sccs.of(state)];
            let mut edges = Vec::new();
            for (id, edge) in table.edges_from(state) {
                let level = cycles.level(id);
                let is_even = level.is_some_and(|level| level % 2 == 0);
                let mut add_edge = |guess: Option<u32>| {
                    let is_as_guessed = is_even && level == guess.or(highest);
                    let colour = if is_as_guessed { edge.colour | new_mark } else { edge.colour };
                    let target = reached.number(Guessing { state: edge.target, guess });
                    edges.push(Edge { guard: edge.guard, target, colour });
                };
                match guess {
                    None => {
                        add_edge(None);
                        if is_even && level != highest {
                            add_edge(level);
                        }
                    }
                    Some(ceiling) => {
                        if level.is_some_and(|level| level <= ceiling) {
                            add_edge(guess);
                        }
                    }
                }
            }
            merge_parallel_edges(edges, letters)
        })?;
        Buchi { table: guessing, mark_count: marked.mark_count + 1 }.trimmed(letters)
    }
}
