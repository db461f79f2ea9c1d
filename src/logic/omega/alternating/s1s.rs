//! The two normal forms of S1S for a weak automaton: Theorem 3 of Löding and Thomas.
//!
//! `Xi` are the positions of atom i, `Yi` those where a run is in state i, `Yi_j` those that it enters
//! by a step from i to j, and `Zi` those of one path. The first form says that some run has only good
//! paths, and the second that every run of the dual has a path that is bad for the dual. WEAKACC has
//! the good colours alone, which corrects the paper. The syntax is MONA's, read with infinite sets.

use std::collections::hash_map::Entry;
use std::fmt::Write;

use rustc_hash::FxHashMap;

use crate::base::text::{Error, visible};
use crate::logic::omega::alphabet::atoms::Atoms;
use crate::logic::omega::alphabet::letters::Letters;
use crate::logic::omega::alphabet::terms::Terms;
use crate::logic::omega::alternating::Alternating;
use crate::logic::omega::alternating::ltl::written_atom;

/// `sides` are the automaton and its dual.
pub(crate) fn to_s1s(
    sides: [&Alternating; 2],
    atoms: &Atoms,
    letters: &mut Letters,
) -> Result<String, Error> {
    letters.begin("writing S1S");
    let mut out = String::new();
    for (name, atom) in atoms.names().zip(0..) {
        _ = writeln!(
            out,
            "# X{atom} is where {} holds.",
            String::from_iter(visible(&written_atom(name)))
        );
    }
    for (alternating, is_dual) in sides.into_iter().zip([false, true]) {
        let colours = alternating.weak_colours(letters)?;
        let (states, steps) = (0..alternating.state_count() as u32, steps(alternating));
        letters.check_size(
            0,
            states.len().saturating_pow(2)
                + alternating.choices.items().len().saturating_mul(states.len()),
        )?;
        let ys = states
            .clone()
            .map(|i| format!("Y{i}"))
            .chain(steps.iter().map(|(i, j)| format!("Y{i}_{j}")));
        let [ys, zs] = [Vec::from_iter(ys), Vec::from_iter(states.map(|i| format!("Z{i}")))]
            .map(|names| names.join(", "));
        let quantifier = |word: &str, names: &str| {
            if names.is_empty() { String::new() } else { format!("{word} {names}: ") }
        };
        let (run, path) = (run(alternating, &steps, letters)?, path(alternating, &steps));
        let good = weak_acceptance(&colours, is_dual.into());
        _ = match is_dual {
            false => write!(
                out,
                "\n# Some run has only good paths.\n{}{}\n  {run}\n  & ({path}\n    => {good});\n",
                quantifier("ex2", &ys),
                quantifier("all2", &zs).trim_end()
            ),
            true => write!(
                out,
                "\n# Every run of the dual has a good path.\n{}{}\n  {run}\n  => ({path}\n    & {good});\n",
                quantifier("all2", &ys),
                quantifier("ex2", &zs).trim_end()
            ),
        };
    }
    Ok(out)
}

fn steps(alternating: &Alternating) -> Vec<(u32, u32)> {
    let mut steps = Vec::from_iter(
        alternating.successors().entries().map(|(source, &target)| (source, target)),
    );
    steps.sort_unstable();
    steps.dedup();
    steps
}

fn joined(sign: &str, parts: impl IntoIterator<Item = String>) -> String {
    match &Vec::from_iter(parts)[..] {
        [] => sign.contains('&').to_string(),
        [only] => only.clone(),
        parts => format!("({})", parts.join(sign)),
    }
}

fn member(position: &str, set: &str, holds: bool) -> String {
    format!("{position} {} {set}", if holds { "in" } else { "notin" })
}

fn run(
    alternating: &Alternating,
    steps: &[(u32, u32)],
    letters: &mut Letters,
) -> Result<String, Error> {
    let states = 0..alternating.state_count() as u32;
    let first =
        states.clone().map(|i| member("0", &format!("Y{i}"), alternating.start.contains(&i)));
    let first = joined(" & ", first.chain(steps.iter().map(|(i, j)| format!("0 notin Y{i}_{j}"))));
    let (mut terms, mut rules, mut guards, mut size) =
        (Terms::default(), Vec::new(), FxHashMap::default(), 0);
    for i in states {
        let targets = Vec::from_iter(steps.iter().filter(|step| step.0 == i).map(|step| step.1));
        let arrivals =
            steps.iter().filter(|step| step.1 == i).map(|(j, _)| format!("x+1 in Y{j}_{i}"));
        rules.push(format!("(x+1 in Y{i} <=> {})", joined(" | ", arrivals)));
        rules.push(format!(
            "(x notin Y{i} => {})",
            joined(" & ", targets.iter().map(|j| format!("x+1 notin Y{i}_{j}")))
        ));
        let mut models = Vec::new();
        for choice in &alternating.choices[i] {
            let guard = match guards.entry(choice.guard) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => {
                    letters.meter.budget().check_time()?;
                    let term = terms.guard(&letters.bdds[choice.guard]);
                    let literal = |atom, holds| member("x", &format!("X{atom}"), holds);
                    new.insert(terms.text(
                        term,
                        ["false", "true"],
                        literal,
                        letters.meter.budget(),
                    )?)
                }
            };
            size += guard.len() / 8 + targets.len();
            letters.meter.spend(guard.len())?;
            letters.check_size(0, size)?;
            let is_taken = |j: u32| choice.demands.iter().any(|&(target, _)| target == j);
            let taken = targets.iter().map(|&j| member("x+1", &format!("Y{i}_{j}"), is_taken(j)));
            models.push(joined(" & ", [format!("({guard})")].into_iter().chain(taken)));
        }
        rules.push(format!("(x in Y{i} => {})", joined(" | ", models)));
    }
    Ok(format!("({first}\n    & (all1 x: {}))", joined("\n      & ", rules)))
}

fn path(alternating: &Alternating, steps: &[(u32, u32)]) -> String {
    let states = 0..alternating.state_count() as u32;
    let rules = states.clone().map(|i| {
        let alone = states.clone().filter(|&j| j > i).map(|j| format!("x notin Z{j}"));
        let onward = steps
            .iter()
            .filter(|step| step.0 == i)
            .map(|(_, j)| format!("(x+1 in Z{j} & x+1 in Y{i}_{j})"));
        format!(
            "(x in Z{i} => {})",
            joined(
                " & ",
                [format!("x in Y{i}")].into_iter().chain(alone).chain([joined(" | ", onward)])
            )
        )
    });
    let somewhere = joined(" | ", states.clone().map(|i| format!("x in Z{i}")));
    format!("(all1 x: {})", joined("\n      & ", [somewhere].into_iter().chain(rules)))
}

/// The least colour on the path has this parity.
fn weak_acceptance(colours: &[u32], parity: u32) -> String {
    let with = |test: &dyn Fn(u32) -> bool, holds| {
        Vec::from_iter(
            colours
                .iter()
                .zip(0..)
                .filter(|&(&colour, _)| test(colour))
                .map(|(_, i)| member("x", &format!("Z{i}"), holds)),
        )
    };
    let cases = (parity..=colours.iter().copied().max().unwrap_or(0)).step_by(2).map(|least| {
        format!(
            "((ex1 x: {}) & (all1 x: {}))",
            joined(" | ", with(&|colour| colour == least, true)),
            joined(" & ", with(&|colour| colour < least, false))
        )
    });
    joined(" | ", cases)
}
