//! The width of the terminal, for text that is to fit it.

use std::io;

use terminal_size::{Width, terminal_size_of};
use textwrap::WordSplitter;

/// The columns of standard output, if that is a terminal.
pub fn width_of_output() -> Option<usize> {
    terminal_size_of(io::stdout()).map(|(Width(columns), _)| columns.into())
}

/// The same for standard error.
pub fn width_of_messages() -> Option<usize> {
    terminal_size_of(io::stderr()).map(|(Width(columns), _)| columns.into())
}

/// The text with line breaks between its words, so that it fits beside a margin of so many columns.
pub fn wrapped(text: &str, width: Option<usize>, margin: usize) -> String {
    const MIN_COLUMNS: usize = 20;
    let Some(width) = width else { return text.to_owned() };
    let options = textwrap::Options::new(width.saturating_sub(margin).max(MIN_COLUMNS));
    textwrap::fill(text, options.break_words(false).word_splitter(WordSplitter::NoHyphenation))
}
