//! Instantiation: from a formula with data to an automaton without.
//!
//! The formula is typed (`typing`) and read as a parameterised equation system (`system`). An
//! *instance* is a node of that system with values for the variables that matter to it. The automaton
//! has a node for each instance, and grows on demand: fixpoints, and what stands behind a modality,
//! are *deferred* until [`Instances::define`] asks for them. So a caller that follows a model builds
//! only what that model needs. The budget bounds the instances, and the evaluation for each.

mod actions;
mod build;
mod growth;
mod label_expressions;
mod origins;
mod ranges;
mod setup;
mod state_conditions;
mod system;
mod typing;

use rustc_hash::FxHashMap;
pub(crate) use setup::{ModelView, with_instances};
pub(crate) use state_conditions::Table;

use crate::base::collections::{Id, Interner, Reachable};
use crate::base::text::{Error, Fault, Source, Span};
use crate::data::{Evaluator, Halt, TermId, Value, VariableId, with_bound};
use crate::logic::automaton::{
    Action, Alphabet, Automaton, Junction, Node, NodeId, Proposition, unfold,
};
use crate::model::{LabelId, Model};
use growth::Growth;
use origins::Origins;
use state_conditions::StateParameter;
use system::{NodeData, ParameterisedSystem};

/// The first two nodes of every automaton of instances.
const FALSE: NodeId = Id::new(0);
const TRUE: NodeId = Id::new(1);

/// The kept values of some variables, in the order of those.
type Environment = Id<Box<[Value]>>;

/// A node of the parameterised system, with the values of its free variables.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Instance {
    node: NodeId,
    environment: Environment,
}

/// An automaton under construction.
pub(crate) struct Instances<'a> {
    pub automaton: Automaton,
    pub evaluator: Evaluator<'a>,
    /// What each [`Proposition::Table`] of the automaton stands for.
    pub tables: Vec<Table>,
    /// Where the multi-actions stand that match no label, whatever their variables are.
    pub unmatched: Vec<Span>,
    /// The labels of each action that stands for a multi-action of the formula.
    pub labels_of: FxHashMap<Id<Action>, Vec<LabelId>>,
    /// Set if the model has states whose transitions are unknown: the diamonds (`Or`) or the boxes (`And`)
    /// are then decisive there. So none of them is a constant for lack of a label.
    pub open_steps: Option<Junction>,
    source: &'a Source,
    model: Option<&'a Model>,
    system: &'a ParameterisedSystem,
    state_parameters: FxHashMap<VariableId, StateParameter<'a>>,
    environments: Interner<Box<[Value]>>,
    built: Built,
    /// The deferred nodes that are not defined yet.
    undefined: FxHashMap<NodeId, Instance>,
    /// The nodes that have no meaning, and why. That is an error only if a play can come to one.
    faults: FxHashMap<NodeId, Halt>,
    /// While a bound on an action formula is built: the value that its parts without one are taken to have.
    stuck_actions_as: Option<bool>,
    growth: Growth,
    /// Only if an explanation is wanted.
    origins: Option<Origins>,
}

/// What has been built, so that nothing is built twice.
#[derive(Default)]
struct Built {
    deferred: FxHashMap<Instance, NodeId>,
    /// The instances of nodes that several others use.
    shared: FxHashMap<Instance, NodeId>,
    actions: FxHashMap<(TermId, Environment), Id<Action>>,
    state_conditions: FxHashMap<(TermId, Environment), Id<Proposition>>,
}

impl<'a> AsMut<Evaluator<'a>> for Instances<'a> {
    fn as_mut(&mut self) -> &mut Evaluator<'a> {
        &mut self.evaluator
    }
}

