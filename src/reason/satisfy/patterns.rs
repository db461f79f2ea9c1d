//! Finds a label for each combination of patterns that can match together while the others do not.
//!
//! This is a breadth-first search of the patterns' joint deterministic automaton, so each label is a
//! shortest one. The automaton can be exponentially large, and the search gives up past a fixed size.

use std::convert::Infallible;
use std::fmt;

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind, PatternID};
use regex_syntax::hir::{self, Class, Hir, HirKind};
use rustc_hash::FxHashSet;

use crate::base::collections::Reachable;

const MAX_STEPS: usize = 2_000_000;
const MAX_CACHE_BYTES: usize = 64 << 20;
/// The first character after the surrogates, which are not characters themselves.
const AFTER_SURROGATES: u32 = 0xE000;

/// Why the patterns cannot be analysed.
pub(super) enum Refusal {
    /// No deterministic automaton can be built for them.
    Unsupported,
    /// Their joint automaton has too many states.
    TooIntricate,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Refusal::Unsupported => "it has a word boundary, or is too large",
            Refusal::TooIntricate => "the patterns are too intricate together",
        })
    }
}

pub(super) fn example_labels(patterns: &[String]) -> Result<Vec<String>, Refusal> {
    let mut automaton = JointAutomaton::new(patterns)?;
    let mut examples = automaton.shortest_texts(&relevant_characters(patterns))?;
    // The empty label, which comes first, is the last resort.
    examples.rotate_left(1);

    let mut combinations = FxHashSet::default();
    let mut labels = Vec::new();
    for (state, text) in examples {
        if combinations.insert(automaton.matching_patterns(state)?) {
            labels.push(text);
        }
    }
    Ok(labels)
}

/// A deterministic automaton that runs all the patterns at once. Its states are made on demand.
struct JointAutomaton {
    dfa: DFA,
    cache: Cache,
}

impl JointAutomaton {
    fn new(patterns: &[String]) -> Result<JointAutomaton, Refusal> {
        // Clearing a full cache would invalidate the ids of the states, so the automaton must fail instead.
        let config = DFA::config()
            .match_kind(MatchKind::All)
            .cache_capacity(MAX_CACHE_BYTES)
            .minimum_cache_clear_count(Some(0));
        let built = DFA::builder().configure(config).build_many(patterns);
        let dfa = built.map_err(|_| Refusal::Unsupported)?;
        Ok(JointAutomaton { cache: dfa.create_cache(), dfa })
    }

    /// The empty text with the initial state, and then each state that is the target of a transition,
    /// with a shortest text that is not empty and leads there.
    fn shortest_texts(
        &mut self,
        characters: &[char],
    ) -> Result<Vec<(LazyStateID, String)>, Refusal> {
        let anchored = start::Config::new().anchored(Anchored::Yes);
        let initial =
            self.dfa.start_state(&mut self.cache, &anchored).map_err(|_| Refusal::TooIntricate)?;
        // `None` is the initial state before any character, which a later visit to it must not share.
        let mut reached = Reachable::<Option<LazyStateID>, u32>::starting_at(None);
        let mut examples = vec![(initial, String::new())];
        while let Some((number, _)) = reached.next_to_expand() {
            let (state, text) = examples[number as usize].clone();
            if reached.expanded_count() * (characters.len() + text.len()) > MAX_STEPS {
                return Err(Refusal::TooIntricate);
            }
            for &character in characters {
                let target = self.successor(state, character)?;
                reached.number(Some(target));
                if reached.len() > examples.len() {
                    examples.push((target, format!("{text}{character}")));
                }
            }
        }
        Ok(examples)
    }

    fn successor(
        &mut self,
        mut state: LazyStateID,
        character: char,
    ) -> Result<LazyStateID, Refusal> {
        for byte in character.encode_utf8(&mut [0; 4]).bytes() {
            let next = self.dfa.next_state(&mut self.cache, state, byte);
            state = next.map_err(|_| Refusal::TooIntricate)?;
        }
        Ok(state)
    }

    /// The patterns that match a label which ends in this state, sorted.
    fn matching_patterns(&mut self, state: LazyStateID) -> Result<Vec<PatternID>, Refusal> {
        let JointAutomaton { dfa, cache } = self;
        let end = dfa.next_eoi_state(cache, state).map_err(|_| Refusal::TooIntricate)?;
        let count = if end.is_match() { dfa.match_len(cache, end) } else { 0 };
        let mut patterns: Vec<_> =
            (0..count).map(|index| dfa.match_pattern(cache, end, index)).collect();
        patterns.sort_unstable();
        Ok(patterns)
    }
}

/// All of ASCII, and a character from each further range that the patterns tell apart. The most
/// readable come first. Line breaks are left out, because a label has one line.
fn relevant_characters(patterns: &[String]) -> Vec<char> {
    let mut starts = RangeStarts((0..=0x80).collect());
    starts.0.push(AFTER_SURROGATES);
    for pattern in patterns {
        if let Ok(parsed) = regex_syntax::parse(pattern) {
            let Ok(()) = hir::visit(&parsed, &mut starts);
        }
    }
    let mut characters: Vec<char> = starts.0.into_iter().filter_map(char::from_u32).collect();
    characters.retain(|character| !matches!(character, '\n' | '\r'));
    characters.sort_unstable_by_key(|&character| {
        let is_invisible = character.is_control() || character.is_whitespace();
        (!character.is_ascii_lowercase(), !character.is_alphanumeric(), is_invisible, character)
    });
    characters.dedup();
    characters
}

/// The code points at which a range of a pattern starts, or the gap after one.
struct RangeStarts(Vec<u32>);

impl RangeStarts {
    fn add_range(&mut self, first: char, last: char) {
        self.0.extend([u32::from(first), u32::from(last) + 1]);
    }
}

impl hir::Visitor for &mut RangeStarts {
    type Output = ();
    type Err = Infallible;

    fn finish(self) -> Result<(), Infallible> {
        Ok(())
    }

    fn visit_pre(&mut self, part: &Hir) -> Result<(), Infallible> {
        match part.kind() {
            HirKind::Literal(literal) => {
                for character in String::from_utf8_lossy(&literal.0).chars() {
                    self.add_range(character, character);
                }
            }
            HirKind::Class(Class::Unicode(class)) => {
                for range in class.iter() {
                    self.add_range(range.start(), range.end());
                }
            }
            _ => {}
        }
        Ok(())
    }
}
