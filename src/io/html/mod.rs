//! One page of HTML that needs nothing else: verdicts, formulas, plays to step through, and drawings.
//!
//! All text is put in here, escaped. The script is fixed, and reads only numbers from attributes.

mod figure;

use std::fmt::{self, Display, Formatter};

use crate::base::text::{Error, Markup, Span, counted};
use crate::check::Evidence;
use crate::check::explanation::text::Row;
use crate::check::explanation::{Event, Explanation};
use crate::logic::property::Property;
use crate::model::Model;
use figure::Sketch;

/// Of a longer explanation, the page has this many lines at each end.
const ENDS: usize = 60;
const MAX_FORMULA_BYTES: usize = 20_000;

/// A page about the properties of one model. It prints as HTML.
///
/// ```
/// use munu::{Checker, Model, Property, Report};
///
/// let (lift, served) = (Model::open("examples/lift.aut")?, Property::open("examples/lift-served.mcf")?);
/// let mut report = Report::new(&lift);
/// report.add("served", &Checker::new(&lift).with_evidence(true).prepare(&served)?.explain()?)?;
/// assert!(report.to_string().contains("counterexample, a lasso"));
/// # Ok::<(), munu::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Report {
    model: String,
    sizes: String,
    entries: Vec<Entry>,
}

#[derive(Clone, Debug)]
struct Entry {
    name: String,
    verdict: Option<bool>,
    /// These two are HTML.
    notes: String,
    body: String,
}

impl Report {
    /// A page without properties.
    pub fn new(model: &Model) -> Report {
        let sizes = format!(
            "{}, {}",
            counted(model.state_count(), "state"),
            counted(model.transition_count(), "transition")
        );
        Report { model: model.name.clone(), sizes, entries: Vec::new() }
    }

    /// Adds a property with the reason for its verdict. Only a limit on time can make this fail.
    pub fn add(&mut self, name: &str, evidence: &Evidence) -> Result<(), Error> {
        let explanation = evidence.explanation();
        let rows = explanation.rows(ENDS);
        let sketch = Sketch::new(evidence, &rows);
        let svg = sketch.diagram.to_svg(evidence.checker.limits())?;
        let formula = Formula::new(evidence.property, &rows);
        let body =
            Section { explanation: &explanation, rows: &rows, formula, sketch: &sketch, svg }
                .to_string();
        self.entries.push(Entry {
            name: name.to_owned(),
            verdict: Some(evidence.holds()),
            notes: String::new(),
            body,
        });
        Ok(())
    }

    /// Adds a remark, such as a warning, to the last property.
    pub fn add_note(&mut self, note: &str) {
        let note = format!("<p class=\"note\">{}</p>\n", Markup(note));
        self.entries.last_mut().into_iter().for_each(|entry| entry.notes += &note);
    }

    /// Adds a property that has no explanation, and perhaps no verdict, because of `error`.
    pub fn add_unexplained(
        &mut self,
        name: &str,
        property: &Property,
        verdict: Option<bool>,
        error: &Error,
    ) {
        let body = format!(
            "{}<p>No explanation: {}.</p>\n",
            Formula::new(property, &[]),
            Markup(error.diagnostic().message())
        );
        self.entries.push(Entry { name: name.to_owned(), verdict, notes: String::new(), body });
    }
}

