//! Numbers the local states of each component, for all threads.
//!
//! The numbers are small, so that a global state packs into few bits. They depend on the timing of
//! threads, so nothing that can be seen may go by them.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::base::collections::{Id, IdVec, Interner};
use crate::data::Value;
use crate::process::network::ComponentId;

pub(in crate::process) type Local = u32;

pub(in crate::process) enum Locals {
    /// A lone component has as many local states as there are states. Their addresses serve as numbers.
    Addresses,
    Tables(IdVec<ComponentId, Mutex<Interner<Value>>>),
}

fn lock(table: &Mutex<Interner<Value>>) -> MutexGuard<'_, Interner<Value>> {
    table.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Locals {
    pub fn new(component_count: usize) -> Locals {
        match component_count {
            1 => Locals::Addresses,
            _ => Locals::Tables((0..component_count).map(|_| Mutex::default()).collect()),
        }
    }

    pub fn number(&self, component: ComponentId, state: Value) -> Local {
        match self {
            Locals::Addresses => state.address(),
            Locals::Tables(tables) => lock(&tables[component]).add(state).to_u32(),
        }
    }

    pub fn state(&self, component: ComponentId, local: Local) -> Value {
        match self {
            Locals::Addresses => Value::tuple_at(local),
            Locals::Tables(tables) => lock(&tables[component])[Id::from_u32(local)],
        }
    }
}
