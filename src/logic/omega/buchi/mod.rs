//! Nondeterministic generalized Büchi automata, with their marks on edges.
//!
//! Most operations need an automaton that is [trimmed](Buchi::trimmed), and keep it so. Those in this
//! file take time linear in their result.

mod lasso;
mod nondeterministic;
mod simulation;
mod subsets;
mod tracking;

pub(crate) use lasso::{Lasso, find_word};
pub(super) use nondeterministic::Nondeterministic;
pub(super) use simulation::Simulation;
pub(crate) use subsets::remove_alternation;

use super::alphabet::Letters;
use super::alternating::{AltStateId, Alternating, Choice, Demand};
use super::sccs::{SccId, Sccs};
use super::table::{Edge, INITIAL, Table, TableStateId, explore, merge_parallel_edges};
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, IdVec};
use crate::base::text::Error;

/// The colour of an accepting edge in an automaton with one mark.
pub(super) const MARKED: u32 = 1;
const UNMARKED: u32 = 0;

/// The colour of an edge has a bit for each mark. A run accepts if it has each mark infinitely often.
#[derive(Clone)]
pub(crate) struct Buchi {
    pub(super) table: Table,
    /// At least 1.
    pub(super) mark_count: u32,
}

/// The marks on the edges inside a component.
#[derive(Clone, Copy)]
pub(super) struct InnerMarks {
    pub on_some_edge: u32,
    pub on_every_edge: u32,
}

/// Whether the mark is among those of this colour.
pub(super) fn has_mark(colour: u32, mark: u32) -> bool {
    (colour >> mark) & 1 == 1
}

impl Buchi {
    pub fn state_count(&self) -> usize {
        self.table.row_count()
    }

    /// The colour of an edge that has every mark.
    pub(super) fn all_marks(&self) -> u32 {
        (1 << self.mark_count) - 1
    }

    /// Whether the state accepts every word by a loop of its own. There must be just one mark.
    pub(super) fn is_accepting_sink(&self, state: TableStateId, letters: &Letters) -> bool {
        self.table[state].contains(&Edge { guard: letters.all, target: state, colour: MARKED })
    }

    /// The marks inside each component of its table.
    pub(super) fn inner_marks(&self, sccs: &Sccs<TableStateId>) -> IdVec<SccId, InnerMarks> {
        let mut marks = sccs.table(InnerMarks { on_some_edge: 0, on_every_edge: self.all_marks() });
        for (source, edge) in self.table.entries() {
            if sccs.are_together(source, edge.target) {
                let marks = &mut marks[sccs.of(source)];
                marks.on_some_edge |= edge.colour;
                marks.on_every_edge &= edge.colour;
            }
        }
        marks
    }

    /// Removes the states that accept no word, the marks on edges outside accepting components, and
    /// the marks that others imply.
    fn trimmed(mut self, letters: &mut Letters) -> Result<Buchi, Error> {
        let sccs = Sccs::new(&self.table, &mut letters.meter)?;
        let inner_marks = self.inner_marks(&sccs);
        let all_marks = self.all_marks();
        let is_accepting = |scc: SccId| inner_marks[scc].on_some_edge == all_marks;
        let is_on_accepting_cycle = |source: TableStateId, edge: &Edge| {
            sccs.are_together(source, edge.target) && is_accepting(sccs.of(source))
        };

        let mut accepts_a_word = sccs.table(false);
        for (scc, members) in sccs.iter() {
            let mut edges = members.iter().flat_map(|&state| &self.table[state]);
            accepts_a_word[scc] =
                is_accepting(scc) || edges.any(|edge| accepts_a_word[sccs.of(edge.target)]);
        }

        let relevant_colours = self
            .table
            .entries()
            .filter(|&(source, edge)| is_on_accepting_cycle(source, edge))
            .map(|(_, edge)| edge.colour);
        let kept_marks = self.independent_marks(relevant_colours);
        self.table.recolour(|source, _, edge| {
            if is_on_accepting_cycle(source, &edge) {
                select_marks(edge.colour, &kept_marks)
            } else {
                UNMARKED
            }
        });
        let table = self.table.restricted(|state| accepts_a_word[sccs.of(state)], letters)?;
        Ok(Buchi { table, mark_count: kept_marks.len() as u32 })
    }

    /// The marks that remain if each is dropped that comes, in all these colours, with one that stays.
    fn independent_marks(&self, colours: impl Iterator<Item = u32>) -> Vec<u32> {
        // For each mark, the marks that are in every colour that has it.
        let mut implied = vec![self.all_marks(); self.mark_count as usize];
        for colour in colours {
            for mark in (0..self.mark_count).filter(|&mark| has_mark(colour, mark)) {
                implied[mark as usize] &= colour;
            }
        }
        let mut kept: Vec<u32> = (0..self.mark_count).collect();
        for mark in 0..self.mark_count {
            let implies_it =
                |&other: &u32| other != mark && has_mark(implied[other as usize], mark);
            if kept.iter().any(implies_it) {
                kept.retain(|&other| other != mark);
            }
        }
        kept
    }

