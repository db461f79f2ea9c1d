//! An automaton on words as a table: for each state, its choices of sets of next states.
//!
//! The states are the nodes behind modalities, with conjunctions taken apart. LTL gives a linear
//! automaton, with a state for each temporal operator. A state's list can be exponential in its formula.

pub(crate) mod choices;
pub(crate) mod ltl;
pub(crate) mod s1s;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::collections::{Adjacency, Id, Interner};
use crate::base::graph::{ComponentSearch, Nesting};
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Node, NodeId, burden};
use crate::logic::omega::alphabet::letters::Letters;
use crate::logic::omega::alternating::choices::{Burden, Choice, minimal, product};
use crate::logic::omega::table::components;
use crate::logic::rewrite::{guard, simplify};

/// The burden of a step that has passed no priority of its target's component.
const FRESH: Burden = Burden::MIN;

pub(crate) fn priority(burden: Burden) -> u32 {
    if burden == FRESH { 0 } else { burden.unsigned_abs() }
}

pub(crate) struct Alternating {
    /// All of these must accept.
    pub start: Vec<u32>,
    /// A burden is the priority of a step within a component. A step into a state that only waits has
    /// priority 1 just if it puts that state off once more, whichever state takes it.
    pub choices: Adjacency<u32, Choice<u32>>,
    pub component: Vec<u32>,
    /// For each state, whether it is alone in its component, and must be left.
    pub only_waits: Vec<bool>,
    /// For each state, the others whose choices are part of each of its own.
    pub includes: Adjacency,
}

impl Alternating {
    /// `automaton` is in terms of atoms.
    pub fn new(automaton: &Automaton, letters: &mut Letters) -> Result<Alternating, Error> {
        letters.begin("listing the choices of states");
        let automaton =
            &guard(simplify(automaton, &mut letters.meter)?, |_| true, &mut letters.meter)?;
        let mut builder = Builder::new(automaton, letters)?;
        let is_inside = |vertex| automaton.node(vertex).action().is_none();
        let states = Vec::from_iter(builder.states.iter().map(|(_, &node)| node));
        let inner = ComponentSearch::default().components(
            automaton,
            states.iter().copied(),
            is_inside,
            &mut letters.meter,
        )?;
        let mut size = 0;
        for vertex in
            automaton.vertices().filter(|&vertex| !is_inside(vertex)).chain(inner.into_items())
        {
            let choices = builder.choices_of(vertex, letters)?;
            size += choices.iter().map(|choice| 4 + choice.demands.len() / 2).sum::<usize>();
            letters.check_size(states.len(), size)?;
            builder.choices[vertex.index()] = choices;
        }

        // Only what can be reached is kept, numbered as it is found.
        let (mut kept, mut choices) = (Interner::default(), Adjacency::default());
        let start = Vec::from_iter(
            builder.parts[&automaton.initial].iter().map(|&state| kept.add(state).to_u32()),
        );
        while let Some(&state) = kept.get(choices.row_count()) {
            choices.push_row(builder.choices[states[state as usize].index()].iter().map(
                |choice| {
                    Choice::new(
                        choice.guard,
                        choice
                            .demands
                            .iter()
                            .map(|&(target, burden)| (kept.add(target).to_u32(), burden))
                            .collect(),
                    )
                },
            ));
        }
        let nodes = Vec::from_iter(kept.iter().map(|(_, &state)| states[state as usize]));
        let mut includes = Adjacency::default();
        for &node in &nodes {
            let inside = builder.conjuncts(node, |id| {
                automaton.nodes[id].priority().is_some()
                    || matches!(automaton.nodes[id], Node::And(_))
            });
            letters.meter.spend(inside.len())?;
            let others = inside
                .into_iter()
                .filter(|&other| other != node)
                .filter_map(|other| builder.states.find(&other));
            includes
                .push_row(others.filter_map(|other| kept.find(&other.to_u32())).map(Id::to_u32));
            letters.check_size(0, includes.items().len())?;
        }
        let component = nodes.iter().map(|node| builder.component[node.index()]).collect();
        let only_waits = nodes.iter().map(|&node| builder.only_waits(node)).collect();
        Ok(Alternating { start, choices, component, only_waits, includes })
    }

    pub fn state_count(&self) -> usize {
        self.choices.row_count()
    }

    /// The steps that stay in their component: source, target and priority.
    pub(crate) fn inner_steps(&self) -> impl Iterator<Item = (u32, u32, u32)> {
        let steps = self.choices.entries().flat_map(|(source, choice)| {
            choice.demands.iter().map(move |&(target, burden)| (source, target, priority(burden)))
        });
        steps.filter(|&(source, target, _)| self.is_inner(source, target))
    }

    pub(crate) fn is_inner(&self, source: u32, target: u32) -> bool {
        self.component[source as usize] == self.component[target as usize]
    }

    /// For each component with a step, its priorities, rising.
    pub(crate) fn priorities(&self) -> FxHashMap<u32, Vec<u32>> {
        let mut all = FxHashMap::<_, Vec<_>>::default();
        for (source, _, priority) in self.inner_steps() {
            let own = all.entry(self.component[source as usize]).or_default();
            if let Err(place) = own.binary_search(&priority) {
                own.insert(place, priority);
            }
        }
        all
    }

    pub(crate) fn successors(&self) -> Adjacency {
        let mut graph = Adjacency::default();
        self.choices.rows().for_each(|row| {
            graph.push_row(
                row.iter().flat_map(|choice| choice.demands.iter().map(|&(target, _)| target)),
            )
        });
        graph
    }

