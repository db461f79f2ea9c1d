//! The ways to satisfy a set of nodes in one state: a choice in every disjunction, down to literals and modalities.
//!
//! A backtracking search with propagation, which can pause and go on. It skips a way that asks for more
//! than one already found. Variables need no guards: a way that closes an odd cycle without a modality is none.

use super::Setting;
use super::moves::{Move, Trace, covers};
use super::watch::Cycles;
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, BitSet, Id};
use crate::base::graph::{ComponentSearch, Graph, find_from};
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Node, NodeId, burden};

const OPEN: NodeId = NodeId::NONE;
/// The nodes that are looked at to tell whether an operand is settled.
const LOOKAHEAD: u32 = 200;
/// A way is compared with only so many earlier ones.
const MAX_COMPARED: usize = 256;

/// The decisions that lead to the next way, each a disjunction and an option; `None` after the last way.
pub(super) type Cursor = Option<Vec<(NodeId, usize)>>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Outlook {
    /// It asks for nothing new.
    Free,
    Open,
    Dead,
}

/// The lengths of the lists of [`Chooser`].
#[derive(Clone, Copy, Default)]
struct Mark([usize; 5]);

struct Decision {
    disjunction: NodeId,
    options: Vec<NodeId>,
    index: usize,
    mark: Mark,
}

pub(super) struct Chooser<'a> {
    automaton: &'a Automaton,
    setting: &'a Setting,
    pub cycles: Cycles,
    conflicts: Option<&'a Adjacency<NodeId>>,
    /// Whether every way matters, and not only one that leads to some model.
    is_exhaustive: bool,
    /// The operands of each node, the most promising first.
    operands: Adjacency<NodeId>,
    is_temporal: Vec<bool>,
    /// The odd fixpoints on cycles without a modality, by their levels.
    unguarded: Vec<NodeId>,

    is_held: Vec<bool>,
    /// For each node, the held ones that conflict with it.
    bans: Vec<u32>,
    chosen: Vec<NodeId>,
    values: Vec<Option<bool>>,
    held: Vec<NodeId>,
    disjunctions: Vec<NodeId>,
    modals: Vec<NodeId>,
    decided: Vec<NodeId>,
    valued: Vec<usize>,

    waiting: Vec<NodeId>,
    worst: Vec<Option<u32>>,
    search: ComponentSearch<NodeId, u32>,
    work: usize,
}

impl<'a> Chooser<'a> {
    pub fn new(
        automaton: &'a Automaton,
        setting: &'a Setting,
        conflicts: Option<&'a Adjacency<NodeId>>,
        is_exhaustive: bool,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let (cycles, is_temporal, count) =
            (Cycles::new(automaton, meter)?, automaton.temporal(meter)?, automaton.nodes.len());
        let mut operands = Adjacency::default();
        for vertex in automaton.vertices() {
            let mut own = Vec::from_iter(automaton.node(vertex).operands().iter().copied());
            own.sort_by_key(|&operand| {
                (
                    is_temporal[operand.index()],
                    cycles.links(vertex, operand).then(|| burden(cycles.levels[operand.index()])),
                )
            });
            operands.push_row(own);
        }
        let loops = automaton.unguarded_nesting(|_| true, meter)?;
        let is_unguarded = |&vertex: &NodeId| {
            loops.nest_of(vertex).and(automaton.node(vertex).priority()).is_some()
                && cycles.levels[vertex.index()] % 2 == 1
        };
        let mut unguarded = Vec::from_iter(automaton.vertices().filter(is_unguarded));
        unguarded.sort_by_key(|&vertex| cycles.levels[vertex.index()]);
        let is_impossible = |vertex: NodeId| match *automaton.node(vertex) {
            Node::Diamond(action, _) if setting.labels.of(action).len() == 0 => true,
            _ => conflicts.is_some_and(|conflicts| conflicts[vertex].contains(&vertex)),
        };
        let (held, disjunctions, modals, decided, valued, waiting, work) = Default::default();
        Ok(Chooser {
            unguarded,
            search: ComponentSearch::default(),
            bans: automaton.vertices().map(|vertex| is_impossible(vertex).into()).collect(),
            is_held: vec![false; count],
            chosen: vec![OPEN; count],
            values: vec![None; automaton.alphabet.propositions.len()],
            worst: vec![None; count],
            automaton,
            setting,
            cycles,
            conflicts,
            is_exhaustive,
            operands,
            is_temporal,
            held,
            disjunctions,
            modals,
            decided,
            valued,
            waiting,
            work,
        })
    }

