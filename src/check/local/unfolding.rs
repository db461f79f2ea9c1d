//! Unfolds a formula with data as far as a model needs.
//!
//! The labels alone mostly leave a small automaton, and then that is all. Otherwise a search follows
//! the pairs of an instance and a state that a play can reach, so that a parameter takes just the
//! values that the model gives it, and a term that does not reduce is an error just where it is met.

use std::borrow::Cow;
use std::collections::VecDeque;

use crate::base::collections::{BitSet, Id, IdRange, ids};
use crate::base::text::{Error, ErrorKind};
use crate::check::interpret::label_set::LabelSet;
use crate::check::interpret::{labels, propositions};
use crate::check::local::matching::{Choices, Transitions};
use crate::check::{Checker, Doubts, Reading};
use crate::logic::automaton::{Action, Node, Proposition};
use crate::logic::instantiate::{Instances, ModelView};
use crate::logic::property::{Property, Written};
use crate::model::{Edge, Model, StateId};

/// The nodes that are worth building without a look at the states: without parameters, and with.
const EAGER_NODES: [usize; 2] = [200_000, 500];
/// A position of the product costs the engine about this much less than one of an explicit game.
const SPARSENESS: u64 = 64;

pub(in crate::check) fn read<'p>(
    property: &Property,
    written: &Written,
    checker: &Checker,
    doubts: &mut Doubts,
) -> Result<Reading<'p>, Error> {
    let (model, source) = (checker.model, &*property.source);
    let reading = written.with_instances(
        source,
        ModelView::LabelsAndStates(model),
        &checker.budget,
        |mut instances| {
            if checker.has_evidence {
                instances.keep_origins();
            }
            let (alphabet, meter) = (&instances.automaton.alphabet, &mut instances.evaluator.meter);
            let observed = propositions::interpret(alphabet, source, model, doubts, meter)?;
            let actions = labels::interpret(
                alphabet,
                [].into_iter(),
                source,
                checker,
                doubts,
                |_, _| {},
                meter,
            )?;
            instances
                .unmatched
                .iter()
                .for_each(|&span| doubts.add(|| labels::unmatched(None, span, source, checker)));

            let mut search = Search {
                model,
                actions,
                observed,
                transitions: Transitions::new(model),
                choices: Choices::new(),
                reached: Reached { states: model.stored_states(), ..Reached::default() },
            };
            let most = EAGER_NODES[usize::from(instances.has_parameters())];
            let eager = instances.define_all(most, |instances, action| {
                !search.labels(instances, action).is_empty_among(model.labels().len())
            });
            let is_whole = match eager {
                Err(error)
                    if error.kind() == ErrorKind::Limit && checker.budget.check_time().is_err() =>
                {
                    return Err(error);
                }
                found => {
                    found.is_ok_and(|is_whole| is_whole)
                        && instances.tables.iter().all(|table| table.faulty.is_none())
                }
            };
            if !is_whole {
                let roots = if checker.lists_states {
                    ids(model.stored_states())
                } else {
                    IdRange::only(model.initial)
                };
                roots.for_each(|state| search.reached.add(instances.automaton.initial, state));
                search.run(&mut instances)?;
            }
            search.catch_up(&instances);
            let steps = instances.evaluator.meter.steps();
            let (automaton, tables) =
                instances.finish(|id| is_whole || search.reached.has_some_state(id))?;
            let is_sparse = !is_whole
                && automaton.equation_count() * model.stored_states() as u64
                    > SPARSENESS * search.reached.count;
            let propositions = search
                .observed
                .into_iter()
                .chain(tables.into_iter().map(|table| table.holds))
                .collect();
            Ok((automaton, search.actions, propositions, is_sparse, steps))
        },
    )?;
    let (automaton, actions, propositions, is_sparse, steps) = reading;
    let automaton = written.polarity.apply(automaton);
    Ok(Reading { automaton: Cow::Owned(automaton), actions, propositions, is_sparse, steps })
}

enum States {
    /// Sorted.
    Few(Vec<StateId>),
    Many(BitSet<StateId>),
}

/// The pairs of a node and a state that have been found.
#[derive(Default)]
struct Reached {
    /// How many the model has.
    states: usize,
    by_node: Vec<States>,
    waiting: VecDeque<(Id<Node>, StateId)>,
    count: u64,
}

impl Reached {
    #[inline]
    fn add(&mut self, node: Id<Node>, state: StateId) {
        if node.index() >= self.by_node.len() {
            self.by_node.resize_with(node.index() + 1, || States::Few(Vec::new()));
        }
        let states = &mut self.by_node[node.index()];
        match states {
            States::Many(many) if many.contains(state) => return,
            States::Many(many) => many.insert(state),
            States::Few(few) => {
                let Err(place) = few.binary_search(&state) else { return };
                few.insert(place, state);
                if few.len() > 2 + self.states / 256 {
                    let mut many = BitSet::empty(self.states);
                    few.iter().for_each(|&state| many.insert(state));
                    *states = States::Many(many);
                }
            }
        }
        self.count += 1;
        self.waiting.push_back((node, state));
    }

    fn has_some_state(&self, node: Id<Node>) -> bool {
        let states = self.by_node.get(node.index());
        states.is_some_and(|states| !matches!(states, States::Few(few) if few.is_empty()))
    }
}

