//! Shrinks a deterministic automaton by trial. One state is replaced by another with the same language,
//! and the edges get new priorities, if there are any that keep the language of the automaton.
//!
//! Finding the smallest automaton is NP-hard, so this is greedy, and ends after a fixed amount of work.

use super::Parity;
use super::fingerprints::fingerprints;
use crate::base::budget::{Meter, Metered};
use crate::base::collections::IdVec;
use crate::base::text::Error;
use crate::logic::omega::alphabet::Letters;
use crate::logic::omega::sccs::Sccs;
use crate::logic::omega::table::{Cycles, Edge, EdgeId, INITIAL, Table, TableStateId, explore};
use crate::logic::omega::verdict::{Verdict, Verdicts};

const MAX_STEPS: u64 = 30_000_000;

/// For each state, the one that replaces it, or itself.
type Representatives = IdVec<TableStateId, TableStateId>;

impl Parity {
    /// The automaton must be reduced, and so is the result.
    pub(super) fn with_states_merged(mut self, letters: &mut Letters) -> Result<Parity, Error> {
        if self.classes(&mut letters.meter)?.obligation {
            // It is the smallest there is.
            return Ok(self);
        }
        // Running out of steps only ends the search.
        letters.attempt_within_limits(MAX_STEPS, |letters| {
            while let Some(smaller) = self.find_smaller(letters)? {
                self = smaller.reduced(letters)?;
            }
            Ok(())
        })?;
        Ok(self)
    }

    /// Merges states in the first group with equal fingerprints in which some can be merged.
    fn find_smaller(&self, letters: &mut Letters) -> Result<Option<Parity>, Error> {
        let Some(classes) = self.table.letter_classes(letters)? else { return Ok(None) };
        let fingerprints = fingerprints(self, &classes, &mut letters.meter)?;
        let sccs = Sccs::new(&self.table, &mut letters.meter)?;
        // A state is best replaced by one in a lower component, so those come first.
        let mut states: Vec<TableStateId> = self.table.row_ids().collect();
        states.sort_by_key(|&state| (fingerprints[state], sccs.of(state), state));

        let mut trials = Trials {
            original: self,
            representatives: self.table.row_ids().collect(),
            smallest: None,
        };
        for group in states.chunk_by(|&one, &other| fingerprints[one] == fingerprints[other]) {
            trials.merge_within(group, letters)?;
            if trials.smallest.is_some() {
                break;
            }
        }
        Ok(trials.smallest)
    }

    /// The automaton on the representatives, if some priorities give it the same language.
    fn on_representatives(
        &self,
        representatives: &Representatives,
        letters: &mut Letters,
    ) -> Result<Option<Parity>, Error> {
        let mut table: Table = explore(representatives[INITIAL], letters, |state, reached, _| {
            let redirect = |&edge: &Edge| Edge {
                target: reached.number(representatives[edge.target]),
                ..edge
            };
            Ok(self.table[state].iter().map(redirect).collect())
        })?;
        let product = Product::new(&self.table, &table, letters)?;
        let Some(priorities) = product.find_priorities(&mut letters.meter)? else {
            return Ok(None);
        };
        table.recolour(|_, edge, _| priorities[edge]);
        Ok(Some(Parity { table }))
    }
}

/// The merges that have succeeded so far.
struct Trials<'a> {
    original: &'a Parity,
    representatives: Representatives,
    /// The automaton on the representatives, once a merge has succeeded.
    smallest: Option<Parity>,
}

