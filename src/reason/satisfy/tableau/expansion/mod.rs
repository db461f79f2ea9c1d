//! Tableau expansion: lists the saturated sets of a set of nodes, a batch at a time.
//!
//! To satisfy a set of nodes in one state, one takes all operands of each conjunction, the body of each
//! fixpoint and one operand of each disjunction, until only literals and modalities are left. The
//! choices are enumerated as a DPLL solver enumerates assignments. The current `branch` is a partial
//! choice with a trail to undo it, `propagation` makes the choices that are forced, and `decisions`
//! backtracks chronologically over the others. No clauses are learned.
//!
//! A set can have exponentially many saturated sets, and the first few usually lead to a model. So the
//! search stops after a batch, and keeps only the decisions that lead to the next leaf. To resume, it
//! replays them. Apart from conflicts, a branch is abandoned for two reasons:
//!
//! - It unfolds a least fixpoint for ever without passing a modality (`paths`). Because of this test,
//!   variables need not be guarded.
//! - A saturated set that has been found subsumes it, that is, demands no more of the successors than
//!   the branch does already. Further choices can only add demands.

mod branch;
mod decisions;
mod paths;
mod propagation;

use super::traces::TraceAutomaton;
use super::{Conflicts, Purpose, SaturatedSet};
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, BitSet, IdVec};
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Node, NodeId, burden};
use crate::reason::satisfy::Setting;
use branch::{Branch, Mark};
use decisions::{Choice, Decisions, Leaf};
use paths::PathSearch;
use propagation::{Propagation, Split};

/// A subsumption test looks at no more than about this many saturated sets. Otherwise it would make
/// the enumeration quadratic.
const MAX_COMPARED: usize = 256;

/// How far the expansion of one set of nodes has come.
pub(crate) struct Expansion {
    pub found: Vec<SaturatedSet>,
    /// The decisions that lead to the next leaf of the search, or `None` after the last leaf.
    resume_at: Option<Vec<Choice>>,
}

impl Expansion {
    pub fn not_started() -> Expansion {
        Expansion { found: Vec::new(), resume_at: Some(Vec::new()) }
    }

    pub fn is_complete(&self) -> bool {
        self.resume_at.is_none()
    }
}

/// Expands any set of nodes of one automaton. Its tables are reused from one set to the next.
pub(super) struct Expander<'a> {
    automaton: &'a Automaton,
    setting: &'a Setting,
    purpose: Purpose,
    pub trace_automaton: TraceAutomaton,
    /// Whether a modality or a fixpoint is part of a node. Any other node is *propositional*.
    is_temporal: IdVec<NodeId, bool>,
    branch: Branch<'a>,
    paths: PathSearch,
    /// The steps that have not been charged to the meter yet.
    work: usize,
}

/// What the search finds at a node of its tree.
enum Finding {
    Leaf(Leaf),
    Split(Split),
}

impl<'a> Expander<'a> {
    pub fn new(
        automaton: &'a Automaton,
        setting: &'a Setting,
        conflicts: Option<&'a Conflicts>,
        purpose: Purpose,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let trace_automaton = TraceAutomaton::new(automaton, meter)?;
        let is_temporal = automaton.temporal(meter)?.into();
        let operands = operands_by_promise(automaton, &trace_automaton, &is_temporal);
        Ok(Expander {
            automaton,
            setting,
            purpose,
            branch: Branch::new(automaton, operands, &setting.labels, conflicts),
            paths: PathSearch::new(automaton, &trace_automaton, meter)?,
            trace_automaton,
            is_temporal,
            work: 0,
        })
    }

    /// Finds the next `batch` saturated sets of `set`, or all that are left. Those that no other of
    /// the batch subsumes are added to the expansion, the most promising first.
    pub fn expand(
        &mut self,
        set: &[NodeId],
        expansion: &mut Expansion,
        batch: usize,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let Some(choices) = expansion.resume_at.take() else { return Ok(()) };
        let mut decisions = Decisions::replaying(choices);
        let batch_start = expansion.found.len();
        let mut missing = batch;

        self.branch.undo_to(Mark::EMPTY);
        for &node in set {
            self.branch.assert(node);
        }
        loop {
            match self.examine(set, decisions.preferred(), &expansion.found, meter)? {
                Finding::Split(split) => decisions.push(split, self.branch.mark()),
                Finding::Leaf(leaf) => {
                    if leaf == Leaf::Saturated {
                        let saturated = self.saturated_set(set);
                        self.add_to_batch(saturated, &mut expansion.found, batch_start);
                        missing -= 1;
                    }
                    decisions.backtrack(leaf, &self.is_temporal);
                }
            }
            if decisions.is_empty() {
                break;
            }
            if missing == 0 {
                expansion.resume_at = Some(decisions.choices());
                break;
            }
            decisions.apply_last(&mut self.branch);
        }
        self.sort_by_promise(&mut expansion.found[batch_start..]);
        Ok(())
    }

