//! A property as users hold it: parsed, translated, and still able to point into its text.
//!
//! Properties are read and written in `io::formats`.

mod on_words;
mod specification;
mod summary;
mod written;

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashMap;
pub use specification::Specification;
pub use summary::PropertySummary;
pub(crate) use written::{Language, Written};

use crate::base::budget::{Budget, Meter};
use crate::base::collections::Id;
use crate::base::text::{Diagnostic, Error, Source, Span};
use crate::logic::automaton::{Action, Automaton};
use crate::logic::instantiate::ModelView;
use crate::logic::omega::WordAutomaton;
use crate::logic::rewrite::{guard, simplify};

/// The labels of a model that each action names.
pub(crate) type Spellings = FxHashMap<Id<Action>, Vec<String>>;

/// A modal formula (`.mcf`, `.mcl`), a modal equation system (`.mes`), a formula of CTL or LTL, or an
/// automaton on words (`.hoa`).
///
/// ```
/// use munu::{Budget, Format, Property};
///
/// let budget = Budget::new();
/// let never = Property::parse("<true*.crash>true")?.negated().simplified(&budget)?;
/// assert_eq!(never.to_text(Format::Mcl, &budget)?, "[true*] [\"crash\"] false\n");
/// # Ok::<(), munu::Error>(())
/// ```
#[derive(Clone)]
pub struct Property {
    /// Its text, or that of the property that it was made from.
    pub(crate) source: Arc<Source>,
    form: Form,
    domain: Domain,
    /// Whether it has been given the declarations of a specification.
    has_specification: bool,
    pub(crate) warnings: Vec<Diagnostic>,
    /// The comment that it is written with.
    pub(crate) caption: Option<String>,
    /// How a model that it was made for spells its actions.
    pub(crate) labels: Spellings,
}

/// The cases of a [`Property`].
#[derive(Clone)]
pub(crate) enum Form {
    /// A text without data, and its translation.
    Plain { written: Written, automaton: Automaton },
    /// A text with data. Its parameterised system has the fixpoints and modalities of the text, and
    /// placeholders for the data. [`Property::unfolded`] gives its meaning.
    WithData { written: Written, parameterised: Automaton },
    /// The result of a construction.
    Constructed(Automaton),
    /// A disjunctive form, whose modalities are written as covers.
    Disjunctive(Automaton),
    /// An automaton on words as HOA has it, or its complement.
    WordAutomaton { automaton: Arc<WordAutomaton>, polarity: Polarity },
}

/// What a property speaks of.
#[derive(Clone, Copy)]
enum Domain {
    States,
    /// Infinite words. Messages about the property as a whole point to the span.
    Words(Span),
}

/// Whether something is meant as it stands, or negated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Polarity {
    Positive,
    Negative,
}

impl Polarity {
    #[must_use]
    pub fn opposite(self) -> Polarity {
        match self {
            Polarity::Positive => Polarity::Negative,
            Polarity::Negative => Polarity::Positive,
        }
    }

    /// The automaton itself, or its dual.
    pub fn apply(self, automaton: Automaton) -> Automaton {
        match self {
            Polarity::Positive => automaton,
            Polarity::Negative => automaton.dual(),
        }
    }
}

impl Property {
    /// The result of a construction on the property whose text is `source`.
    pub(crate) fn new(source: impl Into<Arc<Source>>, automaton: Automaton) -> Property {
        Property::from_form(source.into(), Form::Constructed(automaton))
    }

    pub(crate) fn from_form(source: Arc<Source>, form: Form) -> Property {
        Property {
            source,
            form,
            domain: Domain::States,
            has_specification: false,
            warnings: Vec::new(),
            caption: None,
            labels: Spellings::default(),
        }
    }

    pub(crate) fn form(&self) -> &Form {
        &self.form
    }

    /// Its automaton before any data is unfolded. A word automaton has none until it is converted.
    pub(crate) fn stored_automaton(&self) -> Option<&Automaton> {
        match &self.form {
            Form::Plain { automaton, .. }
            | Form::WithData { parameterised: automaton, .. }
            | Form::Constructed(automaton)
            | Form::Disjunctive(automaton) => Some(automaton),
            Form::WordAutomaton { .. } => None,
        }
    }

