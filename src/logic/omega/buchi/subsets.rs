//! Removes universal branching: a state becomes the set of states that must all accept.
//!
//! Each component has its paths watched in the cheapest way that its priorities allow. A state that
//! only waits gets a mark, which a step has unless it puts that state off (Couvreur, "On-the-fly
//! verification of linear temporal logic", 1999). Büchi components share a breakpoint (Miyano and
//! Hayashi; Theorem 4 of Löding and Thomas). The rest share a Safra tree that looks for a bad path.
//! A universal automaton gives a deterministic one.

use rustc_hash::FxHashMap;

use crate::logic::omega::alphabet::letters::Letters;
use crate::logic::omega::alternating::choices::{Choice, minimal, product};
use crate::logic::omega::alternating::{Alternating, priority};
use crate::logic::omega::buchi::{Buchi, Lasso};

use crate::base::collections::Interner;
use crate::base::graph::safra::Tree;
use crate::base::text::Error;
use crate::logic::omega::table::cycles::Cycles;
use crate::logic::omega::table::{Edge, Table, components, explore, tidy};

/// With more states that wait, they take turns on one mark, since k marks can need 2^k edges.
const MAX_MARKS: usize = 6;
/// A search for a word looks at this many states first, and then at four times as many.
const FIRST_LOOK: usize = 16;

/// A run accepts if it has each of the marks infinitely often, and its highest recurring priority is even.
pub(crate) struct Nondeterministic {
    pub(crate) marked: Buchi,
    /// For each edge, unless all would be even.
    pub(crate) priorities: Option<Vec<u32>>,
}

impl Nondeterministic {
    /// Guesses the highest priority that recurs. The result is trimmed.
    pub fn into_buchi(self, letters: &mut Letters) -> Result<Buchi, Error> {
        let Nondeterministic { marked, priorities } = self;
        let Some(priorities) = priorities else { return marked.trimmed(letters) };
        let cycles = Cycles::new(&marked.table, |index| priorities[index], letters)?;
        let (rows, component) = components(&marked.table, letters)?;
        let mut levels = vec![Vec::new(); rows.row_count()];
        for (index, (source, _)) in marked.table.entries().enumerate() {
            let own = &mut levels[component[source as usize] as usize];
            if let Some(level) = cycles.level(index)
                && let Err(place) = own.binary_search(&level)
            {
                own.insert(place, level);
            }
        }
        // The highest of a component needs no guess.
        let table =
            explore((0, None), letters, |(state, guess): (u32, Option<u32>), keys, letters| {
                let (own, mut edges) = (&levels[component[state as usize] as usize], Vec::new());
                for (edge, index) in
                    marked.table[state].iter().zip(marked.table.start(state) as usize..)
                {
                    let level = cycles.level(index);
                    let mut add = |next: Option<u32>| {
                        let is_good = level.is_some_and(|level| {
                            level % 2 == 0 && Some(level) == next.or(own.last().copied())
                        });
                        let colour =
                            if is_good { edge.colour | 1 << marked.marks } else { edge.colour };
                        edges.push(Edge {
                            target: keys.number((edge.target, next)),
                            colour,
                            ..*edge
                        });
                    };
                    if guess.is_none() || level.is_some() && level <= guess {
                        add(guess);
                    }
                    if guess.is_none()
                        && level.is_some_and(|level| level % 2 == 0 && Some(&level) != own.last())
                    {
                        add(level);
                    }
                }
                tidy(edges, letters)
            })?;
        Buchi { table, marks: marked.marks + 1 }.trimmed(letters)
    }
}

pub(crate) fn nondeterministic(
    alternating: &Alternating,
    letters: &mut Letters,
) -> Result<Nondeterministic, Error> {
    let mut subsets = Subsets::new(alternating);
    subsets.extend(usize::MAX, letters)?;
    Ok(subsets.result())
}

/// A word that is accepted. Only as much is built as it takes to find one.
pub(crate) fn find_word(
    alternating: &Alternating,
    letters: &mut Letters,
) -> Result<Option<Lasso>, Error> {
    let (mut subsets, mut states) = (Subsets::new(alternating), FIRST_LOOK);
    loop {
        let is_whole = subsets.extend(states, letters)?;
        let word = subsets.result().into_buchi(letters)?.word(letters)?;
        if is_whole || word.is_some() {
            return Ok(word);
        }
        states *= 4;
    }
}

