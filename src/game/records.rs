//! A game in the making, as one *record* for each vertex: its id, priority, owner, successors and name.
//! The ids may have gaps and come in any order. The `.pg` reader and the builder both go through this.
//!
//! Records are stored as a [`Game`] whose successors are ids as they were given. If the ids turn out to
//! be 0, 1, 2, ..., that is the finished game, and nothing is copied. Otherwise the records are sorted
//! by id, and every successor is looked up.

use super::external_ids::ExternalIds;
use super::{Game, Player, VertexId};
use crate::base::collections::{Id, Interner};

/// A successor is stored as its id if that is below this, and otherwise as this plus its number
/// among the large ids.
const LARGE: u32 = 1 << 31;

/// What a [`RecordId`] numbers.
pub(crate) enum Record {}

/// A record, by the order of arrival.
pub(crate) type RecordId = Id<Record>;

/// Why some records are no game.
pub(crate) enum Defect {
    NoVertex,
    /// Two records have the same id. `second` is the earliest record that repeats an id.
    RepeatedId {
        id: u64,
        first: RecordId,
        second: RecordId,
    },
    /// The vertex `id` has a successor without a record. `highest_id` is that of all records.
    MissingSuccessor {
        record: RecordId,
        id: u64,
        successor: u64,
        highest_id: u64,
    },
}

/// The start of some records whose ids are consecutive.
#[derive(Clone, Copy, PartialEq)]
struct Run {
    record: RecordId,
    id: u64,
}

pub(crate) struct Records {
    /// One vertex for each record, in the order of arrival.
    unsorted: Game,
    /// The ids of the records. The usual ones are a single run.
    runs: Vec<Run>,
    large_ids: Interner<u64>,
}

impl Records {
    pub fn new() -> Self {
        Self { unsorted: Game::empty(), runs: Vec::new(), large_ids: Interner::default() }
    }

    pub fn vertex_count(&self) -> u64 {
        self.unsorted.vertex_count()
    }

    pub fn edge_count(&self) -> u64 {
        self.unsorted.edge_count()
    }

    /// About the memory that it takes to make a game of them.
    pub fn bytes(&self) -> u64 {
        let vertices = self.vertex_count() as usize * (size_of::<u64>() + size_of::<u32>());
        let edges = size_of_val(self.unsorted.successors.items());
        let game = vertices + edges + self.unsorted.names.bytes();
        let sorting = if self.runs.len() > 1 {
            game + self.vertex_count() as usize * size_of::<(u64, RecordId)>()
        } else {
            0
        };
        let ids = size_of_val(&*self.runs) + self.large_ids.len() * 4 * size_of::<u64>();
        (game + sorting + ids) as u64
    }

    pub fn reserve_edges(&mut self, count: usize) {
        self.unsorted.successors.reserve(0, count);
    }

    /// Adds a successor to the record that the next [`Self::push`] will complete.
    #[inline]
    pub fn push_successor(&mut self, id: u64) {
        let stored = store(id, &mut self.large_ids);
        self.unsorted.successors.push_item(stored);
    }

    /// The same for an id that is known to be below 2^31.
    #[inline]
    pub fn push_small_successor(&mut self, id: u32) {
        debug_assert!(id < LARGE);
        self.unsorted.successors.push_item(VertexId::from_u32(id));
    }

    /// Adds a record, with the successors that have been pushed since the last one.
    #[inline]
    pub fn push(&mut self, id: u64, priority: u64, owner: Player) {
        self.note_id(RecordId::new(self.vertex_count() as usize), id);
        self.unsorted.push(priority, owner, []);
    }

    /// Names the last record.
    pub fn name_last(&mut self, name: &str) {
        self.unsorted.name_last(name);
    }

    /// Moves the records of `other` to the end.
    pub fn append(&mut self, other: &mut Records) {
        if other.large_ids.len() > 0 {
            let other_ids = std::mem::take(&mut other.large_ids);
            for stored in other.unsorted.successors.items_mut() {
                *stored = store(load(*stored, &other_ids), &mut self.large_ids);
            }
        }
        let offset = self.vertex_count() as usize;
        for run in other.runs.drain(..) {
            self.note_id(RecordId::new(offset + run.record.index()), run.id);
        }
        self.unsorted.append(&mut other.unsorted);
    }

