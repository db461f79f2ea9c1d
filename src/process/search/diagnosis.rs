//! Adds to an error of the search what helps to mend it: the trace to the state, or the parameter that
//! keeps growing.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::graph::Graph;
use crate::base::text::{Error, Fault, Remedy, Source, counted, quote, shorten};
use crate::data::{Evaluator, Halt, Value, VariableId};
use crate::model::{Edge, StateId};
use crate::process::expand::Context;
use crate::process::network::ComponentId;

/// Of a long trace, so many steps are shown at each end.
const STEPS_AT_EACH_END: usize = 15;
/// The last steps of a path in which a growing parameter is sought.
const RECENT_STEPS: usize = 2000;
/// A parameter is suspected if it takes so many values on one path, and a stack if it is so deep.
const MIN_GROWTH: usize = 12;
const VALUES_SHOWN: usize = 3;
const MAX_VALUE_LENGTH: usize = 80;

pub(super) struct Diagnosis<'d> {
    pub graph: &'d Graph,
    pub context: Context<'d>,
    pub evaluator: &'d Evaluator<'d>,
    pub source: &'d Source,
}

impl Diagnosis<'_> {
    /// The error for the next state, which could not be expanded.
    pub fn of_failure(&self, halt: Halt) -> Error {
        let fault = match halt {
            Halt::Undecided(fault) => Fault::clone(&fault),
            Halt::Fatal(error) => return self.of_limit(error),
        };
        let explored = &self.graph.explored;
        let path = explored.path_to(StateId::new(explored.expanded_count()));
        self.source.error(fault.with_help(self.trace(&path)))
    }

    fn trace(&self, path: &[Edge]) -> String {
        if path.is_empty() {
            return "this happens in the initial state".to_owned();
        }
        let texts = &self.graph.explored.model.labels;
        let mut labels: Vec<_> = path.iter().map(|edge| shorten(texts.text(edge.label))).collect();
        if labels.len() > 2 * STEPS_AT_EACH_END {
            labels.splice(STEPS_AT_EACH_END..path.len() - STEPS_AT_EACH_END, ["...".to_owned()]);
        }
        format!("this happens after {}: {}", counted(path.len() as u64, "step"), labels.join(" . "))
    }

    /// Says how far the search has come, and what grows on the path to the last state that it has found.
    pub fn of_limit(&self, error: Error) -> Error {
        let explored = &self.graph.explored;
        let last = StateId::new(explored.state_count() - 1);
        let cause = error.diagnostic().message();
        let growth =
            self.growing_stack(last, cause).or_else(|| self.growing_parameter(last, cause));
        let diagnostic = match growth {
            Some(fault) => self.source.locate(fault),
            None => error.diagnostic().clone().in_file(&self.source.name),
        };
        Error::limit(explored.with_extent(diagnostic).with_help(Remedy::ExploreToDepth))
    }

    fn stacks(&self, id: StateId) -> impl Iterator<Item = (ComponentId, Value)> {
        let components = self.context.network.components.ids();
        let state = components.zip(self.graph.states.state(id));
        state.map(|(component, local)| (component, self.context.locals.state(component, local)))
    }

    fn growing_stack(&self, last: StateId, cause: &str) -> Option<Fault> {
        let frames = self.context.frames;
        let top = |stack| frames.top(stack, &self.evaluator.heap);
        let deepest = self.stacks(last).find_map(|(_, stack)| {
            std::iter::successors(top(stack), |frame| top(frame.below)).nth(MIN_GROWTH)
        })?;
        let message = format!("ever more calls wait to return here, and {cause}");
        let help =
            "bound the recursion with a condition, or make the call the last thing in its process";
        Some(Fault::new(frames.processes.spans[deepest.node], message).with_help(help))
    }

    /// The variable that takes the most values on the last part of the path.
    fn growing_parameter(&self, last: StateId, cause: &str) -> Option<Fault> {
        let path = self.graph.explored.path_to(last);
        let mut histories =
            IndexMap::<(ComponentId, VariableId), IndexSet<Value>, FxBuildHasher>::default();
        for edge in &path[path.len().saturating_sub(RECENT_STEPS)..] {
            for (component, stack) in self.stacks(edge.state) {
                let Some(frame) = self.context.frames.top(stack, &self.evaluator.heap) else {
                    continue;
                };
                for (&variable, &value) in frame.variables.iter().zip(frame.values) {
                    histories.entry((component, variable)).or_default().insert(value);
                }
            }
        }
        let (&(_, variable), values) =
            histories.iter().rev().max_by_key(|(_, values)| values.len())?;
        if values.len() < MIN_GROWTH {
            return None;
        }
        let parameter = &self.evaluator.program.variables[variable];
        let latest = values.iter().skip(values.len() - VALUES_SHOWN);
        let latest: Vec<_> =
            latest.map(|&value| quote(&self.evaluator.text(value, MAX_VALUE_LENGTH))).collect();
        let message = format!(
            "the parameter {} keeps taking new values, and {cause}",
            quote(&parameter.name)
        );
        let fault = Fault::new(parameter.span, message)
            .with_help(format!("its last values are {}", latest.join(", ")));
        Some(fault.with_help("bound it with a condition, or raise the limit"))
    }
}
