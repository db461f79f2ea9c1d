//! The finitely many cases that decide a quantifier.

pub(super) mod enumerate;
pub(super) mod label_index;
pub(super) mod matching;
pub(super) mod quantify;
pub(super) mod range;