    /// Whether all cycles of a component accept if one does. The automaton must be trimmed.
    pub fn is_weak(&self, meter: &mut Meter) -> Result<bool, Error> {
        let sccs = Sccs::new(&self.table, meter)?;
        let is_uniform =
            |marks: &InnerMarks| marks.on_some_edge == 0 || marks.on_every_edge == self.all_marks();
        Ok(self.inner_marks(&sccs).items().iter().all(is_uniform))
    }

    /// Accepts every word that has an infinite run. For a trimmed automaton, that is the least safety
    /// language that contains its own.
    pub fn safety_closure(self, letters: &mut Letters) -> Result<Buchi, Error> {
        Buchi::accepting_every_run(self.table).trimmed(letters)
    }

    pub(super) fn accepting_every_run(mut table: Table) -> Buchi {
        table.map_colours(|_| MARKED);
        Buchi { table, mark_count: 1 }
    }

    /// The same language with one mark, which a run gets whenever it has met all the marks in turn.
    /// The automaton must be trimmed, and so is the result.
    pub fn degeneralized(&self, letters: &mut Letters) -> Result<Buchi, Error> {
        if self.mark_count == 1 {
            return Ok(self.clone());
        }
        // A key is a state, and the mark that the run waits for.
        let table = explore((INITIAL, 0), letters, |(state, awaited), reached, letters| {
            let mut edges = Vec::new();
            for edge in &self.table[state] {
                let mut next_awaited: u32 = awaited + u32::trailing_ones(edge.colour >> awaited);
                let mut colour = UNMARKED;
                if next_awaited == self.mark_count {
                    // The round is complete, and the edge's marks count for the next one too.
                    next_awaited = edge.colour.trailing_ones() % self.mark_count;
                    colour = MARKED;
                }
                let target = reached.number((edge.target, next_awaited));
                edges.push(Edge { guard: edge.guard, target, colour });
            }
            merge_parallel_edges(edges, letters)
        })?;
        Buchi { table, mark_count: 1 }.trimmed(letters)
    }

    /// The same language with one mark, and reduced. The automaton must be reduced.
    pub fn reduced_with_one_mark(self, letters: &mut Letters) -> Result<Buchi, Error> {
        if self.mark_count == 1 {
            return Ok(self);
        }
        self.degeneralized(letters)?.reduced(letters)
    }

    /// The universal co-Büchi automaton for the complement. The automaton must be reduced.
    pub fn dual(self, letters: &mut Letters) -> Result<Alternating, Error> {
        let buchi = self.reduced_with_one_mark(letters)?;
        let mut choices = Adjacency::default();
        let mut implied = Adjacency::default();
        for state in buchi.table.row_ids() {
            choices.push_row(buchi.dual_choices(state, letters)?);
            implied.push_row([]);
            letters.check_edges(choices.items().len())?;
        }
        // The dual has the same states.
        let scc_of_each = Sccs::new(&buchi.table, &mut letters.meter)?.into_scc_of_each();
        Ok(Alternating {
            start: vec![INITIAL.cast()],
            choices,
            component: scc_of_each.into_items().into(),
            is_eventuality: IdVec::filled(false, buchi.state_count()),
            implied,
        })
    }

    /// For each letter, the one choice that follows all edges of `state` with that letter.
    fn dual_choices(
        &self,
        state: TableStateId,
        letters: &mut Letters,
    ) -> Result<Vec<Choice<AltStateId>>, Error> {
        let edges = &self.table[state];
        let mut choices = Vec::new();
        for class in letters.classes(edges.iter().map(|edge| edge.guard))? {
            let mut steps = Vec::new();
            let mut is_hopeless = false;
            for edge in edges {
                if letters.intersect(class, edge.guard)? {
                    let priority = if edge.colour == MARKED { 1 } else { 0 };
                    steps.push(Demand::with_priority(edge.target.cast(), priority));
                    // In the dual, an accepting sink accepts nothing.
                    is_hopeless |= self.is_accepting_sink(edge.target, letters);
                }
            }
            if !is_hopeless {
                choices.push(Choice::new(class, steps));
            }
        }
        Choice::disjunction(choices, letters)
    }
}

/// The colour in which mark i stands for mark `selected[i]` of `colour`.
fn select_marks(colour: u32, selected: &[u32]) -> u32 {
    let mut result = 0;
    for (new_mark, &mark) in selected.iter().enumerate() {
        if has_mark(colour, mark) {
            result |= 1 << new_mark;
        }
    }
    result
}
