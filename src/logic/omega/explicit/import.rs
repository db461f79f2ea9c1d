//! From an automaton with any acceptance to an [`Automaton`], whose condition is parity.
//!
//! Each path carries a memory. For marks that recur, that is a leaf of the Zielonka tree of its
//! component. For marks that occur, it is what remains of the condition, which for weak parity is the
//! least colour so far (Lemma 5 of Löding and Thomas). Linear in the pairs of a state and a memory.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::acceptance::{is_complemented, set_of};
use super::zielonka_tree::{Leaf, TreeNodeId, Variables, ZielonkaTree};
use super::{Transition, WordAutomaton, sccs_of};
use crate::base::budget::Budget;
use crate::base::collections::{Id, IdVec, Pool, Reachable};
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Node, NodeId};
use crate::logic::omega::alphabet::{Guard, Letters, NEXT, alphabet_of, diagram};
use crate::logic::omega::sccs::{SccId, Sccs};

#[derive(Clone, PartialEq, Eq, Hash)]
enum Memory {
    Leaf(Leaf),
    /// The condition, with `true` in place of each variable that has been seen.
    Remainder(Guard),
}

/// A state of the result.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    state: u32,
    memory: Memory,
}

impl WordAutomaton {
    pub fn to_automaton(&self, budget: &Budget) -> Result<Automaton, Error> {
        let mut import = Import::new(self, budget)?;
        import.find_roots()?;
        let initial = import.add_initial_node();
        import.define_states()?;
        let alphabet = alphabet_of(self.atoms.iter().map(|(name, span)| (name.as_str(), *span)));
        Ok(Automaton { nodes: import.nodes, initial, alphabet, origins: Vec::new() })
    }
}

struct Import<'a> {
    source: &'a WordAutomaton,
    sccs: Sccs<u32>,
    /// It holds the diagrams over the variables of the condition, and the meter.
    store: Letters<'a>,
    /// The variables on which the condition depends.
    variables: Variables,
    tree: ZielonkaTree,
    roots: IdVec<SccId, TreeNodeId>,
    initial_memory: Memory,
    reached: Reachable<Key, Id<Key>>,
    /// The node of a state is reserved when the state is reached, and defined when it is expanded.
    state_nodes: IdVec<Id<Key>, NodeId>,
    /// The node that tests each guard.
    tests: FxHashMap<Guard, NodeId>,
    nodes: Pool<Node>,
}

impl<'a> Import<'a> {
    fn new(source: &'a WordAutomaton, budget: &'a Budget) -> Result<Self, Error> {
        let mut store = source.acceptance.new_store(budget)?;
        store.begin("making the acceptance a parity condition");
        let condition = source.acceptance.function(&mut store)?;
        let initial_memory = if source.has_occurrence_acceptance {
            Memory::Remainder(condition)
        } else {
            Memory::Leaf(Leaf::default())
        };
        Ok(Import {
            source,
            sccs: sccs_of(&source.transitions, &mut store.meter)?,
            variables: diagram::variables(&store.bdds[condition]),
            tree: ZielonkaTree::new(store.bdds[condition].clone()),
            store,
            roots: IdVec::default(),
            initial_memory,
            reached: Reachable::default(),
            state_nodes: IdVec::default(),
            tests: FxHashMap::default(),
            nodes: Pool::default(),
        })
    }

    /// The variables of the condition that would hold if this transition recurred.
    fn seen_on(&self, transition: &Transition) -> Variables {
        let is_seen = |&variable: &u32| {
            let is_in_set = transition.marks.binary_search(&set_of(variable)).is_ok();
            if is_complemented(variable) { !is_in_set } else { is_in_set }
        };
        self.variables.iter().copied().filter(is_seen).collect()
    }

    /// The root of a component's tree has the variables that are seen inside that component.
    fn find_roots(&mut self) -> Result<(), Error> {
        for (_, members) in self.sccs.iter() {
            let mut seen = BTreeSet::new();
            for transition in self.source.inner_transitions(members, &self.sccs) {
                self.store.meter.spend(self.variables.len())?;
                seen.extend(self.seen_on(transition));
            }
            self.roots.add(self.tree.root(seen.into_iter().collect()));
        }
        Ok(())
    }

