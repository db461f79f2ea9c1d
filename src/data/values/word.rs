//! The layout of a value in 64 bits.
//!
//! An even word is twice a small integer. An odd word has, from its low end: that bit, two bits for
//! its home, two flags, a byte for its kind from bit 8, and a symbol or an address from bit 32.

/// What a value is. The comments give the symbol and the parts of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    /// Of 63 bits.
    SmallInteger,
    /// The symbol is 1 if it is negative. The parts are its digits, least significant first.
    BigInteger,
    /// A numerator and a denominator above 1, in lowest terms.
    Fraction,
    Boolean,
    /// A constructor, with its fields.
    Construction,
    /// The same, for a sort that has equations for `==` or `<`.
    Compared,
    /// No parts, or a head and a tail. The symbol is the length, or 0 if the list does not end in `[]`.
    List,
    /// The elements, in structural order.
    Set,
    /// A set, and a tuple with the positive count of each of its elements.
    Bag,
    Tuple,
    /// The bytes of a name.
    Name,
    /// A name and arguments: an action, or a constructor that nothing declares.
    Named,

    /// A set that need not be finite. The one part is its characteristic function.
    GeneralSet,
    /// A bag that need not be finite. The one part is the function that counts.
    GeneralBag,
    /// A binder, by its term, with the values of its free variables.
    Closure,
    /// A function, a set of arguments, and a tuple with other results for those.
    Updated,
    /// The function on a sort whose result is always the one part.
    Constant,
    /// An operation on sets or bags, by its code, applied to the results of the functions in the parts.
    Pointwise,

    /// A declared function with arguments to which no equation applies, or with too few.
    Call,
    /// A built-in, by its code, with operands for which it is not defined.
    Unreduced,
    /// A function that has not reduced, and its arguments.
    Application,
    /// An argument that is not evaluated yet: its term, and the values of its free variables.
    Thunk,

    /// Stands for any value. With parts, for any number between those two bounds.
    Unknown,
}

/// In the order of their declaration.
const KINDS: [Kind; 23] = [
    Kind::SmallInteger,
    Kind::BigInteger,
    Kind::Fraction,
    Kind::Boolean,
    Kind::Construction,
    Kind::Compared,
    Kind::List,
    Kind::Set,
    Kind::Bag,
    Kind::Tuple,
    Kind::Name,
    Kind::Named,
    Kind::GeneralSet,
    Kind::GeneralBag,
    Kind::Closure,
    Kind::Updated,
    Kind::Constant,
    Kind::Pointwise,
    Kind::Call,
    Kind::Unreduced,
    Kind::Application,
    Kind::Thunk,
    Kind::Unknown,
];

impl Kind {
    pub fn is_number(self) -> bool {
        self <= Kind::Fraction
    }

    /// Whether a value of this kind is a term that has not reduced, or a function that lacks arguments.
    pub fn is_stuck(self) -> bool {
        matches!(self, Kind::Call | Kind::Unreduced | Kind::Application)
    }

    const fn flags(self) -> u64 {
        match self {
            Kind::Unknown => SYMBOLIC | OPEN,
            Kind::Compared => SYMBOLIC,
            _ if self as u8 >= Kind::GeneralSet as u8 => SYMBOLIC,
            _ => 0,
        }
    }
}

/// Where the symbol and the parts of a value are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Home {
    Inline,
    Store,
    Nursery,
}

const IS_NO_INTEGER: u64 = 1;
const IN_STORE: u64 = 2;
const IN_NURSERY: u64 = 4;
const SYMBOLIC: u64 = 8;
const OPEN: u64 = 16;
const KIND_SHIFT: u32 = 8;
const PAYLOAD_SHIFT: u32 = 32;

/// `==` compares words. Values that are not kept are compared by [`Heap::same`](super::Heap::same).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Value(u64);

impl Value {
    pub const FALSE: Value = Value::inline(Kind::Boolean, 0);
    pub const TRUE: Value = Value::inline(Kind::Boolean, 1);
    pub const ZERO: Value = Value(0);
    pub const EMPTY_LIST: Value = Value::inline(Kind::List, 0);
    pub const EMPTY_SET: Value = Value::inline(Kind::Set, 0);
    pub const EMPTY_BAG: Value = Value::inline(Kind::Bag, 0);
    pub const UNKNOWN: Value = Value::inline(Kind::Unknown, 0);

    /// A value without parts.
    #[inline]
    pub const fn inline(kind: Kind, symbol: u32) -> Value {
        let payload = (symbol as u64) << PAYLOAD_SHIFT;
        Value(payload | (kind as u64) << KIND_SHIFT | kind.flags() | IS_NO_INTEGER)
    }

