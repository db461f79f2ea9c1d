//! Follows single steps of a specification, and tells of them in its terms.
//!
//! The search keeps nothing of a state but its number. An inspector finds a state again by following a
//! path to it, since the transitions of a state come in the same order here as in the model.

mod details;
mod names;

pub use details::{ProcessMove, ProcessState, StepDetails};
use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::expand::{Context, Expander, Firing, Local, Transitions, label_text};
use super::local::{LocalStep, local_steps};
use super::network::ComponentId;
use super::typed::{Action, Node, NodeId, Processes};
use crate::base::collections::IdVec;
use crate::base::text::{Error, Source};
use crate::data::{Evaluator, Halt, Value};

/// The bytes that are shown of a value.
const MAX_VALUE_LENGTH: usize = 200;

/// A global state. It has a meaning only for the inspector that has made it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Configuration(Box<[Local]>);

impl Configuration {
    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.0)
    }
}

pub(crate) struct Successor {
    pub label: String,
    pub target: Configuration,
    firing: Option<Firing>,
}

type FreshExpander<'p> = dyn Fn() -> Result<Expander<'p>, Error> + 'p;

pub(crate) struct Inspector<'p> {
    context: Context<'p>,
    expander: Expander<'p>,
    fresh_expander: &'p FreshExpander<'p>,
    source: &'p Source,
    /// Where each line of the source ends.
    line_ends: Vec<usize>,
    names: IdVec<ComponentId, String>,
}

impl<'p> Inspector<'p> {
    pub(super) fn new(
        context: Context<'p>,
        expander: Expander<'p>,
        fresh_expander: &'p FreshExpander<'p>,
        source: &'p Source,
    ) -> Self {
        let line_ends = memchr::memchr_iter(b'\n', source.text.as_bytes()).collect();
        let names = names::of_components(context, &expander.evaluator, source);
        Inspector { context, expander, fresh_expander, source, line_ends, names }
    }

    pub fn initial(&self) -> Configuration {
        Configuration(self.context.initial_state().into())
    }

    /// Lets the inspector go on after an error, which leaves its expander in the middle of some work.
    pub fn recover(&mut self) -> Result<(), Error> {
        self.expander = (self.fresh_expander)()?;
        Ok(())
    }

    /// The transitions of a state, in the order of the model.
    pub fn successors(&mut self, state: &Configuration) -> Result<Vec<Successor>, Error> {
        let mut transitions = Transitions::default();
        let firings = self.expander.expand_with_firings(&state.0, &mut transitions);
        let firings = firings.map_err(|halt| halt.into_error(self.source))?;
        self.distinct_successors(state, &transitions, firings)
    }

    /// The same, with empty [details](Self::details). This is faster, since it can use the caches.
    pub fn successors_without_details(
        &mut self,
        state: &Configuration,
    ) -> Result<Vec<Successor>, Error> {
        let mut transitions = Transitions::default();
        let expanded = self.expander.expand(&state.0, &mut transitions);
        expanded.map_err(|halt| halt.into_error(self.source))?;
        self.distinct_successors(state, &transitions, Vec::new())
    }

    fn distinct_successors(
        &self,
        state: &Configuration,
        transitions: &Transitions,
        firings: Vec<Firing>,
    ) -> Result<Vec<Successor>, Error> {
        let mut firings = firings.into_iter();
        let mut changes = transitions.changes.iter();
        let mut seen = FxHashSet::default();
        let mut successors = Vec::new();
        for transition in &transitions.list {
            let mut target = state.clone();
            for change in changes.by_ref().take(transition.change_count as usize) {
                target.0[change.component.index()] = change.local;
            }
            // Only the step that follows termination has none.
            let firing = firings.next();
            let processes = self.context.frames.processes;
            let label = label_text(transition.label, processes, &self.expander.evaluator)?;
            if seen.insert((label.clone(), target.clone())) {
                successors.push(Successor { label, target, firing });
            }
        }
        Ok(successors)
    }

