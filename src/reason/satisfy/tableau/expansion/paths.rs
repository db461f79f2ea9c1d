//! The traces within one state: the cycles that they close, and the modalities at which they leave it.

use super::Expander;
use crate::base::budget::Meter;
use crate::base::collections::IdVec;
use crate::base::graph::{ComponentSearch, Graph};
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, NodeId, burden};
use crate::reason::satisfy::tableau::saturated::Trace;
use crate::reason::satisfy::tableau::traces::TraceAutomaton;

/// The tables of the searches through a branch.
pub(super) struct PathSearch {
    /// The fixpoints of odd priority that lie on a cycle without a modality, sorted by priority. There
    /// are none in a guarded property.
    unguarded: Vec<NodeId>,
    components: ComponentSearch<NodeId, u32>,
    /// For each node, the worst priority of a path to it. All are `None` between two searches.
    worst: IdVec<NodeId, Option<u32>>,
}

impl PathSearch {
    pub fn new(
        automaton: &Automaton,
        trace_automaton: &TraceAutomaton,
        meter: &mut Meter,
    ) -> Result<PathSearch, Error> {
        let cycles = automaton.unguarded_nesting(|_| true, meter)?;
        let mut unguarded = Vec::new();
        for (id, node) in automaton.nodes.iter() {
            let is_odd_fixpoint =
                node.priority().is_some() && trace_automaton.priority(id) % 2 == 1;
            if is_odd_fixpoint && cycles.nest_of(id).is_some() {
                unguarded.push(id);
            }
        }
        unguarded.sort_by_key(|&fixpoint| trace_automaton.priority(fixpoint));
        Ok(PathSearch {
            unguarded,
            components: ComponentSearch::default(),
            worst: IdVec::filled(None, automaton.nodes.len()),
        })
    }
}

impl Expander<'_> {
    /// Whether the branch has a cycle whose highest priority is odd. For each odd priority, this looks
    /// for a cyclic component that has it, among the nodes that have no higher one.
    pub(super) fn has_odd_cycle(&mut self, meter: &mut Meter) -> Result<bool, Error> {
        let PathSearch { unguarded, components, .. } = &mut self.paths;
        let branch = &self.branch;
        let priority = |node: NodeId| self.trace_automaton.priority(node);
        self.work += unguarded.len();

        let mut has_one = false;
        for fixpoints in unguarded.chunk_by(|&one, &other| priority(one) == priority(other)) {
            let odd = priority(fixpoints[0]);
            let roots = fixpoints.iter().copied().filter(|&node| branch.is_asserted(node));
            let found =
                components.components(branch, roots, |node| priority(node) <= odd, meter)?;
            has_one |= found.rows().any(|members| {
                branch.is_cyclic(members) && members.iter().any(|&node| priority(node) == odd)
            });
        }
        Ok(has_one)
    }

    /// The worst trace from each tracked node of `set` to each modality that it reaches, sorted.
    pub(super) fn traces(&mut self, set: &[NodeId]) -> Vec<Trace> {
        let mut traces = Vec::new();
        for &source in set {
            if !self.trace_automaton.is_tracked(source) {
                continue;
            }
            if self.is_modal(source) {
                let priority = self.trace_automaton.priority(source);
                traces.push(Trace { target: source, source, priority });
            }
            for target in self.find_worst_paths(source) {
                let worst = self.paths.worst[target].take();
                if let Some(priority) = worst
                    && self.is_modal(target)
                {
                    traces.push(Trace { target, source, priority });
                }
            }
        }
        traces.sort_unstable();
        traces
    }

    /// Follows the paths from `source` that stay in its component, and returns the nodes reached. Their
    /// priorities are left in [`PathSearch::worst`], for the caller to take out.
    ///
    /// A node is visited again whenever a worse path to it is found. The priority of the modality at
    /// the end of a path does not count.
    fn find_worst_paths(&mut self, source: NodeId) -> Vec<NodeId> {
        let mut reached = Vec::new();
        let mut pending = vec![(source, self.trace_automaton.priority(source))];
        while let Some((node, so_far)) = pending.pop() {
            self.work += 1;
            for &next in self.branch.successors(node) {
                if !self.trace_automaton.tracks(source, next) {
                    continue;
                }
                let priority = if self.is_modal(next) {
                    so_far
                } else {
                    so_far.max(self.trace_automaton.priority(next))
                };
                match self.paths.worst[next] {
                    None => reached.push(next),
                    Some(known) if burden(known) >= burden(priority) => continue,
                    Some(_) => {}
                }
                self.paths.worst[next] = Some(priority);
                pending.push((next, priority));
            }
        }
        reached
    }

    fn is_modal(&self, node: NodeId) -> bool {
        self.automaton.nodes[node].action().is_some()
    }
}
