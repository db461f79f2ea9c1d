//! How much alternation a property really needs, on all models or on all trees.
//!
//! The lowest classes are decided (`first_level`). Above them the question is open, and `candidates` gives
//! an upper bound.

mod candidates;
mod first_level;
mod restrictions;

pub(crate) use candidates::{Candidate, Forms};
use first_level::{in_pi1, without_fixpoints};

use super::collapse::Class;
use super::decide::{Reasoner, valid_on};
use super::prover::Prover;
use crate::base::budget::Meter;
use crate::base::text::{Diagnostic, Error};
use crate::logic::automaton::Automaton;
use crate::logic::instantiate::ModelView;
use crate::logic::property::Property;
use crate::logic::rewrite::simplify;

/// The steps for building one candidate and proving it equivalent.
const MAX_STEPS_PER_CANDIDATE: u64 = 5_000_000;

/// Splitting is always right and can lower the class by much, so its proof is worth more.
const MAX_STEPS_FOR_SPLITTING: u64 = 200_000_000;

/// The answer of [`Reasoner::least_class`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LeastClass {
    /// Whether the property is equivalent to one without fixpoints.
    pub modal: bool,
    /// Whether it is equivalent to one with only greatest fixpoints.
    pub pi1: bool,
    /// Whether it is equivalent to one with only least fixpoints.
    pub sigma1: bool,
    /// The lowest class in which a form has been found: `modal`, or a name such as `Pi1`, `Sigma2` or
    /// `Comp(Sigma1, Pi1)`.
    pub class: String,
    /// Whether no lower class has a form. Otherwise the class is only an upper bound.
    pub is_least: bool,
    /// A form of that class, which is proved equivalent.
    pub property: Property,
}

impl Reasoner {
    /// Decides whether a property has a form without fixpoints, in Π1 or in Σ1, and finds a form of a low
    /// class. For words there is [`Property::classify`].
    ///
    /// ```
    /// let property = munu::Property::parse("nu X. mu Y. (<a>X || <a>Y)")?;
    /// let found = munu::Reasoner::new().least_class(&property)?;
    /// assert!(found.pi1 && !found.sigma1 && found.is_least);
    /// # Ok::<(), munu::Error>(())
    /// ```
    pub fn least_class(&self, property: &Property) -> Result<LeastClass, Error> {
        let job = self.start_job(&[property])?;
        if job.class == Class::Words {
            let cause = "the least class is found on all models and on trees, and not on words";
            return Err(Error::input(Diagnostic::new(cause).in_file(&property.source.name)));
        }
        let prover = Prover::new(job.class, &property.source);
        let meter = &mut Meter::new(&job.budget);
        let simple = simplify(&*property.for_reasoning(&job.budget)?, meter)?;
        let form = lowest_form(simple, prover, meter)?;

        let level = form.level(meter)?;
        let modal = level.depth() == 0;
        Ok(LeastClass {
            modal,
            pi1: level.pi <= 1,
            sigma1: level.sigma <= 1,
            class: if modal { "modal".to_owned() } else { level.to_string() },
            is_least: level.depth() <= 1,
            property: equivalent_on(job.class, property, form),
        })
    }

    /// An equivalent property that is no larger, and of no higher class. Parts are dropped, merged or given
    /// another sign where that is proved harmless, within a fixed number of steps. Over words, what is
    /// proved must hold on all models.
    ///
    /// ```
    /// use munu::{Budget, Format, Property, Reasoner};
    ///
    /// let small = Reasoner::new().simplify(&Property::parse("nu X. mu Y. (<a>X || <a>Y)")?)?;
    /// assert_eq!(small.to_text(Format::Mcf, &Budget::new())?, "nu Y. <a>Y\n");
    /// # Ok::<(), munu::Error>(())
    /// ```
    pub fn simplify(&self, property: &Property) -> Result<Property, Error> {
        let job = self.start_job(&[property])?;
        let meter = &mut Meter::new(&job.budget);
        let simple = simplify(&*property.unfolded(ModelView::None, &job.budget)?, meter)?;
        let reduced = Prover::new(job.class, &property.source).reduce(simple, meter)?;
        Ok(equivalent_on(job.class, property, reduced))
    }
}

/// What is proved for trees holds only there. What is proved for any other class holds on all models.
fn equivalent_on(class: Class, original: &Property, automaton: Automaton) -> Property {
    if class == Class::Trees {
        valid_on(class, original, automaton)
    } else {
        original.rewritten(automaton)
    }
}

/// A form that is modal, in Π1 or in Σ1 if there is such a one, and otherwise the lowest that is found.
fn lowest_form(simple: Automaton, prover: Prover, meter: &mut Meter) -> Result<Automaton, Error> {
    // The search for one model is far cheaper than the whole disjunctive form.
    for value in [false, true] {
        let constant = Automaton::constant(value);
        if prover.are_equivalent(&simple, &constant, meter)? {
            return Ok(constant);
        }
    }
    let reduced = prover.reduce(simple, meter)?;
    let level = reduced.level(meter)?;
    let help = format!("the property is in {level}, but munu could not tell whether it is lower");
    let with_upper_bound = |error: Error| error.with_help_if_limit(&help);
    let negation = simplify(&reduced.clone().dual(), meter)?;
    let pi1_form = in_pi1(&reduced, prover, meter).map_err(with_upper_bound)?;
    let negated_sigma1_form = in_pi1(&negation, prover, meter).map_err(with_upper_bound)?;
    let form = match (pi1_form, negated_sigma1_form) {
        (Some(form), Some(_)) => without_fixpoints(form, prover, meter)?,
        (Some(form), None) => form,
        (None, Some(negated)) => simplify(&negated.dual(), meter)?,
        (None, None) => above_first_level(reduced.clone(), prover, meter)?,
    };
    if form.level(meter)? == level {
        return Ok(reduced);
    }
    prover.reduce(form, meter)
}

fn above_first_level(
    automaton: Automaton,
    prover: Prover,
    meter: &mut Meter,
) -> Result<Automaton, Error> {
    let mut forms = Forms::new(automaton, prover, meter)?;
    for candidate in Candidate::ALL {
        let is_refuted = matches!(candidate, Candidate::Closure | Candidate::Interior);
        let (level, _) = forms.lowest();
        if level.depth() > 1 && !is_refuted {
            let is_sure = candidate == Candidate::OnePlayer;
            let steps = if is_sure { MAX_STEPS_FOR_SPLITTING } else { MAX_STEPS_PER_CANDIDATE };
            forms.try_candidate(candidate, steps, meter)?;
        }
    }
    let (_, lowest) = forms.lowest();
    Ok(lowest.clone())
}
