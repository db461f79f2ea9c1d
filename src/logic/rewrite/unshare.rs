//! From an automaton to a formula, which has no sharing: Theorem 3.3 of Gutierrez, Klaedtke and
//! Lange, for any alternation depth.
//!
//! A fixpoint is copied wherever it is met out of scope. Binding one takes those of lower priority
//! out of scope, so that the outermost binder on a cycle is always its highest. The text can be
//! exponential. Closed subformulas are built once and only counted again, so the size is mostly
//! known long before it would be too much.

use std::mem::replace;

use crate::base::budget::{Count, Meter};
use crate::base::collections::{IdVec, Pool};
use crate::base::graph::{NestId, Nesting};
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Node, NodeId};

pub(crate) struct Unshared {
    /// Every fixpoint in it is used, and only from its own body.
    pub formula: Automaton,
    /// The length of its text, in nodes.
    pub size: u64,
}

pub(crate) fn unshare(automaton: &Automaton, meter: &mut Meter) -> Result<Unshared, Error> {
    let mut unsharer = Unsharer::new(automaton, meter)?;
    let mut visits = 0;
    unsharer.enter(automaton.initial, None);
    while let Some(frame) = unsharer.frames.last() {
        let parent = frame.original;
        let operands_done = unsharer.results.len() - frame.first_result;
        match automaton.nodes[parent].operands().get(operands_done) {
            Some(&operand) => {
                visits += 1;
                meter.budget().check_formula(Count::AtLeast(visits))?;
                meter.spend(1)?;
                unsharer.enter(operand, Some(parent));
            }
            None => unsharer.leave(),
        }
    }
    let Subformula { root, size } = unsharer.results[0];
    // The size saturates.
    let nodes = if size == u64::MAX { Count::AtLeast(size) } else { Count::Exactly(size) };
    meter.budget().check_formula(nodes)?;
    let formula = Automaton::new(unsharer.copies, root, automaton.alphabet.clone());
    Ok(Unshared { formula, size })
}

/// A finished part of the formula.
#[derive(Clone, Copy)]
struct Subformula {
    root: NodeId,
    /// The length of its text, in nodes.
    size: u64,
}

/// A node whose operands are being copied.
struct Frame {
    original: NodeId,
    copy: NodeId,
    /// Whether the copy has no free variable.
    is_closed: bool,
    /// Where its operands begin among the results.
    first_result: usize,
    /// Present if the node is a fixpoint on a cycle.
    undo: Option<Undo>,
}

/// A depth-first search with its own stack, which copies each node that it enters.
struct Unsharer<'a> {
    automaton: &'a Automaton,
    nesting: Nesting<NodeId>,
    outermost: IdVec<NestId, NestId>,
    action_sizes: Vec<u64>,
    copies: Pool<Node>,
    /// For each copy, whether it is a fixpoint whose variable occurs.
    is_used: IdVec<NodeId, bool>,
    /// For each original node, its closed copy once that is built.
    closed: IdVec<NodeId, Option<Subformula>>,
    scope: Scope,
    frames: Vec<Frame>,
    /// The finished operands of all frames.
    results: Vec<Subformula>,
}

impl<'a> Unsharer<'a> {
    fn new(automaton: &'a Automaton, meter: &mut Meter) -> Result<Self, Error> {
        let nesting = automaton.nesting(meter)?;
        Ok(Unsharer {
            automaton,
            outermost: nesting.outermost(),
            nesting,
            action_sizes: automaton.alphabet.action_sizes(),
            copies: Pool::default(),
            is_used: IdVec::default(),
            closed: IdVec::filled(None, automaton.nodes.len()),
            scope: Scope::new(automaton.nodes.len()),
            frames: Vec::new(),
            results: Vec::new(),
        })
    }

    /// The strongly connected component of a node on a cycle.
    fn component(&self, id: NodeId) -> Option<NestId> {
        self.nesting.nest_of(id).map(|nest| self.outermost[nest])
    }