#[derive(Clone, PartialEq, Eq)]
enum Watch {
    /// Every path that stays here is good.
    Needless,
    /// With the state's number among those that wait.
    Mark(u32),
    Breakpoint,
    /// With the odd priorities of the component.
    Tree(Vec<u32>),
    /// The whole automaton has one path, so its priorities serve as they are.
    Alone,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Demand {
    /// With burden 1 if it has to pass an even priority before the next breakpoint.
    State(u32),
    PutOff(u32),
    /// A step that the tree follows, with its priority for a burden.
    Path(u32, u32),
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Subset {
    /// Rising, each with whether the breakpoint waits for it.
    states: Vec<(u32, bool)>,
    turn: u32,
    tree: Tree,
}

struct Subsets<'a> {
    alternating: &'a Alternating,
    watches: Vec<Watch>,
    /// The mark of the breakpoint comes after those of the states that wait.
    waiting: u32,
    takes_turns: bool,
    subsets: Interner<Subset>,
    size: usize,
    /// The choices of a state, given whether the breakpoint waits for it, and whose turn it is.
    choices: FxHashMap<(u32, bool, u32), Vec<Choice<Demand>>>,
    table: Table,
    priorities: Vec<u32>,
}

impl<'a> Subsets<'a> {
    fn new(alternating: &'a Alternating) -> Self {
        let (all, mut waiting, is_existential) =
            (alternating.priorities(), 0, alternating.is_existential());
        let watch = |state: usize| {
            let priorities = all.get(&alternating.component[state]).map_or(&[][..], Vec::as_slice);
            let odd =
                Vec::from_iter(priorities.iter().copied().filter(|priority| priority % 2 == 1));
            match odd.last() {
                _ if is_existential => Watch::Alone,
                None => Watch::Needless,
                _ if alternating.only_waits[state] => {
                    waiting += 1;
                    Watch::Mark(waiting - 1)
                }
                Some(highest)
                    if priorities.iter().all(|other| other % 2 == 1 || other > highest) =>
                {
                    Watch::Breakpoint
                }
                _ => Watch::Tree(odd),
            }
        };
        let watches = Vec::from_iter((0..alternating.state_count()).map(watch));
        let (subsets, choices, table, priorities) = Default::default();
        let takes_turns = waiting as usize > MAX_MARKS;
        let mut this = Subsets {
            alternating,
            watches,
            waiting,
            takes_turns,
            subsets,
            size: 0,
            choices,
            table,
            priorities,
        };
        let mut start = Choice::new(
            crate::logic::omega::alphabet::letters::NONE,
            alternating.start.iter().map(|&state| (Demand::State(state), 0)).collect(),
        );
        this.thin(&mut start);
        let first = this.after(&Subset { turn: u32::MAX, ..Subset::default() }, &start).0;
        this.subsets.add(first);
        this
    }

    fn result(&self) -> Nondeterministic {
        let mut table = self.table.clone();
        (table.row_count()..self.subsets.len()).for_each(|_| table.push_row([]));
        let marks = if self.takes_turns { 1 } else { self.waiting }
            + u32::from(self.watches.contains(&Watch::Breakpoint));
        let has_priorities =
            self.watches.iter().any(|watch| matches!(watch, Watch::Tree(_) | Watch::Alone));
        let mut marked = Buchi { table, marks: marks.max(1) };
        let all = marked.all();
        marked.table.items_mut().iter_mut().for_each(|edge| edge.colour &= all);
        Nondeterministic { marked, priorities: has_priorities.then(|| self.priorities.clone()) }
    }

    /// Defines up to `most` subsets, and tells whether that is all of them.
    fn extend(&mut self, most: usize, letters: &mut Letters) -> Result<bool, Error> {
        letters.begin("removing alternation");
        while let Some(subset) = self
            .subsets
            .get(self.table.row_count())
            .filter(|_| self.table.row_count() < most)
            .cloned()
        {
            let keys = Vec::from_iter(
                subset.states.iter().map(|&(state, is_due)| (state, is_due, subset.turn)),
            );
            for &key in &keys {
                if !self.choices.contains_key(&key) {
                    let own = self.choices_of(key, letters)?;
                    self.size += own.len() * 4;
                    self.choices.insert(key, own);
                }
            }
            let mut factors = Vec::from_iter(keys.iter().map(|key| &self.choices[key][..]));
            for choice in product(&mut factors, |choice| self.thin(choice), letters)? {
                let (next, colour, priority) = self.after(&subset, &choice);
                let (size, count) = (next.states.len() + next.tree.size(), self.subsets.len());
                let target = self.subsets.add(next);
                self.size += 1 + if target.index() == count { size / 2 } else { 0 };
                self.table.push_item(Edge { guard: choice.guard, target: target.to_u32(), colour });
                self.priorities.push(priority);
            }
            self.table.push_row([]);
            letters.check_size(self.subsets.len(), self.size)?;
        }
        Ok(self.table.row_count() == self.subsets.len())
    }

