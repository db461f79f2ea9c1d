//! Joins the offers of a group's members, by a walk through the trie of its rules.

use std::ops::Range;

use super::offers::{CombinationId, Digest, Offer, Outcome};
use super::rules::{BagId, RuleId, Rules, Setting};
use super::{Expander, Transitions};
use crate::base::collections::{Id, IdVec};
use crate::data::Halt;
use crate::process::network::{Group, GroupId};

/// The offers to one group in the present state, by their bags.
pub(super) struct Table {
    by_bag: IdVec<BagId, Vec<Offer>>,
    /// The bags that have an offer, in the order of their first.
    present: Vec<BagId>,
    /// For each member, whether it is a party of the combination at hand.
    is_busy: Vec<bool>,
}

impl Table {
    pub fn new(group: &Group) -> Table {
        Table {
            by_bag: IdVec::default(),
            present: Vec::new(),
            is_busy: vec![false; group.member_count as usize],
        }
    }

    pub fn clear(&mut self) {
        for bag in self.present.drain(..) {
            self.by_bag[bag].clear();
        }
    }

    #[inline]
    pub fn add(&mut self, offer: Offer) {
        if offer.bag.index() >= self.by_bag.len() {
            self.by_bag.resize(offer.bag.index() + 1, Vec::new());
        }
        let offers = &mut self.by_bag[offer.bag];
        if offers.is_empty() {
            self.present.push(offer.bag);
        }
        offers.push(offer);
    }

    #[inline]
    fn offers(&self, bag: BagId) -> &[Offer] {
        self.by_bag.get(bag).map_or(&[], Vec::as_slice)
    }

    /// The next offer of `bag`, from the place `first` on, whose member is free and that does not clash
    /// with `digest`.
    #[inline]
    fn next_partner(&self, bag: BagId, first: usize, digest: Digest) -> Option<(usize, Offer)> {
        let offers = self.offers(bag).get(first..)?;
        let skipped = offers.iter().position(|offer| {
            !offer.digest.clashes(digest) && !self.is_busy[offer.member as usize]
        })?;
        Some((first + skipped, offers[skipped]))
    }
}

/// The parties that have been chosen so far.
#[derive(Clone, Copy)]
struct Chosen {
    combination: CombinationId,
    /// The last one's bag, its place among the offers of that bag, and its digest.
    bag: BagId,
    place: usize,
    digest: Digest,
}

