//! From a linear automaton to LTL: Theorem 6 of Löding and Thomas, whose two cases are swapped in print.
//!
//! A state loops until it leaves, and an accepting one need never leave. The formula repeats what the
//! automaton shares, so it can be exponentially long.

use crate::base::text::{Diagnostic, Error, counted, escape};
use crate::logic::formula::is_ltl_atom;
use crate::logic::omega::alphabet::atoms::Atoms;
use crate::logic::omega::alphabet::letters::Letters;
use crate::logic::omega::alphabet::terms::{Term, Terms};
use crate::logic::omega::alternating::Alternating;
use crate::logic::omega::table::components;

/// An atom as LTL and words have it, in quotes if need be.
pub(crate) fn written_atom(name: &str) -> String {
    if is_ltl_atom(name) { name.to_owned() } else { format!("\"{}\"", escape(name)) }
}

pub(crate) fn to_ltl(
    alternating: &Alternating,
    atoms: &Atoms,
    letters: &mut Letters,
) -> Result<String, Error> {
    let rows = components(&alternating.successors(), letters)?.0;
    let colours =
        match (rows.rows().find(|members| members.len() > 1), alternating.colours(letters)?) {
            (None, Some(colours)) => colours,
            (cycle, _) => {
                let cause = cycle.map_or(
                    "a state has both accepting and rejecting loops".to_owned(),
                    |members| {
                        format!("it has a cycle through {}", counted(members.len() as u64, "state"))
                    },
                );
                let message = Diagnostic::new(format!("the automaton is not linear: {cause}"));
                return Err(Error::input(message.with_help(
                "munu writes LTL only for linear automata, though the language may have a formula",
            )));
            }
        };
    let mut terms = Terms::default();
    let [never, always] = [false, true].map(|value| terms.add(Term::Constant(value)));
    let mut formulas = vec![never; alternating.state_count()];
    for &state in rows.items() {
        let (mut stays, mut leaves) = (Vec::new(), Vec::new());
        let choices = &alternating.choices[state];
        // A loop may as well be taken on the letters with which the state can be left for nothing.
        let free = choices
            .iter()
            .find(|choice| choice.demands.is_empty())
            .map_or(crate::logic::omega::alphabet::letters::NONE, |choice| choice.guard);
        for choice in choices {
            let others = choice.demands.iter().filter(|&&(target, _)| target != state);
            let rest = terms.junction(true, others.map(|&(target, _)| formulas[target as usize]));
            let next = if rest == always || rest == never {
                rest
            } else {
                terms.add(Term::Prefix('X', rest))
            };
            let guard =
                if choice.guard == free { free } else { letters.simplest(choice.guard, free)? };
            letters.meter.budget().check_time()?;
            let test = terms.guard(&letters.bdds[guard]);
            let loops = choice.demands.iter().any(|&(target, _)| target == state);
            if loops { &mut stays } else { &mut leaves }.push(terms.junction(true, [test, next]));
        }
        let (stay, leave) = (terms.junction(false, stays), terms.junction(false, leaves));
        formulas[state as usize] = match colours[state as usize] % 2 == 0 {
            _ if stay == never => leave,
            true if stay == always => always,
            true if leave == never => terms.add(Term::Prefix('G', stay)),
            true => terms.add(Term::Infix('W', stay, leave)),
            false if leave == never => never,
            false if stay == always => terms.add(Term::Prefix('F', leave)),
            false => terms.add(Term::Infix('U', stay, leave)),
        };
    }
    let root =
        terms.junction(true, alternating.start.iter().map(|&state| formulas[state as usize]));
    let names = Vec::from_iter(atoms.names().map(written_atom));
    let literal =
        |atom: u32, holds| format!("{}{}", if holds { "" } else { "!" }, names[atom as usize]);
    terms.text(root, ["0", "1"], literal, letters.meter.budget())
}
