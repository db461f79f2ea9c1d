//! The transitions of a global state.
//!
//! Each component offers its local steps, which are cached by its local state. From the innermost group
//! out, the `rules` on names say which offers can happen together. The data of such a combination is
//! solved once, and its transitions are cached too. So a state whose parts have all been seen before
//! costs a few table lookups for each transition, and no evaluation. A lone component has caches for
//! its `summands` instead.
//!
//! Each thread has an expander with caches of its own. The order of the transitions does not depend on
//! what is in them.

mod combine;
mod fire;
mod locals;
mod offers;
mod rules;
mod shapes;
mod summands;

use std::ops::Range;

pub(super) use fire::{Firing, label_text};
pub(super) use locals::{Local, Locals};
use rustc_hash::FxHashMap;

use super::local::{Frames, System};
use super::network::{ComponentId, GroupId, Network};
use super::typed::NodeId;
use crate::base::collections::IdVec;
use crate::data::{Evaluator, Halt};
use combine::Table;
use offers::Cache;
use rules::{Bags, Rules};
use summands::Summands;

/// The caches are emptied once they hold so many combinations, which bounds them to some tens of MB.
const MAX_COMBINATIONS: usize = 200_000;

/// What all threads share.
#[derive(Clone, Copy)]
pub(super) struct Context<'p> {
    pub frames: Frames<'p>,
    pub network: &'p Network<'p>,
    pub locals: &'p Locals,
}

impl Context<'_> {
    pub fn initial_state(self) -> Vec<Local> {
        let components = self.network.components.iter();
        components.map(|(id, component)| self.locals.number(id, component.initial)).collect()
    }
}

/// A component's new local state.
#[derive(Clone, Copy)]
pub(super) struct Change {
    pub component: ComponentId,
    pub local: Local,
}

#[derive(Clone, Copy)]
pub(super) struct Transition {
    /// The address of the kept multi-action.
    pub label: u32,
    pub change_count: u32,
}

/// Transitions, with the changes of each after those of the one before.
#[derive(Default)]
pub(super) struct Transitions {
    pub list: Vec<Transition>,
    pub changes: Vec<Change>,
}

/// A part of some [`Transitions`].
#[derive(Clone)]
struct Slice {
    list: Range<u32>,
    changes: Range<u32>,
}

impl Transitions {
    #[inline]
    fn extend_from(&mut self, other: &Transitions, slice: &Slice) {
        // Most slices have one transition, which is too little for `memcpy`.
        for index in slice.list.clone() {
            self.list.push(other.list[index as usize]);
        }
        for index in slice.changes.clone() {
            self.changes.push(other.changes[index as usize]);
        }
    }
}

pub(super) struct Expander<'p> {
    pub evaluator: Evaluator<'p>,
    context: Context<'p>,
    bags: Bags,
    rules: IdVec<GroupId, Rules>,
    /// The offers in the present state.
    tables: IdVec<GroupId, Table>,
    cache: Cache,
    /// For a lone component, by the control points that it has come to.
    summands: FxHashMap<NodeId, Summands>,
    /// It is kept for its capacity.
    system: System,
}

impl<'p> Expander<'p> {
    /// The global variables of `evaluator` are bound.
    pub fn new(context: Context<'p>, evaluator: Evaluator<'p>) -> Self {
        let Network { components, groups } = context.network;
        let mut bags = Bags::default();
        let mut rules: IdVec<GroupId, Rules> = groups.ids().map(|_| Rules::default()).collect();
        for component in components.items() {
            for bag in &component.bags {
                rules[component.member.group].learn(bags.add(bag.clone()), &bags);
            }
        }
        Expander {
            evaluator,
            context,
            bags,
            rules,
            tables: groups.items().iter().map(Table::new).collect(),
            cache: Cache::new(components.len()),
            summands: FxHashMap::default(),
            system: System::default(),
        }
    }

    /// Adds the transitions of the state that has these local states. Some may be equal.
    pub fn expand(&mut self, state: &[Local], out: &mut Transitions) -> Result<(), Halt> {
        self.evaluator.refuel();
        if let [local] = *state {
            return self.expand_lone(local, out);
        }
        if self.cache.size() > MAX_COMBINATIONS {
            self.cache.clear();
        }
        self.clear_tables();
        let mut all_have_terminated = true;
        for (component, &local) in self.context.network.components.ids().zip(state) {
            all_have_terminated &= self.add_offers(component, local)? == Activity::Terminated;
        }
        self.combine_all(out)?;
        if all_have_terminated {
            self.terminate(out);
        }
        Ok(())
    }

    /// The same, and how each transition has come about. That takes all of them to be found afresh.
    pub fn expand_with_firings(
        &mut self,
        state: &[Local],
        out: &mut Transitions,
    ) -> Result<Vec<Firing>, Halt> {
        self.cache.clear();
        self.summands.values_mut().for_each(Summands::drop_caches);
        self.cache.firings = Some(Vec::new());
        self.expand(state, out)?;
        Ok(self.cache.firings.take().unwrap_or_default())
    }

    fn clear_tables(&mut self) {
        for table in self.tables.items_mut() {
            table.clear();
        }
    }

    fn combine_all(&mut self, out: &mut Transitions) -> Result<(), Halt> {
        for group in self.context.network.groups.ids().rev() {
            self.combine(group, out)?;
        }
        Ok(())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Activity {
    Running,
    Terminated,
}
