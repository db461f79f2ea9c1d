//! Deterministic parity automata: their complement, their lowest priorities, and their quotient.
//!
//! Source: Löding, "Efficient minimization of deterministic weak ω-automata", 2001.

mod classes;
mod determinise;
mod fingerprints;
mod merging;
mod safra;

pub use classes::WordClasses;
pub(crate) use determinise::{determinise, smallest_deterministic};

use super::alphabet::{Guard, Letters, NO_LETTER};
use super::buchi::{Buchi, Nondeterministic};
use super::sccs::Sccs;
use super::table::{Cycles, Edge, Table, TableStateId};
use super::verdict::{Verdict, Verdicts};
use crate::base::budget::Meter;
use crate::base::collections::IdVec;
use crate::base::text::Error;

/// A complete and deterministic automaton. The colour of an edge is its priority, and the highest
/// that recurs must be even.
#[derive(Clone)]
pub(crate) struct Parity {
    pub(super) table: Table,
}

impl Parity {
    /// Adds a rejecting sink to a deterministic table, if it needs one.
    fn completed(partial: &Table, letters: &mut Letters) -> Result<Parity, Error> {
        let sink = TableStateId::new(partial.row_count());
        let edge_to_sink = |guard| Edge { guard, target: sink, colour: 1 };
        let mut table = Table::default();
        let mut needs_sink = false;
        for edges in partial.rows() {
            let missing = letters.coverage(edges.iter().map(|edge| edge.guard))?.missing;
            let mut edges = edges.to_vec();
            if missing != NO_LETTER {
                edges.push(edge_to_sink(missing));
                needs_sink = true;
            }
            table.push_row(edges);
        }
        if needs_sink {
            table.push_row([edge_to_sink(letters.all)]);
        }
        Ok(Parity { table })
    }

    pub fn state_count(&self) -> usize {
        self.table.row_count()
    }

    /// The edge from `state` on some letter of a guard that is not empty.
    pub(super) fn edge_on(
        &self,
        state: TableStateId,
        guard: Guard,
        letters: &mut Letters,
    ) -> Result<Edge, Error> {
        for &edge in &self.table[state] {
            if letters.intersect(edge.guard, guard)? {
                return Ok(edge);
            }
        }
        Err(Error::internal("a deterministic automaton is not complete"))
    }

    #[must_use]
    fn complement(mut self) -> Parity {
        self.table.map_colours(|priority| priority + 1);
        self
    }

    /// For each state, the verdicts of the cycles that it reaches.
    pub(super) fn reachable_verdicts(
        &self,
        cycles: &Cycles,
        meter: &mut Meter,
    ) -> Result<IdVec<TableStateId, Verdicts>, Error> {
        let sccs = Sccs::new(&self.table, meter)?;
        let mut reachable = sccs.table(Verdicts::default());
        for (scc, members) in sccs.iter() {
            let mut verdicts = Verdicts::default();
            for (id, edge) in members.iter().flat_map(|&state| self.table.edges_from(state)) {
                verdicts |= cycles.verdicts(id);
                verdicts |= reachable[sccs.of(edge.target)];
            }
            reachable[scc] = verdicts;
        }
        Ok(self.table.row_ids().map(|state| reachable[sccs.of(state)]).collect())
    }

    /// Merges bisimilar states, and leaves the lowest priorities. An automaton for an obligation
    /// becomes the smallest there is.
    pub fn reduced(mut self, letters: &mut Letters) -> Result<Parity, Error> {
        letters.begin("reducing");
        loop {
            let states_before = self.state_count();
            let cycles = Cycles::new(&self.table, &mut letters.meter)?;
            let sccs = Sccs::new(&self.table, &mut letters.meter)?;
            let is_weak = cycles.is_weak();
            if is_weak {
                self.colour_by_components(&cycles, &sccs);
            } else {
                self.lower_priorities(&cycles);
            }
            self.table = self.table.quotient(letters)?;
            // Merging can lower priorities, and so allow more merging. That is repeated while it pays.
            let has_gained_little = self.state_count() + states_before / 16 >= states_before;
            if is_weak || has_gained_little {
                break;
            }
        }
        let cycles = Cycles::new(&self.table, &mut letters.meter)?;
        self.lower_priorities(&cycles);
        Ok(self)
    }

    /// Gives each edge the lowest priority that it can have, which is 0 if it is on no cycle.
    fn lower_priorities(&mut self, cycles: &Cycles) {
        self.table.recolour(|_, edge, _| cycles.level(edge).unwrap_or(0));
    }

    /// Löding's normal form of a weak automaton: all edges from a component get the least priority that
    /// keeps its verdict and is no lower than those of the components that it reaches.
    fn colour_by_components(&mut self, cycles: &Cycles, sccs: &Sccs<TableStateId>) {
        let mut priorities = sccs.table(0);
        for (scc, members) in sccs.iter() {
            let edges = || members.iter().flat_map(|&state| self.table.edges_from(state));
            let floor =
                edges().map(|(_, edge)| priorities[sccs.of(edge.target)]).max().unwrap_or(0);
            priorities[scc] = match edges().find_map(|(id, _)| cycles.level(id)) {
                Some(level) => Verdict::of(level).least_priority_from(floor),
                None => floor,
            };
        }
        self.table.recolour(|source, _, _| priorities[sccs.of(source)]);
    }

    /// A trimmed Büchi automaton for the same language.
    pub fn to_buchi(&self, letters: &mut Letters) -> Result<Buchi, Error> {
        let priorities = self.table.items().iter().map(|edge| edge.colour).collect();
        let marked = Buchi::accepting_every_run(self.table.clone());
        Nondeterministic { marked, priorities: Some(priorities) }.into_buchi(letters)
    }
}
