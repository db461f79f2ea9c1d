//! The page for a comparison of two models, with their steps side by side.
//!
//! The steps are those of the checker's evidence in each model. Along a trace, a row has one visible step of
//! each, and the internal steps before it. Without a trace, the two explanations of the formula face each
//! other.

use std::fmt::{self, Display, Formatter};

use super::section::cause_html;
use super::write_head;
use crate::base::budget::{Budget, Meter};
use crate::base::text::{Error, Markup};
use crate::check::explanation::{Event, Explanation, Line};
use crate::check::{Checker, OnTheFly};
use crate::compare::{Counterexample, Ending, Relation};
use crate::io::formats::Format;
use crate::io::model_file::ModelFile;
use crate::logic::property::Property;

/// A page about how two models are related. It prints as HTML.
///
/// ```
/// use munu::{Budget, ComparisonReport, Input, Model, ModelFile, Refinement};
///
/// let budget = Budget::new();
/// let read = |text| Model::read(Input::text("model", text), &budget);
/// let (first, second) = (read("des (0, 1, 1)\n(0, a, 0)\n")?, read("des (0, 1, 2)\n(0, a, 1)\n")?);
/// let relation = first.refines(&second, Refinement::Trace, &budget)?;
/// let models = [first, second].map(|model| ModelFile::StateSpace(Box::new(model)));
/// let page = ComparisonReport::new("trace refinement", &relation, &models, &budget)?;
/// assert!(page.to_string().contains("cannot follow"));
/// # Ok::<(), munu::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ComparisonReport {
    question: String,
    names: [String; 2],
    holds: bool,
    cause: Option<String>,
    formula: Option<String>,
    notes: Vec<String>,
    rows: Vec<Row>,
}

#[derive(Clone, Debug)]
struct Row {
    class: &'static str,
    cells_html: [String; 2],
}

impl ComparisonReport {
    /// `question` names the relation. A specification among the `models` is explored as far as the steps go.
    pub fn new(
        question: &str,
        relation: &Relation,
        models: &[ModelFile; 2],
        budget: &Budget,
    ) -> Result<ComparisonReport, Error> {
        let names = models.each_ref().map(name_of);
        // A formula that is too long to write is too long to read.
        let formula =
            relation.difference.as_ref().and_then(|own| own.to_text(Format::Mcf, budget).ok());
        let mut rows = Vec::new();
        if let Some(counterexample) = &relation.counterexample {
            let runs = counterexample.runs(&mut Meter::new(budget))?;
            let first = explain(&runs[0], &models[0], budget)?;
            let second = explain(&runs[1], &models[1], budget)?;
            rows = rows_along(counterexample, [&first, &second]);
        } else if let Some(text) = &formula {
            // Read from its text, it is explained in the words that the page shows.
            let formula = &Property::parse(text)?;
            let play = |model| explain(formula, model, budget).map(|own| own.to_string());
            let plays = [play(&models[0])?, play(&models[1])?];
            let cells_html = plays.map(|text| format!("<pre>{}</pre>", lines_html(&text)));
            rows.push(Row { class: "plays", cells_html });
        }
        Ok(ComparisonReport {
            question: question.to_owned(),
            names: names.map(str::to_owned),
            holds: relation.holds,
            cause: relation.counterexample.as_ref().map(|own| own.cause(names)),
            formula,
            notes: relation
                .warnings
                .iter()
                .map(|own| format!("warning: {}", own.message()))
                .collect(),
            rows,
        })
    }
}

fn name_of(model: &ModelFile) -> &str {
    match model {
        ModelFile::StateSpace(model) => &model.name,
        ModelFile::Specification(specification) => &specification.source.name,
    }
}

