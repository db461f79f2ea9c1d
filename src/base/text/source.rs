//! Spans of text, and how a fault at a span becomes a diagnostic with a line and a column.
//!
//! Parsers carry byte offsets only. Lines are counted when a diagnostic is made, at a cost
//! linear in the text.

use std::borrow::Cow;
use std::ops::Range;

use super::{Binders, Diagnostic, Error, Help, Place, Remedy};

/// How many characters of a long line are shown before a marked span, of it, and after it.
const CONTEXT: usize = 56;
/// The limit on the bytes of a text together with the files that it includes.
const MAX_INCLUDED_BYTES: usize = 1 << 30;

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

    fn overlaps(self, other: Span) -> bool {
        self.start < other.end && other.start < self.end
    }

    pub fn of(self, text: &str) -> &str {
        &text[self.start()..self.end()]
    }
}

/// An error or a warning at a span. It becomes a [`Diagnostic`] once the text and its name are known.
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

    /// Marks the fault as a limit of munu's that was reached, rather than an error in the text.
    pub fn into_limit(self) -> Self {
        Self { is_limit: true, ..self }
    }

    pub fn is_limit(&self) -> bool {
        self.is_limit
    }

    pub fn with_help(mut self, help: impl Into<Help>) -> Self {
        self.help.push(help.into());
        self
    }

    /// Drops one remedy, for a reader to whose text it does not apply.
    pub fn without_remedy(mut self, remedy: &Remedy) -> Self {
        self.help.retain(|help| !matches!(help, Help::Remedy(own) if own == remedy));
        self
    }

    /// Drops the help, for a reader that uses the parser of another language.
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
        let mut pasting_help = None;
        if self.message.starts_with("expected") {
            pasting_help = help_for_pasted_text(&place.excerpt[place.mark.clone()]);
        }
        let mut diagnostic = Diagnostic::new(self.message).in_file(file).at(place);
        for help in self.help {
            diagnostic = diagnostic.with_help(help);
        }
        if let Some(help) = pasting_help {
            diagnostic = diagnostic.with_help(help);
        }
        diagnostic
    }
}

/// Help for an unexpected token that starts with a character from a word processor.
fn help_for_pasted_text(found: &str) -> Option<&'static str> {
    match found.chars().next()? {
        '\u{a0}' | '\u{202f}' => Some("this is a no-break space: use a plain one"),
        '“' | '”' | '„' | '‘' | '’' => {
            Some("this is a typographic quote: use a plain one")
        }
        _ => None,
    }
}

/// The line, the column and an excerpt for the part of `span` that is on its first line.
fn place(text: &[u8], span: Span, first_line: u64) -> Place {
    let start = span.start().min(text.len());
    let line_start = memchr::memrchr(b'\n', &text[..start]).map_or(0, |at| at + 1);
    let line_end = memchr::memchr2(b'\n', b'\r', &text[start..]).map_or(text.len(), |n| start + n);
    let end = span.end().clamp(start, line_end);
    let before = decode(&text[line_start..start]);
    let marked = decode(&text[start..end]);
    let after = decode(&text[end..line_end]);

    let (excerpt, mark) = excerpt(&before, &marked, &after);
    let lines_before = memchr::memchr_iter(b'\n', &text[..line_start]).count() as u64;
    let column = before.chars().count() as u64 + 1;
    Place { line: first_line + lines_before, column, excerpt, mark }
}

/// Joins the three parts of a line, cut to [`CONTEXT`], and says which bytes are marked.
fn excerpt(before: &str, marked: &str, after: &str) -> (String, Range<usize>) {
    let mut excerpt = String::new();
    let left_out = before.chars().count().saturating_sub(CONTEXT);
    if left_out > 0 {
        excerpt.push_str("...");
    }
    excerpt.extend(before.chars().skip(left_out));

    let mark_start = excerpt.len();
    excerpt.extend(marked.chars().take(CONTEXT));
    let mark = mark_start..excerpt.len();

    let mut rest = marked.chars().skip(CONTEXT).chain(after.chars());
    excerpt.extend(rest.by_ref().take(CONTEXT));
    if rest.next().is_some() {
        excerpt.push_str("...");
    }
    (excerpt, mark)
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
    /// How the text is read, if it is in mCRL2's syntax.
    pub binders: Binders,
    /// The files whose texts have been added to the end, each with where it starts.
    included: Vec<(usize, String)>,
    /// The parts that differ from the file, each with the help that says where it comes from.
    replaced: Vec<(Span, String)>,
    /// If macros have been expanded, each token of the result, in order, and where it is written.
    expansion: Vec<(Span, Span)>,
}

impl Source {
    pub fn new(name: String, text: String) -> Source {
        Source {
            name,
            text,
            binders: Binders::default(),
            included: Vec::new(),
            replaced: Vec::new(),
            expansion: Vec::new(),
        }
    }

    pub fn with_binders(self, binders: Binders) -> Source {
        Source { binders, ..self }
    }

