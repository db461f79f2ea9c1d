//! Parses blocks of lines on several threads, and commits them in the order of the file.
//!
//! A thread takes a free *workspace*, which is a parser with a buffer, reads the next block into it,
//! and parses that without holding a lock. Parsed blocks wait in a reorder buffer. The thread that
//! delivers the block that is due commits every block that is ready, so a slow thread holds up no
//! other. The outcome, errors included, is that of a single thread, and the fixed number of workspaces
//! bounds the memory.

use std::collections::BTreeMap;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::lines::{Block, Lines, Until};
use crate::base::budget::Budget;
use crate::base::text::{Error, Fault};
use crate::base::threads::on_threads;

const WORKSPACES_PER_THREAD: usize = 3;

pub(super) trait BlockParser: Send {
    /// What collects the results of all blocks.
    type Sink: Send;

    /// Parses whole lines, and returns their number. A fault's span is within `text`.
    fn parse(&mut self, text: &[u8]) -> Result<u64, Fault>;

    /// Moves what was parsed into `sink`. It is called after each `parse` that succeeds, with the
    /// number of the block's first line.
    fn commit(&mut self, sink: &mut Self::Sink, first_line: u64) -> Result<(), Error>;
}

/// What ended a section of a file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SectionEnd {
    Divider,
    EndOfFile,
}

/// Parses the next section of `lines` into `sink`.
pub(super) fn parse_section<P: BlockParser>(
    lines: &mut Lines,
    until: Until,
    new_parser: impl Fn() -> P,
    sink: &mut P::Sink,
    budget: &Budget,
) -> Result<SectionEnd, Error> {
    let new_workspace = || Workspace { parser: new_parser(), block: Block::default() };
    let committer = Committer {
        sink,
        file_name: lines.name().to_owned(),
        due: 0,
        reorder_buffer: BTreeMap::new(),
        free: vec![new_workspace()],
        line_number: lines.line_number,
        outcome: Ok(SectionEnd::EndOfFile),
    };
    let pipeline = Pipeline {
        reader: Mutex::new(BlockReader { lines, until, next_index: 0, is_finished: false }),
        committer: Mutex::new(committer),
        workspace_freed: Condvar::new(),
    };

    // Most files end within a block, and are not worth starting a thread.
    let has_more = pipeline.process_block();
    if has_more {
        let threads = budget.thread_count();
        let more_workspaces = (1..threads * WORKSPACES_PER_THREAD).map(|_| new_workspace());
        // They go below the one that has been used, whose buffers are allocated already.
        lock(&pipeline.committer).free.splice(0..0, more_workspaces);
        on_threads(threads, || while pipeline.process_block() {});
    }

    let committer = lock(&pipeline.committer);
    lock(&pipeline.reader).lines.line_number = committer.line_number;
    committer.outcome.clone()
}

struct Workspace<P> {
    parser: P,
    block: Block,
}

/// What came of reading a block and parsing it.
enum BlockResult {
    Parsed {
        line_count: u64,
    },
    /// The fault gets its place only when the blocks before it have been counted.
    Malformed(Fault),
    Unreadable(Error),
}

/// The start of the pipeline, which hands out blocks.
struct BlockReader<'a> {
    lines: &'a mut Lines,
    until: Until,
    /// The number of blocks that have been handed out.
    next_index: u64,
    is_finished: bool,
}

/// The end of the pipeline, which puts the blocks back in order.
struct Committer<'a, P: BlockParser> {
    sink: &'a mut P::Sink,
    file_name: String,
    /// The index of the block that must be committed next.
    due: u64,
    /// The blocks that wait for an earlier one, by their indices.
    reorder_buffer: BTreeMap<u64, (Workspace<P>, BlockResult)>,
    /// A stack of the workspaces that are not in use.
    free: Vec<Workspace<P>>,
    /// The number of the first line of the block that is due.
    line_number: u64,
    /// The first error, or else how the last committed block ended.
    outcome: Result<SectionEnd, Error>,
}

/// No thread that processes a block holds both locks at once.
struct Pipeline<'a, P: BlockParser> {
    reader: Mutex<BlockReader<'a>>,
    committer: Mutex<Committer<'a, P>>,
    workspace_freed: Condvar,
}

impl<P: BlockParser> Pipeline<'_, P> {
    /// Reads, parses and delivers one block. Returns whether there may be more.
    fn process_block(&self) -> bool {
        let Some(mut workspace) = self.wait_for_workspace() else { return false };

        let mut reader = lock(&self.reader);
        if reader.is_finished {
            drop(reader);
            self.release(workspace);
            return false;
        }
        let index = reader.next_index;
        let read = reader.read_into(&mut workspace.block);
        let has_more = !reader.is_finished;
        drop(reader);

        let result = match read {
            Ok(()) => workspace.parse(),
            Err(error) => BlockResult::Unreadable(error),
        };
        self.deliver(index, workspace, result);
        has_more
    }

    /// `None` if the section has failed.
    fn wait_for_workspace(&self) -> Option<Workspace<P>> {
        let mut committer = self
            .workspace_freed
            .wait_while(lock(&self.committer), |committer| committer.free.is_empty())
            .unwrap_or_else(PoisonError::into_inner);
        if committer.outcome.is_err() {
            return None;
        }
        committer.free.pop()
    }

    fn release(&self, unused: Workspace<P>) {
        lock(&self.committer).free.push(unused);
        self.workspace_freed.notify_all();
    }

    fn deliver(&self, index: u64, workspace: Workspace<P>, result: BlockResult) {
        let mut committer = lock(&self.committer);
        committer.reorder_buffer.insert(index, (workspace, result));
        committer.commit_ready_blocks();
        self.workspace_freed.notify_all();
    }
}

impl BlockReader<'_> {
    fn read_into(&mut self, block: &mut Block) -> Result<(), Error> {
        let read = self.lines.next_block(block, self.until);
        self.next_index += 1;
        self.is_finished = read.is_err() || block.is_last;
        read
    }
}

impl<P: BlockParser> Workspace<P> {
    fn parse(&mut self) -> BlockResult {
        match self.parser.parse(self.block.text()) {
            Ok(line_count) => BlockResult::Parsed { line_count },
            Err(fault) => BlockResult::Malformed(fault),
        }
    }
}

impl<P: BlockParser> Committer<'_, P> {
    /// After an error, blocks are discarded, but their workspaces are still freed for waiting threads.
    fn commit_ready_blocks(&mut self) {
        while let Some((mut workspace, result)) = self.reorder_buffer.remove(&self.due) {
            if self.outcome.is_ok() {
                self.outcome = self.commit(&mut workspace, result);
            }
            self.free.push(workspace);
            self.due += 1;
        }
    }

    fn commit(
        &mut self,
        workspace: &mut Workspace<P>,
        result: BlockResult,
    ) -> Result<SectionEnd, Error> {
        let Workspace { parser, block } = workspace;
        let line_count = match result {
            BlockResult::Parsed { line_count } => line_count,
            BlockResult::Malformed(fault) => {
                let cause = fault.locate(&self.file_name, block.text(), self.line_number);
                return Err(Error::input(cause));
            }
            BlockResult::Unreadable(error) => return Err(error),
        };
        parser.commit(self.sink, self.line_number)?;
        self.line_number += line_count;
        if block.ends_at_divider {
            self.line_number += 1;
            return Ok(SectionEnd::Divider);
        }
        Ok(SectionEnd::EndOfFile)
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
