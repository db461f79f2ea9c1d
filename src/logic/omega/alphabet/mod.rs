//! The alphabet of a word. A *letter* says which atoms hold, and a *guard* is a set of letters.
//!
//! There are 2^n letters for n atoms, so they are never listed. A guard is a binary decision diagram,
//! and atom number i is its variable number i.

mod atoms;
mod classes;
pub(super) mod diagram;
mod letters;
mod terms;

pub(crate) use atoms::{Atoms, written_atom};
pub(super) use atoms::{NEXT, alphabet_of};
pub(super) use classes::LetterClasses;
pub(super) use letters::{Guard, NO_LETTER};
pub(crate) use letters::{Letters, MAX_VARIABLES};
pub(super) use terms::TermId;
pub(crate) use terms::{Term, Terms};