impl Instances<'_> {
    /// A warning for each function that the formula needs, if its equations overlap.
    pub fn overlaps(&mut self) -> Result<Vec<Fault>, Error> {
        self.evaluator.overlaps().map_err(|halt| self.error(halt))
    }

    /// Remembers what each node stands for in the formula, and keeps nodes apart for that.
    pub fn keep_origins(&mut self) {
        self.origins = Some(Origins::default());
    }

    /// Whether a fixpoint has parameters, so that the instances may never end.
    pub fn has_parameters(&self) -> bool {
        self.system.data.items().iter().any(|data| matches!(data, NodeData::Call(_)))
    }

    /// Gives a deferred node its content, unless it has that. Fails if the node has no meaning.
    pub fn define(&mut self, id: NodeId) -> Result<(), Error> {
        if let Some(halt) = self.faults.get(&id) {
            return Err(self.error(halt.clone()));
        }
        let Some(instance) = self.undefined.remove(&id) else { return Ok(()) };
        let system = self.system;
        let template = &system.automaton.nodes[instance.node];
        let is_fixpoint = template.priority().is_some();
        let body = if is_fixpoint { template.operands()[0] } else { instance.node };

        let values = self.environments[instance.environment].clone();
        self.evaluator.refuel();
        let mark = self.evaluator.heap.mark();
        let built = with_bound(self, &system.free[instance.node], &values, |this| this.build(body));
        self.evaluator.heap.release(mark);
        let built = built.map_err(|halt| self.error(halt))?;

        let is_copied = !is_fixpoint && self.can_be_copied(built);
        if let Some(origins) = &mut self.origins {
            origins.note_definition(id, instance, built, is_copied.then_some(built));
        }
        self.automaton.nodes[id] = if is_fixpoint {
            self.growth.note(instance);
            template.map(|_| built)
        } else if is_copied {
            self.automaton.nodes[built].clone()
        } else {
            Node::Or(vec![built])
        };
        self.check_size().map_err(|error| self.blame(error))
    }

    /// Defines every node that the initial one reaches through modalities that are `possible`.
    /// Returns false, and can go on later, once there are more than `max_nodes`.
    pub fn define_all(
        &mut self,
        max_nodes: usize,
        mut possible: impl FnMut(&Self, Id<Action>) -> bool,
    ) -> Result<bool, Error> {
        let mut reached = Reachable::<_, u32>::starting_at(self.automaton.initial);
        while self.automaton.nodes.len() <= max_nodes {
            let Some((_, id)) = reached.next_to_expand() else { return Ok(true) };
            self.define(id)?;
            let node = &self.automaton.nodes[id];
            if node.action().is_none_or(|action| possible(self, action)) {
                for &operand in node.operands() {
                    reached.number(operand);
                }
            }
        }
        Ok(false)
    }

    /// What the initial node reaches. Nodes that were never defined, and fixpoints that are not
    /// `needed`, are false.
    pub fn finish(
        mut self,
        needed: impl Fn(NodeId) -> bool,
    ) -> Result<(Automaton, Vec<Table>), Error> {
        let Automaton { nodes, initial, .. } = &self.automaton;
        let mut renumbered = Vec::new();
        let meter = &mut self.evaluator.meter;
        let reachable = unfold(&Alphabet::default(), *initial, meter, |old, keys| {
            if self.origins.is_some() {
                renumbered.push((old, keys.node(old)));
            }
            match &nodes[old] {
                Node::Fixpoint { .. } if !needed(old) => Node::constant(false),
                node => node.map(|operand| keys.node(operand)),
            }
        })?;
        let origins = self.origins_of(&renumbered);
        let alphabet = Alphabet { values: self.evaluator.literals, ..self.automaton.alphabet };
        Ok((Automaton { alphabet, origins, ..reachable }, self.tables))
    }

    /// The error for an evaluation that has failed.
    pub fn error(&self, halt: Halt) -> Error {
        self.blame(halt.into_error(self.source))
    }

    /// A node's content can stand in another place if it is final, and no cycle needs it for a fixpoint.
    fn can_be_copied(&self, id: NodeId) -> bool {
        let is_final = !self.undefined.contains_key(&id) && !self.faults.contains_key(&id);
        is_final && self.automaton.nodes[id].priority().is_none()
    }

    /// The present values of those `variables` that have one.
    fn environment(&mut self, variables: &[VariableId]) -> Environment {
        let Evaluator { bindings, heap, .. } = &mut self.evaluator;
        let values = variables.iter().filter_map(|&variable| Some(heap.keep(bindings[variable]?)));
        self.environments.add(values.collect())
    }

    /// A node of the system under the present values.
    fn instance(&mut self, node: NodeId) -> Instance {
        Instance { node, environment: self.environment(&self.system.free[node]) }
    }

    /// The automaton's node for a node of the system under the present values, to be defined later.
    fn deferred(&mut self, node: NodeId) -> NodeId {
        let instance = self.instance(node);
        *self.built.deferred.entry(instance).or_insert_with(|| {
            let id = self.automaton.nodes.add(Node::constant(false));
            self.undefined.insert(id, instance);
            id
        })
    }

    fn check_size(&self) -> Result<(), Error> {
        let nodes = self.automaton.nodes.len() as u64;
        self.evaluator.meter.budget().check_instances(self.growth.equations(), nodes)
    }
}
