//! Numbers the spellings of labels.
//!
//! This look-up is made for every line of a model. So short spellings are keys of a fixed size, which
//! are hashed and compared without a branch.

use std::hash::{Hash, Hasher};
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::model::LabelId;

/// A spelling is short if it has fewer bytes than this.
const KEY_BYTES: usize = 32;
const KEY_WORDS: usize = KEY_BYTES / 8;

/// A short spelling, padded with zeros, with its length in the last byte.
#[derive(PartialEq, Eq)]
struct ShortKey([u64; KEY_WORDS]);

impl ShortKey {
    /// The key of the first `length` of the `bytes`, which must be fewer than all.
    #[inline]
    fn new(bytes: &[u8; KEY_BYTES], length: usize) -> ShortKey {
        // A window into this table is a mask that keeps `length` bytes and clears the others.
        const ONES_THEN_ZEROS: [[u8; KEY_BYTES]; 2] = [[0xff; KEY_BYTES], [0; KEY_BYTES]];
        let (masks, _) = ONES_THEN_ZEROS.as_flattened()[KEY_BYTES - length..].as_chunks();
        let (words, _) = bytes.as_chunks();
        let mut key: [u64; KEY_WORDS] =
            std::array::from_fn(|i| u64::from_le_bytes(words[i]) & u64::from_le_bytes(masks[i]));
        key[KEY_WORDS - 1] |= (length as u64) << 56;
        ShortKey(key)
    }
}

impl Hash for ShortKey {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        let [a, b, c, d] = self.0;
        state.write_u64(folded_multiply(a, b) ^ folded_multiply(c, d).rotate_left(32));
    }
}

/// Combines the two halves of a 128-bit product, so that a change in any byte reaches every bit. The
/// constants are arbitrary, and keep a word of padding from making the product zero.
#[inline]
fn folded_multiply(a: u64, b: u64) -> u64 {
    let product = u128::from(a ^ 0x243f_6a88_85a3_08d3) * u128::from(b ^ 0x9319_8a2e_0370_7345);
    product as u64 ^ (product >> 64) as u64
}

/// Gives each spelling a label id, in the order of their arrival. These are not the model's ids.
#[derive(Default)]
pub(super) struct Spellings {
    short: FxHashMap<ShortKey, LabelId>,
    long: FxHashMap<Box<[u8]>, LabelId>,
}

impl Spellings {
    /// The id of `text[range]`, if it is known. A short spelling is not found near the end of `text`,
    /// where a whole key cannot be loaded.
    #[inline]
    pub fn find(&self, text: &[u8], range: Range<usize>) -> Option<LabelId> {
        if range.len() < KEY_BYTES {
            let key = ShortKey::new(text[range.start..].first_chunk()?, range.len());
            self.short.get(&key).copied()
        } else {
            self.long.get(&text[range]).copied()
        }
    }

    /// The id of `spelling`. A new one gets the next id.
    pub fn add(&mut self, spelling: &[u8]) -> LabelId {
        let next = LabelId::new(self.short.len() + self.long.len());
        if spelling.len() >= KEY_BYTES {
            return *self.long.entry(spelling.into()).or_insert(next);
        }
        let mut padded = [0; KEY_BYTES];
        padded[..spelling.len()].copy_from_slice(spelling);
        *self.short.entry(ShortKey::new(&padded, spelling.len())).or_insert(next)
    }
}
