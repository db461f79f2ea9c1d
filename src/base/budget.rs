//! What a job may spend, and how it tells of its progress.
//!
//! Loops that can run long count their steps on a [`Meter`], which looks at the clock now and
//! then. Choices between algorithms go by steps, never by seconds, so they are reproducible.

use std::fmt;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::base::memory::available_bytes;
use crate::base::text::{Diagnostic, Error, ErrorKind, Remedy};

/// Asking the system reads several files, so it is done once.
static CORES: LazyLock<usize> =
    LazyLock::new(|| std::thread::available_parallelism().map_or(1, NonZeroUsize::get));

/// What a state space may take. Its tables double, and for a moment the old ones are there too.
static STATE_SPACE_BYTES: LazyLock<u64> =
    LazyLock::new(|| available_bytes().unwrap_or(ASSUMED_BYTES) / 5 * 3);
/// Below this the system is not asked for its memory.
const SURELY_AVAILABLE_BYTES: u64 = 32_000_000;
/// The memory of a system that does not tell.
const ASSUMED_BYTES: u64 = 8_000_000_000;
const BYTES_FOR_A_UNIT_OF_SIZE: u64 = 32;
/// What a reader may hold of one model or game. The largest of the default size take about 2.5 GB.
const DEFAULT_INPUT_BYTES: u64 = 3_000_000_000;

/// A state, a transition or a position takes tens of bytes, but a node of a formula hundreds.
const DEFAULT_SIZE: u64 = 250_000_000;
const DEFAULT_NODES: u64 = 10_000_000;
/// An instance of a fixpoint comes with its values, its nodes and the tables that find them.
const DEFAULT_INSTANCES: u64 = 1_000_000;
/// A position of a game between properties takes up to about 150 bytes.
const DEFAULT_POSITIONS: u64 = 8_000_000;
/// Work on a property without a model takes tens of microseconds a node even where it is easy.
const DEFAULT_NODES_TO_REASON_ON: u64 = 250_000;
/// A set of states comes with its members, its successors and the tables that find them.
const DEFAULT_SUBSETS: u64 = 4_000_000;
const EVALUATION_STEPS: u64 = 120_000_000;
/// 400 MB.
const VALUE_WORDS: u64 = 50_000_000;

type Observer = Arc<dyn Fn(Progress) + Send + Sync>;

/// Limits on the time, size and threads of a job.
///
/// ```
/// use std::time::Duration;
///
/// let budget = munu::Budget::new().threads(2).timeout(Duration::from_secs(60));
/// let model = munu::Model::read(munu::Input::file("examples/lift.aut"), &budget)?;
/// # Ok::<(), munu::Error>(())
/// ```
#[derive(Clone)]
pub struct Budget {
    threads: usize,
    max_size: Option<u64>,
    /// The limit on one job.
    timeout: Option<Timer>,
    /// The limit that no new job starts again.
    total_timeout: Option<Timer>,
    /// When the timers of all clones were last started again.
    restarted: Arc<Mutex<Option<Instant>>>,
    is_cancelled: Arc<AtomicBool>,
    observer: Option<Observer>,
}

/// A length of time, and when it began.
#[derive(Clone, Copy)]
struct Timer {
    started: Instant,
    length: Duration,
}

impl Timer {
    fn start(length: Duration) -> Timer {
        Timer { started: Instant::now(), length }
    }

    fn remaining(&self) -> Duration {
        self.length.saturating_sub(self.started.elapsed())
    }
}

impl Budget {
    /// Every core, no timeout, and a size of at most 250 million, or 10 million nodes of a formula.
    pub fn new() -> Self {
        Self {
            threads: 0,
            max_size: None,
            timeout: None,
            total_timeout: None,
            restarted: Arc::default(),
            is_cancelled: Arc::default(),
            observer: None,
        }
    }

