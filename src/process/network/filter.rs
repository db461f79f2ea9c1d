//! Which bags of names can be part of a step that survives the operators around a group.
//!
//! A filter is pushed down from the top, through each operator. It only prunes, so it may admit too much.

use std::sync::Arc;

use crate::base::collections::{Adjacency, IdVec};
use crate::process::typed::{Name, Operator};

#[derive(Clone)]
pub(in crate::process) struct Filter {
    /// The names that may occur any number of times.
    is_free: IdVec<Name, bool>,
    /// The other names of a step must all fit in one of these sorted bags.
    bags: Arc<[Vec<Name>]>,
    /// For each name, the places of the bags that have it.
    bags_with: Arc<Adjacency<Name, u32>>,
}

impl Filter {
    pub fn everything(name_count: usize) -> Filter {
        Filter::new(IdVec::filled(true, name_count), Vec::new())
    }

    fn new(is_free: IdVec<Name, bool>, mut bags: Vec<Vec<Name>>) -> Filter {
        let mut entries = Vec::new();
        for (bag, place) in bags.iter_mut().zip(0..) {
            bag.sort_unstable();
            entries.extend(bag.chunk_by(Name::eq).map(|run| (run[0], place)));
        }
        let bags_with = Adjacency::grouped(is_free.len(), || entries.iter().copied());
        Filter { is_free, bags: bags.into(), bags_with: Arc::new(bags_with) }
    }

    /// Whether a sorted bag may be part of a step that survives.
    pub fn admits(&self, bag: &[Name]) -> bool {
        let bound = || bag.iter().copied().filter(|&name| !self.is_free[name]);
        let Some(first) = bound().next() else { return true };
        self.bags_with[first].iter().any(|&place| {
            let mut available = self.bags[place as usize].iter();
            bound().all(|name| available.any(|&other| other == name))
        })
    }

    /// The filter for the operand of an operator that has this filter around it.
    pub fn inside(&self, operator: &Operator) -> Filter {
        let names = || self.is_free.ids();
        match operator {
            Operator::Allow(allowed) => {
                let bags = allowed.keys().filter(|bag| self.admits(bag)).cloned().collect();
                Filter::new(IdVec::filled(false, self.is_free.len()), bags)
            }
            Operator::Hide(hidden) => {
                let is_free =
                    names().map(|name| self.is_free[name] || hidden.contains(&name)).collect();
                Filter { is_free, ..self.clone() }
            }
            Operator::Block(blocked) => self.before(
                names().filter(|name| !blocked.contains(name)).map(|name| (name, name)).collect(),
            ),
            Operator::Rename(renaming) => {
                self.before(names().map(|old| (*renaming.get(&old).unwrap_or(&old), old)).collect())
            }
            Operator::Communicate(communications) => {
                let mut origins: Vec<_> = names().map(|name| (name, name)).collect();
                for communication in communications {
                    origins.extend(
                        communication.parties.iter().map(|&party| (communication.result, party)),
                    );
                }
                self.before(origins)
            }
        }
    }

    /// The filter before an operator, given each name with each of those that it can come from.
    fn before(&self, origins: Vec<(Name, Name)>) -> Filter {
        let origins = Adjacency::<Name>::grouped(self.is_free.len(), || origins.iter().copied());
        let mut is_free = IdVec::filled(false, self.is_free.len());
        for (name, &origin) in origins.entries() {
            is_free[origin] |= self.is_free[name];
        }
        let all_origins =
            |bag: &Vec<Name>| bag.iter().flat_map(|&name| &origins[name]).copied().collect();
        Filter::new(is_free, self.bags.iter().map(all_origins).collect())
    }
}
