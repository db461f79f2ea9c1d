//! Questions about properties alone: can one hold, and does one follow from another?
//!
//! Each question is reduced to the search for a structure on which some properties hold and others
//! fail. A `Job` does that search, with the tableau of `satisfy` or, over `words`, with a Büchi automaton.

mod job;
mod typos;
mod witness;
mod words;

pub(super) use job::Goal;
pub use witness::Witness;

use crate::base::budget::{Budget, Meter};
use crate::base::text::{Diagnostic, Error, MAX_WARNINGS};
use crate::logic::automaton::Automaton;
use crate::logic::instantiate::ModelView;
use crate::logic::property::Property;
use crate::reason::collapse::Class;
use crate::reason::satisfy::{Shortcuts, on_trees, warnings_on_trees};
use job::Job;
use typos::likely_typos;

/// Decides satisfiability, entailment and equivalence.
///
/// ```
/// use munu::{Property, Reasoner};
///
/// let often = Property::parse_ltl("G F a")?;
/// let at_last = Property::parse_ltl("F G a")?;
/// let reasoner = Reasoner::new();
/// assert!(reasoner.is_satisfiable(&often)? && reasoner.implies(&at_last, &often)?);
/// assert!(!reasoner.are_equivalent(&often, &at_last)?);
/// assert!(reasoner.counterexample(&often, &at_last)?.is_some());
/// assert!(reasoner.implies(&Property::parse_ctl("AF p")?, &Property::parse_ctl("EF p")?)?);
///
/// let may = Property::parse("<true*.a>true")?;
/// let must = Property::parse("mu X. [!a]X && <true>true")?;
/// let witness = reasoner.difference(&may, &must)?.expect("they differ");
/// assert!(witness.holds_in_first && witness.model.state_count() <= 2);
/// # Ok::<(), munu::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Reasoner {
    class: Class,
    shortcuts: Shortcuts,
    budget: Budget,
}

impl Default for Reasoner {
    fn default() -> Self {
        Self::new()
    }
}

impl Reasoner {
    /// Over all models, or over words if a property [is on words](Property::is_on_words).
    pub fn new() -> Self {
        Reasoner { class: Class::All, shortcuts: Shortcuts::Take, budget: Budget::new() }
    }

    /// The structures that are meant: [`Class::All`], [`Class::Trees`] or [`Class::Words`].
    #[must_use]
    pub fn over(mut self, class: Class) -> Self {
        self.class = class;
        self
    }

    /// Whether to simplify, try tiny models and look for a simulation first, as by default. The verdict is the same.
    #[must_use]
    pub fn shortcuts(mut self, yes: bool) -> Self {
        self.shortcuts = if yes { Shortcuts::Take } else { Shortcuts::Skip };
        self
    }

    /// Limits the work. The [timeout](Budget::timeout) starts again with each question.
    #[must_use]
    pub fn budget(mut self, budget: Budget) -> Self {
        self.budget = budget;
        self
    }

    /// Whether the property can hold. [`Self::witness`] says where.
    pub fn is_satisfiable(&self, property: &Property) -> Result<bool, Error> {
        Ok(self.witness(property)?.is_some())
    }

    /// Whether `conclusion` holds wherever `premise` does. If not, there is a [`Self::counterexample`].
    pub fn implies(&self, premise: &Property, conclusion: &Property) -> Result<bool, Error> {
        Ok(self.counterexample(premise, conclusion)?.is_none())
    }

    /// Whether the two hold on the same structures. If not, there is a [`Self::difference`].
    pub fn are_equivalent(&self, first: &Property, second: &Property) -> Result<bool, Error> {
        Ok(self.difference(first, second)?.is_none())
    }

    /// A structure on which the property holds, if there is one.
    ///
    /// ```
    /// let busy = munu::Property::parse("[true*](<a>true && <b>true)")?;
    /// let witness = munu::Reasoner::new().witness(&busy)?.expect("it can hold");
    /// assert_eq!(witness.model.transition_count(), 2);
    /// # Ok::<(), munu::Error>(())
    /// ```
    pub fn witness(&self, property: &Property) -> Result<Option<Witness>, Error> {
        self.start_job(&[property])?.find_witness([Goal::holds(property)])
    }

    /// A structure on which `premise` holds and `conclusion` does not. If there is none, one implies the other.
    pub fn counterexample(
        &self,
        premise: &Property,
        conclusion: &Property,
    ) -> Result<Option<Witness>, Error> {
        let job = self.start_job(&[premise, conclusion])?;
        job.find_witness([Goal::holds(premise), Goal::fails(conclusion)])
    }

    /// A structure on which just one of the two holds. If there is none, they are equivalent.
    pub fn difference(
        &self,
        first: &Property,
        second: &Property,
    ) -> Result<Option<Witness>, Error> {
        let job = self.start_job(&[first, second])?;
        if let Some(witness) = job.find_witness([Goal::holds(first), Goal::fails(second)])? {
            return Ok(Some(witness));
        }
        job.find_witness([Goal::fails(first), Goal::holds(second)])
    }

    /// What is legal but probably not meant: a free name that looks like a typo, which no model is
    /// there to refuse, and over trees an action that is neither `l` nor `r`.
    pub fn warnings(&self, property: &Property) -> Vec<Diagnostic> {
        let Some(automaton) = property.stored_automaton() else { return Vec::new() };
        let mut faults = Vec::new();
        if self.class == Class::Trees {
            faults.extend(warnings_on_trees(&automaton.alphabet));
        }
        faults.extend(likely_typos(automaton, property.language()));
        faults.into_iter().take(MAX_WARNINGS).map(|fault| property.source.locate(fault)).collect()
    }

    /// Starts the clock for a question about these properties. Each public call does so just once.
    pub(super) fn start_job(&self, properties: &[&Property]) -> Result<Job, Error> {
        let class = self.class.for_properties(properties.iter().copied())?;
        require_decidable(class)?;
        Ok(Job { class, shortcuts: self.shortcuts, budget: self.budget.for_new_job() })
    }
}

fn require_decidable(class: Class) -> Result<(), Error> {
    let help = match class {
        Class::All | Class::Trees | Class::Words => return Ok(()),
        Class::Lattices => {
            "in lattices, implies and equiv compare terms, and interpolate finds one between them"
        }
        _ => "the classes for this are all, trees and words",
    };
    let message = format!("munu does not decide this over {class}");
    Err(Error::input(Diagnostic::new(message).with_help(help)))
}

/// The property of an automaton that is equivalent to `original` only on `class`, as its caption says.
pub(super) fn valid_on(class: Class, original: &Property, automaton: Automaton) -> Property {
    let mut property = Property::new(original.source.clone(), automaton);
    property.caption = Some(format!("Valid on {}.", class.explained()));
    property
}

impl Property {
    /// The same property of infinite binary trees, in which each modality has the action `l` or `r`.
    pub fn on_trees(&self, budget: &Budget) -> Result<Property, Error> {
        let class = Class::Trees.for_properties([self])?;
        let automaton = self.unfolded(ModelView::None, budget)?;
        let translated = on_trees(&automaton, &self.source, &mut Meter::new(budget))?;
        Ok(valid_on(class, self, translated))
    }
}
