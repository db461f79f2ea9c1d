//! The names of mCRL2's built-in functions.

use super::sorts::{INT, NAT, POS, SortId};
use super::term::Builtin;

/// With the number of their arguments.
pub(crate) const BUILTINS: [(&str, Builtin, usize); 15] = [
    ("if", Builtin::If, 3),
    ("max", Builtin::Max, 2),
    ("min", Builtin::Min, 2),
    ("abs", Builtin::Abs, 1),
    ("succ", Builtin::Succ, 1),
    ("pred", Builtin::Pred, 1),
    ("exp", Builtin::Exp, 2),
    ("sqrt", Builtin::Sqrt, 1),
    ("head", Builtin::Head, 1),
    ("tail", Builtin::Tail, 1),
    ("rhead", Builtin::RightHead, 1),
    ("rtail", Builtin::RightTail, 1),
    ("count", Builtin::Count, 2),
    ("Set2Bag", Builtin::SetToBag, 1),
    ("Bag2Set", Builtin::BagToSet, 1),
];

pub(crate) const CONVERSIONS: [(&str, SortId, SortId); 6] = [
    ("Pos2Nat", POS, NAT),
    ("Pos2Int", POS, INT),
    ("Nat2Pos", NAT, POS),
    ("Nat2Int", NAT, INT),
    ("Int2Pos", INT, POS),
    ("Int2Nat", INT, NAT),
];

const ON_REALS: [&str; 9] = [
    "floor", "ceil", "round", "Pos2Real", "Nat2Real", "Int2Real", "Real2Pos", "Real2Nat",
    "Real2Int",
];

pub(crate) fn builtin_names<'n>() -> impl Iterator<Item = &'n str> {
    BUILTINS.into_iter().map(|(name, ..)| name).chain(CONVERSIONS.map(|(name, ..)| name))
}

pub(crate) fn is_builtin(name: &str) -> bool {
    builtin_names().chain(ON_REALS).any(|own| own == name)
}
