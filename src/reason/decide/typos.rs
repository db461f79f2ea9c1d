//! Free names that are more likely typos than propositions. Without a model, nothing else catches them.

use crate::base::text::{Fault, Help, Remedy, quote};
use crate::logic::automaton::{Automaton, Proposition};
use crate::logic::property::Language;

/// How other tools write the constants, in any case of letters.
const CONSTANTS: [&str; 4] = ["tt", "ff", "true", "false"];

pub(super) fn likely_typos(automaton: &Automaton, language: Language) -> Vec<Fault> {
    let unused_binder = match language {
        Language::Formula => first_unused_binder(automaton),
        Language::EquationSystem => None,
        Language::TemporalLogic => return Vec::new(),
    };
    let alphabet = &automaton.alphabet;
    let mut faults = Vec::new();
    for (id, proposition) in alphabet.propositions.iter() {
        if let Proposition::Name(name) = proposition
            && let Some(help) = suggestion(name, unused_binder)
            && let Some(&span) = alphabet.proposition_spans.get(&id)
        {
            let message = format!("{} is read as a proposition", quote(name));
            faults.push(Fault::new(span, message).with_help(help));
        }
    }
    faults
}

/// The name of a fixpoint whose variable does not occur.
fn first_unused_binder(automaton: &Automaton) -> Option<&str> {
    let uses = automaton.uses();
    // The place where a binder stands counts as one use.
    let mut used_once = automaton.nodes.iter().filter(|(id, _)| uses[id.index()] == 1);
    let name = used_once.find_map(|(_, node)| node.name())?;
    Some(&automaton.alphabet.names[name])
}

/// What the author may have meant, if the name looks like a typo.
fn suggestion(name: &str, unused_binder: Option<&str>) -> Option<Help> {
    if CONSTANTS.iter().any(|constant| name.eq_ignore_ascii_case(constant)) {
        return Some("the constants are `true` and `false`".into());
    }
    // Operators of LTL before a short name, as in `GFa`.
    let atom = name.trim_start_matches(['G', 'F', 'X']);
    if atom != name && is_letter_and_digits(atom, char::is_ascii_lowercase) {
        return Some(Remedy::ReadAsLtl.into());
    }
    // A name such as `Y` or `X1` was probably meant to be bound.
    if let Some(binder) = unused_binder
        && is_letter_and_digits(name, char::is_ascii_uppercase)
    {
        return Some(
            format!("no binder has this name, and {} is never used", quote(binder)).into(),
        );
    }
    None
}

/// Whether the name is one letter of the given kind, followed by any number of digits.
fn is_letter_and_digits(name: &str, is_letter: fn(&char) -> bool) -> bool {
    let mut characters = name.chars();
    characters.next().is_some_and(|first| is_letter(&first))
        && characters.all(|character| character.is_ascii_digit())
}
