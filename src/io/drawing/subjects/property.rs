//! The diagram of a property: the graph of its subformulas, with modalities as labelled edges.
//!
//! Shapes and colours mean what they do in a game. The shape shows which player chooses, and the
//! colour of a fixpoint shows which player wins by unfolding it for ever.

use super::style_of;
use crate::base::budget::{Budget, Meter};
use crate::base::collections::Reachable;
use crate::base::text::Error;
use crate::game::Player;
use crate::io::drawing::diagram::{Diagram, Edge, Node, NodeId, Shape, Style};
use crate::logic::automaton::{self, Automaton, Notation, Printer, fixpoint_names};
use crate::logic::instantiate::ModelView;
use crate::logic::property::Property;

/// Shared values can make the text of a proposition exponentially long.
const MAX_PROPOSITION_LENGTH: usize = 1000;

/// A subformula that gets a node of the diagram.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Occurrence {
    formula: automaton::NodeId,
    /// Tells the copies of a leaf apart. Each edge to a leaf gets a copy of its own, which is easier
    /// to read than a long edge.
    copy: Option<usize>,
}

pub(crate) fn diagram(property: &Property, budget: &Budget) -> Result<Diagram, Error> {
    let automaton = &*property.unfolded(ModelView::None, budget)?;
    let mut meter = Meter::new(budget);
    let mut printer = printer_with_named_fixpoints(automaton);
    let action_sizes = automaton.alphabet.action_sizes();

    let mut diagram = Diagram::default();
    if let Some(caption) = &property.caption {
        diagram.caption.push(caption.clone());
    }
    let no_label = diagram.add_text("");
    let mut reached: Reachable<Occurrence, NodeId> = Reachable::default();
    diagram.initial = Some(reached.number(Occurrence { formula: automaton.initial, copy: None }));
    while let Some((source, Occurrence { formula, .. })) = reached.next_to_expand() {
        let node = node_for(formula, &mut printer, &mut diagram);
        diagram.nodes.add(node);

        // A modality is an edge. It has a node as well only where no other edge can carry it.
        let is_modality = automaton.nodes[formula].action().is_some();
        let operands = if is_modality { &[formula] } else { automaton.nodes[formula].operands() };
        for &operand in operands {
            let mut label = no_label;
            let mut next = operand;
            let operand = &automaton.nodes[operand];
            if let Some(action) = operand.action() {
                budget.check_automaton(0, action_sizes[action.index()])?;
                label = diagram.add_text(&modality_text(operand, &printer.action(action)));
                next = operand.operands()[0];
            }
            meter.spend(1 + diagram.texts[label].len())?;

            let is_leaf = automaton.nodes[next].operands().is_empty();
            let copy = is_leaf.then_some(diagram.edges.len());
            let target = reached.number(Occurrence { formula: next, copy });
            diagram.edges.add(Edge { source, target, label, style: Style::Plain });
        }
    }
    Ok(diagram)
}

fn printer_with_named_fixpoints(automaton: &Automaton) -> Printer<'_> {
    let names = fixpoint_names(automaton, Notation::Mcrl2);
    Printer::new(automaton, Notation::Mcrl2, names)
}

fn modality_text(modality: &automaton::Node, action: &str) -> String {
    match modality {
        automaton::Node::Box(..) => format!("[{action}]"),
        _ => format!("<{action}>"),
    }
}

fn node_for(formula: automaton::NodeId, printer: &mut Printer, diagram: &mut Diagram) -> Node {
    use automaton::Node::{And, Box, Diamond, Fixpoint, Literal, Or};
    match &printer.automaton.nodes[formula] {
        &Fixpoint { priority, .. } => {
            let player = Player::favoured_by(priority);
            let binder = if player == Player::Even { "nu" } else { "mu" };
            let variable = printer.names[formula.index()].as_deref().unwrap_or_default();
            Node {
                name: format!("{binder} {variable}"),
                details: vec![diagram.add_text(&format!("priority {priority}"))],
                shape: Shape::Round,
                style: style_of(player),
            }
        }
        Or(operands) if !operands.is_empty() => Node::new("or", Shape::Round),
        And(operands) if !operands.is_empty() => Node::new("and", Shape::Square),
        Diamond(..) | Box(..) => Node::new("", Shape::Point),
        // An empty disjunction or conjunction is a constant.
        Or(_) | And(_) | Literal(..) => {
            Node::new(printer.describe(formula, MAX_PROPOSITION_LENGTH), Shape::Round)
        }
    }
}
