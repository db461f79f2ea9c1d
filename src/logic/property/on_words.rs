//! Properties of infinite words: LTL, HOA, and formulas of the mu-calculus that are read so.

use std::borrow::Cow;
use std::sync::Arc;

use super::{Domain, Form, Polarity, Property};
use crate::base::budget::Budget;
use crate::base::text::{Error, Fault, Source, Span};
use crate::logic::automaton::Automaton;
use crate::logic::formula::{Part, is_condition};
use crate::logic::omega::{Alternating, Atoms, AutomatonSummary, WordAutomaton, on_runs};

impl Property {
    /// An automaton that stands at `span` in `source`.
    pub(crate) fn from_word_automaton(
        source: Arc<Source>,
        automaton: WordAutomaton,
        span: Span,
    ) -> Property {
        let automaton = Arc::new(automaton);
        let form = Form::WordAutomaton { automaton, polarity: Polarity::Positive };
        Property::from_form(source, form).on_words_at(span)
    }

    /// Whether it speaks of infinite words, as LTL and HOA do. A model satisfies it if every run does.
    pub fn is_on_words(&self) -> bool {
        matches!(self.domain, Domain::Words(_))
    }

    /// The same formula, read on infinite words: its propositions and the actions that it names
    /// are the atoms, and at most one action holds at a time.
    #[must_use]
    pub fn on_words(self) -> Property {
        if self.is_on_words() {
            return self;
        }
        let span = self.span_of_whole();
        self.on_words_at(span)
    }

    /// Where the whole formula stands in its text.
    pub(crate) fn span_of_whole(&self) -> Span {
        match self.written() {
            Some(written) => written.tree.span(Part::Formula(written.root)),
            None => Span::default(),
        }
    }

    pub(crate) fn on_words_at(self, span: Span) -> Property {
        Property { domain: Domain::Words(span), ..self }
    }

    /// Whether it is an automaton from a HOA file, or from a conversion to one.
    pub fn is_word_automaton(&self) -> bool {
        matches!(self.form, Form::WordAutomaton { .. })
    }

    /// Describes the automaton that [`Self::to_text`] writes as HOA.
    pub fn automaton_summary(&self, budget: &Budget) -> Result<AutomatonSummary, Error> {
        self.word_automaton(budget)?.summary(budget)
    }

    /// Another automaton in this property's place.
    pub(crate) fn with_word_automaton(&self, automaton: WordAutomaton) -> Property {
        let automaton = self.pass_on_controllable_atoms(automaton);
        Property::from_word_automaton(self.source.clone(), automaton, self.span_on_words())
    }

    /// Its atoms, and its automaton in terms of them.
    pub(crate) fn in_atoms(&self, budget: &Budget) -> Result<(Atoms, Automaton), Error> {
        let mut atoms = Atoms::default();
        let [automaton] = atoms.gather([(&*self.for_reasoning(budget)?, &self.source)], budget)?;
        Ok((atoms, automaton))
    }

    /// Fails if it has a `val` without quotes. The caller's answer would be right only if all atoms
    /// could hold together, and fail together.
    pub(crate) fn require_independent_atoms(&self) -> Result<(), Error> {
        let Some(Automaton { alphabet, .. }) = self.stored_automaton() else { return Ok(()) };
        for (id, _) in alphabet.propositions.iter() {
            let span = alphabet.proposition_spans[&id];
            if is_condition(span.of(&self.source.text)) {
                let fault = Fault::new(span, "without a model, this condition cannot be decided")
                    .with_help(
                        "munu cannot tell which conditions on state parameters exclude each other",
                    )
                    .with_help("in double quotes it is an atom like any other");
                return Err(self.source.error(fault));
            }
        }
        Ok(())
    }

    /// The automaton that a HOA file of it holds.
    pub(crate) fn word_automaton(&self, budget: &Budget) -> Result<Cow<'_, WordAutomaton>, Error> {
        if let Form::WordAutomaton { automaton, polarity: Polarity::Positive } = &self.form {
            return Ok(Cow::Borrowed(automaton));
        }
        let (atoms, automaton) = self.in_atoms(budget)?;
        let letters = &mut atoms.letters(budget)?;
        let explicit = Alternating::new(&automaton, letters)?.to_explicit(&atoms, letters)?;
        Ok(Cow::Owned(self.pass_on_controllable_atoms(explicit)))
    }

    /// The property of states that says that every run from there is accepted.
    pub(crate) fn on_runs(
        &self,
        is_proposition: impl Fn(&str) -> bool,
        budget: &Budget,
    ) -> Result<Automaton, Error> {
        let (atoms, automaton) = self.in_atoms(budget)?;
        on_runs(automaton, &atoms, self.span_on_words(), is_proposition, budget)
    }

    fn span_on_words(&self) -> Span {
        match self.domain {
            Domain::Words(span) => span,
            Domain::States => Span::default(),
        }
    }

    /// HOA's `controllable-AP` survives a conversion, since tools for synthesis need it.
    fn pass_on_controllable_atoms(&self, mut result: WordAutomaton) -> WordAutomaton {
        if let Form::WordAutomaton { automaton, .. } = &self.form {
            result.controllable = automaton.controllable.clone();
        }
        result
    }
}
