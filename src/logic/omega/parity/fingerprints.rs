//! Tells the states of a deterministic automaton apart by their verdicts on a fixed sample of lassos.
//!
//! States with the same language have the same fingerprint. O(n log n) for each lasso.

use oorandom::Rand32;

use super::Parity;
use crate::base::budget::Meter;
use crate::base::collections::{IdVec, ids};
use crate::base::text::Error;
use crate::logic::omega::alphabet::LetterClasses;
use crate::logic::omega::table::{Edge, Table, TableStateId};

const SAMPLE_COUNT: u32 = 48;

/// For each state, a bit for each sample that it rejects.
pub(super) fn fingerprints(
    parity: &Parity,
    classes: &LetterClasses,
    meter: &mut Meter,
) -> Result<IdVec<TableStateId, u64>, Error> {
    let state_count = parity.state_count();
    meter.spend(state_count * classes.count)?;
    let function = TransitionFunction::new(&parity.table, classes);
    let mut random = Rand32::new(0);
    let mut random_word = |length: u32| -> Vec<usize> {
        (0..length).map(|_| random.rand_range(0..classes.count as u32) as usize).collect()
    };
    let mut fingerprints = IdVec::filled(0, state_count);
    for sample in 0..SAMPLE_COUNT {
        let stem = random_word(sample % 4);
        let cycle = random_word(1 + sample % 3);
        let many_rounds = function.read_many_times(&cycle);
        for (state, fingerprint) in fingerprints.iter_mut() {
            // The first rounds lead into the loop of the run, and the next ones go all the way round.
            let after_stem = function.read(state, &stem).end;
            let on_loop = many_rounds[after_stem].end;
            let deciding_priority = many_rounds[on_loop].highest_priority;
            *fingerprint = (*fingerprint << 1) | u64::from(deciding_priority % 2);
        }
        meter.spend(4 * state_count)?;
    }
    Ok(fingerprints)
}

/// A summary of the run on a finite word.
#[derive(Clone, Copy)]
struct Path {
    end: TableStateId,
    highest_priority: u32,
}

impl Path {
    fn followed_by(self, next: Path) -> Path {
        Path { end: next.end, highest_priority: self.highest_priority.max(next.highest_priority) }
    }
}

/// The edge for each state and letter class.
struct TransitionFunction {
    state_count: usize,
    class_count: usize,
    edges: Vec<Edge>,
}

impl TransitionFunction {
    fn new(table: &Table, classes: &LetterClasses) -> Self {
        let state_count = table.row_count();
        let mut edges = vec![Edge::default(); state_count * classes.count];
        for (state, &edge) in table.entries() {
            for class in classes.within(edge.guard) {
                edges[state.index() * classes.count + class] = edge;
            }
        }
        TransitionFunction { state_count, class_count: classes.count, edges }
    }

    /// `word` is a list of letter classes.
    fn read(&self, state: TableStateId, word: &[usize]) -> Path {
        let mut path = Path { end: state, highest_priority: 0 };
        for class in word {
            let edge = self.edges[path.end.index() * self.class_count + class];
            path = path.followed_by(Path { end: edge.target, highest_priority: edge.colour });
        }
        path
    }

    /// For each state, the path on more rounds of `word` than there are states, found by doubling.
    fn read_many_times(&self, word: &[usize]) -> IdVec<TableStateId, Path> {
        let mut paths: IdVec<TableStateId, Path> =
            ids(self.state_count).map(|state| self.read(state, word)).collect();
        for _ in 0..=self.state_count.ilog2() {
            paths = paths.items().iter().map(|path| path.followed_by(paths[path.end])).collect();
        }
        paths
    }
}
