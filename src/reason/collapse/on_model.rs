//! Fits the direct collapse to one model: searches for the fewest rounds that keep every verdict.

use std::borrow::Cow;

use super::direct::{Direct, RoundCount, guard_alternating_parts};
use super::{Class, Collapse, Collapsed, Method, Simplifying, Target, refusal};
use crate::base::budget::Meter;
use crate::base::collections::BitSet;
use crate::base::text::{Diagnostic, Error, ErrorKind, counted};
use crate::check::Checker;
use crate::logic::automaton::{Action, Automaton};
use crate::logic::instantiate::ModelView;
use crate::logic::property::Property;
use crate::logic::rewrite::{simplify, split_one_player_components};
use crate::model::StateId;
use crate::reason::prover::Prover;

/// Every number of rounds is tried until this many equations are built. Then the search doubles the
/// rounds, and ends with a binary search.
const LINEAR_SEARCH_EQUATIONS: u64 = 40_000;

/// A property without data, to be read on the states of a model.
struct Unfolded<'p> {
    automaton: Cow<'p, Automaton>,
    /// Whether the model's labels were needed to unfold the data.
    depends_on_labels: bool,
}

impl Collapse {
    /// [`Collapse::like`], within a job whose clock is running.
    pub(super) fn on_model(
        &self,
        original: &Property,
        checker: &Checker,
    ) -> Result<Collapsed, Error> {
        if self.method != Method::Direct {
            let cause = format!("the method `{}` has no rounds to fit to a model", self.method);
            return Err(refusal(cause, "use the method `direct`"));
        }
        let checker = checker.clone().budget(self.budget.for_part_of_job());
        let meter = &mut Meter::new(&self.budget);
        let target = self.target.unwrap_or(Target::AlternationFree);

        let original = &*original.for_model(checker.model())?;
        let expected = checker.region(original)?;
        let mut unfolded = self.unfold_for_model(original, &checker)?;
        checker
            .mark_ambiguous_texts(&mut unfolded.automaton.to_mut().alphabet, &original.source)?;
        let simple = simplify(&unfolded.automaton, meter)?;
        let property = Property::new(original.source.clone(), unfolded.automaton.into_owned());
        let prover = Prover::new(Class::All, &original.source);
        // The prover takes `tau` to differ from every other label. That is wrong where the model's
        // internal action has another name, so a property that names `tau` is then not reduced.
        let is_tau_renamed =
            checker.tau_label() != "tau" || simple.alphabet.internal_label.is_some();
        let names_tau = simple.alphabet.actions.find(&Action::Tau).is_some();
        let simplifying =
            if is_tau_renamed && names_tau { Simplifying::Off } else { self.simplifying };
        let reduce = |automaton, meter: &mut Meter| simplifying.apply(automaton, prover, meter);
        let reduced = reduce(simple, meter)?;
        let reduced = split_one_player_components(&reduced, meter)?.unwrap_or(reduced);
        let mut collapsed = if target.admits(reduced.level(meter)?) {
            let caption = format!("Valid on {}: it needs no rounds.", Class::All.explained());
            let collapsed = Collapsed::new(&property, reduced, Class::All, caption, meter)?;
            Collapsed { rounds: Some(0), ..collapsed }
        } else {
            let guarded = guard_alternating_parts(reduced, meter)?;
            let direct = Direct::new(&guarded, target, meter)?;
            let search =
                Search { property: &property, direct, checker: &checker, expected: &expected };
            search.run(reduce, meter)?
        };

        if checker.region(&collapsed.property)? != expected {
            return Err(Error::internal("the collapsed property has failed its check"));
        }

        let is_constant = collapsed.property.stored_automaton().is_some_and(Automaton::is_constant);
        if is_constant && (unfolded.depends_on_labels || collapsed.rounds != Some(0)) {
            let cause =
                "on this model the property comes down to a constant, which tests no other model";
            let help = "collapse it again for each model, or check the property itself";
            collapsed.property.warnings.push(Diagnostic::new(cause).with_help(help));
        }
        if unfolded.depends_on_labels
            && let Some(caption) = &mut collapsed.property.caption
        {
            caption.push_str(" Other models must have no other labels.");
        }
        collapsed.property.labels = checker.spellings(&collapsed.property)?;
        collapsed.property.warnings.extend_from_slice(checker.prepare(original)?.warnings());
        Ok(collapsed)
    }

