//! The disjunctive form, and separators: properties of lower class that tell two disjoint ones apart.
//!
//! Both properties are put in `disjunctive` form, which can be exponentially larger. A `game` on the
//! product of the two forms shows that they have no common model, and the winning strategy is read as
//! the separator. `covers` writes a disjunctive form as an ordinary property.

mod covers;
mod disjunctive;
mod game;

use crate::base::budget::{Meter, Metered};
use crate::base::text::Error;
use crate::logic::automaton::Automaton;
use crate::logic::instantiate::ModelView;
use crate::logic::omega::Branching;
use crate::logic::property::{Form, Property};
use crate::reason::collapse::{Class, Collapse};
use crate::reason::decide::{Goal, Reasoner, Witness, valid_on};
use crate::reason::mediator::{Interpolant, Interval};
use crate::reason::prover::Prover;
use crate::reason::reduce::{Bounds, reduce};
use crate::reason::satisfy::Setting;
use disjunctive::Disjunctive;

/// The most steps to spend on the construction when one of the two properties is good enough already.
const MAX_STEPS_TO_IMPROVE: u64 = 5_000_000;

/// The answer of [`Reasoner::separate`].
#[derive(Debug)]
pub enum Separation {
    /// The first property implies this one, and this one excludes the second.
    Separator(Box<Interpolant>),
    /// Both properties hold here, so nothing separates them.
    Overlap(Box<Witness>),
}

impl Reasoner {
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
        let job = self.start_job(&[property])?;
        if job.class == Class::Words {
            return property.with_branching(Branching::Nondeterministic, &job.budget);
        }
        let meter = &mut Meter::new(&job.budget);
        let (setting, automaton) = job.setting(&[Goal::holds(property)], meter)?;
        let disjunctive = Disjunctive::new(&automaton, &setting, meter)?;
        let result = covers::to_automaton(&disjunctive, &automaton.alphabet, &setting, meter)?;
        if job.class == Class::All {
            return Ok(Property::from_form(property.source.clone(), Form::Disjunctive(result)));
        }
        Ok(valid_on(job.class, property, result))
    }

    /// Separates two properties that have no common model. If both are in Π2 the separator is
    /// alternation-free, and if both are disjunctive and in Π(n+1), it is in Comp(Σn, Πn).
    ///
    /// ```
    /// use munu::{Property, Reasoner, Separation};
    ///
    /// let often = Property::parse("nu X. mu Y. (<a>X || <b>Y)")?;
    /// let never = Property::parse("nu X. mu Y. ([a]false && [b]X && [c]Y)")?;
    /// let separation = Reasoner::new().separate(&often, &never)?;
    /// assert!(matches!(separation, Separation::Separator(found) if found.alternation_depth == 1));
    /// # Ok::<(), munu::Error>(())
    /// ```
    pub fn separate(&self, first: &Property, second: &Property) -> Result<Separation, Error> {
        let job = self.start_job(&[first, second])?;
        let goals = [Goal::holds(first), Goal::holds(second)];
        if let Some(witness) = job.find_witness(goals)? {
            return Ok(Separation::Overlap(Box::new(witness)));
        }

        let members = job.class.members();
        let claim =
            format!("On {members}, this follows from the first property and excludes the second.");
        let meter = &mut Meter::new(&job.budget);
        let separator = if job.class == Class::Words {
            // On words, the first property has an alternation-free equivalent.
            let collapse = Collapse::new().budget(job.budget.for_part_of_job());
            let collapsed = collapse.over(&first.clone().on_words(), job.class)?.property;
            let automaton = collapsed.unfolded(ModelView::None, &job.budget)?.into_owned();
            Interpolant::best(vec![automaton], |reduced, _| Ok(reduced), &collapsed, &claim, meter)?
        } else {
            let (setting, both) = job.setting(&goals, meter)?;
            let Interval { lower, upper } = Interval::of_conjunction(&both, meter)?;
            let mut candidates = vec![lower.clone(), upper.clone()];
            candidates.extend(constructed_separator(&both, [&lower, &upper], &setting, meter)?);

            let prover = Prover::new(job.class, &first.source);
            let implies = |one: &_, other: &_, meter: &mut Meter| prover.implies(one, other, meter);
            let bounds = Bounds::Between(&lower, &upper);
            let smaller = |best, meter: &mut Meter| reduce(best, bounds, &implies, meter);
            Interpolant::best(candidates, smaller, first, &claim, meter)?
        };
        Ok(Separation::Separator(Box::new(separator)))
    }
}

/// The separator of the two disjoint operands of `both`. The first of them, and the negation of the
/// second, are the `bounds`, and separators themselves.
fn constructed_separator(
    both: &Automaton,
    bounds: [&Automaton; 2],
    setting: &Setting,
    meter: &mut Meter,
) -> Result<Option<Automaton>, Error> {
    let lower = bounds[0].level(meter)?;
    let upper = bounds[1].level(meter)?;
    // Two properties in Π1 are promised a separator without recursion, and two in Π2 one without
    // alternation. If a side is that simple itself, the construction is only an attempt to do better.
    let target_depth = if lower.pi.max(upper.sigma) <= 1 { 0 } else { 1 };
    let construct = |meter: &mut Meter| game::separator(both, setting, meter);
    if lower.depth().min(upper.depth()) > target_depth {
        construct(meter).map(Some)
    } else {
        meter.attempt_within_limits(MAX_STEPS_TO_IMPROVE, construct)
    }
}

/// The construction's separator of two automata that have no common model.
pub(super) fn separator_of(
    first: &Automaton,
    second: &Automaton,
    prover: Prover,
    meter: &mut Meter,
) -> Result<Automaton, Error> {
    let (setting, both) = prover.setting(&[first, second], meter)?;
    game::separator(&both, &setting, meter)
}

/// The disjunctive form as an ordinary automaton, in which each state has a model or is `false`.
pub(super) fn disjunctive_automaton(
    automaton: &Automaton,
    prover: Prover,
    meter: &mut Meter,
) -> Result<Automaton, Error> {
    let (setting, automaton) = prover.setting(&[automaton], meter)?;
    let form = Disjunctive::new(&automaton, &setting, meter)?;
    Ok(form.to_automaton(&automaton.alphabet, &setting))
}
