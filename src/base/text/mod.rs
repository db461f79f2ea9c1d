//! Source texts, spans in them, and the errors and warnings that point at them.

mod binders;
mod diagnostic;
mod remedy;
mod shown;
mod source;
mod spelling;

pub use binders::Binders;
pub use diagnostic::{Diagnostic, Error, ErrorKind, Place};
pub(crate) use diagnostic::{Help, MAX_WARNINGS};
pub use remedy::Remedy;
pub(crate) use shown::{Markup, visible};
pub(crate) use source::{Fault, Source, Span, decode};
pub(crate) use spelling::{
    choose, counted, escape, is_in_word, named_options, nearest, one_of, quote, shorten, unescape,
    unquoted,
};
