//! How a command ends.

use munu::{Error, ErrorKind};
use serde_json::Value;

use crate::console::Message;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    True = 0,
    False = 1,
    BadInput = 2,
    Unknown = 3,
}

/// Why a command stopped short.
pub struct Failure {
    pub status: Status,
    pub message: Box<Message>,
}

impl Failure {
    /// An answer of munu's has failed its own check, so there is none.
    pub fn own_fault(cause: String) -> Failure {
        Failure {
            status: Status::Unknown,
            ..Failure::usage(cause, &["this is a fault in munu; please report it"])
        }
    }

    pub fn usage(cause: impl Into<String>, help: &[&str]) -> Failure {
        Failure { status: Status::BadInput, message: Box::new(Message::new(cause, help)) }
    }

    pub fn to_json(&self) -> Value {
        let mut object = self.message.to_json();
        object["status"] = (self.status as u8).into();
        object
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        let is_bad_input = matches!(error.kind(), ErrorKind::Input | ErrorKind::Io);
        let status = if is_bad_input { Status::BadInput } else { Status::Unknown };
        Failure { status, message: Box::new(error.diagnostic().into()) }
    }
}
