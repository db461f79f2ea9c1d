//! Errors and warnings: a cause, a place where there is one, and help.

use std::fmt;
use std::ops::Range;

use super::Remedy;

/// The limit on warnings of one kind about one input. Each costs a pass over some text, and
/// nobody reads more.
pub(crate) const MAX_WARNINGS: usize = 10;

/// Why munu gave no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An input is malformed, or of a kind that munu does not decide.
    Input,
    /// The system cannot open or read an input.
    Io,
    /// A limit on time or size was reached, so the answer is unknown.
    Limit,
    /// A result of munu's has failed its own check, so the answer is unknown.
    Internal,
}

/// A failure, with all that a user needs to fix it.
#[derive(Clone)]
pub struct Error(Box<Failure>);

/// The content of an [`Error`], which is boxed to keep every `Result` small.
#[derive(Clone)]
struct Failure {
    kind: ErrorKind,
    diagnostic: Diagnostic,
}

impl Error {
    fn new(kind: ErrorKind, diagnostic: Diagnostic) -> Self {
        Self(Box::new(Failure { kind, diagnostic }))
    }

    pub(crate) fn input(diagnostic: Diagnostic) -> Self {
        Self::new(ErrorKind::Input, diagnostic)
    }

    pub(crate) fn io(diagnostic: Diagnostic) -> Self {
        Self::new(ErrorKind::Io, diagnostic)
    }

    pub(crate) fn internal(cause: &str) -> Self {
        let fault = Diagnostic::new(cause).with_help("this is a fault in munu; please report it");
        Self::new(ErrorKind::Internal, fault)
    }

    pub(crate) fn limit(diagnostic: Diagnostic) -> Self {
        Self::new(ErrorKind::Limit, diagnostic)
    }

    /// Adds help to a limit, and leaves any other error as it is.
    pub(crate) fn with_help_if_limit(self, help: impl Into<String>) -> Self {
        if self.kind() != ErrorKind::Limit {
            return self;
        }
        Self::limit(self.0.diagnostic.with_help(help.into()))
    }

    /// What kind of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause, the place and help.
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.0.diagnostic
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.diagnostic().fmt(f)
    }
}

// `?` in `main` and `unwrap` print this form, so it is the readable one too.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

impl std::error::Error for Error {}

/// The text of an error or a warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    message: String,
    file: Option<String>,
    place: Option<Box<Place>>,
    help: Vec<String>,
    /// For each line of `help`, the remedy that it words, if any.
    remedies: Vec<Option<Remedy>>,
}

/// A line of help.
#[derive(Clone, Debug)]
pub(crate) enum Help {
    Text(String),
    Remedy(Remedy),
}

impl From<String> for Help {
    fn from(text: String) -> Help {
        Help::Text(text)
    }
}

impl From<&str> for Help {
    fn from(text: &str) -> Help {
        Help::Text(text.to_owned())
    }
}

impl From<Remedy> for Help {
    fn from(remedy: Remedy) -> Help {
        Help::Remedy(remedy)
    }
}

impl Diagnostic {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            file: None,
            place: None,
            help: Vec::new(),
            remedies: Vec::new(),
        }
    }

    pub(crate) fn in_file(mut self, name: &str) -> Self {
        self.file = Some(name.to_owned());
        self
    }

    pub(crate) fn at(mut self, place: Place) -> Self {
        self.place = Some(Box::new(place));
        self
    }

    pub(crate) fn with_help(mut self, help: impl Into<Help>) -> Self {
        let (text, remedy) = match help.into() {
            Help::Text(text) => (text, None),
            Help::Remedy(remedy) => (remedy.to_string(), Some(remedy)),
        };
        self.help.push(text);
        self.remedies.push(remedy);
        self
    }

    /// The cause, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The name of the input concerned.
    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    /// The place in that input.
    pub fn place(&self) -> Option<&Place> {
        self.place.as_deref()
    }

    /// Remedies and other advice, a line each.
    pub fn help(&self) -> &[String] {
        &self.help
    }

    /// The same lines, with each [`Remedy`] worded by the caller, who knows how its users can apply it.
    ///
    /// ```
    /// use munu::{Budget, Remedy};
    ///
    /// let error = Budget::new().timeout(std::time::Duration::ZERO).check_time().unwrap_err();
    /// let help = error.diagnostic().help_with(|remedy| match remedy {
    ///     Remedy::RaiseTimeout => "allow more time under Settings".to_owned(),
    ///     other => other.to_string(),
    /// });
    /// assert_eq!(help, ["allow more time under Settings"]);
    /// ```
    pub fn help_with(&self, word: impl Fn(&Remedy) -> String) -> Vec<String> {
        let mut lines = Vec::new();
        for (text, remedy) in self.help.iter().zip(&self.remedies) {
            match remedy {
                Some(remedy) => lines.push(word(remedy)),
                None => lines.push(text.clone()),
            }
        }
        lines
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, &self.place) {
            (Some(file), Some(place)) => write!(f, "{file}:{}:{}: ", place.line, place.column)?,
            (Some(file), None) => write!(f, "{file}: ")?,
            (None, _) => {}
        }
        f.write_str(&self.message)?;
        for help in &self.help {
            write!(f, "\n  help: {help}")?;
        }
        Ok(())
    }
}

/// A stretch of one line of an input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The line, counted from 1.
    pub line: u64,
    /// The column, in characters, counted from 1.
    pub column: u64,
    /// The text of the line, or of a long line the part around the place. It can be empty.
    pub excerpt: String,
    /// The bytes of `excerpt` that the diagnostic points at.
    pub mark: Range<usize>,
}

impl Place {
    /// A whole line whose text is no longer at hand.
    pub(crate) fn line(line: u64) -> Place {
        Place { line, column: 1, excerpt: String::new(), mark: 0..0 }
    }
}
