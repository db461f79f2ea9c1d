//! Scoped threads.
//!
//! The system may refuse to start a thread, and the others must then do its part. So threads always
//! pull their work from a shared source, and none is assigned work beforehand.

use std::sync::Mutex;
use std::thread;

/// Runs `work` on up to `threads` threads, this one included, and waits for all of them.
pub(crate) fn on_threads(threads: usize, work: impl Fn() + Sync) {
    thread::scope(|scope| {
        for _ in 1..threads {
            // If this fails, there is just one thread fewer.
            let _ = thread::Builder::new().spawn_scoped(scope, &work);
        }
        work();
    });
}

/// Calls `work` on each piece, on up to `threads` threads.
pub(crate) fn share_out<T>(
    pieces: impl ExactSizeIterator<Item = T> + Send,
    threads: usize,
    work: impl Fn(T) + Sync,
) {
    let threads = threads.min(pieces.len());
    if threads <= 1 {
        for piece in pieces {
            work(piece);
        }
        return;
    }
    let pieces = Mutex::new(pieces);
    // The lock is released before the work on the piece begins.
    let next_piece = || pieces.lock().ok()?.next();
    on_threads(threads, || {
        while let Some(piece) = next_piece() {
            work(piece);
        }
    });
}
