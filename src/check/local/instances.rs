//! Instantiates a formula with data as far as a model needs.
//!
//! The labels alone mostly leave a small automaton, and then that is all. Otherwise a search follows
//! the pairs of an instance and a state that a play can reach. So a parameter takes just the values
//! that the model gives it, and a term that does not reduce is an error just where it is met.

use std::borrow::Cow;

use super::product::{Product, PropertySide, Successor};
use super::visited::Visited;
use crate::base::budget::Meter;
use crate::base::collections::{Id, IdRange, IdVec, Pool};
use crate::base::text::{Error, ErrorKind, Source};
use crate::check::Checker;
use crate::check::equations::Operand;
use crate::check::interpret::{
    ActionLabels, Interpreter, LabelSet, PropositionStates, labels_of_compound,
};
use crate::check::problem::{Frontier, Interpreted, Reach};
use crate::check::warnings::Warnings;
use crate::data::Halt;
use crate::game::Player;
use crate::logic::automaton::{Action, Junction, Node, NodeId, Proposition};
use crate::logic::instantiate::{Instances, ModelView};
use crate::logic::property::{Polarity, Written};
use crate::model::{Model, StateId};

/// The nodes that are worth building without a look at the states.
const MAX_EAGER_NODES: usize = 200_000;
/// The same if a fixpoint has parameters, whose values may never end.
const MAX_EAGER_NODES_WITH_PARAMETERS: usize = 500;
/// A position costs the global engine about this much less than it costs in an explicit game.
const SPARSENESS: u64 = 64;
/// How many levels of junctions are searched for a guard that decides a node.
const GUARD_DEPTH: u32 = 4;

pub(in crate::check) fn instantiate(
    written: &Written,
    source: &Source,
    checker: &Checker,
    frontier: Option<Frontier>,
    warnings: &mut Warnings,
    meter: &mut Meter,
) -> Result<Interpreted<'static>, Error> {
    let view = ModelView::LabelsAndStates(checker.model);
    let (mut interpreted, steps) =
        written.with_instances(source, view, &checker.budget, |mut instances| {
            if checker.has_evidence {
                instances.keep_origins();
            }
            instances.open_steps = frontier.map(|frontier| junction_of(frontier.winner, written));
            let mut search = Search::new(instances, source, checker, warnings)?;
            let extent = search.define_what_is_needed(checker.roots())?;
            let steps = search.instances.evaluator.meter.steps();
            Ok((search.finish(extent)?, steps))
        })?;
    meter.spend(steps as usize)?;
    interpreted.automaton = Cow::Owned(written.polarity.apply(interpreted.automaton.into_owned()));
    Ok(interpreted)
}

/// The junction at which `player` chooses, before the polarity is applied.
fn junction_of(player: Player, written: &Written) -> Junction {
    match (player, written.polarity) {
        (Player::Even, Polarity::Positive) | (Player::Odd, Polarity::Negative) => Junction::Or,
        (Player::Odd, Polarity::Positive) | (Player::Even, Polarity::Negative) => Junction::And,
    }
}

/// Which instances have been defined.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Extent {
    /// All that the model's labels allow.
    All,
    /// Those that the search has visited.
    Visited,
}

struct Search<'i, 'm> {
    instances: Instances<'i>,
    model: &'m Model,
    actions: ActionLabels,
    /// The propositions that need no evaluation. Those of the instances' tables come after them.
    plain_propositions: PropositionStates,
    product: Product<'m, NodeId>,
    /// Counts the product's steps, during which the instances and their meter are borrowed.
    product_meter: Meter<'i>,
    visited: Visited,
}

