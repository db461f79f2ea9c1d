//! Measures users' text, and truncates or wraps it to a width.
//!
//! Widths are in columns of a monospaced font, the only kind that can be measured without having
//! the font. A control character counts as its visible escape.

use crate::base::text::visible;

const DETAIL_COLUMNS: usize = 20;
const CAPTION_COLUMNS: usize = 64;

/// East Asian scripts and emoji take two columns.
fn char_columns(c: char) -> usize {
    match c {
        '\u{1100}'..='\u{115f}' | '\u{2600}'..='\u{27bf}' | '\u{2e80}'.. => 2,
        _ => 1,
    }
}

pub(super) fn columns(text: &str) -> usize {
    visible(text).map(char_columns).sum()
}

/// The visible text in at most `max_columns`, ending in `…` if there is more.
pub(super) fn truncate(text: &str, max_columns: usize) -> String {
    if columns(text) <= max_columns {
        return visible(text).collect();
    }
    let mut shown = String::new();
    let mut used = 0;
    for c in visible(text) {
        used += char_columns(c);
        // The last column is for the ellipsis.
        if used >= max_columns {
            break;
        }
        shown.push(c);
    }
    shown + "…"
}

/// Joins words into lines of at most `max_columns`. A longer word gets a line to itself.
fn wrap<'a>(
    words: impl Iterator<Item = &'a str>,
    separator: &str,
    max_columns: usize,
) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    let mut used = 0;
    for word in words {
        used += separator.len() + columns(word);
        if let Some(line) = lines.last_mut()
            && used <= max_columns
        {
            line.push_str(separator);
            line.push_str(word);
        } else {
            lines.push(word.to_owned());
            used = columns(word);
        }
    }
    lines
}

/// A node's details as lines.
pub(super) fn detail_lines<'a>(details: impl Iterator<Item = &'a str>) -> Vec<String> {
    wrap(details, ", ", DETAIL_COLUMNS)
}

/// A caption's paragraphs as lines.
pub(super) fn caption_lines(paragraphs: &[String]) -> Vec<String> {
    paragraphs.iter().flat_map(|text| wrap(text.split(' '), " ", CAPTION_COLUMNS)).collect()
}
