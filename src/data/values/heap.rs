//! One evaluator's view of all values: its own nursery, and the shared store.
//!
//! Nodes never change, and parts are older than their node. So the nodes since a [`Mark`] can be
//! dropped together, or compacted to those that some roots still reach. Making a node takes constant
//! time. Keeping and compacting are linear in the nodes that move.

use rustc_hash::{FxHashMap, FxHashSet};

use super::store::Store;
use super::word::{Home, Kind, Value};

/// Less garbage than this, in words, is not worth a compaction.
const COMPACTION_THRESHOLD: usize = 1 << 16;

/// A moment in the life of a nursery.
#[derive(Clone, Copy, Default)]
pub(crate) struct Mark(usize);

pub(crate) struct Heap<'a> {
    store: &'a Store,
    /// Each node is a header and its parts.
    nursery: Vec<Value>,
    /// More than twice what the last compaction has left, so that compacting costs a constant for each node.
    tolerated_growth: usize,
    scratch: Scratch,
}

/// What moving nodes needs. It is kept for its capacity.
#[derive(Default)]
struct Scratch {
    moved: FxHashMap<Value, Value>,
    waiting: Vec<Value>,
    cells: Vec<Value>,
}

impl<'a> Heap<'a> {
    pub fn new(store: &'a Store) -> Self {
        let scratch = Scratch::default();
        Heap { store, nursery: Vec::new(), tolerated_growth: COMPACTION_THRESHOLD, scratch }
    }

    #[inline]
    pub fn add(&mut self, kind: Kind, symbol: u32, parts: &[Value]) -> Value {
        if parts.is_empty() {
            return Value::inline(kind, symbol);
        }
        let value = Value::node(kind, self.nursery.len(), parts);
        self.nursery.push(Value::header(symbol, parts.len()));
        self.nursery.extend_from_slice(parts);
        value
    }

    #[inline]
    pub fn parts(&self, value: Value) -> &[Value] {
        self.open(value).1
    }

    #[inline]
    pub fn symbol(&self, value: Value) -> u32 {
        self.open(value).0
    }

    /// The symbol and the parts.
    #[inline]
    pub fn open(&self, value: Value) -> (u32, &[Value]) {
        let cells = match value.home() {
            Home::Inline => return (value.payload(), &[]),
            Home::Store => self.store.cells(value),
            Home::Nursery => &self.nursery[value.payload() as usize..],
        };
        (cells[0].payload(), &cells[1..=cells[0].length()])
    }

    /// What a pattern looks at: the value without its parts, and those. All lists that are not
    /// empty are alike, and so are such sets and such bags.
    #[inline]
    pub fn outermost(&self, value: Value) -> (Value, &[Value]) {
        if value.home() == Home::Inline {
            return (value, &[]);
        }
        let (symbol, parts) = self.open(value);
        let key = match value.kind() {
            kind @ (Kind::List | Kind::Set | Kind::Bag) => Value::not_empty(kind),
            kind => Value::inline(kind, symbol),
        };
        (key, parts)
    }

    #[inline]
    pub fn prepend(&mut self, head: Value, tail: Value) -> Value {
        let length = self.length(tail).map_or(0, |length| length + 1);
        self.add(Kind::List, length, &[head, tail])
    }

    /// `items` in front of `rest`.
    pub fn list(&mut self, items: &[Value], rest: Value) -> Value {
        items.iter().rev().fold(rest, |tail, &head| self.prepend(head, tail))
    }

    /// `None` unless the value is a list that ends in `[]`.
    #[inline]
    pub fn length(&self, list: Value) -> Option<u32> {
        match list {
            Value::EMPTY_LIST => Some(0),
            _ if list.is(Kind::List) => Some(self.symbol(list)).filter(|&length| length > 0),
            _ => None,
        }
    }

    /// The head and the tail, if the value is a list that has them.
    #[inline]
    pub fn split(&self, list: Value) -> Option<(Value, Value)> {
        match *self.parts(list) {
            [head, tail] if list.is(Kind::List) => Some((head, tail)),
            _ => None,
        }
    }

    /// The items at the front of a list, and what follows them: `[]`, unless that has not reduced.
    pub fn items(&self, mut list: Value) -> (Vec<Value>, Value) {
        let mut items = Vec::new();
        while let Some((head, tail)) = self.split(list) {
            items.push(head);
            list = tail;
        }
        (items, list)
    }

    /// The first of `roots` and of the values inside them that passes `test`. Plain values are not entered.
    pub fn find_symbolic(&self, roots: &[Value], test: impl Fn(Value) -> bool) -> Option<Value> {
        let mut seen = FxHashSet::default();
        let mut waiting: Vec<_> = roots.iter().rev().copied().collect();
        while let Some(value) = waiting.pop() {
            if value.is_plain() || !seen.insert(value) {
                continue;
            }
            if test(value) {
                return Some(value);
            }
            waiting.extend(self.parts(value).iter().rev());
        }
        None
    }

