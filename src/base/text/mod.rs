//! Users' text: where a piece of it stands, and what munu says about it.

mod diagnostic;
mod shown;
mod source;
mod spelling;

pub(crate) use diagnostic::MOST_WARNINGS;
pub use diagnostic::{Diagnostic, Error, ErrorKind, Place};
pub(crate) use shown::{Markup, visible};
pub(crate) use source::{Fault, Source, Span, decode};
pub(crate) use spelling::{
    choose, counted, escape, named_options, nearest, one_of, quote, shorten, unescape, unquoted,
};
