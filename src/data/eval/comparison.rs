//! mCRL2's `==`, `<` and `<=`, from which the other comparisons follow.
//!
//! A value equals itself. Then come the specification's own equations, and then the structure. The
//! result is `None` where the comparison does not reduce.

use super::{Evaluator, Halt};
use crate::data::Comparison;
use crate::data::types::builtins::Builtin;
use crate::data::types::signature::FunctionId;
use crate::data::types::sorts::ANY;
use crate::data::values::{Kind, Value};

pub(super) type Truth = Result<Option<bool>, Halt>;

/// From this depth on, two values are kept, so that their parts are told apart at once and not by a walk.
const DEEP: u32 = 256;

/// Whether values of this kind differ as soon as their outermost parts do.
fn is_built(kind: Kind) -> bool {
    let is_simple = kind.is_number() || kind == Kind::Boolean;
    is_simple || matches!(kind, Kind::Construction | Kind::Compared | Kind::List | Kind::Named)
}

fn is_collection(kind: Kind) -> bool {
    matches!(kind, Kind::Set | Kind::Bag | Kind::GeneralSet | Kind::GeneralBag)
}

impl Evaluator<'_> {
    pub(super) fn compare(&mut self, comparison: Comparison, left: Value, right: Value) -> Truth {
        match comparison {
            Comparison::Equal => self.equal(left, right),
            Comparison::Unequal => Ok(self.equal(left, right)?.map(|holds| !holds)),
            Comparison::Less | Comparison::AtMost => self.is_below(comparison, left, right),
            Comparison::Greater | Comparison::AtLeast => {
                self.is_below(comparison.mirrored(), right, left)
            }
        }
    }

    #[inline]
    pub fn equal(&mut self, left: Value, right: Value) -> Truth {
        if left.is_plain() && right.is_plain() {
            return Ok(Some(self.heap.same(left, right)));
        }
        if self.is_certainly_same(left, right) {
            return Ok(Some(true));
        }
        self.equal_by_parts(left, right)
    }

    /// Two unknown values can look alike and yet differ.
    fn is_certainly_same(&self, left: Value, right: Value) -> bool {
        !left.is_open() && self.heap.same(left, right)
    }

    /// One pair of parts that differ decides, whatever the others are.
    fn equal_by_parts(&mut self, left: Value, right: Value) -> Truth {
        let mut all = Some(true);
        let mut waiting = vec![(left, right)];
        while let Some((left, right)) = waiting.pop() {
            self.spend(1)?;
            let own = if left.is_plain() && right.is_plain() || left == right && !left.is_open() {
                Some(self.heap.same(left, right))
            } else if let Some(own) = self.by_own_equations(Comparison::Equal, left, right)? {
                own.as_boolean()
            } else if is_built(left.kind()) && is_built(right.kind()) {
                let (left_key, lefts) = self.heap.outermost(left);
                let (right_key, rights) = self.heap.outermost(right);
                waiting.extend(lefts.iter().copied().zip(rights.iter().copied()).rev());
                Some(left_key == right_key && lefts.len() == rights.len())
            } else {
                self.equal_without_parts(left, right)?
            };
            match own {
                Some(true) => {}
                Some(false) => return Ok(Some(false)),
                None => all = None,
            }
        }
        Ok(all)
    }

    fn equal_without_parts(&mut self, left: Value, right: Value) -> Truth {
        if left.is_open() || right.is_open() {
            Ok(self.compare_intervals(Comparison::Equal, left, right))
        } else if self.heap.same(left, right) {
            Ok(Some(true))
        } else if is_collection(left.kind()) && is_collection(right.kind()) {
            self.equal_collections(left, right)
        } else if self.is_function(left) && self.is_function(right) {
            self.equal_functions(left, right)
        } else {
            Ok(None)
        }
    }

    /// The result of an equation for this comparison on the sort of the values, if one applies.
    fn by_own_equations(
        &mut self,
        comparison: Comparison,
        left: Value,
        right: Value,
    ) -> Result<Option<Value>, Halt> {
        let signature = &self.program.signature;
        let sort_of = |value: Value| {
            let (symbol, arguments) = self.heap.open(value);
            let has_function = value.is(Kind::Compared) || value.is(Kind::Call);
            has_function
                .then(|| signature.result_after(FunctionId::from_u32(symbol), arguments.len()))?
        };
        let sort = sort_of(left).or_else(|| sort_of(right));
        let Some(function) = sort.and_then(|sort| signature.own_comparison(comparison, sort))
        else {
            return Ok(None);
        };
        if self.is_certainly_same(left, right) {
            return Ok(Some(Value::boolean(comparison != Comparison::Less)));
        }
        self.by_equations(function, &[left, right])
    }

    /// `<` or `<=`. Sets and bags go by inclusion, structures by the order of their constructors, and
    /// then fields and lists lexicographically.
    fn is_below(&mut self, comparison: Comparison, mut left: Value, mut right: Value) -> Truth {
        let mut descents = 0;
        'descend: loop {
            self.spend(1)?;
            if left == right && !left.is_open() {
                return Ok(Some(comparison == Comparison::AtMost));
            }
            if let Some(own) = self.by_own_equations(comparison, left, right)? {
                return Ok(own.as_boolean());
            }
            if !self.are_alike_in_order(left, right) {
                return self.is_below_at_top(comparison, left, right);
            }
            let count = self.heap.parts(left).len();
            for place in 0..count - 1 {
                let own = self.heap.parts(left)[place];
                let other = self.heap.parts(right)[place];
                if own.is_plain() && other.is_plain() {
                    if self.heap.same(own, other) {
                        continue;
                    }
                    // The first difference decides, and there `<` and `<=` agree.
                    (left, right) = (own, other);
                    descents += 1;
                    if descents == DEEP {
                        (left, right) = (self.heap.keep(left), self.heap.keep(right));
                    }
                    continue 'descend;
                }
                let is_less = self.is_below(Comparison::Less, own, other)?;
                if is_less != Some(false) {
                    return Ok(is_less);
                }
                let is_equal = self.equal(own, other)?;
                if is_equal != Some(true) {
                    return Ok(is_equal);
                }
            }
            left = self.heap.parts(left)[count - 1];
            right = self.heap.parts(right)[count - 1];
        }
    }

    /// Whether only the parts of two values can tell their order.
    fn are_alike_in_order(&self, left: Value, right: Value) -> bool {
        let (key, parts) = self.heap.outermost(left);
        let is_ordered = left.is(Kind::List) || self.is_of_structure(left);
        is_ordered && !parts.is_empty() && key == self.heap.outermost(right).0
    }

    fn is_of_structure(&self, value: Value) -> bool {
        let signature = &self.program.signature;
        let sort = self.construction(value).map(|(own, _)| signature.functions[own].result);
        sort.is_some_and(|sort| signature.structures.contains(&sort))
    }

    fn is_below_at_top(&mut self, comparison: Comparison, left: Value, right: Value) -> Truth {
        let is_ordered = |value: Value| {
            let kind = value.kind();
            kind.is_number()
                || kind == Kind::Boolean
                || kind == Kind::List
                || self.is_of_structure(value)
        };
        if is_ordered(left) && is_ordered(right) {
            return Ok(Some(comparison.accepts(self.heap.order(left, right))));
        }
        if left.is_open() || right.is_open() {
            return Ok(self.compare_intervals(comparison, left, right));
        }
        if self.heap.same(left, right) {
            return Ok(Some(comparison == Comparison::AtMost));
        }
        if !is_collection(left.kind()) || !is_collection(right.kind()) {
            return Ok(None);
        }
        match self.is_included(left, right)? {
            Some(true) if comparison == Comparison::Less => {
                Ok(self.is_included(right, left)?.map(|is_included| !is_included))
            }
            other => Ok(other),
        }
    }

    fn is_included(&mut self, part: Value, whole: Value) -> Truth {
        let (difference, empty) = match part.kind() {
            Kind::Set | Kind::GeneralSet => (Builtin::Difference, Value::EMPTY_SET),
            _ => (Builtin::BagDifference, Value::EMPTY_BAG),
        };
        match self.combine(difference, &[part, whole], ANY)? {
            Some(rest) => self.equal(rest, empty),
            None => Ok(None),
        }
    }
}
