//! A formula with data as a parameterised equation system: an automaton, and the data of each node.
//!
//! The *free* variables of a node are those whose values can matter to it. An instance of the node
//! is made for each of their values, so leaving out the others is what lets an instantiation end.

use rustc_hash::FxHashMap;

use super::typing::{Call, Condition, TypedFormula};
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, IdVec};
use crate::base::text::Error;
use crate::data::{Program, TermId, VariableId, Variables};
use crate::logic::automaton::{Automaton, Junction, Node, NodeId, Role};

/// What a node means beyond its place in the automaton.
pub(super) enum NodeData {
    None,
    /// The node has no operands, and is true if the condition's value is `holds`.
    Condition {
        condition: Condition,
        holds: bool,
    },
    /// The node is a modality with this action formula.
    Step(TermId),
    /// The node is a junction of one operand, over all values of these variables.
    Quantifier(Variables),
    /// The node leads to a fixpoint with parameters.
    Call(Call),
}

pub(super) struct ParameterisedSystem {
    pub automaton: Automaton,
    pub data: IdVec<NodeId, NodeData>,
    /// Sorted, and without the state parameters.
    pub free: IdVec<NodeId, Vec<VariableId>>,
    /// Whether the node has no modality and no fixpoint in it.
    pub is_condition: IdVec<NodeId, bool>,
    uses: Vec<u32>,
}

impl ParameterisedSystem {
    pub fn new(
        automaton: Automaton,
        roles: &FxHashMap<NodeId, Role>,
        typed: &TypedFormula,
        program: &Program,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let data = automaton.nodes.ids().map(|id| match roles.get(&id) {
            None => NodeData::None,
            Some(&Role::Condition(atom, holds)) => {
                NodeData::Condition { condition: typed.conditions[&atom], holds }
            }
            Some(Role::Step(action)) => NodeData::Step(typed.actions[action]),
            Some(Role::Quantifier(formula)) => {
                NodeData::Quantifier(typed.quantifiers[formula].clone())
            }
            Some(Role::Call(formula)) => NodeData::Call(typed.calls[formula].clone()),
        });
        let mut system = ParameterisedSystem {
            data: data.collect(),
            free: IdVec::filled(Vec::new(), automaton.nodes.len()),
            is_condition: automaton.temporal(meter)?.into_iter().map(|is| !is).collect(),
            uses: automaton.uses(),
            automaton,
        };
        system.find_free_variables(program, &typed.state_parameters, meter)?;
        Ok(system)
    }

    /// Whether more than one node uses this one.
    pub fn is_shared(&self, id: NodeId) -> bool {
        self.uses[id.index()] > 1
    }

    /// Whether a node is a junction or a quantifier whose operands can join those of `junction`.
    pub fn flattens_into(&self, id: NodeId, junction: Junction) -> bool {
        let is_same_kind = matches!(
            (junction, &self.automaton.nodes[id]),
            (Junction::And, Node::And(_)) | (Junction::Or, Node::Or(_))
        );
        let is_junction = matches!(self.data[id], NodeData::None | NodeData::Quantifier(_));
        is_same_kind && is_junction && !self.is_shared(id)
    }

    /// The variables of a quantifier and of the like ones directly inside it, and their body. Every
    /// sort has a value, so a variable that the body does not use changes nothing, and is left out.
    pub fn quantifier_block(&self, id: NodeId, junction: Junction) -> (Vec<VariableId>, NodeId) {
        let mut variables = Vec::new();
        let mut body = id;
        while let NodeData::Quantifier(bound) = &self.data[body]
            && (body == id || self.flattens_into(body, junction))
        {
            variables.extend(bound.clone());
            body = self.automaton.nodes[body].operands()[0];
        }
        variables.retain(|variable| self.free[body].contains(variable));
        (variables, body)
    }

    /// The least fixpoint of [`Self::free_variables_of`], by a worklist.
    fn find_free_variables(
        &mut self,
        program: &Program,
        state_parameters: &Variables,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let nodes = &self.automaton.nodes;
        let users = Adjacency::grouped(nodes.len(), || {
            let nodes = nodes.iter();
            nodes.flat_map(|(id, node)| node.operands().iter().map(move |&operand| (operand, id)))
        });
        let mut waiting: Vec<_> = nodes.ids().collect();
        let mut is_waiting = IdVec::filled(true, nodes.len());
        let mut total = 0;
        while let Some(id) = waiting.pop() {
            is_waiting[id] = false;
            let mut free = self.free_variables_of(id, program);
            free.retain(|&variable| !state_parameters.contains(variable));
            meter.spend(1 + free.len())?;
            free.sort_unstable();
            free.dedup();
            if free == self.free[id] {
                continue;
            }
            total += free.len() as u64;
            meter.budget().check_size(total, "variables in scopes")?;
            self.free[id] = free;
            for &user in &users[id] {
                if !is_waiting[user] {
                    is_waiting[user] = true;
                    waiting.push(user);
                }
            }
        }
        Ok(())
    }

    /// From what is known of the node's operands so far. The result may have repeats.
    fn free_variables_of(&self, id: NodeId, program: &Program) -> Vec<VariableId> {
        let mut free = Vec::new();
        for &operand in self.automaton.nodes[id].operands() {
            free.extend(&self.free[operand]);
        }
        match &self.data[id] {
            NodeData::Condition { condition: Condition::Term(term), .. } | NodeData::Step(term) => {
                free.extend(&program.terms[*term].free);
            }
            NodeData::Quantifier(bound) => free.retain(|&variable| !bound.contains(variable)),
            NodeData::Call(call) => {
                let in_fixpoint = free.clone();
                free.retain(|&variable| !call.parameters.contains(variable));
                for (parameter, argument) in call.assignments() {
                    if in_fixpoint.contains(&parameter) {
                        free.extend(&program.terms[argument].free);
                    }
                }
            }
            NodeData::Condition { .. } | NodeData::None => {}
        }
        free
    }
}
