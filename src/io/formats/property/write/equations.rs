//! Writes an automaton as a modal equation system.
//!
//! Components come from the top down, and the equations of each from the outside in.

use std::cmp::Reverse;

use super::mcrl2;
use crate::base::budget::Meter;
use crate::base::collections::IdVec;
use crate::base::graph::ComponentSearch;
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Node, NodeId, Notation, Printer, node_names};
use crate::logic::property::Spellings;

/// A shared part with more nodes than this gets an equation of its own.
const MAX_INLINE_SIZE: u64 = 24;
const STEPS_PER_EQUATION: usize = 24;

/// If the automaton `has_covers`, its modalities are written as covers.
pub(super) fn write_equations(
    automaton: &Automaton,
    model_labels: &Spellings,
    has_covers: bool,
    out: &mut String,
    meter: &mut Meter,
) -> Result<(), Error> {
    // A cover must be written in one piece, so none of its parts may get a name.
    let max_inline_size = if has_covers { u64::MAX } else { MAX_INLINE_SIZE };
    let has_equation = choose_equations(automaton, max_inline_size, meter)?;
    let names = node_names(automaton, has_equation.items(), Notation::Mcrl2);
    let mut printer = Printer::new(automaton, Notation::Mcrl2, names);
    printer.has_covers = has_covers;
    printer.action_texts = mcrl2::action_texts(&automaton.alphabet, model_labels);
    printer.action_texts.extend(mcrl2::exact_patterns(&automaton.alphabet));

    let nesting = automaton.nesting(meter)?;
    let priority = |id| nesting.level(id).or(automaton.nodes[id].priority()).unwrap_or(0);
    let components =
        ComponentSearch::default().components(automaton, [automaton.initial], |_| true, meter)?;
    for component in components.rows().rev() {
        let mut equations: Vec<_> =
            component.iter().copied().filter(|&id| has_equation[id]).collect();
        equations.sort_by_key(|&id| Reverse(priority(id)));
        for id in equations {
            printer.equation(id, priority(id), usize::MAX, out);
            out.push_str(";\n");
            meter.spend(STEPS_PER_EQUATION)?;
        }
    }
    out.extend(["init ", printer.name(automaton.initial), ";\n"]);
    Ok(())
}

/// For each node, whether it gets an equation. The fixpoints and the initial node do, and so does
/// each shared part that is larger than `max_inline_size`.
fn choose_equations(
    automaton: &Automaton,
    max_inline_size: u64,
    meter: &mut Meter,
) -> Result<IdVec<NodeId, bool>, Error> {
    let mut has_equation: IdVec<NodeId, bool> =
        automaton.nodes.items().iter().map(Node::is_fixpoint).collect();
    has_equation[automaton.initial] = true;

    let uses: IdVec<NodeId, u32> = automaton.uses().into();
    let action_sizes = automaton.alphabet.action_sizes();
    // The size of each node where it is used. A node with an equation is just a variable there.
    let mut sizes: IdVec<NodeId, u64> = IdVec::filled(1, automaton.nodes.len());
    for id in automaton.bottom_up(meter)? {
        let node = &automaton.nodes[id];
        let own_size = node.own_size(&action_sizes);
        meter.budget().check_automaton(0, own_size)?;
        let size = own_size + node.operands().iter().map(|&operand| sizes[operand]).sum::<u64>();
        if uses[id] > 1 && size > max_inline_size {
            has_equation[id] = true;
        }
        if !has_equation[id] {
            sizes[id] = size;
        }
    }
    Ok(has_equation)
}
