//! Watches all paths through a tableau's nodes, deterministically, for one whose highest recurring priority is odd.
//!
//! Each component is watched in the cheapest way: not at all if it has no odd cycle, by a breakpoint
//! (Miyano and Hayashi) if it has no even cycle inside an odd one, and else by Safra's trees. So an
//! automaton in Π2 needs only the priorities 1 and 2.

use super::moves::Step;
use crate::base::budget::Meter;
use crate::base::collections::Adjacency;
use crate::base::graph::NestId;
use crate::base::graph::safra::Tree;
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, NodeId};

/// What is known of each node's cycles.
pub(super) struct Cycles {
    /// The component of a node, if that has an odd cycle.
    watched: Vec<Option<NestId>>,
    /// A priority for every node, and not only for fixpoints, lets a path show its progress early.
    pub levels: Vec<u32>,
    /// For the trees: the odd levels of the nests around a node. Empty where a breakpoint does.
    guesses: Adjacency,
    waits: Vec<bool>,
}

/// The memory of the watch.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Watch {
    /// The nodes whose paths have had only odd priorities since the last breakpoint, rising.
    due: Vec<NodeId>,
    tree: Tree,
    /// The tree's highest priority since the last breakpoint, which the next one gives out.
    highest: u32,
}

impl Watch {
    pub fn size(&self) -> usize {
        self.due.len() + 2 * self.tree.size()
    }
}

impl Cycles {
    pub fn new(automaton: &Automaton, meter: &mut Meter) -> Result<Cycles, Error> {
        let nesting = automaton.nesting(meter)?;
        let (tops, count) = (nesting.outermost(), nesting.nests.len());
        let (mut is_watched, mut needs_tree) = (vec![false; count], vec![false; count]);
        for (nest, &top) in nesting.nests.items().iter().zip(tops.items()) {
            is_watched[top.index()] |= nest.level % 2 == 1;
            needs_tree[top.index()] |= nest.level % 2 == 0 && nest.outer.is_some();
        }
        let mut cycles = Cycles {
            watched: Vec::new(),
            levels: Vec::new(),
            guesses: Adjacency::default(),
            waits: Vec::new(),
        };
        for vertex in automaton.vertices() {
            let (nest, level) = (nesting.nest_of(vertex), nesting.level(vertex).unwrap_or(0));
            let top = nest.map(|nest| tops[nest]).filter(|&top| is_watched[top.index()]);
            let has_tree = top.is_some_and(|top| needs_tree[top.index()]);
            let around =
                std::iter::successors(nest.filter(|_| has_tree), |&nest| nesting.nests[nest].outer);
            cycles.guesses.push_row(
                around.map(|nest| nesting.nests[nest].level).filter(|level| level % 2 == 1),
            );
            cycles.watched.push(top);
            cycles.levels.push(level);
            cycles.waits.push(!has_tree && level % 2 == 1);
            meter.budget().check_positions(0, cycles.guesses.items().len())?;
        }
        Ok(cycles)
    }

    /// Whether a path from one node to the other could be part of a bad one for ever.
    #[inline]
    pub fn links(&self, source: NodeId, target: NodeId) -> bool {
        self.watched[source.index()].is_some()
            && self.watched[source.index()] == self.watched[target.index()]
    }

    /// The memory after a step to the nodes `targets`, and the step's priority.
    pub fn after(&self, watch: &Watch, step: &Step, targets: &[NodeId]) -> (Watch, u32) {
        let paths = step
            .traces
            .iter()
            .map(|trace| (trace.source.to_u32(), trace.target.to_u32(), trace.priority));
        let (tree, priority) = watch.tree.follow(paths, |target| &self.guesses[target]);
        let highest = watch.highest.max(priority);
        let goes_on = step.traces.iter().filter(|trace| {
            trace.priority % 2 == 1
                && self.waits[trace.target.index()]
                && watch.due.binary_search(&trace.source).is_ok()
        });
        let mut due = Vec::from_iter(goes_on.map(|trace| trace.target));
        due.dedup();
        if !due.is_empty() {
            return (Watch { due, tree, highest: if highest > 2 { highest } else { 0 } }, 1);
        }
        due.extend(targets.iter().filter(|&&target| self.waits[target.index()]));
        (Watch { due, tree, highest: 0 }, highest)
    }
}
