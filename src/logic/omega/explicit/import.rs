//! From an automaton with any acceptance to the one automaton type, whose condition is parity.
//!
//! Each path carries a memory. For marks that recur it is a leaf of the Zielonka tree of its component,
//! of which a parity condition in any spelling has one. For marks that occur it is what remains of the
//! condition, which for weak parity is the least colour so far (Lemma 5 of Löding and Thomas).
//! Source: Zielonka, "Infinite games on finitely coloured graphs", 1998.

use biodivine_lib_bdd::Bdd;
use rustc_hash::FxHashMap;

use crate::base::budget::Budget;
use crate::base::collections::{Id, Interner, Pool};
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Node, Proposition};
use crate::logic::omega::alphabet::atoms::{NEXT, alphabet_of};
use crate::logic::omega::alphabet::letters::{Guard, Letters, decisions};
use crate::logic::omega::explicit::{Transition, WordAutomaton};
use crate::logic::omega::table::components;

/// The priority at the root of a tree, which is less deep than a condition has variables.
const TOP: u32 = 1 << 20;

/// Variables of the condition, sorted.
type Set = Vec<u32>;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Memory {
    /// The places of a leaf and of its ancestors among their siblings. Any that are missing are 0.
    Leaf(Vec<usize>),
    Remainder(Guard),
}

impl WordAutomaton {
    pub fn to_automaton(&self, budget: &Budget) -> Result<Automaton, Error> {
        let mut marks = Letters::new(2 * self.acceptance.sets as usize, budget)?;
        marks.begin("making the acceptance a parity condition");
        let function = self.acceptance.function(&mut marks)?;
        let mut variables =
            Vec::from_iter(decisions(&marks.bdds[function]).map(|(variable, ..)| variable));
        variables.sort_unstable();
        variables.dedup();
        let seen = |edge: &Transition| {
            let is_seen = |variable: &u32| {
                edge.marks.binary_search(&(variable / 2)).is_ok() == variable.is_multiple_of(2)
            };
            Set::from_iter(variables.iter().copied().filter(is_seen))
        };
        let (rows, component) = components(&self.successors(), &mut marks)?;
        let stays =
            |source: u32, target: u32| component[source as usize] == component[target as usize];
        let mut tree =
            Tree { function, sets: Interner::default(), children: FxHashMap::default(), marks };
        let mut roots = Vec::new();
        for members in rows.rows() {
            let edges = members.iter().flat_map(|&state| &self.transitions[state]);
            let mut all = std::collections::BTreeSet::new();
            for edge in
                edges.filter(|edge| edge.targets.iter().any(|&target| stays(members[0], target)))
            {
                tree.marks.meter.spend(variables.len())?;
                all.extend(seen(edge));
            }
            roots.push(tree.sets.add(Set::from_iter(all)));
        }

        // The node of a state is reserved when the state is found.
        let (mut nodes, mut states, mut places) =
            (Pool::default(), Interner::default(), Vec::new());
        let conjunction = |keys: Vec<(u32, Memory)>,
                           nodes: &mut Pool<Node>,
                           states: &mut Interner<_>,
                           places: &mut Vec<_>| {
            let mut node = |key| {
                let index = states.add(key).index();
                places.extend((index == places.len()).then(|| nodes.add(Node::constant(false))));
                places[index]
            };
            let parts = Vec::from_iter(keys.into_iter().map(&mut node));
            if let [only] = parts[..] { only } else { nodes.add(Node::And(parts)) }
        };
        let blank = if self.goes_by_occurrence {
            Memory::Remainder(function)
        } else {
            Memory::Leaf(Vec::new())
        };
        let starts = self.starts.iter().map(|start| {
            conjunction(
                start.iter().map(|&state| (state, blank.clone())).collect(),
                &mut nodes,
                &mut states,
                &mut places,
            )
        });
        let starts = Node::Or(starts.collect());
        let (initial, mut tests, mut next) = (nodes.add(starts), FxHashMap::default(), 0);
        while let Some((state, memory)) = states.get(next).cloned() {
            let mut choices = Vec::new();
            for edge in &self.transitions[state] {
                let is_inner = edge.targets.iter().any(|&target| stays(state, target));
                let (after, priority) = match &memory {
                    &Memory::Remainder(remainder) => {
                        tree.after_occurrence(remainder, &seen(edge))?
                    }
                    Memory::Leaf(leaf) if is_inner => tree.after_step(
                        roots[component[state as usize] as usize],
                        leaf,
                        &seen(edge),
                    )?,
                    Memory::Leaf(_) => (blank.clone(), 0),
                };
                let keys = edge.targets.iter().map(|&target| {
                    (
                        target,
                        if self.goes_by_occurrence || stays(state, target) {
                            after.clone()
                        } else {
                            blank.clone()
                        },
                    )
                });
                let then = conjunction(keys.collect(), &mut nodes, &mut states, &mut places);
                let body = nodes.add(Node::Diamond(NEXT, then));
                let step = if is_inner {
                    nodes.add(Node::Fixpoint { priority, body, name: None })
                } else {
                    body
                };
                let test = *tests
                    .entry(edge.guard)
                    .or_insert_with(|| test_nodes(&self.guards[edge.guard], Id::new, &mut nodes));
                choices.push(nodes.add(Node::And(vec![test, step])));
            }
            nodes[places[next]] = Node::Or(choices);
            next += 1;
            tree.marks.meter.spend(self.transitions[state].len() * (1 + variables.len()))?;
            tree.marks.check_size(states.len(), nodes.len())?;
        }
        let alphabet = alphabet_of(self.atoms.iter().map(|(name, span)| (&**name, *span)));
        Ok(Automaton { nodes, initial, alphabet, origins: Vec::new() })
    }
}

