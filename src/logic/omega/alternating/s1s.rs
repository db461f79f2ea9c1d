//! The two normal forms of S1S for a weak automaton: Theorem 3 of Löding and Thomas.
//!
//! The first form says that some run has only accepting paths, and the second that every run of the
//! dual has a path that the dual rejects. Their variables are sets of positions:
//!
//! - `Xi` are the positions where atom i holds.
//! - `Yi` are those where the run is in state i, and `Yi_j` those that it enters by a step from i to j.
//! - `Zi` are those where one path of the run is in state i.
//!
//! The paper's formula WEAKACC ranges over the accepting colours alone here, which corrects it. The
//! syntax is MONA's, read with infinite sets. The length is quadratic in the automaton.

use std::collections::hash_map::Entry;
use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::weakness::WeakColours;
use super::{AltStateId, Alternating};
use crate::base::text::{Error, visible};
use crate::logic::omega::alphabet::{Atoms, Guard, Letters, Terms, written_atom};
use crate::logic::omega::verdict::Verdict;

pub(crate) fn to_s1s(
    [automaton, dual]: [&Alternating; 2],
    atoms: &Atoms,
    letters: &mut Letters,
) -> Result<String, Error> {
    letters.begin("writing S1S");
    let mut out = String::new();
    for (atom, name) in atoms.names().enumerate() {
        let name: String = visible(&written_atom(name)).collect();
        _ = writeln!(out, "# X{atom} is where {name} holds.");
    }

    let parts = Parts::new(automaton, Verdict::Accept, letters)?;
    _ = writeln!(out, "\n# Some run has only good paths.");
    _ = writeln!(out, "{}", parts.prefix("ex2", "all2"));
    _ = writeln!(out, "  {}\n  & ({}\n    => {});", parts.run, parts.path, parts.verdict);

    let parts = Parts::new(dual, Verdict::Reject, letters)?;
    _ = writeln!(out, "\n# Every run of the dual has a good path.");
    _ = writeln!(out, "{}", parts.prefix("all2", "ex2"));
    _ = writeln!(out, "  {}\n  => ({}\n    & {});", parts.run, parts.path, parts.verdict);
    Ok(out)
}

/// The parts of which both normal forms are made.
struct Parts {
    run_variables: Vec<String>,
    path_variables: Vec<String>,
    /// Says that the `Y` are a run on the word.
    run: String,
    /// Says that the `Z` are a path of that run.
    path: String,
    /// Says that this path has the wanted verdict.
    verdict: String,
}

impl Parts {
    fn new(automaton: &Alternating, wanted: Verdict, letters: &mut Letters) -> Result<Self, Error> {
        let colours = automaton.weak_colours(&mut letters.meter)?;
        let state_count = automaton.state_count();
        let choice_count = automaton.choices.items().len();
        let size = state_count.saturating_pow(2) + choice_count.saturating_mul(state_count);
        letters.check_edges(size)?;

        let encoding = Encoding::new(automaton);
        let mut run_variables: Vec<String> = automaton.states().map(run_in).collect();
        run_variables.extend(encoding.steps.iter().map(Step::variable));
        Ok(Parts {
            run_variables,
            path_variables: automaton.states().map(path_in).collect(),
            run: encoding.run(letters)?,
            path: encoding.path(),
            verdict: has_verdict(&colours, wanted),
        })
    }

    fn prefix(&self, run_quantifier: &str, path_quantifier: &str) -> String {
        // An automaton without states has variables of neither kind.
        if self.path_variables.is_empty() {
            return String::new();
        }
        let run_variables = self.run_variables.join(", ");
        let path_variables = self.path_variables.join(", ");
        format!("{run_quantifier} {run_variables}: {path_quantifier} {path_variables}:")
    }
}

/// The variable for the positions where the run is in `state`.
fn run_in(state: AltStateId) -> String {
    format!("Y{}", state.index())
}

/// The variable for the positions where the path is in `state`.
fn path_in(state: AltStateId) -> String {
    format!("Z{}", state.index())
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Step {
    source: AltStateId,
    target: AltStateId,
}

impl Step {
    /// The variable for the positions that the run enters by this step.
    fn variable(&self) -> String {
        format!("Y{}_{}", self.source.index(), self.target.index())
    }
}

struct Encoding<'a> {
    automaton: &'a Alternating,
    /// Sorted, and each once.
    steps: Vec<Step>,
}

impl<'a> Encoding<'a> {
    fn new(automaton: &'a Alternating) -> Self {
        let successors = automaton.successors();
        let mut steps: Vec<Step> =
            successors.entries().map(|(source, &target)| Step { source, target }).collect();
        steps.sort_unstable();
        steps.dedup();
        Encoding { automaton, steps }
    }

    fn steps_from(&self, state: AltStateId) -> impl Iterator<Item = &Step> {
        self.steps.iter().filter(move |step| step.source == state)
    }

