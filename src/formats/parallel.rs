//! Parses blocks of lines on several threads, and commits them in the order of the file.
//!
//! Each thread takes a block, parses it into buffers of its own, waits for its turn, and moves
//! the result to the shared sink. So the outcome, errors included, is that of one thread, and
//! memory beyond the sink is one block for each thread.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::lines::{Block, Lines, Until};
use crate::budget::Budget;
use crate::graph::on_threads;
use crate::text::{Error, Fault};

pub(super) trait BlockParser {
    type Sink: Send;

    /// Parses whole lines, and returns their number. A fault's span is within `text`.
    fn parse(&mut self, text: &[u8]) -> Result<u64, Fault>;

    /// Hands over what was parsed since the last commit.
    fn commit(&mut self, sink: &mut Self::Sink) -> Result<(), Error>;
}

struct Supply<'a> {
    lines: &'a mut Lines,
    next_ticket: u64,
    is_closed: bool,
}

struct Desk<'a, S> {
    sink: &'a mut S,
    turn: u64,
    line: u64,
    /// Whether a divider ended the section.
    outcome: Result<bool, Error>,
}

struct Pipeline<'a, S> {
    name: String,
    until: Until,
    supply: Mutex<Supply<'a>>,
    desk: Mutex<Desk<'a, S>>,
    turn_changed: Condvar,
}

/// Parses a section into `sink`, and returns whether a divider ended it.
pub(super) fn parse_section<P: BlockParser>(
    lines: &mut Lines,
    until: Until,
    new_parser: impl Fn() -> P + Sync,
    sink: &mut P::Sink,
    budget: &Budget,
) -> Result<bool, Error> {
    let pipeline = Pipeline {
        name: lines.name().to_owned(),
        until,
        desk: Mutex::new(Desk { sink, turn: 0, line: lines.line, outcome: Ok(false) }),
        supply: Mutex::new(Supply { lines, next_ticket: 0, is_closed: false }),
        turn_changed: Condvar::new(),
    };
    // Most files end within a block, and are not worth a thread.
    if pipeline.step(&mut new_parser(), &mut Block::default()) {
        on_threads(budget.thread_count(), || {
            let (mut parser, mut block) = (new_parser(), Block::default());
            while pipeline.step(&mut parser, &mut block) {}
        });
    }
    let desk = lock(&pipeline.desk);
    lock(&pipeline.supply).lines.line = desk.line;
    desk.outcome.clone()
}

impl<S> Pipeline<'_, S> {
    /// Sees one block through, and returns whether there may be more.
    fn step(&self, parser: &mut impl BlockParser<Sink = S>, block: &mut Block) -> bool {
        let mut supply = lock(&self.supply);
        if supply.is_closed {
            return false;
        }
        let (ticket, read) = (supply.next_ticket, supply.lines.next_block(block, self.until));
        supply.next_ticket += 1;
        supply.is_closed = read.is_err() || block.is_last;
        drop(supply);

        let parsed = read.map(|()| parser.parse(block.text()));

        let waiting = self.turn_changed.wait_while(lock(&self.desk), |desk| desk.turn != ticket);
        let mut desk = waiting.unwrap_or_else(PoisonError::into_inner);
        if desk.outcome.is_ok() {
            desk.outcome = parsed.and_then(|parsed| {
                let located = |fault: Fault| fault.locate(&self.name, block.text(), desk.line);
                desk.line += parsed.map_err(located).map_err(Error::input)?
                    + u64::from(block.ends_at_divider);
                parser.commit(desk.sink).map(|()| block.ends_at_divider)
            });
        }
        desk.turn += 1;
        let goes_on = desk.outcome.is_ok() && !block.is_last;
        drop(desk);
        self.turn_changed.notify_all();
        goes_on
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
