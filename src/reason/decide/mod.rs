//! Questions about properties alone: can one hold, and does one follow from another?

#[path = "../separate/mod.rs"]
mod separation;
#[path = "typos.rs"]
mod slips;
mod witness;
mod words;

pub use separation::Separation;
pub use witness::Witness;

use crate::base::budget::{Budget, Meter};
use crate::base::text::{Diagnostic, Error, MAX_WARNINGS};
use crate::check::Checker;
use crate::logic::automaton::Automaton;
use crate::logic::instantiate::ModelView;
use crate::logic::omega::Branching;
use crate::logic::property::{Form, Language, Property};
use crate::reason::collapse::Class;
use crate::reason::satisfy::{Setting, on_trees, strangers_to_trees};

/// A property, and the verdict that it is to have.
type Wanted<'p> = (&'p Property, bool);

/// Decides satisfiability, entailment and equivalence.
///
/// ```
/// use munu::{Property, Reasoner};
///
/// let (often, at_last) = (Property::parse_ltl("G F a")?, Property::parse_ltl("F G a")?);
/// let reasoner = Reasoner::new();
/// assert!(reasoner.is_satisfiable(&often)? && reasoner.implies(&at_last, &often)?);
/// assert!(!reasoner.are_equivalent(&often, &at_last)?);
/// assert!(reasoner.counterexample(&often, &at_last)?.is_some());
/// assert!(reasoner.implies(&Property::parse_ctl("AF p")?, &Property::parse_ctl("EF p")?)?);
///
/// let (may, must) = (Property::parse("<true*.a>true")?, Property::parse("mu X. [!a]X && <true>true")?);
/// let witness = reasoner.difference(&may, &must)?.expect("they differ");
/// assert!(witness.holds_in_first && witness.model.state_count() <= 2);
/// # Ok::<(), munu::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Reasoner {
    class: Class,
    takes_shortcuts: bool,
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
        Reasoner { class: Class::All, takes_shortcuts: true, budget: Budget::new() }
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
        self.takes_shortcuts = yes;
        self
    }

    /// Limits the work.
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
        self.find([(property, true)])
    }

    /// A structure on which `premise` holds and `conclusion` does not. If there is none, one implies the other.
    pub fn counterexample(
        &self,
        premise: &Property,
        conclusion: &Property,
    ) -> Result<Option<Witness>, Error> {
        self.find([(premise, true), (conclusion, false)])
    }

    /// A structure on which just one of the two holds. If there is none, they are equivalent.
    pub fn difference(
        &self,
        first: &Property,
        second: &Property,
    ) -> Result<Option<Witness>, Error> {
        self.counterexample(first, second)?
            .map_or_else(|| self.find([(first, false), (second, true)]), |found| Ok(Some(found)))
    }

    /// An equivalent property in disjunctive form, which is written with `cover`: over trees a
    /// nondeterministic automaton. It can be exponentially larger. One in Π2 stays there.
    ///
    /// ```
    /// use munu::{Budget, Format, Property, Reasoner};
    ///
    /// let form = Reasoner::new().disjunctive(&Property::parse("<>p && []p")?)?;
    /// assert!(form.to_text(Format::Mcf, &Budget::new())?.ends_with("cover{p}\n"));
    /// # Ok::<(), munu::Error>(())
    /// ```
    pub fn disjunctive(&self, property: &Property) -> Result<Property, Error> {
        let class = self.class_for([property])?;
        if class == Class::Words {
            return property.with_branching(Branching::Nondeterministic, &self.budget);
        }
        let meter = &mut Meter::new(&self.budget);
        let (setting, automaton) = self.setting(&[(property, true)], meter)?;
        let disjunctive = setting.disjunctive(&automaton, meter)?;
        if class == Class::All {
            return Ok(Property::from_form(
                property.source.clone(),
                Form::Disjunctive(disjunctive),
            ));
        }
        let mut result = Property::new(property.source.clone(), disjunctive);
        result.caption = Some(format!("Valid on {}.", class.explained()));
        Ok(result)
    }

    /// What is legal but probably not meant: a free name that looks like a slip, which no model is
    /// there to refuse, and over trees an action that is neither `l` nor `r`.
    pub fn warnings(&self, property: &Property) -> Vec<Diagnostic> {
        let Some(automaton) = property.stored_automaton() else { return Vec::new() };
        let mut faults = Vec::new();
        if self.class == Class::Trees {
            faults.extend(strangers_to_trees(&automaton.alphabet));
        }
        match property.language() {
            Language::Formula => faults.extend(slips::of(automaton, true)),
            Language::EquationSystem => faults.extend(slips::of(automaton, false)),
            Language::TemporalLogic => {}
        }
        faults.into_iter().take(MAX_WARNINGS).map(|fault| property.source.locate(fault)).collect()
    }

    fn class_for<const N: usize>(&self, properties: [&Property; N]) -> Result<Class, Error> {
        let class = self.class.for_properties(properties)?;
        let help = match class {
            Class::All | Class::Trees | Class::Words => return Ok(class),
            Class::Lattices => {
                "in lattices, implies and equiv compare terms, and interpolate finds one between them"
            }
            _ => "the classes for this are all, trees and words",
        };
        Err(Error::input(
            Diagnostic::new(format!("munu does not decide this over {class}")).with_help(help),
        ))
    }

    /// With the conjunction of what is wanted.
    fn setting(&self, wanted: &[Wanted], meter: &mut Meter) -> Result<(Setting, Automaton), Error> {
        let mut automata = Vec::new();
        for &(property, holds) in wanted {
            let automaton = property.for_reasoning(&self.budget)?.into_owned();
            automata.push(if holds { automaton } else { automaton.dual() });
        }
        let sides = Vec::from_iter(
            automata
                .iter()
                .zip(wanted)
                .map(|(automaton, (property, _))| (automaton, &property.source)),
        );
        Setting::new(&sides, self.class == Class::Trees, meter)
    }

    /// A structure that gives each property its verdict.
    fn find<const N: usize>(&self, wanted: [Wanted; N]) -> Result<Option<Witness>, Error> {
        if self.class_for(wanted.map(|(property, _)| property))? == Class::Words {
            return self.find_word(wanted);
        }
        let meter = &mut Meter::new(&self.budget);
        let (setting, all) = self.setting(&wanted, meter)?;
        let Some(structure) = setting.satisfy(&all, self.takes_shortcuts, meter)? else {
            return Ok(None);
        };
        let model = setting.witness(&all, structure, meter)?;
        let checker = Checker::new(&model).budget(self.budget.for_part_of_job());
        for (property, holds) in wanted {
            confirm(checker.check(property)?.holds() == holds)?;
        }
        Ok(Some(Witness { model, word: None, holds_in_first: wanted[0].1 }))
    }
}

fn confirm(is_right: bool) -> Result<(), Error> {
    if is_right { Ok(()) } else { Err(Error::internal("the witness has failed its check")) }
}

impl Property {
    /// The same property of infinite binary trees, in which each modality has the action `l` or `r`.
    pub fn on_trees(&self, budget: &Budget) -> Result<Property, Error> {
        let class = Class::Trees.for_properties([self])?;
        let automaton = on_trees(
            &*self.unfolded(ModelView::None, budget)?,
            &self.source,
            &mut Meter::new(budget),
        )?;
        let mut result = Property::new(self.source.clone(), automaton);
        result.caption = Some(format!("Valid on {}.", class.explained()));
        Ok(result)
    }
}