    /// Propagates the last decision, and tells how the search goes on from there.
    fn examine(
        &mut self,
        set: &[NodeId],
        preferred: Option<NodeId>,
        found: &[SaturatedSet],
        meter: &mut Meter,
    ) -> Result<Finding, Error> {
        let propagation = self.propagate(preferred);
        meter.spend(1 + std::mem::take(&mut self.work) + self.branch.take_work())?;
        let finding = match propagation {
            Propagation::Conflict => return Ok(Finding::Leaf(Leaf::Conflict)),
            Propagation::Saturated => Finding::Leaf(Leaf::Saturated),
            Propagation::Split(split) => Finding::Split(split),
        };
        if self.has_odd_cycle(meter)? || self.is_subsumed(set, found) {
            return Ok(Finding::Leaf(Leaf::Pruned));
        }
        Ok(finding)
    }

    /// Whether one of the oldest or the newest sets `found` subsumes the branch, however it goes on.
    fn is_subsumed(&mut self, set: &[NodeId], found: &[SaturatedSet]) -> bool {
        let half = found.len().min(MAX_COMPARED) / 2;
        let (oldest, rest) = found.split_at(half);
        let newest = &rest[rest.len().saturating_sub(half + 1)..];
        self.work += 2 * half;

        // The traces are costly to compute, and most comparisons fail before they are needed.
        let mut traces = None;
        for known in oldest.iter().chain(newest) {
            if !self.has_asserted_all_of(known) {
                continue;
            }
            if known.traces.is_empty() {
                return true;
            }
            let traces = traces.get_or_insert_with(|| self.traces(set));
            if known.traces.iter().all(|trace| trace.is_dominated_in(traces)) {
                return true;
            }
        }
        false
    }

    /// To find some model, the literals make no difference: any consistent ones will do.
    fn has_asserted_all_of(&self, saturated: &SaturatedSet) -> bool {
        let has_all = |nodes: &[NodeId]| nodes.iter().all(|&node| self.branch.is_asserted(node));
        has_all(&saturated.modals)
            && (!self.purpose.keeps_all_models() || has_all(&saturated.literals))
    }

    /// Appends `new`, and drops the recent sets that it subsumes. Those of earlier batches stay,
    /// because the caller refers to them by their places.
    fn add_to_batch(&self, new: SaturatedSet, found: &mut Vec<SaturatedSet>, batch_start: usize) {
        let first_compared = batch_start.max(found.len().saturating_sub(MAX_COMPARED));
        let mut recent = found.split_off(first_compared);
        recent.retain(|old| !new.subsumes(old, self.purpose));
        found.append(&mut recent);
        found.push(new);
    }

    /// Reads the saturated set off a branch that has no open disjunction.
    fn saturated_set(&mut self, set: &[NodeId]) -> SaturatedSet {
        let keeps_all_models = self.purpose.keeps_all_models();
        let is_kept_literal = |node: &NodeId| match self.automaton.nodes[*node] {
            Node::Literal(_, is_positive) => is_positive || keeps_all_models,
            _ => false,
        };
        let mut literals: Vec<_> =
            self.branch.asserted().iter().copied().filter(is_kept_literal).collect();
        literals.sort_unstable();

        let mut modals = self.branch.modals().to_vec();
        if !keeps_all_models && !self.setting.is_on_trees() {
            self.drop_vacuous_boxes(&mut modals);
        }
        modals.sort_unstable();

        let mut traces = self.traces(set);
        traces.retain(|trace| modals.binary_search(&trace.target).is_ok());
        SaturatedSet { literals: literals.into(), modals: modals.into(), traces: traces.into() }
    }

    /// A model needs successors only for its diamonds. So a box that shares no label with any diamond
    /// holds vacuously.
    fn drop_vacuous_boxes(&self, modals: &mut Vec<NodeId>) {
        let labels = &self.setting.labels;
        let mut used = BitSet::empty(labels.count());
        for &modal in modals.iter() {
            if let Node::Diamond(action, _) = self.automaton.nodes[modal] {
                used.union_with(labels.matched_by(action));
            }
        }
        let unused = used.complement();
        modals.retain(|&modal| match self.automaton.nodes[modal] {
            Node::Box(action, _) => !labels.matched_by(action).is_subset(&unused),
            _ => true,
        });
    }

    /// A set without diamonds ends the model at once, so it comes first. After that, fewer odd traces
    /// and fewer modalities leave less for the successors to do.
    fn sort_by_promise(&self, batch: &mut [SaturatedSet]) {
        let is_diamond = |modal: &NodeId| matches!(self.automaton.nodes[*modal], Node::Diamond(..));
        batch.sort_by_cached_key(|saturated| {
            let has_diamond = saturated.modals.iter().any(is_diamond);
            let odd_traces = saturated.traces.iter().filter(|trace| trace.priority % 2 == 1);
            (has_diamond, odd_traces.count(), saturated.modals.len())
        });
    }
}

/// The operands of each node, in the order in which they are tried. Propositional ones come first, as
/// they demand nothing of the successors. Then come those that leave the tracked component, and last
/// those that stay in it, from the best priority to the worst.
fn operands_by_promise(
    automaton: &Automaton,
    trace_automaton: &TraceAutomaton,
    is_temporal: &IdVec<NodeId, bool>,
) -> Adjacency<NodeId> {
    let mut rows = Adjacency::default();
    for (id, node) in automaton.nodes.iter() {
        let mut operands = node.operands().to_vec();
        operands.sort_by_key(|&operand| {
            let stays = trace_automaton.tracks(id, operand);
            let badness = if stays { burden(trace_automaton.priority(operand)) } else { 0 };
            (is_temporal[operand], stays, badness)
        });
        rows.push_row(operands);
    }
    rows
}
