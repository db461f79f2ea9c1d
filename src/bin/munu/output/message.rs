//! Errors and warnings, and how they look on a terminal. Text from an input never controls it.

use std::io::Write;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use munu::{Diagnostic, Place};

use super::{remedies, terminal};

/// The columns before a title, and before a line of help in a file of up to 9999 lines.
const TITLE_MARGIN: usize = "warning: ".len();
const HELP_MARGIN: usize = "     = help: ".len();
/// The library has already shortened long lines, so outside a terminal the renderer is given room not to.
const RENDER_WIDTH: usize = 400;

/// An error or a warning, from the library or from the program itself.
#[derive(Clone, Debug)]
pub struct Message {
    pub cause: String,
    pub file: Option<String>,
    /// The line in that file. It can be known where there is no `place`.
    pub line: Option<u64>,
    pub place: Option<Place>,
    pub help: Vec<String>,
}

impl From<&Diagnostic> for Message {
    fn from(diagnostic: &Diagnostic) -> Message {
        Message {
            cause: diagnostic.message().to_owned(),
            file: diagnostic.file().map(str::to_owned),
            line: diagnostic.place().map(|place| place.line),
            place: diagnostic.place().cloned(),
            help: remedies::help(diagnostic),
        }
    }
}

impl Message {
    pub fn new(cause: impl Into<String>) -> Message {
        Message { cause: cause.into(), file: None, line: None, place: None, help: Vec::new() }
    }

    pub fn with_help(mut self, help: impl Into<String>) -> Message {
        self.help.push(help.into());
        self
    }

    /// Prints the message on standard error.
    pub fn print(&self, level: Level<'static>) {
        let width = terminal::width_of_messages();
        let title = terminal::wrapped(&printable(&self.title()), width, TITLE_MARGIN);
        let mut group = Group::with_title(level.primary_title(title));
        if let Some(place) = &self.place
            && !place.excerpt.is_empty()
        {
            group = with_excerpt(group, self.file.as_deref().unwrap_or_default(), place);
        }
        for help in &self.help {
            group = group.element(Level::HELP.message(terminal::wrapped(
                &printable(help),
                width,
                HELP_MARGIN,
            )));
        }
        let text = Renderer::styled().term_width(width.unwrap_or(RENDER_WIDTH)).render(&[group]);
        // If standard error is closed there is nobody to tell.
        let _ = writeln!(anstream::stderr(), "{text}");
    }

    /// The first line. It names the file unless an excerpt follows, which does that.
    fn title(&self) -> String {
        let cause = &self.cause;
        let has_excerpt = self.place.as_ref().is_some_and(|place| !place.excerpt.is_empty());
        match (&self.file, self.line) {
            (Some(file), None) => format!("{file}: {cause}"),
            (Some(file), Some(line)) if !has_excerpt => format!("{file}:{line}: {cause}"),
            _ => cause.clone(),
        }
    }
}

/// Adds the line of the input that `place` is in, with the place underlined.
fn with_excerpt<'a>(group: Group<'a>, file: &str, place: &Place) -> Group<'a> {
    let file = printable(file);
    let line = place.line as usize;
    let column = place.column as usize;
    let before = printable(&place.excerpt[..place.mark.start]);
    let marked = printable(&place.excerpt[place.mark.clone()]);
    let after = printable(&place.excerpt[place.mark.end..]);

    let underline = AnnotationKind::Primary.span(before.len()..before.len() + marked.len());
    let snippet =
        Snippet::source(format!("{before}{marked}{after}")).line_start(line).annotation(underline);
    // The renderer works the column out from the excerpt, which is wrong if its start is cut off.
    let starts_the_line = before.chars().count() + 1 == column;
    if starts_the_line {
        group.element(snippet.path(file))
    } else {
        group.element(snippet).element(Origin::path(file).line(line).char_column(column))
    }
}

/// The text on one line, with nothing in it that a terminal would obey.
pub fn printable(text: &str) -> String {
    text.chars().map(printable_char).collect()
}

fn printable_char(c: char) -> char {
    let sets_direction = matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if matches!(c, '\t' | '\n' | '\r') {
        ' '
    } else if c.is_control() || sets_direction {
        char::REPLACEMENT_CHARACTER
    } else {
        c
    }
}
