//! The objects that `--json` prints.
//!
//! Scripts rely on them. A field's name is its key, and the fields' order is that of the keys. A
//! field that is skipped when it is `None` is absent from the object; any other `None` is `null`.
//! A command that fails still reports the fields that it has filled in by then.

pub mod approximants;
pub mod check;
pub mod explanation;
pub mod games;
pub mod info;
mod processes;
pub mod reasoning;
pub mod relations;
pub mod simulate;
pub mod writing;

use indexmap::IndexMap;
use serde::{Serialize, Serializer};

use super::message::Message;
use crate::status::Failure;

/// The answer about one input.
#[derive(Default, Serialize)]
pub struct Report {
    /// `None` after a failure, and for a command that asks no question.
    pub verdict: Option<bool>,
    /// The keys of the command.
    #[serde(flatten)]
    pub details: Option<Details>,
    /// The result that goes to standard output without `--json`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub output: Option<String>,
    /// The number of the input in a stream of several, counted from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub item: Option<usize>,
    /// In the order in which they were shown.
    pub errors: Vec<ErrorEntry>,
    /// In the order in which they were shown.
    pub warnings: Vec<MessageEntry>,
}

/// The keys that depend on the command.
#[derive(Serialize)]
#[serde(untagged)]
pub enum Details {
    Check(check::Check),
    Simulate(simulate::Simulate),
    Solve(games::Solve),
    Verify(games::Verify),
    Info(info::Info),
    Classify(reasoning::Classify),
    LeastClass(reasoning::LeastClass),
    Witness(reasoning::Witness),
    Lattices(reasoning::Lattices),
    Difference(relations::Difference),
    Interpolant(reasoning::Interpolant),
    Collapse(writing::Collapse),
    Minimize(writing::Minimize),
    Families(writing::Families),
}

/// A warning, or the text of an error.
#[derive(Serialize)]
pub struct MessageEntry {
    /// The cause, in one line.
    message: String,
    /// The input concerned.
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
    /// The line in that input, counted from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<u64>,
    /// The column in characters, counted from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    column: Option<u64>,
    /// What the user can do about it.
    help: Vec<String>,
}

impl From<Message> for MessageEntry {
    fn from(message: Message) -> MessageEntry {
        MessageEntry {
            message: message.cause,
            file: message.file,
            line: message.line,
            column: message.place.as_ref().map(|place| place.column),
            help: message.help,
        }
    }
}

/// An error.
#[derive(Serialize)]
pub struct ErrorEntry {
    /// The same keys as a warning has.
    #[serde(flatten)]
    message: MessageEntry,
    /// The exit status that this error alone would cause.
    status: u8,
}

impl From<Failure> for ErrorEntry {
    fn from(failure: Failure) -> ErrorEntry {
        let status = failure.status().code();
        ErrorEntry { message: MessageEntry::from(*failure.message), status }
    }
}

/// Writes pairs of a name and a value as an object. Of two with one name, the later value counts.
fn as_object<V: Serialize, S: Serializer>(
    pairs: &[(String, V)],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let distinct: IndexMap<&String, &V> = pairs.iter().map(|(name, value)| (name, value)).collect();
    serializer.collect_map(distinct)
}
