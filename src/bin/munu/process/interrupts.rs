//! Defers Ctrl-C while a file is being written, just long enough to remove the temporary file.
//! At a prompt, Ctrl-C can stop a command and leave the program running.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::signal;
use signal_hook::{flag, low_level};

/// What the signal handlers share with the program.
struct Flags {
    /// While this holds, a signal has its usual effect at once.
    is_immediate: Arc<AtomicBool>,
    /// The number of the signal that is deferred, or 0.
    deferred: Arc<AtomicUsize>,
}

static FLAGS: LazyLock<Flags> = LazyLock::new(|| {
    let flags = Flags { is_immediate: Arc::new(AtomicBool::new(true)), deferred: Arc::default() };
    // If a handler cannot be installed, its signal keeps its usual effect.
    let _ = flags.install_handler(signal::SIGINT);
    let _ = flags.install_handler(signal::SIGTERM);
    // With this signal caught, a limit on the size of files fails the write, as a full disk does.
    #[cfg(unix)]
    let _ = flag::register(signal::SIGXFSZ, Arc::default());
    flags
});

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
        let has_come = Arc::new(AtomicBool::new(false));
        let handlers = [
            flag::register_conditional_default(signal::SIGTERM, Arc::new(AtomicBool::new(true))),
            flag::register_conditional_default(signal::SIGINT, has_come.clone()),
            flag::register(signal::SIGINT, has_come),
        ];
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
