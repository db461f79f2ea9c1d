//! Lowers the alternation of the components in which only one player has a choice.
//!
//! Say that Even is that player. She wins in such a component just if she can leave it well, or can reach
//! an even nest and pass its heads for ever. So the component becomes one least fixpoint around a Büchi
//! automaton for each even nest, whatever its depth was. For Odd it is dual. The size is the component's
//! times its depth.
//!
//! Source: Emerson and Lei, "Modalities for model checking: branching time logic strikes back", 1987.

use rustc_hash::{FxHashMap, FxHashSet};

use super::simplify;
use crate::base::budget::Meter;
use crate::base::collections::{Id, IdVec};
use crate::base::graph::{NestId, Nesting};
use crate::base::text::Error;
use crate::logic::automaton::{
    Alphabet, Automaton, Junction, Keys, Node, NodeId, Proposition, unfold,
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    /// The node as it was or, in a component that is split, on the way to a nest.
    Outside(NodeId),
    /// The choice at the head of a nest: to stay in that for ever, or to go on.
    Entry(NodeId),
    /// The node on a play that stays in this nest for ever.
    Within(NestId, NodeId),
    /// The chooser has left the nest in which the play was to stay, and loses.
    Left(Junction),
}

struct Splitter<'a> {
    automaton: &'a Automaton,
    nesting: Nesting<NodeId>,
    outermost: IdVec<NestId, NestId>,
    /// For the outermost nest of a component that is split, the kind of its choices.
    choosers: IdVec<NestId, Option<Junction>>,
    /// For the head of a [`Loop`], the proposition that stands for passing it for ever.
    atoms: FxHashMap<NodeId, Id<Proposition>>,
    /// The heads whose loop is the only way to win in their component.
    sole_heads: FxHashSet<NodeId>,
}

/// A head that the chooser wins by passing for ever, in a nest that has others inside it.
pub(crate) struct Loop {
    pub chooser: Junction,
    pub head: NodeId,
    /// The nodes of the nest, sorted. Each junction among them is the chooser's.
    pub nodes: Vec<NodeId>,
}

/// An equivalent automaton, simplified, in which each component with one player is at most Büchi for that
/// player. It is `None` if `automaton`, which must be simplified, is so already.
pub(crate) fn split_one_player_components(
    automaton: &Automaton,
    meter: &mut Meter,
) -> Result<Option<Automaton>, Error> {
    let mut splitter = Splitter::new(automaton, meter)?;
    let heights = splitter.nesting.heights();
    for (top, chooser) in splitter.choosers.iter_mut() {
        let level = splitter.nesting.nests[top].level;
        if heights[top] == 2 && chooser.is_some_and(|own| level % 2 == winning_parity(own)) {
            *chooser = None;
        }
    }
    if splitter.choosers.items().iter().all(Option::is_none) {
        return Ok(None);
    }
    splitter.build(&automaton.alphabet, meter).map(Some)
}

/// An equivalent automaton without alternation, in which each [`Loop`] is a proposition with the name that
/// `atom` gives. It is `None` if there is no alternation, or some that is not of this kind.
pub(crate) fn with_atoms_for_loops(
    automaton: &Automaton,
    mut atom: impl FnMut(&Loop, &mut Meter) -> Result<String, Error>,
    meter: &mut Meter,
) -> Result<Option<Automaton>, Error> {
    let mut splitter = Splitter::new(automaton, meter)?;
    if !splitter.nesting.alternates() {
        return Ok(None);
    }
    let mut alphabet = automaton.alphabet.clone();
    for nest in splitter.nesting.nests.ids() {
        let nesting = &splitter.nesting;
        if nesting.subtree(nest).len() == 1 {
            continue;
        }
        let Some(chooser) = splitter.choosers[splitter.outermost[nest]] else { return Ok(None) };
        if nesting.nests[nest].level % 2 != winning_parity(chooser) {
            continue;
        }
        meter.spend(automaton.nodes.len())?;
        let nodes: Vec<_> =
            automaton.nodes.ids().filter(|&id| nesting.contains(nest, id)).collect();
        if nodes.iter().any(|&id| is_side_condition(&automaton.nodes[id], chooser)) {
            return Ok(None);
        }
        let is_own_head = |&id: &NodeId| nesting.is_head(id) && nesting.nest_of(id) == Some(nest);
        let heads: Vec<_> = nodes.iter().copied().filter(is_own_head).collect();
        if heads.len() == 1 && splitter.has_no_other_win(nest, &nodes) {
            splitter.sole_heads.insert(heads[0]);
        }
        for head in heads {
            let name = atom(&Loop { chooser, head, nodes: nodes.clone() }, meter)?;
            splitter.atoms.insert(head, alphabet.propositions.add(Proposition::Name(name.into())));
        }
    }
    splitter.build(&alphabet, meter).map(Some)
}

/// Whether the chooser's opponent can leave the path at this node, as in `p && <a>X`. A regular formula
/// cannot say that.
fn is_side_condition(node: &Node, chooser: Junction) -> bool {
    node.as_junction().is_some_and(|(own, operands)| own != chooser && operands.len() > 1)
}

