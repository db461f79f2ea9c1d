//! The relations between states, straight from their definitions.

use std::collections::{BTreeSet, VecDeque};

use munu::{Equivalence, Refinement};

pub const TAU: &str = "tau";
pub const LABELS: [&str; 3] = [TAU, "a", "b"];

type States = BTreeSet<usize>;

#[derive(Clone, Debug)]
pub struct Graph {
    pub size: usize,
    pub edges: Vec<(usize, &'static str, usize)>,
}

impl Graph {
    pub fn to_aut(&self, initial: usize) -> String {
        let mut text = format!("des ({initial}, {}, {})\n", self.edges.len(), self.size);
        for (source, label, target) in &self.edges {
            text += &format!("({source}, {label}, {target})\n");
        }
        text
    }

    pub fn steps(&self, state: usize) -> impl Iterator<Item = (&'static str, usize)> {
        self.edges
            .iter()
            .filter(move |edge| edge.0 == state)
            .map(|&(_, label, target)| (label, target))
    }

    fn after(&self, states: &States, label: &str) -> States {
        let edges = self.edges.iter().filter(|edge| states.contains(&edge.0) && edge.1 == label);
        edges.map(|edge| edge.2).collect()
    }

    /// The states that steps with these labels lead to, by way of those that are `inside`.
    fn reach(&self, mut states: States, labels: &[&str], inside: impl Fn(usize) -> bool) -> States {
        loop {
            let count = states.len();
            for label in labels {
                states.extend(self.after(&states, label).into_iter().filter(|&own| inside(own)));
            }
            if states.len() == count {
                return states;
            }
        }
    }

    fn closure(&self, states: States) -> States {
        self.reach(states, &[TAU], |_| true)
    }

    fn diverges(&self, state: usize, inside: impl Fn(usize) -> bool) -> bool {
        let mut states = States::from([state]);
        for _ in 0..self.size {
            states = self.after(&states, TAU).into_iter().filter(|&own| inside(own)).collect();
        }
        !states.is_empty()
    }

    pub fn reachable(&self, state: usize) -> States {
        self.reach([state].into(), &LABELS, |_| true)
    }

    /// The greatest relation in which the second state of each pair answers every step of the first.
    fn greatest(&self, equivalence: Equivalence, is_symmetric: bool) -> Vec<Vec<bool>> {
        let mut related = vec![vec![true; self.size]; self.size];
        loop {
            let before = related.clone();
            for one in 0..self.size {
                for (other, _) in
                    before[one].iter().enumerate().filter(|(_, is_related)| **is_related)
                {
                    if !self
                        .steps(one)
                        .all(|step| self.answers(equivalence, &before, one, step, other))
                    {
                        related[one][other] = false;
                        related[other][one] &= !is_symmetric;
                    }
                }
            }
            if related == before {
                return related;
            }
        }
    }

    fn answers(
        &self,
        equivalence: Equivalence,
        related: &[Vec<bool>],
        source: usize,
        (label, target): (&str, usize),
        other: usize,
    ) -> bool {
        let has_partner = |ends: States| ends.iter().any(|&end| related[target][end]);
        let start = States::from([other]);
        match equivalence {
            Equivalence::Strong => has_partner(self.after(&start, label)),
            Equivalence::Weak if label == TAU => has_partner(self.closure(start)),
            Equivalence::Weak => has_partner(self.closure(self.after(&self.closure(start), label))),
            _ => {
                let mut middle = self.closure(start);
                middle.retain(|&own| related[source][own]);
                (label == TAU && related[target][other]) || has_partner(self.after(&middle, label))
            }
        }
    }

    /// For each state its class under branching bisimulation, by signatures.
    pub fn branching_classes(&self, sees_divergence: bool) -> Vec<usize> {
        let mut classes = vec![0; self.size];
        loop {
            let signature = |state: usize| {
                let inside = |other: usize| classes[other] == classes[state];
                let sources = self.reach([state].into(), &[TAU], inside);
                let steps = sources.iter().flat_map(|&source| self.steps(source));
                let seen = steps.filter(|&(label, target)| label != TAU || !inside(target));
                let steps: BTreeSet<_> =
                    seen.map(|(label, target)| (label, classes[target])).collect();
                (classes[state], steps, sees_divergence && self.diverges(state, inside))
            };
            let signatures: Vec<_> = (0..self.size).map(signature).collect();
            let first_like = |own| signatures.iter().position(|other| other == own).unwrap();
            let finer: Vec<_> = signatures.iter().map(first_like).collect();
            if finer == classes {
                return classes;
            }
            classes = finer;
        }
    }

    pub fn are_equivalent(&self, equivalence: Equivalence, one: usize, other: usize) -> bool {
        let both_ways = |refinement| {
            self.refines(refinement, one, other) && self.refines(refinement, other, one)
        };
        match equivalence {
            Equivalence::Trace => both_ways(Refinement::Trace),
            Equivalence::WeakTrace => both_ways(Refinement::WeakTrace),
            Equivalence::DivergenceBranching => {
                let classes = self.branching_classes(true);
                classes[one] == classes[other]
            }
            _ => self.greatest(equivalence, true)[one][other],
        }
    }

    pub fn refines(&self, refinement: Refinement, one: usize, other: usize) -> bool {
        match refinement {
            Refinement::Simulation => self.greatest(Equivalence::Strong, false)[one][other],
            _ => self.shortest_violation(refinement, one, other).is_none(),
        }
    }

    /// The least length of a trace after which `one` shows something that `other` does not.
    pub fn shortest_violation(
        &self,
        refinement: Refinement,
        one: usize,
        other: usize,
    ) -> Option<usize> {
        let is_weak = refinement != Refinement::Trace;
        let sees_divergence = refinement == Refinement::FailuresDivergences;
        let sees_refusals = sees_divergence || refinement == Refinement::Failures;
        let close = |states| if is_weak { self.closure(states) } else { states };
        let diverges = |states: &States| {
            sees_divergence && states.iter().any(|&own| self.diverges(own, |_| true))
        };
        let stable_offers = |states: &States| -> Vec<BTreeSet<_>> {
            let offers = states.iter().map(|&own| self.steps(own).map(|step| step.0).collect());
            offers.filter(|own: &BTreeSet<_>| !own.contains(TAU)).collect()
        };

        let mut seen = BTreeSet::new();
        let mut queue = VecDeque::from([(close([one].into()), close([other].into()), 0)]);
        while let Some((left, right, length)) = queue.pop_front() {
            if left.is_empty() || diverges(&right) || !seen.insert((left.clone(), right.clone())) {
                continue;
            }
            let is_allowed = |offer| stable_offers(&right).iter().any(|own| own.is_subset(offer));
            let refuses_more = sees_refusals && !stable_offers(&left).iter().all(is_allowed);
            if right.is_empty() || diverges(&left) || refuses_more {
                return Some(length);
            }
            for label in LABELS.into_iter().filter(|&label| !is_weak || label != TAU) {
                queue.push_back((
                    close(self.after(&left, label)),
                    close(self.after(&right, label)),
                    length + 1,
                ));
            }
        }
        None
    }
}
