//! What the nodes of a property's automaton are in the user's own words.

use super::Evidence;
use crate::base::collections::Id;
use crate::base::text::{Span, is_in_word, shorten};
use crate::logic::automaton::{NodeId, Origin, Printer};
use crate::logic::formula::{Formula, Part, Regular, Tree, is_condition};
use crate::logic::property::Polarity;
use crate::model::StateId;

/// The bytes that are shown of a part that has no text of its own.
const PART_LENGTH: usize = 72;

#[derive(Clone, Copy)]
pub(super) struct Parts<'a>(pub &'a Evidence<'a>);

impl<'a> Parts<'a> {
    /// `None` for a node that stands for no text.
    pub fn origin(self, node: NodeId) -> Option<&'a Origin> {
        let origin = self.0.problem.automaton.origins.get(node.index())?;
        (!origin.span.is_empty()).then_some(origin)
    }

    pub fn tree(self) -> Option<&'a Tree> {
        self.0.property.written().map(|written| &*written.tree)
    }

    /// The subformula that a node belongs to, if the user has written that.
    pub fn formula(self, node: NodeId) -> Option<&'a Formula> {
        let (tree, id) = (self.tree()?, self.origin(node)?.formula?);
        (!tree.span(Part::Formula(id)).is_empty()).then(|| &tree.formulas[id])
    }

    /// The action formula of a node that is one step of a modality.
    pub fn action(self, node: NodeId) -> Option<Id<Regular>> {
        self.origin(node)?.action
    }

    /// Whether the node is `true` or `false` as it stands, and not for its data or for lack of a label.
    pub fn is_plain_constant(self, node: NodeId) -> bool {
        if !self.0.problem.automaton.nodes[node].is_constant() {
            return false;
        }
        match (self.tree(), self.origin(node)) {
            (Some(tree), Some(origin)) if !self.0.property.is_on_words() => {
                origin.formula.is_some_and(|id| matches!(tree.formulas[id], Formula::Constant(_)))
            }
            _ => true,
        }
    }

    /// The value of a node's text, wherever the strategy comes to that node.
    pub fn truth(self, node: NodeId) -> bool {
        let Some(origin) = self.origin(node) else { return self.0.holds() };
        let of_whole = self.0.property.written().map_or(Polarity::Positive, |own| own.polarity);
        let is_negated = origin.is_negated != (of_whole == Polarity::Negative);
        self.0.holds() != is_negated
    }

    /// The text of a node, perhaps shortened.
    pub fn describe(self, node: NodeId) -> String {
        if self.0.property.is_word_automaton() {
            return "the automaton".to_owned();
        }
        match self.origin(node) {
            Some(origin) => shorten(&self.text(origin.span)),
            // A property that munu made has no text of its own.
            None => Printer::informal(&self.0.problem.automaton).describe(node, PART_LENGTH),
        }
    }

    pub fn text(self, span: Span) -> String {
        self.0.property.source.without_comments(span)
    }

    /// The variables of a node, with their values.
    pub fn values(self, node: NodeId) -> Vec<(String, String)> {
        self.origin(node).map(|origin| origin.values.to_vec()).unwrap_or_default()
    }

    /// The values in `state` of the parameters that a node's text names. A property of words looks at all
    /// its propositions in every state.
    pub fn parameters(self, node: NodeId, state: StateId) -> Vec<(String, String)> {
        let Evidence { model, property, problem, .. } = self.0;
        if model.parameters.is_empty() {
            return Vec::new();
        }
        let text = self.describe(node);
        let names: Vec<&str> = if property.is_on_words() {
            let mut names = Vec::new();
            for atom in problem.automaton.alphabet.free_names() {
                if is_condition(atom) {
                    names.extend(atom.split(|c| !is_in_word(c)));
                } else {
                    names.push(atom);
                }
            }
            names
        } else {
            text.split(|c| !is_in_word(c)).collect()
        };
        let named = model.parameters.iter().filter(|own| names.contains(&own.name.as_str()));
        named.map(|own| (own.name.clone(), own.text_in(state).to_owned())).collect()
    }
}
