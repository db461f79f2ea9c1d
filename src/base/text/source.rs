//! Spans of text, and how a fault at a span becomes a diagnostic with a line and a column.
//!
//! Parsers carry byte offsets only. Lines are counted when a diagnostic is made, at a cost
//! linear in the text.

use std::borrow::Cow;

use super::{Diagnostic, Error, Help, Place};

/// Characters of a long line that are shown on each side of a mark, and under it.
const CONTEXT: usize = 56;

/// A range of bytes in a text. Readers keep every text below 4 GiB.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    start: u32,
    end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    pub fn start(self) -> usize {
        self.start as usize
    }

    pub fn end(self) -> usize {
        self.end as usize
    }

    pub fn is_empty(self) -> bool {
        self.start >= self.end
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }

    pub fn of(self, text: &str) -> &str {
        &text[self.start()..self.end()]
    }
}

/// Something wrong at a span of a text that the finder need not know the name of.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    span: Span,
    message: String,
    help: Vec<Help>,
    is_limit: bool,
}

impl Fault {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), help: Vec::new(), is_limit: false }
    }

    /// Blames a limit of munu's, not the text.
    pub fn of_a_limit(self) -> Self {
        Self { is_limit: true, ..self }
    }

    pub fn is_limit(&self) -> bool {
        self.is_limit
    }

    pub fn says_the_same_as(&self, other: &Fault) -> bool {
        self.message == other.message
    }

    pub fn with_help(mut self, help: impl Into<Help>) -> Self {
        self.help.push(help.into());
        self
    }

    /// For a reader that borrows a parser whose advice is about another language.
    pub fn without_help(self) -> Self {
        Self { help: Vec::new(), ..self }
    }

    pub fn span(&self) -> Span {
        self.span
    }

    /// The same fault, in a text that has `offset` more bytes in front.
    pub fn shifted(mut self, offset: usize) -> Self {
        self.span = Span::new(self.span.start() + offset, self.span.end() + offset);
        self
    }

    /// Places the fault in `text`, a part of `file` that starts at line `first_line`.
    pub fn locate(self, file: &str, text: &[u8], first_line: u64) -> Diagnostic {
        let place = place(text, self.span, first_line);
        let pasted = match place.excerpt[place.mark.clone()].chars().next() {
            _ if !self.message.starts_with("expected") => None,
            Some('\u{a0}' | '\u{202f}') => Some("this is a no-break space: use a plain one"),
            Some('“' | '”' | '„' | '‘' | '’') => {
                Some("this is a typographic quote: use a plain one")
            }
            _ => None,
        };
        let located = Diagnostic::new(self.message).in_file(file).at(place);
        self.help.into_iter().chain(pasted.map(Help::from)).fold(located, Diagnostic::with_help)
    }
}

fn place(text: &[u8], span: Span, first_line: u64) -> Place {
    let start = span.start().min(text.len());
    let line_start = memchr::memrchr(b'\n', &text[..start]).map_or(0, |at| at + 1);
    let line_end = memchr::memchr2(b'\n', b'\r', &text[start..]).map_or(text.len(), |n| start + n);
    let end = span.end().clamp(start, line_end);
    let before = decode(&text[line_start..start]);
    let (marked, after) = (decode(&text[start..end]), decode(&text[end..line_end]));

    let column = before.chars().count();
    let mut excerpt = String::from(if column > CONTEXT { "..." } else { "" });
    excerpt.extend(before.chars().skip(column.saturating_sub(CONTEXT)));
    let mark_start = excerpt.len();
    let mut rest = marked.chars().chain(after.chars());
    excerpt.extend(rest.by_ref().take(marked.chars().count().min(CONTEXT)));
    let mark = mark_start..excerpt.len();
    excerpt.extend(rest.by_ref().take(CONTEXT));
    if rest.next().is_some() {
        excerpt.push_str("...");
    }
    let line = first_line + memchr::memchr_iter(b'\n', &text[..line_start]).count() as u64;
    Place { line, column: column as u64 + 1, excerpt, mark }
}

/// Reads bytes as UTF-8 or, where they are not, as Windows-1252, which extends Latin-1.
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    match std::str::from_utf8(bytes) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0,
    }
}

/// A whole text, with the name that messages call it by.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub name: String,
    pub text: String,
    /// The files whose texts have been added to the end, each with where it starts.
    included: Vec<(usize, String)>,
}

impl Source {
    pub fn new(name: String, text: String) -> Source {
        Source { name, text, included: Vec::new() }
    }

    /// Adds the text of another file, and returns where it starts.
    pub fn include(&mut self, other: Source) -> Result<usize, Error> {
        let start = self.text.len() + 1;
        if start + other.text.len() > 1 << 30 {
            return Err(Error::limit(
                Diagnostic::new("with its libraries the text is longer than 1 GiB")
                    .in_file(&self.name),
            ));
        }
        self.text.extend(["\n", &other.text]);
        self.included.push((start, other.name));
        Ok(start)
    }

    /// Without what has been included.
    pub fn own_text(&self) -> &str {
        &self.text[..self.included.first().map_or(self.text.len(), |&(start, _)| start - 1)]
    }

    pub fn locate(&self, mut fault: Fault) -> Diagnostic {
        let file = self.included.iter().rfind(|(start, _)| *start <= fault.span.start());
        let (start, name) = file.map_or((0, &self.name), |(start, name)| (*start, name));
        fault.span = Span::new(fault.span.start() - start, fault.span.end().saturating_sub(start));
        fault.locate(name, &self.text.as_bytes()[start..], 1)
    }

    /// The text at `span`, on one line and with single blanks.
    pub fn without_comments(&self, span: Span) -> String {
        let lines = span.of(&self.text).lines().take(200).map(|line| {
            if line.contains(['"', '\'']) {
                line
            } else {
                line.split('%').next().unwrap_or_default()
            }
        });
        Vec::from_iter(lines.flat_map(str::split_whitespace).take(2000)).join(" ")
    }

    pub fn error(&self, fault: Fault) -> Error {
        if fault.is_limit {
            Error::limit(self.locate(fault))
        } else {
            Error::input(self.locate(fault))
        }
    }
}