    /// Adds to `found` the best of the next `wanted` ways.
    pub fn extend(
        &mut self,
        set: &[NodeId],
        cursor: &mut Cursor,
        found: &mut Vec<Move>,
        mut wanted: usize,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let Some(mut replay) = cursor.take().map(Vec::into_iter) else { return Ok(()) };
        let (mut decisions, first) = (Vec::<Decision>::new(), found.len());
        // Choices among literals that have all failed are tried first, until the cause is undone.
        let mut culprit = None;
        self.undo(Mark::default());
        let mut is_consistent = set.iter().all(|&node| self.hold(node));
        loop {
            let preferred = replay.as_slice().first().map(|decision| decision.0).or(culprit);
            let next = if is_consistent { self.propagate(preferred) } else { None };
            meter.spend(1 + std::mem::take(&mut self.work))?;
            let has_failed = next.is_none();
            let is_hopeless =
                has_failed || self.has_an_odd_cycle(meter)? || self.is_outdone(set, found);
            match next.filter(|_| !is_hopeless) {
                Some(Some((disjunction, options))) => {
                    decisions.push(Decision {
                        disjunction,
                        options,
                        index: replay.next().map_or(0, |decision| decision.1),
                        mark: self.mark(),
                    });
                }
                outcome => {
                    if outcome.is_some() {
                        let (way, recent) =
                            (self.finish(set), found.len().saturating_sub(MAX_COMPARED).max(first));
                        found
                            .extract_if(recent.., |other| way.outdoes(other, self.is_exhaustive))
                            .for_each(drop);
                        found.push(way);
                        wanted -= 1;
                    }
                    replay = Vec::new().into_iter();
                    while let Some(spent) =
                        decisions.pop_if(|last| last.index + 1 == last.options.len())
                    {
                        if !self.is_temporal[spent.disjunction.index()] {
                            culprit = Some(spent.disjunction).filter(|_| has_failed);
                        }
                    }
                    let Some(last) = decisions.last_mut() else { break };
                    last.index += 1;
                    if wanted == 0 {
                        *cursor = Some(
                            decisions
                                .iter()
                                .map(|decision| (decision.disjunction, decision.index))
                                .collect(),
                        );
                        break;
                    }
                }
            }
            is_consistent = decisions.last().is_some_and(|last| self.take(last));
        }
        found[first..].sort_by_cached_key(|way| {
            let diamonds = way
                .modals
                .iter()
                .filter(|&&modal| matches!(self.automaton.node(modal), Node::Diamond(..)))
                .count();
            (
                diamonds > 0,
                way.traces.iter().filter(|trace| trace.priority % 2 == 1).count(),
                way.modals.len(),
            )
        });
        Ok(())
    }

    fn mark(&self) -> Mark {
        Mark([
            self.held.len(),
            self.disjunctions.len(),
            self.modals.len(),
            self.decided.len(),
            self.valued.len(),
        ])
    }

    fn undo(&mut self, Mark([held, disjunctions, modals, decided, valued]): Mark) {
        for node in self.held.drain(held..) {
            self.is_held[node.index()] = false;
            self.conflicts
                .iter()
                .flat_map(|conflicts| &conflicts[node])
                .for_each(|&other| self.bans[other.index()] -= 1);
        }
        self.disjunctions.truncate(disjunctions);
        self.modals.truncate(modals);
        self.decided.drain(decided..).for_each(|node| self.chosen[node.index()] = OPEN);
        self.valued.drain(valued..).for_each(|proposition| self.values[proposition] = None);
    }

    /// Where a literal that was passed over holds, it would have been the better choice.
    fn take(&mut self, decision: &Decision) -> bool {
        self.undo(decision.mark);
        let is_possible = decision.options[..decision.index].iter().all(|&option| {
            match *self.automaton.node(option) {
                Node::Literal(proposition, holds) => self.assign(proposition.index(), !holds),
                _ => true,
            }
        });
        is_possible && self.choose(decision.disjunction, decision.options[decision.index])
    }

    fn choose(&mut self, disjunction: NodeId, operand: NodeId) -> bool {
        self.chosen[disjunction.index()] = operand;
        self.decided.push(disjunction);
        self.hold(operand)
    }

    fn assign(&mut self, proposition: usize, value: bool) -> bool {
        if self.values[proposition].is_none() {
            self.valued.push(proposition);
        }
        *self.values[proposition].get_or_insert(value) == value
    }

