//! Values, and the evaluation of typed terms.

pub(super) mod compute;
pub(super) mod evaluate;
pub(super) mod label;
pub(super) mod print;
pub(super) mod stack;
pub(super) mod value;