/// The parity of the priorities that the chooser wins by.
fn winning_parity(chooser: Junction) -> u32 {
    match chooser {
        Junction::Or => 0,
        Junction::And => 1,
    }
}

impl<'a> Splitter<'a> {
    /// It splits each component that alternates and has one player.
    fn new(automaton: &'a Automaton, meter: &mut Meter) -> Result<Splitter<'a>, Error> {
        let nesting = automaton.nesting(meter)?;
        let mut splitter = Splitter {
            automaton,
            outermost: nesting.outermost(),
            nesting,
            choosers: IdVec::default(),
            atoms: FxHashMap::default(),
            sole_heads: FxHashSet::default(),
        };
        splitter.choosers = splitter.find_choosers();
        Ok(splitter)
    }

    fn build(&self, alphabet: &Alphabet, meter: &mut Meter) -> Result<Automaton, Error> {
        let first = Key::Outside(self.automaton.initial);
        simplify(&unfold(alphabet, first, meter, |key, keys| self.define(key, keys))?, meter)
    }

    /// Whether the chooser can win in a nest with these `nodes` only by its own heads: no play leaves it, and
    /// the nests inside it, which the chooser loses, have none inside them.
    fn has_no_other_win(&self, nest: NestId, nodes: &[NodeId]) -> bool {
        let mut operands = nodes.iter().flat_map(|&id| self.automaton.nodes[id].operands());
        let mut inner_nests = self.nesting.subtree(nest).skip(1);
        operands.all(|&operand| self.nesting.contains(nest, operand))
            && inner_nests.all(|inner| self.nesting.subtree(inner).len() == 1)
    }

    fn component_of(&self, id: NodeId) -> Option<NestId> {
        self.nesting.nest_of(id).map(|nest| self.outermost[nest])
    }

    /// The kind of choice that a node has among the plays that stay in its component, if it has one.
    fn choice_at(&self, id: NodeId) -> Option<Junction> {
        match &self.automaton.nodes[id] {
            Node::Diamond(..) => Some(Junction::Or),
            Node::Box(..) => Some(Junction::And),
            node => {
                let (junction, operands) = node.as_junction()?;
                let stays =
                    |&&operand: &&NodeId| self.component_of(operand) == self.component_of(id);
                (operands.iter().filter(stays).count() > 1).then_some(junction)
            }
        }
    }

    fn find_choosers(&self) -> IdVec<NestId, Option<Junction>> {
        let nests = &self.nesting.nests;
        let mut even_chooses = IdVec::filled(false, nests.len());
        let mut odd_chooses = IdVec::filled(false, nests.len());
        for id in self.automaton.nodes.ids() {
            match (self.component_of(id), self.choice_at(id)) {
                (Some(component), Some(Junction::Or)) => even_chooses[component] = true,
                (Some(component), Some(Junction::And)) => odd_chooses[component] = true,
                _ => {}
            }
        }

        let chooser_of = |top: NestId| match (even_chooses[top], odd_chooses[top]) {
            _ if self.nesting.subtree(top).len() == 1 => None,
            (true, false) => Some(Junction::Or),
            (false, true) => Some(Junction::And),
            _ => None,
        };
        nests.ids().map(chooser_of).collect()
    }

    fn define(&self, key: Key, keys: &mut Keys<Key>) -> Node {
        let id = match key {
            Key::Outside(id) | Key::Entry(id) | Key::Within(_, id) => id,
            // The chooser has no option left.
            Key::Left(chooser) => return chooser.node(Vec::new()),
        };
        let node = &self.automaton.nodes[id];
        let (Some(nest), Some(chooser)) =
            (self.nesting.nest_of(id), self.component_of(id).and_then(|top| self.choosers[top]))
        else {
            return node.map(|operand| keys.node(Key::Outside(operand)));
        };
        // The two priorities of a Büchi condition for the chooser.
        let losing = 1 + winning_parity(chooser);
        let winning = losing + 1;
        match key {
            Key::Within(kept, _) if kept == nest && self.atoms.contains_key(&id) => {
                Node::Literal(self.atoms[&id], true)
            }
            Key::Within(kept, _) => {
                let is_choice = node.as_junction().is_some_and(|(own, _)| own == chooser);
                let copy = node.map(|operand| {
                    keys.node(if self.nesting.contains(kept, operand) {
                        Key::Within(kept, operand)
                    } else if is_choice {
                        Key::Left(chooser)
                    } else {
                        Key::Outside(operand)
                    })
                });
                copy.with_priority(if nest == kept { winning } else { losing })
            }
            Key::Entry(_) if self.sole_heads.contains(&id) => Node::Literal(self.atoms[&id], true),
            Key::Entry(_) => {
                let go_on = keys.node(Key::Outside(node.operands()[0]));
                chooser.node(vec![go_on, keys.node(Key::Within(nest, id))])
            }
            Key::Outside(_) | Key::Left(_) => {
                let is_won = self.nesting.nests[nest].level % 2 == winning_parity(chooser);
                let is_entry = is_won && self.nesting.is_head(id);
                let next = |operand| if is_entry { Key::Entry(id) } else { Key::Outside(operand) };
                node.map(|operand| keys.node(next(operand))).with_priority(losing)
            }
        }
    }
}