    pub fn is_existential(&self) -> bool {
        self.start.len() <= 1 && self.choices.items().iter().all(|choice| choice.demands.len() <= 1)
    }
}

struct Builder<'a> {
    automaton: &'a Automaton,
    nesting: Nesting<NodeId>,
    /// For each node.
    component: Vec<u32>,
    choices: Vec<Vec<Choice<u32>>>,
    /// For each component: its lowest and its highest priority, and its number of states.
    levels: Vec<Option<(u32, u32)>>,
    state_counts: Vec<u32>,
    states: Interner<Id<Node>>,
    /// The states that stand for the initial node, and for each one behind a modality.
    parts: FxHashMap<Id<Node>, Vec<u32>>,
}

impl<'a> Builder<'a> {
    fn new(automaton: &'a Automaton, letters: &mut Letters) -> Result<Self, Error> {
        let (nesting, (rows, component)) =
            (automaton.nesting(&mut letters.meter)?, components(automaton, letters)?);
        let levels = rows.rows().map(|row| {
            let levels = row.iter().filter_map(|&vertex| nesting.level(vertex));
            levels.clone().min().zip(levels.max())
        });
        let (levels, state_counts) = (levels.collect(), vec![0; rows.row_count()]);
        let is_temporal = automaton.temporal(&mut letters.meter)?;
        // A test and one obligation are better left together.
        let falls_apart = |id: Id<Node>| match &automaton.nodes[id] {
            Node::And(operands) => {
                operands.is_empty()
                    || operands.iter().filter(|operand| is_temporal[operand.index()]).count() > 1
            }
            node => node.priority().is_some() && nesting.level(id).is_none(),
        };
        let falls_apart = Vec::from_iter(automaton.nodes.iter().map(|(id, _)| falls_apart(id)));
        let (choices, (states, parts)) =
            (vec![Vec::new(); automaton.nodes.len()], Default::default());
        let mut builder =
            Builder { automaton, nesting, component, choices, levels, state_counts, states, parts };
        let behind = automaton
            .nodes
            .iter()
            .filter(|(_, node)| node.action().is_some())
            .map(|(_, node)| node.operands()[0]);
        for root in [automaton.initial].into_iter().chain(behind) {
            if !builder.parts.contains_key(&root) {
                let nodes = builder.conjuncts(root, |id| falls_apart[id.index()]);
                letters.meter.spend(nodes.len())?;
                let states = nodes
                    .into_iter()
                    .filter(|id| !falls_apart[id.index()])
                    .map(|id| builder.states.add(id).to_u32())
                    .collect();
                builder.parts.insert(root, states);
            }
        }
        builder.states.iter().for_each(|(_, node)| {
            builder.state_counts[builder.component[node.index()] as usize] += 1
        });
        Ok(builder)
    }

    /// `root` and what it reaches through nodes that are `open`.
    fn conjuncts(&self, root: Id<Node>, open: impl Fn(Id<Node>) -> bool) -> Vec<Id<Node>> {
        let (mut found, mut seen, mut next) = (vec![root], FxHashSet::default(), 0);
        while let Some(&id) = found.get(next) {
            found.extend(
                self.automaton.nodes[id]
                    .operands()
                    .iter()
                    .filter(|&&operand| open(id) && seen.insert(operand)),
            );
            next += 1;
        }
        found
    }

    fn only_waits(&self, state: Id<Node>) -> bool {
        let component = self.component[state.index()] as usize;
        self.levels[component] == Some((1, 1)) && self.state_counts[component] == 1
    }

    /// Those of the node's operands are known, unless it is a modality.
    fn choices_of(&self, id: Id<Node>, letters: &mut Letters) -> Result<Vec<Choice<u32>>, Error> {
        let (node, component) = (&self.automaton.nodes[id], self.component[id.index()]);
        let node_of = |state: u32| self.states[Id::from_u32(state)];
        let operands = node.operands().iter().map(|operand| &self.choices[operand.index()][..]);
        let mut choices = match *node {
            Node::Literal(atom, holds) => {
                minimal([Choice::new(letters.literal(atom.to_u32(), holds)?, Vec::new())], letters)?
            }
            Node::Or(_) => minimal(operands.flatten().cloned(), letters)?,
            Node::And(_) => product(&mut Vec::from_iter(operands), |_| {}, letters)?,
            Node::Fixpoint { body, .. } => self.choices[body.index()].clone(),
            Node::Diamond(_, then) | Node::Box(_, then)
                if self.automaton.nodes[then] == Node::constant(false) =>
            {
                Vec::new()
            }
            Node::Diamond(_, then) | Node::Box(_, then) => {
                let demands = self.parts[&then].iter().map(|&state| {
                    let is_inner = self.component[node_of(state).index()] == component
                        && !self.only_waits(node_of(state));
                    (
                        state,
                        self.levels[component as usize]
                            .filter(|_| is_inner)
                            .map_or(FRESH, |(lowest, _)| burden(lowest)),
                    )
                });
                vec![Choice::new(letters.all, demands.collect())]
            }
        };
        let level = node.priority().and(self.nesting.level(id));
        for (state, own) in choices.iter_mut().flat_map(|choice| &mut choice.demands) {
            if node_of(*state) == id && self.only_waits(id) {
                *own = burden(1);
            } else if let Some(level) = level
                && *own != FRESH
                && self.component[node_of(*state).index()] == component
            {
                *own = burden(priority(*own).max(level));
            }
        }
        Ok(choices)
    }
}
