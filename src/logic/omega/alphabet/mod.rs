//! The alphabet of a word.

pub(crate) mod atoms;
pub(crate) mod letters;
pub(crate) mod terms;
