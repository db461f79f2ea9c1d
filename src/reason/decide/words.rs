//! Questions over infinite words: tiny lassos first, and then a search of the Büchi automaton.

use super::{Reasoner, Wanted, Witness, confirm};
use crate::base::budget::Meter;
use crate::base::text::Error;
use crate::logic::automaton::join;
use crate::logic::omega::{Alternating, Atoms, find_word};
use crate::reason::classify::Word;
use crate::reason::satisfy::{Shape, sample};

const SAMPLED_POSITIONS: u32 = 32;

impl Reasoner {
    pub(super) fn find_word<const N: usize>(
        &self,
        wanted: [Wanted; N],
    ) -> Result<Option<Witness>, Error> {
        let (budget, mut atoms) = (&self.budget, Atoms::default());
        let unfolded = wanted
            .iter()
            .map(|(property, _)| property.for_reasoning(budget))
            .collect::<Result<Vec<_>, _>>()?;
        let sides: [_; N] = atoms.gather(
            std::array::from_fn(|side| (&*unfolded[side], &*wanted[side].0.source)),
            budget,
        )?;
        let mut sides = Vec::from_iter(
            sides
                .into_iter()
                .zip(wanted)
                .map(|(side, (_, holds))| if holds { side } else { side.dual() }),
        );
        let all = if N == 1 { sides.remove(0) } else { join(&sides) };

        let (shape, meter) = (Shape::Words(&atoms.actions), &mut Meter::new(budget));
        let sampled = self
            .takes_shortcuts
            .then(|| sample(&all, shape, SAMPLED_POSITIONS, &wanted[0].0.source, meter));
        let word = match sampled.transpose()?.flatten() {
            // The model checker has found this one.
            Some(lasso) => {
                let stem = lasso.edges.items().last().map_or(0, |edge| edge.state.index());
                Word::new(lasso.truths.rows().map(<[_]>::to_vec).collect(), stem, &atoms)
            }
            None => {
                let letters = &mut atoms.letters(budget)?;
                let Some(lasso) = find_word(&Alternating::new(&all, letters)?, letters)? else {
                    return Ok(None);
                };
                let word = Word::of_lasso(lasso, &atoms, letters);
                for (property, holds) in wanted {
                    confirm(property.accepts(&word, budget)? == holds)?;
                }
                word
            }
        };
        Ok(Some(Witness {
            model: word.to_model(|atom| word.is_action(atom)),
            word: Some(word),
            holds_in_first: wanted[0].1,
        }))
    }
}
