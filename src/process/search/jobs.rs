//! Hands runs of states to threads, and takes their transitions back in the order of the states.

use std::collections::VecDeque;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::layout::Layout;
use crate::data::Halt;
use crate::process::expand::{Expander, Transitions};

/// Some consecutive states to expand.
pub(super) struct Job {
    pub first: usize,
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
    pub fn run(&self, expander: &mut Expander) -> Expanded {
        let mut done = Expanded::default();
        let steps_before = expander.evaluator.meter.steps();
        let mut state = Vec::new();
        for key in self.keys.chunks(self.layout.word_count) {
            self.layout.unpack(key, &mut state);
            if let Err(halt) = expander.expand(&state, &mut done.transitions) {
                done.failure = Some(halt);
                break;
            }
            done.ends.push(done.transitions.list.len() as u32);
        }
        let lookups = done.ends.len() * self.layout.component_count() + done.transitions.list.len();
        done.work = expander.evaluator.meter.steps() - steps_before + lookups as u64;
        done
    }
}

#[derive(Default)]
pub(super) struct Queue {
    state: Mutex<State>,
    has_job: Condvar,
    has_result: Condvar,
}

#[derive(Default)]
struct State {
    waiting: VecDeque<Job>,
    /// By the first state of their jobs.
    finished: FxHashMap<usize, Expanded>,
    is_closed: bool,
}

impl Queue {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn add(&self, job: Job) {
        self.lock().waiting.push_back(job);
        self.has_job.notify_one();
    }

    /// Lets the helpers end.
    pub fn close(&self) {
        self.lock().is_closed = true;
        self.has_job.notify_all();
    }

    /// Does jobs until the queue is closed, or one fails. An expander cannot go on after a failure.
    pub fn help(&self, expander: &mut Expander) {
        let mut state = self.lock();
        while !state.is_closed {
            let Some(job) = state.waiting.pop_front() else {
                state = self.has_job.wait(state).unwrap_or_else(PoisonError::into_inner);
                continue;
            };
            drop(state);
            let done = job.run(expander);
            let has_failed = done.failure.is_some();
            state = self.lock();
            state.finished.insert(job.first, done);
            self.has_result.notify_one();
            if has_failed {
                return;
            }
        }
    }

    /// The result of the job that starts at state `first`. While that is under way, this thread does others.
    pub fn result(&self, first: usize, expander: &mut Expander) -> Expanded {
        let mut state = self.lock();
        loop {
            if let Some(done) = state.finished.remove(&first) {
                return done;
            }
            // After a failure only the jobs before it matter, and those have all been taken.
            let has_failure = state.finished.values().any(|done| done.failure.is_some());
            match state.waiting.pop_front().filter(|_| !has_failure) {
                Some(job) => {
                    drop(state);
                    let done = job.run(expander);
                    state = self.lock();
                    state.finished.insert(job.first, done);
                }
                None => state = self.has_result.wait(state).unwrap_or_else(PoisonError::into_inner),
            }
        }
    }
}
