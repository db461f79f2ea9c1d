//! From an automaton to a formula, which has no sharing: Theorem 3.3 of Gutierrez, Klaedtke and
//! Lange, for any alternation depth.
//!
//! A fixpoint is copied wherever it is met out of scope. Binding one takes those of lower priority
//! out of scope, so that the outermost binder on a cycle is always its highest. The text can be
//! exponential. Closed subformulas are built once and only counted again, so the size is mostly
//! known long before it would be too much.

use crate::base::budget::Meter;
use crate::base::collections::{Id, IdVec, Pool};
use crate::base::graph::{NestId, Nesting};
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Node, NodeId};

/// A node of the result, and the length of its text in nodes.
type Sized = (Id<Node>, u64);

struct Frame {
    original: Id<Node>,
    copy: Id<Node>,
    is_closed: bool,
    /// Where its operands begin among the results.
    first: usize,
    /// What binding it changed: the depth of the scope, the entry overwritten, and its own place.
    undo: Option<(usize, Binding, usize)>,
}

#[derive(Clone, Copy)]
struct Binding {
    original: Id<Node>,
    copy: Id<Node>,
    level: u32,
}

struct Unsharer<'a> {
    automaton: &'a Automaton,
    nesting: Nesting<NodeId>,
    outermost: IdVec<NestId, NestId>,
    nodes: Pool<Node>,
    is_used: Vec<bool>,
    closed: Vec<Option<Sized>>,
    /// The first `depth` are in scope, by falling level. `places` finds a fixpoint among them.
    scope: Vec<Binding>,
    depth: usize,
    places: Vec<usize>,
    frames: Vec<Frame>,
    results: Vec<Sized>,
}

/// The formula and its size. Every fixpoint in it is used, and only from its own body.
pub(crate) fn unshare(automaton: &Automaton, meter: &mut Meter) -> Result<(Automaton, u64), Error> {
    let (nesting, count, initial) =
        (automaton.nesting(meter)?, automaton.nodes.len(), automaton.initial);
    let mut unsharer = Unsharer {
        automaton,
        outermost: nesting.outermost(),
        nesting,
        nodes: Pool::default(),
        is_used: Vec::new(),
        closed: vec![None; count],
        scope: vec![Binding { original: initial, copy: initial, level: 0 }; count + 1],
        depth: 0,
        places: vec![usize::MAX; count],
        frames: Vec::new(),
        results: Vec::new(),
    };
    let (action_sizes, mut visits) = (automaton.alphabet.action_sizes(), 0);
    unsharer.enter(initial, None);
    while let Some(&Frame { original, first, .. }) = unsharer.frames.last() {
        match automaton.nodes[original].operands().get(unsharer.results.len() - first) {
            Some(&operand) => {
                visits += 1;
                meter.budget().check_formula(visits, false)?;
                meter.spend(1)?;
                unsharer.enter(operand, Some(original));
            }
            None => unsharer.leave(&action_sizes),
        }
    }
    let (initial, size) = unsharer.results[0];
    meter.budget().check_formula(size, size < u64::MAX)?;
    Ok((
        Automaton {
            nodes: unsharer.nodes,
            initial,
            alphabet: automaton.alphabet.clone(),
            origins: Vec::new(),
        },
        size,
    ))
}

impl Unsharer<'_> {
    fn enter(&mut self, original: Id<Node>, parent: Option<Id<Node>>) {
        let component = |id: Id<Node>| Some(self.outermost[self.nesting.nest_of(id)?]);
        let is_closed =
            component(original).is_none() || parent.and_then(component) != component(original);
        let bound = self.scope[..self.depth].get(self.places[original.index()]);
        if let Some(&Binding { copy, .. }) = bound.filter(|bound| bound.original == original) {
            self.is_used[copy.index()] = true;
            return self.results.push((copy, 1));
        }
        if let Some(known) = self.closed[original.index()].filter(|_| is_closed) {
            return self.results.push(known);
        }
        let copy = self.nodes.add(Node::constant(false));
        self.is_used.push(false);
        let level = self.automaton.nodes[original].priority().and(self.nesting.level(original));
        let undo = level.map(|level| {
            let place = self.scope[..self.depth].partition_point(|bound| bound.level >= level);
            let overwritten =
                std::mem::replace(&mut self.scope[place], Binding { original, copy, level });
            let depth = std::mem::replace(&mut self.depth, place + 1);
            (depth, overwritten, std::mem::replace(&mut self.places[original.index()], place))
        });
        self.frames.push(Frame { original, copy, is_closed, first: self.results.len(), undo });
    }

    fn leave(&mut self, action_sizes: &[u64]) {
        let Some(Frame { original, copy, is_closed, first, undo }) = self.frames.pop() else {
            return;
        };
        if let Some((depth, overwritten, place)) = undo {
            self.scope[self.depth - 1] = overwritten;
            (self.depth, self.places[original.index()]) = (depth, place);
        }
        let node = &self.automaton.nodes[original];
        if node.priority().is_none() || self.is_used[copy.index()] {
            let mut size = node.action().map_or(1, |action| action_sizes[action.index()]);
            let mut operands = self.results.drain(first..);
            let copied = node.map(|unreached| {
                let (operand, own_size) = operands.next().unwrap_or((unreached, 0));
                size = size.saturating_add(own_size);
                operand
            });
            drop(operands);
            self.nodes[copy] = copied.with_priority(self.nesting.level(original).unwrap_or(0));
            self.results.push((copy, size));
        }
        if is_closed {
            self.closed[original.index()] = Some(self.results[first]);
        }
    }
}
