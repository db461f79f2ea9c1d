//! Whether a language counts. It has a formula of LTL just if it does not, that is, if its syntactic
//! monoid is aperiodic: for each finite word v, v^n and v^(n+1) are interchangeable once n is large.
//!
//! Two finite words x and y are interchangeable in Arnold's congruence if the language never tells
//! u x w z^ω from u y w z^ω, nor u (x w)^ω from u (y w)^ω. All that matters of a finite word is its
//! *profile* in a deterministic automaton, so this is decided on the monoid of the profiles. That can
//! be exponential in the states.

use crate::base::budget::Meter;
use crate::base::collections::{Id, IdVec, Reachable};
use crate::base::text::Error;
use crate::logic::omega::alphabet::{Guard, Letters};
use crate::logic::omega::parity::Parity;
use crate::logic::omega::table::TableStateId;
use crate::logic::omega::verdict::Verdict;

/// The proof that a language counts.
pub(super) struct Counter {
    /// The finite word whose repetitions are counted, as a set of letters for each position.
    pub word: Vec<Guard>,
    /// They are counted modulo this number, which is at least 2.
    pub period: usize,
}

/// Where the run on a finite word ends, and the highest priority that it passes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Run {
    end: TableStateId,
    priority: u32,
}

/// The run from each state on one finite word.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Profile(Box<[Run]>);

impl Profile {
    fn of_empty_word(parity: &Parity) -> Profile {
        Profile(parity.table.row_ids().map(|end| Run { end, priority: 0 }).collect())
    }

    fn run_from(&self, state: TableStateId) -> Run {
        self.0[state.index()]
    }

    fn followed_by(&self, next: &Profile, meter: &mut Meter) -> Result<Profile, Error> {
        // A profile may be kept, so its memory is counted too.
        meter.spend(8 + self.0.len())?;
        let extend = |first: &Run| {
            let second = next.run_from(first.end);
            Run { end: second.end, priority: first.priority.max(second.priority) }
        };
        Ok(Profile(self.0.iter().map(extend).collect()))
    }

    /// The verdict from each state on the word, repeated for ever.
    fn verdicts(&self, meter: &mut Meter) -> Result<Vec<Verdict>, Error> {
        // With as many rounds as there are states, a run gets into its loop, or all the way round it.
        let mut many_rounds = self.clone();
        for _ in 0..self.0.len().next_power_of_two().ilog2() {
            many_rounds = many_rounds.followed_by(&many_rounds, meter)?;
        }
        let verdict = |run: &Run| Verdict::of(many_rounds.run_from(run.end).priority);
        Ok(many_rounds.0.iter().map(verdict).collect())
    }

    /// The powers of the profile that recur, in their order.
    fn recurring_powers(&self, meter: &mut Meter) -> Result<Vec<Profile>, Error> {
        let mut powers = Reachable::<Profile, u32>::starting_at(self.clone());
        let mut first_recurring = 0;
        while let Some((_, power)) = powers.next_to_expand() {
            first_recurring = powers.number(power.followed_by(self, meter)?);
        }
        Ok(powers.keys().skip(first_recurring as usize).cloned().collect())
    }
}

type ProfileId = Id<Profile>;

/// The profiles of all finite words that are not empty, shortest words first.
struct Semigroup {
    of_letters: Vec<Profile>,
    profiles: Reachable<Profile, ProfileId>,
    /// For each profile, the last letter of a word that has it, and the profile of the rest.
    origins: IdVec<ProfileId, (Option<ProfileId>, Guard)>,
}

/// A counter of the language, if it has one.
pub(super) fn find_counter(
    parity: &Parity,
    letters: &mut Letters,
) -> Result<Option<Counter>, Error> {
    let semigroup = Semigroup::new(parity, letters)?;
    let meter = &mut letters.meter;
    let mut languages = None;
    for (id, profile) in semigroup.profiles.iter() {
        let powers = profile.recurring_powers(meter)?;
        for period in 1..=powers.len() {
            if period < powers.len() {
                let languages = match &languages {
                    Some(known) => known,
                    None => &*languages.insert(semigroup.languages(parity, meter)?),
                };
                if !semigroup.are_interchangeable(&powers[0], &powers[period], languages, meter)? {
                    continue;
                }
            }
            if period > 1 {
                return Ok(Some(Counter { word: semigroup.word_of(id), period }));
            }
            break;
        }
    }
    Ok(None)
}

/// For each state a number, which it shares with just the states that have the same language.
type Languages = IdVec<TableStateId, u32>;

impl Semigroup {
    fn new(parity: &Parity, letters: &mut Letters) -> Result<Semigroup, Error> {
        let classes = letters.classes(parity.table.items().iter().map(|edge| edge.guard))?;
        let mut of_letters = Vec::new();
        for &class in &classes {
            let mut runs = Vec::new();
            for state in parity.table.row_ids() {
                let edge = parity.edge_on(state, class, letters)?;
                runs.push(Run { end: edge.target, priority: edge.colour });
            }
            of_letters.push(Profile(runs.into()));
        }

        let mut profiles = Reachable::default();
        let mut origins = IdVec::default();
        let mut prefix = (None, Profile::of_empty_word(parity));
        loop {
            for (letter, &class) in of_letters.iter().zip(&classes) {
                profiles.number(prefix.1.followed_by(letter, &mut letters.meter)?);
                if profiles.len() > origins.len() {
                    origins.add((prefix.0, class));
                }
            }
            let Some((id, profile)) = profiles.next_to_expand() else { break };
            prefix = (Some(id), profile);
        }
        Ok(Semigroup { of_letters, profiles, origins })
    }

    fn word_of(&self, profile: ProfileId) -> Vec<Guard> {
        let mut word = Vec::new();
        let mut rest = Some(profile);
        while let Some(profile) = rest {
            let (prefix, letter) = self.origins[profile];
            word.push(letter);
            rest = prefix;
        }
        word.reverse();
        word
    }

    /// States are told apart by periodic words, and then by the states that their letters lead to.
    fn languages(&self, parity: &Parity, meter: &mut Meter) -> Result<Languages, Error> {
        let mut languages = IdVec::filled(0, parity.state_count());
        for profile in self.profiles.keys() {
            let verdicts = profile.verdicts(meter)?;
            languages =
                refined(&languages, |state| u32::from(verdicts[state.index()] == Verdict::Accept));
        }
        loop {
            let before = languages.clone();
            for letter in &self.of_letters {
                meter.spend(languages.len())?;
                languages = refined(&languages, |state| languages[letter.run_from(state).end]);
            }
            if languages.items() == before.items() {
                return Ok(languages);
            }
        }
    }

    /// Every state is reachable, so the states stand for the words that can come before.
    fn are_interchangeable(
        &self,
        one: &Profile,
        other: &Profile,
        languages: &Languages,
        meter: &mut Meter,
    ) -> Result<bool, Error> {
        let mut runs = one.0.iter().zip(&other.0);
        if runs.any(|(one, other)| languages[one.end] != languages[other.end]) {
            return Ok(false);
        }
        // The two are powers of one word, so they agree if nothing else is in the loop.
        for rest in self.profiles.keys() {
            let with_one = one.followed_by(rest, meter)?.verdicts(meter)?;
            if with_one != other.followed_by(rest, meter)?.verdicts(meter)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Splits the classes by a key, and numbers them in the order of their first states.
fn refined(classes: &Languages, key_of: impl Fn(TableStateId) -> u32) -> Languages {
    let mut numbers = Reachable::<(u32, u32), u32>::default();
    classes.iter().map(|(state, &class)| numbers.number((class, key_of(state)))).collect()
}
