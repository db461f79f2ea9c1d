//! The breadth-first search of a network's states, on all cores.
//!
//! Threads expand runs of states. One of them also adds the results to the `graph`, in the order of the
//! states, so that the numbering is that of a search on one thread. Helpers start only once the work has
//! proved long, and a narrow level stays on one thread.

mod diagnosis;
mod graph;
mod jobs;
mod layout;
mod table;

use std::sync::Arc;
use std::thread;

use super::expand::{Context, Expander};
use crate::base::budget::Budget;
use crate::base::text::{Error, Source};
use crate::data::Stack;
use crate::model::{Explored, Explorer};
use diagnosis::Diagnosis;
use graph::Graph;
use jobs::{Expanded, Job, Queue};

/// The work of one job, which is some hundreds of microseconds.
const WORK_IN_A_JOB: u64 = 30_000;
const MAX_STATES_IN_A_JOB: u64 = 2048;
/// The jobs for each thread that may be under way or wait.
const JOBS_FOR_A_THREAD: usize = 4;
const WORK_BEFORE_HELPERS: u64 = 100_000;

/// What a search starts from.
pub(super) struct Start<'s, 'p> {
    pub context: Context<'p>,
    pub source: &'s Source,
    pub budget: &'s Budget,
    /// Only the states that are fewer steps from the initial one are expanded.
    pub max_depth: u64,
    /// Makes the expander of a helper.
    pub new_expander: &'s (dyn Fn(Stack) -> Result<Expander<'p>, Error> + Sync),
}

impl<'p> Start<'_, 'p> {
    /// Hands `work` a search that fills `explored`. Its helpers keep their caches while it pauses.
    pub fn run<T>(
        &self,
        expander: Expander<'p>,
        explored: Explored,
        work: impl FnOnce(&mut dyn Explorer) -> T,
    ) -> T {
        let initial = self.context.initial_state();
        let queue = Queue::default();
        let help = |stack| {
            if let Ok(mut own) = (self.new_expander)(stack) {
                queue.help(|job| job.run(&mut own, &queue));
            }
        };
        thread::scope(|scope| {
            // If a helper cannot start, there is just one fewer.
            let start_helper = || drop(Stack::spawn(scope, help));
            work(&mut Search {
                start: self,
                queue: &queue,
                start_helper: &start_helper,
                thread_count: 1,
                expander,
                graph: Graph::starting_at(&initial, explored),
                handed_out: 0,
                jobs_under_way: 0,
                states_in_a_job: 1,
                work: 0,
            })
        })
    }
}

struct Search<'s, 'p> {
    start: &'s Start<'s, 'p>,
    queue: &'s Queue,
    start_helper: &'s dyn Fn(),
    /// The threads that have been started, with this one.
    thread_count: usize,
    expander: Expander<'p>,
    graph: Graph,
    /// The states before this one have been put in jobs.
    handed_out: usize,
    /// The jobs in the queue whose results are still to be added.
    jobs_under_way: usize,
    states_in_a_job: usize,
    work: u64,
}

impl Drop for Search<'_, '_> {
    fn drop(&mut self) {
        self.queue.close();
    }
}

impl Explorer for Search<'_, '_> {
    fn explore_up_to(&mut self, state_count: usize) -> Result<(), Error> {
        let queue = self.queue;
        loop {
            if self.work >= WORK_BEFORE_HELPERS && self.start.budget.thread_count() > 1 {
                self.fill_queue(state_count);
            }
            let done =
                if let Some(done) = queue.next_result(|job| job.run(&mut self.expander, queue)) {
                    self.jobs_under_way -= 1;
                    done
                } else if self.available(state_count) > 0 {
                    self.next_job(state_count).run(&mut self.expander, queue)
                } else {
                    return Ok(());
                };
            self.add(done)?;
        }
    }

    fn explored(&mut self) -> &mut Explored {
        &mut self.graph.explored
    }
}

impl Search<'_, '_> {
    /// Adds only jobs that are full.
    fn fill_queue(&mut self, state_count: usize) {
        while self.jobs_under_way < JOBS_FOR_A_THREAD * self.thread_count
            && self.available(state_count) >= self.states_in_a_job
        {
            self.queue.add(self.next_job(state_count));
            self.jobs_under_way += 1;
            if self.thread_count < self.start.budget.thread_count() {
                (self.start_helper)();
                self.thread_count += 1;
            }
        }
    }

    /// Of the first `state_count` states, those that are to be expanded and are in no job yet.
    fn available(&self, state_count: usize) -> usize {
        let explored = &self.graph.explored;
        let end = match self.start.max_depth.saturating_sub(explored.depth()) {
            0 => 0,
            1 => explored.level_end(),
            _ => explored.state_count(),
        };
        end.min(state_count).saturating_sub(self.handed_out)
    }

    fn next_job(&mut self, state_count: usize) -> Job {
        let first = self.handed_out;
        self.handed_out += self.available(state_count).min(self.states_in_a_job);
        let states = &self.graph.states;
        Job {
            keys: states.keys(first..self.handed_out).to_vec(),
            layout: Arc::clone(&states.layout),
        }
    }

    fn add(&mut self, done: Expanded) -> Result<(), Error> {
        let Start { context, source, budget, .. } = *self.start;
        let Search { graph, expander: Expander { evaluator, .. }, .. } = self;
        let added = graph.add(&done, context.frames.processes, evaluator).and_then(|()| {
            graph.explored.check_resources(graph.states.bytes() + evaluator.kept_bytes(), budget)
        });
        let diagnosis = Diagnosis { graph, context, evaluator, source };
        added.map_err(|error| diagnosis.of_limit(error))?;
        if let Some(halt) = done.failure {
            return Err(diagnosis.of_failure(halt));
        }
        // A job may be twice the one before, in case its states are far costlier.
        let fitting = WORK_IN_A_JOB * done.ends.len() as u64 / done.work.max(1);
        let limit = MAX_STATES_IN_A_JOB.min(2 * self.states_in_a_job as u64);
        self.states_in_a_job = fitting.clamp(1, limit) as usize;
        self.work += done.work;
        Ok(())
    }
}
