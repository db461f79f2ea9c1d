//! Free names that are more likely a slip than a proposition.

use crate::base::text::{Fault, Help, Remedy, quote};
use crate::logic::automaton::{Automaton, Proposition};

pub(super) fn of(automaton: &Automaton, has_binders: bool) -> impl Iterator<Item = Fault> {
    let (alphabet, uses) = (&automaton.alphabet, automaton.uses());
    // A binder's first use is the place where it stands.
    let unused = automaton
        .nodes
        .iter()
        .find_map(|(id, node)| node.name().filter(|_| has_binders && uses[id.index()] == 1));
    alphabet.propositions.iter().filter_map(move |(id, proposition)| {
        let Proposition::Name(name) = proposition else { return None };
        let is_short = |rest: &str, is_first: fn(char) -> bool| {
            rest.strip_prefix(is_first)
                .is_some_and(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()))
        };
        let atom = name.trim_start_matches(['G', 'F', 'X']);
        let help = match unused {
            _ if ["tt", "ff", "true", "false"]
                .iter()
                .any(|constant| name.eq_ignore_ascii_case(constant)) =>
            {
                "the constants are `true` and `false`".into()
            }
            _ if atom.len() < name.len() && is_short(atom, |first| first.is_ascii_lowercase()) => {
                Help::from(Remedy::ReadAsLtl)
            }
            Some(binder) if is_short(name, |first| first.is_ascii_uppercase()) => format!(
                "no binder has this name, and {} is never used",
                quote(&alphabet.names[binder])
            )
            .into(),
            _ => return None,
        };
        Some(
            Fault::new(
                *alphabet.proposition_spans.get(&id)?,
                format!("{} is read as a proposition", quote(name)),
            )
            .with_help(help),
        )
    })
}