    /// Puts `new` in place of `old`, before any file is included. A fault there gets `origin` as help.
    pub fn replace(&mut self, old: Span, new: &str, origin: String) {
        self.text.replace_range(old.start()..old.end(), new);
        let new_end = old.start() + new.len();
        self.replaced.retain(|(span, _)| !span.overlaps(old));
        for (span, _) in &mut self.replaced {
            if span.start() >= old.end() {
                let start = new_end + (span.start() - old.end());
                *span = Span::new(start, start + (span.end() - span.start()));
            }
        }
        self.replaced.push((Span::new(old.start(), new_end), origin));
    }

    /// Adds the text of another file, and returns where it starts.
    pub fn include(&mut self, other: Source) -> Result<usize, Error> {
        self.check_room(other.text.len())?;
        let start = self.next_inclusion();
        self.text.extend(["\n", &other.text]);
        self.included.push((start, other.name));
        Ok(start)
    }

    /// Where the next text that is included will start.
    pub fn next_inclusion(&self) -> usize {
        self.text.len() + 1
    }

    /// Fails if so many more bytes cannot be included.
    pub fn check_room(&self, bytes: usize) -> Result<(), Error> {
        if self.next_inclusion() + bytes > MAX_INCLUDED_BYTES {
            let cause = "with its libraries and macros the text is longer than 1 GiB";
            return Err(Error::limit(Diagnostic::new(cause).in_file(&self.name)));
        }
        Ok(())
    }

    /// Adds a text that is made of this one, as by expanding macros. `tokens` pairs spans there with their origins.
    pub fn include_expansion(
        &mut self,
        text: String,
        tokens: Vec<(Span, Span)>,
    ) -> Result<(), Error> {
        self.include(Source::new(self.name.clone(), text))?;
        self.expansion.extend(tokens);
        Ok(())
    }

    /// The tokens of the expansion that `span` covers. There are none if it is elsewhere.
    fn expanded_tokens(&self, span: Span) -> &[(Span, Span)] {
        let first = self.expansion.partition_point(|(own, _)| own.start < span.start);
        let rest = &self.expansion[first..];
        match rest.first() {
            Some((own, _)) if own.start == span.start => {
                &rest[..rest.partition_point(|(own, _)| own.end <= span.end).max(1)]
            }
            _ => &[],
        }
    }

    /// Where a span is written. In an expansion that is its first part that stands in one file, in order.
    pub fn written_at(&self, span: Span) -> Span {
        let mut tokens = self.expanded_tokens(span).iter().map(|&(_, origin)| origin);
        let Some(mut written) = tokens.next() else { return span };
        let later_files = self.included.iter().map(|&(start, _)| start);
        let file_end = later_files.filter(|&start| start > written.start()).min();
        for next in tokens {
            if next.start < written.end || file_end.is_some_and(|end| next.start() >= end) {
                break;
            }
            written = written.to(next);
        }
        written
    }

    /// The text without the files that have been included.
    pub fn own_text(&self) -> &str {
        match self.included.first() {
            Some(&(start, _)) => &self.text[..start - 1],
            None => &self.text,
        }
    }

    /// Places a fault in the file that its span belongs to.
    pub fn locate(&self, mut fault: Fault) -> Diagnostic {
        fault.span = self.written_at(fault.span);
        for (span, origin) in &self.replaced {
            if span.overlaps(fault.span) {
                fault = fault.with_help(origin.as_str());
            }
        }
        let included = self.included.iter().rfind(|(start, _)| *start <= fault.span.start());
        let (start, name) = match included {
            Some((start, name)) => (*start, name),
            None => (0, &self.name),
        };
        fault.span = Span::new(fault.span.start() - start, fault.span.end().saturating_sub(start));
        fault.locate(name, &self.text.as_bytes()[start..], 1)
    }

    /// The text at `span` without its comments, on one line and with single blanks. A very long
    /// text is cut off.
    pub fn without_comments(&self, span: Span) -> String {
        const MAX_LINES: usize = 200;
        const MAX_WORDS: usize = 2000;

        // An expansion has no comments, and there `%` is an operator.
        let is_expanded = !self.expanded_tokens(span).is_empty();
        let lines = span.of(&self.text).lines().take(MAX_LINES);
        let lines = lines.map(|line| if is_expanded { line } else { without_comment(line) });
        let words: Vec<&str> = lines.flat_map(str::split_whitespace).take(MAX_WORDS).collect();
        words.join(" ")
    }

    pub fn error(&self, fault: Fault) -> Error {
        if fault.is_limit {
            Error::limit(self.locate(fault))
        } else {
            Error::input(self.locate(fault))
        }
    }
}

/// A line with quotes is kept whole, since its `%` may be part of a label.
fn without_comment(line: &str) -> &str {
    match line.split_once('%') {
        Some((code, _)) if !line.contains(['"', '\'']) => code,
        _ => line,
    }
}
