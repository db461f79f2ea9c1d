//! The tableau of a property: the sets of nodes that states must satisfy, and the steps between them.
//!
//! Within one state of a model, a set of nodes is expanded into *saturated sets* of literals and
//! modalities (`expansion`). The modalities of a saturated set give the sets that the successors must
//! satisfy (`steps`). A deterministic automaton follows the steps, and rejects a branch on which a least
//! fixpoint unfolds for ever (`traces`). There can be exponentially many of each of these, so they are
//! worked out on demand, and stored once.

mod expansion;
mod saturated;
mod steps;
mod traces;

pub(crate) use expansion::Expansion;
pub(crate) use saturated::{SaturatedSet, is_subset};
pub(crate) use steps::{Step, StepId};

use rustc_hash::FxHashMap;

use super::Setting;
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, Id, Interner};
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Node, NodeId};
use expansion::Expander;
use traces::TraceState;

/// The nodes that one state of a model must satisfy, sorted.
pub(crate) type NodeSet = Box<[NodeId]>;
pub(crate) type NodeSetId = Id<NodeSet>;
pub(crate) type TraceStateId = Id<TraceState>;

/// For each node, some nodes that no state satisfies together with it. A node that is in conflict
/// with itself is unsatisfiable.
pub(crate) type Conflicts = Adjacency<NodeId>;

/// A state of the product of the tableau and the trace automaton.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct State {
    pub set: NodeSetId,
    pub traces: TraceStateId,
}

/// The state that a step leads to, and the priority of that step.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Arrival {
    pub state: State,
    pub priority: u32,
}

/// What a tableau is built for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// To find some model.
    Deciding,
    /// For the disjunctive form of any automaton.
    Translating,
    /// For an automaton that is disjunctive already. Each set is one node, whose priorities serve as
    /// they are, so the trace automaton is not run.
    KeepingPriorities,
}

impl Purpose {
    /// Whether the tableau must describe every model, so that literals and boxes always matter.
    fn keeps_all_models(self) -> bool {
        self != Purpose::Deciding
    }
}

pub(crate) struct Tableau<'a> {
    pub automaton: &'a Automaton,
    pub setting: &'a Setting,
    pub purpose: Purpose,
    pub sets: Interner<NodeSet>,
    pub steps: Interner<Step>,
    /// An estimate of the memory held. Those who build on the tableau add theirs.
    pub memory_words: usize,
    expander: Expander<'a>,
    trace_states: Interner<TraceState>,
    /// The transitions of the trace automaton that have been computed, each with its priority.
    trace_transitions: FxHashMap<(TraceStateId, StepId), (TraceStateId, u32)>,
}

impl<'a> Tableau<'a> {
    pub fn new(
        automaton: &'a Automaton,
        setting: &'a Setting,
        conflicts: Option<&'a Conflicts>,
        purpose: Purpose,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        Ok(Tableau {
            automaton,
            setting,
            purpose,
            sets: Interner::default(),
            steps: Interner::default(),
            memory_words: 0,
            expander: Expander::new(automaton, setting, conflicts, purpose, meter)?,
            trace_states: Interner::default(),
            trace_transitions: FxHashMap::default(),
        })
    }

    pub fn initial_state(&mut self) -> State {
        let set = self.add_set(self.conjuncts(&self.automaton.initial).to_vec());
        State { set, traces: self.trace_states.add(TraceState::default()) }
    }

    /// Takes a conjunction apart, so that a set has only one representation. Where priorities are
    /// kept, a set must remain a single node, and only `true` is dropped.
    fn conjuncts(&self, node: &'a NodeId) -> &'a [NodeId] {
        let may_split = self.purpose != Purpose::KeepingPriorities;
        match &self.automaton.nodes[*node] {
            Node::And(operands) if may_split || operands.is_empty() => operands,
            _ => std::slice::from_ref(node),
        }
    }

    fn add_set(&mut self, mut nodes: Vec<NodeId>) -> NodeSetId {
        nodes.sort_unstable();
        nodes.dedup();
        let size = 24 + nodes.len() / 2;
        let known = self.sets.len();
        let set = self.sets.add(nodes.into());
        if self.sets.len() > known {
            self.memory_words += size;
        }
        set
    }

    /// Continues the `expansion` of a set by up to `batch` saturated sets.
    pub fn expand(
        &mut self,
        set: NodeSetId,
        expansion: &mut Expansion,
        batch: usize,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let known = expansion.found.len();
        self.expander.expand(&self.sets[set], expansion, batch, meter)?;
        for saturated in &expansion.found[known..] {
            self.memory_words += saturated.memory_words();
        }
        meter.budget().check_positions(0, self.memory_words)
    }

    /// Takes a step while the trace automaton is in the state `traces`.
    pub fn follow(
        &mut self,
        traces: TraceStateId,
        step: StepId,
        meter: &mut Meter,
    ) -> Result<Arrival, Error> {
        let (traces, priority) = if self.purpose == Purpose::KeepingPriorities {
            (traces, self.steps[step].traces.first().map_or(0, |trace| trace.priority))
        } else {
            self.trace_transition(traces, step, meter)?
        };
        Ok(Arrival { state: State { set: self.steps[step].target, traces }, priority })
    }

    /// The next state of the trace automaton, and the priority of the transition.
    fn trace_transition(
        &mut self,
        from: TraceStateId,
        step_id: StepId,
        meter: &mut Meter,
    ) -> Result<(TraceStateId, u32), Error> {
        meter.spend(4)?;
        if let Some(&known) = self.trace_transitions.get(&(from, step_id)) {
            return Ok(known);
        }
        let step = &self.steps[step_id];
        let trace_automaton = &self.expander.trace_automaton;
        let (next, priority) =
            trace_automaton.successor(&self.trace_states[from], step, &self.sets[step.target]);
        let size = next.size();
        meter.spend(16 + 4 * (size + step.traces.len()))?;

        let known = self.trace_states.len();
        let next = self.trace_states.add(next);
        if self.trace_states.len() > known {
            self.memory_words += 20 + size;
        }
        self.trace_transitions.insert((from, step_id), (next, priority));
        self.memory_words += 4;
        Ok((next, priority))
    }
}
