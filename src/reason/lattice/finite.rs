//! Small lattices, as families of sets that are closed under intersection, and the values of terms in them.

use crate::base::budget::Meter;
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Node, NodeId};

/// A set of at most eight points.
pub(super) type Element = u8;

pub(super) struct Lattice {
    /// By rising size, so the bottom is first and the top last.
    pub elements: Vec<Element>,
    /// For each set, the least element that includes it.
    closures: [Element; 256],
}

impl Lattice {
    /// The intersections of `generators`. Its top is the set of all points.
    pub fn new(generators: &[Element]) -> Lattice {
        let closure = |set: usize| {
            generators
                .iter()
                .filter(|&&own| own as usize & set == set)
                .fold(Element::MAX, |all, own| all & own)
        };
        let closures: [Element; 256] = std::array::from_fn(closure);
        let mut elements = closures.to_vec();
        elements.sort_unstable_by_key(|&element| (element.count_ones(), element));
        elements.dedup();
        Lattice { elements, closures }
    }

    pub fn join(&self, one: Element, other: Element) -> Element {
        self.closures[usize::from(one | other)]
    }

    /// The least sublattice with the bottom, the top and these elements. Every term has the same value there.
    pub fn spanned_by(&self, members: &[Element]) -> Vec<Element> {
        let (mut found, mut next) = (vec![self.elements[0], Element::MAX], 0);
        found.extend(members);
        while let Some(&one) = found.get(next) {
            next += 1;
            for index in 0..next {
                for new in [one & found[index], self.join(one, found[index])] {
                    found.extend((!found.contains(&new)).then_some(new));
                }
            }
        }
        self.elements.iter().copied().filter(|element| found.contains(element)).collect()
    }
}

/// A term, in the order in which it is evaluated.
pub(super) struct Evaluation<'a> {
    term: &'a Automaton,
    plain: Vec<NodeId>,
    /// By rising priority.
    fixpoints: Vec<(u32, NodeId)>,
    values: Vec<Element>,
}

impl<'a> Evaluation<'a> {
    pub fn new(term: &'a Automaton, meter: &mut Meter) -> Result<Self, Error> {
        let mut fixpoints = Vec::from_iter(
            term.vertices().filter_map(|vertex| Some((term.node(vertex).priority()?, vertex))),
        );
        fixpoints.sort_unstable();
        Ok(Evaluation {
            term,
            plain: term.bottom_up(meter)?,
            fixpoints,
            values: vec![0; term.nodes.len()],
        })
    }

    /// Fixpoint iteration: whenever a level changes, those below it start again.
    pub fn value(
        &mut self,
        lattice: &Lattice,
        names: &[Element],
        meter: &mut Meter,
    ) -> Result<Element, Error> {
        let (Evaluation { term, plain, fixpoints, values }, mut changed) = (self, u32::MAX);
        loop {
            meter.spend(term.nodes.len())?;
            for &(priority, vertex) in fixpoints.iter().take_while(|fixpoint| fixpoint.0 < changed)
            {
                values[vertex.index()] =
                    if priority % 2 == 0 { Element::MAX } else { lattice.elements[0] };
            }
            for &vertex in plain.iter() {
                let operands =
                    term.node(vertex).operands().iter().map(|operand| values[operand.index()]);
                values[vertex.index()] = match term.node(vertex) {
                    Node::Literal(name, _) => names[name.index()],
                    Node::Or(_) => {
                        operands.fold(lattice.elements[0], |all, own| lattice.join(all, own))
                    }
                    _ => operands.fold(Element::MAX, |all, own| all & own),
                };
            }
            let body = |vertex: NodeId| term.node(vertex).operands()[0].index();
            let unstable = fixpoints
                .iter()
                .find(|&&(_, vertex)| values[vertex.index()] != values[body(vertex)]);
            let Some(&(level, _)) = unstable else { return Ok(values[term.initial.index()]) };
            fixpoints
                .iter()
                .filter(|fixpoint| fixpoint.0 == level)
                .for_each(|&(_, vertex)| values[vertex.index()] = values[body(vertex)]);
            changed = level;
        }
    }
}
