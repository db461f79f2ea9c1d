//! "Every run of the model is accepted" as a property of its states, which the model checker takes.
//!
//! It is the negation of "some run is accepted by a Büchi automaton for the complement", which is a
//! one-player game. A run that ends in a deadlock repeats one letter for ever. The letters on which
//! that is accepted are worked out here, so the game needs no extra positions for it.

use rustc_hash::FxHashMap;

use super::alphabet::diagram::{self, Decision, FALSE_LEAF, TRUE_LEAF, decisions};
use super::alphabet::{Atoms, Guard, Letters, NEXT, NO_LETTER, alphabet_of};
use super::alternating::Alternating;
use super::buchi::{Buchi, MARKED, remove_alternation};
use super::table::{Edge, INITIAL, TableStateId};
use crate::base::budget::Budget;
use crate::base::collections::{Id, IdVec, Pool};
use crate::base::text::{Error, Span, escape};
use crate::logic::automaton::{Action, Alphabet, Automaton, Node, NodeId, Origin, Proposition};
use crate::logic::formula::Connective;
use crate::logic::rewrite::simplify;

const LEAST_FIXPOINT: u32 = 1;
const GREATEST_FIXPOINT: u32 = 2;

/// An atom that is no proposition is a label. Every node of the result has its origin at `span`.
pub(crate) fn on_runs(
    automaton: Automaton,
    atoms: &Atoms,
    span: Span,
    is_proposition: impl Fn(&str) -> bool,
    budget: &Budget,
) -> Result<Automaton, Error> {
    let letters = &mut atoms.letters(budget)?;
    let complement = Alternating::new(&automaton.dual(), letters)?;
    let violations = remove_alternation(&complement, letters)?
        .into_buchi(letters)?
        .reduced(letters)?
        .degeneralized(letters)?
        .reduced(letters)?;
    let some_violation = Builder::new(atoms, is_proposition).some_run_of(&violations, letters)?;
    let mut result = simplify(&some_violation.dual(), &mut letters.meter)?;
    result.origins = vec![Origin { span, ..Origin::default() }; result.nodes.len()];
    Ok(result)
}

/// What the atoms are in the model. Each is in one of the two maps.
#[derive(Default)]
struct Meanings {
    /// The atoms that are tested in a state.
    propositions: FxHashMap<u32, Id<Proposition>>,
    /// The atoms that are tested on the label of the next step.
    labels: FxHashMap<u32, Id<Action>>,
}

struct Builder {
    nodes: Pool<Node>,
    alphabet: Alphabet,
    meanings: Meanings,
    /// The node that reads a letter of a guard and goes on at a node.
    steps: FxHashMap<(Guard, NodeId), NodeId>,
}

impl Builder {
    fn new(atoms: &Atoms, is_proposition: impl Fn(&str) -> bool) -> Builder {
        let mut alphabet = alphabet_of([]);
        let mut meanings = Meanings::default();
        for (atom, (name, span)) in (0..).zip(atoms.names_and_spans()) {
            if is_proposition(name) {
                let proposition = Proposition::Name(name.into());
                meanings.propositions.insert(atom, alphabet.add_proposition(proposition, span));
            } else {
                let action =
                    if name == "tau" { Action::Tau } else { Action::Text(escape(name).into()) };
                meanings.labels.insert(atom, alphabet.add_action(action, span));
            }
        }
        Builder { nodes: Pool::default(), alphabet, meanings, steps: FxHashMap::default() }
    }

    /// The property that some run is accepted by `buchi`, which must have one mark.
    fn some_run_of(mut self, buchi: &Buchi, letters: &mut Letters) -> Result<Automaton, Error> {
        let state_nodes: IdVec<TableStateId, NodeId> =
            buchi.table.row_ids().map(|_| self.nodes.add(Node::constant(true))).collect();
        let falsity = self.nodes.add(Node::constant(false));
        let is_deadlock = self.nodes.add(Node::Box(NEXT, falsity));
        let deadlock_letters = self.accepted_in_deadlock(buchi, letters)?;

        for (state, edges) in buchi.table.iter() {
            if buchi.is_accepting_sink(state, letters) {
                // Whatever follows is accepted, so the node stays `true`, and a counterexample ends here.
                continue;
            }
            let has_accepted_letter = diagram::add_test(
                &letters.bdds[deadlock_letters[state]],
                |atom| self.meanings.propositions[&atom],
                &mut self.nodes,
            );
            let mut choices =
                vec![self.nodes.add(Node::And(vec![is_deadlock, has_accepted_letter]))];

            // If all edges are marked, the state's own fixpoint stands for their marks.
            let all_are_marked = edges.iter().all(|edge| edge.colour == MARKED);
            for edge in edges {
                let mut step = self.step(edge.guard, state_nodes[edge.target], letters)?;
                if edge.colour == MARKED && !all_are_marked {
                    step = self.nodes.add(fixpoint(GREATEST_FIXPOINT, step));
                }
                choices.push(step);
            }
            let priority = if all_are_marked { GREATEST_FIXPOINT } else { LEAST_FIXPOINT };
            let body = self.nodes.add(Node::Or(choices));
            self.nodes[state_nodes[state]] = fixpoint(priority, body);
        }
        let initial = state_nodes[INITIAL];
        Ok(Automaton { nodes: self.nodes, initial, alphabet: self.alphabet, origins: Vec::new() })
    }

