//! Completes the verdict of a comparison: confirms its formula, and warns of models that do not seem to fit.

use rustc_hash::FxHashSet;

use super::formulas::as_property;
use super::observations::canonical_labels;
use super::relations::Relation;
use crate::base::budget::Meter;
use crate::base::text::{Diagnostic, Error, ErrorKind, Remedy, quote, unescape};
use crate::check::Checker;
use crate::logic::automaton::{Action, unwritable_test};
use crate::logic::property::Property;
use crate::model::Model;

/// For models that differ, the formula that shows it, or the limit that this has reached.
pub(super) type Difference = Option<Result<Property, Error>>;

impl Relation {
    /// The relation holds if there is no difference.
    pub(super) fn conclude(
        &mut self,
        difference: Difference,
        models: [&Model; 2],
        meter: &Meter,
    ) -> Result<(), Error> {
        self.holds = difference.is_none();
        match difference {
            Some(formula) => self.add_difference(formula, models, meter),
            None => Ok(()),
        }
    }

    /// Adds a formula for the difference, once the checker has confirmed it. The verdict stands without one
    /// that has reached a limit, or that the checker refuses.
    pub(super) fn add_difference(
        &mut self,
        formula: Result<Property, Error>,
        [first, second]: [&Model; 2],
        meter: &Meter,
    ) -> Result<(), Error> {
        let confirmed = formula.and_then(|formula| {
            let holds_in = |model| {
                let checker = Checker::new(model).budget(meter.budget().for_part_of_job());
                checker.check(&formula).map(|outcome| outcome.holds())
            };
            if !holds_in(first)? || holds_in(second)? {
                return Err(Error::internal("the formula for a difference does not show it"));
            }
            with_quotes(formula, [first, second], meter)
        });
        match confirmed {
            Ok(formula) => self.difference = Some(formula),
            Err(error) if matches!(error.kind(), ErrorKind::Limit | ErrorKind::Input) => {
                self.warnings.push(missing_formula(&error));
            }
            Err(error) => return Err(error),
        }
        Ok(())
    }

    /// Warns of what is likely to make two whole models differ for no good reason.
    pub(super) fn warn_of_mismatch(
        &mut self,
        models: [&Model; 2],
        meter: &mut Meter,
    ) -> Result<(), Error> {
        for [one, other] in [models, [models[1], models[0]]] {
            let has = |model: &Model, label| model.labels.find(label).is_some();
            if has(one, "i") && !has(one, "tau") && has(other, "tau") && !has(other, "i") {
                let cause = format!("this model has the label `i`, where {} has `tau`", other.name);
                let help = Remedy::Hide("i".to_owned());
                self.warnings.push(Diagnostic::new(cause).in_file(&one.name).with_help(help));
            }
        }

        let [first, second] = models;
        let mut labels: Vec<&str> = first.labels().filter(|&label| label != "tau").collect();
        let first_count = labels.len();
        labels.extend(second.labels().filter(|&label| label != "tau"));
        let canonical = canonical_labels(labels.iter().copied(), meter)?;
        let (of_first, of_second) = canonical.items().split_at(first_count);
        let (first_labels, second_labels) = labels.split_at(first_count);
        if second_labels.iter().any(|label| has_binder(label)) {
            let in_second: FxHashSet<_> = of_second.iter().collect();
            for (label, own) in first_labels.iter().zip(of_first) {
                if !in_second.contains(own) && has_binder(label) {
                    self.warnings.push(compared_by_spelling(label).in_file(&first.name));
                    break;
                }
            }
        }

        let shares_one = of_second.iter().any(|label| label.index() < first_count);
        if !shares_one && first_count > 0 && !of_second.is_empty() {
            let cause = format!("this model shares no visible action with {}", second.name);
            let warning = Diagnostic::new(cause).in_file(&first.name);
            self.warnings.push(warning.with_help(Remedy::ListLabels));
        }
        Ok(())
    }

    /// Warns if a model has state parameters, for a relation that looks only at labels.
    pub(super) fn warn_of_parameters(&mut self, models: [&Model; 2]) {
        for model in models.into_iter().filter(|model| !model.compared_parameters().is_empty()) {
            let cause = "only strong bisimilarity compares state parameters, so these are left out";
            self.warnings.push(Diagnostic::new(cause).in_file(&model.name));
        }
    }
}

fn compared_by_spelling(label: &str) -> Diagnostic {
    let cause = format!(
        "the label {} holds a function or a comprehension, which is compared by its spelling",
        quote(label)
    );
    Diagnostic::new(cause).with_help("the other model may spell the same value otherwise")
}

/// Whether a label has a `lambda`, or a comprehension such as `{ n: Nat | n > 0 }`.
fn has_binder(label: &str) -> bool {
    let mut sets = label.split('{').skip(1).filter_map(|rest| rest.split('}').next());
    label.contains("lambda ") || sets.any(|inside| inside.contains(':') && inside.contains('|'))
}

/// The warning that takes the place of a formula.
pub(super) fn missing_formula(error: &Error) -> Diagnostic {
    let cause = error.diagnostic().message();
    Diagnostic::new(format!("no formula for the difference: {cause}"))
}

/// Makes sure that the text of the formula means the same in both models. That also puts the labels
/// in quotes that a specification lacks, since it may not declare their actions or values.
fn with_quotes(formula: Property, models: [&Model; 2], meter: &Meter) -> Result<Property, Error> {
    let Some(mut automaton) = formula.stored_automaton().cloned() else { return Ok(formula) };
    let alphabet = &mut automaton.alphabet;
    for (_, proposition) in alphabet.propositions.iter() {
        if let Some(text) = unwritable_test(proposition, &alphabet.values) {
            let cause = format!("they differ in {}, which no formula can spell", quote(&text));
            return Err(Error::input(Diagnostic::new(cause)));
        }
    }
    for model in models {
        let checker = Checker::new(model).budget(meter.budget().for_part_of_job());
        checker.mark_ambiguous_texts(alphabet, &formula.source)?;
    }
    for (id, action) in alphabet.actions.iter() {
        let Action::Text(label) = action else { continue };
        let lacks_it = |model: &&Model| {
            model.data().is_some() && model.labels.find(&unescape(label)).is_none()
        };
        if models.iter().any(lacks_it) {
            alphabet.quoted_actions.insert(id);
        }
    }
    Ok(as_property(automaton))
}
