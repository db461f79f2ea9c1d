//! What each node of the automaton stands for in the formula, so that an explanation can show the
//! user's own text with the values of its variables.

use rustc_hash::FxHashMap;

use super::{Instance, Instances};
use crate::logic::automaton::{Node, NodeId, Origin};

/// The bytes of a value that are shown.
pub(super) const MAX_VALUE_LENGTH: usize = 200;

#[derive(Default)]
pub(super) struct Origins {
    instances: FxHashMap<NodeId, Instance>,
    /// The condition that was evaluated last, and the constant node that it gave.
    last_condition: Option<(Instance, NodeId)>,
}

impl Origins {
    /// Notes that the deferred node `id` for `instance` has come out as the node `built`.
    ///
    /// If a condition has decided it, that condition is the more telling origin. So is the origin of
    /// a node whose content is `copied`.
    pub fn note_definition(
        &mut self,
        id: NodeId,
        instance: Instance,
        built: NodeId,
        copied: Option<NodeId>,
    ) {
        let origin = match self.last_condition.take() {
            Some((condition, constant)) if constant == built => Some(condition),
            _ => copied.and_then(|copied| self.instances.get(&copied).copied()),
        };
        self.instances.insert(id, origin.unwrap_or(instance));
    }
}

impl Instances<'_> {
    /// Adds a node that stands for the system's node `origin` under the present values.
    pub(super) fn add_node(&mut self, node: Node, origin: NodeId) -> NodeId {
        let id = self.automaton.nodes.add(node);
        if let Some(mut origins) = self.origins.take() {
            origins.instances.insert(id, self.instance(origin));
            self.origins = Some(origins);
        }
        id
    }

    /// Notes that the system's node `condition` has been evaluated to the node `constant`.
    pub(super) fn note_condition(&mut self, condition: NodeId, constant: NodeId) {
        if let Some(mut origins) = self.origins.take() {
            origins.last_condition = Some((self.instance(condition), constant));
            self.origins = Some(origins);
        }
    }

    /// The origins of a finished automaton, given the old and the new id of each of its nodes.
    pub(super) fn origins_of(&self, renumbered: &[(NodeId, NodeId)]) -> Vec<Origin> {
        let Some(known) = &self.origins else { return Vec::new() };
        let mut origins = vec![Origin::default(); renumbered.len()];
        for (old, new) in renumbered {
            if let Some(&instance) = known.instances.get(old) {
                origins[new.index()] = self.describe(instance);
            }
        }
        origins
    }

    fn describe(&self, instance: Instance) -> Origin {
        let variables = &self.system.free[instance.node];
        let mut values = Vec::new();
        for (&variable, &value) in variables.iter().zip(&self.environments[instance.environment]) {
            let name = self.evaluator.program.variables[variable].name.clone();
            values.push((name, self.evaluator.text(value, MAX_VALUE_LENGTH)));
        }
        let in_text = self.system.automaton.origins[instance.node.index()].clone();
        Origin { values: values.into(), ..in_text }
    }
}
