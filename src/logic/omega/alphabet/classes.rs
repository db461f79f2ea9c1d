//! Letter classes: two letters are in one class if none of some guards tells them apart.
//!
//! An algorithm that would go through the letters goes through the classes instead. There can be 2^k
//! classes for k guards, and finding them takes an operation on diagrams for each class and guard.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::letters::{Guard, Letters, NO_LETTER};
use crate::base::text::Error;

/// With more classes than this, reductions compare guards as they stand, or are left out.
const MAX_NUMBERED_CLASSES: usize = 512;

impl Letters<'_> {
    /// The coarsest partition of the letters in which each guard is a union of classes.
    pub fn classes(&mut self, guards: impl Iterator<Item = Guard>) -> Result<Vec<Guard>, Error> {
        let mut classes = vec![self.all];
        for guard in distinct(guards) {
            self.split_classes(&mut classes, guard)?;
            self.check_edges(classes.len())?;
        }
        Ok(classes)
    }

    /// Splits each class that lies partly inside `guard` and partly outside.
    fn split_classes(&mut self, classes: &mut Vec<Guard>, guard: Guard) -> Result<(), Error> {
        for index in 0..classes.len() {
            let class = classes[index];
            let inside = self.and(class, guard)?;
            if inside != NO_LETTER && inside != class {
                classes[index] = inside;
                classes.push(self.minus(class, guard)?);
            }
        }
        Ok(())
    }
}

fn distinct(guards: impl Iterator<Item = Guard>) -> Vec<Guard> {
    let mut guards: Vec<Guard> = guards.collect();
    guards.sort_unstable();
    guards.dedup();
    guards
}

/// The classes of some guards, numbered, so that each of those guards is a set of bits.
pub(crate) struct LetterClasses {
    pub count: usize,
    /// For each guard, a bit for each class that it contains.
    masks: FxHashMap<Guard, Vec<u64>>,
}

impl LetterClasses {
    /// `None` if there are too many classes.
    pub fn new(
        guards: impl Iterator<Item = Guard> + Clone,
        letters: &mut Letters,
    ) -> Result<Option<LetterClasses>, Error> {
        let mut classes = vec![letters.all];
        for guard in distinct(guards.clone()) {
            letters.split_classes(&mut classes, guard)?;
            if classes.len() > MAX_NUMBERED_CLASSES {
                return Ok(None);
            }
        }
        let mut masks = FxHashMap::default();
        for guard in guards {
            if let Entry::Vacant(entry) = masks.entry(guard) {
                entry.insert(mask_of(guard, &classes, letters)?);
            }
        }
        Ok(Some(LetterClasses { count: classes.len(), masks }))
    }

    /// A bit for each class that the guard contains.
    pub fn mask(&self, guard: Guard) -> &[u64] {
        &self.masks[&guard]
    }

    /// The numbers of the classes that the guard contains, rising.
    pub fn within(&self, guard: Guard) -> impl Iterator<Item = usize> {
        let mask = self.mask(guard);
        (0..self.count).filter(|class| (mask[class / 64] >> (class % 64)) & 1 == 1)
    }
}

fn mask_of(guard: Guard, classes: &[Guard], letters: &mut Letters) -> Result<Vec<u64>, Error> {
    let mut mask = vec![0; classes.len().div_ceil(64)];
    for (number, &class) in classes.iter().enumerate() {
        if letters.intersect(class, guard)? {
            mask[number / 64] |= 1 << (number % 64);
        }
    }
    Ok(mask)
}
