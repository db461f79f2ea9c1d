//! Users' text made fit to show: visible, measured, and cut or broken to a width.
//!
//! Widths are columns of a monospaced font, the only kind that can be measured without the font.

use crate::base::text::visible;

/// East Asian scripts and emoji take two columns.
fn width(c: char) -> usize {
    if matches!(c, '\u{1100}'..='\u{115f}' | '\u{2600}'..='\u{27bf}' | '\u{2e80}'..) {
        2
    } else {
        1
    }
}

pub(super) fn columns(text: &str) -> usize {
    visible(text).map(width).sum()
}

/// The visible text in at most `most` columns, ending in `…` if there is more.
pub(super) fn cut(text: &str, most: usize) -> String {
    if columns(text) <= most {
        return visible(text).collect();
    }
    let mut used = 0;
    let fits = |&c: &char| {
        used += width(c);
        used < most
    };
    visible(text).take_while(fits).chain(['…']).collect()
}

/// Joins words into lines of at most `most` columns. A longer word gets a line to itself.
pub(super) fn fill<'a>(
    words: impl Iterator<Item = &'a str>,
    separator: &str,
    most: usize,
) -> Vec<String> {
    let (mut lines, mut used) = (Vec::<String>::new(), 0);
    for word in words {
        used += separator.len() + columns(word);
        match lines.last_mut() {
            Some(line) if used <= most => line.extend([separator, word]),
            _ => {
                lines.push(word.to_owned());
                used = columns(word);
            }
        }
    }
    lines
}

/// A node's details as lines.
pub(super) fn detail_lines<'a>(details: impl Iterator<Item = &'a str>) -> Vec<String> {
    fill(details, ", ", 20)
}

/// A caption's paragraphs as lines.
pub(super) fn caption_lines(paragraphs: &[String]) -> Vec<String> {
    paragraphs.iter().flat_map(|text| fill(text.split(' '), " ", 64)).collect()
}