impl Trials<'_> {
    /// Tries to replace the whole group by its first state, and then each state by each other one.
    fn merge_within(&mut self, group: &[TableStateId], letters: &mut Letters) -> Result<(), Error> {
        let [first, others @ ..] = group else { return Ok(()) };
        if others.is_empty() || self.try_to_replace(others, *first, letters)? {
            return Ok(());
        }
        for &dropped in others.iter().rev() {
            for &kept in group {
                let is_candidate = kept != dropped && self.representatives[kept] == kept;
                if is_candidate && self.try_to_replace(&[dropped], kept, letters)? {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Replaces the `dropped` states by `kept` if that can keep the language, and says whether it did.
    fn try_to_replace(
        &mut self,
        dropped: &[TableStateId],
        kept: TableStateId,
        letters: &mut Letters,
    ) -> Result<bool, Error> {
        let mut representatives = self.representatives.clone();
        for representative in representatives.items_mut() {
            if dropped.contains(representative) {
                *representative = kept;
            }
        }
        let Some(smaller) = self.original.on_representatives(&representatives, letters)? else {
            return Ok(false);
        };
        self.representatives = representatives;
        self.smallest = Some(smaller);
        Ok(true)
    }
}

/// The product of the original automaton and a candidate, with the priorities of the original. So a
/// cycle of the product tells which verdict the candidate must give on its part of that cycle.
struct Product {
    table: Table,
    /// For each edge, the candidate's edge that it takes.
    candidate_edges: IdVec<EdgeId, EdgeId>,
    candidate_edge_count: usize,
}

impl Product {
    fn new(original: &Table, candidate: &Table, letters: &mut Letters) -> Result<Product, Error> {
        let mut candidate_edges = IdVec::default();
        let table = explore((INITIAL, INITIAL), letters, |(old, new), reached, letters| {
            let mut edges = Vec::new();
            for old_edge in &original[old] {
                for (new_id, new_edge) in candidate.edges_from(new) {
                    if letters.intersect(old_edge.guard, new_edge.guard)? {
                        let target = reached.number((old_edge.target, new_edge.target));
                        edges.push(Edge { target, ..*old_edge });
                        candidate_edges.add(new_id);
                    }
                }
            }
            Ok(edges)
        })?;
        Ok(Product { table, candidate_edges, candidate_edge_count: candidate.items().len() })
    }

    /// Priorities for the candidate's edges that give every cycle its verdict, if there are any.
    ///
    /// An edge can take the highest priority if all cycles through it agree on their verdict. The
    /// other edges are then treated in the same way, in the graph without those.
    fn find_priorities(&self, meter: &mut Meter) -> Result<Option<IdVec<EdgeId, u32>>, Error> {
        let mut priorities = IdVec::filled(0, self.candidate_edge_count);
        let mut is_open = IdVec::filled(true, self.candidate_edge_count);
        let mut ceiling = 2 * self.candidate_edge_count as u32 + 2;
        while is_open.items().contains(&true) {
            let mut has_progressed = false;
            for (edge, verdicts) in self.verdicts_among(&is_open, meter)?.iter() {
                if is_open[edge] && !verdicts.is_mixed() {
                    priorities[edge] = match verdicts.unanimous() {
                        Some(Verdict::Accept) => ceiling,
                        Some(Verdict::Reject) => ceiling + 1,
                        None => 0,
                    };
                    is_open[edge] = false;
                    has_progressed = true;
                }
            }
            if !has_progressed {
                return Ok(None);
            }
            ceiling -= 2;
        }
        Ok(Some(priorities))
    }

    /// For each edge of the candidate, the verdicts of the cycles through it that take only open edges.
    fn verdicts_among(
        &self,
        is_open: &IdVec<EdgeId, bool>,
        meter: &mut Meter,
    ) -> Result<IdVec<EdgeId, Verdicts>, Error> {
        let mut open_part = Table::default();
        let mut candidate_edges = IdVec::<EdgeId, EdgeId>::default();
        for state in self.table.row_ids() {
            for (id, &edge) in self.table.edges_from(state) {
                let candidate_edge = self.candidate_edges[id];
                if is_open[candidate_edge] {
                    open_part.push_item(edge);
                    candidate_edges.add(candidate_edge);
                }
            }
            open_part.push_row([]);
        }
        let cycles = Cycles::new(&open_part, meter)?;
        let mut verdicts = IdVec::filled(Verdicts::default(), self.candidate_edge_count);
        for (id, &candidate_edge) in candidate_edges.iter() {
            verdicts[candidate_edge] |= cycles.verdicts(id);
        }
        Ok(verdicts)
    }
}
