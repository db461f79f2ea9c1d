//! A formula that tells apart two states that are not branching bisimilar, read off the history of the
//! refinement.
//!
//! Its one modality says that internal steps lead to a state that satisfies one formula, and has a step to
//! a state that satisfies another. Equivalent states agree on all such formulas. An operand is added only for
//! an answer that those so far do not refute, so each subformula is evaluated, in a pass over the graph.
//! Source: Martens and Groote, "Minimal depth distinguishing formulas without until for branching
//! bisimulation", 2024.

use rustc_hash::{FxHashMap, FxHashSet};

use super::condense::{Condensed, Divergence};
use super::refinement::coarsest;
use crate::base::budget::Meter;
use crate::base::collections::{BitSet, IdVec, Reachable};
use crate::base::graph::{BlockId, Partition};
use crate::base::text::{Diagnostic, Error, Span};
use crate::compare::formulas::{FormulaId, Formulas, Piece};
use crate::compare::union::Union;
use crate::data::Stack;
use crate::logic::property::Property;
use crate::model::{Edge, LabelId, StateId};

/// A formula that the left model satisfies and the right one does not. They must not be equivalent.
pub(in crate::compare) fn distinguishing_formula(
    union: &Union,
    divergence: Divergence,
    meter: &mut Meter,
) -> Result<Property, Error> {
    let labels: IdVec<LabelId, LabelId> = union.labels.ids().collect();
    let tau = union.labels.ids().find(|&label| union.labels[label] == "tau");
    let graph = Condensed::new(&union.outgoing, &labels, tau, divergence, meter)?;
    let partition = coarsest(&graph, meter)?;
    Stack::run(|stack| {
        let mut builder = Builder {
            graph: &graph,
            partition: &partition,
            labels: &union.labels,
            formulas: Formulas::default(),
            known: FxHashMap::default(),
            meter,
            stack,
        };
        let state_of = &graph.state_of;
        let root = builder.separate(state_of[union.left_initial], state_of[union.right_initial])?;
        builder.formulas.into_property(root.formula, builder.meter)
    })
}

/// A formula, with the states that satisfy it.
#[derive(Clone)]
struct Evaluated {
    formula: FormulaId,
    states: BitSet<StateId>,
}

struct Conjunction {
    operands: Vec<FormulaId>,
    states: BitSet<StateId>,
}

impl Conjunction {
    fn add(&mut self, operand: Evaluated) {
        self.operands.push(operand.formula);
        let mut failing = operand.states.complement();
        failing.union_with_complement(&self.states);
        self.states = failing.complement();
    }
}

struct Builder<'a, 'm> {
    graph: &'a Condensed,
    partition: &'a Partition<StateId>,
    labels: &'a IdVec<LabelId, &'a str>,
    formulas: Formulas,
    known: FxHashMap<(BlockId, BlockId), Evaluated>,
    meter: &'a mut Meter<'m>,
    stack: Stack,
}

impl Builder<'_, '_> {
    /// A formula that holds in `left` and not in `right`.
    fn separate(&mut self, left: StateId, right: StateId) -> Result<Evaluated, Error> {
        let key = (self.partition.block_of(left), self.partition.block_of(right));
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        if self.stack.check(Span::default()).is_err() {
            return Err(Error::limit(Diagnostic::new("it is nested too deeply")));
        }
        let Some(round) = self.partition.separating_round(left, right) else {
            return Err(Error::internal("two states that should differ are equivalent"));
        };
        let before = round - 1;
        let found = if let Some((source, edge)) = self.unmatched_step(left, right, before) {
            self.refute_answers(source, edge, right, before)?
        } else if let Some((source, edge)) = self.unmatched_step(right, left, before) {
            let opposite = self.refute_answers(source, edge, left, before)?;
            let formula = self.formulas.add(Piece::Not(opposite.formula));
            Evaluated { formula, states: opposite.states.complement() }
        } else {
            return Err(Error::internal("two states were separated, but all their steps match"));
        };
        self.known.insert(key, found.clone());
        Ok(found)
    }

