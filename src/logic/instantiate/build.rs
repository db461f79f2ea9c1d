//! Builds one instance, up to the next modalities and fixpoints, with constants folded.

use std::ops::ControlFlow::{self, Break, Continue};

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::ranges::Ranges;
use super::system::NodeData;
use super::typing::{Call, Condition};
use super::{FALSE, Instances, TRUE};
use crate::base::collections::Id;
use crate::base::text::Span;
use crate::data::{Evaluator, Halt, Quantifier, TermId, VariableId, for_each_case, with_bound};
use crate::logic::automaton::{Action, Junction, Node, NodeId};

/// The constant node that changes nothing in a junction. It is also what the junction's modality is
/// where no step matches.
fn neutral(junction: Junction) -> NodeId {
    match junction {
        Junction::And => TRUE,
        Junction::Or => FALSE,
    }
}

/// A box is a conjunction over steps, and a diamond a disjunction.
fn modality(junction: Junction, action: Id<Action>, then: NodeId) -> Node {
    match junction {
        Junction::And => Node::Box(action, then),
        Junction::Or => Node::Diamond(action, then),
    }
}

/// The operands of a junction so far.
struct Operands {
    junction: Junction,
    nodes: Vec<NodeId>,
}

impl<'a> Instances<'a> {
    /// The instance of a node of the system under the present values. One that has no meaning becomes
    /// a faulty node.
    pub(super) fn build(&mut self, id: NodeId) -> Result<NodeId, Halt> {
        if self.system.automaton.nodes[id].priority().is_some() {
            return Ok(self.deferred(id));
        }
        if !self.system.is_shared(id) {
            return self.build_or_mark_faulty(id);
        }
        let instance = self.instance(id);
        if let Some(&known) = self.built.shared.get(&instance) {
            let is_constant = known == TRUE || known == FALSE;
            return Ok(if is_constant { self.note_constant(id, known) } else { known });
        }
        let built = self.build_or_mark_faulty(id)?;
        self.built.shared.insert(instance, built);
        Ok(built)
    }

    fn build_or_mark_faulty(&mut self, id: NodeId) -> Result<NodeId, Halt> {
        match self.build_afresh(id) {
            Err(stuck @ Halt::Undecided(_)) => Ok(self.add_faulty(stuck)),
            other => other,
        }
    }

    fn add_faulty(&mut self, reason: Halt) -> NodeId {
        let id = self.automaton.nodes.add(Node::constant(false));
        self.faults.insert(id, reason);
        id
    }

    fn build_afresh(&mut self, id: NodeId) -> Result<NodeId, Halt> {
        self.evaluator.spend_at(1, Span::default())?;
        let system = self.system;
        match (&system.automaton.nodes[id], &system.data[id]) {
            (_, &NodeData::Condition { condition, holds }) => self.condition(id, condition, holds),
            (node, NodeData::Call(call)) => self.call(call, node.operands()[0]),
            (&Node::Box(_, then), &NodeData::Step(action)) => {
                self.step(id, Junction::And, action, then)
            }
            (&Node::Diamond(_, then), &NodeData::Step(action)) => {
                self.step(id, Junction::Or, action, then)
            }
            (Node::And(_), _) => self.junction(id, Junction::And),
            (Node::Or(_), _) => self.junction(id, Junction::Or),
            (node, _) => Ok(self.add_node(node.clone(), id)),
        }
    }

    /// A constant or, if the condition depends on the state, a literal.
    fn condition(&mut self, id: NodeId, condition: Condition, holds: bool) -> Result<NodeId, Halt> {
        let proposition = match condition {
            Condition::Observed(proposition) => proposition,
            Condition::Term(term) if !self.evaluator.is_closed(term) => {
                self.state_condition(term)?
            }
            Condition::Term(term) => {
                let constant = if self.evaluator.holds(term)? == holds { TRUE } else { FALSE };
                return Ok(self.note_constant(id, constant));
            }
        };
        Ok(self.add_node(Node::Literal(proposition, holds), id))
    }

    /// The instance of a fixpoint. An argument is evaluated only if its parameter matters.
    fn call(&mut self, call: &Call, fixpoint: NodeId) -> Result<NodeId, Halt> {
        let mut parameters = Vec::new();
        let mut values = Vec::new();
        for (parameter, argument) in call.assignments() {
            if self.system.free[fixpoint].contains(&parameter) {
                parameters.push(parameter);
                values.push(self.evaluator.value_to_store(argument)?);
            }
        }
        Ok(with_bound(self, &parameters, &values, |this| this.deferred(fixpoint)))
    }

    fn step(
        &mut self,
        id: NodeId,
        junction: Junction,
        action: TermId,
        then: NodeId,
    ) -> Result<NodeId, Halt> {
        let reason = match self.action(action) {
            Ok(labels) => return self.step_by(id, junction, labels, then),
            Err(reason @ Halt::Undecided(_)) => reason,
            Err(fatal) => return Err(fatal),
        };
        // The action has no meaning for some labels. That matters only in a state that has one of them.
        let [sure, doubtful] = self.sure_and_doubtful_labels(action)?;
        let faulty = self.add_faulty(reason);
        let doubtful_step = self.add_node(modality(junction, doubtful, faulty), id);
        let sure_step = self.step_by(id, junction, sure, then)?;
        Ok(self.add_node(junction.node(vec![sure_step, doubtful_step]), id))
    }

