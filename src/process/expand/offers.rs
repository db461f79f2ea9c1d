//! What the members of a group offer, and the cache of all that has been found about it.
//!
//! A *step* is one or more local steps that happen together, as the group around them sees it. A
//! *combination* is a list of steps of one group's members.

use std::hash::BuildHasher;
use std::ops::Range;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::rules::BagId;
use super::shapes::Shape;
use super::{Activity, Expander, Firing, Local, Slice, Transitions};
use crate::base::collections::{Id, IdVec, Pool};
use crate::data::{Evaluator, Halt, Value};
use crate::process::local::{LocalStep, local_steps};
use crate::process::network::ComponentId;
use crate::process::typed::{Action, Name, NodeId, Processes};

/// The bits of a [`Digest`] for each argument.
const DIGEST_BITS: usize = 16;

pub(super) type PartyId = Id<Party>;
pub(super) type CombinationId = Id<Combination>;

/// A local step of a component.
pub(super) struct Party {
    pub component: ComponentId,
    pub step: LocalStep,
    /// For each action, a digest of its arguments.
    digests: Vec<Digest>,
}

/// An action of a party, by its place in the multi-action.
#[derive(Clone, Copy)]
pub(super) struct Occurrence {
    pub party: PartyId,
    pub place: u32,
}

#[derive(Default)]
pub(super) struct Step {
    pub parties: Vec<PartyId>,
    /// Sorted by name.
    pub actions: Vec<(Name, Occurrence)>,
    /// As in a [`Shape`].
    pub equal: Vec<(Occurrence, Occurrence)>,
    pub apart: Vec<Vec<Occurrence>>,
    /// Only while firings are recorded.
    pub hidden: Vec<(Name, Occurrence)>,
}

/// Some bits of the first arguments of an action. Actions whose digests clash have different arguments.
#[derive(Clone, Copy, Default)]
pub(super) struct Digest {
    bits: u64,
    /// The bits of the arguments that are known and plain.
    mask: u64,
}

impl Digest {
    #[inline]
    pub fn clashes(self, other: Digest) -> bool {
        (self.bits ^ other.bits) & self.mask & other.mask != 0
    }

    /// The action's variables are bound as far as they have values.
    fn of(action: &Action, evaluator: &mut Evaluator) -> Result<Digest, Halt> {
        let mut digest = Digest::default();
        for (&term, shift) in action.arguments.iter().zip((0..u64::BITS).step_by(DIGEST_BITS)) {
            if let Some(value) = evaluator.value_if_closed(term)?
                && value.is_plain()
            {
                let hash = FxBuildHasher.hash_one::<Value>(evaluator.heap.keep(value));
                digest.bits |= u64::from(hash as u16) << shift;
                digest.mask |= u64::from(u16::MAX) << shift;
            }
        }
        Ok(digest)
    }
}

/// A step, as an entry in the table of its group.
#[derive(Clone, Copy)]
pub(super) struct Offer {
    pub bag: BagId,
    /// The place of the member that offers it.
    pub member: u32,
    /// The combination of this step alone.
    pub alone: CombinationId,
    /// Of its first action.
    pub digest: Digest,
}

pub(super) struct Combination {
    /// The combination without its last step, or [`Id::NONE`].
    earlier: CombinationId,
    last: Id<Step>,
    pub outcome: Outcome,
}

pub(super) enum Outcome {
    Unknown,
    /// Of an inner group: what it offers to the one around it.
    Offers(Range<u32>),
    /// Of the top group.
    Transitions(Slice),
}

#[derive(Clone)]
struct LocalOffers {
    offers: Range<u32>,
    activity: Activity,
}

#[derive(Default)]
pub(super) struct Cache {
    by_local: IdVec<ComponentId, Vec<Option<LocalOffers>>>,
    pub parties: Pool<Party>,
    steps: Pool<Step>,
    pub offers: Vec<Offer>,
    pub combinations: Pool<Combination>,
    /// By a combination and that of one more step alone.
    joined: FxHashMap<(CombinationId, CombinationId), CombinationId>,
    pub transitions: Transitions,
    /// While they are recorded, one for each of the transitions.
    pub firings: Option<Vec<Firing>>,
}

impl Cache {
    pub fn new(component_count: usize) -> Cache {
        Cache { by_local: IdVec::filled(Vec::new(), component_count), ..Cache::default() }
    }

    pub fn size(&self) -> usize {
        self.combinations.len() + self.transitions.list.len() / 4
    }

    pub fn clear(&mut self) {
        for known in self.by_local.items_mut() {
            known.clear();
        }
        self.parties.clear();
        self.steps.clear();
        self.offers.clear();
        self.combinations.clear();
        self.joined.clear();
        self.transitions.list.clear();
        self.transitions.changes.clear();
    }

    /// The combination of `earlier` and one more offer.
    #[inline]
    pub fn join(&mut self, earlier: CombinationId, offer: &Offer) -> CombinationId {
        *self.joined.entry((earlier, offer.alone)).or_insert_with(|| {
            let last = self.combinations[offer.alone].last;
            self.combinations.add(Combination { earlier, last, outcome: Outcome::Unknown })
        })
    }

    pub fn add_offer(&mut self, step: Step, bag: BagId, member: u32) {
        let digest = step.actions.first().map(|&(_, first)| self.digest(first)).unwrap_or_default();
        let last = self.steps.add(step);
        let alone = self.combinations.add(Combination {
            earlier: Id::NONE,
            last,
            outcome: Outcome::Unknown,
        });
        self.offers.push(Offer { bag, member, alone, digest });
    }

