//! Strong simulation, as a safety game on the pairs of states that can be reached together.
//!
//! A *challenge* is a step of the implementation from a pair, and its answers are the pairs after the
//! specification's steps with that label. A pair is lost once a challenge has only lost answers. Losses are
//! passed on at once, so an early difference ends the search. Linear in the pairs and their answers.

use std::collections::VecDeque;

use super::formulas::{FormulaId, Formulas, Piece, as_property};
use super::implementation::Implementation;
use super::prune::prune;
use crate::base::budget::Meter;
use crate::base::collections::{Id, IdVec, Pool, Reachable};
use crate::base::text::Error;
use crate::logic::property::Property;
use crate::model::{Edge, Model, StateId};

enum Pair {}
type PairId = Id<Pair>;
type ChallengeId = Id<Challenge>;

struct Challenge {
    pair: PairId,
    step: Edge,
    open_answers: u32,
}

/// An entry in the list of the challenges that one pair answers.
struct Use {
    challenge: ChallengeId,
    next: Id<Use>,
}

struct Game<'a> {
    implementation: &'a Implementation<'a>,
    specification: &'a Model,
    pairs: Reachable<(StateId, StateId), PairId>,
    challenges: Pool<Challenge>,
    uses: Pool<Use>,
    first_use: IdVec<PairId, Id<Use>>,
    /// For each pair that is lost, a formula that holds in its first state and not in its second.
    reasons: IdVec<PairId, Option<FormulaId>>,
    formulas: Formulas,
}

/// The formulas that show a loss, if the specification does not simulate the implementation.
pub(super) fn find_difference(
    implementation: &Implementation,
    specification: &Model,
    meter: &mut Meter,
) -> Result<Option<Difference>, Error> {
    let mut game = Game {
        implementation,
        specification,
        pairs: Reachable::default(),
        challenges: Pool::default(),
        uses: Pool::default(),
        first_use: IdVec::default(),
        reasons: IdVec::default(),
        formulas: Formulas::default(),
    };
    let initial = game.pair(implementation.model.initial, specification.initial);
    while let Some((pair, _)) = game.pairs.next_to_expand() {
        game.expand(pair, meter)?;
        if let Some(root) = game.reasons[initial] {
            return Ok(Some(Difference { formulas: game.formulas, root }));
        }
    }
    Ok(None)
}

pub(super) struct Difference {
    formulas: Formulas,
    root: FormulaId,
}

impl Difference {
    pub fn into_formula(self, models: [&Model; 2], meter: &mut Meter) -> Result<Property, Error> {
        let mut formula = self.formulas.into_automaton(self.root, meter)?;
        prune(&mut formula, models, meter)?;
        as_property(formula).simplified(meter.budget())
    }
}

impl<'a> Game<'a> {
    fn pair(&mut self, left: StateId, right: StateId) -> PairId {
        let id = self.pairs.number((left, right));
        self.first_use.resize(self.pairs.len(), Id::NONE);
        self.reasons.resize(self.pairs.len(), None);
        id
    }

    /// The targets of the specification's steps that answer `step` in `pair`.
    fn answers(&self, pair: PairId, step: Edge) -> impl Iterator<Item = StateId> + use<'a> {
        let label = self.implementation.counterpart(step.label);
        let edges = self.specification.outgoing[self.pairs.key(pair).1].iter();
        edges.filter(move |edge| Some(edge.label) == label).map(|edge| edge.state)
    }

    fn expand(&mut self, pair: PairId, meter: &mut Meter) -> Result<(), Error> {
        let &(left, right) = self.pairs.key(pair);
        for &step in &self.implementation.model.outgoing[left] {
            meter.spend(1 + self.specification.outgoing[right].len())?;
            let challenge = self.challenges.add(Challenge { pair, step, open_answers: 0 });
            for target in self.answers(pair, step) {
                let answer = self.pair(step.state, target);
                if self.reasons[answer].is_none() {
                    self.challenges[challenge].open_answers += 1;
                    self.first_use[answer] =
                        self.uses.add(Use { challenge, next: self.first_use[answer] });
                }
            }
            // A pair takes about four times the memory of an answer.
            let size = 4 * self.pairs.len() + self.challenges.len() + self.uses.len();
            meter.budget().check_size(size as u64, "positions")?;
            if self.challenges[challenge].open_answers == 0 {
                self.lose(challenge);
                break;
            }
        }
        Ok(())
    }

    /// Gives up the pair of a challenge without an answer, and then all that depend on it, nearest first.
    fn lose(&mut self, first: ChallengeId) {
        let mut failed = VecDeque::from([first]);
        while let Some(id) = failed.pop_front() {
            let Challenge { pair, step, .. } = self.challenges[id];
            if self.reasons[pair].is_some() {
                continue;
            }
            let answers = self
                .answers(pair, step)
                .filter_map(|target| self.pairs.find(&(step.state, target)));
            let operands = answers.filter_map(|answer| self.reasons[answer]).collect();
            let then = self.formulas.add(Piece::And(operands));
            let label = self.implementation.model.labels.text(step.label);
            self.reasons[pair] = Some(self.formulas.step(label, then));

            let mut next = self.first_use[pair];
            while let Some(own) = self.uses.get(next) {
                let challenge = &mut self.challenges[own.challenge];
                challenge.open_answers -= 1;
                if challenge.open_answers == 0 {
                    failed.push_back(own.challenge);
                }
                next = own.next;
            }
        }
    }
}
