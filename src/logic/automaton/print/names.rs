//! Names for the equations of an automaton that is written as text, in linear time.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Notation;
use crate::data::syntax::{Kind, Tokens};
use crate::logic::automaton::{Automaton, Node, NodeId};
use crate::logic::formula::mcl;

/// The [names](node_names) of the fixpoints, and none for any other node.
pub(crate) fn fixpoint_names(automaton: &Automaton, notation: Notation) -> Vec<Option<String>> {
    let is_named: Vec<bool> = automaton.nodes.items().iter().map(Node::is_fixpoint).collect();
    node_names(automaton, &is_named, notation)
}

/// A unique name for each node that `is_named`. It is the name of the node's binder, with a number
/// added if several nodes share that name, or if it is a keyword or a proposition.
pub(crate) fn node_names(
    automaton: &Automaton,
    is_named: &[bool],
    notation: Notation,
) -> Vec<Option<String>> {
    let named = || automaton.nodes.ids().filter(|id| is_named[id.index()]);
    let mut stems: FxHashMap<&str, StemUse> = FxHashMap::default();
    for id in named() {
        stems.entry(stem(automaton, id)).or_default().nodes += 1;
    }

    let taken = automaton.alphabet.free_names().map(str::to_owned).collect();
    let mut namer = Namer { notation, taken };
    let mut names = vec![None; automaton.nodes.len()];
    for id in named() {
        let stem = stem(automaton, id);
        names[id.index()] = Some(namer.fresh_name(stem, stems.entry(stem).or_default()));
    }
    names
}

/// A node's name without its number: its binder's if that is an identifier, or else `S` for a star
/// and `P` for a shared part.
fn stem(automaton: &Automaton, id: NodeId) -> &str {
    let node = &automaton.nodes[id];
    if let Some(name) = node.name() {
        let name = &*automaton.alphabet.names[name];
        if name.starts_with(|first: char| first.is_alphabetic() || first == '_') {
            return name;
        }
    }
    if node.is_fixpoint() { "S" } else { "P" }
}

#[derive(Default)]
struct StemUse {
    /// How many nodes have this stem.
    nodes: u32,
    /// The highest number that has been tried after it.
    last_number: u32,
}

struct Namer {
    notation: Notation,
    taken: FxHashSet<String>,
}

impl Namer {
    fn fresh_name(&mut self, stem: &str, usage: &mut StemUse) -> String {
        let stem = match self.notation {
            Notation::Mcrl2 => stem.to_owned(),
            Notation::Mcl => stem.replace('\'', "_"),
        };
        if usage.nodes == 1 && self.try_take(&stem) {
            return stem;
        }
        let separator = if stem.ends_with(|last: char| last.is_ascii_digit()) { "_" } else { "" };
        loop {
            usage.last_number += 1;
            let name = format!("{stem}{separator}{}", usage.last_number);
            if self.try_take(&name) {
                return name;
            }
        }
    }

    /// Marks `name` as taken, and tells whether it was free.
    fn try_take(&mut self, name: &str) -> bool {
        let is_keyword = match self.notation {
            Notation::Mcrl2 => Tokens::new(name).kind() != Kind::Name || name == "cover",
            Notation::Mcl => mcl::is_keyword(name),
        };
        !is_keyword && self.taken.insert(name.to_owned())
    }
}
