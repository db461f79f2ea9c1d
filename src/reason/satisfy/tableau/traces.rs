//! The trace automaton: a deterministic parity automaton that reads the steps of a tableau branch, and
//! accepts if the branch has no bad trace.
//!
//! A trace is a path through the nodes of successive sets. It is bad if its highest recurring priority
//! is odd, for then it unfolds a least fixpoint for ever. Such a path ends up in one strongly connected
//! component of the property, and each component is tracked in the cheapest way that is correct:
//!
//! - not at all, if it has no odd cycle;
//! - by the breakpoint construction of Miyano and Hayashi, if no even cycle lies inside an odd one;
//! - by Safra's trees otherwise.
//!
//! So a property in Π2 needs only the priorities 1 and 2.

use super::Step;
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, IdVec};
use crate::base::graph::safra::Tree;
use crate::base::graph::{NestId, Nesting};
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, NodeId};

/// The priority of a step after which some trace is still due.
const BEFORE_BREAKPOINT: u32 = 1;
/// The lowest priority of a breakpoint. Safra's trees give none lower.
const AT_BREAKPOINT: u32 = 2;

/// What the trace automaton knows of each node of the property. Its states are made on demand.
#[derive(Default)]
pub(super) struct TraceAutomaton {
    /// The component of a node, if that is tracked.
    component: IdVec<NodeId, Option<NestId>>,
    /// Every node has a priority, and not only the fixpoints, so that a trace shows its progress early.
    priorities: IdVec<NodeId, u32>,
    /// For a node that the trees track, the odd priorities that can be the highest on a cycle
    /// through it. A tree guesses which of them a bad trace repeats.
    guesses: Adjacency<NodeId, u32>,
    /// Whether a node has an odd priority and is tracked by breakpoints.
    delays_breakpoint: IdVec<NodeId, bool>,
}

/// A state of the trace automaton.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct TraceState {
    /// The nodes whose traces have had only odd priorities since the last breakpoint, sorted.
    due: Vec<NodeId>,
    tree: Tree,
    /// The tree's highest priority since the last breakpoint, which the next breakpoint emits.
    deferred_priority: u32,
}

impl TraceState {
    pub(super) fn size(&self) -> usize {
        self.due.len() + 2 * self.tree.size()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Tracking {
    None,
    Breakpoint,
    SafraTree,
}

/// How the component of each outermost nest is tracked.
fn choose_tracking(
    nesting: &Nesting<NodeId>,
    outermost: &IdVec<NestId, NestId>,
) -> IdVec<NestId, Tracking> {
    let mut tracking = IdVec::filled(Tracking::None, nesting.nests.len());
    for (id, nest) in nesting.nests.iter() {
        let component = &mut tracking[outermost[id]];
        let is_odd = nest.level % 2 == 1;
        // Parities alternate, so an even nest that is not outermost lies inside an odd one.
        if !is_odd && nest.outer.is_some() {
            *component = Tracking::SafraTree;
        } else if is_odd && *component == Tracking::None {
            *component = Tracking::Breakpoint;
        }
    }
    tracking
}

impl TraceAutomaton {
    pub fn new(automaton: &Automaton, meter: &mut Meter) -> Result<TraceAutomaton, Error> {
        let nesting = automaton.nesting(meter)?;
        let outermost = nesting.outermost();
        let tracking_of = choose_tracking(&nesting, &outermost);

        let mut result = TraceAutomaton::default();
        for node in automaton.nodes.ids() {
            let innermost = nesting.nest_of(node);
            let component = innermost.map(|nest| outermost[nest]);
            let tracking = component.map_or(Tracking::None, |nest| tracking_of[nest]);
            let priority = nesting.level(node).unwrap_or(0);
            result.component.add(component.filter(|_| tracking != Tracking::None));
            result.priorities.add(priority);
            result.delays_breakpoint.add(tracking == Tracking::Breakpoint && priority % 2 == 1);
            if tracking == Tracking::SafraTree {
                let around = std::iter::successors(innermost, |&nest| nesting.nests[nest].outer);
                let levels = around.map(|nest| nesting.nests[nest].level);
                result.guesses.push_row(levels.filter(|level| level % 2 == 1));
            } else {
                result.guesses.push_row([]);
            }
            meter.budget().check_positions(0, result.guesses.items().len())?;
        }
        Ok(result)
    }

    #[inline]
    pub fn priority(&self, node: NodeId) -> u32 {
        self.priorities[node]
    }

    #[inline]
    pub fn is_tracked(&self, node: NodeId) -> bool {
        self.component[node].is_some()
    }

    /// Whether a bad trace could pass from `source` to `target` infinitely often, which is so if both
    /// are in the same tracked component.
    #[inline]
    pub fn tracks(&self, source: NodeId, target: NodeId) -> bool {
        self.is_tracked(source) && self.component[source] == self.component[target]
    }

    /// The state after a step to the nodes `targets`, and the priority of that transition.
    pub fn successor(
        &self,
        state: &TraceState,
        step: &Step,
        targets: &[NodeId],
    ) -> (TraceState, u32) {
        let paths = step
            .traces
            .iter()
            .map(|trace| (trace.source.to_u32(), trace.target.to_u32(), trace.priority));
        let (tree, tree_priority) =
            state.tree.follow(paths, |target| &self.guesses[NodeId::from_u32(target)]);
        let highest = state.deferred_priority.max(tree_priority);

        let due = self.still_due(state, step);
        if due.is_empty() {
            // This is a breakpoint. The next one waits for all the traces that are odd from here on.
            let due = targets.iter().copied().filter(|&node| self.delays_breakpoint[node]);
            return (TraceState { due: due.collect(), tree, deferred_priority: 0 }, highest);
        }
        // A breakpoint emits its lowest priority anyway, and to remember it would only split states.
        let deferred_priority = if highest > AT_BREAKPOINT { highest } else { 0 };
        (TraceState { due, tree, deferred_priority }, BEFORE_BREAKPOINT)
    }

    /// Where the traces that are due arrive if they stay odd during the step.
    fn still_due(&self, state: &TraceState, step: &Step) -> Vec<NodeId> {
        let mut due = Vec::new();
        for trace in &step.traces {
            let stays_odd = trace.priority % 2 == 1 && self.delays_breakpoint[trace.target];
            if stays_odd && state.due.binary_search(&trace.source).is_ok() {
                due.push(trace.target);
            }
        }
        due.dedup();
        due
    }
}
