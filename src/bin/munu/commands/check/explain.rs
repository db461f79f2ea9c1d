//! What follows the verdict on a property: its explanation, its section of the page, and its vacuous
//! subformulas. A limit in any of these leaves the verdict standing. Any other error fails the run.

use munu::{Error, Event, Evidence, Explanation, Property};

use super::ModelCheck;
use super::decide::LazyEvidence;
use crate::output::message::{Message, printable};
use crate::output::{remedies, terminal};
use crate::run::Run;
use crate::status::{Attempt, Failure, tolerate_limit};

/// A witness that nobody has asked for must not take much longer than the verdict.
const MAX_UNREQUESTED_BRANCHINGS: u64 = 20_000;

/// The property whose verdict has just been given.
pub struct Subject<'a> {
    pub name: &'a str,
    pub property: &'a Property,
    pub holds: bool,
}

impl ModelCheck<'_> {
    /// Shows all that the options ask for after a verdict. Lines for the page are added to `notes`.
    pub(super) fn follow_verdict(
        &mut self,
        subject: &Subject,
        evidence: LazyEvidence,
        notes: &mut Vec<String>,
        run: &mut Run,
    ) -> Result<(), Failure> {
        if self.answers.is_complete() {
            run.set_status_without_memory(self.answers.status());
        }
        if self.options.shows_explanations(run) || self.page.is_some() {
            self.explain(subject, evidence, run)?;
        } else {
            // The checks for vacuity need the memory.
            drop(evidence);
        }
        if self.options.vacuity {
            self.show_vacuity(subject.property, notes, run)?;
        }
        Ok(())
    }

    fn explain(
        &mut self,
        subject: &Subject,
        evidence: LazyEvidence,
        run: &mut Run,
    ) -> Result<(), Failure> {
        let is_unrequested_witness =
            subject.holds && !self.options.asks_to_explain() && self.page.is_none();
        let max_branchings =
            if is_unrequested_witness { MAX_UNREQUESTED_BRANCHINGS } else { u64::MAX };

        match tolerate_limit(evidence.find(max_branchings))? {
            Attempt::Done(evidence) => {
                if self.options.shows_explanations(run) {
                    self.show_explanation(&evidence, run)?;
                }
                self.add_to_page(subject, &evidence)?;
            }
            Attempt::OverLimit(_) if is_unrequested_witness => {}
            Attempt::OverLimit(limit) => {
                run.warn(Message::new(format!("no explanation: {}", limit.diagnostic().message())));
                self.add_to_page_unexplained(subject, &limit);
            }
        }
        Ok(())
    }

    /// A witness that nobody has asked for is shown only if it is a trace or a lasso.
    fn show_explanation(&mut self, evidence: &Evidence, run: &mut Run) -> Result<(), Failure> {
        let is_unrequested_witness = evidence.holds() && !self.options.asks_to_explain();
        if is_unrequested_witness && !is_a_run(&evidence.explanation()) {
            return Ok(());
        }
        let detailed = if run.wants_json() {
            evidence.explanation_with_cases()
        } else {
            evidence.detailed_explanation()
        };
        let explanation = match tolerate_limit(detailed)? {
            Attempt::Done(explanation) => explanation,
            Attempt::OverLimit(_) => evidence.explanation(),
        };
        if run.wants_json() {
            self.answers.last_details().explanation = Some((&explanation).into());
        }
        let layout = explanation.layout().details(self.options.details).fold(self.options.fold);
        run.print_line(layout.width(terminal::width_of_output().unwrap_or(usize::MAX)));
        Ok(())
    }

    fn add_to_page(&mut self, subject: &Subject, evidence: &Evidence) -> Result<(), Failure> {
        let Some(page) = &mut self.page else { return Ok(()) };
        if let Attempt::OverLimit(limit) = tolerate_limit(page.add(subject.name, evidence))? {
            self.add_to_page_unexplained(subject, &limit);
        }
        Ok(())
    }

    fn add_to_page_unexplained(&mut self, subject: &Subject, limit: &Error) {
        if let Some(page) = &mut self.page {
            page.add_unexplained(subject.name, subject.property, Some(subject.holds), limit);
        }
    }

    fn show_vacuity(
        &mut self,
        property: &Property,
        notes: &mut Vec<String>,
        run: &mut Run,
    ) -> Result<(), Failure> {
        let vacuity = match tolerate_limit(self.checker.vacuity(property))? {
            Attempt::Done(vacuity) => vacuity,
            Attempt::OverLimit(limit) => {
                let cause = format!("vacuity is unknown: {}", limit.diagnostic().message());
                run.warn(Message::new(cause));
                return Ok(());
            }
        };
        run.warn_all(&vacuity.undecided);
        if vacuity.idle.is_empty() && vacuity.undecided.is_empty() {
            run.print_line("every subformula affects the verdict");
        }
        let mut entries = Vec::new();
        for subformula in &vacuity.idle {
            let line = format!("vacuous: {}", remedies::plain_text(subformula));
            run.print_line(printable(&line));
            notes.push(line);
            entries.push(Message::from(subformula).into());
        }
        self.answers.last_details().vacuous = Some(entries);
        Ok(())
    }
}

/// Whether it is a trace or a lasso with at least one step.
fn is_a_run(explanation: &Explanation) -> bool {
    let has_step = explanation.lines.iter().any(|line| matches!(line.event, Event::Step { .. }));
    has_step && explanation.shape() != "tree"
}
