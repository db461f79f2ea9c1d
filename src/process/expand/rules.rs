//! The synchronisation rules of a group: which bags of names its members can offer together.
//!
//! A rule is a sorted list of bags, one for each party. It names no members, since the tuples of those
//! can be very many. The rules form a trie, which grows as states need it: without an `allow`, every list
//! is a rule.

use std::ops::Range;

use super::shapes::{Shape, shapes};
use crate::base::collections::{Id, IdVec, Interner, Pool};
use crate::data::{Evaluator, Halt};
use crate::process::network::{Filter, Group};
use crate::process::typed::Name;

/// Sorted lists of names.
pub(super) type Bags = Interner<Vec<Name>>;
pub(super) type BagId = Id<Vec<Name>>;
pub(super) type RuleId = Id<Rule>;

/// A rule, or the start of a longer one.
pub(super) struct Rule {
    parties: Vec<BagId>,
    /// There are none if it is only a start.
    pub shapes: Vec<Shape>,
    /// Its part of [`Rules::extensions`], once that has been found.
    extensions: Option<Range<usize>>,
    /// Whether it and all its extensions start with two lone actions that must communicate.
    pub is_handshake: bool,
}

#[derive(Default)]
pub(super) struct Rules {
    /// The bags that members are known to offer. The empty one comes last, and the others by their names.
    alphabet: Vec<BagId>,
    is_known: IdVec<BagId, bool>,
    /// For each bag that has been asked for, the rule that starts with it, if one does.
    starts: IdVec<BagId, Option<Option<RuleId>>>,
    pub trie: Pool<Rule>,
    /// For one rule after the other, the rules that have one more party, with the bag of that.
    pub extensions: Vec<(BagId, RuleId)>,
}

/// What it takes to find new rules.
pub(super) struct Setting<'s, 'e> {
    pub group: &'s Group<'s>,
    /// The filter of the group around it, if there is one.
    pub outer: Option<&'s Filter>,
    pub bags: &'s Bags,
    pub evaluator: &'s mut Evaluator<'e>,
}

impl Rules {
    /// Takes note that a member can offer `bag`. The rules so far may then be too few, and are dropped.
    pub fn learn(&mut self, bag: BagId, bags: &Bags) {
        if self.is_known.get(bag) == Some(&true) {
            return;
        }
        self.is_known.resize(bags.len(), false);
        self.is_known[bag] = true;
        let key = |bag: BagId| (bags[bag].is_empty(), &bags[bag]);
        let place = self.alphabet.partition_point(|&other| key(other) < key(bag));
        self.alphabet.insert(place, bag);
        self.starts = IdVec::default();
        self.trie = Pool::default();
        self.extensions.clear();
    }

    #[inline]
    pub fn known_start(&self, bag: BagId) -> Option<Option<RuleId>> {
        *self.starts.get(bag)?
    }

    pub fn find_start(
        &mut self,
        bag: BagId,
        setting: &mut Setting,
    ) -> Result<Option<RuleId>, Halt> {
        let start = self.rule(vec![bag], setting)?;
        self.starts.resize(setting.bags.len(), None);
        self.starts[bag] = Some(start);
        Ok(start)
    }

    #[inline]
    pub fn known_extensions(&self, id: RuleId) -> Option<Range<usize>> {
        self.trie[id].extensions.clone()
    }

    pub fn find_extensions(
        &mut self,
        id: RuleId,
        setting: &mut Setting,
    ) -> Result<Range<usize>, Halt> {
        let parties = self.trie[id].parties.clone();
        let mut extensions = Vec::new();
        if parties.len() < setting.group.member_count as usize {
            let first =
                self.alphabet.iter().position(|bag| Some(bag) == parties.last()).unwrap_or(0);
            for place in first..self.alphabet.len() {
                let bag = self.alphabet[place];
                let longer = self.rule([&parties[..], &[bag]].concat(), setting)?;
                extensions.extend(longer.map(|longer| (bag, longer)));
            }
        }
        let rule = &mut self.trie[id];
        let size = |&bag: &BagId| setting.bags[bag].len();
        rule.is_handshake = parties.iter().map(size).eq([1, 1])
            && rule.shapes.iter().all(|shape| shape.equal.len() == 1)
            && extensions.iter().all(|(bag, _)| size(bag) == 0);
        let first = self.extensions.len();
        self.extensions.extend(extensions);
        Ok(rule.extensions.insert(first..self.extensions.len()).clone())
    }

    /// `None` if the parties are neither a rule nor the start of one.
    fn rule(&mut self, parties: Vec<BagId>, setting: &mut Setting) -> Result<Option<RuleId>, Halt> {
        setting.evaluator.spend(1)?;
        let names: Vec<_> = parties.iter().flat_map(|&bag| &setting.bags[bag]).copied().collect();
        let mut sorted = names.clone();
        sorted.sort_unstable();
        if !setting.group.filter.admits(&sorted) {
            return Ok(None);
        }
        let mut shapes = shapes(&names, &setting.group.operators, &mut setting.evaluator.meter)?;
        shapes.retain(|shape| setting.outer.is_none_or(|filter| filter.admits(&shape.names())));
        let is_only_a_start = shapes.is_empty();
        // Silent steps come last, and change nothing.
        if is_only_a_start && parties.last().is_some_and(|&bag| setting.bags[bag].is_empty()) {
            return Ok(None);
        }
        let id = self.trie.add(Rule { parties, shapes, extensions: None, is_handshake: false });
        let leads_nowhere = is_only_a_start && self.find_extensions(id, setting)?.is_empty();
        Ok((!leads_nowhere).then_some(id))
    }
}