    /// Uses at most this many threads; 0 means one for each core. Results do not depend on it.
    #[must_use]
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = threads;
        self
    }

    /// Gives up once a job has taken this long.
    ///
    /// A [`Checker`](crate::Checker), a [`Reasoner`](crate::Reasoner), a [`Collapse`](crate::Collapse)
    /// and an [`Order`](crate::Order) keep their budget, and start its clock again for each question.
    /// For a function that borrows the budget, the clock runs from this call.
    #[must_use]
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.timeout = Some(Timer::start(timeout));
        self
    }

    /// Gives up once this much time has passed since this call, however many jobs it was spent on.
    #[must_use]
    pub fn total_timeout(mut self, timeout: Duration) -> Self {
        self.total_timeout = Some(Timer::start(timeout));
        self
    }

    /// Starts both timeouts again, in this budget and in all its clones. A program that waits for a person
    /// between the steps of a [`Simulator`](crate::Simulator) calls this after each wait.
    pub fn restart_clock(&self) {
        *self.restarted.lock().unwrap_or_else(PoisonError::into_inner) = Some(Instant::now());
    }

    /// Gives up rather than hold more states, transitions, equations or positions than this.
    #[must_use]
    pub fn max_size(mut self, size: u64) -> Self {
        self.max_size = Some(size);
        self
    }

    /// Calls `observer`, from any thread, as the work advances.
    #[must_use]
    pub fn on_progress(mut self, observer: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.observer = Some(Arc::new(observer));
        self
    }

    /// Stops every job that has this budget or a clone of it, now and later, from any thread. The
    /// jobs soon end with an [`ErrorKind::Limit`].
    ///
    /// ```
    /// let budget = munu::Budget::new();
    /// let handle = budget.clone();
    /// std::thread::spawn(move || handle.cancel()).join().unwrap();
    /// assert!(budget.is_cancelled() && budget.check_time().is_err());
    /// ```
    pub fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether [`Self::cancel`] has been called on this budget or a clone of it.
    pub fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Ordering::Relaxed)
    }

    /// Fails once a timeout has passed, or the budget has been cancelled.
    pub fn check_time(&self) -> Result<(), Error> {
        if self.is_cancelled() {
            return Err(Error::limit(Diagnostic::new("the job was cancelled")));
        }
        match self.first_timer() {
            Some(timer) if timer.remaining().is_zero() => {
                let cause = format!("no answer within {} s", timer.length.as_secs_f64());
                Err(Error::limit(Diagnostic::new(cause).with_help(Remedy::RaiseTimeout)))
            }
            _ => Ok(()),
        }
    }

    /// The budget of a job that starts now. The job's own parts cannot start the clock again.
    pub(crate) fn for_new_job(&self) -> Budget {
        let timeout = self.timeout.map(|timer| Timer::start(timer.length));
        Budget { timeout, ..self.clone() }.for_part_of_job()
    }

    /// The budget to hand to a `Checker` or the like within a job: its clock just keeps running.
    pub(crate) fn for_part_of_job(&self) -> Budget {
        Budget { timeout: None, total_timeout: self.first_timer(), ..self.clone() }
    }

    /// The timer that runs out first.
    fn first_timer(&self) -> Option<Timer> {
        let timers = self.timeout.into_iter().chain(self.total_timeout);
        timers.map(|timer| self.since_restart(timer)).min_by_key(Timer::remaining)
    }

    fn since_restart(&self, timer: Timer) -> Timer {
        match *self.restarted.lock().unwrap_or_else(PoisonError::into_inner) {
            Some(restarted) => Timer { started: timer.started.max(restarted), ..timer },
            None => timer,
        }
    }

    /// Fails if `size` things are too many for the user's limit, or for 32-bit ids.
    pub(crate) fn check_size(&self, size: u64, things: &str) -> Result<(), Error> {
        within(size, self.max_size.unwrap_or(DEFAULT_SIZE), things)
    }

    /// Fails if a state space that is being generated is too large for the user's limit, or for 32-bit ids.
    #[inline]
    pub(crate) fn check_state_space(&self, states: u64, transitions: u64) -> Result<(), Error> {
        let limit = self.max_size.unwrap_or(u64::MAX);
        within(states, limit, "states")?;
        within(transitions, limit, "transitions")
    }

    /// Fails if it is too large for the machine's memory.
    pub(crate) fn check_state_space_memory(&self, bytes: u64) -> Result<(), Error> {
        if bytes < SURELY_AVAILABLE_BYTES || bytes <= *STATE_SPACE_BYTES {
            return Ok(());
        }
        // A limit that is high enough for so many bytes overrules the estimate of the memory.
        if self.max_size.is_some_and(|size| bytes / BYTES_FOR_A_UNIT_OF_SIZE <= size) {
            return Ok(());
        }
        let message =
            format!("this needs more than {} MB of memory", *STATE_SPACE_BYTES / 1_000_000);
        Err(Error::limit(Diagnostic::new(message)))
    }

    /// Fails if a reader holds so many bytes, so that an endless input ends long before the memory does.
    pub(crate) fn check_input_memory(&self, bytes: u64) -> Result<(), Error> {
        let allowed = self.max_size.unwrap_or(0).saturating_mul(BYTES_FOR_A_UNIT_OF_SIZE);
        let limit = allowed.max(DEFAULT_INPUT_BYTES);
        if bytes > limit {
            let message =
                format!("this input takes more than the limit of {} MB", limit / 1_000_000);
            return Err(Error::limit(Diagnostic::new(message).with_help(Remedy::RaiseMaxSize)));
        }
        self.check_state_space_memory(bytes)
    }

    /// Fails if an automaton of this size is too much. A low limit is meant for its equations.
    pub(crate) fn check_automaton(&self, equations: u64, nodes: u64) -> Result<(), Error> {
        within(equations, self.max_size.unwrap_or(DEFAULT_NODES), "equations")?;
        within(nodes, self.max_size.unwrap_or(0).max(DEFAULT_NODES), "nodes of a formula")
    }

    /// Fails if a formula is too long to be compared, or to be read on words.
    pub(crate) fn check_reasoning(&self, nodes: usize) -> Result<(), Error> {
        let limit = self.max_size.unwrap_or(0).max(DEFAULT_NODES_TO_REASON_ON);
        within(nodes as u64, limit, "nodes of a formula that is compared, or read on words")
    }

    /// Fails if the unfolding of a formula with data is too much.
    pub(crate) fn check_instances(&self, equations: u64, nodes: u64) -> Result<(), Error> {
        within(equations, self.max_size.unwrap_or(DEFAULT_INSTANCES), "instances of fixpoints")?;
        self.check_automaton(0, nodes)
    }

    /// Fails if a game between properties is too large. Sixteen `words` of other data count as a position.
    pub(crate) fn check_positions(&self, positions: usize, words: usize) -> Result<(), Error> {
        let size = (positions + words / 16) as u64;
        check_ids(words as u64, "edges")?;
        within(size, self.max_size.unwrap_or(DEFAULT_POSITIONS), "positions")
    }

    /// Fails if a subset construction is too large. Sixteen members of its sets count as a set.
    pub(crate) fn check_subsets(&self, sets: usize, members: usize) -> Result<(), Error> {
        let size = sets.max(members / 16) as u64;
        within(size, self.max_size.unwrap_or(DEFAULT_SUBSETS), "sets of states")
    }

    /// The most values that a quantifier may go through.
    pub(crate) fn instance_limit(&self) -> u64 {
        self.max_size.unwrap_or(DEFAULT_INSTANCES).min(u32::MAX.into())
    }

    /// The steps that evaluating the data of one instance may take.
    pub(crate) fn evaluation_steps(&self) -> u64 {
        self.max_size.unwrap_or(0).clamp(EVALUATION_STEPS, u64::MAX / 8)
    }

    /// The words of memory that data values may take. They have addresses of 32 bits.
    pub(crate) fn value_words(&self) -> u64 {
        self.max_size.unwrap_or(0).clamp(VALUE_WORDS, u64::from(u32::MAX / 4))
    }

    /// Fails if a formula without sharing has too many nodes.
    pub(crate) fn check_formula(&self, nodes: Count) -> Result<(), Error> {
        let limit = self.max_size.unwrap_or(DEFAULT_NODES).min(u64::from(u32::MAX) - 1);
        let size = match nodes {
            Count::Exactly(size) if size > limit => size.to_string(),
            Count::AtLeast(size) if size > limit => "too many".to_owned(),
            _ => return Ok(()),
        };
        let message = format!("as one formula this has {size} nodes, and the limit is {limit}");
        Err(Error::limit(
            Diagnostic::new(message)
                .with_help(Remedy::WriteEquationSystem)
                .with_help(Remedy::RaiseMaxSize),
        ))
    }

    pub(crate) fn size_limit(&self) -> u64 {
        self.max_size.unwrap_or(DEFAULT_SIZE).min(u32::MAX.into())
    }

    pub(crate) fn thread_count(&self) -> usize {
        // Beyond this the serial parts dominate, and more threads only cost memory.
        const USEFUL: usize = 16;
        if self.threads == 0 { *CORES } else { self.threads }.min(USEFUL)
    }

    pub(crate) fn report(&self, stage: &'static str, done: u64, total: Option<u64>) {
        if let Some(observer) = &self.observer {
            observer(Progress { stage, done, total, transitions: None, depth: None });
        }
    }

    pub(crate) fn report_exploration(&self, states: u64, transitions: u64, depth: u64) {
        if let Some(observer) = &self.observer {
            observer(Progress {
                stage: "exploring",
                done: states,
                total: None,
                transitions: Some(transitions),
                depth: Some(depth),
            });
        }
    }
}