    /// The states that internal steps lead to, by way of states that are `inside`.
    fn closure(&self, state: StateId, inside: impl Fn(StateId) -> bool) -> Vec<StateId> {
        let mut reached = Reachable::<_, u32>::starting_at(state);
        while let Some((_, own)) = reached.next_to_expand() {
            for next in self.graph.internal_successors(own).filter(|&next| inside(next)) {
                reached.number(next);
            }
        }
        reached.keys().copied().collect()
    }

    /// A step that `one` can take after inert steps and `other` cannot, in the partition after `round`.
    fn unmatched_step(&self, one: StateId, other: StateId, round: u32) -> Option<(StateId, Edge)> {
        let block = |state| self.partition.block_after(state, round);
        let own = block(one);
        let steps_of = |start| {
            let sources = self.closure(start, |state| block(state) == own).into_iter();
            let steps = sources.flat_map(|source| {
                self.graph.outgoing[source].iter().map(move |&edge| (source, edge))
            });
            steps.filter(move |(_, edge)| edge.label != Condensed::TAU || block(edge.state) != own)
        };
        let answers: FxHashSet<_> =
            steps_of(other).map(|(_, edge)| (edge.label, block(edge.state))).collect();
        let answered_labels: FxHashSet<_> = answers.iter().map(|&(label, _)| label).collect();
        let unmatched =
            steps_of(one).filter(|(_, edge)| !answers.contains(&(edge.label, block(edge.state))));
        unmatched.min_by_key(|(_, edge)| {
            (edge.label == Condensed::TAU, answered_labels.contains(&edge.label))
        })
    }

    /// The formula for the step `edge` of `source`, which `other` cannot match after `round`.
    fn refute_answers(
        &mut self,
        source: StateId,
        edge: Edge,
        other: StateId,
        round: u32,
    ) -> Result<Evaluated, Error> {
        let graph = self.graph;
        let everywhere = BitSet::empty(graph.outgoing.row_count()).complement();
        let mut before = Conjunction { operands: Vec::new(), states: everywhere.clone() };
        let mut after = Conjunction { operands: Vec::new(), states: everywhere };
        for start in self.closure(other, |_| true) {
            for end in ends(graph, start, edge.label) {
                if !before.states.contains(start) || !after.states.contains(end) {
                    continue;
                }
                let ends_differ = self
                    .partition
                    .separating_round(edge.state, end)
                    .is_some_and(|own| own <= round);
                if ends_differ && edge.label != Condensed::DIVERGES {
                    after.add(self.separate(edge.state, end)?);
                } else {
                    before.add(self.separate(source, start)?);
                }
            }
        }

        self.meter.spend(graph.outgoing.row_count() + graph.outgoing.items().len())?;
        let mut states = BitSet::empty(graph.outgoing.row_count());
        for state in graph.outgoing.row_ids() {
            let has_step = before.states.contains(state)
                && ends(graph, state, edge.label).any(|end| after.states.contains(end));
            if has_step || graph.internal_successors(state).any(|next| states.contains(next)) {
                states.insert(state);
            }
        }
        Ok(Evaluated {
            formula: self.modality(before.operands, edge.label, after.operands),
            states,
        })
    }

    fn modality(
        &mut self,
        mut before: Vec<FormulaId>,
        label: LabelId,
        after: Vec<FormulaId>,
    ) -> FormulaId {
        let formulas = &mut self.formulas;
        let after = formulas.add(Piece::And(after));
        let there = if let Some(visible) = Condensed::visible_label(label) {
            before.push(formulas.step(self.labels[visible], after));
            formulas.add(Piece::And(before))
        } else if label == Condensed::DIVERGES {
            let throughout = formulas.add(Piece::And(before));
            formulas.add(Piece::Diverges(throughout))
        } else if before.is_empty() {
            after
        } else {
            let later = formulas.step("tau", after);
            before.push(formulas.add(Piece::Or(vec![after, later])));
            formulas.add(Piece::And(before))
        };
        formulas.add(Piece::Silently(there))
    }
}

/// Where a step with `label` can lead. An internal one may be left out.
fn ends(graph: &Condensed, state: StateId, label: LabelId) -> impl Iterator<Item = StateId> {
    let edges = graph.outgoing[state].iter().filter(move |edge| edge.label == label);
    let itself = if label == Condensed::TAU { Some(state) } else { None };
    edges.map(|edge| edge.state).chain(itself)
}