    /// What is behind one of the successors of `state`.
    pub fn details(&self, state: &Configuration, step: &Successor) -> Result<StepDetails, Error> {
        let Some(firing) = &step.firing else { return Ok(StepDetails::default()) };
        let text =
            |label| label_text(label, self.context.frames.processes, &self.expander.evaluator);
        let mut moves = Vec::new();
        for party in &firing.parties {
            let before = self.parameters(party.component, state);
            let mut changes = self.parameters(party.component, &step.target);
            changes.retain(|parameter| !before.contains(parameter));
            moves.push(ProcessMove {
                process: party.component.index(),
                name: self.names[party.component].clone(),
                line: self.line(party.prefix),
                action: text(party.label)?,
                changes,
            });
        }
        moves.sort_by_key(|own| own.process);
        Ok(StepDetails { moves, hidden: firing.hidden.map(text).transpose()? })
    }

    /// Where each process is in `state`.
    pub fn processes(&mut self, state: &Configuration) -> Result<Vec<ProcessState>, Error> {
        let mut processes = Vec::new();
        for component in self.context.network.components.ids() {
            let stack = self.stack(component, state);
            let frame = self.context.frames.top(stack, &self.expander.evaluator.heap);
            let node = frame.map(|frame| frame.node);
            let offers = self.offers(stack, node.as_slice());
            processes.push(ProcessState {
                name: self.names[component].clone(),
                line: node.filter(|&node| node != Processes::DELTA).map(|node| self.line(node)),
                parameters: self.parameters(component, state),
                offers: offers.map_err(|halt| halt.into_error(self.source))?,
                has_terminated: self
                    .context
                    .frames
                    .has_terminated(stack, &self.expander.evaluator.heap),
            });
        }
        Ok(processes)
    }

    fn stack(&self, component: ComponentId, state: &Configuration) -> Value {
        self.context.locals.state(component, state.0[component.index()])
    }

    fn line(&self, mut node: NodeId) -> u64 {
        let processes = self.context.frames.processes;
        // The span of a choice is its last `+`, but it starts where its first alternative does.
        while let Node::Choice(alternatives) = &processes.nodes[node]
            && let Some(&first) = alternatives.iter().find(|&&own| own != Processes::DELTA)
        {
            node = first;
        }
        let start = processes.spans[node].start();
        1 + self.line_ends.partition_point(|&end| end < start) as u64
    }

    fn parameters(&self, component: ComponentId, state: &Configuration) -> Vec<(String, String)> {
        parameters(self.stack(component, state), self.context, &self.expander.evaluator)
    }

    fn offers(&mut self, stack: Value, summands: &[NodeId]) -> Result<Vec<String>, Halt> {
        let frames = self.context.frames;
        let mut offers = IndexSet::<String>::default();
        let mut add = |evaluator: &mut Evaluator, step: &LocalStep| {
            let mut texts = Vec::new();
            for action in frames.processes.actions(step.prefix.item) {
                texts.push(open_action(action, frames.processes, self.source, evaluator)?);
            }
            offers.insert(if texts.is_empty() { "tau".to_owned() } else { texts.join("|") });
            Ok(())
        };
        let evaluator = &mut self.expander.evaluator;
        evaluator.refuel();
        evaluator
            .in_region(|evaluator| local_steps(frames, stack, summands, evaluator, &mut add))?;
        Ok(offers.into_iter().collect())
    }
}

/// The variables of the top frame with their values, in the order of their declarations.
fn parameters(stack: Value, context: Context, evaluator: &Evaluator) -> Vec<(String, String)> {
    let Some(frame) = context.frames.top(stack, &evaluator.heap) else { return Vec::new() };
    let mut bound: Vec<_> = frame.variables.iter().zip(frame.values).collect();
    bound.sort_unstable_by_key(|&(variable, _)| variable);
    let mut parameters = Vec::new();
    for (&variable, &value) in bound {
        let name = evaluator.program.variables[variable].name.clone();
        parameters.push((name, evaluator.text(value, MAX_VALUE_LENGTH)));
    }
    parameters
}

/// The text of an action, with the values of those arguments that have one.
fn open_action(
    action: &Action,
    processes: &Processes,
    source: &Source,
    evaluator: &mut Evaluator,
) -> Result<String, Halt> {
    let name = &processes.names[action.name];
    let mut arguments = Vec::new();
    for &term in &action.arguments {
        arguments.push(match evaluator.value_if_closed(term)? {
            Some(value) => evaluator.text(value, MAX_VALUE_LENGTH),
            None => source.without_comments(evaluator.program.terms[term].span),
        });
    }
    if arguments.is_empty() {
        return Ok(name.to_string());
    }
    Ok(format!("{name}({})", arguments.join(", ")))
}
