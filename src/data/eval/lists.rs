//! The operations on lists that walk along them. Each is linear in its left operand.

use super::builtins::Computed;
use super::{Evaluator, Halt};
use crate::data::values::Value;

impl Evaluator<'_> {
    /// The items, if the list ends in `[]`.
    pub(in crate::data) fn whole_list(&mut self, list: Value) -> Result<Option<Vec<Value>>, Halt> {
        let Some(length) = self.heap.length(list) else { return Ok(None) };
        self.spend(length as usize)?;
        Ok(Some(self.heap.items(list).0))
    }

    pub(super) fn length(&mut self, list: Value) -> Option<Value> {
        if let Some(length) = self.heap.length(list) {
            return Some(Value::count(length));
        }
        let (front, rest) = self.heap.items(list);
        rest.is_open().then(|| self.at_least(front.len()))
    }

    pub(super) fn without_last(&mut self, list: Value) -> Computed {
        let items = self.whole_list(list)?.unwrap_or_default();
        Ok(items.split_last().map(|(_, front)| self.heap.list(front, Value::EMPTY_LIST)))
    }

    pub(super) fn concatenate(&mut self, left: Value, right: Value) -> Computed {
        if right == Value::EMPTY_LIST {
            return Ok(Some(left));
        }
        Ok(self.whole_list(left)?.map(|items| self.heap.list(&items, right)))
    }

    pub(super) fn item_at(&mut self, mut list: Value, index: Value) -> Computed {
        let Some(index) = index.as_small().filter(|&index| index >= 0) else { return Ok(None) };
        let mut skipped = 0;
        while let Some((head, tail)) = self.heap.split(list) {
            if skipped == index {
                self.spend(skipped as usize / 4)?;
                return Ok(Some(head));
            }
            list = tail;
            skipped += 1;
        }
        self.spend(skipped as usize / 4)?;
        Ok(None)
    }

    pub(super) fn list_has(&mut self, mut list: Value, item: Value) -> Computed {
        let mut is_decided = true;
        while let Some((head, tail)) = self.heap.split(list) {
            self.spend(1)?;
            match self.equal(item, head)? {
                Some(true) => return Ok(Some(Value::TRUE)),
                Some(false) => {}
                None => is_decided = false,
            }
            list = tail;
        }
        Ok((is_decided && list == Value::EMPTY_LIST).then_some(Value::FALSE))
    }
}
