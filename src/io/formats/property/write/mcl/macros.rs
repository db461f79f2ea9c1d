//! Writes the closed parts that a formula would repeat as macros. Linear in the result, times the alphabet.
//!
//! This shortens the text only: CADP expands macros before it reads a formula, and so does munu.

use rustc_hash::FxHashMap;

use super::formula_text;
use crate::base::budget::Meter;
use crate::base::collections::IdVec;
use crate::base::graph::all_components;
use crate::base::text::Error;
use crate::logic::automaton::{ActionTexts, Automaton, Node, NodeId, Proposition, unfold};
use crate::logic::rewrite::unshare;

/// A shorter formula is easier to read without macros.
const MIN_SIZE: u64 = 500;
/// munu's own reader would not expand a longer one.
const MAX_SIZE: u64 = 600_000;
/// Macros are used only if they divide the size by this.
const MIN_GAIN: u64 = 2;
const MAX_MACROS: usize = 2000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Copy(NodeId),
    /// The call of the macro for this node.
    Call(NodeId),
}

/// The text with macros and its size, if that is much shorter than the `whole_size` without them.
pub(super) fn with_macros(
    automaton: &Automaton,
    whole_size: u64,
    actions: &ActionTexts,
    meter: &mut Meter,
) -> Result<Option<(String, u64)>, Error> {
    if !(MIN_SIZE..=MAX_SIZE).contains(&whole_size) {
        return Ok(None);
    }
    let Parts { roots, component_of } = closed_parts(automaton, meter)?;
    if roots.len() > MAX_MACROS {
        return Ok(None);
    }
    let mut alphabet = automaton.alphabet.clone();
    let mut calls = FxHashMap::default();
    for (&root, number) in roots.iter().zip(1..) {
        calls.insert(root, alphabet.propositions.add(Proposition::Name(call(number).into())));
    }

    let mut text = String::new();
    let mut size = 0;
    for (&root, number) in roots.iter().chain([&automaton.initial]).zip(1..) {
        let part = unfold(&alphabet, Key::Copy(root), meter, |key, keys| match key {
            Key::Call(id) => Node::Literal(calls[&id], true),
            Key::Copy(id) => automaton.nodes[id].map(|operand| {
                let is_closed = component_of[operand] != component_of[id];
                let is_call = is_closed && calls.contains_key(&operand);
                keys.node(if is_call { Key::Call(operand) } else { Key::Copy(operand) })
            }),
        })?;
        let part = unshare(&part, meter)?;
        size += part.size;
        if size * MIN_GAIN > whole_size {
            return Ok(None);
        }
        let formula = formula_text(&part, actions);
        if number <= roots.len() {
            text += &format!("macro {} = ({formula}) end_macro\n", call(number));
        } else {
            text += &format!("{formula}\n");
        }
    }
    Ok(Some((text, size)))
}

/// With its brackets, it cannot be mistaken for a variable.
fn call(number: usize) -> String {
    format!("PART_{number} ()")
}

struct Parts {
    /// The nodes that get a macro, each after those that it uses.
    roots: Vec<NodeId>,
    component_of: IdVec<NodeId, u32>,
}

/// A node is closed where another component uses it. It is repeated if that happens twice, or on a cycle,
/// whose nodes may be copied.
fn closed_parts(automaton: &Automaton, meter: &mut Meter) -> Result<Parts, Error> {
    let components = all_components(automaton, meter)?;
    let mut component_of = IdVec::filled(0, automaton.nodes.len());
    for (component, members) in components.iter() {
        for &member in members {
            component_of[member] = component;
        }
    }
    let is_leaf = |id: NodeId| automaton.nodes[id].operands().is_empty();
    let mut closed_uses = IdVec::filled(0, automaton.nodes.len());
    let mut roots = Vec::new();
    for (component, members) in components.iter().rev() {
        for &id in members {
            let node = &automaton.nodes[id];
            // One modality is no longer than a call, so its operand gets the macro.
            let is_short = (node.is_modality() && members.len() == 1)
                || node.operands().iter().all(|&operand| is_leaf(operand));
            let is_repeated = closed_uses[id] > 1;
            if is_repeated && !is_short {
                roots.push(id);
            }
            let is_copied = members.len() > 1 || (is_repeated && is_short);
            for &operand in node.operands() {
                if component_of[operand] != component {
                    closed_uses[operand] += if is_copied { 2 } else { 1 };
                }
            }
        }
    }
    roots.reverse();
    Ok(Parts { roots, component_of })
}