/// What is known of a number of things.
#[derive(Clone, Copy)]
pub(crate) enum Count {
    Exactly(u64),
    AtLeast(u64),
}

#[inline]
fn within(size: u64, limit: u64, things: &str) -> Result<(), Error> {
    if size > limit {
        let message = format!("this needs more than {limit} {things}");
        return Err(Error::limit(Diagnostic::new(message).with_help(Remedy::RaiseMaxSize)));
    }
    check_ids(size, things)
}

/// Fails if `size` things cannot all have a 32-bit id, with one value to spare.
pub(crate) fn check_ids(size: u64, things: &str) -> Result<(), Error> {
    if size < u64::from(u32::MAX) {
        return Ok(());
    }
    let message = format!("this needs {size} {things}, and munu can number {}", u32::MAX - 1);
    Err(Error::limit(Diagnostic::new(message)))
}

impl Default for Budget {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Budget")
            .field("threads", &self.threads)
            .field("max_size", &self.max_size)
            .field("timeout", &self.timeout.map(|timer| timer.length))
            .field("total_timeout", &self.total_timeout.map(|timer| timer.length))
            .finish_non_exhaustive()
    }
}

/// How far the present stage of a job has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// A word to show, such as "reading" or "solving".
    pub stage: &'static str,
    /// The work done, in a unit of the stage's own.
    pub done: u64,
    /// All the work, in the same unit, where that is known.
    pub total: Option<u64>,
    /// While a specification is explored: the transitions so far. The work done is the states.
    pub transitions: Option<u64>,
    /// While a specification is explored: the steps from the initial state to those at hand.
    pub depth: Option<u64>,
}

