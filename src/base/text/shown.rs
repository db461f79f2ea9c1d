//! Users' text as it is shown to a person: on a terminal, in a drawing or in a page.

use std::fmt::{self, Display, Formatter, Write};

/// The text with an escape, such as `\t` or `\u{1b}`, for each character that has no glyph, is
/// illegal in XML, or would reorder its neighbours.
pub(crate) fn visible(text: &str) -> impl Iterator<Item = char> {
    text.chars().flat_map(|c| {
        let (escape, plain) =
            if needs_escape(c) { (Some(c.escape_default()), None) } else { (None, Some(c)) };
        escape.into_iter().flatten().chain(plain)
    })
}

pub(super) fn needs_escape(c: char) -> bool {
    let affects_layout = matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let has_no_glyph = c.is_control() || matches!(c, '\u{feff}' | '\u{fffe}' | '\u{ffff}');
    affects_layout || has_no_glyph
}

/// Visible text as the content of an element of XML or HTML.
pub(crate) struct Markup<'a>(pub &'a str);

impl Display for Markup<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        for c in visible(self.0) {
            match c {
                '&' => f.write_str("&amp;")?,
                '<' => f.write_str("&lt;")?,
                '>' => f.write_str("&gt;")?,
                '"' => f.write_str("&quot;")?,
                _ => f.write_char(c)?,
            }
        }
        Ok(())
    }
}