    /// No value, but the [outermost](super::Heap::outermost) part of every list, set or bag with elements.
    #[inline]
    pub const fn not_empty(kind: Kind) -> Value {
        Value::inline(kind, 1)
    }

    #[inline]
    pub const fn boolean(holds: bool) -> Value {
        Value::inline(Kind::Boolean, holds as u32)
    }

    /// `None` if the number needs all 64 bits.
    #[inline]
    pub fn small(number: i64) -> Option<Value> {
        number.checked_mul(2).map(|doubled| Value(doubled as u64))
    }

    #[inline]
    pub fn count(count: u32) -> Value {
        Value(u64::from(count) << 1)
    }

    #[inline]
    pub fn as_small(self) -> Option<i64> {
        (self.0 & IS_NO_INTEGER == 0).then_some(self.0 as i64 >> 1)
    }

    #[inline]
    pub fn as_boolean(self) -> Option<bool> {
        match self {
            Value::TRUE => Some(true),
            Value::FALSE => Some(false),
            _ => None,
        }
    }

    #[inline]
    pub fn kind(self) -> Kind {
        KINDS
            .get(usize::from((self.tags() >> KIND_SHIFT) as u8))
            .map_or(Kind::Unknown, |&kind| kind)
    }

    /// The same as comparing [`Self::kind`], but without a table.
    #[inline]
    pub fn is(self, kind: Kind) -> bool {
        (self.tags() >> KIND_SHIFT) as u8 == kind as u8
    }

    /// Whether it is built of numbers, free constructors, lists and finite sets and bags alone. Two
    /// plain values are equal by `==` exactly if they have the same structure.
    #[inline]
    pub fn is_plain(self) -> bool {
        self.tags() & SYMBOLIC == 0
    }

    /// Whether a part of it is [`Kind::Unknown`].
    #[inline]
    pub fn is_open(self) -> bool {
        self.tags() & OPEN != 0
    }

    /// Where a kept value with parts is in the store.
    #[inline]
    pub fn address(self) -> u32 {
        self.payload()
    }

    /// A word to [open](super::Heap::open) the kept tuple at an address by. It lacks the tuple's flags.
    #[inline]
    pub fn tuple_at(address: u32) -> Value {
        Value::inline(Kind::Tuple, 0).moved(Home::Store, address as usize)
    }

    #[inline]
    pub(super) fn home(self) -> Home {
        match self.tags() & (IN_STORE | IN_NURSERY) {
            0 => Home::Inline,
            IN_STORE => Home::Store,
            _ => Home::Nursery,
        }
    }

    /// The symbol of an inline value, and the address of any other.
    #[inline]
    pub(super) fn payload(self) -> u32 {
        (self.0 >> PAYLOAD_SHIFT) as u32
    }

    /// The word for a node in the nursery. It inherits the flags of its parts.
    #[inline]
    pub(super) fn node(kind: Kind, address: usize, parts: &[Value]) -> Value {
        let inherited = parts.iter().fold(0, |flags, part| flags | part.tags());
        Value(Value::inline(kind, address as u32).0 | IN_NURSERY | inherited & (SYMBOLIC | OPEN))
    }

    /// The word for the same node at another address.
    #[inline]
    pub(super) fn moved(self, home: Home, address: usize) -> Value {
        let tags = self.0 & u64::from(u32::MAX) & !(IN_STORE | IN_NURSERY);
        let home = if home == Home::Store { IN_STORE } else { IN_NURSERY };
        Value((address as u64) << PAYLOAD_SHIFT | tags | home)
    }

    /// The cell in front of the parts of a node.
    #[inline]
    pub(super) fn header(symbol: u32, length: usize) -> Value {
        Value(u64::from(symbol) << PAYLOAD_SHIFT | length as u64)
    }

    /// The number of parts behind a header.
    #[inline]
    pub(super) fn length(self) -> usize {
        self.0 as u32 as usize
    }

    /// The word, or 0 for an integer, whose bits are no tags.
    #[inline]
    fn tags(self) -> u64 {
        self.0 & (self.0 & IS_NO_INTEGER).wrapping_neg()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_gives_back_its_kind_and_its_integer() {
        for kind in KINDS.into_iter().skip(1) {
            assert_eq!(Value::inline(kind, u32::MAX).kind(), kind);
        }
        for number in [0, -1, 0x1f1e, i64::MAX / 2, i64::MIN / 2] {
            let value = Value::small(number).unwrap();
            assert_eq!((value.kind(), value.as_small()), (Kind::SmallInteger, Some(number)));
            assert!(value.is_plain() && value.home() == Home::Inline);
        }
        assert_eq!(Value::small(i64::MAX / 2 + 1), None);
    }
}
