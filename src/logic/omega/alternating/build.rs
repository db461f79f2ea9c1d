//! Builds an alternating automaton from a formula graph that is in terms of atoms.
//!
//! The states are the nodes behind modalities, with conjunctions split into their operands. LTL gives
//! a linear automaton, with a state for each temporal operator. The choices of a state are the
//! disjunctive normal form of its formula, so their number can be exponential in that.

use rustc_hash::FxHashMap;

use super::{AltStateId, Alternating, Choice, Demand, NO_PRIORITY};
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, DenseReachable, Id, IdVec, Interner, Reachable};
use crate::base::graph::{ComponentSearch, Nesting};
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Node, NodeId};
use crate::logic::omega::alphabet::Letters;
use crate::logic::omega::sccs::{SccId, Sccs};
use crate::logic::rewrite::{guard, simplify};

/// A node that becomes a state if it turns out to be reachable.
type CandidateId = Id<NodeId>;

impl Alternating {
    /// `automaton` must be in terms of atoms.
    pub fn new(automaton: &Automaton, letters: &mut Letters) -> Result<Alternating, Error> {
        letters.begin("listing the choices of states");
        let simplified = simplify(automaton, &mut letters.meter)?;
        let guarded = guard(simplified, |_| true, &mut letters.meter)?;
        let mut builder = Builder::new(&guarded, &mut letters.meter)?;
        builder.find_candidates(&mut letters.meter)?;
        builder.list_choices(letters)?;
        builder.reachable_part(letters)
    }
}

/// What is known of a strongly connected component of the formula graph.
#[derive(Clone, Copy)]
struct ComponentInfo {
    /// The lowest and the highest of its priorities, if it has a cycle.
    levels: Option<(u32, u32)>,
    candidate_count: u32,
}

struct Builder<'a> {
    automaton: &'a Automaton,
    nesting: Nesting<NodeId>,
    sccs: Sccs<NodeId>,
    components: IdVec<SccId, ComponentInfo>,
    candidates: Interner<NodeId>,
    /// For the initial node and for each one behind a modality: the candidates whose conjunction it is.
    conjuncts: FxHashMap<NodeId, Vec<CandidateId>>,
    choices: IdVec<NodeId, Vec<Choice<CandidateId>>>,
}

impl<'a> Builder<'a> {
    fn new(automaton: &'a Automaton, meter: &mut Meter) -> Result<Self, Error> {
        let nesting = automaton.nesting(meter)?;
        let sccs = Sccs::new(automaton, meter)?;
        let mut components = IdVec::default();
        for (_, members) in sccs.iter() {
            let levels = members.iter().filter_map(|&node| nesting.level(node));
            let lowest = levels.clone().min();
            components.add(ComponentInfo { levels: lowest.zip(levels.max()), candidate_count: 0 });
        }
        Ok(Builder {
            automaton,
            nesting,
            sccs,
            components,
            candidates: Interner::default(),
            conjuncts: FxHashMap::default(),
            choices: IdVec::filled(Vec::new(), automaton.nodes.len()),
        })
    }

    /// Splits the initial node, and each one behind a modality, into its conjuncts.
    fn find_candidates(&mut self, meter: &mut Meter) -> Result<(), Error> {
        let is_split = self.nodes_to_split(meter)?;
        let mut roots = vec![self.automaton.initial];
        for node in self.automaton.nodes.items() {
            if let Node::Diamond(_, then) | Node::Box(_, then) = *node {
                roots.push(then);
            }
        }
        for root in roots {
            if self.conjuncts.contains_key(&root) {
                continue;
            }
            let nodes = self.reached_through(root, |node| is_split[node]);
            meter.spend(nodes.len())?;
            let leaves = nodes.into_iter().filter(|&node| !is_split[node]);
            let conjuncts = leaves.map(|node| self.candidates.add(node)).collect();
            self.conjuncts.insert(root, conjuncts);
        }
        for (_, &node) in self.candidates.iter() {
            self.components[self.sccs.of(node)].candidate_count += 1;
        }
        Ok(())
    }

    /// For each node, whether its operands become states in its place.
    fn nodes_to_split(&self, meter: &mut Meter) -> Result<IdVec<NodeId, bool>, Error> {
        let is_temporal = self.automaton.temporal(meter)?;
        let is_split = |id: NodeId| match &self.automaton.nodes[id] {
            // Tests of the letter and a single temporal operand are better left together.
            Node::And(operands) => {
                let temporal = operands.iter().filter(|operand| is_temporal[operand.index()]);
                operands.is_empty() || temporal.count() > 1
            }
            Node::Fixpoint { .. } => self.nesting.level(id).is_none(),
            _ => false,
        };
        Ok(self.automaton.nodes.ids().map(is_split).collect())
    }

    /// `root`, and what it reaches through nodes that are open.
    fn reached_through(&self, root: NodeId, is_open: impl Fn(NodeId) -> bool) -> Vec<NodeId> {
        let mut reached = Reachable::<NodeId, u32>::starting_at(root);
        while let Some((_, node)) = reached.next_to_expand() {
            if is_open(node) {
                for &operand in self.automaton.nodes[node].operands() {
                    reached.number(operand);
                }
            }
        }
        reached.keys().copied().collect()
    }