    /// For each state, the valuations of the propositions whose endless repetition, with no label, it
    /// accepts. This is Büchi's nested fixpoint, computed for all valuations at once.
    fn accepted_in_deadlock(
        &self,
        buchi: &Buchi,
        letters: &mut Letters,
    ) -> Result<IdVec<TableStateId, Guard>, Error> {
        let mut edges = Vec::new();
        for (source, &edge) in buchi.table.entries() {
            let guard = self.without_labels(edge.guard, letters)?;
            edges.push((source, Edge { guard, ..edge }));
        }
        let every_valuation = self.without_labels(letters.all, letters)?;
        let mut accepted = IdVec::filled(every_valuation, buchi.state_count());
        loop {
            let next = reach_marked_edge_into(&accepted, &edges, letters)?;
            if next == accepted {
                return Ok(accepted);
            }
            accepted = next;
        }
    }

    /// What a guard asks of the propositions if no label holds.
    fn without_labels(&self, mut guard: Guard, letters: &mut Letters) -> Result<Guard, Error> {
        for atom in diagram::variables(&letters.bdds[guard]) {
            if self.meanings.labels.contains_key(&atom) {
                guard = letters.restrict(guard, atom, false)?;
            }
        }
        Ok(guard)
    }

    /// The node that tests the propositions of a guard in the state and its labels on a step, and goes on
    /// at `target`. It splits on one proposition after the other, depth first, with a stack of its own.
    fn step(
        &mut self,
        guard: Guard,
        target: NodeId,
        letters: &mut Letters,
    ) -> Result<NodeId, Error> {
        let mut stack = vec![guard];
        while let Some(&current) = stack.last() {
            if self.steps.contains_key(&(current, target)) {
                stack.pop();
                continue;
            }
            let atoms = decisions(&letters.bdds[current]).map(|decision| decision.variable);
            let first_proposition =
                atoms.filter(|atom| self.meanings.propositions.contains_key(atom)).min();
            let node = match first_proposition {
                None => Node::Diamond(self.action(current, letters), target),
                Some(atom) => {
                    let low = letters.restrict(current, atom, false)?;
                    let high = letters.restrict(current, atom, true)?;
                    let Some(&if_false) = self.steps.get(&(low, target)) else {
                        stack.push(low);
                        continue;
                    };
                    let Some(&if_true) = self.steps.get(&(high, target)) else {
                        stack.push(high);
                        continue;
                    };
                    self.case_split(self.meanings.propositions[&atom], if_false, if_true)
                }
            };
            self.steps.insert((current, target), self.nodes.add(node));
            letters.check_edges(self.nodes.len())?;
        }
        Ok(self.steps[&(guard, target)])
    }

    fn case_split(&mut self, test: Id<Proposition>, if_false: NodeId, if_true: NodeId) -> Node {
        let mut cases = Vec::new();
        for (holds, then) in [(false, if_false), (true, if_true)] {
            let literal = self.nodes.add(Node::Literal(test, holds));
            cases.push(self.nodes.add(Node::And(vec![literal, then])));
        }
        Node::Or(cases)
    }

    /// The action formula for a guard that depends on labels alone.
    fn action(&mut self, guard: Guard, letters: &Letters) -> Id<Action> {
        let bdd = &letters.bdds[guard];
        let actions = &mut self.alphabet.actions;
        let mut formulas =
            vec![actions.add(Action::Constant(false)), actions.add(Action::Constant(true))];
        for Decision { variable, low, high } in decisions(bdd) {
            let label = self.meanings.labels[&variable];
            let other_label = actions.add(Action::Not(label));
            let mut case = |test: Id<Action>, next: usize| match next {
                FALSE_LEAF => None,
                TRUE_LEAF => Some(test),
                _ => Some(actions.add(Action::Binary(Connective::And, test, formulas[next]))),
            };
            let formula = match (case(other_label, low), case(label, high)) {
                (Some(one), Some(other)) => actions.add(Action::Binary(Connective::Or, one, other)),
                (Some(only), None) | (None, Some(only)) => only,
                (None, None) => formulas[FALSE_LEAF],
            };
            formulas.push(formula);
        }
        formulas[diagram::root(bdd)]
    }
}

fn fixpoint(priority: u32, body: NodeId) -> Node {
    Node::Fixpoint { priority, body, name: None }
}

/// For each state, the letters whose repetition can lead it over a marked edge to a state that has the
/// same letter in its `goal`. Each of the `edges` comes with its source.
fn reach_marked_edge_into(
    goal: &IdVec<TableStateId, Guard>,
    edges: &[(TableStateId, Edge)],
    letters: &mut Letters,
) -> Result<IdVec<TableStateId, Guard>, Error> {
    let mut reaching = IdVec::filled(NO_LETTER, goal.len());
    loop {
        letters.meter.spend(edges.len())?;
        let mut has_grown = false;
        // States are numbered as they are found, so values flow best from the last edge to the first.
        for &(source, edge) in edges.iter().rev() {
            let at_target =
                if edge.colour == MARKED { goal[edge.target] } else { reaching[edge.target] };
            let by_this_edge = letters.and(edge.guard, at_target)?;
            let grown = letters.or(reaching[source], by_this_edge)?;
            has_grown |= grown != reaching[source];
            reaching[source] = grown;
        }
        if !has_grown {
            return Ok(reaching);
        }
    }
}
