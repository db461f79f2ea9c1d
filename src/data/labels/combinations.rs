//! The multi-actions that can be made of one offer for each action.
//!
//! Mostly each action has one offer at most, and the combinations are listed. Wildcards can give more
//! combinations than there are labels, and then each label is tested instead.

use super::index::OfferId;
use crate::data::eval::{Evaluator, Halt};

impl Evaluator<'_> {
    /// At least those combinations of the `choices` that some label has. Each is sorted, as is the list.
    pub(super) fn combinations(
        &mut self,
        choices: Vec<Vec<OfferId>>,
    ) -> Result<Vec<Vec<OfferId>>, Halt> {
        if choices.iter().any(Vec::is_empty) {
            return Ok(Vec::new());
        }
        let spelling_count = self.labels.as_ref().map_or(0, |labels| labels.spellings.len());
        let count = choices.iter().map(Vec::len).fold(1, usize::saturating_mul);
        let mut combinations = if count <= spelling_count {
            self.all_combinations(&choices)?
        } else {
            self.combinations_in_labels(choices)?
        };
        combinations.sort_unstable();
        combinations.dedup();
        Ok(combinations)
    }

    fn all_combinations(&mut self, choices: &[Vec<OfferId>]) -> Result<Vec<Vec<OfferId>>, Halt> {
        let mut combinations = vec![Vec::new()];
        for offers in choices {
            self.spend(combinations.len() * offers.len())?;
            let extended = |front: &Vec<OfferId>, offer| [&front[..], &[offer]].concat();
            let with_each = |front| offers.iter().map(move |&offer| extended(front, offer));
            combinations = combinations.iter().flat_map(with_each).collect();
        }
        for combination in &mut combinations {
            combination.sort_unstable();
        }
        Ok(combinations)
    }

    fn combinations_in_labels(
        &mut self,
        mut choices: Vec<Vec<OfferId>>,
    ) -> Result<Vec<Vec<OfferId>>, Halt> {
        for offers in &mut choices {
            offers.sort_unstable();
        }
        // An action with few offers fails soonest.
        choices.sort_by_key(Vec::len);
        let Some(labels) = &self.labels else { return Ok(Vec::new()) };
        let of_same_size = labels.spellings.keys().filter(|own| own.len() == choices.len());
        let candidates: Vec<_> = of_same_size.map(|own| own.to_vec()).collect();
        self.spend(labels.spellings.len())?;

        let mut combinations = Vec::new();
        for candidate in candidates {
            if self.can_share_out(&candidate, &choices)? {
                combinations.push(candidate);
            }
        }
        Ok(combinations)
    }

    /// Whether each of the sorted `choices` can take another one of the `offers`.
    fn can_share_out(
        &mut self,
        offers: &[OfferId],
        choices: &[Vec<OfferId>],
    ) -> Result<bool, Halt> {
        let Some((first, other_choices)) = choices.split_first() else { return Ok(true) };
        for (place, offer) in offers.iter().enumerate() {
            self.spend(offers.len())?;
            if first.binary_search(offer).is_ok() {
                let other_offers = [&offers[..place], &offers[place + 1..]].concat();
                if self.can_share_out(&other_offers, other_choices)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}
