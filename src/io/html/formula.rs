//! A property's text as HTML, in `<span>` elements that the script can highlight.

use std::fmt::{self, Display, Formatter};
use std::ops::Range;

use crate::base::text::{Markup, Span};
use crate::check::explanation::text::Row;
use crate::logic::property::Property;

/// The rest of a longer text is left out.
const MAX_BYTES: usize = 20_000;

/// The text is cut into pieces, such that each subformula that a row refers to is a run of them.
pub(super) struct Formula<'a> {
    text: &'a str,
    /// The offsets at which it is cut, sorted, from 0 to the end of what is shown.
    cuts: Vec<usize>,
}

impl<'a> Formula<'a> {
    pub fn new(property: &'a Property, rows: &[Row]) -> Formula<'a> {
        let text = property.source.own_text().trim_end();
        let mut end = text.len().min(MAX_BYTES);
        while !text.is_char_boundary(end) {
            end -= 1;
        }
        let mut cuts = vec![0, end];
        for line in rows.iter().filter_map(Row::line) {
            cuts.push(line.span.start().min(end));
            cuts.push(line.span.end().min(end));
        }
        cuts.sort_unstable();
        cuts.dedup();
        Formula { text, cuts }
    }

    /// The indices of the pieces that make up the subformula at `span`.
    pub fn pieces_of(&self, span: Span) -> Range<usize> {
        let piece_at = |offset: usize| self.cuts.partition_point(|&cut| cut < offset);
        piece_at(span.start())..piece_at(span.end())
    }
}

impl Display for Formula<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(r#"<pre class="formula">"#)?;
        for bounds in self.cuts.windows(2) {
            let piece = Span::new(bounds[0], bounds[1]).of(self.text);
            write!(f, "<span>{}</span>", escape_keeping_layout(piece))?;
        }
        if self.text.len() > MAX_BYTES {
            f.write_str(" ...")?;
        }
        writeln!(f, "</pre>")
    }
}

/// [`Markup`] alone would show line breaks and tabs as escapes.
pub(super) fn escape_keeping_layout(text: &str) -> String {
    let text = text.replace('\r', "").replace('\t', "    ");
    let lines: Vec<String> = text.split('\n').map(|line| Markup(line).to_string()).collect();
    lines.join("\n")
}
