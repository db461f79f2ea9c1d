//! Range restrictions for the variable of a quantifier around a state formula.
//!
//! A restriction is a set of values outside which the formula's value is known. `val(i < 3) => f` is
//! true outside `0..2`, and `[a(i)]f` outside the values that the model's labels have. One pass over
//! the formula combines the restrictions of its conditions and actions.
//!
//! While labels are still to come, an *open* step is not constant outside the known ones. But it is alike
//! for all those values, since it can be taken only at a state whose transitions are unknown.

use rustc_hash::{FxHashMap, FxHashSet};

use super::system::{NodeData, ParameterisedSystem};
use super::typing::Condition;
use crate::base::text::Span;
use crate::data::{Evaluator, Halt, Outside, Restriction, TermId, VariableId};
use crate::logic::automaton::{Junction, Node, NodeId};

#[derive(Clone, Copy)]
pub(super) struct Ranges<'s> {
    pub system: &'s ParameterisedSystem,
    /// As in [`Instances::open_steps`](super::Instances::open_steps).
    pub open_steps: Option<Junction>,
}

impl Ranges<'_> {
    fn is_open_step(&self, id: NodeId) -> bool {
        match self.system.automaton.nodes[id] {
            Node::Diamond(..) => self.open_steps == Some(Junction::Or),
            Node::Box(..) => self.open_steps == Some(Junction::And),
            _ => false,
        }
    }

    /// A set of values of `variable` outside which node `id` is as `outside` says, in every state.
    pub fn restriction(
        &self,
        id: NodeId,
        variable: VariableId,
        outside: Outside,
        evaluator: &mut Evaluator,
    ) -> Result<Restriction, Halt> {
        match outside {
            Outside::Is(outside) => {
                let known = FxHashMap::default();
                Search { ranges: *self, evaluator, variable, outside, known }.restriction(id)
            }
            Outside::Alike => self.relevant_values(id, variable, evaluator),
        }
    }

    /// A set outside which all values of the variable give the same formula. It joins the restrictions
    /// of the outermost nodes that have one. The nodes around those must only combine them.
    fn relevant_values(
        &self,
        root: NodeId,
        variable: VariableId,
        evaluator: &mut Evaluator,
    ) -> Result<Restriction, Halt> {
        let mut relevant = Restriction::NONE;
        let mut seen = FxHashSet::default();
        let mut stack = vec![root];
        while let Some(id) = stack.pop()
            && !relevant.is_all()
        {
            if !seen.insert(id) || !self.system.free[id].contains(&variable) {
                continue;
            }
            let finite = evaluator.finite_restriction(variable, |evaluator, outside| {
                match (&self.system.data[id], outside) {
                    (&NodeData::Step(action), Outside::Is(false)) if self.is_open_step(id) => {
                        evaluator.restriction(action, variable, outside)
                    }
                    _ => self.restriction(id, variable, outside, evaluator),
                }
            })?;
            let own = match finite {
                Some(restriction) => restriction,
                None => {
                    stack.extend(self.system.automaton.nodes[id].operands());
                    self.relevant_to_own_data(id, variable, evaluator)?
                }
            };
            relevant = relevant.join(own, &evaluator.heap);
        }
        Ok(relevant)
    }

    /// The same for the data of one node, without its operands.
    fn relevant_to_own_data(
        &self,
        id: NodeId,
        variable: VariableId,
        evaluator: &mut Evaluator,
    ) -> Result<Restriction, Halt> {
        match &self.system.data[id] {
            NodeData::Condition { condition: Condition::Term(term), .. } | NodeData::Step(term) => {
                evaluator.restriction(*term, variable, Outside::Alike)
            }
            NodeData::Call(call) => {
                let mut arguments = call.arguments.iter();
                let is_passed = arguments.any(|&term| evaluator.program.mentions(term, variable));
                Ok(if is_passed { Restriction::ALL } else { Restriction::NONE })
            }
            _ => Ok(Restriction::NONE),
        }
    }
}

/// The search for a set outside which nodes have the value `outside`.
struct Search<'s, 'e> {
    ranges: Ranges<'s>,
    evaluator: &'s mut Evaluator<'e>,
    variable: VariableId,
    outside: bool,
    /// The results for shared nodes, and the assumptions for fixpoints.
    known: FxHashMap<NodeId, Restriction>,
}

impl Search<'_, '_> {
    fn restriction(&mut self, id: NodeId) -> Result<Restriction, Halt> {
        self.evaluator.spend_at(1, Span::default())?;
        let system = self.ranges.system;
        if let Some(known) = self.known.get(&id) {
            return Ok(known.clone());
        }
        if !system.is_condition[id] && !system.free[id].contains(&self.variable) {
            return Ok(Restriction::ALL);
        }
        let node = &system.automaton.nodes[id];
        if let Some(priority) = node.priority() {
            // A greatest fixpoint is true if it is so on that assumption, and a least one false.
            let may_assume = (priority % 2 == 0) == self.outside;
            self.known.insert(id, if may_assume { Restriction::NONE } else { Restriction::ALL });
        }
        let restriction = match (node, &system.data[id]) {
            (_, &NodeData::Condition { condition: Condition::Term(term), holds }) => {
                let outside = Outside::Is(holds == self.outside);
                self.evaluator.restriction(term, self.variable, outside)?
            }
            (Node::Literal(..), _) | (_, NodeData::Condition { .. }) => Restriction::ALL,
            (&Node::Box(_, then), &NodeData::Step(action)) if self.outside => {
                self.of_step(id, action, then)?
            }
            (&Node::Diamond(_, then), &NodeData::Step(action)) if !self.outside => {
                self.of_step(id, action, then)?
            }
            (Node::Diamond(..) | Node::Box(..), _) => Restriction::ALL,
            _ => self.of_operands(node)?,
        };
        if system.is_shared(id) {
            self.known.insert(id, restriction.clone());
        }
        Ok(restriction)
    }

    /// A box is true, and a diamond false, where no label matches or where its operand is so.
    fn of_step(&mut self, id: NodeId, action: TermId, then: NodeId) -> Result<Restriction, Halt> {
        if self.ranges.is_open_step(id) {
            return self.restriction(then);
        }
        let matching = self.evaluator.restriction(action, self.variable, Outside::Is(false))?;
        if matching.is_none() {
            return Ok(matching);
        }
        Ok(matching.meet(self.restriction(then)?, &self.evaluator.heap))
    }

    /// One true operand makes a disjunction true, but a conjunction needs them all; dually for false.
    fn of_operands(&mut self, node: &Node) -> Result<Restriction, Halt> {
        let one_decides = matches!(node, Node::Or(_)) == self.outside;
        let mut all = if one_decides { Restriction::ALL } else { Restriction::NONE };
        for &operand in node.operands() {
            let own = self.restriction(operand)?;
            self.evaluator.meter.spend(all.size() + own.size())?;
            let heap = &self.evaluator.heap;
            all = if one_decides { all.meet(own, heap) } else { all.join(own, heap) };
        }
        Ok(all)
    }
}
