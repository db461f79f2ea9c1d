//! Numbers the spellings of labels. This look-up is made for every line of a model, so short
//! spellings are keys of a fixed size, which are hashed and compared without a branch.

use std::hash::{Hash, Hasher};
use std::ops::Range;

use rustc_hash::FxHashMap;

const KEY: usize = 32;

/// A spelling padded with zeros, with its length in the last byte.
#[derive(PartialEq, Eq)]
struct Short([u64; KEY / 8]);

impl Short {
    /// The key of the first `length` of the `bytes`, which must be fewer than all.
    #[inline]
    fn new(bytes: &[u8; KEY], length: usize) -> Short {
        const MASKS: [[u8; KEY]; 2] = [[0xff; KEY], [0; KEY]];
        let mask = MASKS.as_flattened()[KEY - length..].as_chunks().0;
        let words = bytes.as_chunks().0;
        let mut key: [u64; KEY / 8] =
            std::array::from_fn(|i| u64::from_le_bytes(words[i]) & u64::from_le_bytes(mask[i]));
        key[KEY / 8 - 1] |= (length as u64) << 56;
        Short(key)
    }
}

impl Hash for Short {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        // The halves of a wide product, so that a change in any byte reaches every bit.
        let fold = |a: u64, b: u64| {
            let product =
                u128::from(a ^ 0x243f_6a88_85a3_08d3) * u128::from(b ^ 0x9319_8a2e_0370_7345);
            product as u64 ^ (product >> 64) as u64
        };
        let [a, b, c, d] = self.0;
        state.write_u64(fold(a, b) ^ fold(c, d).rotate_left(32));
    }
}

#[derive(Default)]
pub(super) struct Spellings {
    short: FxHashMap<Short, u32>,
    long: FxHashMap<Box<[u8]>, u32>,
}

impl Spellings {
    pub fn len(&self) -> usize {
        self.short.len() + self.long.len()
    }

    /// The number of `text[range]`, if it is known and not too near the end of `text`.
    #[inline]
    pub fn find(&self, text: &[u8], range: Range<usize>) -> Option<u32> {
        match range.len() {
            length @ ..KEY => {
                self.short.get(&Short::new(text[range.start..].first_chunk()?, length)).copied()
            }
            _ => self.long.get(&text[range]).copied(),
        }
    }

    /// The number of `spelling`; a new one gets the next.
    pub fn add(&mut self, spelling: &[u8]) -> u32 {
        let next = self.len() as u32;
        if spelling.len() >= KEY {
            return *self.long.entry(spelling.into()).or_insert(next);
        }
        let mut padded = [0; KEY];
        padded[..spelling.len()].copy_from_slice(spelling);
        *self.short.entry(Short::new(&padded, spelling.len())).or_insert(next)
    }
}