    fn add_initial_node(&mut self) -> NodeId {
        let mut alternatives = Vec::new();
        for start in &self.source.starts {
            let key = |&state: &u32| Key { state, memory: self.initial_memory.clone() };
            let keys = start.iter().map(key).collect();
            alternatives.push(self.conjunction(keys));
        }
        self.nodes.add(Node::Or(alternatives))
    }

    fn define_states(&mut self) -> Result<(), Error> {
        while let Some((id, key)) = self.reached.next_to_expand() {
            let transitions = &self.source.transitions[key.state];
            let mut choices = Vec::new();
            for transition in transitions {
                choices.push(self.add_transition(&key, transition)?);
            }
            self.nodes[self.state_nodes[id]] = Node::Or(choices);
            self.store.meter.spend(transitions.len() * (1 + self.variables.len()))?;
            self.store.check_size(self.reached.len(), self.nodes.len())?;
        }
        Ok(())
    }

    /// The node that tests the guard of a transition and takes its step.
    fn add_transition(&mut self, from: &Key, transition: &Transition) -> Result<NodeId, Error> {
        let is_inner = transition.is_inner(from.state, &self.sccs);
        let (memory, priority) = match &from.memory {
            &Memory::Remainder(remainder) => self.after_occurrence(remainder, transition)?,
            Memory::Leaf(leaf) if is_inner => {
                let root = self.roots[self.sccs.of(from.state)];
                let seen = self.seen_on(transition);
                let (leaf, priority) = self.tree.step(root, leaf, &seen, &mut self.store)?;
                (Memory::Leaf(leaf), priority)
            }
            Memory::Leaf(_) => (self.initial_memory.clone(), 0),
        };

        let mut keys = Vec::new();
        for &state in &transition.targets {
            // What recurs does not depend on the components that a path has left.
            let remembers =
                self.source.has_occurrence_acceptance || self.sccs.are_together(from.state, state);
            let memory = if remembers { &memory } else { &self.initial_memory };
            keys.push(Key { state, memory: memory.clone() });
        }
        let then = self.conjunction(keys);
        let mut step = self.nodes.add(Node::Diamond(NEXT, then));
        if is_inner {
            step = self.nodes.add(Node::Fixpoint { priority, body: step, name: None });
        }
        let test = self.test_of(transition.guard);
        Ok(self.nodes.add(Node::And(vec![test, step])))
    }

    /// The memory after a transition, and a priority that accepts if the marks so far would.
    fn after_occurrence(
        &mut self,
        mut remainder: Guard,
        transition: &Transition,
    ) -> Result<(Memory, u32), Error> {
        for variable in self.seen_on(transition) {
            remainder = self.store.restrict(remainder, variable, true)?;
        }
        let accepts = diagram::evaluate(&self.store.bdds[remainder], |_| false);
        Ok((Memory::Remainder(remainder), if accepts { 0 } else { 1 }))
    }

    /// The node that says that all these states accept.
    fn conjunction(&mut self, keys: Vec<Key>) -> NodeId {
        let operands: Vec<NodeId> = keys.into_iter().map(|key| self.node_of(key)).collect();
        match operands[..] {
            [only] => only,
            _ => self.nodes.add(Node::And(operands)),
        }
    }

    fn node_of(&mut self, key: Key) -> NodeId {
        let id = self.reached.number(key);
        if self.state_nodes.get(id).is_none() {
            self.state_nodes.add(self.nodes.add(Node::constant(false)));
        }
        self.state_nodes[id]
    }

    fn test_of(&mut self, guard: Guard) -> NodeId {
        let bdd = &self.source.guards[guard];
        let add_test = || diagram::add_test(bdd, Id::from_u32, &mut self.nodes);
        *self.tests.entry(guard).or_insert_with(add_test)
    }
}