/// The node that tests a guard, as large as its diagram.
pub(crate) fn test_nodes(
    guard: &Bdd,
    atom: impl Fn(usize) -> Id<Proposition>,
    nodes: &mut Pool<Node>,
) -> Id<Node> {
    let mut below = Vec::from([false, true].map(|value| nodes.add(Node::constant(value))));
    for (variable, low, high) in decisions(guard) {
        let cases = [(false, low), (true, high)].into_iter().filter(|&(_, place)| place > 0).map(
            |(holds, place)| {
                let literal = nodes.add(Node::Literal(atom(variable as usize), holds));
                if place == 1 { literal } else { nodes.add(Node::And(vec![literal, below[place]])) }
            },
        );
        let cases = Vec::from_iter(cases);
        below.push(if let [only] = cases[..] { only } else { nodes.add(Node::Or(cases)) });
    }
    below[guard.size() - 1]
}

/// The children of a set are its largest subsets with the other verdict.
struct Tree<'m> {
    function: Guard,
    sets: Interner<Set>,
    /// With whether the set itself accepts.
    children: FxHashMap<Id<Set>, (bool, Vec<Id<Set>>)>,
    marks: Letters<'m>,
}

impl Tree<'_> {
    fn accepts(&self, function: Guard, set: &Set) -> bool {
        let (bdd, mut values) = (&self.marks.bdds[function], vec![false, true]);
        decisions(bdd).for_each(|(variable, low, high)| {
            values.push(values[if set.binary_search(&variable).is_ok() { high } else { low }])
        });
        values[bdd.size() - 1]
    }

    fn after_occurrence(&mut self, remainder: Guard, seen: &Set) -> Result<(Memory, u32), Error> {
        let remainder = seen
            .iter()
            .try_fold(remainder, |rest, &variable| self.marks.restrict(rest, variable, true))?;
        Ok((Memory::Remainder(remainder), u32::from(!self.accepts(remainder, &Set::new()))))
    }

    /// The deepest ancestor that has what is seen gives the priority, and turns to its next child.
    fn after_step(
        &mut self,
        mut node: Id<Set>,
        leaf: &[usize],
        seen: &Set,
    ) -> Result<(Memory, u32), Error> {
        let mut path = Vec::new();
        loop {
            self.expand(node)?;
            self.marks.meter.spend(1 + seen.len())?;
            let ((accepts, children), place) =
                (&self.children[&node], leaf.get(path.len()).copied().unwrap_or(0));
            let priority = TOP - 2 * path.len() as u32 + u32::from(!accepts);
            match children.get(place) {
                Some(&child)
                    if seen
                        .iter()
                        .all(|variable| self.sets[child].binary_search(variable).is_ok()) =>
                {
                    node = child
                }
                _ => {
                    path.push((place + 1) % children.len().max(1));
                    while path.pop_if(|place| *place == 0).is_some() {}
                    return Ok((Memory::Leaf(path), priority));
                }
            }
            path.push(place);
        }
    }

    fn expand(&mut self, node: Id<Set>) -> Result<(), Error> {
        if self.children.contains_key(&node) {
            return Ok(());
        }
        let (set, bdd) = (self.sets[node].clone(), self.marks.bdds[self.function].clone());
        let accepts = self.accepts(self.function, &set);
        // For each node of the diagram, the least sets whose removal gives the other verdict.
        let mut removals =
            Vec::from([false, true].map(|value| vec![Set::new(); usize::from(value != accepts)]));
        let mut size = 0;
        for (variable, low, high) in decisions(&bdd) {
            let own = match set.binary_search(&variable) {
                Err(_) => removals[low].clone(),
                Ok(_) => {
                    self.marks.meter.spend(removals[low].len() * removals[high].len())?;
                    let is_needed = |more: &&Set| {
                        !removals[high]
                            .iter()
                            .any(|less| less.iter().all(|one| more.binary_search(one).is_ok()))
                    };
                    let with_it = removals[low]
                        .iter()
                        .filter(is_needed)
                        .map(|more| [&[variable], &more[..]].concat());
                    with_it.chain(removals[high].iter().cloned()).collect()
                }
            };
            size += own.iter().map(|removed| 2 + removed.len() / 4).sum::<usize>();
            self.marks.check_size(own.len().saturating_pow(2) / 1000, size)?;
            removals.push(own);
        }
        self.marks.meter.spend(size)?;
        let rest = |removed: &Set| {
            Set::from_iter(set.iter().copied().filter(|one| removed.binary_search(one).is_err()))
        };
        let children =
            removals[bdd.size() - 1].iter().map(|removed| self.sets.add(rest(removed))).collect();
        self.children.insert(node, (accepts, children));
        Ok(())
    }
}
