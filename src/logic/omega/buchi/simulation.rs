//! Reduces a Büchi automaton by direct simulation. States that simulate each other are merged, and an
//! edge loses the letters of another that has all its marks and a target that simulates its own.
//!
//! The relation takes time quadratic in the edges, so a large automaton only has bisimilar states merged.

use super::Buchi;
use crate::base::collections::IdVec;
use crate::base::text::Error;
use crate::logic::omega::alphabet::Letters;
use crate::logic::omega::sccs::Sccs;
use crate::logic::omega::table::{
    Edge, EdgeId, INITIAL, Table, TableStateId, explore, merge_parallel_edges,
};

/// With more edges the relation is not computed.
const MAX_EDGES: usize = 3000;
/// With more edges, bisimilar states are merged first, which is much cheaper.
const BISIMULATION_THRESHOLD: usize = MAX_EDGES / 8;

/// The greatest direct simulation on the states of an automaton.
pub(in crate::logic::omega) struct Simulation {
    state_count: usize,
    /// A row for each state, which says for each state whether it simulates that one.
    matrix: Vec<bool>,
}

/// For each edge, a bit for each letter class of its guard.
type ClassMasks<'a> = IdVec<EdgeId, &'a [u64]>;

impl Simulation {
    /// `None` if the automaton has too many edges or letter classes.
    pub fn new(buchi: &Buchi, letters: &mut Letters) -> Result<Option<Simulation>, Error> {
        let table = &buchi.table;
        if table.items().len() > MAX_EDGES {
            return Ok(None);
        }
        let Some(classes) = table.letter_classes(letters)? else { return Ok(None) };
        let masks: ClassMasks = table.items().iter().map(|edge| classes.mask(edge.guard)).collect();

        let state_count = table.row_count();
        let mut relation =
            Simulation { state_count, matrix: vec![true; state_count * state_count] };
        loop {
            let mut has_changed = false;
            for lower in table.row_ids().rev() {
                for upper in table.row_ids().rev() {
                    if lower == upper || !relation.simulates(upper, lower) {
                        continue;
                    }
                    letters.meter.spend(1 + table[lower].len() * table[upper].len() / 4)?;
                    if !relation.matches_every_edge(table, &masks, upper, lower) {
                        relation.remove(upper, lower);
                        has_changed = true;
                    }
                }
            }
            if !has_changed {
                return Ok(Some(relation));
            }
        }
    }

    pub fn simulates(&self, upper: TableStateId, lower: TableStateId) -> bool {
        self.matrix[lower.index() * self.state_count + upper.index()]
    }

    fn remove(&mut self, upper: TableStateId, lower: TableStateId) {
        self.matrix[lower.index() * self.state_count + upper.index()] = false;
    }

    /// Whether `upper` has every mark of `lower`, and a target that simulates the other's.
    fn dominates(&self, upper: &Edge, lower: &Edge) -> bool {
        lower.colour & !upper.colour == 0 && self.simulates(upper.target, lower.target)
    }

    /// Whether each letter of each edge of `lower` is on a dominating edge of `upper`.
    fn matches_every_edge(
        &self,
        table: &Table,
        masks: &ClassMasks,
        upper: TableStateId,
        lower: TableStateId,
    ) -> bool {
        for (edge_id, edge) in table.edges_from(lower) {
            for (word, &wanted) in masks[edge_id].iter().enumerate() {
                let mut unmatched = wanted;
                for (answer_id, answer) in table.edges_from(upper) {
                    let offered = masks[answer_id][word];
                    if offered & unmatched != 0 && self.dominates(answer, edge) {
                        unmatched &= !offered;
                    }
                }
                if unmatched != 0 {
                    return false;
                }
            }
        }
        true
    }

    /// For each state, the first state that simulates it and that it simulates.
    fn representatives(&self, table: &Table) -> IdVec<TableStateId, TableStateId> {
        let representative = |state: TableStateId| {
            let is_equivalent = |&other: &TableStateId| {
                self.simulates(other, state) && self.simulates(state, other)
            };
            table.row_ids().find(is_equivalent).unwrap_or(state)
        };
        table.row_ids().map(representative).collect()
    }

    /// Takes from each edge the letters of the others that dominate it.
    fn pruned(&self, edges: &[Edge], letters: &mut Letters) -> Result<Vec<Edge>, Error> {
        let mut pruned = Vec::new();
        for edge in edges {
            let mut guard = edge.guard;
            for other in edges {
                if other != edge && self.dominates(other, edge) {
                    guard = letters.minus(guard, other.guard)?;
                }
            }
            pruned.push(Edge { guard, ..*edge });
        }
        merge_parallel_edges(pruned, letters)
    }
}

impl Buchi {
    /// The automaton must be trimmed, and so is the result.
    pub fn reduced(mut self, letters: &mut Letters) -> Result<Buchi, Error> {
        letters.begin("reducing");
        if self.table.items().len() > BISIMULATION_THRESHOLD {
            self.table = self.table.quotient(letters)?;
        }
        let size_of = |buchi: &Buchi| (buchi.state_count(), buchi.table.items().len());
        loop {
            let size_before = size_of(&self);
            // An edge on no cycle may have any marks, and either extreme can let more states merge.
            // Trimming has left it with none.
            self = self.reduced_once(letters)?;
            if self.state_count() > 1 {
                self.mark_edges_between_components(letters)?;
                self = self.reduced_once(letters)?;
            }
            if size_of(&self) >= size_before {
                return Ok(self);
            }
        }
    }

    fn mark_edges_between_components(&mut self, letters: &mut Letters) -> Result<(), Error> {
        let sccs = Sccs::new(&self.table, &mut letters.meter)?;
        let all_marks = self.all_marks();
        self.table.recolour(|source, _, edge| {
            if sccs.are_together(source, edge.target) { edge.colour } else { all_marks }
        });
        Ok(())
    }

    fn reduced_once(self, letters: &mut Letters) -> Result<Buchi, Error> {
        let Some(simulation) = Simulation::new(&self, letters)? else {
            return self.trimmed(letters);
        };
        let representatives = simulation.representatives(&self.table);
        let table: Table = explore(INITIAL, letters, |state, reached, letters| {
            let redirect = |&edge: &Edge| Edge { target: representatives[edge.target], ..edge };
            let edges = merge_parallel_edges(self.table[state].iter().map(redirect), letters)?;
            let mut edges = simulation.pruned(&edges, letters)?;
            for edge in &mut edges {
                edge.target = reached.number(edge.target);
            }
            Ok(edges)
        })?;
        let table = table.restricted(|_| true, letters)?;
        Buchi { table, mark_count: self.mark_count }.trimmed(letters)
    }
}
