//! Properties of infinite words: LTL, HOA, and formulas of the mu-calculus that are read so.

use std::borrow::Cow;
use std::sync::Arc;

use super::Property;
use crate::base::budget::Budget;
use crate::base::text::{Error, Fault, Source, Span, quote};
use crate::data::syntax::{Kind, Tokens};
use crate::io::formats::{Format, hoa};
use crate::logic::automaton::{Automaton, Proposition};
use crate::logic::formula::parse_ltl;
use crate::logic::omega::{
    Alternating, Atoms, AutomatonSummary, WordAutomaton, on_runs, to_ltl, to_s1s,
};

#[derive(Clone)]
pub(crate) struct Linear {
    /// Where the whole of it stands.
    span: Span,
    /// The automaton as a file has it, and whether the property is its negation.
    pub explicit: Option<(Arc<WordAutomaton>, bool)>,
}

impl Linear {
    pub(super) fn without_automaton(&self) -> Linear {
        Linear { span: self.span, explicit: None }
    }
}

impl Property {
    pub(super) fn from_hoa(source: Source, budget: &Budget) -> Result<Vec<Property>, Error> {
        let (all, source) = (hoa::read(&source, budget)?, Arc::new(source));
        let property = |hoa::Found { automaton, span, warnings }| {
            let linear = Some(Linear { span, explicit: Some((Arc::new(automaton), false)) });
            Property {
                linear,
                warnings,
                ..Property::new(source.clone(), Automaton::constant(false))
            }
        };
        Ok(all.into_iter().map(property).collect())
    }

    pub(super) fn from_ltl(source: Source, budget: &Budget) -> Result<Vec<Property>, Error> {
        let (source, mut all, mut start) = (Arc::new(source), Vec::new(), Some(0));
        while let Some(from) = start {
            let (tree, root, span, goes_on) =
                parse_ltl(&source.text, from).map_err(|fault| source.error(fault))?;
            let linear = Some(Linear { span, explicit: None });
            all.push(Property {
                linear,
                is_temporal_logic: true,
                ..Property::from_tree(source.clone(), tree, root, budget)?
            });
            start = goes_on.then_some(span.end());
        }
        Ok(all)
    }

    /// Whether it speaks of infinite words, as LTL and HOA do. A model satisfies it if every run does.
    pub fn is_on_words(&self) -> bool {
        self.linear.is_some()
    }

    /// The same formula, read on infinite words: its propositions and the actions that it names
    /// are the atoms, and at most one action holds at a time.
    #[must_use]
    pub fn on_words(mut self) -> Property {
        let span = self.tree().map_or(Span::default(), |(tree, root)| {
            tree.span(crate::logic::formula::Part::Formula(root))
        });
        self.linear.get_or_insert(Linear { span, explicit: None });
        self
    }

    /// Whether it is an automaton from a HOA file, or from a conversion to one.
    pub fn is_word_automaton(&self) -> bool {
        self.explicit().is_some()
    }

    /// Describes the automaton that [`Self::to_text`] writes as HOA.
    pub fn automaton_summary(&self, budget: &Budget) -> Result<AutomatonSummary, Error> {
        self.word_automaton(budget)?.summary(budget)
    }

    pub(super) fn explicit(&self) -> Option<&(Arc<WordAutomaton>, bool)> {
        self.linear.as_ref()?.explicit.as_ref()
    }

    /// A property on words with this one's place, and another automaton.
    pub(crate) fn with_word_automaton(&self, mut automaton: WordAutomaton) -> Property {
        automaton.controllable = self.explicit().and_then(|(own, _)| own.controllable.clone());
        let span = self.linear.as_ref().map_or(Span::default(), |linear| linear.span);
        let linear = Some(Linear { span, explicit: Some((Arc::new(automaton), false)) });
        Property { linear, ..Property::new(self.source.clone(), Automaton::constant(false)) }
    }

    /// Its atoms, and its automaton in terms of them.
    pub(crate) fn in_atoms(&self, budget: &Budget) -> Result<(Atoms, Automaton), Error> {
        let mut atoms = Atoms::default();
        let [automaton] = atoms.gather([(&*self.for_reasoning(budget)?, &self.source)], budget)?;
        Ok((atoms, automaton))
    }

    pub(crate) fn word_automaton(&self, budget: &Budget) -> Result<Cow<'_, WordAutomaton>, Error> {
        if let Some((automaton, false)) = self.explicit() {
            return Ok(Cow::Borrowed(automaton));
        }
        let (atoms, automaton) = self.in_atoms(budget)?;
        let letters = &mut atoms.letters(budget)?;
        let mut explicit = Alternating::new(&automaton, letters)?.to_explicit(&atoms, letters)?;
        explicit.controllable = self.explicit().and_then(|(own, _)| own.controllable.clone());
        Ok(Cow::Owned(explicit))
    }

    /// The property of states that says that every run from there is accepted.
    pub(crate) fn on_runs(
        &self,
        is_proposition: impl Fn(&str) -> bool,
        budget: &Budget,
    ) -> Result<Automaton, Error> {
        let (atoms, automaton) = self.in_atoms(budget)?;
        on_runs(
            automaton,
            &atoms,
            self.linear.as_ref().map_or(Span::default(), |linear| linear.span),
            is_proposition,
            budget,
        )
    }

    pub(super) fn to_text_on_words(
        &self,
        format: Format,
        budget: &Budget,
    ) -> Result<String, Error> {
        if format == Format::Hoa {
            return hoa::write(&*self.word_automaton(budget)?, budget);
        }
        let (atoms, automaton) = self.in_atoms(budget)?;
        let letters = &mut atoms.letters(budget)?;
        let own = Alternating::new(&automaton, letters)?;
        match format {
            Format::Ltl => to_ltl(&own, &atoms, letters).map(|text| text + "\n"),
            _ => to_s1s([&own, &Alternating::new(&automaton.dual(), letters)?], &atoms, letters),
        }
    }

    /// Fails if an atom is no name in the mu-calculus.
    pub(super) fn vet_atom_names(&self, automaton: &Automaton) -> Result<(), Error> {
        for (id, proposition) in
            automaton.alphabet.propositions.iter().filter(|_| self.is_on_words())
        {
            let Proposition::Name(name) = proposition else { continue };
            let token = Tokens::new(name).peek();
            if token.kind != Kind::Name || token.span.of(name) != &**name || &**name == "cover" {
                let fault = Fault::new(
                    automaton.alphabet.proposition_spans[&id],
                    format!(
                        "the atom {} is no name for a proposition of the mu-calculus",
                        quote(name)
                    ),
                );
                return Err(self.source.error(
                    fault.with_help(
                        "on one model, `munu collapse --like MODEL` reads it as a label",
                    ),
                ));
            }
        }
        Ok(())
    }
}
