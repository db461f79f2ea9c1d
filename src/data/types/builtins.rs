//! mCRL2's operators and built-in functions, with their overloading resolved.

use Notation::{Brackets, Infix, Prefix};

use super::sorts::{INT, NAT, POS, REAL, SortId};
use crate::data::Comparison;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Builtin {
    Not,
    And,
    Or,
    Implies,
    If,
    Compare(Comparison),

    Negate,
    Add,
    Subtract,
    Multiply,
    Divide,
    Quotient,
    Remainder,
    Max,
    Min,
    Abs,
    Succ,
    Pred,
    Exp,
    Sqrt,
    Floor,
    Ceil,
    Round,
    /// `Int2Nat` and its kin.
    Convert {
        from: SortId,
        to: SortId,
    },

    /// `[a, b]`
    List,
    Prepend,
    Append,
    Concatenate,
    Index,
    Head,
    Tail,
    RightHead,
    RightTail,

    /// Of a list, a set or a bag.
    Size,
    In,
    Pick,

    /// `{a, b}`
    Set,
    Complement,
    Union,
    Intersection,
    Difference,

    /// `{a: 1, b: 2}`, with each element before its count.
    Bag,
    BagSum,
    BagIntersection,
    BagDifference,
    Count,
    SetToBag,
    BagToSet,

    /// `f[x -> v]`
    Update,
}

/// The built-ins that are called by name, with the numbers of their arguments.
const FUNCTIONS: [(&str, Builtin, usize); 31] = [
    ("if", Builtin::If, 3),
    ("max", Builtin::Max, 2),
    ("min", Builtin::Min, 2),
    ("abs", Builtin::Abs, 1),
    ("succ", Builtin::Succ, 1),
    ("pred", Builtin::Pred, 1),
    ("exp", Builtin::Exp, 2),
    ("sqrt", Builtin::Sqrt, 1),
    ("floor", Builtin::Floor, 1),
    ("ceil", Builtin::Ceil, 1),
    ("round", Builtin::Round, 1),
    ("head", Builtin::Head, 1),
    ("tail", Builtin::Tail, 1),
    ("rhead", Builtin::RightHead, 1),
    ("rtail", Builtin::RightTail, 1),
    ("pick", Builtin::Pick, 1),
    ("count", Builtin::Count, 2),
    ("Set2Bag", Builtin::SetToBag, 1),
    ("Bag2Set", Builtin::BagToSet, 1),
    ("Pos2Nat", Builtin::Convert { from: POS, to: NAT }, 1),
    ("Pos2Int", Builtin::Convert { from: POS, to: INT }, 1),
    ("Pos2Real", Builtin::Convert { from: POS, to: REAL }, 1),
    ("Nat2Pos", Builtin::Convert { from: NAT, to: POS }, 1),
    ("Nat2Int", Builtin::Convert { from: NAT, to: INT }, 1),
    ("Nat2Real", Builtin::Convert { from: NAT, to: REAL }, 1),
    ("Int2Pos", Builtin::Convert { from: INT, to: POS }, 1),
    ("Int2Nat", Builtin::Convert { from: INT, to: NAT }, 1),
    ("Int2Real", Builtin::Convert { from: INT, to: REAL }, 1),
    ("Real2Pos", Builtin::Convert { from: REAL, to: POS }, 1),
    ("Real2Nat", Builtin::Convert { from: REAL, to: NAT }, 1),
    ("Real2Int", Builtin::Convert { from: REAL, to: INT }, 1),
];

/// The other built-ins.
const OPERATORS: [(Builtin, Notation); 34] = [
    (Builtin::Not, Prefix("!")),
    (Builtin::And, Infix("&&")),
    (Builtin::Or, Infix("||")),
    (Builtin::Implies, Infix("=>")),
    (Builtin::Compare(Comparison::Equal), Infix("==")),
    (Builtin::Compare(Comparison::Unequal), Infix("!=")),
    (Builtin::Compare(Comparison::Less), Infix("<")),
    (Builtin::Compare(Comparison::AtMost), Infix("<=")),
    (Builtin::Compare(Comparison::Greater), Infix(">")),
    (Builtin::Compare(Comparison::AtLeast), Infix(">=")),
    (Builtin::Negate, Prefix("-")),
    (Builtin::Add, Infix("+")),
    (Builtin::Subtract, Infix("-")),
    (Builtin::Multiply, Infix("*")),
    (Builtin::Divide, Infix("/")),
    (Builtin::Quotient, Infix("div")),
    (Builtin::Remainder, Infix("mod")),
    (Builtin::List, Brackets),
    (Builtin::Prepend, Infix("|>")),
    (Builtin::Append, Infix("<|")),
    (Builtin::Concatenate, Infix("++")),
    (Builtin::Index, Infix(".")),
    (Builtin::Size, Prefix("#")),
    (Builtin::In, Infix("in")),
    (Builtin::Set, Brackets),
    (Builtin::Complement, Prefix("!")),
    (Builtin::Union, Infix("+")),
    (Builtin::Intersection, Infix("*")),
    (Builtin::Difference, Infix("-")),
    (Builtin::Bag, Brackets),
    (Builtin::BagSum, Infix("+")),
    (Builtin::BagIntersection, Infix("*")),
    (Builtin::BagDifference, Infix("-")),
    (Builtin::Update, Brackets),
];

/// How a built-in is written.
#[derive(Clone, Copy)]
pub(crate) enum Notation {
    Function(&'static str),
    Prefix(&'static str),
    Infix(&'static str),
    Brackets,
}

fn all() -> impl Iterator<Item = (Builtin, Notation)> {
    let functions = FUNCTIONS.iter().map(|&(name, builtin, _)| (builtin, Notation::Function(name)));
    OPERATORS.iter().copied().chain(functions)
}

impl Builtin {
    /// The function of this name, and the number of its arguments.
    pub fn named(name: &str) -> Option<(Builtin, usize)> {
        let found = FUNCTIONS.iter().find(|(own, ..)| *own == name);
        found.map(|&(_, builtin, arity)| (builtin, arity))
    }

    pub fn names<'n>() -> impl Iterator<Item = &'n str> {
        FUNCTIONS.iter().map(|&(name, ..)| name)
    }

    /// Whether it takes and gives numbers.
    pub fn is_arithmetic(self) -> bool {
        use Builtin::*;
        matches!(self, Negate | Add | Subtract | Multiply | Divide | Quotient | Remainder)
            || matches!(self, Max | Min | Abs | Succ | Pred | Exp | Sqrt)
            || matches!(self, Floor | Ceil | Round | Convert { .. })
    }

    pub fn notation(self) -> Notation {
        all().find(|&(own, _)| own == self).map_or(Brackets, |(_, notation)| notation)
    }

    /// A number that stands for it in a value.
    pub fn code(self) -> u32 {
        all().take_while(|&(own, _)| own != self).count() as u32
    }

    pub fn from_code(code: u32) -> Builtin {
        all().nth(code as usize).map_or(Builtin::If, |(builtin, _)| builtin)
    }
}
