//! Writes an automaton as HOA, with explicit labels, the usual formula for its acceptance, and the
//! `properties:` that it really has.

use std::fmt::Write;

use biodivine_lib_bdd::Bdd;

use crate::base::budget::Budget;
use crate::base::collections::{Id, IdVec};
use crate::base::text::Error;
use crate::logic::omega::{AutomatonSummary, Branching, Term, Terms, WordAutomaton};

pub(crate) fn write(automaton: &WordAutomaton, budget: &Budget) -> Result<String, Error> {
    let summary = automaton.summary(budget)?;
    let labels = Labels::new(automaton, budget)?;
    let mut out = String::from("HOA: v1\n");
    write_states_and_atoms(automaton, &mut out);
    labels.write_aliases(&mut out);
    write_acceptance(automaton, budget, &mut out)?;
    _ = writeln!(out, "properties: {}", properties(automaton, &summary).join(" "));
    out.push_str("--BODY--\n");
    write_body(automaton, &labels, budget, &mut out)?;
    out.push_str("--END--\n");
    Ok(out)
}

fn write_states_and_atoms(automaton: &WordAutomaton, out: &mut String) {
    if let Some(name) = &automaton.name {
        _ = writeln!(out, "name: {}", quoted(name));
    }
    _ = writeln!(out, "States: {}", automaton.transitions.row_count());
    for start in &automaton.starts {
        _ = writeln!(out, "Start: {}", joined(start, "&"));
    }
    _ = write!(out, "AP: {}", automaton.atoms.len());
    for (name, _) in &automaton.atoms {
        _ = write!(out, " {}", quoted(name));
    }
    out.push('\n');
    if let Some(controllable) = &automaton.controllable {
        out.push_str("controllable-AP:");
        for atom in controllable {
            _ = write!(out, " {atom}");
        }
        out.push('\n');
    }
}

fn write_acceptance(
    automaton: &WordAutomaton,
    budget: &Budget,
    out: &mut String,
) -> Result<(), Error> {
    let (name, formula) = automaton.acceptance.describe(budget)?;
    if let Some(name) = name {
        _ = writeln!(out, "acc-name: {name}");
    }
    _ = writeln!(out, "Acceptance: {} {formula}", automaton.acceptance.sets);
    if automaton.has_occurrence_acceptance {
        out.push_str("Occurrence: 1\n");
    }
    Ok(())
}

fn properties(automaton: &WordAutomaton, summary: &AutomatonSummary) -> Vec<&'static str> {
    let has_marks_on_states = automaton.has_marks_on_states();
    let candidates = [
        ("trans-labels", true),
        ("explicit-labels", true),
        ("state-acc", has_marks_on_states),
        ("trans-acc", !has_marks_on_states),
        ("colored", automaton.transitions.items().iter().all(|edge| edge.marks.len() == 1)),
        ("univ-branch", matches!(summary.branching, Branching::Universal | Branching::Alternating)),
        ("deterministic", summary.branching == Branching::Deterministic),
        ("complete", summary.complete),
        ("weak", summary.weak),
        ("very-weak", summary.linear),
    ];
    candidates.into_iter().filter(|&(_, holds)| holds).map(|(name, _)| name).collect()
}

fn write_body(
    automaton: &WordAutomaton,
    labels: &Labels,
    budget: &Budget,
    out: &mut String,
) -> Result<(), Error> {
    let has_marks_on_states = automaton.has_marks_on_states();
    for (state, edges) in automaton.transitions.iter() {
        _ = write!(out, "State: {state}");
        if let Some(name) = automaton.state_name(state) {
            _ = write!(out, " {}", quoted(name));
        }
        if has_marks_on_states && let Some(first) = edges.first() {
            write_marks(&first.marks, out);
        }
        out.push('\n');
        for edge in edges {
            _ = write!(out, "[{}] {}", labels.texts[edge.guard], joined(&edge.targets, "&"));
            if !has_marks_on_states {
                write_marks(&edge.marks, out);
            }
            out.push('\n');
        }
        budget.check_time()?;
    }
    Ok(())
}

fn write_marks(marks: &[u32], out: &mut String) {
    if !marks.is_empty() {
        _ = write!(out, " {{{}}}", joined(marks, " "));
    }
}

/// The labels of the guards. One that would be long as a sum of products is built from aliases.
struct Labels {
    texts: IdVec<Id<Bdd>, String>,
    /// Each of these that has operands gets an alias.
    aliased: Terms,
}

impl Labels {
    fn new(automaton: &WordAutomaton, budget: &Budget) -> Result<Labels, Error> {
        let mut texts = IdVec::default();
        let mut brief = Terms::default();
        let mut aliased = Terms::default();
        for (_, guard) in automaton.guards.iter() {
            if Terms::is_brief(guard) {
                let root = brief.guard(guard);
                texts.add(brief.text(root, ["f", "t"], literal, budget)?);
            } else {
                texts.add(alias(aliased.guard(guard)));
            }
        }
        Ok(Labels { texts, aliased })
    }

    fn write_aliases(&self, out: &mut String) {
        let Terms(terms) = &self.aliased;
        let operand = |id: Id<Term>| match terms[id] {
            Term::Variable(atom, holds) => literal(atom, holds),
            _ => alias(id),
        };
        for (id, &term) in terms.iter() {
            if let Term::Infix(sign, left, right) = term {
                _ = writeln!(
                    out,
                    "Alias: {} {} {sign} {}",
                    alias(id),
                    operand(left),
                    operand(right)
                );
            }
        }
    }
}

fn alias(term: Id<Term>) -> String {
    format!("@a{}", term.index())
}

fn literal(atom: u32, holds: bool) -> String {
    if holds { atom.to_string() } else { format!("!{atom}") }
}

/// HOA has no codes for characters, and its strings may span lines.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

fn joined(numbers: &[u32], separator: &str) -> String {
    let numbers: Vec<String> = numbers.iter().map(u32::to_string).collect();
    numbers.join(separator)
}