    /// Pushes the result for `original` if that is known, and otherwise a frame that will build it.
    fn enter(&mut self, original: NodeId, parent: Option<NodeId>) {
        if let Some(binder) = self.scope.binder_of(original) {
            self.is_used[binder] = true;
            self.results.push(Subformula { root: binder, size: 1 });
            return;
        }
        // A node can use a binder around it only if it is on a cycle with its parent.
        let component = self.component(original);
        let is_closed =
            component.is_none() || component != parent.and_then(|parent| self.component(parent));
        if is_closed && let Some(known) = self.closed[original] {
            self.results.push(known);
            return;
        }

        let copy = self.copies.add(Node::PLACEHOLDER);
        self.is_used.add(false);
        let undo = match self.nesting.level(original) {
            Some(level) if self.automaton.nodes[original].is_fixpoint() => {
                Some(self.scope.bind(Binding { original, copy, level }))
            }
            _ => None,
        };
        let first_result = self.results.len();
        self.frames.push(Frame { original, copy, is_closed, first_result, undo });
    }

    /// Pops the top frame, and replaces the results of its operands by its own.
    fn leave(&mut self) {
        let Some(frame) = self.frames.pop() else { return };
        if let Some(undo) = frame.undo {
            self.scope.unbind(undo);
        }
        // A fixpoint whose variable does not occur is left out, and the result is that of its body.
        if !self.automaton.nodes[frame.original].is_fixpoint() || self.is_used[frame.copy] {
            let result = self.define_copy(&frame);
            self.results.truncate(frame.first_result);
            self.results.push(result);
        }
        if frame.is_closed {
            self.closed[frame.original] = Some(self.results[frame.first_result]);
        }
    }

    fn define_copy(&mut self, frame: &Frame) -> Subformula {
        let node = &self.automaton.nodes[frame.original];
        let mut size = node.own_size(&self.action_sizes);
        let mut next_result = frame.first_result;
        let copy = node.map(|_| {
            let operand = self.results[next_result];
            next_result += 1;
            size = size.saturating_add(operand.size);
            operand.root
        });
        let level = self.nesting.level(frame.original).unwrap_or(0);
        self.copies[frame.copy] = copy.with_priority(level);
        Subformula { root: frame.copy, size }
    }
}

/// A fixpoint of the automaton, and its binder in the formula.
#[derive(Clone, Copy)]
struct Binding {
    original: NodeId,
    copy: NodeId,
    level: u32,
}

impl Binding {
    const UNUSED: Binding = Binding { original: NodeId::NONE, copy: NodeId::NONE, level: 0 };
}

/// The fixpoints in scope. Bindings that go out of scope stay in the array, so that binding changes
/// one entry, and can be undone in constant time.
struct Scope {
    /// The first `depth` are in scope, by falling level.
    bindings: Vec<Binding>,
    depth: usize,
    /// For each fixpoint, its place among the bindings if it is in scope, and otherwise any number.
    places: IdVec<NodeId, usize>,
}

/// What a [`Scope`] held before a fixpoint was bound.
#[derive(Clone, Copy)]
struct Undo {
    depth: usize,
    overwritten: Binding,
    /// The fixpoint's own place.
    place: usize,
}

impl Scope {
    fn new(node_count: usize) -> Scope {
        let bindings = vec![Binding::UNUSED; node_count + 1];
        Scope { bindings, depth: 0, places: IdVec::filled(0, node_count) }
    }

    /// The binder of a fixpoint that is in scope.
    fn binder_of(&self, original: NodeId) -> Option<NodeId> {
        let binding = self.bindings[..self.depth].get(self.places[original])?;
        (binding.original == original).then_some(binding.copy)
    }

    /// Brings a fixpoint into scope, and takes those of lower levels out.
    fn bind(&mut self, new: Binding) -> Undo {
        let place = self.bindings[..self.depth].partition_point(|old| old.level >= new.level);
        Undo {
            depth: replace(&mut self.depth, place + 1),
            overwritten: replace(&mut self.bindings[place], new),
            place: replace(&mut self.places[new.original], place),
        }
    }

    /// Undoes the last [`Self::bind`] that has not been undone.
    fn unbind(&mut self, undo: Undo) {
        let removed = replace(&mut self.bindings[self.depth - 1], undo.overwritten);
        self.places[removed.original] = undo.place;
        self.depth = undo.depth;
    }
}