    /// Its syntax tree, if it was read from a formula or an equation system.
    pub(crate) fn written(&self) -> Option<&Written> {
        match &self.form {
            Form::Plain { written, .. } | Form::WithData { written, .. } => Some(written),
            Form::Constructed(_) | Form::Disjunctive(_) | Form::WordAutomaton { .. } => None,
        }
    }

    /// The language that it is written in. Automata share their parts, as equation systems do.
    pub(crate) fn language(&self) -> Language {
        self.written().map_or(Language::EquationSystem, |written| written.language)
    }

    /// Whether it has no modality but `cover`.
    pub(crate) fn has_only_covers(&self) -> bool {
        match self.written() {
            Some(written) => written.has_only_covers(),
            None => matches!(self.form, Form::Disjunctive(_)),
        }
    }

    /// Its automaton, with all data unfolded.
    pub(crate) fn unfolded(
        &self,
        view: ModelView,
        budget: &Budget,
    ) -> Result<Cow<'_, Automaton>, Error> {
        match &self.form {
            Form::Plain { automaton, .. }
            | Form::Constructed(automaton)
            | Form::Disjunctive(automaton) => Ok(Cow::Borrowed(automaton)),
            Form::WithData { written, .. } => {
                written.unfold(&self.source, view, budget).map(Cow::Owned)
            }
            Form::WordAutomaton { automaton, polarity } => {
                Ok(Cow::Owned(polarity.apply(automaton.to_automaton(budget)?)))
            }
        }
    }

    /// The same for work that can be exponential, which does not start on a huge formula.
    pub(crate) fn for_reasoning(&self, budget: &Budget) -> Result<Cow<'_, Automaton>, Error> {
        let automaton = self.unfolded(ModelView::None, budget)?;
        if !self.is_word_automaton() {
            budget.check_reasoning(automaton.nodes.len())?;
        }
        Ok(automaton)
    }

    /// What is legal in the text but probably not meant, such as a binder that is cut short.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The property that holds just where this one does not. On words, that is on the other words.
    #[must_use]
    pub fn negated(self) -> Property {
        let form = match self.form {
            Form::Plain { written, automaton } => {
                Form::Plain { written: written.negated(), automaton: automaton.dual() }
            }
            Form::WithData { written, parameterised } => {
                Form::WithData { written: written.negated(), parameterised: parameterised.dual() }
            }
            Form::Constructed(automaton) | Form::Disjunctive(automaton) => {
                Form::Constructed(automaton.dual())
            }
            Form::WordAutomaton { automaton, polarity } => {
                Form::WordAutomaton { automaton, polarity: polarity.opposite() }
            }
        };
        Property { form, caption: None, ..self }
    }

    /// The same property without constants, aliases, unused or repeated equations, and with the
    /// least alternation that its cycles allow. Data is unfolded, which must end without a model.
    pub fn simplified(&self, budget: &Budget) -> Result<Property, Error> {
        let automaton = self.unfolded(ModelView::None, budget)?;
        let simple = simplify(&automaton, &mut Meter::new(budget))?;
        Ok(self.rewritten(simple))
    }

    /// The same property, simplified, with a modality between each variable and its binder. It can
    /// grow by a power of its size, whose exponent is the alternation depth.
    pub fn guarded(&self, budget: &Budget) -> Result<Property, Error> {
        let meter = &mut Meter::new(budget);
        let automaton = self.unfolded(ModelView::None, budget)?;
        let simple = simplify(&automaton, meter)?;
        Ok(self.rewritten(guard(simple, |_| true, meter)?))
    }

    /// An equivalent automaton in this property's place, with its caption and its spellings.
    pub(crate) fn rewritten(&self, automaton: Automaton) -> Property {
        Property {
            domain: self.domain,
            caption: self.caption.clone(),
            labels: self.labels.clone(),
            ..Property::new(self.source.clone(), automaton)
        }
    }
}

impl fmt::Debug for Property {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let equations = self.stored_automaton().map_or(0, Automaton::equation_count);
        f.debug_struct("Property")
            .field("source", &self.source.name)
            .field("equations", &equations)
            .finish_non_exhaustive()
    }
}
