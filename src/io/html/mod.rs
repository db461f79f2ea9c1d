//! A self-contained page of HTML with verdicts, their causes, and explanations to step through.
//!
//! A `section` for each property has its `formula`, a `figure` of the evidence and a table of the `state`. A
//! specification adds a sequence `chart` and its `source`. A `comparison` of two models is a page of its own.
//!
//! All text is escaped and put into the page here. The script is fixed, and reads only numbers from
//! attributes.

mod chart;
mod comparison;
mod figure;
mod formula;
mod paths;
mod section;
mod source;
mod state;

use std::fmt::{self, Display, Formatter};
use std::sync::Arc;

use crate::base::text::{Error, Markup, counted};
use crate::check::{Evidence, Exploration};
use crate::logic::property::Property;
use crate::model::Model;
pub use comparison::ComparisonReport;
use formula::Formula;
use source::Listing;

const STYLE_SHEET: &str = include_str!("report.css");
const SCRIPT: &str = include_str!("report.js");
const SECURITY_POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

/// A page about the properties of one model. It prints as HTML.
///
/// ```
/// use munu::{Checker, Model, Property, Report};
///
/// let lift = Model::open("examples/lift.aut")?;
/// let served = Property::open("examples/lift-served.mcf")?;
/// let mut report = Report::new(&lift);
/// report.add("served", &Checker::new(&lift).with_evidence(true).prepare(&served)?.explain()?)?;
/// assert!(report.to_string().contains("counterexample, a lasso"));
/// # Ok::<(), munu::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Report {
    model_name: String,
    model_size: String,
    entries: Vec<Entry>,
    /// The specification, once an explanation refers to it.
    listing: Option<Listing>,
}

/// What the page says about one property.
#[derive(Clone, Debug)]
struct Entry {
    name: String,
    verdict: Option<bool>,
    cause_html: String,
    notes_html: String,
    body_html: String,
}

impl Report {
    /// A page without properties.
    pub fn new(model: &Model) -> Report {
        let states = counted(model.state_count(), "state");
        let transitions = counted(model.transition_count(), "transition");
        Report {
            model_name: model.name.clone(),
            model_size: format!("{states}, {transitions}"),
            entries: Vec::new(),
            listing: None,
        }
    }

    /// The same after checking on the fly. It says so if only a part of the model has been explored.
    pub fn of_exploration(exploration: &Exploration) -> Report {
        let mut report = Report::new(exploration.model());
        if !exploration.is_whole() {
            report.model_size.insert_str(0, "explored part: ");
        }
        report
    }

    /// Adds a property with the reason for its verdict. Only a limit on time can make this fail.
    pub fn add(&mut self, name: &str, evidence: &Evidence) -> Result<(), Error> {
        // The steps are worth showing even if their details cannot be found.
        let (explanation, failure) = match evidence.detailed_explanation() {
            Ok(explanation) => (explanation, None),
            Err(error) => (evidence.explanation(), Some(error)),
        };
        let explained = section::explain(evidence, &explanation)?;
        if let Some(source) = &evidence.model().specification {
            let listing = self.listing.get_or_insert_with(|| Listing::new(Arc::clone(source)));
            listing.lit_lines.extend(explained.source_lines);
        }
        self.entries.push(Entry {
            cause_html: explained.cause_html,
            ..Entry::new(name, Some(evidence.holds()), explained.body_html)
        });
        if let Some(error) = failure {
            self.add_note(&format!(
                "The processes are not shown: {}.",
                error.diagnostic().message()
            ));
        }
        Ok(())
    }

    /// Adds a remark, such as a warning, to the last property.
    pub fn add_note(&mut self, note: &str) {
        if let Some(entry) = self.entries.last_mut() {
            entry.notes_html += &format!("<p class=\"note\">{}</p>\n", Markup(note));
        }
    }

    /// Adds a property that has no explanation, and perhaps no verdict, because of `error`.
    pub fn add_unexplained(
        &mut self,
        name: &str,
        property: &Property,
        verdict: Option<bool>,
        error: &Error,
    ) {
        let formula = Formula::new(property, &[]);
        let cause = Markup(error.diagnostic().message());
        let body_html = format!("{formula}<p>No explanation: {cause}.</p>\n");
        self.entries.push(Entry::new(name, verdict, body_html));
    }
}

impl Display for Report {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let model_name = Markup(&self.model_name);
        write_head(&self.model_name, f)?;
        writeln!(f, "<header><h1>{model_name}</h1><p>{}</p></header>", self.model_size)?;
        if self.entries.len() > 1 {
            writeln!(f, "<nav>")?;
            for (number, entry) in self.entries.iter().enumerate() {
                writeln!(f, r##"<a href="#p{number}">{}</a>"##, entry.heading_html())?;
            }
            writeln!(f, "</nav>")?;
        }
        for (number, entry) in self.entries.iter().enumerate() {
            writeln!(f, r#"<section id="p{number}" tabindex="-1">"#)?;
            writeln!(f, "<h2>{}</h2>", entry.heading_html())?;
            writeln!(f, "{}{}{}</section>", entry.cause_html, entry.notes_html, entry.body_html)?;
        }
        if let Some(listing) = &self.listing {
            write!(f, "{listing}")?;
        }
        writeln!(f, "<script>\n{SCRIPT}</script>\n</html>")
    }
}

fn write_head(title: &str, f: &mut Formatter) -> fmt::Result {
    writeln!(f, "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">")?;
    writeln!(f, r#"<meta name="viewport" content="width=device-width, initial-scale=1">"#)?;
    writeln!(f, r#"<meta http-equiv="Content-Security-Policy" content="{SECURITY_POLICY}">"#)?;
    writeln!(f, "<title>munu: {}</title>\n<style>\n{STYLE_SHEET}</style>", Markup(title))
}

impl Entry {
    fn new(name: &str, verdict: Option<bool>, body_html: String) -> Entry {
        let name = name.to_owned();
        Entry { name, verdict, cause_html: String::new(), notes_html: String::new(), body_html }
    }

    fn heading_html(&self) -> String {
        let verdict = match self.verdict {
            Some(true) => "true",
            Some(false) => "false",
            None => "unknown",
        };
        format!(r#"<b class="verdict {verdict}">{verdict}</b> <span>{}</span>"#, Markup(&self.name))
    }
}