    fn digest(&self, occurrence: Occurrence) -> Digest {
        self.parties[occurrence.party]
            .digests
            .get(occurrence.place as usize)
            .copied()
            .unwrap_or_default()
    }

    pub fn action<'p>(&self, occurrence: Occurrence, processes: &'p Processes) -> &'p Action {
        &processes.actions(self.parties[occurrence.party].step.prefix.item)
            [occurrence.place as usize]
    }

    /// The step that a combination is in a shape of its rule. `None` if its data plainly rules that out.
    pub fn step_in_shape(
        &self,
        id: CombinationId,
        shape: &Shape,
        processes: &Processes,
    ) -> Option<Step> {
        let mut joint = self.all_steps(id);
        let at = |place: usize| joint.actions[place].1;
        let signature = |occurrence| self.action(occurrence, processes).signature;
        for &(one, other) in &shape.equal {
            let (one, other) = (at(one), at(other));
            if signature(one) != signature(other) || self.digest(one).clashes(self.digest(other)) {
                return None;
            }
            joint.equal.push((one, other));
        }
        for places in &shape.apart {
            let actions: Vec<_> = places.iter().map(|&place| at(place)).collect();
            if actions.iter().all(|&own| signature(own) == signature(actions[0])) {
                if self.action(actions[0], processes).arguments.is_empty() {
                    return None;
                }
                joint.apart.push(actions);
            }
        }
        if self.firings.is_some() {
            joint.hidden.extend(shape.hidden.iter().map(|&(name, place)| (name, at(place))));
        }
        joint.actions = shape.actions.iter().map(|&(name, place)| (name, at(place))).collect();
        Some(joint)
    }

    /// The steps of a combination side by side, with their actions in its order.
    fn all_steps(&self, mut id: CombinationId) -> Step {
        let mut joint = Step::default();
        while id != Id::NONE {
            let step = &self.steps[self.combinations[id].last];
            joint.parties.extend(step.parties.iter().rev());
            joint.actions.extend(step.actions.iter().rev());
            joint.equal.extend(&step.equal);
            joint.apart.extend_from_slice(&step.apart);
            joint.hidden.extend(&step.hidden);
            id = self.combinations[id].earlier;
        }
        joint.parties.reverse();
        joint.actions.reverse();
        joint
    }
}

impl Expander<'_> {
    /// Enters the offers of a component in the table of its group.
    #[inline]
    pub(super) fn add_offers(
        &mut self,
        component: ComponentId,
        local: Local,
    ) -> Result<Activity, Halt> {
        let LocalOffers { offers, activity } =
            match self.cache.by_local[component].get(local as usize) {
                Some(Some(known)) => known.clone(),
                _ => self.learn_local_state(component, local)?,
            };
        self.enter_offers(component, offers);
        Ok(activity)
    }

    #[inline]
    pub(super) fn enter_offers(&mut self, component: ComponentId, offers: Range<u32>) {
        let table = &mut self.tables[self.context.network.components[component].member.group];
        for &offer in &self.cache.offers[offers.start as usize..offers.end as usize] {
            table.add(offer);
        }
    }

    #[inline(never)]
    fn learn_local_state(
        &mut self,
        component: ComponentId,
        local: Local,
    ) -> Result<LocalOffers, Halt> {
        let state = self.context.locals.state(component, local);
        let found = match self.context.frames.top(state, &self.evaluator.heap) {
            Some(frame) => {
                let offers = self.find_offers(component, state, &[frame.node])?;
                LocalOffers { offers, activity: Activity::Running }
            }
            None => LocalOffers { offers: 0..0, activity: Activity::Terminated },
        };
        let known = &mut self.cache.by_local[component];
        if known.len() <= local as usize {
            known.resize(local as usize + 1, None);
        }
        known[local as usize] = Some(found.clone());
        Ok(found)
    }

    /// Adds to the cache what some `summands` of a local state offer.
    pub(super) fn find_offers(
        &mut self,
        component: ComponentId,
        state: Value,
        summands: &[NodeId],
    ) -> Result<Range<u32>, Halt> {
        let Expander { context, cache, bags, evaluator, .. } = self;
        let member = context.network.components[component].member;
        let filter = &context.network.groups[member.group].filter;
        let first = cache.offers.len() as u32;

        let mut offer = |evaluator: &mut Evaluator, step: &LocalStep| {
            let actions = context.frames.processes.actions(step.prefix.item);
            let names: Vec<_> = actions.iter().map(|action| action.name).collect();
            if !filter.admits(&names) {
                return Ok(());
            }
            // Digests only speed up the search for partners, and a lone component has none.
            let mut digests = Vec::new();
            if context.network.components.len() > 1 {
                for action in actions {
                    digests.push(Digest::of(action, evaluator)?);
                }
            }
            let party = cache.parties.add(Party { component, step: step.clone(), digests });
            let occurrences = (0..).map(|place| Occurrence { party, place });
            let actions = names.iter().copied().zip(occurrences).collect();
            cache.add_offer(
                Step { parties: vec![party], actions, ..Step::default() },
                bags.add(names),
                member.place,
            );
            Ok(())
        };
        evaluator.in_region(|evaluator| {
            local_steps(context.frames, state, summands, evaluator, &mut offer)
        })?;
        Ok(first..cache.offers.len() as u32)
    }
}