struct Search<'m> {
    model: &'m Model,
    actions: Vec<LabelSet>,
    /// The propositions that come before the tables.
    observed: Vec<BitSet<StateId>>,
    transitions: Transitions<'m>,
    choices: Choices<Id<Node>>,
    reached: Reached,
}

impl Search<'_> {
    /// Finds the labels of the actions that are new.
    fn catch_up(&mut self, instances: &Instances) {
        while let Some(action) = instances.automaton.alphabet.actions.get(self.actions.len()) {
            let set = match (action, &instances.evaluator.offers) {
                (Action::Multi(value), Some(offers)) => {
                    let labels = offers.labels.get(value).into_iter().flatten();
                    LabelSet::of(&labels.map(|&label| Id::from_u32(label)).collect::<Vec<_>>())
                }
                _ => labels::combined(action, &self.actions),
            };
            self.actions.push(set);
        }
    }

    fn labels(&mut self, instances: &Instances, action: Id<Action>) -> &LabelSet {
        self.catch_up(instances);
        &self.actions[action.index()]
    }

    /// The operands of a node that may lead somewhere from a state with these transitions.
    #[inline]
    fn open_operands<'i>(
        &mut self,
        id: Id<Node>,
        edges: &[Edge],
        instances: &'i Instances,
    ) -> impl Iterator<Item = Id<Node>> + use<'i> {
        let nodes = &instances.automaton.nodes;
        let operands = nodes[id].operands();
        let labels =
            operands.iter().map(|&operand| Some(&self.actions[nodes[operand].action()?.index()]));
        self.choices.open_at(id, labels, edges).map(|place| operands[place as usize])
    }

    fn run(&mut self, instances: &mut Instances) -> Result<(), Error> {
        let mut is_defined = Vec::new();
        while let Some((id, state)) = self.reached.waiting.pop_front() {
            is_defined.resize(instances.automaton.nodes.len(), false);
            if !std::mem::replace(&mut is_defined[id.index()], true) {
                instances.define(id)?;
                self.catch_up(instances);
            }
            let (node, mut steps) = (&instances.automaton.nodes[id], 1);
            if node.action().is_some() || matches!(node, Node::Literal(..)) {
                steps += self.follow(id, state, instances)?;
            } else if self.truth(id, state, instances, 4).is_none() {
                for operand in self.open_operands(id, &self.model.outgoing[state], instances) {
                    steps += self.follow(operand, state, instances)?;
                }
            }
            let meter = &mut instances.evaluator.meter;
            let within_limits = meter
                .spend(steps)
                .and_then(|()| meter.budget().check_size(self.reached.count, "positions"));
            within_limits.map_err(|error| instances.blame(error))?;
        }
        Ok(())
    }

    /// Takes a modality's steps at once, and queues any other node. Returns the work.
    #[inline]
    fn follow(
        &mut self,
        id: Id<Node>,
        state: StateId,
        instances: &Instances,
    ) -> Result<usize, Error> {
        match instances.automaton.nodes[id] {
            Node::Diamond(action, then) | Node::Box(action, then) => {
                let reach = |edge: Edge| self.reached.add(then, edge.state);
                return Ok(self.transitions.matching(state, &self.actions[action.index()], reach));
            }
            Node::Literal(proposition, _) => {
                if let Some((_, halt)) = self
                    .table(proposition, instances)
                    .and_then(|table| table.faulty.as_ref())
                    .filter(|(states, _)| states.contains(state))
                {
                    return Err(instances.error(halt.clone()));
                }
            }
            _ => self.reached.add(id, state),
        }
        Ok(1)
    }

    fn table<'i>(
        &self,
        proposition: Id<Proposition>,
        instances: &'i Instances,
    ) -> Option<&'i crate::logic::instantiate::Table> {
        instances.tables.get(proposition.index().checked_sub(self.observed.len())?)
    }

    /// The value of a node, if the propositions within `depth` levels of it decide that.
    fn truth(
        &mut self,
        id: Id<Node>,
        state: StateId,
        instances: &Instances,
        depth: u32,
    ) -> Option<bool> {
        if self.observed.is_empty() && instances.tables.is_empty() {
            return None;
        }
        match &instances.automaton.nodes[id] {
            &Node::Literal(proposition, holds) => match self.table(proposition, instances) {
                Some(table)
                    if table.faulty.as_ref().is_some_and(|(states, _)| states.contains(state)) =>
                {
                    None
                }
                Some(table) => Some(table.holds.contains(state) == holds),
                None => Some(self.observed[proposition.index()].contains(state) == holds),
            },
            // A node without operands is not yet defined, or is faulty.
            node @ (Node::Or(operands) | Node::And(operands))
                if depth > 0 && !operands.is_empty() =>
            {
                let (decisive, mut known) = (matches!(node, Node::Or(_)), 0);
                // Those left out are modalities, which no proposition decides.
                for operand in self.open_operands(id, &[], instances) {
                    match self.truth(operand, state, instances, depth - 1) {
                        Some(value) if value == decisive => return Some(value),
                        value => known += usize::from(value.is_some()),
                    }
                }
                (known == operands.len()).then_some(!decisive)
            }
            _ => None,
        }
    }
}
