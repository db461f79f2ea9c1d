//! The transitions in *bundles*: those with one label, from one block into one constellation.
//!
//! A bundle is a range of one array. Moving a transition to its bundle's *twin*, which grows from the end
//! of that range, takes constant time.

use crate::base::collections::{Adjacency, Id, IdVec, Pool, ids};
use crate::model::{Edge, LabelId, StateId};

/// What a [`TransitionId`] numbers.
pub(super) enum Transition {}
/// The place of a transition among all of the graph.
pub(super) type TransitionId = Id<Transition>;
pub(super) type BundleId = Id<Bundle>;

#[derive(Clone, Copy)]
pub(super) struct Bundle {
    start: u32,
    end: u32,
    /// [`Id::NONE`] unless transitions are being moved out of it.
    twin: BundleId,
    /// Whether its block is still to be split by it.
    pub is_splitter: bool,
    /// For a splitter: the bundle into the rest of the old constellation, or [`Id::NONE`].
    pub rest: BundleId,
}

#[derive(Clone, Copy, Default)]
struct Member {
    bundle: BundleId,
    place: u32,
}

pub(super) struct Bundles {
    pub all: Pool<Bundle>,
    order: Vec<TransitionId>,
    members: IdVec<TransitionId, Member>,
    /// The bundles that have a twin.
    with_twins: Vec<BundleId>,
    /// Empty bundles that a splitter may still refer to, and those that can be used again.
    emptied: Vec<BundleId>,
    free: Vec<BundleId>,
}

impl Bundles {
    /// A bundle for each label that occurs.
    pub fn by_label(outgoing: &Adjacency<StateId, Edge>) -> Bundles {
        let edges = outgoing.items();
        let label_count = edges.iter().map(|edge| edge.label.index() + 1).max().unwrap_or(0);
        let with_labels = || edges.iter().map(|edge| edge.label).zip(ids(edges.len()));
        let by_label = Adjacency::<LabelId, TransitionId>::grouped(label_count, with_labels);

        let mut all = Pool::default();
        let mut members = IdVec::filled(Member::default(), edges.len());
        for (label, transitions) in by_label.iter().filter(|(_, own)| !own.is_empty()) {
            let start = by_label.start(label);
            let bundle = all.add(Bundle::new(start, start + transitions.len() as u32));
            for (&transition, place) in transitions.iter().zip(start..) {
                members[transition] = Member { bundle, place };
            }
        }
        let order = by_label.into_items();
        Bundles {
            all,
            order,
            members,
            with_twins: Vec::new(),
            emptied: Vec::new(),
            free: Vec::new(),
        }
    }

    #[inline]
    pub fn of(&self, transition: TransitionId) -> BundleId {
        self.members[transition].bundle
    }

    #[inline]
    pub fn transitions(&self, id: BundleId) -> &[TransitionId] {
        &self.order[self.all[id].start as usize..self.all[id].end as usize]
    }

    /// [`Id::NONE`] if it has none.
    pub fn twin(&self, id: BundleId) -> BundleId {
        self.all.get(id).map_or(Id::NONE, |bundle| bundle.twin)
    }

    #[inline]
    pub fn move_to_twin(&mut self, transition: TransitionId) {
        let Member { bundle: id, place } = self.members[transition];
        let end = self.all[id].end;
        if self.all[id].twin == Id::NONE {
            self.all[id].twin = self.allocate(Bundle::new(end, end));
            self.with_twins.push(id);
        }
        let twin = self.all[id].twin;
        let last = end - 1;
        let other = self.order[last as usize];
        self.order.swap(place as usize, last as usize);
        self.members[other].place = place;
        self.members[transition] = Member { bundle: twin, place: last };
        self.all[id].end = last;
        self.all[twin].start = last;
    }

    fn allocate(&mut self, bundle: Bundle) -> BundleId {
        let Some(id) = self.free.pop() else { return self.all.add(bundle) };
        self.all[id] = bundle;
        id
    }

    /// The bundles that have got a twin since [`Self::forget_twins`].
    pub fn with_twins(&self) -> &[BundleId] {
        &self.with_twins
    }

    pub fn forget_twins(&mut self) {
        for id in self.with_twins.drain(..) {
            let bundle = &mut self.all[id];
            bundle.twin = Id::NONE;
            if bundle.start == bundle.end {
                self.emptied.push(id);
            }
        }
    }

    /// No splitter must be waiting.
    pub fn reuse_empty_ones(&mut self) {
        self.free.append(&mut self.emptied);
    }
}

impl Bundle {
    fn new(start: u32, end: u32) -> Bundle {
        Bundle { start, end, twin: Id::NONE, is_splitter: false, rest: Id::NONE }
    }
}
