//! Reads a property as a term of a lattice, and refuses one that has any other operator.

use crate::base::budget::Meter;
use crate::base::text::{Diagnostic, Error, Fault};
use crate::logic::automaton::{Automaton, Node, Proposition};
use crate::logic::formula::{Connective, Formula, Part};
use crate::logic::property::{Property, Written};
use crate::logic::rewrite::simplify;

const HELP: &str = "a term has `&&`, `||`, `true`, `false`, `mu`, `nu` and free names";

/// Simplifying is sound here, because it uses only laws of all complete lattices.
pub(super) fn simplified_term(property: &Property, meter: &mut Meter) -> Result<Automaton, Error> {
    // The text is looked at first: it has the places, and the negations that cancel in the automaton.
    if let Some(fault) = first_foreign_operator(property) {
        return Err(property.source.error(fault.with_help(HELP)));
    }
    let automaton = property.for_reasoning(meter.budget())?;
    if !is_term(&automaton) {
        let diagnostic = Diagnostic::new("this is no term of a lattice");
        return Err(Error::input(diagnostic.in_file(&property.source.name).with_help(HELP)));
    }
    simplify(&automaton, meter)
}

/// The first operator in the property's text that a lattice does not have.
fn first_foreign_operator(property: &Property) -> Option<Fault> {
    let Written { tree, .. } = property.written()?;
    let foreign = tree.formulas.iter().filter_map(|(id, formula)| {
        let operator = match formula {
            Formula::Modal(..) | Formula::Cover(..) => "modality",
            Formula::Not(_) => "negation",
            Formula::Binary(Connective::Implies, ..) => "implication",
            Formula::Quantifier(..) => "quantifier",
            _ => return None,
        };
        Some((tree.span(Part::Formula(id)), operator))
    });
    let (span, operator) = foreign.min_by_key(|(span, _)| span.start())?;
    Some(Fault::new(span, format!("a lattice has no {operator}")))
}

fn is_term(automaton: &Automaton) -> bool {
    automaton.nodes.items().iter().all(|node| match *node {
        Node::Literal(name, is_positive) => {
            is_positive && matches!(automaton.alphabet.propositions[name], Proposition::Name(_))
        }
        Node::Diamond(..) | Node::Box(..) => false,
        Node::And(_) | Node::Or(_) | Node::Fixpoint { .. } => true,
    })
}