    /// Takes on a node and all that it entails without a choice. False at a contradiction.
    fn hold(&mut self, root: NodeId) -> bool {
        self.waiting.clear();
        self.waiting.push(root);
        while let Some(node) = self.waiting.pop() {
            self.work += 1;
            if self.bans[node.index()] > 0 {
                return false;
            } else if std::mem::replace(&mut self.is_held[node.index()], true) {
                continue;
            }
            self.held.push(node);
            if let Some(conflicts) = self.conflicts {
                self.work += conflicts[node].len() / 4;
                conflicts[node].iter().for_each(|&other| self.bans[other.index()] += 1);
            }
            match *self.automaton.node(node) {
                Node::Literal(proposition, holds) if !self.assign(proposition.index(), holds) => {
                    return false;
                }
                Node::Or(_) => self.disjunctions.push(node),
                Node::Diamond(..) | Node::Box(..) => self.modals.push(node),
                _ => self.waiting.extend(&self.operands[node]),
            }
        }
        true
    }

    /// Makes the choices that are forced or free. `None` at a contradiction, and else the next to branch on, if any.
    fn propagate(&mut self, preferred: Option<NodeId>) -> Option<Option<(NodeId, Vec<NodeId>)>> {
        let mut options = Vec::new();
        loop {
            let (mut best, decided, mut next) =
                (None::<(NodeId, Vec<NodeId>)>, self.decided.len(), 0);
            while let Some(&disjunction) = self.disjunctions.get(next) {
                next += 1;
                if self.chosen[disjunction.index()] != OPEN {
                    continue;
                }
                options.clear();
                for &operand in &self.operands[disjunction] {
                    let mut fuel = LOOKAHEAD;
                    let outlook =
                        self.outlook(Id::from_u32(operand.to_u32()), disjunction, &mut fuel);
                    self.work += (LOOKAHEAD - fuel) as usize;
                    if outlook == Outlook::Free {
                        options.clear();
                    }
                    options.extend((outlook != Outlook::Dead).then_some(operand));
                    if outlook == Outlook::Free {
                        break;
                    }
                }
                // Literals come last, for then one consistent choice of them is enough.
                let rank = |node: NodeId, options: &[NodeId]| {
                    (Some(node) != preferred, !self.is_temporal[node.index()], options.len())
                };
                match options[..] {
                    [] => return None,
                    [only] => self.choose(disjunction, Id::from_u32(only.to_u32())).then_some(())?,
                    _ if best.as_ref().is_some_and(|(known, own)| {
                        rank(*known, own) <= rank(disjunction, &options)
                    }) => {}
                    _ => best = Some((disjunction, options.clone())),
                }
            }
            self.work += next / 4;
            if best.is_none() || self.decided.len() == decided {
                return Some(best);
            }
        }
    }

    /// The recursion is no deeper than the fuel.
    fn outlook(&self, node: NodeId, disjunction: NodeId, fuel: &mut u32) -> Outlook {
        let Some(rest) = fuel.checked_sub(1) else { return Outlook::Open };
        *fuel = rest;
        let (mut all, decisive) = match *self.automaton.node(node) {
            _ if self.bans[node.index()] > 0 => return Outlook::Dead,
            Node::Literal(proposition, holds) => {
                return self.values[proposition.index()].map_or(Outlook::Open, |value| {
                    if value == holds { Outlook::Free } else { Outlook::Dead }
                });
            }
            // A new path into a watched cycle is a new demand.
            _ if self.is_held[node.index()] => {
                return if self.cycles.links(disjunction, node) {
                    Outlook::Open
                } else {
                    Outlook::Free
                };
            }
            Node::Diamond(..) | Node::Box(..) => return Outlook::Open,
            Node::Or(_) => (Outlook::Dead, Outlook::Free),
            Node::And(_) | Node::Fixpoint { .. } => (Outlook::Free, Outlook::Dead),
        };
        for &operand in &self.operands[node] {
            match self.outlook(Id::from_u32(operand.to_u32()), disjunction, fuel) {
                Outlook::Open if *fuel == 0 => return Outlook::Open,
                Outlook::Open => all = Outlook::Open,
                own if own == decisive => return own,
                _ => {}
            }
        }
        all
    }

    /// The nodes that a held one leads on to in the same state.
    fn next(&self, node: NodeId) -> &[NodeId] {
        match self.automaton.node(node) {
            Node::Or(_) if self.chosen[node.index()] != OPEN => {
                std::slice::from_ref(&self.chosen[node.index()])
            }
            Node::And(_) | Node::Fixpoint { .. } => &self.operands[node],
            _ => &[],
        }
    }

