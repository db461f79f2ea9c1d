//! The measures that depend on which fixpoint is written inside which.

use super::sign_of;
use crate::base::budget::Meter;
use crate::base::collections::IdVec;
use crate::base::graph::{ComponentSearch, EdgeAction, NestId, Nesting, Visitor, all_components};
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Node, NodeId};
use crate::logic::formula::Fixpoint;

#[derive(Default)]
pub(super) struct Measures {
    pub variable_occurrences: u64,
    pub emerson_lei_depth: u32,
    pub nesting_depth: u32,
}

/// In an equation system, an equation counts as inside the earlier ones of its component, and inside
/// those that use the component.
pub(super) fn measure_system(automaton: &Automaton, meter: &mut Meter) -> Result<Measures, Error> {
    let nodes = &automaton.nodes;
    let operands = nodes.items().iter().flat_map(Node::operands);
    let variables = operands.filter(|&&operand| nodes[operand].name().is_some());
    let mut measures =
        Measures { variable_occurrences: variables.count() as u64, ..Measures::default() };

    let mut nesting_depths: IdVec<NodeId, u32> = IdVec::filled(0, nodes.len());
    for component in all_components(automaton, meter)?.rows() {
        let mut priorities: Vec<u32> =
            component.iter().filter_map(|&id| nodes[id].priority()).collect();
        priorities.sort_unstable();
        let blocks = priorities.chunk_by(|&low, &high| sign_of(low) == sign_of(high)).count();
        measures.emerson_lei_depth = measures.emerson_lei_depth.max(blocks as u32);

        let operands = component.iter().flat_map(|&id| nodes[id].operands());
        let depth_below = operands.map(|&operand| nesting_depths[operand]).max().unwrap_or(0);
        let depth = depth_below + priorities.len() as u32;
        for &id in component {
            nesting_depths[id] = depth;
        }
        measures.nesting_depth = measures.nesting_depth.max(depth);
    }
    Ok(measures)
}

pub(super) fn measure_formula(
    automaton: &Automaton,
    nesting: &Nesting<NodeId>,
    meter: &mut Meter,
) -> Result<Measures, Error> {
    let mut walk = FormulaWalk {
        automaton,
        nesting,
        outermost: nesting.outermost(),
        path: Vec::new(),
        depths: IdVec::filled(None, automaton.nodes.len()),
        measures: Measures::default(),
    };
    ComponentSearch::default().explore(automaton, automaton.initial, &mut walk, meter)?;
    Ok(walk.measures)
}

/// The depths of a subformula.
#[derive(Clone, Copy, Default)]
struct Depths {
    nesting: u32,
    /// Its longest Emerson-Lei alternation that starts with a greatest fixpoint.
    from_greatest: u32,
    /// Its longest Emerson-Lei alternation that starts with a least fixpoint.
    from_least: u32,
}

impl Depths {
    /// Puts a fixpoint around the subformula.
    fn bind(&mut self, sign: Fixpoint) {
        self.nesting += 1;
        match sign {
            Fixpoint::Greatest => self.from_greatest = self.from_greatest.max(self.from_least + 1),
            Fixpoint::Least => self.from_least = self.from_least.max(self.from_greatest + 1),
        }
    }
}

/// A depth-first search from the root of a formula. An edge to a node on the search path is an
/// occurrence of a variable, and any other edge leads to a subformula.
struct FormulaWalk<'a> {
    automaton: &'a Automaton,
    nesting: &'a Nesting<NodeId>,
    outermost: IdVec<NestId, NestId>,
    path: Vec<NodeId>,
    /// Present for the nodes that the search has left.
    depths: IdVec<NodeId, Option<Depths>>,
    measures: Measures,
}

impl FormulaWalk<'_> {
    /// Whether two nodes are on a common cycle. A subformula that is on none with its parent is closed.
    fn share_a_cycle(&self, one: NodeId, other: NodeId) -> bool {
        let nest = self.nesting.nest_of(one);
        nest.is_some_and(|nest| self.nesting.contains(self.outermost[nest], other))
    }

    /// Measures a node whose subformulas have been measured.
    fn measure(&mut self, id: NodeId) {
        let node = &self.automaton.nodes[id];
        let mut depths = Depths::default();
        for &operand in node.operands() {
            let Some(below) = self.depths[operand] else {
                self.measures.variable_occurrences += 1;
                continue;
            };
            depths.nesting = depths.nesting.max(below.nesting);
            if self.share_a_cycle(id, operand) {
                depths.from_greatest = depths.from_greatest.max(below.from_greatest);
                depths.from_least = depths.from_least.max(below.from_least);
            }
        }
        if let Some(priority) = node.priority() {
            depths.bind(sign_of(priority));
        }
        self.depths[id] = Some(depths);

        let alternation = depths.from_greatest.max(depths.from_least);
        self.measures.emerson_lei_depth = self.measures.emerson_lei_depth.max(alternation);
        self.measures.nesting_depth = self.measures.nesting_depth.max(depths.nesting);
    }
}

impl Visitor<NodeId> for FormulaWalk<'_> {
    fn edge(&mut self, _target: NodeId, _height: Option<u32>) -> EdgeAction {
        EdgeAction::Follow
    }

    fn component(&mut self, _nodes: &[NodeId]) {}

    fn enter(&mut self, id: NodeId, _height: u32) {
        self.path.push(id);
    }

    fn leave(&mut self, _height: u32) {
        if let Some(id) = self.path.pop() {
            self.measure(id);
        }
    }
}