impl Display for Report {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let (model, sizes, style) = (Markup(&self.model), &self.sizes, include_str!("report.css"));
        writeln!(f, "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">")?;
        writeln!(f, r#"<meta name="viewport" content="width=device-width, initial-scale=1">"#)?;
        let policy = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
        writeln!(f, r#"<meta http-equiv="Content-Security-Policy" content="{policy}">"#)?;
        writeln!(f, "<title>munu: {model}</title>\n<style>\n{style}</style>")?;
        writeln!(f, "<header><h1>{model}</h1><p>{sizes}</p></header>")?;
        if self.entries.len() > 1 {
            writeln!(f, "<nav>")?;
            for (number, entry) in self.entries.iter().enumerate() {
                writeln!(f, r##"<a href="#p{number}">{entry}</a>"##)?;
            }
            writeln!(f, "</nav>")?;
        }
        for (number, entry) in self.entries.iter().enumerate() {
            writeln!(
                f,
                "<section id=\"p{number}\" tabindex=\"-1\">\n<h2>{entry}</h2>\n{}{}</section>",
                entry.notes, entry.body
            )?;
        }
        writeln!(f, "<script>\n{}</script>\n</html>", include_str!("report.js"))
    }
}

/// Its verdict and its name.
impl Display for Entry {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let word = self.verdict.map_or("unknown".to_owned(), |verdict| verdict.to_string());
        write!(f, r#"<b class="verdict {word}">{word}</b> <span>{}</span>"#, Markup(&self.name))
    }
}

/// A property's text, in pieces that parts at stake consist of.
struct Formula<'a> {
    text: &'a str,
    /// Rising, from 0 to the end of what is shown.
    cuts: Vec<usize>,
}

impl<'a> Formula<'a> {
    fn new(property: &'a Property, rows: &[Row]) -> Formula<'a> {
        let text = property.source.own_text().trim_end();
        let end = (0..=text.len().min(MAX_FORMULA_BYTES))
            .rfind(|&end| text.is_char_boundary(end))
            .unwrap_or(0);
        let spans =
            rows.iter().filter_map(Row::line).flat_map(|line| [line.span.start(), line.span.end()]);
        let mut cuts = Vec::from_iter(spans.filter(|&cut| cut < end).chain([0, end]));
        cuts.sort_unstable();
        cuts.dedup();
        Formula { text, cuts }
    }

    fn piece_at(&self, offset: usize) -> usize {
        self.cuts.partition_point(|&cut| cut < offset)
    }
}

impl Display for Formula<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(r#"<pre class="formula">"#)?;
        for piece in self.cuts.windows(2) {
            let text =
                Span::new(piece[0], piece[1]).of(self.text).replace('\r', "").replace('\t', "    ");
            let lines = Vec::from_iter(text.split('\n').map(|line| Markup(line).to_string()));
            write!(f, "<span>{}</span>", lines.join("\n"))?;
        }
        writeln!(f, "{}</pre>", if self.text.len() > MAX_FORMULA_BYTES { " ..." } else { "" })
    }
}

struct Section<'a> {
    explanation: &'a Explanation,
    rows: &'a [Row<'a>],
    formula: Formula<'a>,
    sketch: &'a Sketch,
    svg: String,
}

impl Display for Section<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f, r#"{}<div class="reason"><div class="play">"#, self.formula)?;
        writeln!(f, r#"<div class="bar"><h3>{}</h3>"#, self.explanation.title())?;
        writeln!(f, r#"<button data-by="-1" title="Arrow left">Back</button>"#)?;
        writeln!(f, r#"<button data-by="1" title="Arrow right">Step</button></div>"#)?;
        writeln!(f, r#"<ol tabindex="0">"#)?;
        self.rows.iter().try_for_each(|row| self.write_row(row, f))?;
        writeln!(f, r#"</ol><p class="hint">Step with the arrow keys.</p></div>"#)?;
        writeln!(
            f,
            "<figure><div>{}</div><figcaption>{}</figcaption></figure></div>",
            self.svg, self.sketch.caption
        )
    }
}

impl Section<'_> {
    fn write_row(&self, row: &Row, f: &mut Formatter) -> fmt::Result {
        let (index, line, mark, event, stake) = match row {
            Row::Gap(text) => return writeln!(f, r#"<li class="gap">... {text}</li>"#),
            Row::Line { index, line, mark, event, stake } => {
                (index, line, mark, Markup(event), Markup(stake))
            }
        };
        let [from, to] =
            [line.span.start(), line.span.end()].map(|offset| self.formula.piece_at(offset));
        let (state, edge) = self.sketch.places(line);
        write!(
            f,
            r#"<li data-line="{index}" data-from="{from}" data-to="{to}" data-state="{state}""#
        )?;
        edge.map_or(Ok(()), |edge| write!(f, r#" data-step="{edge}""#))?;
        if let Event::Loop(target) = line.event {
            write!(f, r#" data-again="{target}""#)?;
        }
        let (depth, opens) = (line.depth, if line.opens_case { " opens" } else { "" });
        writeln!(
            f,
            r#" class="depth-{depth}{opens}"><i>{mark}</i><code>{event}</code><small>{stake}</small></li>"#
        )
    }
}
