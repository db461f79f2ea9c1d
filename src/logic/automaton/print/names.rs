//! Names for the equations of an automaton that is written as text. Linear.

use rustc_hash::FxHashSet;

use super::Notation;
use crate::base::collections::{Id, Interner};
use crate::data::syntax::{Kind, Tokens};
use crate::logic::automaton::Automaton;
use crate::logic::formula::mcl;

/// A name of its own for each node that needs one: its binder's, numbered if that is shared or taken.
pub(crate) fn node_names(
    automaton: &Automaton,
    is_named: &[bool],
    notation: Notation,
) -> Vec<Option<String>> {
    let mut stems = Interner::default();
    let stem_of = automaton.nodes.iter().zip(is_named).map(|((_, node), is_named)| {
        let own = node.name().map(|name| &*automaton.alphabet.names[name]);
        let stem = own.filter(|name| name.starts_with(|c: char| c.is_alphabetic() || c == '_'));
        is_named.then(|| {
            stems.add(stem.unwrap_or(if node.priority().is_some() { "S" } else { "P" })).index()
        })
    });
    let stem_of = Vec::from_iter(stem_of);
    let (mut counts, mut numbers) = (vec![0; stems.len()], vec![0; stems.len()]);
    stem_of.iter().flatten().for_each(|&stem| counts[stem] += 1);

    let mut taken: FxHashSet<String> = automaton.alphabet.free_names().map(str::to_owned).collect();
    let mut is_free = |name: &str| {
        let is_reserved = match notation {
            Notation::Mcrl2 => Tokens::new(name).kind() != Kind::Name || name == "cover",
            Notation::Mcl => mcl::is_keyword(name),
        };
        !is_reserved && taken.insert(name.to_owned())
    };
    let mut name = |stem: usize| {
        let text: &str = stems[Id::new(stem)];
        let text =
            if notation == Notation::Mcl { text.replace('\'', "_") } else { text.to_owned() };
        let joint = if text.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
        let mut name = (counts[stem] == 1).then(|| text.clone());
        while !name.as_deref().is_some_and(&mut is_free) {
            numbers[stem] += 1;
            name = Some(format!("{text}{joint}{}", numbers[stem]));
        }
        name
    };
    stem_of.into_iter().map(|stem| stem.and_then(&mut name)).collect()
}