    pub fn name(&mut self, name: &str) -> Value {
        let bytes: Vec<_> = name.bytes().map(|byte| Value::count(byte.into())).collect();
        self.add(Kind::Name, 0, &bytes)
    }

    pub fn name_text(&self, name: Value) -> String {
        let bytes = self.parts(name).iter().filter_map(|byte| byte.as_small());
        String::from_utf8_lossy(&bytes.map(|byte| byte as u8).collect::<Vec<_>>()).into_owned()
    }

    /// The words in the nursery.
    #[inline]
    pub fn words(&self) -> usize {
        self.nursery.len()
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark(self.nursery.len())
    }

    /// Drops the values that have been made since `mark`, unless they were kept.
    #[inline]
    pub fn release(&mut self, mark: Mark) {
        self.nursery.truncate(mark.0);
    }

    /// The same value in the store, where it lasts and is unique.
    #[inline]
    pub fn keep(&mut self, value: Value) -> Value {
        if value.home() == Home::Nursery { self.move_to_store(value) } else { value }
    }

    fn move_to_store(&mut self, value: Value) -> Value {
        let store = self.store;
        let cells = &self.nursery[value.payload() as usize..];
        let cells = &cells[..=cells[0].length()];
        if cells[1..].iter().all(|part| part.home() != Home::Nursery) {
            return store.intern(value, cells);
        }
        let mut roots = [value];
        self.move_nodes(Mark::default(), &mut roots, |node, cells| store.intern(node, cells));
        roots[0]
    }

    #[inline]
    pub fn is_worth_compacting(&self, mark: Mark) -> bool {
        self.nursery.len() > mark.0 + self.tolerated_growth
    }

    /// Drops the values since `mark` that the `roots` do not reach. The roots get new words.
    #[cold]
    pub fn compact(&mut self, mark: Mark, roots: &mut [Value]) {
        let mut survivors = Vec::new();
        self.move_nodes(mark, roots, |node, cells| {
            let address = mark.0 + survivors.len();
            survivors.extend_from_slice(cells);
            node.moved(Home::Nursery, address)
        });
        self.tolerated_growth = COMPACTION_THRESHOLD + 4 * survivors.len();
        self.release(mark);
        self.nursery.append(&mut survivors);
    }

    /// Hands each node since `mark` that the roots reach to `place`, once, with its parts moved before it.
    fn move_nodes(
        &mut self,
        mark: Mark,
        roots: &mut [Value],
        mut place: impl FnMut(Value, &[Value]) -> Value,
    ) {
        let must_move =
            |value: &Value| value.home() == Home::Nursery && value.payload() as usize >= mark.0;
        let Scratch { moved, waiting, cells } = &mut self.scratch;
        waiting.extend(roots.iter().copied().filter(must_move));
        while let Some(&node) = waiting.last() {
            if moved.contains_key(&node) {
                waiting.pop();
                continue;
            }
            let old = &self.nursery[node.payload() as usize..];
            let depth = waiting.len();
            cells.clear();
            cells.push(old[0]);
            for part in &old[1..=old[0].length()] {
                if !must_move(part) {
                    cells.push(*part);
                } else if let Some(&new) = moved.get(part) {
                    cells.push(new);
                } else {
                    waiting.push(*part);
                }
            }
            if waiting.len() == depth {
                moved.insert(node, place(node, cells));
                waiting.pop();
            }
        }
        for root in roots.iter_mut().filter(|root| must_move(root)) {
            *root = moved[root];
        }
        // Clearing takes time in the capacity, so a table that was once large must not stay so.
        moved.clear();
        moved.shrink_to(32);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn numbers(heap: &mut Heap, count: u32) -> Value {
        heap.list(&(0..count).map(Value::count).collect::<Vec<_>>(), Value::EMPTY_LIST)
    }

    #[test]
    fn threads_keep_equal_values_as_one_word() {
        let store = Store::default();
        let keep_all = |lengths: Vec<u32>| {
            let mut heap = Heap::new(&store);
            let mut kept = vec![Value::ZERO; lengths.len()];
            for length in lengths {
                let list = numbers(&mut heap, length);
                kept[length as usize] = heap.keep(list);
            }
            kept
        };
        std::thread::scope(|scope| {
            let upwards = scope.spawn(|| keep_all((0..200).collect()));
            assert_eq!(keep_all((0..200).rev().collect()), upwards.join().unwrap());
        });
    }

    #[test]
    fn compacting_leaves_what_the_roots_reach_and_shares_it() {
        let store = Store::default();
        let mut heap = Heap::new(&store);
        let older = numbers(&mut heap, 3);
        let mark = heap.mark();
        let mut tree = older;
        for _ in 0..100 {
            numbers(&mut heap, 50);
            tree = heap.add(Kind::Tuple, 0, &[tree, tree]);
        }
        let kept = heap.keep(tree);
        let mut roots = [tree, older];
        heap.compact(mark, &mut roots);
        assert_eq!(heap.words(), 3 * 3 + 100 * 3);
        assert!(heap.same(roots[0], kept) && roots[1] == older);
    }
}
