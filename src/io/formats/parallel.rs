//! Parses blocks of lines on several threads, and commits them in the order of the file.
//!
//! A thread takes a block, parses it into buffers of its own, and hands those in. Whoever hands
//! in the block whose turn it is commits all that are ready, so a slow thread holds nobody up.
//! The outcome, errors included, is that of one thread, and the blocks in flight are bounded.

use std::collections::BTreeMap;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::lines::{Block, Lines, Until};
use crate::base::budget::Budget;
use crate::base::text::{Error, Fault};
use crate::base::threads::on_threads;

const WORKSPACES_A_THREAD: usize = 3;

pub(super) trait BlockParser: Send {
    type Sink: Send;

    /// Parses whole lines, and returns their number. A fault's span is within `text`.
    fn parse(&mut self, text: &[u8]) -> Result<u64, Fault>;

    /// Hands over what was parsed. It is called after each `parse` that succeeds.
    fn commit(&mut self, sink: &mut Self::Sink, first_line: u64) -> Result<(), Error>;
}

struct Workspace<P> {
    parser: P,
    block: Block,
}

/// What came of reading a block, and then of parsing it.
type Parsed = Result<Result<u64, Fault>, Error>;

struct Supply<'a> {
    lines: &'a mut Lines,
    next_ticket: u64,
    is_closed: bool,
}

struct Desk<'a, P: BlockParser> {
    sink: &'a mut P::Sink,
    turn: u64,
    ready: BTreeMap<u64, (Workspace<P>, Parsed)>,
    idle: Vec<Workspace<P>>,
    line: u64,
    /// Whether a divider ended the section.
    outcome: Result<bool, Error>,
}

struct Pipeline<'a, P: BlockParser> {
    name: String,
    until: Until,
    supply: Mutex<Supply<'a>>,
    desk: Mutex<Desk<'a, P>>,
    workspace_freed: Condvar,
}

/// Parses a section into `sink`, and returns whether a divider ended it.
pub(super) fn parse_section<P: BlockParser>(
    lines: &mut Lines,
    until: Until,
    new_parser: impl Fn() -> P,
    sink: &mut P::Sink,
    budget: &Budget,
) -> Result<bool, Error> {
    let workspace = || Workspace { parser: new_parser(), block: Block::default() };
    let (ready, idle) = (BTreeMap::new(), vec![workspace()]);
    let pipeline = Pipeline {
        name: lines.name().to_owned(),
        until,
        desk: Mutex::new(Desk { sink, turn: 0, ready, idle, line: lines.line, outcome: Ok(false) }),
        supply: Mutex::new(Supply { lines, next_ticket: 0, is_closed: false }),
        workspace_freed: Condvar::new(),
    };
    // Most files end within a block, and are not worth a thread.
    if pipeline.step() {
        let threads = budget.thread_count();
        lock(&pipeline.desk)
            .idle
            .splice(0..0, (1..threads * WORKSPACES_A_THREAD).map(|_| workspace()));
        on_threads(threads, || while pipeline.step() {});
    }
    let desk = lock(&pipeline.desk);
    lock(&pipeline.supply).lines.line = desk.line;
    desk.outcome.clone()
}

impl<P: BlockParser> Pipeline<'_, P> {
    /// Sees one block through, and returns whether there may be more.
    fn step(&self) -> bool {
        let desk = self.workspace_freed.wait_while(lock(&self.desk), |desk| desk.idle.is_empty());
        let mut desk = desk.unwrap_or_else(PoisonError::into_inner);
        let has_failed = desk.outcome.is_err();
        let Some(mut workspace) = desk.idle.pop_if(|_| !has_failed) else { return false };
        drop(desk);

        let mut supply = lock(&self.supply);
        if supply.is_closed {
            drop(supply);
            lock(&self.desk).idle.push(workspace);
            self.workspace_freed.notify_all();
            return false;
        }
        let (ticket, read) =
            (supply.next_ticket, supply.lines.next_block(&mut workspace.block, self.until));
        let is_last = read.is_err() || workspace.block.is_last;
        (supply.next_ticket, supply.is_closed) = (ticket + 1, is_last);
        drop(supply);

        let parsed = read.map(|()| workspace.parser.parse(workspace.block.text()));
        let mut desk = lock(&self.desk);
        desk.ready.insert(ticket, (workspace, parsed));
        desk.commit_ready(&self.name);
        self.workspace_freed.notify_all();
        !is_last
    }
}

impl<P: BlockParser> Desk<'_, P> {
    fn commit_ready(&mut self, name: &str) {
        while let Some((mut workspace, parsed)) = self.ready.remove(&self.turn) {
            if self.outcome.is_ok() {
                self.outcome = self.commit(&mut workspace, parsed, name);
            }
            self.idle.push(workspace);
            self.turn += 1;
        }
    }

    fn commit(
        &mut self,
        workspace: &mut Workspace<P>,
        parsed: Parsed,
        name: &str,
    ) -> Result<bool, Error> {
        let Workspace { parser, block } = workspace;
        let count =
            parsed?.map_err(|fault| Error::input(fault.locate(name, block.text(), self.line)))?;
        parser.commit(self.sink, self.line)?;
        self.line += count + u64::from(block.ends_at_divider);
        Ok(block.ends_at_divider)
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
