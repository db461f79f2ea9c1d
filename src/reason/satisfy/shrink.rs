//! Makes a witness small enough to read, by greedy local search and then by bisimulation.
//!
//! Each round puts all variants of the structure that differ by one edit side by side, checks them in
//! one run of the model checker, and goes on with the smallest that still satisfies the property.

use super::samples::satisfying_states;
use super::{Setting, Structure};
use crate::base::budget::{Meter, Metered};
use crate::base::collections::ids;
use crate::base::text::Error;
use crate::logic::automaton::Automaton;
use crate::model::{Edge, Model, StateId};

/// A larger witness is only reduced by bisimulation.
const MAX_STATES: usize = 24;
const MAX_EDGES: usize = 4 * MAX_STATES;
/// A round makes no further variant once they have this many states in all.
const MAX_STATES_OF_VARIANTS: usize = 2048;
const MAX_STEPS: u64 = 2_000_000;

/// A change that makes a structure simpler. Edges and truths are counted through all the states.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Edit {
    RemoveEdge(usize),
    RemoveTruth(usize),
    /// The new target is an earlier state than the old one.
    Redirect {
        edge: usize,
        target: StateId,
    },
}

impl Setting {
    /// A small model of `automaton`, from a structure that satisfies it.
    pub fn small_model(
        &self,
        automaton: &Automaton,
        mut structure: Structure,
        meter: &mut Meter,
    ) -> Result<Model, Error> {
        // If the steps run out, the smallest structure so far will do.
        meter.attempt(MAX_STEPS, |meter| {
            while let Some(simpler) = self.best_variant(automaton, &structure, meter)? {
                structure = simpler;
            }
            Ok(())
        })?;
        structure.to_model(self.labels.texts(), &automaton.alphabet).minimized(meter.budget())
    }

    /// The smallest variant that satisfies `automaton`, without the states that it no longer reaches.
    fn best_variant(
        &self,
        automaton: &Automaton,
        structure: &Structure,
        meter: &mut Meter,
    ) -> Result<Option<Structure>, Error> {
        if structure.state_count() > MAX_STATES || structure.edge_count() > MAX_EDGES {
            return Ok(None);
        }
        let mut variants = Structure::default();
        let mut roots = Vec::new();
        for edit in self.edits(structure) {
            if variants.state_count() >= MAX_STATES_OF_VARIANTS {
                break;
            }
            roots.push(StateId::new(variants.state_count()));
            append_variant(structure, edit, &mut variants);
        }
        if roots.is_empty() {
            return Ok(None);
        }

        let satisfying =
            satisfying_states(automaton, &variants, self.shape(), &self.source, meter)?;
        let Some(satisfying) = satisfying else { return Ok(None) };
        roots.retain(|&root| satisfying.contains(root));
        let models = roots.into_iter().map(|root| variants.reachable_from(root));
        Ok(models.min_by_key(|model| (model.state_count(), model.edge_count())))
    }

    fn edits(&self, structure: &Structure) -> Vec<Edit> {
        let mut edits = Vec::new();
        // A state of a tree must keep both its edges.
        if !self.is_on_trees() {
            edits.extend((0..structure.edge_count()).map(Edit::RemoveEdge));
        }
        edits.extend((0..structure.truths.items().len()).map(Edit::RemoveTruth));
        for (edge, old) in structure.edges.items().iter().enumerate() {
            edits.extend(ids(old.state.index()).map(|target| Edit::Redirect { edge, target }));
        }
        edits
    }
}

/// Adds an edited copy of `original` after the states of `variants`.
fn append_variant(original: &Structure, edit: Edit, variants: &mut Structure) {
    let offset = variants.state_count();
    for state in original.edges.row_ids() {
        let first_truth = original.truths.start(state) as usize;
        let mut truths = Vec::new();
        for (number, &proposition) in (first_truth..).zip(&original.truths[state]) {
            if edit != Edit::RemoveTruth(number) {
                truths.push(proposition);
            }
        }

        let first_edge = original.edges.start(state) as usize;
        let mut edges = Vec::new();
        for (number, old) in (first_edge..).zip(&original.edges[state]) {
            let target = match edit {
                Edit::RemoveEdge(edge) if edge == number => continue,
                Edit::Redirect { edge, target } if edge == number => target,
                _ => old.state,
            };
            edges.push(Edge { label: old.label, state: StateId::new(offset + target.index()) });
        }
        variants.push_state(truths, edges);
    }
}
