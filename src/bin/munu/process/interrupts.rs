//! Defers the signals that end a program while a file is being written, just long enough to remove
//! the temporary file. At a prompt, Ctrl-C can stop a command and leave the program running.
//!
//! A signal that the program was started to ignore, as by `nohup`, gets no handler.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::signal;
use signal_hook::{flag, low_level};

/// The signals by which a user, a terminal or a batch system ends a program.
#[cfg(unix)]
const ENDING_SIGNALS: &[i32] = &[
    signal::SIGINT,
    signal::SIGTERM,
    signal::SIGHUP,
    signal::SIGQUIT,
    signal::SIGALRM,
    signal::SIGUSR1,
    signal::SIGUSR2,
    signal::SIGXCPU,
];
#[cfg(not(unix))]
const ENDING_SIGNALS: &[i32] = &[signal::SIGINT, signal::SIGTERM];

/// What the signal handlers share with the program.
struct Flags {
    /// While this holds, a signal has its usual effect at once.
    is_immediate: Arc<AtomicBool>,
    /// The number of the signal that is deferred, or 0.
    deferred: Arc<AtomicUsize>,
    /// The ending signals that are not ignored.
    handled: Vec<i32>,
}

static FLAGS: LazyLock<Flags> = LazyLock::new(|| {
    let handled = ENDING_SIGNALS.iter().copied().filter(|&signal| !is_ignored(signal)).collect();
    let flags =
        Flags { is_immediate: Arc::new(AtomicBool::new(true)), deferred: Arc::default(), handled };
    for &signal in &flags.handled {
        // If a handler cannot be installed, its signal keeps its usual effect.
        let _ = flags.install_handler(signal);
    }
    // With this signal caught, a limit on the size of files fails the write, as a full disk does.
    #[cfg(unix)]
    let _ = flag::register(signal::SIGXFSZ, Arc::default());
    flags
});

#[cfg(unix)]
#[allow(unsafe_code, reason = "no safe interface tells what a signal does without changing it")]
fn is_ignored(signal: i32) -> bool {
    // SAFETY: all zeros are a valid `sigaction`, and without a new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

#[cfg(not(unix))]
fn is_ignored(_: i32) -> bool {
    false
}

impl Flags {
    fn install_handler(&self, signal: i32) -> io::Result<()> {
        flag::register_conditional_default(signal, self.is_immediate.clone())?;
        flag::register_usize(signal, self.deferred.clone(), signal as usize)?;
        Ok(())
    }

    fn deferred_signal(&self) -> Option<i32> {
        match self.deferred.load(Ordering::SeqCst) {
            0 => None,
            signal => Some(signal as i32),
        }
    }
}

/// A writer that fails once a signal has been deferred.
pub struct Interruptible<W>(pub W);

impl<W: Write> Write for Interruptible<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if is_interrupted() {
            return Err(io::Error::other("interrupted"));
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// Runs `work`. A signal that comes meanwhile ends the program once `work` has returned.
pub fn defer_signals<T>(work: impl FnOnce() -> T) -> T {
    FLAGS.is_immediate.store(false, Ordering::SeqCst);
    let result = work();
    FLAGS.is_immediate.store(true, Ordering::SeqCst);
    if let Some(signal) = FLAGS.deferred_signal() {
        let _ = low_level::emulate_default_handler(signal);
    }
    result
}

/// Runs `work`, which should return soon once it [is interrupted](is_interrupted). The program survives
/// one Ctrl-C meanwhile. A second one ends it at once, and so does any other signal.
pub fn catch_interrupt<T>(work: impl FnOnce() -> T) -> T {
    defer_signals(|| {
        let mut handlers = Vec::new();
        for &signal in &FLAGS.handled {
            let is_fatal = Arc::new(AtomicBool::new(signal != signal::SIGINT));
            handlers.push(flag::register_conditional_default(signal, is_fatal.clone()));
            handlers.push(flag::register(signal, is_fatal));
        }
        let result = work();
        for handler in handlers.into_iter().flatten() {
            low_level::unregister(handler);
        }
        if FLAGS.deferred_signal() == Some(signal::SIGINT) {
            FLAGS.deferred.store(0, Ordering::SeqCst);
        }
        result
    })
}

/// Whether a signal waits for the present work to end.
pub fn is_interrupted() -> bool {
    FLAGS.deferred_signal().is_some()
}