impl<'i, 'm> Search<'i, 'm> {
    fn new(
        mut instances: Instances<'i>,
        source: &Source,
        checker: &Checker<'m>,
        warnings: &mut Warnings,
    ) -> Result<Self, Error> {
        let meter = &mut instances.evaluator.meter;
        let mut interpreter =
            Interpreter::new(&instances.automaton.alphabet, source, checker, warnings);
        let plain_propositions = interpreter.propositions(meter)?;
        let actions = interpreter.actions(std::iter::empty(), meter)?;
        for &span in &instances.unmatched {
            interpreter.warn_of_unmatched_multi_action(span);
        }
        for overlap in instances.overlaps()? {
            warnings.add_always(overlap);
        }
        let model = checker.model;
        Ok(Search {
            product_meter: Meter::new(instances.evaluator.meter.budget()),
            instances,
            model,
            actions,
            plain_propositions,
            product: Product::new(model),
            visited: Visited::new(model.stored_states()),
        })
    }

    fn define_what_is_needed(&mut self, roots: IdRange<StateId>) -> Result<Extent, Error> {
        if self.try_to_define_all()? {
            return Ok(Extent::All);
        }
        for state in roots {
            self.visited.add(self.instances.automaton.initial, state);
        }
        self.follow_plays()?;
        Ok(Extent::Visited)
    }

    /// False if the instances are too many, or if one has a fault, which no play may come to.
    fn try_to_define_all(&mut self) -> Result<bool, Error> {
        let max_nodes = if self.instances.has_parameters() {
            MAX_EAGER_NODES_WITH_PARAMETERS
        } else {
            MAX_EAGER_NODES
        };
        let label_count = self.model.labels().len();
        let defined = self.instances.define_all(max_nodes, |instances, action| {
            interpret_new_actions(instances, &mut self.actions);
            !self.actions[action].is_empty_among(label_count)
        });
        match defined {
            Ok(all) => Ok(all && self.instances.tables.iter().all(|table| table.faulty.is_none())),
            Err(error) if error.kind() == ErrorKind::Internal => Err(error),
            Err(_) => self.instances.evaluator.meter.budget().check_time().map(|()| false),
        }
    }

    fn follow_plays(&mut self) -> Result<(), Error> {
        let mut is_defined = IdVec::default();
        while let Some((node, state)) = self.visited.next_waiting() {
            is_defined.resize(self.instances.automaton.nodes.len(), false);
            if !is_defined[node] {
                is_defined[node] = true;
                self.instances.define(node)?;
                interpret_new_actions(&self.instances, &mut self.actions);
            }
            let steps = self.expand(node, state)?;
            self.spend(1 + steps).map_err(|error| self.instances.blame(error))?;
        }
        Ok(())
    }

    /// Queues the successors of a pair, unless its guards decide it. Returns the steps taken.
    #[inline]
    fn expand(&mut self, node: NodeId, state: StateId) -> Result<usize, Error> {
        let property = InstanceSide {
            instances: &self.instances,
            actions: &self.actions,
            plain_propositions: &self.plain_propositions,
        };
        if property.has_propositions()
            && property.value_by_guards(node, state, GUARD_DEPTH, &mut self.product).is_some()
        {
            return Ok(0);
        }
        let mut first_fault = None;
        let meter = &mut self.product_meter;
        let steps_before = meter.steps();
        self.product.for_each_successor(&property, node, state, meter, |_, next| match next {
            Successor::Variable(target) => self.visited.add(target, state),
            Successor::Transition(edge, target) => self.visited.add(target, edge.state),
            Successor::Literal(proposition, _) => {
                first_fault = first_fault.or(property.value_at(proposition, state).err());
            }
        })?;
        match first_fault {
            Some(halt) => Err(self.instances.error(halt.clone())),
            None => Ok((meter.steps() - steps_before) as usize),
        }
    }

    fn spend(&mut self, steps: usize) -> Result<(), Error> {
        let meter = &mut self.instances.evaluator.meter;
        meter.spend(steps)?;
        meter.budget().check_size(self.visited.pair_count(), "positions")
    }

    fn finish(mut self, extent: Extent) -> Result<Interpreted<'static>, Error> {
        interpret_new_actions(&self.instances, &mut self.actions);
        let is_needed = |node| extent == Extent::All || self.visited.has_node(node);
        let (automaton, tables) = self.instances.finish(is_needed)?;