    /// Computes the choices of the modalities, and then bottom up those of the nodes above them.
    fn list_choices(&mut self, letters: &mut Letters) -> Result<(), Error> {
        let automaton = self.automaton;
        let is_modality = |node: NodeId| automaton.nodes[node].action().is_some();
        let modalities = automaton.nodes.ids().filter(|&node| is_modality(node));
        // The automaton is guarded, so each of these components is a single node.
        let bottom_up = ComponentSearch::default().components(
            automaton,
            self.candidates.iter().map(|(_, &node)| node),
            |node| !is_modality(node),
            &mut letters.meter,
        )?;
        let mut size = 0;
        for node in modalities.chain(bottom_up.into_items()) {
            let mut choices = self.choices_of(node, letters)?;
            self.apply_priority_of(node, &mut choices);
            size += choices.iter().map(|choice| 4 + choice.demands.len() / 2).sum::<usize>();
            letters.check_size(self.candidates.len(), size)?;
            self.choices[node] = choices;
        }
        Ok(())
    }

    /// Unless the node is a modality, the choices of its operands must be known.
    fn choices_of(
        &self,
        id: NodeId,
        letters: &mut Letters,
    ) -> Result<Vec<Choice<CandidateId>>, Error> {
        let node = &self.automaton.nodes[id];
        let of_operands = node.operands().iter().map(|&operand| self.choices[operand].as_slice());
        match *node {
            Node::Literal(atom, holds) => {
                let guard = letters.literal(atom.to_u32(), holds)?;
                Choice::disjunction([Choice::new(guard, Vec::new())], letters)
            }
            Node::Or(_) => Choice::disjunction(of_operands.flatten().cloned(), letters),
            Node::And(_) => Choice::conjunction(of_operands.collect(), |_| {}, letters),
            Node::Fixpoint { body, .. } => Ok(self.choices[body].clone()),
            Node::Diamond(_, then) | Node::Box(_, then) => {
                if self.automaton.nodes[then] == Node::constant(false) {
                    return Ok(Vec::new());
                }
                let steps = self.conjuncts[&then].iter().map(|&target| self.step(id, target));
                Ok(vec![Choice::new(letters.all, steps.collect())])
            }
        }
    }

    /// The step of a modality to one of its conjuncts. Within a component it starts out with the lowest
    /// priority there, which the fixpoints above the modality then raise.
    fn step(&self, modality: NodeId, target: CandidateId) -> Demand<CandidateId> {
        let node = self.candidates[target];
        if self.sccs.are_together(modality, node)
            && !self.is_eventuality(node)
            && let Some((lowest, _)) = self.components[self.sccs.of(modality)].levels
        {
            return Demand::with_priority(target, lowest);
        }
        Demand { key: target, strength: NO_PRIORITY }
    }

    /// Records in the steps of `choices` that they have passed the node `id`.
    fn apply_priority_of(&self, id: NodeId, choices: &mut [Choice<CandidateId>]) {
        let is_fixpoint = self.automaton.nodes[id].priority().is_some();
        let level = if is_fixpoint { self.nesting.level(id) } else { None };
        for step in choices.iter_mut().flat_map(|choice| &mut choice.demands) {
            let target = self.candidates[step.key];
            if target == id && self.is_eventuality(id) {
                *step = Demand::with_priority(step.key, 1);
            } else if let Some(level) = level
                && step.strength != NO_PRIORITY
                && self.sccs.are_together(id, target)
            {
                *step = Demand::with_priority(step.key, step.priority().max(level));
            }
        }
    }

    fn is_eventuality(&self, candidate: NodeId) -> bool {
        let component = self.components[self.sccs.of(candidate)];
        component.levels == Some((1, 1)) && component.candidate_count == 1
    }

    /// The automaton of the candidates that the initial node reaches.
    fn reachable_part(&self, letters: &mut Letters) -> Result<Alternating, Error> {
        let mut reached = DenseReachable::<CandidateId, AltStateId>::below(self.candidates.len());
        let initial_conjuncts = &self.conjuncts[&self.automaton.initial];
        let start = initial_conjuncts.iter().map(|&candidate| reached.number(candidate)).collect();
        let mut choices = Adjacency::default();
        while let Some((_, candidate)) = reached.next_to_expand() {
            let own = &self.choices[self.candidates[candidate]];
            choices.push_row(own.iter().map(|choice| {
                let mut demands = Vec::with_capacity(choice.demands.len());
                for &Demand { key, strength } in &choice.demands {
                    demands.push(Demand { key: reached.number(key), strength });
                }
                Choice::new(choice.guard, demands)
            }));
        }

        let nodes: Vec<NodeId> = reached.keys().map(|&key| self.candidates[key]).collect();
        let state_of = |node: NodeId| reached.find(&self.candidates.find(&node)?);
        let is_conjunctive = |node: NodeId| {
            matches!(self.automaton.nodes[node], Node::And(_) | Node::Fixpoint { .. })
        };
        let mut implied = Adjacency::default();
        for &node in &nodes {
            let parts = self.reached_through(node, is_conjunctive);
            letters.meter.spend(parts.len())?;
            implied.push_row(parts.into_iter().filter(|&part| part != node).filter_map(state_of));
            letters.check_edges(implied.items().len())?;
        }
        Ok(Alternating {
            start,
            choices,
            component: nodes.iter().map(|&node| self.sccs.of(node)).collect(),
            is_eventuality: nodes.iter().map(|&node| self.is_eventuality(node)).collect(),
            implied,
        })
    }
}