    /// Says that the `Y` are a run on the word.
    fn run(&self, letters: &mut Letters) -> Result<String, Error> {
        let mut at_start = Vec::new();
        for state in self.automaton.states() {
            at_start.push(membership("0", &run_in(state), self.automaton.start.contains(&state)));
        }
        for step in &self.steps {
            at_start.push(format!("0 notin {}", step.variable()));
        }

        let mut guards = GuardTexts::default();
        let mut size = 0;
        let mut rules = Vec::new();
        for state in self.automaton.states() {
            let here = run_in(state);
            let steps_in = self.steps.iter().filter(|step| step.target == state);
            let arrives = any(steps_in.map(|step| format!("x+1 in {}", step.variable())));
            rules.push(format!("(x+1 in {here} <=> {arrives})"));

            let steps_out: Vec<&Step> = self.steps_from(state).collect();
            let rests = all(steps_out.iter().map(|step| format!("x+1 notin {}", step.variable())));
            rules.push(format!("(x notin {here} => {rests})"));

            let mut choices = Vec::new();
            for choice in &self.automaton.choices[state] {
                let guard = guards.text_of(choice.guard, letters)?;
                size += guard.len() / 8 + steps_out.len();
                letters.meter.spend(guard.len())?;
                letters.check_edges(size)?;
                let mut conditions = vec![format!("({guard})")];
                for step in &steps_out {
                    let is_taken = choice.has_target(step.target);
                    conditions.push(membership("x+1", &step.variable(), is_taken));
                }
                choices.push(all(conditions));
            }
            rules.push(format!("(x in {here} => {})", any(choices)));
        }
        Ok(format!("({}\n    & (all1 x: {}))", all(at_start), all_in_lines(rules)))
    }

    /// Says that the `Z` are a path of the run.
    fn path(&self) -> String {
        let states = || self.automaton.states();
        let is_somewhere = any(states().map(|state| format!("x in {}", path_in(state))));
        let mut rules = vec![is_somewhere];
        for state in states() {
            let mut conditions = vec![format!("x in {}", run_in(state))];
            for later in states().filter(|&other| other > state) {
                conditions.push(format!("x notin {}", path_in(later)));
            }
            conditions.push(any(self.steps_from(state).map(|step| {
                format!("(x+1 in {} & x+1 in {})", path_in(step.target), step.variable())
            })));
            rules.push(format!("(x in {} => {})", path_in(state), all(conditions)));
        }
        format!("(all1 x: {})", all_in_lines(rules))
    }
}

/// Says that the least colour on the path gives this verdict.
fn has_verdict(colours: &WeakColours, verdict: Verdict) -> String {
    let highest = colours.items().iter().copied().max().unwrap_or(0);
    let mut cases = Vec::new();
    for least in (0..=highest).filter(|&colour| Verdict::of(colour) == verdict) {
        let with_it = colours.ids().filter(|&state| colours[state] == least);
        let meets_it = any(with_it.map(|state| format!("x in {}", path_in(state))));
        let lower = colours.ids().filter(|&state| colours[state] < least);
        let avoids_lower = all(lower.map(|state| format!("x notin {}", path_in(state))));
        cases.push(format!("((ex1 x: {meets_it}) & (all1 x: {avoids_lower}))"));
    }
    any(cases)
}

/// The guards that have been written, as formulas about the position `x`.
#[derive(Default)]
struct GuardTexts {
    terms: Terms,
    texts: FxHashMap<Guard, String>,
}

impl GuardTexts {
    fn text_of(&mut self, guard: Guard, letters: &Letters) -> Result<&str, Error> {
        let entry = match self.texts.entry(guard) {
            Entry::Occupied(known) => return Ok(known.into_mut()),
            Entry::Vacant(entry) => entry,
        };
        let budget = letters.meter.budget();
        budget.check_time()?;
        let term = self.terms.guard(&letters.bdds[guard]);
        let literal = |atom, holds| membership("x", &format!("X{atom}"), holds);
        Ok(entry.insert(self.terms.text(term, ["false", "true"], literal, budget)?))
    }
}

fn membership(position: &str, set: &str, is_member: bool) -> String {
    let relation = if is_member { "in" } else { "notin" };
    format!("{position} {relation} {set}")
}

fn all(formulas: impl IntoIterator<Item = String>) -> String {
    junction(formulas, " & ", "true")
}

fn all_in_lines(formulas: impl IntoIterator<Item = String>) -> String {
    junction(formulas, "\n      & ", "true")
}

fn any(formulas: impl IntoIterator<Item = String>) -> String {
    junction(formulas, " | ", "false")
}

fn junction(formulas: impl IntoIterator<Item = String>, separator: &str, empty: &str) -> String {
    let formulas: Vec<String> = formulas.into_iter().collect();
    match formulas.as_slice() {
        [] => empty.to_owned(),
        [only] => only.clone(),
        several => format!("({})", several.join(separator)),
    }
}
