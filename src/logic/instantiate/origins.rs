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
    /// The part that has last come out as a constant, and the node of that.
    last_constant: Option<(Instance, NodeId)>,
}

impl Origins {
    /// Notes that the deferred node `id` for `instance` has come out as the node `built`.
    ///
    /// If a part has decided it, such as a condition, that part is the more telling origin. So is the origin of
    /// a node whose content is `copied`.
    pub fn note_definition(
        &mut self,
        id: NodeId,
        instance: Instance,
        built: NodeId,
        copied: Option<NodeId>,
    ) {
        let origin = match self.last_constant.take() {
            Some((part, constant)) if constant == built => Some(part),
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

    /// Notes that the system's node `part` has come out as the node `constant`, and returns that.
    pub(super) fn note_constant(&mut self, part: NodeId, constant: NodeId) -> NodeId {
        if let Some(mut origins) = self.origins.take() {
            origins.last_constant = Some((self.instance(part), constant));
            self.origins = Some(origins);
        }
        constant
    }

    /// For a constant that has just been built, a node of its own that knows where it comes from.
    pub(super) fn with_own_origin(&mut self, built: NodeId) -> NodeId {
        if let Some(origins) = &mut self.origins
            && let Some((part, constant)) = origins.last_constant
            && constant == built
        {
            let id = self.automaton.nodes.add(self.automaton.nodes[built].clone());
            origins.instances.insert(id, part);
            return id;
        }
        built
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
