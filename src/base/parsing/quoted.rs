//! Finds the end of a quoted text, in which a backslash escapes the character after it.

pub(crate) const LINE_BREAKS: [char; 2] = ['\n', '\r'];

/// How a quoted text ends. Lengths are in bytes, and include the quotes.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Quoted {
    Closed { length: usize },
    Unclosed { length: usize },
}

/// Scans `text`, whose first character is an opening quote, up to one of `closers`. The quote is
/// unclosed if one of `forbidden`, escaped or not, or the end of the text comes first.
pub(crate) fn scan_quoted(text: &str, closers: &[char], forbidden: &[char]) -> Quoted {
    let mut is_escaped = false;
    for (offset, c) in text.char_indices().skip(1) {
        if forbidden.contains(&c) {
            return Quoted::Unclosed { length: offset };
        }
        if !is_escaped && closers.contains(&c) {
            return Quoted::Closed { length: offset + c.len_utf8() };
        }
        is_escaped = !is_escaped && c == '\\';
    }
    Quoted::Unclosed { length: text.len() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_backslash_escapes_a_quote_but_not_a_line_break() {
        let scan = |text| scan_quoted(text, &['"'], &LINE_BREAKS);
        assert_eq!(scan(r#""a\"b" c"#), Quoted::Closed { length: 6 });
        assert_eq!(scan(r#""a\\"b""#), Quoted::Closed { length: 5 });
        assert_eq!(scan("\"a\\\nb\""), Quoted::Unclosed { length: 3 });
        assert_eq!(scan("\"a"), Quoted::Unclosed { length: 2 });
    }
}