    /// Follows the paths from `source` that stay in its component, and tells `visit`
    /// the worst priority to each node. A modality's own level does not count.
    fn walk(&mut self, source: NodeId, mut visit: impl FnMut(NodeId, u32)) {
        let (mut worst, mut waiting) =
            (std::mem::take(&mut self.worst), vec![(source, self.cycles.levels[source.index()])]);
        let mut reached = Vec::new();
        while let Some((node, priority)) = waiting.pop() {
            self.work += 1;
            for &next in self.next(node).iter().filter(|&&next| self.cycles.links(source, next)) {
                let level = if self.automaton.node(next).action().is_some() {
                    0
                } else {
                    self.cycles.levels[next.index()]
                };
                let (priority, known) = (priority.max(level), &mut worst[next.index()]);
                if known.is_none_or(|known| burden(priority) > burden(known)) {
                    reached.extend(known.replace(priority).is_none().then_some(next));
                    waiting.push((next, priority));
                }
            }
        }
        reached.into_iter().for_each(|node| visit(node, worst[node.index()].take().unwrap_or(0)));
        self.worst = worst;
    }

    /// For each odd level, a search among the held nodes up to that level.
    fn has_an_odd_cycle(&mut self, meter: &mut Meter) -> Result<bool, Error> {
        let (mut search, mut found) = (std::mem::take(&mut self.search), false);
        let level = |node: NodeId| self.cycles.levels[node.index()];
        self.work += self.unguarded.len();
        for fixpoints in self.unguarded.chunk_by(|&one, &other| level(one) == level(other)) {
            let (roots, ceiling) = (
                fixpoints.iter().copied().filter(|&node| self.is_held[node.index()]),
                level(fixpoints[0]),
            );
            let components =
                search.components(&*self, roots, |node| level(node) <= ceiling, meter)?;
            found |= components.rows().any(|members| {
                self.is_cyclic(members) && members.iter().any(|&node| level(node) == ceiling)
            });
        }
        self.search = search;
        Ok(found)
    }

    fn traces(&mut self, set: &[NodeId]) -> Vec<Trace> {
        let (automaton, mut traces) = (self.automaton, Vec::new());
        for &source in set {
            if !self.cycles.links(source, source) {
                continue;
            } else if automaton.node(source).action().is_some() {
                traces.push(Trace {
                    target: source,
                    source,
                    priority: self.cycles.levels[source.index()],
                });
            }
            self.walk(source, |target, priority| {
                traces.extend(automaton.node(target).action().map(|_| Trace {
                    target,
                    source,
                    priority,
                }))
            });
        }
        traces.sort_unstable();
        traces
    }

    /// Whether a known way asks for no more than the choices so far, however they go on.
    fn is_outdone(&mut self, set: &[NodeId], found: &[Move]) -> bool {
        let (mut traces, half) = (None, found.len().min(MAX_COMPARED) / 2);
        self.work += 2 * half;
        found[..half].iter().chain(&found[half.max(found.len().saturating_sub(half + 1))..]).any(
            |way| {
                let literals = way.literals.iter().filter(|_| self.is_exhaustive);
                way.modals.iter().chain(literals).all(|&node| self.is_held[node.index()])
                    && way
                        .traces
                        .iter()
                        .all(|&trace| covers(traces.get_or_insert_with(|| self.traces(set)), trace))
            },
        )
    }

    fn finish(&mut self, set: &[NodeId]) -> Move {
        let (automaton, labels) = (self.automaton, &self.setting.labels);
        let mut literals =
            Vec::from_iter(self.held.iter().copied().filter(|&node| match *automaton.node(node) {
                Node::Literal(_, holds) => holds || self.is_exhaustive,
                _ => false,
            }));
        let mut modals = self.modals.clone();
        if !self.is_exhaustive && !self.setting.is_tree {
            // A box without a diamond beside it is met by having no such successor.
            let mut needed = BitSet::empty(labels.texts.len());
            for &modal in &modals {
                if let Node::Diamond(action, _) = *automaton.node(modal) {
                    needed.union_with(labels.of(action));
                }
            }
            let unneeded = needed.complement();
            modals.retain(|&modal| {
                automaton
                    .node(modal)
                    .action()
                    .is_some_and(|action| !labels.of(action).is_subset(&unneeded))
            });
        }
        literals.sort_unstable();
        modals.sort_unstable();
        let mut traces = self.traces(set);
        traces.retain(|trace| modals.binary_search(&trace.target).is_ok());
        Move { literals: literals.into(), modals: modals.into(), traces: traces.into() }
    }
}

/// The choices so far, within one state.
impl Graph for Chooser<'_> {
    type Vertex = NodeId;
    type Cursor = u32;

    fn vertex_bound(&self) -> usize {
        self.is_held.len()
    }

    fn find_successor(
        &self,
        vertex: NodeId,
        cursor: &mut u32,
        wanted: impl FnMut(NodeId) -> bool,
    ) -> Option<NodeId> {
        find_from(self.next(vertex), |&node| node, cursor, wanted)
    }
}
