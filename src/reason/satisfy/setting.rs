//! What the properties of one question share: an alphabet, its classes of labels, and the kind of
//! structure that they speak of.

use std::sync::Arc;

use super::labels::{LabelClasses, candidate_labels};
use super::samples::Shape;
use super::trees::{directions, on_trees};
use crate::base::budget::Meter;
use crate::base::text::{Error, Fault, Source};
use crate::logic::automaton::{Alphabet, Automaton, Proposition, join};

/// The structures that a question ranges over.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Domain {
    AllModels,
    /// Each state has one `l` and one `r` transition.
    BinaryTrees,
}

/// A property of a question, with the text to which its errors point.
pub(crate) type Conjunct<'a> = (&'a Automaton, &'a Arc<Source>);

pub(crate) struct Setting {
    domain: Domain,
    pub labels: LabelClasses,
    /// The text of the first property.
    pub(super) source: Arc<Source>,
}

impl Setting {
    /// The setting for one or more properties, and their conjunction over one alphabet. The operands
    /// of its initial node are the properties, in their order.
    pub fn over(
        domain: Domain,
        conjuncts: &[Conjunct],
        meter: &mut Meter,
    ) -> Result<(Setting, Automaton), Error> {
        for (automaton, source) in conjuncts {
            require_plain_propositions(&automaton.alphabet, source)?;
        }
        let source = Arc::clone(conjuncts[0].1);
        let mut conjunction = join(conjuncts.iter().map(|&(automaton, _)| automaton));
        let labels = match domain {
            Domain::AllModels => {
                LabelClasses::merging(&conjunction, candidate_labels(conjuncts)?, &source, meter)?
            }
            Domain::BinaryTrees => {
                conjunction = on_trees(&conjunction, &source, meter)?;
                directions(&conjunction, &source, meter)?
            }
        };
        Ok((Setting { domain, labels, source }, conjunction))
    }

    pub fn is_on_trees(&self) -> bool {
        self.domain == Domain::BinaryTrees
    }

    pub(super) fn shape(&self) -> Shape<'_> {
        match self.domain {
            Domain::AllModels => Shape::Graphs { labels: self.labels.texts() },
            Domain::BinaryTrees => Shape::Trees { labels: self.labels.texts() },
        }
    }
}

fn require_plain_propositions(alphabet: &Alphabet, source: &Source) -> Result<(), Error> {
    for (id, proposition) in alphabet.propositions.iter() {
        if !matches!(proposition, Proposition::Name(_)) {
            let message = "without a model, a proposition must be a plain name";
            let help = "munu cannot tell which comparisons of state parameters exclude each other";
            let fault = Fault::new(alphabet.proposition_spans[&id], message).with_help(help);
            return Err(source.error(fault));
        }
    }
    Ok(())
}