/// Counts steps, each about one edge visited, and enforces the timeout.
pub(crate) struct Meter<'a> {
    budget: &'a Budget,
    steps: u64,
    next_look: u64,
    /// Spending more is a limit.
    last_step: u64,
}

impl<'a> Meter<'a> {
    const STEPS_BETWEEN_LOOKS: u64 = 1 << 16;

    pub fn new(budget: &'a Budget) -> Self {
        Self { budget, steps: 0, next_look: 0, last_step: u64::MAX }
    }

    pub fn budget(&self) -> &'a Budget {
        self.budget
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Error> {
        self.steps += steps as u64;
        if self.steps < self.next_look {
            return Ok(());
        }
        self.look()
    }

    #[cold]
    fn look(&mut self) -> Result<(), Error> {
        if self.is_spent() {
            return Err(Error::limit(Diagnostic::new("an attempt has run out of steps")));
        }
        self.next_look = (self.steps + Self::STEPS_BETWEEN_LOOKS).min(self.last_step);
        self.budget.check_time()
    }

    fn is_spent(&self) -> bool {
        self.steps >= self.last_step
    }
}

/// Whatever holds a [`Meter`] can try something for a number of steps.
pub(crate) trait Metered<'a>: Sized {
    fn meter(&mut self) -> &mut Meter<'a>;

    /// `None` if `work` needs more than `steps`.
    fn attempt<T>(
        &mut self,
        steps: u64,
        work: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        let meter = self.meter();
        let outer = meter.last_step;
        meter.last_step = outer.min(meter.steps.saturating_add(steps));
        meter.next_look = 0;
        let result = work(self);
        let meter = self.meter();
        let is_spent = meter.is_spent();
        meter.last_step = outer;
        match result {
            Err(error) if is_spent && error.kind() != ErrorKind::Internal => {
                meter.look().map(|()| None)
            }
            other => other.map(Some),
        }
    }

    /// Like [`Self::attempt`], but `None` also if `work` reaches a limit on size.
    fn attempt_within_limits<T>(
        &mut self,
        steps: u64,
        work: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        match self.attempt(steps, work) {
            Err(error) if error.kind() == ErrorKind::Limit => self.meter().look().map(|()| None),
            other => other,
        }
    }
}

impl<'a> Metered<'a> for Meter<'a> {
    fn meter(&mut self) -> &mut Meter<'a> {
        self
    }
}
