//! What `munu equiv` and `munu refines` share when they compare two models: options, and the answer.

use std::path::PathBuf;

use clap::Args;
use munu::{Budget, ComparisonReport, Counterexample, Format, ModelFile, Property, Relation};

use crate::input::hiding::HideOption;
use crate::input::operands::Operand;
use crate::output::files::{ExtraFile, FileKind, is_standard_stream};
use crate::output::json::{Details, relations as json};
use crate::run::Run;
use crate::status::{Attempt, Failure, Status, tolerate_limit};

/// A larger distinguishing formula is shown as an equation system, which shares its parts.
const MAX_FORMULA_SIZE: u64 = 1_000_000;

#[derive(Args)]
pub struct RelationOptions {
    #[command(flatten)]
    hide: HideOption,

    /// A label that is an internal step in both models, as `tau` is, such as CADP's i
    #[arg(long, value_name = "LABEL")]
    tau: Option<String>,

    /// Also write a page with the two models' steps side by side
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
}

impl RelationOptions {
    pub fn is_any_given(&self) -> bool {
        self.hide.is_given() || self.tau.is_some() || self.html.is_some()
    }

    /// Validates the name of the page, and hides actions in the models that are read from now on.
    pub fn start(&self, inputs: &[Operand], run: &mut Run) -> Result<(), Failure> {
        if let Some(path) = &self.html {
            ExtraFile { option: "--html", path, kind: FileKind::Page }.validate(inputs)?;
        }
        self.hide.apply_with_internal(self.tau.as_deref(), run);
        Ok(())
    }

    /// Gives the verdict with its reasons. `question` is the heading of the page.
    pub fn answer(
        &self,
        question: &str,
        relation: &Relation,
        models: &[ModelFile; 2],
        operands: &[Operand; 2],
        run: &mut Run,
    ) -> Result<Status, Failure> {
        run.warn_all(&relation.warnings);
        run.stop_if_strict()?;
        if let Some(path) = &self.html {
            let html = ComparisonReport::new(question, relation, models, &run.budget)?.to_string();
            run.write_page(path, &html)?;
        }

        let mut details = json::Difference::default();
        let mut reason = Vec::new();
        if let Some(difference) = &relation.difference
            && let Some(text) = formula_or_system(difference, &run.budget)?
        {
            reason.extend(text.lines().map(str::to_owned));
            details.formula = Some(text.trim_end().to_owned());
        }
        if let Some(counterexample) = &relation.counterexample {
            let [first, second] = operands.each_ref().map(name_of);
            let cause = counterexample.cause([&first, &second]);
            reason.extend(trace_lines(counterexample));
            reason.push(format!("because {cause}"));
            details.counterexample = Some(json::Counterexample::new(counterexample, cause));
        }
        run.report.details = Some(Details::Difference(details));
        Ok(run.give_verdict(relation.holds, &reason))
    }
}

fn name_of(operand: &Operand) -> String {
    if operand.path().is_some_and(is_standard_stream) {
        "<stdin>".to_owned()
    } else {
        operand.name()
    }
}

fn trace_lines(counterexample: &Counterexample) -> Vec<String> {
    let steps = counterexample.shared_steps();
    if steps.is_empty() {
        return Vec::new();
    }
    let title = if counterexample.is_shortest {
        "both models can do:"
    } else {
        "both models can do (a shorter trace may lie in the part that is not explored):"
    };
    let mut lines = vec![title.to_owned()];
    lines.extend(steps.iter().map(|label| format!("  {label}")));
    lines
}

/// The text of a property, or `None` if even its equation system is too large for the budget.
fn formula_or_system(property: &Property, budget: &Budget) -> Result<Option<String>, Failure> {
    let formula_budget = budget.clone().max_size(MAX_FORMULA_SIZE);
    match tolerate_limit(property.to_text(Format::Mcf, &formula_budget))? {
        Attempt::Done(formula) => Ok(Some(formula)),
        Attempt::OverLimit(_) => Ok(tolerate_limit(property.to_text(Format::Mes, budget))?.done()),
    }
}
