//! Hands jobs to helper threads, and gives their results back in the order of the jobs.
//!
//! One thread adds the jobs and takes the results. While it waits for one, it does other jobs itself, so
//! all is done even if no helper starts.

use std::collections::VecDeque;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

pub(crate) struct JobQueue<Job, Done> {
    state: Mutex<State<Job, Done>>,
    has_job: Condvar,
    has_result: Condvar,
}

/// Jobs are numbered as they are added.
struct State<Job, Done> {
    waiting: VecDeque<(u64, Job)>,
    finished: FxHashMap<u64, Done>,
    added: u64,
    /// The results that have been taken.
    taken: u64,
    is_closed: bool,
}

impl<Job, Done> Default for JobQueue<Job, Done> {
    fn default() -> Self {
        let state = State {
            waiting: VecDeque::new(),
            finished: FxHashMap::default(),
            added: 0,
            taken: 0,
            is_closed: false,
        };
        JobQueue { state: Mutex::new(state), has_job: Condvar::new(), has_result: Condvar::new() }
    }
}

impl<Job, Done> JobQueue<Job, Done> {
    fn lock(&self) -> MutexGuard<'_, State<Job, Done>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A queue that is closed drops the job.
    pub fn add(&self, job: Job) {
        let mut state = self.lock();
        if !state.is_closed {
            let number = state.added;
            state.waiting.push_back((number, job));
            state.added += 1;
            self.has_job.notify_one();
        }
    }

    /// Drops the jobs that have not been started, and lets the helpers end.
    pub fn close(&self) {
        let mut state = self.lock();
        state.added -= state.waiting.len() as u64;
        state.waiting.clear();
        state.is_closed = true;
        self.has_job.notify_all();
    }

    /// Does jobs until the queue is closed.
    pub fn help(&self, mut work: impl FnMut(Job) -> Done) {
        let mut state = self.lock();
        while !state.is_closed {
            if let Some((number, job)) = state.waiting.pop_front() {
                drop(state);
                let done = work(job);
                state = self.lock();
                state.finished.insert(number, done);
                self.has_result.notify_one();
            } else {
                state = self.has_job.wait(state).unwrap_or_else(PoisonError::into_inner);
            }
        }
    }

    /// The result of the next job. `None` if all results have been taken.
    pub fn next_result(&self, mut work: impl FnMut(Job) -> Done) -> Option<Done> {
        let mut state = self.lock();
        while state.taken < state.added {
            let next = state.taken;
            if let Some(done) = state.finished.remove(&next) {
                state.taken += 1;
                return Some(done);
            }
            if let Some((number, job)) = state.waiting.pop_front() {
                drop(state);
                let done = work(job);
                state = self.lock();
                state.finished.insert(number, done);
            } else {
                state = self.has_result.wait(state).unwrap_or_else(PoisonError::into_inner);
            }
        }
        None
    }
}
