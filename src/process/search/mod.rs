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

use std::collections::VecDeque;
use std::sync::Arc;
use std::thread;

use super::expand::{Context, Expander};
use crate::base::budget::Budget;
use crate::base::text::{Diagnostic, Error, Source};
use crate::data::Stack;
use crate::model::Model;
use diagnosis::Diagnosis;
use graph::Graph;
use jobs::{Expanded, Job, Queue};

/// The work of one job, which is some hundreds of microseconds.
const WORK_IN_A_JOB: u64 = 30_000;
const MAX_STATES_IN_A_JOB: u64 = 2048;
/// The jobs for each thread that may be under way or wait.
const JOBS_FOR_A_THREAD: usize = 4;
const WORK_BEFORE_HELPERS: u64 = 100_000;

/// Makes the expander of a thread.
pub(super) type NewExpander<'s, 'p> = &'s (dyn Fn(Stack) -> Result<Expander<'p>, Error> + Sync);

pub(super) struct Search<'s, 'p> {
    context: Context<'p>,
    source: &'s Source,
    budget: &'s Budget,
    /// Only the states that are fewer steps from the initial one are expanded.
    max_depth: u64,
    expander: Expander<'p>,
    graph: Graph,
    /// The states before this one have been put in jobs.
    handed_out: usize,
    /// The first states of the jobs whose results are still to be added.
    under_way: VecDeque<usize>,
    states_in_a_job: usize,
    work: u64,
}

impl<'s, 'p> Search<'s, 'p> {
    pub fn new(
        context: Context<'p>,
        expander: Expander<'p>,
        source: &'s Source,
        budget: &'s Budget,
        max_depth: u64,
    ) -> Self {
        let components = context.network.components.iter();
        let initial: Vec<_> =
            components.map(|(id, own)| context.locals.number(id, own.initial)).collect();
        Search {
            context,
            source,
            budget,
            max_depth,
            expander,
            graph: Graph::starting_at(&initial),
            handed_out: 0,
            under_way: VecDeque::new(),
            states_in_a_job: 1,
            work: 0,
        }
    }

    pub fn run(mut self, new_expander: NewExpander<'_, 'p>) -> Result<Model, Error> {
        let threads = self.budget.thread_count();
        while self.available() > 0 && (threads == 1 || self.work < WORK_BEFORE_HELPERS) {
            self.expand_here()?;
        }
        if self.available() > 0 {
            let queue = Queue::default();
            thread::scope(|scope| {
                for _ in 1..threads {
                    // If a helper cannot start, there is just one fewer.
                    let _ = Stack::spawn(scope, |stack| {
                        new_expander(stack).map(|mut own| queue.help(&mut own))
                    });
                }
                let result = self.run_with_helpers(&queue, threads);
                queue.close();
                result
            })?;
        }

        let Graph { states, mut outgoing, labels, .. } = self.graph;
        let is_cut_off = outgoing.row_count() < states.len();
        while outgoing.row_count() < states.len() {
            outgoing.push_row([]);
        }
        let mut model = Model::from_parts(self.source.name.clone(), outgoing, labels, Vec::new());
        if is_cut_off {
            let cause = format!(
                "the states at depth {} are not explored, so they look like deadlocks",
                self.max_depth
            );
            model.warnings.push(Diagnostic::new(cause).in_file(&self.source.name));
        }
        Ok(model)
    }

    fn run_with_helpers(&mut self, queue: &Queue, threads: usize) -> Result<(), Error> {
        loop {
            while self.under_way.len() < JOBS_FOR_A_THREAD * threads
                && self.available() >= self.states_in_a_job
            {
                self.under_way.push_back(self.handed_out);
                queue.add(self.next_job());
            }
            match self.under_way.pop_front() {
                Some(first) => {
                    let done = queue.result(first, &mut self.expander);
                    self.add(done)?;
                }
                None if self.available() > 0 => self.expand_here()?,
                None => return Ok(()),
            }
        }
    }

    /// The states that are to be expanded, and are in no job yet.
    fn available(&self) -> usize {
        let Graph { depth, level_end, states, .. } = &self.graph;
        match self.max_depth.saturating_sub(*depth) {
            0 => 0,
            1 => level_end - self.handed_out,
            _ => states.len() - self.handed_out,
        }
    }

    fn next_job(&mut self) -> Job {
        let first = self.handed_out;
        self.handed_out += self.available().min(self.states_in_a_job);
        let states = &self.graph.states;
        Job {
            first,
            keys: states.keys(first..self.handed_out).to_vec(),
            layout: Arc::clone(&states.layout),
        }
    }

    fn expand_here(&mut self) -> Result<(), Error> {
        let done = self.next_job().run(&mut self.expander);
        self.add(done)
    }

    fn add(&mut self, done: Expanded) -> Result<(), Error> {
        let processes = self.context.frames.processes;
        let added = self
            .graph
            .add(&done, processes, &self.expander.evaluator)
            .and_then(|()| self.check_limits());
        let Search { graph, context, source, expander, .. } = &*self;
        let diagnosis =
            Diagnosis { graph, context: *context, evaluator: &expander.evaluator, source };
        added.map_err(|error| diagnosis.of_limit(error))?;
        if let Some(halt) = done.failure {
            return Err(diagnosis.of_failure(halt));
        }
        self.budget.report_exploration(
            graph.states.len() as u64,
            graph.transition_count(),
            graph.depth,
        );
        // A job may be twice the one before, in case its states are far costlier.
        let fitting = WORK_IN_A_JOB * done.ends.len() as u64 / done.work.max(1);
        let limit = MAX_STATES_IN_A_JOB.min(2 * self.states_in_a_job as u64);
        self.states_in_a_job = fitting.clamp(1, limit) as usize;
        self.work += done.work;
        Ok(())
    }

    fn check_limits(&self) -> Result<(), Error> {
        self.budget.check_time()?;
        let bytes = self.graph.bytes() + self.expander.evaluator.kept_bytes();
        self.budget.check_state_space(
            self.graph.states.len() as u64,
            self.graph.transition_count(),
            bytes,
        )
    }
}
