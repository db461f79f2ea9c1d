//! The finitely many cases that decide a quantifier exactly, or the refusal to guess.
//!
//! `cases` tries these ways in turn:
//!
//! 1. Outside a variable's `restriction` the body is neutral, so a finite restriction is enough. They
//!    come from `guards` and from the labels. So is a finite sort, which `enumerate` lists.
//! 2. A variable that is only compared behaves alike at all values that it is never compared with. A
//!    few `representatives` stand for those.
//! 3. `narrowing` splits the values by their constructors, until the body is neutral on all infinite parts.

mod bounds;
mod cases;
mod enumerate;
mod guards;
mod listing;
mod membership;
mod narrowing;
mod partial;
mod quantify;
mod representatives;
mod restriction;
mod samples;
mod solve;

use std::sync::Arc;

pub(crate) use cases::{Quantifier, for_each_case};
pub(super) use listing::Effort;
pub(super) use narrowing::Narrowing;
pub(crate) use restriction::{Outside, Restriction};
use rustc_hash::FxHashMap;
pub(crate) use solve::Need;

use super::types::sorts::SortId;
use super::values::Value;

/// What an evaluator has found out about sorts and sets. All values in it are kept.
#[derive(Default)]
pub(super) struct Memory {
    is_finite: FxHashMap<SortId, bool>,
    enumerations: FxHashMap<SortId, Arc<[Value]>>,
    /// For a set or a bag that is given by a function, its simplest form.
    listings: FxHashMap<(Value, listing::Effort), Value>,
}
