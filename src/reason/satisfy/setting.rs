//! What a question about several properties shares: one alphabet, its classes of labels, and the kind
//! of structure. On trees, a modality becomes one for each direction (Proposition 3.3 of Santocanale and Arnold).

use std::sync::Arc;

use super::labels::{LabelClasses, candidates};
use super::samples::Shape;
use crate::base::budget::Meter;
use crate::base::collections::Id;
use crate::base::text::{Error, Fault, Source, quote};
use crate::logic::automaton::{Action, Alphabet, Automaton, Node, Proposition, join, unfold};

const DIRECTIONS: [&str; 2] = ["l", "r"];

pub(crate) struct Setting {
    pub(super) is_tree: bool,
    pub(super) labels: LabelClasses,
    pub(super) source: Arc<Source>,
}

impl Setting {
    /// With the conjunction of the sides, whose operands are their initial nodes.
    pub fn new(
        sides: &[(&Automaton, &Arc<Source>)],
        is_tree: bool,
        meter: &mut Meter,
    ) -> Result<(Setting, Automaton), Error> {
        for (Automaton { alphabet, .. }, source) in sides {
            if let Some((id, _)) =
                alphabet.propositions.iter().find(|(_, own)| !matches!(own, Proposition::Name(_)))
            {
                let fault = Fault::new(
                    alphabet.proposition_spans[&id],
                    "without a model, a proposition must be a plain name",
                );
                return Err(source.error(fault.with_help(
                    "munu cannot tell which comparisons of state parameters exclude each other",
                )));
            }
        }
        let (source, mut all) = (sides[0].1.clone(), join(sides.iter().map(|side| side.0)));
        let texts = if is_tree { DIRECTIONS.map(String::from).into() } else { candidates(sides)? };
        if is_tree {
            all = on_trees(&all, &source, meter)?;
        }
        let labels = LabelClasses::new(&all, texts, !is_tree, &source, meter)?;
        Ok((Setting { is_tree, labels, source }, all))
    }

    pub(super) fn shape(&self) -> Shape<'_> {
        if self.is_tree {
            Shape::Trees(&self.labels.texts)
        } else {
            Shape::Graphs(&self.labels.texts)
        }
    }
}

/// The same property of binary trees, in which each modality has the action `l` or `r`.
pub(crate) fn on_trees(
    automaton: &Automaton,
    source: &Source,
    meter: &mut Meter,
) -> Result<Automaton, Error> {
    let labels =
        LabelClasses::new(automaton, DIRECTIONS.map(String::from).into(), false, source, meter)?;
    let mut alphabet = automaton.alphabet.clone();
    let directions = DIRECTIONS.map(|name| {
        let value = alphabet.values.parse_label(name);
        alphabet.actions.add(value.map_or(Action::Text(name.into()), Action::Multi))
    });
    unfold(
        &alphabet,
        (automaton.initial, None),
        meter,
        |(id, direction): (Id<Node>, Option<u32>), keys| {
            let (node, is_box) =
                (&automaton.nodes[id], matches!(automaton.nodes[id], Node::Box(..)));
            match (node.action(), direction) {
                (Some(action), None) => Node::junction(
                    is_box,
                    labels
                        .of(action)
                        .iter()
                        .map(|own| keys.node((id, Some(own.to_u32()))))
                        .collect(),
                ),
                (Some(_), Some(direction)) => (if is_box { Node::Box } else { Node::Diamond })(
                    directions[direction as usize],
                    keys.node((node.operands()[0], None)),
                ),
                (None, _) => node.map(|operand| keys.node((operand, None))),
            }
        },
    )
}

/// A warning for each named action that no tree has.
pub(crate) fn strangers_to_trees(alphabet: &Alphabet) -> impl Iterator<Item = Fault> {
    alphabet.actions.iter().filter_map(|(id, action)| {
        let name = match action {
            Action::Tau => "tau".to_owned(),
            Action::Multi(value) => alphabet.values.text(*value, 80),
            Action::Text(text) | Action::Exact(text) => text.to_string(),
            _ => return None,
        };
        let span = alphabet.action_spans.get(&id).filter(|_| !DIRECTIONS.contains(&&*name))?;
        Some(
            Fault::new(*span, format!("{} matches no label of a tree", quote(&name)))
                .with_help("its actions are `l` and `r`"),
        )
    })
}
