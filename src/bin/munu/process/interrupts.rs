//! Puts Ctrl-C off while a file is being written, for just long enough to remove the draft.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::signal;
use signal_hook::{flag, low_level};

struct Flags {
    /// While this holds, a signal has its usual effect.
    is_idle: Arc<AtomicBool>,
    /// The signal that is put off, or 0.
    pending: Arc<AtomicUsize>,
}

/// If a handler cannot be set, its signal keeps its usual effect.
static FLAGS: LazyLock<Flags> = LazyLock::new(|| {
    let flags = Flags { is_idle: Arc::new(true.into()), pending: Arc::default() };
    for signal in [signal::SIGINT, signal::SIGTERM] {
        _ = flag::register_conditional_default(signal, flags.is_idle.clone())
            .and_then(|_| flag::register_usize(signal, flags.pending.clone(), signal as usize));
    }
    // A limit on the size of files then fails the write, as a full disk does.
    #[cfg(unix)]
    drop(flag::register(signal::SIGXFSZ, Arc::default()));
    flags
});

/// A writer that fails once a signal has come.
pub struct Interruptible<W>(pub W);

impl<W: Write> Write for Interruptible<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match FLAGS.pending.load(Ordering::SeqCst) {
            0 => self.0.write(bytes),
            _ => Err(io::Error::other("interrupted")),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// A signal that comes during `work` ends the program after it.
pub fn put_off<T>(work: impl FnOnce() -> T) -> T {
    FLAGS.is_idle.store(false, Ordering::SeqCst);
    let result = work();
    FLAGS.is_idle.store(true, Ordering::SeqCst);
    if let signal @ 1.. = FLAGS.pending.load(Ordering::SeqCst) {
        _ = low_level::emulate_default_handler(signal as i32);
    }
    result
}
