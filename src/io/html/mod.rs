//! A self-contained page of HTML with verdicts, formulas, explanations to step through, and drawings.
//!
//! All text is escaped and put into the page here. The script is fixed, and reads only numbers from
//! attributes.

mod figure;
mod formula;
mod section;

use std::fmt::{self, Display, Formatter};

use crate::base::text::{Error, Markup, counted};
use crate::check::Evidence;
use crate::logic::property::Property;
use crate::model::Model;
use formula::Formula;
use section::explained_section;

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
}

/// What the page says about one property.
#[derive(Clone, Debug)]
struct Entry {
    name: String,
    verdict: Option<bool>,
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
        }
    }

    /// Adds a property with the reason for its verdict. Only a limit on time can make this fail.
    pub fn add(&mut self, name: &str, evidence: &Evidence) -> Result<(), Error> {
        self.add_entry(name, Some(evidence.holds()), explained_section(evidence)?);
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
        self.add_entry(name, verdict, format!("{formula}<p>No explanation: {cause}.</p>\n"));
    }

    fn add_entry(&mut self, name: &str, verdict: Option<bool>, body_html: String) {
        let name = name.to_owned();
        self.entries.push(Entry { name, verdict, notes_html: String::new(), body_html });
    }
}

impl Display for Report {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let model_name = Markup(&self.model_name);
        writeln!(f, "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">")?;
        writeln!(f, r#"<meta name="viewport" content="width=device-width, initial-scale=1">"#)?;
        writeln!(f, r#"<meta http-equiv="Content-Security-Policy" content="{SECURITY_POLICY}">"#)?;
        writeln!(f, "<title>munu: {model_name}</title>\n<style>\n{STYLE_SHEET}</style>")?;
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
            writeln!(f, "{}{}</section>", entry.notes_html, entry.body_html)?;
        }
        writeln!(f, "<script>\n{SCRIPT}</script>\n</html>")
    }
}

impl Entry {
    fn heading_html(&self) -> String {
        let verdict = match self.verdict {
            Some(true) => "true",
            Some(false) => "false",
            None => "unknown",
        };
        format!(r#"<b class="verdict {verdict}">{verdict}</b> <span>{}</span>"#, Markup(&self.name))
    }
}
