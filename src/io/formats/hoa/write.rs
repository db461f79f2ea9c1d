//! Writes an automaton with explicit labels, the usual formula for its acceptance, and true hints.

use std::fmt::Write;

use crate::base::budget::Budget;
use crate::base::collections::Id;
use crate::base::text::{Error, escape};
use crate::logic::omega::{Branching, Term, Terms, WordAutomaton};

pub(crate) fn write(automaton: &WordAutomaton, budget: &Budget) -> Result<String, Error> {
    let (summary, (name, formula)) =
        (automaton.summary(budget)?, automaton.acceptance.describe(budget)?);
    let joined =
        |numbers: &[u32], sign: &str| Vec::from_iter(numbers.iter().map(u32::to_string)).join(sign);
    let mut out = String::from("HOA: v1\n");
    automaton.name.iter().for_each(|name| _ = writeln!(out, "name: \"{}\"", escape(name)));
    _ = writeln!(out, "States: {}", summary.states);
    automaton.starts.iter().for_each(|start| _ = writeln!(out, "Start: {}", joined(start, "&")));
    _ = writeln!(
        out,
        "AP: {}{}",
        summary.atoms.len(),
        String::from_iter(summary.atoms.iter().map(|atom| format!(" \"{}\"", escape(atom))))
    );
    automaton.controllable.iter().for_each(|atoms| {
        _ = writeln!(out, "{}", format!("controllable-AP: {}", joined(atoms, " ")).trim_end())
    });
    let labels = labels(automaton, &mut out, budget)?;
    name.iter().for_each(|name| _ = writeln!(out, "acc-name: {name}"));
    _ = writeln!(out, "Acceptance: {} {formula}", summary.acceptance_sets);
    out += if automaton.goes_by_occurrence { "Occurrence: 1\n" } else { "" };

    let on_states = automaton.has_marks_on_states();
    let hints = [
        (if on_states { " state-acc" } else { " trans-acc" }, true),
        (" colored", automaton.transitions.items().iter().all(|edge| edge.marks.len() == 1)),
        (
            " univ-branch",
            matches!(summary.branching, Branching::Universal | Branching::Alternating),
        ),
        (" deterministic", summary.branching == Branching::Deterministic),
        (" complete", summary.complete),
        (" weak", summary.weak),
        (" very-weak", summary.linear),
    ];
    let hints =
        String::from_iter(hints.into_iter().filter_map(|(hint, holds)| holds.then_some(hint)));
    _ = writeln!(out, "properties: trans-labels explicit-labels{hints}\n--BODY--");
    let braced = |marks: &[u32], is_here: bool| {
        if marks.is_empty() || !is_here {
            String::new()
        } else {
            format!(" {{{}}}", joined(marks, " "))
        }
    };
    for (row, state) in automaton.transitions.rows().zip(0 as u32..) {
        let name = automaton
            .state_name(state)
            .map_or(String::new(), |name| format!(" \"{}\"", escape(name)));
        _ = writeln!(
            out,
            "State: {state}{name}{}",
            braced(row.first().map_or(&[], |edge| &edge.marks), on_states)
        );
        for edge in row {
            _ = writeln!(
                out,
                "[{}] {}{}",
                labels[edge.guard.index()],
                joined(&edge.targets, "&"),
                braced(&edge.marks, !on_states)
            );
        }
        budget.check_time()?;
    }
    Ok(out + "--END--\n")
}

/// The label of each guard. One that is long as a sum of products is built from aliases, which go to `out`.
fn labels(
    automaton: &WordAutomaton,
    out: &mut String,
    budget: &Budget,
) -> Result<Vec<String>, Error> {
    let literal = |atom: u32, holds| format!("{}{atom}", if holds { "" } else { "!" });
    let (mut brief, mut shared, mut labels) = (Terms::default(), Terms::default(), Vec::new());
    for (_, guard) in automaton.guards.iter() {
        labels.push(match Terms::is_brief(guard) {
            true => {
                let root = brief.guard(guard);
                brief.text(root, ["f", "t"], literal, budget)?
            }
            false => format!("@a{}", shared.guard(guard).index()),
        });
    }
    let operand = |term: Id<Term>| match shared.0[term] {
        Term::Variable(atom, holds) => literal(atom, holds),
        _ => format!("@a{}", term.index()),
    };
    for (id, &term) in shared.0.iter() {
        if let Term::Infix(sign, left, right) = term {
            _ = writeln!(
                out,
                "Alias: @a{} {} {sign} {}",
                id.index(),
                operand(left),
                operand(right)
            );
        }
    }
    Ok(labels)
}
