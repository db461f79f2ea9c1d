//! The work that one thread does at a time: the transitions of a run of states.

use std::sync::Arc;

use super::layout::Layout;
use crate::base::jobs::JobQueue;
use crate::data::Halt;
use crate::process::expand::{Expander, Transitions};

pub(super) type Queue = JobQueue<Job, Expanded>;

/// Some consecutive states to expand.
pub(super) struct Job {
    pub keys: Vec<u64>,
    pub layout: Arc<Layout>,
}

#[derive(Default)]
pub(super) struct Expanded {
    pub transitions: Transitions,
    /// For each state, where its transitions end.
    pub ends: Vec<u32>,
    /// Why the state after those could not be expanded.
    pub failure: Option<Halt>,
    /// About the steps that it took.
    pub work: u64,
}

impl Job {
    /// A failure closes the `queue`. Later jobs no longer matter, and the expander cannot go on.
    pub fn run(&self, expander: &mut Expander, queue: &Queue) -> Expanded {
        let mut done = Expanded::default();
        let steps_before = expander.evaluator.meter.steps();
        let mut state = Vec::new();
        for key in self.keys.chunks(self.layout.word_count) {
            self.layout.unpack(key, &mut state);
            if let Err(halt) = expander.expand(&state, &mut done.transitions) {
                done.failure = Some(halt);
                queue.close();
                break;
            }
            done.ends.push(done.transitions.list.len() as u32);
        }
        let lookups = done.ends.len() * self.layout.component_count() + done.transitions.list.len();
        done.work = expander.evaluator.meter.steps() - steps_before + lookups as u64;
        done
    }
}