        let all_pairs = automaton.equation_count() * self.model.stored_states() as u64;
        let is_sparse =
            extent == Extent::Visited && all_pairs > SPARSENESS * self.visited.pair_count();
        let mut propositions = self.plain_propositions;
        for table in tables {
            propositions.add(table.holds);
        }
        Ok(Interpreted {
            automaton: Cow::Owned(automaton),
            actions: self.actions,
            propositions,
            reach: if is_sparse { Reach::Sparse } else { Reach::Unknown },
        })
    }
}

/// Finds the labels of the actions that instantiation has added since the last call.
fn interpret_new_actions(instances: &Instances, sets: &mut ActionLabels) {
    while let Some(action) = instances.automaton.alphabet.actions.get(sets.len()) {
        let set = match instances.labels_of.get(&Id::new(sets.len())) {
            Some(labels) => LabelSet::of(labels),
            None => labels_of_compound(action, sets),
        };
        sets.add(set);
    }
}

/// The automaton under construction, as one side of a product.
struct InstanceSide<'a> {
    instances: &'a Instances<'a>,
    actions: &'a ActionLabels,
    plain_propositions: &'a PropositionStates,
}

impl<'a> InstanceSide<'a> {
    fn nodes(&self) -> &'a Pool<Node> {
        &self.instances.automaton.nodes
    }

    fn has_propositions(&self) -> bool {
        !self.plain_propositions.is_empty() || !self.instances.tables.is_empty()
    }

    fn value_at(&self, proposition: Id<Proposition>, state: StateId) -> Result<bool, &'a Halt> {
        match proposition.index().checked_sub(self.plain_propositions.len()) {
            Some(table) => self.instances.tables[table].value_at(state),
            None => Ok(self.plain_propositions[proposition].contains(state)),
        }
    }

    /// The value of a node, if the propositions within `depth` levels of it decide that.
    fn value_by_guards(
        &self,
        node: NodeId,
        state: StateId,
        depth: u32,
        product: &mut Product<NodeId>,
    ) -> Option<bool> {
        let (operands, decisive) = match &self.nodes()[node] {
            &Node::Literal(proposition, value) => {
                return Some(self.value_at(proposition, state).ok()? == value);
            }
            Node::Or(operands) => (operands, true),
            Node::And(operands) => (operands, false),
            _ => return None,
        };
        // A junction without operands may be a node that is not defined yet, or has a fault.
        if depth == 0 || operands.is_empty() {
            return None;
        }
        let mut undecided = operands.len();
        for place in product.places_without_transition(self, node) {
            match self.value_by_guards(operands[place], state, depth - 1, product) {
                Some(value) if value == decisive => return Some(decisive),
                Some(_) => undecided -= 1,
                None => {}
            }
        }
        (undecided == 0).then_some(!decisive)
    }
}

/// A modality or a literal is its own only operand. As an operand of another node it is followed at
/// once, and so needs no pairs of its own.
impl PropertySide for InstanceSide<'_> {
    type Variable = NodeId;

    #[inline]
    fn operand_count(&self, node: NodeId) -> usize {
        match &self.nodes()[node] {
            Node::Or(operands) | Node::And(operands) => operands.len(),
            _ => 1,
        }
    }

    #[inline]
    fn operand(&self, node: NodeId, place: usize) -> Operand<NodeId> {
        let operand = match self.nodes()[node] {
            Node::Or(ref operands) | Node::And(ref operands) => operands[place],
            Node::Fixpoint { body, .. } => body,
            Node::Diamond(..) | Node::Box(..) | Node::Literal(..) => node,
        };
        match self.nodes()[operand] {
            Node::Diamond(action, then) | Node::Box(action, then) => {
                Operand::Modality(action, then)
            }
            Node::Literal(proposition, value) => Operand::Literal(proposition, value),
            _ => Operand::Variable(operand),
        }
    }

    #[inline]
    fn labels(&self, action: Id<Action>) -> &LabelSet {
        &self.actions[action]
    }
}
