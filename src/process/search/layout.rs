//! How a global state is packed into words: a field of bits for each component.

use crate::base::collections::IdVec;
use crate::process::expand::{Change, Local};
use crate::process::network::ComponentId;

#[derive(Clone, Copy)]
struct Field {
    word: usize,
    shift: u32,
    /// The highest number that fits.
    mask: u64,
}

#[derive(Clone)]
pub(super) struct Layout {
    /// No field spans two words.
    fields: IdVec<ComponentId, Field>,
    pub word_count: usize,
}

impl Layout {
    /// A layout in which the `highest` number of each component fits. Bits that are left over in a word
    /// are shared out, so that the layout lasts as long as it can.
    pub fn for_numbers(highest: &[Local]) -> Layout {
        let mut words: Vec<Vec<u32>> = vec![Vec::new()];
        let mut used = 0;
        for &number in highest {
            let width = (Local::BITS - number.leading_zeros()).max(1);
            if used + width > u64::BITS {
                words.push(Vec::new());
                used = 0;
            }
            used += width;
            let last = words.len() - 1;
            words[last].push(width);
        }
        let mut fields = IdVec::default();
        for (word, widths) in words.iter().enumerate() {
            let spare = (u64::BITS - widths.iter().sum::<u32>()) / widths.len() as u32;
            let mut shift = 0;
            for width in widths {
                let width = (width + spare).min(Local::BITS);
                fields.add(Field { word, shift, mask: (1 << width) - 1 });
                shift += width;
            }
        }
        Layout { fields, word_count: words.len() }
    }

    pub fn component_count(&self) -> usize {
        self.fields.len()
    }

    #[inline]
    pub fn fits(&self, change: Change) -> bool {
        u64::from(change.local) <= self.fields[change.component].mask
    }

    #[inline]
    pub fn set(&self, key: &mut [u64], change: Change) {
        let Field { word, shift, mask } = self.fields[change.component];
        key[word] = (key[word] & !(mask << shift)) | (u64::from(change.local) << shift);
    }

    #[inline]
    pub fn unpack(&self, key: &[u64], state: &mut Vec<Local>) {
        state.clear();
        state.extend(
            self.fields
                .items()
                .iter()
                .map(|field| ((key[field.word] >> field.shift) & field.mask) as Local),
        );
    }

    /// Appends the words of a state to `keys`.
    pub fn pack(&self, state: &[Local], keys: &mut Vec<u64>) {
        let first = keys.len();
        keys.resize(first + self.word_count, 0);
        for (component, &local) in self.fields.ids().zip(state) {
            self.set(&mut keys[first..], Change { component, local });
        }
    }
}