    /// Unfolds the data without the model if that is possible, so that the result holds more widely.
    fn unfold_for_model<'p>(
        &self,
        property: &'p Property,
        checker: &Checker,
    ) -> Result<Unfolded<'p>, Error> {
        if property.is_on_words() {
            let automaton = checker.on_states(property)?;
            return Ok(Unfolded { automaton, depends_on_labels: false });
        }
        match property.unfolded(ModelView::None, &self.budget) {
            Ok(automaton) => Ok(Unfolded { automaton, depends_on_labels: false }),
            Err(error) if error.kind() == ErrorKind::Input => {
                let labels = ModelView::Labels(checker.model());
                let automaton = property.unfolded(labels, &self.budget)?;
                Ok(Unfolded { automaton, depends_on_labels: true })
            }
            Err(error) => Err(error),
        }
    }
}

/// The search for a number of rounds.
struct Search<'a> {
    property: &'a Property,
    direct: Direct<'a>,
    checker: &'a Checker<'a>,
    /// The states in which the original property holds.
    expected: &'a BitSet<StateId>,
}

/// The collapse with some number of rounds.
struct Attempt {
    rounds: u64,
    automaton: Automaton,
    keeps_verdicts: bool,
}

impl Search<'_> {
    fn run(
        &self,
        reduce: impl Fn(Automaton, &mut Meter) -> Result<Automaton, Error>,
        meter: &mut Meter,
    ) -> Result<Collapsed, Error> {
        let Attempt { rounds, automaton, .. } = self.fewest_rounds(meter)?;
        let automaton = reduce(automaton, meter)?;
        let class = self.direct.class_covered(rounds, meter)?;
        let caption = format!(
            "Valid on {}, on models bisimilar to it, and on {}. It has {}.",
            self.checker.model().name,
            class.explained(),
            counted(rounds, "round")
        );
        let collapsed = Collapsed::new(self.property, automaton, class, caption, meter)?;
        Ok(Collapsed { rounds: Some(rounds), ..collapsed })
    }

    /// An attempt that keeps the verdicts, while one round less does not.
    fn fewest_rounds(&self, meter: &mut Meter) -> Result<Attempt, Error> {
        // Without a round the result can be a constant, which would pass any later model unchecked.
        let mut lower_bound = 1;
        let mut equations_built = 0;
        let mut best = self.attempt(lower_bound, meter)?;
        while !best.keeps_verdicts {
            equations_built += best.automaton.equation_count();
            lower_bound = best.rounds + 1;
            let is_linear = equations_built < LINEAR_SEARCH_EQUATIONS;
            let rounds = if is_linear { best.rounds + 1 } else { 2 * best.rounds + 1 };
            drop(best);
            best = self.attempt(rounds, meter)?;
        }
        while lower_bound < best.rounds {
            let middle = self.attempt(lower_bound.midpoint(best.rounds), meter)?;
            if middle.keeps_verdicts {
                best = middle;
            } else {
                lower_bound = middle.rounds + 1;
            }
        }
        Ok(best)
    }

    fn attempt(&self, rounds: u64, meter: &mut Meter) -> Result<Attempt, Error> {
        let automaton = self.direct.build(RoundCount::Fixed(rounds), meter)?;
        let candidate = Property::new(self.property.source.clone(), automaton.clone());
        let keeps_verdicts = self.checker.region(&candidate)? == *self.expected;
        Ok(Attempt { rounds, automaton, keeps_verdicts })
    }
}
