//! Determinises a Büchi automaton with Safra's trees, of which n states give 2^O(n log n).
//!
//! Two things keep the trees few. A run is in the tree only while it stays in one accepting component.
//! And a run is dropped in favour of one that simulates it and is no worse placed.

use super::Parity;
use crate::base::collections::IdVec;
use crate::base::graph::safra::{Place, Run, Stepper, Tree};
use crate::base::text::Error;
use crate::logic::omega::alphabet::{Guard, Letters};
use crate::logic::omega::buchi::{Buchi, InnerMarks, MARKED, Simulation};
use crate::logic::omega::sccs::{SccId, Sccs};
use crate::logic::omega::table::{Edge, INITIAL, TableStateId, explore, merge_parallel_edges};

/// `buchi` must be trimmed, and have one mark.
pub(super) fn safra_construction(buchi: &Buchi, letters: &mut Letters) -> Result<Parity, Error> {
    let runs = Runs::new(buchi, letters)?;
    letters.begin("determinising");
    let (initial, _) = Tree::default().stepper().step(&[runs.entering(INITIAL)]);
    let mut size_of_trees = 0;
    let table = explore(initial, letters, |tree, reached, letters| {
        let continuations = runs.continuations(&tree);
        let stepper = tree.stepper();
        let mut edges = Vec::new();
        for class in letters.classes(continuations.iter().map(|&(guard, _)| guard))? {
            let mut next_runs = Vec::new();
            for &(guard, run) in &continuations {
                if letters.intersect(class, guard)? {
                    next_runs.push(run);
                }
            }
            stepper.keep_best_runs(&mut next_runs);
            runs.drop_simulated(&mut next_runs, &stepper);
            let (next_tree, priority) = stepper.step(&next_runs);
            letters.meter.spend(continuations.len() + 8 * next_runs.len())?;

            let size = next_tree.size();
            let known = reached.len();
            let target = reached.number(next_tree);
            if reached.len() > known {
                size_of_trees += size;
            }
            edges.push(Edge { guard: class, target, colour: priority });
        }
        letters.check_edges(size_of_trees / 2)?;
        merge_parallel_edges(edges, letters)
    })?;
    Ok(Parity { table })
}

/// Follows the runs of a Büchi automaton through a tree.
struct Runs<'a> {
    buchi: &'a Buchi,
    sccs: Sccs<TableStateId>,
    inner_marks: IdVec<SccId, InnerMarks>,
    simulation: Option<Simulation>,
}

impl<'a> Runs<'a> {
    fn new(buchi: &'a Buchi, letters: &mut Letters) -> Result<Self, Error> {
        let sccs = Sccs::new(&buchi.table, &mut letters.meter)?;
        let inner_marks = buchi.inner_marks(&sccs);
        let simulation = Simulation::new(buchi, letters)?;
        Ok(Runs { buchi, sccs, inner_marks, simulation })
    }

    fn is_in_accepting_component(&self, state: TableStateId) -> bool {
        self.inner_marks[self.sccs.of(state)].on_some_edge == MARKED
    }

    /// A run that has just entered the component of `state`.
    fn entering(&self, state: TableStateId) -> Run {
        let can_accept = self.is_in_accepting_component(state);
        run_at(state, if can_accept { Place::NewRoot } else { Place::Untracked })
    }

    /// Each way in which a run of the tree can go on, with the letters on which it can.
    fn continuations(&self, tree: &Tree) -> Vec<(Guard, Run)> {
        let mut continuations = Vec::new();
        for run in tree.runs() {
            let source = state_of(run);
            let is_tracked = self.is_in_accepting_component(source);
            for edge in &self.buchi.table[source] {
                let next = if !is_tracked || !self.sccs.are_together(source, edge.target) {
                    self.entering(edge.target)
                } else if edge.colour == MARKED {
                    run_at(edge.target, run.place.after_accepting())
                } else {
                    run_at(edge.target, run.place)
                };
                continuations.push((edge.guard, next));
            }
        }
        continuations
    }

    /// Drops each run that another one simulates. So that no accepting run is lost by being replaced
    /// for ever, the other must be in a lower component, or in the same one and no worse placed.
    fn drop_simulated(&self, runs: &mut Vec<Run>, stepper: &Stepper) {
        let Some(simulation) = &self.simulation else { return };
        let order = |run: Run| (self.sccs.of(state_of(run)), stepper.rank(run.place));
        let mut index = 0;
        while let Some(&run) = runs.get(index) {
            let can_replace_it = |&other: &Run| {
                other.state != run.state
                    && simulation.simulates(state_of(other), state_of(run))
                    && order(other) <= order(run)
            };
            if runs.iter().any(can_replace_it) {
                runs.remove(index);
            } else {
                index += 1;
            }
        }
    }
}

fn run_at(state: TableStateId, place: Place) -> Run {
    Run { state: state.to_u32().into(), place }
}

fn state_of(run: Run) -> TableStateId {
    TableStateId::from_u32(run.state as u32)
}
