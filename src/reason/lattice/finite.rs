//! Small lattices, and the values of terms in them.
//!
//! A lattice is a family of sets that is closed under intersection. The meet of two sets is their
//! intersection, and their join is the least member that includes both.

use oorandom::Rand32;

use crate::base::budget::Meter;
use crate::base::collections::{Id, IdVec, Reachable};
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Node, NodeId, Proposition};

/// A set of at most eight points, one bit each.
pub(super) type Element = u8;

/// The value of each free name.
pub(super) type Assignment = IdVec<Id<Proposition>, Element>;

pub(super) fn is_below(low: Element, high: Element) -> bool {
    low & !high == 0
}

pub(super) struct Lattice {
    /// Sorted by size, so the bottom is first and the top last.
    elements: Vec<Element>,
    /// For each set, the least element that includes it.
    closures: [Element; 256],
}

impl Lattice {
    /// The set of all points.
    pub const TOP: Element = Element::MAX;

    pub fn two_elements() -> Lattice {
        Lattice::of_intersections(&[0])
    }

    pub fn pentagon() -> Lattice {
        Lattice::of_intersections(&[0b001, 0b011, 0b100])
    }

    pub fn diamond() -> Lattice {
        Lattice::of_intersections(&[0b001, 0b010, 0b100])
    }

    /// The intersections of four to seven random sets of six points.
    pub fn random(random: &mut Rand32) -> Lattice {
        let count = random.rand_range(4..8);
        let sets: Vec<_> = (0..count).map(|_| random.rand_range(0..64) as Element).collect();
        Lattice::of_intersections(&sets)
    }

    /// The empty intersection is the top.
    fn of_intersections(generators: &[Element]) -> Lattice {
        let closures: [Element; 256] = std::array::from_fn(|set| {
            let supersets = generators.iter().filter(|&&other| is_below(set as Element, other));
            supersets.fold(Lattice::TOP, |meet, superset| meet & superset)
        });
        let mut elements = closures.to_vec();
        elements.sort_unstable_by_key(|&element| (element.count_ones(), element));
        elements.dedup();
        Lattice { elements, closures }
    }

    pub fn size(&self) -> usize {
        self.elements.len()
    }

    pub fn bottom(&self) -> Element {
        self.elements[0]
    }

    pub fn random_element(&self, random: &mut Rand32) -> Element {
        self.elements[random.rand_range(0..self.size() as u32) as usize]
    }

    fn join(&self, one: Element, other: Element) -> Element {
        self.closures[usize::from(one | other)]
    }

    /// The least sublattice that has the bottom, the top and the `generators`, sorted by size. A term
    /// over the generators has the same value there.
    pub fn sublattice(&self, generators: &[Element]) -> Vec<Element> {
        let mut members = Reachable::<Element, u32>::default();
        for &element in [self.bottom(), Lattice::TOP].iter().chain(generators) {
            members.number(element);
        }
        while let Some((number, element)) = members.next_to_expand() {
            for earlier in 0..number {
                let other = *members.key(earlier);
                members.number(element & other);
                members.number(self.join(element, other));
            }
        }
        self.elements.iter().copied().filter(|element| members.find(element).is_some()).collect()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Fixpoint {
    priority: u32,
    node: NodeId,
    body: NodeId,
}

/// Evaluates one term in many lattices, by nested fixpoint iteration.
pub(super) struct Evaluator<'a> {
    term: &'a Automaton,
    /// The nodes other than fixpoints, each after its operands.
    bottom_up: Vec<NodeId>,
    /// Sorted by priority, so the innermost come first.
    fixpoints: Vec<Fixpoint>,
    /// For a fixpoint, its current approximation.
    values: IdVec<NodeId, Element>,
}

impl<'a> Evaluator<'a> {
    pub fn new(term: &'a Automaton, meter: &mut Meter) -> Result<Self, Error> {
        let mut fixpoints = Vec::new();
        for (id, node) in term.nodes.iter() {
            if let Node::Fixpoint { priority, body, .. } = *node {
                fixpoints.push(Fixpoint { priority, node: id, body });
            }
        }
        fixpoints.sort_unstable();
        let bottom_up = term.bottom_up(meter)?;
        Ok(Evaluator { term, bottom_up, fixpoints, values: IdVec::filled(0, term.nodes.len()) })
    }

    /// Each round advances the lowest priority that is not stable, and restarts those below it.
    pub fn value(
        &mut self,
        lattice: &Lattice,
        assignment: &Assignment,
        meter: &mut Meter,
    ) -> Result<Element, Error> {
        self.restart_below(u32::MAX, lattice);
        loop {
            meter.spend(self.term.nodes.len())?;
            self.evaluate_bodies(lattice, assignment);
            let is_unstable =
                |fixpoint: &&Fixpoint| self.values[fixpoint.node] != self.values[fixpoint.body];
            let Some(&Fixpoint { priority, .. }) = self.fixpoints.iter().find(is_unstable) else {
                return Ok(self.values[self.term.initial]);
            };
            for fixpoint in self.fixpoints.iter().filter(|other| other.priority == priority) {
                self.values[fixpoint.node] = self.values[fixpoint.body];
            }
            self.restart_below(priority, lattice);
        }
    }

    /// Gives the fixpoints of lower priority their first approximation.
    fn restart_below(&mut self, priority: u32, lattice: &Lattice) {
        for fixpoint in self.fixpoints.iter().take_while(|inner| inner.priority < priority) {
            let is_greatest = fixpoint.priority % 2 == 0;
            self.values[fixpoint.node] = if is_greatest { Lattice::TOP } else { lattice.bottom() };
        }
    }

    /// Evaluates all other nodes with the current approximations of the fixpoints.
    fn evaluate_bodies(&mut self, lattice: &Lattice, assignment: &Assignment) {
        for &id in &self.bottom_up {
            let node = &self.term.nodes[id];
            let operands = node.operands().iter().map(|&operand| self.values[operand]);
            self.values[id] = match *node {
                Node::Literal(name, _) => assignment[name],
                Node::Or(_) => {
                    operands.fold(lattice.bottom(), |join, next| lattice.join(join, next))
                }
                _ => operands.fold(Lattice::TOP, |meet, next| meet & next),
            };
        }
    }
}
