//! The part of the page for a property with evidence: its cause, its formula, its explanation, and the
//! panes that follow that.
//!
//! Each line of the explanation is a list item. Its attributes tell the script what to highlight:
//!
//! | Attribute | Holds |
//! |---|---|
//! | `data-line` | the index of the line in the explanation |
//! | `data-from`, `data-to` | the range of pieces of the formula that the line is about |
//! | `data-state` | the node of the figure at which the line ends |
//! | `data-step` | the edge of the figure that it takes, if any |
//! | `data-again` | the line to which it loops back, if any |
//! | `data-rows` | the rows of the state's table that come into view, if there is one |
//! | `data-source` | its lines in the specification, if there is one |
//! | `data-case`, `data-previous` | its case, and the line before it on its path, if there is a chart |

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};

use super::chart::Chart;
use super::figure::Figure;
use super::formula::Formula;
use super::paths::{Position, positions};
use super::source::source_lines;
use super::state::StateTable;
use crate::base::text::{Error, Markup};
use crate::check::Evidence;
use crate::check::explanation::text::Row;
use crate::check::explanation::{Event, Explanation, Line};

/// Of a long explanation, the page shows this many lines at each end.
const LINES_AT_EACH_END: usize = 60;

/// What is below the heading of a property.
pub(super) struct Explained {
    pub cause_html: String,
    pub body_html: String,
    /// The numbers of the lines of the specification that it can light.
    pub source_lines: BTreeSet<u64>,
}

pub(super) fn explain(evidence: &Evidence, explanation: &Explanation) -> Result<Explained, Error> {
    let rows = explanation.rows(LINES_AT_EACH_END);
    let positions = positions(&rows);
    let figure = Figure::new(evidence, &rows);
    let source_lines: BTreeSet<_> =
        rows.iter().filter_map(Row::line).flat_map(source_lines).collect();
    let section = Section {
        title: explanation.title(),
        rows: &rows,
        positions: &positions,
        formula: Formula::new(evidence.property(), &rows),
        svg: figure.diagram.lay_out(&evidence.budget())?.text,
        figure,
        chart: Chart::new(&rows, &positions),
        state: StateTable::new(evidence.model(), &rows),
        has_source: !source_lines.is_empty(),
    };
    let cause_html = cause_html(&explanation.cause);
    Ok(Explained { cause_html, body_html: section.to_string(), source_lines })
}

/// What the sentence has between backquotes is set as code.
pub(super) fn cause_html(cause: &str) -> String {
    if cause.is_empty() {
        return String::new();
    }
    let is_paired = cause.matches('`').count().is_multiple_of(2);
    let pieces = if is_paired { cause.split('`').collect() } else { vec![cause] };
    let mut html = String::new();
    for (place, piece) in pieces.into_iter().enumerate() {
        if place.is_multiple_of(2) {
            html += &Markup(piece).to_string();
        } else {
            html += &format!("<code>{}</code>", Markup(piece));
        }
    }
    format!("<p class=\"cause\">{html}</p>\n")
}

struct Section<'a> {
    title: String,
    rows: &'a [Row<'a>],
    positions: &'a [Position],
    formula: Formula<'a>,
    figure: Figure,
    svg: String,
    chart: Option<Chart<'a>>,
    state: Option<StateTable>,
    has_source: bool,
}

impl Display for Section<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let has_source = if self.has_source { " with-source" } else { "" };
        let has_state = if self.state.is_some() { " with-state" } else { "" };
        writeln!(f, r#"{}<div class="reason{has_source}{has_state}">"#, self.formula)?;
        self.write_steps(f)?;
        self.write_views(f)?;
        if let Some(state) = &self.state {
            write!(f, "{state}")?;
        }
        if self.has_source {
            writeln!(f, r#"<div class="source pane" tabindex="0"></div>"#)?;
        }
        writeln!(f, "</div>")
    }
}

impl Section<'_> {
    fn write_steps(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f, r#"<div class="bar"><h3>{}</h3>"#, self.title)?;
        writeln!(f, r#"<button data-by="-1" title="Arrow left">Back</button>"#)?;
        writeln!(f, r#"<button data-by="1" title="Arrow right">Step</button></div>"#)?;
        writeln!(f, r#"<div class="play"><ol tabindex="0">"#)?;
        for (place, row) in self.rows.iter().enumerate() {
            self.write_row(place, row, f)?;
        }
        writeln!(f, r#"</ol><p class="hint">Step with the arrow keys.</p></div>"#)
    }

    /// The chart and the graph share one place.
    fn write_views(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f, r#"<div class="views">"#)?;
        if let Some(chart) = &self.chart {
            writeln!(f, r#"<div class="tabs">"#)?;
            writeln!(f, r#"<button data-show="0" aria-pressed="true">Sequence chart</button>"#)?;
            writeln!(f, r#"<button data-show="1" aria-pressed="false">Graph</button></div>"#)?;
            write!(f, "{chart}")?;
        }
        let hidden = if self.chart.is_some() { " hidden" } else { "" };
        write!(f, r#"<figure data-view="1"{hidden}>"#)?;
        write!(f, r#"<div class="graph pane" tabindex="0">{}</div>"#, self.svg)?;
        writeln!(f, "<figcaption>{}</figcaption></figure></div>", self.figure.caption)
    }

    fn write_row(&self, place: usize, row: &Row, f: &mut Formatter) -> fmt::Result {
        match row {
            Row::Gap(text) => writeln!(f, r#"<li class="gap">... {}</li>"#, Markup(text)),
            Row::Line { index, line, mark, event, stake, .. } => {
                write!(f, r#"<li data-line="{index}""#)?;
                self.write_attributes(line, f)?;
                self.write_attributes_for_details(place, line, f)?;
                write!(f, "><i>{mark}</i><code>{}</code>", Markup(event))?;
                writeln!(f, "<small>{}</small></li>", Markup(stake))
            }
        }
    }

    fn write_attributes(&self, line: &Line, f: &mut Formatter) -> fmt::Result {
        let pieces = self.formula.pieces_of(line.span);
        write!(f, r#" data-from="{}" data-to="{}""#, pieces.start, pieces.end)?;
        write!(f, r#" data-state="{}""#, self.figure.node_after(line).index())?;
        if let Some(edge) = self.figure.edge_taken_by(line) {
            write!(f, r#" data-step="{}""#, edge.index())?;
        }
        if let Event::Loop(target) = line.event {
            write!(f, r#" data-again="{target}""#)?;
        }
        let opens = if line.opens_case { " opens" } else { "" };
        write!(f, r#" class="depth-{}{opens}""#, line.depth)
    }

    fn write_attributes_for_details(
        &self,
        place: usize,
        line: &Line,
        f: &mut Formatter,
    ) -> fmt::Result {
        if let Some(state) = &self.state {
            write!(f, r#" data-rows="{}""#, spaced(state.changes_at(place)))?;
        }
        if self.has_source {
            write!(f, r#" data-source="{}""#, spaced(source_lines(line)))?;
        }
        if self.chart.is_some() {
            let Position { case, previous } = self.positions[place];
            write!(f, r#" data-case="{case}""#)?;
            if let Some(previous) = previous {
                write!(f, r#" data-previous="{previous}""#)?;
            }
        }
        Ok(())
    }
}

fn spaced(numbers: impl IntoIterator<Item = impl ToString>) -> String {
    let texts: Vec<_> = numbers.into_iter().map(|number| number.to_string()).collect();
    texts.join(" ")
}