    fn choices_of(
        &self,
        (state, is_due, turn): (u32, bool, u32),
        letters: &mut Letters,
    ) -> Result<Vec<Choice<Demand>>, Error> {
        let choices = self.alternating.choices[state].iter().map(|choice| {
            let mut demands = Vec::new();
            for &(target, burden) in &choice.demands {
                let (is_inner, is_odd) =
                    (self.alternating.is_inner(state, target), priority(burden) % 2 == 1);
                demands.push((Demand::State(target), (is_due && is_inner && is_odd).into()));
                demands.extend(match self.watches[target as usize] {
                    Watch::Mark(mark) if is_odd && (!self.takes_turns || mark == turn) => {
                        Some((Demand::PutOff(mark), 0))
                    }
                    Watch::Tree(_) | Watch::Alone if is_inner => {
                        Some((Demand::Path(state, target), burden))
                    }
                    _ => None,
                });
            }
            let mut choice = Choice::new(choice.guard, demands);
            self.thin(&mut choice);
            choice
        });
        minimal(choices, letters)
    }

    /// Drops the states that another one includes, if their paths need no following.
    fn thin(&self, choice: &mut Choice<Demand>) {
        let mut included = Vec::from_iter(
            states_of(choice).flat_map(|(state, _)| &self.alternating.includes[state]).copied(),
        );
        if !included.is_empty() {
            included.sort_unstable();
            let is_spare = |state: u32| {
                matches!(self.watches[state as usize], Watch::Needless | Watch::Mark(_))
                    && included.binary_search(&state).is_ok()
            };
            choice
                .demands
                .retain(|&(demand, _)| !matches!(demand, Demand::State(state) if is_spare(state)));
        }
    }

    /// The subset that a choice leads to, with the marks and the priority of that step.
    fn after(&self, subset: &Subset, choice: &Choice<Demand>) -> (Subset, u32, u32) {
        let is_breakpoint = states_of(choice).all(|(_, is_due)| !is_due);
        let starts_anew =
            |state: u32| is_breakpoint && self.watches[state as usize] == Watch::Breakpoint;
        let states = Vec::from_iter(
            states_of(choice).map(|(state, is_due)| (state, is_due || starts_anew(state))),
        );
        let put_off = choice.demands.iter().filter_map(|&(demand, _)| {
            if let Demand::PutOff(mark) = demand { Some(mark) } else { None }
        });
        let (turn, missing) = match self.takes_turns {
            false => (
                0,
                put_off.fold(0, |all, mark| all | 1 << mark)
                    | u32::from(!is_breakpoint) << self.waiting,
            ),
            true => {
                let (turn, is_round) = if put_off.count() > 0 {
                    (subset.turn, false)
                } else {
                    self.next_turn(subset.turn, &states)
                };
                (turn, u32::from(!is_round) | u32::from(!is_breakpoint) << 1)
            }
        };
        let (tree, priority) = self.follow_paths(&subset.tree, choice);
        (Subset { states, turn, tree }, !missing, priority)
    }

    /// The next of the states that wait now, and whether a round is complete.
    fn next_turn(&self, turn: u32, states: &[(u32, bool)]) -> (u32, bool) {
        let present = states.iter().flat_map(|&(state, _)| {
            self.alternating.includes[state].iter().copied().chain([state])
        });
        let marks = present.filter_map(|state| {
            if let Watch::Mark(mark) = self.watches[state as usize] { Some(mark) } else { None }
        });
        marks
            .map(|mark| (mark <= turn, mark))
            .min()
            .map_or((u32::MAX, true), |(is_round, mark)| (mark, is_round))
    }

    fn follow_paths(&self, tree: &Tree, choice: &Choice<Demand>) -> (Tree, u32) {
        let paths = choice.demands.iter().filter_map(|&(demand, burden)| {
            if let Demand::Path(source, target) = demand {
                Some((source, target, priority(burden)))
            } else {
                None
            }
        });
        match paths.clone().next() {
            Some((_, target, own)) if self.watches[target as usize] == Watch::Alone => {
                (Tree::default(), own)
            }
            _ => tree.follow(paths, |target| match &self.watches[target as usize] {
                Watch::Tree(odd) => odd,
                _ => &[],
            }),
        }
    }
}

fn states_of(choice: &Choice<Demand>) -> impl Iterator<Item = (u32, bool)> {
    choice.demands.iter().map_while(|&(demand, burden)| {
        if let Demand::State(state) = demand { Some((state, burden > 0)) } else { None }
    })
}
