//! How a command ends: its exit status, why it failed, and which errors it may survive.

use std::io;

use munu::{Error, ErrorKind};

use crate::output::message::Message;

/// The exit status. A stream of inputs ends with the greatest of their statuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// The verdict is true, or a command that asks no question is done.
    True = 0,
    False = 1,
    BadInput = 2,
    /// A limit was reached, or a result has failed munu's own check.
    Unknown = 3,
}

impl Status {
    pub fn of_verdict(verdict: bool) -> Status {
        if verdict { Status::True } else { Status::False }
    }

    pub fn code(self) -> u8 {
        self as u8
    }
}

/// What is to blame for a [`Failure`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FailureKind {
    /// The command line, an input, or a file that cannot be read or written.
    BadInput,
    /// A limit on time, size or memory.
    Limit,
    /// A fault in munu.
    Internal,
}

impl From<ErrorKind> for FailureKind {
    fn from(kind: ErrorKind) -> FailureKind {
        match kind {
            ErrorKind::Input | ErrorKind::Io => FailureKind::BadInput,
            ErrorKind::Limit => FailureKind::Limit,
            // This includes any kind that the library may add, so that none is tolerated unseen.
            _ => FailureKind::Internal,
        }
    }
}

/// Why a command stopped short.
#[derive(Debug)]
pub struct Failure {
    pub kind: FailureKind,
    pub message: Box<Message>,
}

impl Failure {
    fn new(kind: FailureKind, message: Message) -> Failure {
        Failure { kind, message: Box::new(message) }
    }

    pub fn bad_input(cause: impl Into<String>) -> Failure {
        Failure::new(FailureKind::BadInput, Message::new(cause))
    }

    pub fn limit(cause: impl Into<String>) -> Failure {
        Failure::new(FailureKind::Limit, Message::new(cause))
    }

    /// An answer has failed munu's own check, so there is no answer.
    pub fn internal(cause: impl Into<String>) -> Failure {
        Failure::new(FailureKind::Internal, Message::new(cause))
            .with_help("this is a fault in munu; please report it")
    }

    /// Writing `target` has failed. The library's writers wrap their own errors in an `io::Error`.
    /// Such an error is unwrapped, so that it keeps its kind and its help names flags.
    pub fn cannot_write(target: &str, error: io::Error) -> Failure {
        let mut failure = match error.downcast::<Error>() {
            Ok(error) => Failure::from(error),
            Err(error) => Failure::bad_input(error.to_string()),
        };
        failure.message.cause = format!("cannot write {target}: {}", failure.message.cause);
        failure
    }

    pub fn with_help(mut self, help: impl Into<String>) -> Failure {
        self.message.help.push(help.into());
        self
    }

    pub fn status(&self) -> Status {
        match self.kind {
            FailureKind::BadInput => Status::BadInput,
            FailureKind::Limit | FailureKind::Internal => Status::Unknown,
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::new(error.kind().into(), error.diagnostic().into())
    }
}

/// The result of a step that a command can do without, such as an explanation.
pub enum Attempt<T> {
    Done(T),
    /// The step has reached the limit that the error names.
    OverLimit(Error),
}

impl<T> Attempt<T> {
    pub fn done(self) -> Option<T> {
        match self {
            Attempt::Done(value) => Some(value),
            Attempt::OverLimit(_) => None,
        }
    }
}

/// Lets a command go on if a step has reached a limit. Any other error fails the run.
///
/// This is the only way in which a command may survive an error of the library. An internal error
/// means that munu has contradicted itself, so it must never pass for a step that was too costly.
pub fn tolerate_limit<T>(result: Result<T, Error>) -> Result<Attempt<T>, Failure> {
    match result {
        Ok(value) => Ok(Attempt::Done(value)),
        Err(error) => match FailureKind::from(error.kind()) {
            FailureKind::Limit => Ok(Attempt::OverLimit(error)),
            FailureKind::BadInput | FailureKind::Internal => Err(error.into()),
        },
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use munu::{Budget, Family, Format, Property};

    use super::*;

    #[test]
    fn only_a_limit_is_tolerated() {
        let timeout = Budget::new().timeout(Duration::ZERO).check_time();
        assert!(matches!(tolerate_limit(timeout), Ok(Attempt::OverLimit(_))));
        assert!(tolerate_limit(Property::parse("<a>")).is_err());
    }

    #[test]
    fn an_internal_error_is_no_limit_and_has_status_3() {
        let failure = Failure::new(ErrorKind::Internal.into(), Message::new("a contradiction"));
        assert_eq!(failure.kind, FailureKind::Internal);
        assert_eq!(failure.status().code(), 3);
    }

    #[test]
    fn a_library_error_inside_an_io_error_keeps_its_kind_and_names_flags() {
        let family = Family::named("chain-game").unwrap();
        let game = family.generate(&[1000], 0, &Budget::new()).unwrap();
        let error = game.write(Format::Svg, io::sink()).unwrap_err();

        let failure = Failure::cannot_write("game.svg", error);
        assert_eq!(failure.kind, FailureKind::Limit);
        assert!(failure.message.cause.starts_with("cannot write game.svg: "));
        assert!(failure.message.help[0].contains("--to dot"));
    }
}
