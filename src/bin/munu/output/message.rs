//! How messages look, on a terminal and in JSON. Users' text stays text in both.

use std::io::Write;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use munu::{Diagnostic, Place};
use serde_json::{Map, Value, json};

/// An error or a warning, from the library or from the program itself.
#[derive(Clone)]
pub struct Message {
    pub cause: String,
    pub file: Option<String>,
    pub place: Option<Place>,
    pub help: Vec<String>,
}

impl From<&Diagnostic> for Message {
    fn from(diagnostic: &Diagnostic) -> Message {
        Message {
            cause: diagnostic.message().to_owned(),
            file: diagnostic.file().map(str::to_owned),
            place: diagnostic.place().cloned(),
            help: crate::remedies::help(diagnostic),
        }
    }
}

impl Message {
    pub fn new(cause: impl Into<String>, help: &[&str]) -> Message {
        let help = help.iter().map(|&line| line.to_owned()).collect();
        Message { cause: cause.into(), file: None, place: None, help }
    }

    pub fn print(&self, level: Level<'static>) {
        let file = printable(self.file.as_deref().unwrap_or_default());
        let title = match (&self.file, &self.place) {
            (Some(_), None) => format!("{file}: {}", printable(&self.cause)),
            (Some(_), Some(place)) if place.excerpt.is_empty() => {
                format!("{file}:{}: {}", place.line, printable(&self.cause))
            }
            _ => printable(&self.cause),
        };
        let mut group = Group::with_title(level.primary_title(title));
        if let Some(Place { line, column, excerpt, mark, .. }) =
            self.place.as_ref().filter(|place| !place.excerpt.is_empty())
        {
            let [before, marked, after] = [0..mark.start, mark.clone(), mark.end..excerpt.len()]
                .map(|part| printable(&excerpt[part]));
            let mark = AnnotationKind::Primary.span(before.len()..before.len() + marked.len());
            let source =
                Snippet::source(format!("{before}{marked}{after}")).line_start(*line as usize);
            // The renderer works the column out from the excerpt, which is right unless that is cut.
            group = if before.chars().count() as u64 + 1 == *column {
                group.element(source.path(file).annotation(mark))
            } else {
                let origin = Origin::path(file).line(*line as usize).char_column(*column as usize);
                group.element(source.annotation(mark)).element(origin)
            };
        }
        let help = self.help.iter().map(|help| Level::HELP.message(printable(help)));
        let text = Renderer::styled().term_width(400).render(&[group.elements(help)]);
        // If standard error is closed there is nobody to tell.
        let _ = writeln!(anstream::stderr(), "{text}");
    }

    pub fn to_json(&self) -> Value {
        let mut object = Map::from_iter([("message".to_owned(), json!(self.cause))]);
        object.extend(self.file.iter().map(|file| ("file".to_owned(), json!(file))));
        if let Some(place) = &self.place {
            object.insert("line".to_owned(), json!(place.line));
            object.insert("column".to_owned(), json!(place.column));
        }
        object.insert("help".to_owned(), json!(self.help));
        Value::Object(object)
    }
}

/// The text on one line, with nothing in it that a terminal would obey.
pub fn printable(text: &str) -> String {
    let shown = |c: char| match c {
        '\t' | '\n' | '\r' => ' ',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    text.chars().map(shown).collect()
}
