//! Choices from a pipe or a file. Each is answered before the next is needed, so a program can hold a
//! dialogue. The first one that fails ends the run.

use std::io::{self, BufRead, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;

use super::command::Command;
use super::session::{Flow, Session};
use crate::run::{POLL_INTERVAL, Run};
use crate::status::Failure;

const MAX_LINE_BYTES: u64 = 1 << 26;

pub fn obey(session: &mut Session, run: &mut Run) -> Result<(), Failure> {
    session.show_steps(run)?;
    let lines = read_on_a_thread()?;
    let mut number: u64 = 0;
    while !run.is_stdout_closed() {
        run.budget.check_time()?;
        let line = match lines.recv_timeout(POLL_INTERVAL) {
            Ok(line) => line,
            Err(RecvTimeoutError::Timeout) => continue,
            Err(RecvTimeoutError::Disconnected) => break,
        };
        number += 1;
        let flow = line.and_then(|line| session.execute(Command::parse(&line)?, run));
        if flow.map_err(|failure| at_line(failure, number))? == Flow::Quit {
            break;
        }
    }
    Ok(())
}

/// A failure that has a place of its own, such as a mistake in the specification, keeps it.
fn at_line(mut failure: Failure, number: u64) -> Failure {
    if failure.message.file.is_some() {
        return failure.with_help(format!("this came up at line {number} of the choices"));
    }
    failure.message.file = Some("<stdin>".to_owned());
    failure.message.line = Some(number);
    failure
}

/// The lines of standard input. A thread that waits for a stalled pipe cannot check the time itself.
fn read_on_a_thread() -> Result<Receiver<Result<String, Failure>>, Failure> {
    let (sender, receiver) = mpsc::sync_channel(0);
    let spawned = thread::Builder::new().spawn(move || {
        while let Some(line) = read_line().transpose() {
            if sender.send(line).is_err() {
                break;
            }
        }
    });
    spawned.map_err(|error| Failure::limit(format!("cannot start a thread: {error}")))?;
    Ok(receiver)
}

fn read_line() -> Result<Option<String>, Failure> {
    let mut bytes = Vec::new();
    let read = io::stdin().lock().take(MAX_LINE_BYTES).read_until(b'\n', &mut bytes);
    let length = read.map_err(|error| Failure::bad_input(format!("cannot read: {error}")))?;
    if length == 0 {
        return Ok(None);
    }
    if length as u64 == MAX_LINE_BYTES {
        let cause = format!("a line is longer than munu's limit of {} MiB", MAX_LINE_BYTES >> 20);
        return Err(Failure::limit(cause));
    }
    match str::from_utf8(&bytes) {
        Ok(line) => Ok(Some(line.trim_start_matches('\u{feff}').to_owned())),
        Err(_) => Err(Failure::bad_input("the choices are not in UTF-8")),
    }
}