    /// The game, with the lowest id as its initial vertex.
    pub fn into_game(self) -> Result<Game, Defect> {
        if self.vertex_count() == 0 {
            Err(Defect::NoVertex)
        } else if self.is_finished() {
            Ok(self.unsorted)
        } else {
            self.sorted()
        }
    }

    /// Starts a new run at `record`, unless its `id` continues the last one.
    #[inline]
    fn note_id(&mut self, record: RecordId, id: u64) {
        let continues = self.runs.last().is_some_and(|run| {
            let distance = record.index() - run.record.index();
            run.id.checked_add(distance as u64) == Some(id)
        });
        if !continues {
            self.runs.push(Run { record, id });
        }
    }

    /// Whether the ids are 0, 1, 2, ..., and every successor is stored as one of them.
    fn is_finished(&self) -> bool {
        if self.runs != [Run { record: RecordId::new(0), id: 0 }] {
            return false;
        }
        let bound = self.vertex_count().min(LARGE.into()) as u32;
        // Without an early exit, the compiler compares many at once.
        let mut are_all_below = true;
        for stored in self.unsorted.successors.items() {
            are_all_below &= stored.to_u32() < bound;
        }
        are_all_below
    }

    /// Each id with its record, by rising id.
    fn order(&self) -> Result<Vec<(u64, RecordId)>, Defect> {
        let count = self.vertex_count() as usize;
        let mut order = Vec::with_capacity(count);
        for (index, run) in self.runs.iter().enumerate() {
            let start = run.record.index();
            let end = self.runs.get(index + 1).map_or(count, |next| next.record.index());
            for offset in 0..end - start {
                order.push((run.id + offset as u64, RecordId::new(start + offset)));
            }
        }
        order.sort_unstable();

        let neighbours = order.iter().zip(&order[1..]);
        let repeats = neighbours.filter(|((id, _), (next_id, _))| id == next_id);
        match repeats.min_by_key(|(_, (_, second))| *second) {
            Some((&(id, first), &(_, second))) => Err(Defect::RepeatedId { id, first, second }),
            None => Ok(order),
        }
    }

    /// The game with its vertices in the order of their ids. There must be a record.
    fn sorted(&self) -> Result<Game, Defect> {
        let order = self.order()?;
        let count = order.len();
        let (highest_id, _) = order[count - 1];
        let mut game = Game::empty();
        let has_gaps = highest_id != count as u64 - 1;
        if has_gaps {
            game.ids = ExternalIds::new(order.iter().map(|&(id, _)| id).collect());
        }
        for (id, record) in order {
            let row: VertexId = record.cast();
            for &stored in &self.unsorted.successors[row] {
                let successor = load(stored, &self.large_ids);
                let Some(target) = game.ids.find(successor, count) else {
                    return Err(Defect::MissingSuccessor { record, id, successor, highest_id });
                };
                game.successors.push_item(target);
            }
            game.push(self.unsorted.priority_at(row), self.unsorted.owner_at(row), []);
            if let Some(name) = self.unsorted.names.get(row) {
                game.name_last(name);
            }
        }
        Ok(game)
    }
}

/// Packs the id of a successor into 32 bits. See [`LARGE`].
#[inline]
fn store(id: u64, large_ids: &mut Interner<u64>) -> VertexId {
    if id < LARGE.into() {
        VertexId::from_u32(id as u32)
    } else {
        VertexId::from_u32(LARGE + large_ids.add(id).to_u32())
    }
}

/// The id that [`store`] has packed.
#[inline]
fn load(stored: VertexId, large_ids: &Interner<u64>) -> u64 {
    match stored.to_u32().checked_sub(LARGE) {
        Some(number) => large_ids[Id::from_u32(number)],
        None => stored.to_u32().into(),
    }
}
