//! The part of the page for a property with evidence: its formula, its explanation and a figure.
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

use std::fmt::{self, Display, Formatter};

use super::figure::Figure;
use super::formula::Formula;
use crate::base::text::{Error, Markup};
use crate::check::Evidence;
use crate::check::explanation::text::Row;
use crate::check::explanation::{Event, Line};

/// Of a long explanation, the page shows this many lines at each end.
const LINES_AT_EACH_END: usize = 60;

/// The HTML below the heading of a property.
pub(super) fn explained_section(evidence: &Evidence) -> Result<String, Error> {
    let explanation = evidence.explanation();
    let rows = explanation.rows(LINES_AT_EACH_END);
    let figure = Figure::new(evidence, &rows);
    let svg = figure.diagram.to_svg(&evidence.budget())?;
    let formula = Formula::new(evidence.property(), &rows);
    Ok(Section { title: explanation.title(), rows, formula, figure, svg }.to_string())
}

struct Section<'a> {
    title: String,
    rows: Vec<Row<'a>>,
    formula: Formula<'a>,
    figure: Figure,
    svg: String,
}

impl Display for Section<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f, r#"{}<div class="reason"><div class="play">"#, self.formula)?;
        writeln!(f, r#"<div class="bar"><h3>{}</h3>"#, self.title)?;
        writeln!(f, r#"<button data-by="-1" title="Arrow left">Back</button>"#)?;
        writeln!(f, r#"<button data-by="1" title="Arrow right">Step</button></div>"#)?;
        writeln!(f, r#"<ol tabindex="0">"#)?;
        for row in &self.rows {
            self.write_row(row, f)?;
        }
        writeln!(f, r#"</ol><p class="hint">Step with the arrow keys.</p></div>"#)?;
        write!(f, "<figure><div>{}</div>", self.svg)?;
        writeln!(f, "<figcaption>{}</figcaption></figure></div>", self.figure.caption)
    }
}

impl Section<'_> {
    fn write_row(&self, row: &Row, f: &mut Formatter) -> fmt::Result {
        match row {
            Row::Gap(text) => writeln!(f, r#"<li class="gap">... {text}</li>"#),
            Row::Line { index, line, mark, event, stake } => {
                self.write_opening_tag(*index, line, f)?;
                write!(f, "<i>{mark}</i><code>{}</code>", Markup(event))?;
                writeln!(f, "<small>{}</small></li>", Markup(stake))
            }
        }
    }

    fn write_opening_tag(&self, index: usize, line: &Line, f: &mut Formatter) -> fmt::Result {
        write!(f, r#"<li data-line="{index}""#)?;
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
        write!(f, r#" class="depth-{}{opens}">"#, line.depth)
    }
}