fn explain(formula: &Property, model: &ModelFile, budget: &Budget) -> Result<Explanation, Error> {
    let budget = budget.for_part_of_job();
    match model {
        ModelFile::StateSpace(model) => {
            let checker = Checker::new(model).with_evidence(true).budget(budget);
            checker.prepare(formula)?.explain()?.detailed_explanation()
        }
        ModelFile::Specification(specification) => {
            let on_the_fly =
                OnTheFly::new(std::slice::from_ref(formula)).with_evidence(true).budget(budget);
            on_the_fly.specification(specification)?.prepare(0)?.explain()?.detailed_explanation()
        }
    }
}

fn lines_html(text: &str) -> String {
    text.lines().map(|line| format!("{}\n", Markup(line))).collect()
}

fn rows_along(counterexample: &Counterexample, runs: [&Explanation; 2]) -> Vec<Row> {
    let mut cells = runs.map(|run| cells_of(run).into_iter());
    let mut next_cells = || cells.each_mut().map(|own| own.next().unwrap_or_default());
    let mut rows = Vec::new();
    for _ in counterexample.shared_steps().iter().filter(|&label| label != "tau") {
        rows.push(Row { class: "step", cells_html: next_cells() });
    }

    let [own, other] = match counterexample.ending {
        Ending::Impossible { .. } => ["", "cannot follow"],
        Ending::Refusal { .. } => ["comes to rest here", "cannot refuse as much"],
        Ending::Divergence => ["can go on so for ever", "cannot take internal steps for ever"],
    };
    let remarks = if counterexample.is_of_first { [own, other] } else { [other, own] };
    let mut cells_html = next_cells();
    for (cell, remark) in cells_html.iter_mut().zip(remarks) {
        *cell += &format!("<p><b>{remark}</b></p>");
    }
    rows.push(Row { class: "ending", cells_html });
    rows
}

/// A cell for each visible step with the internal ones before it, and one for those at the end.
fn cells_of(run: &Explanation) -> Vec<String> {
    let mut cells = Vec::new();
    let mut cell = String::new();
    for line in run.lines.iter().filter(|line| !line.is_side_condition) {
        let Event::Step { label, target } = &line.event else { continue };
        let class = if label == "tau" { "internal" } else { "visible" };
        let label_html = Markup(label);
        let hidden = hidden_html(line);
        let source = line.state;
        cell += &format!(
            r#"<p class="{class}"><code>{label_html}</code>{hidden} <small>{source} → {target}</small></p>"#
        );
        if label != "tau" {
            cells.push(std::mem::take(&mut cell));
        }
    }
    cells.push(cell);
    cells
}

fn hidden_html(line: &Line) -> String {
    let hidden = line.details.as_ref().and_then(|details| details.hidden.as_deref());
    hidden.map(|action| format!(" hides <code>{}</code>", Markup(action))).unwrap_or_default()
}

impl Display for ComparisonReport {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let title = self.names.join(" and ");
        write_head(&title, f)?;
        writeln!(f, "<header><h1>{}</h1></header>\n<section>", Markup(&title))?;
        let verdict = self.holds;
        let question = Markup(&self.question);
        writeln!(
            f,
            r#"<h2><b class="verdict {verdict}">{verdict}</b> <span>{question}</span></h2>"#
        )?;
        if let Some(cause) = &self.cause {
            write!(f, "{}", cause_html(&format!("both models take the steps below, but {cause}")))?;
        }
        for note in &self.notes {
            writeln!(f, r#"<p class="note">{}</p>"#, Markup(note))?;
        }
        if let Some(formula) = &self.formula {
            writeln!(f, r#"<pre class="formula">{}</pre>"#, lines_html(formula))?;
            writeln!(
                f,
                r#"<p class="hint">This holds in the first model, and not in the second.</p>"#
            )?;
        }
        if !self.rows.is_empty() {
            let [first, second] = self.names.each_ref().map(|name| Markup(name));
            writeln!(f, r#"<table class="sides"><tr><th>{first}<th>{second}"#)?;
            for Row { class, cells_html: [first, second] } in &self.rows {
                writeln!(f, r#"<tr class="{class}"><td>{first}<td>{second}"#)?;
            }
            writeln!(f, "</table>")?;
        }
        writeln!(f, "</section>\n</html>")
    }
}
