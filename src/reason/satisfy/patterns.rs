//! A label for each way in which several patterns can match or fail to, by a breadth-first search of
//! their deterministic automaton. It gives up past a fixed size.

use regex_automata::hybrid::dfa::DFA;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{self, Class, Hir, HirKind};
use rustc_hash::FxHashSet;

const MAX_STEPS: usize = 2_000_000;
const TOO_INTRICATE: &str = "the patterns are too intricate together";

/// An error is the cause of a refusal.
pub(super) fn examples(patterns: &[String]) -> Result<Vec<String>, &'static str> {
    // Without room the automaton would forget its states, so it has to fail instead.
    let config = DFA::config()
        .match_kind(MatchKind::All)
        .cache_capacity(64 << 20)
        .minimum_cache_clear_count(Some(0));
    let automaton = DFA::builder()
        .configure(config)
        .build_many(patterns)
        .map_err(|_| "it has a word boundary, or is too large")?;
    let (cache, characters) = (&mut automaton.create_cache(), characters(patterns));
    let first = automaton
        .start_state(cache, &start::Config::new().anchored(Anchored::Yes))
        .map_err(|_| TOO_INTRICATE)?;
    let (mut reached, mut seen, mut next) = (vec![(first, String::new())], FxHashSet::default(), 0);
    while let Some((state, text)) = reached.get(next).cloned() {
        next += 1;
        if next * (characters.len() + text.len()) > MAX_STEPS {
            return Err(TOO_INTRICATE);
        }
        for &character in &characters {
            let target = character
                .encode_utf8(&mut [0; 4])
                .bytes()
                .try_fold(state, |state, byte| automaton.next_state(cache, state, byte));
            let target = target.map_err(|_| TOO_INTRICATE)?;
            reached.extend(seen.insert(target).then(|| (target, format!("{text}{character}"))));
        }
    }
    // The empty label is the last resort.
    reached.rotate_left(1);
    let (mut signatures, mut found) = (FxHashSet::default(), Vec::new());
    for (state, text) in reached {
        let end = automaton.next_eoi_state(cache, state).map_err(|_| TOO_INTRICATE)?;
        let count = if end.is_match() { automaton.match_len(cache, end) } else { 0 };
        let mut signature =
            Vec::from_iter((0..count).map(|index| automaton.match_pattern(cache, end, index)));
        signature.sort_unstable();
        found.extend(signatures.insert(signature).then_some(text));
    }
    Ok(found)
}

/// Plain letters first, and then a character from each range that the patterns tell apart. A label has one line.
fn characters(patterns: &[String]) -> Vec<char> {
    struct Bounds(Vec<u32>);
    impl hir::Visitor for &mut Bounds {
        type Output = ();
        type Err = ();

        fn finish(self) -> Result<(), ()> {
            Ok(())
        }

        fn visit_pre(&mut self, part: &Hir) -> Result<(), ()> {
            let mut add = |first: char, last: char| self.0.extend([first as u32, last as u32 + 1]);
            match part.kind() {
                HirKind::Literal(literal) => {
                    String::from_utf8_lossy(&literal.0).chars().for_each(|own| add(own, own))
                }
                HirKind::Class(Class::Unicode(class)) => {
                    class.iter().for_each(|range| add(range.start(), range.end()))
                }
                _ => {}
            }
            Ok(())
        }
    }
    let mut bounds = Bounds(Vec::from_iter((0..=0x80).chain([0xE000])));
    patterns
        .iter()
        .filter_map(|pattern| regex_syntax::parse(pattern).ok())
        .for_each(|parsed| _ = hir::visit(&parsed, &mut bounds));
    let mut all = Vec::from_iter(
        bounds.0.into_iter().filter_map(char::from_u32).filter(|own| !matches!(own, '\n' | '\r')),
    );
    all.sort_unstable_by_key(|&own| {
        (
            !own.is_ascii_lowercase(),
            !own.is_alphanumeric(),
            own.is_control() || own.is_whitespace(),
            own,
        )
    });
    all.dedup();
    all
}