    fn step_by(
        &mut self,
        id: NodeId,
        junction: Junction,
        action: Id<Action>,
        then: NodeId,
    ) -> Result<NodeId, Halt> {
        if self.constant_of(action) == Some(false) {
            if self.open_steps != Some(junction) {
                return Ok(self.note_constant(id, neutral(junction)));
            }
            return Ok(self.add_node(modality(junction, action, neutral(junction.dual())), id));
        }
        // Calls and conditions are cheap, and a condition may make the whole step a constant.
        let is_cheap =
            matches!(self.system.data[then], NodeData::Call(_)) || self.system.is_condition[then];
        let then = if is_cheap { self.build(then)? } else { self.deferred(then) };
        if then == neutral(junction) {
            return Ok(then);
        }
        let then = self.with_own_origin(then);
        Ok(self.add_node(modality(junction, action, then), id))
    }

    /// A conjunction, a disjunction or a quantifier.
    fn junction(&mut self, id: NodeId, junction: Junction) -> Result<NodeId, Halt> {
        let mut operands = Operands { junction, nodes: Vec::new() };
        if self.add_operands_of(id, &mut operands)?.is_break() {
            return Ok(neutral(junction.dual()));
        }
        // An explanation shows each step with its own values, so then they must stay apart.
        let nodes =
            if self.origins.is_some() { operands.nodes } else { self.merge_steps(operands) };
        Ok(match nodes[..] {
            [] => self.note_constant(id, neutral(junction)),
            [only] => only,
            _ => self.add_node(junction.node(nodes), id),
        })
    }

    /// Steps to one node become one step, which the engine takes in one pass.
    fn merge_steps(&mut self, Operands { junction, nodes }: Operands) -> Vec<NodeId> {
        let mut merged = Vec::new();
        let mut actions_by_target = IndexMap::<_, Vec<_>, FxBuildHasher>::default();
        for operand in nodes {
            match (junction, &self.automaton.nodes[operand]) {
                (Junction::And, &Node::Box(action, then))
                | (Junction::Or, &Node::Diamond(action, then)) => {
                    actions_by_target.entry(then).or_default().push(action);
                }
                _ => merged.push(operand),
            }
        }
        for (then, actions) in actions_by_target {
            let action = self.join_actions(Junction::Or, actions);
            merged.push(self.automaton.nodes.add(modality(junction, action, then)));
        }
        merged
    }

    /// Adds the operands of a junction, conditions first, or the cases of a quantifier. Breaks at one
    /// that decides the whole.
    fn add_operands_of(
        &mut self,
        id: NodeId,
        operands: &mut Operands,
    ) -> Result<ControlFlow<()>, Halt> {
        self.evaluator.spend_at(1, Span::default())?;
        let system = self.system;
        if let NodeData::Quantifier(_) = system.data[id] {
            let (variables, body) = system.quantifier_block(id, operands.junction);
            return self.add_cases(&variables, body, operands);
        }
        let own = system.automaton.nodes[id].operands().iter();
        let conditions = own.clone().filter(|&&operand| system.is_condition[operand]);
        let others = own.filter(|&&operand| !system.is_condition[operand]);
        for &operand in conditions.chain(others) {
            if self.add_operand(operand, operands)?.is_break() {
                return Ok(Break(()));
            }
        }
        Ok(Continue(()))
    }

    fn add_cases(
        &mut self,
        variables: &[VariableId],
        body: NodeId,
        operands: &mut Operands,
    ) -> Result<ControlFlow<()>, Halt> {
        let system = self.system;
        let neutral = operands.junction == Junction::And;
        let ranges = Ranges { system, open_steps: self.open_steps };
        let restriction = |evaluator: &mut Evaluator<'a>, variable, outside| {
            ranges.restriction(body, variable, outside, evaluator)
        };
        let mut quantifier = Quantifier::new(variables, neutral, &restriction);
        quantifier.tries_alike_first = self.open_steps == Some(operands.junction);
        let mut add_case = |this: &mut Self| {
            this.check_size()?;
            this.add_operand(body, operands)
        };
        match for_each_case(self, &quantifier, &mut add_case) {
            Err(undecided @ Halt::Undecided(_)) => {
                operands.nodes.push(self.add_faulty(undecided));
                Ok(Continue(()))
            }
            other => other,
        }
    }

    fn add_operand(
        &mut self,
        id: NodeId,
        operands: &mut Operands,
    ) -> Result<ControlFlow<()>, Halt> {
        if self.system.flattens_into(id, operands.junction) {
            return self.add_operands_of(id, operands);
        }
        let built = self.build(id)?;
        if built == neutral(operands.junction.dual()) {
            return Ok(Break(()));
        }
        if built != neutral(operands.junction) {
            operands.nodes.push(built);
        }
        Ok(Continue(()))
    }
}
