//! Counts the instances of each fixpoint, to name the parameter that has run into a limit.

use rustc_hash::{FxHashMap, FxHashSet};

use super::origins::MAX_VALUE_LENGTH;
use super::system::NodeData;
use super::{Environment, Instance, Instances};
use crate::base::text::{Error, ErrorKind, Fault, quote};
use crate::data::{Value, VariableId};
use crate::logic::automaton::NodeId;

/// The values of a parameter that a message shows.
const VALUES_SHOWN: usize = 3;
/// With so many instances, a parameter is a likelier cause than the place where the limit was met.
const BLAME_THRESHOLD: u64 = 1000;

#[derive(Default)]
pub(super) struct Growth {
    equations: u64,
    /// By the fixpoint's node in the parameterised system.
    histories: FxHashMap<NodeId, History>,
}

#[derive(Default)]
struct History {
    instances: u64,
    latest: Vec<Environment>,
}

/// A parameter that has taken many values.
struct Suspect {
    parameter: VariableId,
    instances: u64,
    latest: Vec<Value>,
}

impl Growth {
    /// The instances of all fixpoints.
    pub fn equations(&self) -> u64 {
        self.equations
    }

    pub fn note(&mut self, fixpoint: Instance) {
        self.equations += 1;
        let history = self.histories.entry(fixpoint.node).or_default();
        history.instances += 1;
        if history.latest.len() == VALUES_SHOWN {
            history.latest.remove(0);
        }
        history.latest.push(fixpoint.environment);
    }
}

impl Instances<'_> {
    /// Adds to an error about a limit the parameter that keeps taking new values, if there is one.
    pub fn blame(&self, error: Error) -> Error {
        if error.kind() != ErrorKind::Limit {
            return error;
        }
        let Some(suspect) = self.suspect() else { return error };
        if suspect.instances < BLAME_THRESHOLD && error.diagnostic().place().is_some() {
            return error;
        }
        let parameter = &self.evaluator.program.variables[suspect.parameter];
        let name = quote(&parameter.name);
        let cause = error.diagnostic().message();
        let text = |&value| quote(&self.evaluator.text(value, MAX_VALUE_LENGTH));
        let values = suspect.latest.iter().map(text).collect::<Vec<_>>().join(", ");
        let message = format!("the parameter {name} keeps taking new values, and {cause}");
        let fault = Fault::new(parameter.span, message)
            .with_help(format!(
                "after {} instances its last values are {values}",
                suspect.instances
            ))
            .with_help("bound it with a condition in front of the recursion, or raise the limit");
        Error::limit(self.source.locate(fault))
    }

    /// Among the parameters of the fixpoint with the most instances, the one that varies most.
    fn suspect(&self) -> Option<Suspect> {
        let system = self.system;
        let fixpoints = system.data.iter().filter_map(|(id, data)| {
            let NodeData::Call(call) = data else { return None };
            let fixpoint = system.automaton.nodes[id].operands()[0];
            Some((fixpoint, &call.parameters, self.growth.histories.get(&fixpoint)?))
        });
        let (fixpoint, parameters, history) =
            fixpoints.max_by_key(|(_, _, history)| history.instances)?;
        if history.latest.len() < VALUES_SHOWN {
            return None;
        }
        let mut suspects = Vec::new();
        for (place, &parameter) in system.free[fixpoint].iter().enumerate() {
            if parameters.contains(parameter) {
                let values = history.latest.iter().map(|&all| self.environments[all][place]);
                let latest = values.collect();
                suspects.push(Suspect { parameter, instances: history.instances, latest });
            }
        }
        // Among parameters that all keep changing, that with the longest values is growing.
        let variation = |suspect: &Suspect| {
            let distinct = suspect.latest.iter().collect::<FxHashSet<_>>().len();
            let length = |&value| self.evaluator.text(value, MAX_VALUE_LENGTH).len();
            (distinct, suspect.latest.iter().map(length).max())
        };
        suspects.into_iter().max_by_key(variation)
    }
}