impl Expander<'_> {
    /// Finds all that the members of a group can do together. The top group adds that to `out`, and any
    /// other offers it to the group around it.
    pub(super) fn combine(&mut self, group: GroupId, out: &mut Transitions) -> Result<(), Halt> {
        let nobody =
            Chosen { combination: Id::NONE, bag: Id::NONE, place: 0, digest: Digest::default() };
        for index in 0..self.tables[group].present.len() {
            let bag = self.tables[group].present[index];
            let start = match self.rules[group].known_start(bag) {
                Some(known) => known,
                None => {
                    self.with_setting(group, |rules, setting| rules.find_start(bag, setting))?
                }
            };
            if let Some(rule) = start {
                self.choose(group, bag, rule, nobody, out)?;
            }
        }
        Ok(())
    }

    /// Tries each offer of `bag` as one more party, which makes the parties those of `rule`.
    fn choose(
        &mut self,
        group: GroupId,
        bag: BagId,
        rule: RuleId,
        chosen: Chosen,
        out: &mut Transitions,
    ) -> Result<(), Halt> {
        let extensions = self.extensions(group, rule)?;
        let own = &self.rules[group].trie[rule];
        let (is_handshake, is_complete) = (own.is_handshake, !own.shapes.is_empty());
        let mut longer_rules = self.rules[group].extensions[extensions.clone()].iter();
        let may_go_on = longer_rules.any(|&(next, _)| !self.tables[group].offers(next).is_empty());
        if !is_complete && !may_go_on {
            return Ok(());
        }
        // Parties with the same bag are chosen in their order, so that each set comes once.
        let mut next = if bag == chosen.bag { chosen.place + 1 } else { 0 };
        let digest = if is_handshake { chosen.digest } else { Digest::default() };
        while let Some((place, offer)) = self.tables[group].next_partner(bag, next, digest) {
            next = place + 1;
            let is_first = chosen.combination == Id::NONE;
            let combination =
                if is_first { offer.alone } else { self.cache.join(chosen.combination, &offer) };
            if is_complete {
                self.emit(group, rule, combination, out)?;
            }
            if may_go_on {
                let chosen = Chosen { combination, bag, place, digest: offer.digest };
                self.choose_more(group, extensions.clone(), chosen, offer.member, out)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn choose_more(
        &mut self,
        group: GroupId,
        extensions: Range<usize>,
        chosen: Chosen,
        member: u32,
        out: &mut Transitions,
    ) -> Result<(), Halt> {
        self.evaluator.spend(1)?;
        self.tables[group].is_busy[member as usize] = true;
        for index in extensions {
            let (bag, longer) = self.rules[group].extensions[index];
            if !self.tables[group].offers(bag).is_empty() {
                self.choose(group, bag, longer, chosen, out)?;
            }
        }
        self.tables[group].is_busy[member as usize] = false;
        Ok(())
    }

    #[inline]
    fn extensions(&mut self, group: GroupId, rule: RuleId) -> Result<Range<usize>, Halt> {
        match self.rules[group].known_extensions(rule) {
            Some(known) => Ok(known),
            None => self.with_setting(group, |rules, setting| rules.find_extensions(rule, setting)),
        }
    }

    #[cold]
    fn with_setting<T>(
        &mut self,
        id: GroupId,
        work: impl FnOnce(&mut Rules, &mut Setting) -> T,
    ) -> T {
        let groups = &self.context.network.groups;
        let group = &groups[id];
        let outer = group.member.map(|member| &groups[member.group].filter);
        work(
            &mut self.rules[id],
            &mut Setting { group, outer, bags: &self.bags, evaluator: &mut self.evaluator },
        )
    }

    #[inline]
    fn emit(
        &mut self,
        group: GroupId,
        rule: RuleId,
        id: CombinationId,
        out: &mut Transitions,
    ) -> Result<(), Halt> {
        if let Outcome::Unknown = self.cache.combinations[id].outcome {
            self.cache.combinations[id].outcome = self.find_outcome(group, rule, id)?;
        }
        match (&self.cache.combinations[id].outcome, self.context.network.groups[group].member) {
            (Outcome::Transitions(slice), _) => out.extend_from(&self.cache.transitions, slice),
            (Outcome::Offers(offers), Some(member)) => {
                for index in offers.clone() {
                    self.tables[member.group].add(self.cache.offers[index as usize]);
                }
            }
            _ => {}
        }
        Ok(())
    }

    #[inline(never)]
    fn find_outcome(
        &mut self,
        group: GroupId,
        rule: RuleId,
        id: CombinationId,
    ) -> Result<Outcome, Halt> {
        self.evaluator.spend(1)?;
        self.evaluator.meter.budget().check_positions(self.cache.size(), 0)?;
        let shapes = self.rules[group].trie[rule].shapes.iter();
        let processes = self.context.frames.processes;
        let steps: Vec<_> =
            shapes.filter_map(|shape| self.cache.step_in_shape(id, shape, processes)).collect();
        let Some(member) = self.context.network.groups[group].member else {
            return self.fire(&steps).map(Outcome::Transitions);
        };
        let first = self.cache.offers.len() as u32;
        for step in steps {
            let bag = self.bags.add(step.actions.iter().map(|&(name, _)| name).collect());
            self.rules[member.group].learn(bag, &self.bags);
            self.cache.add_offer(step, bag, member.place);
        }
        Ok(Outcome::Offers(first..self.cache.offers.len() as u32))
    }
}
