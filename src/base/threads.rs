//! Scoped threads. A thread that the system refuses is done without, so work is always
//! pulled from a shared source and never assigned to a thread beforehand.

use std::sync::Mutex;
use std::thread;

/// Runs `work` on up to `threads` threads, this one included, and waits for all of them.
pub(crate) fn on_threads(threads: usize, work: impl Fn() + Sync) {
    thread::scope(|scope| {
        for _ in 1..threads {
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
        return pieces.for_each(work);
    }
    let pieces = Mutex::new(pieces);
    on_threads(threads, || {
        while let Some(piece) = pieces.lock().ok().and_then(|mut pieces| pieces.next()) {
            work(piece);
        }
    });
}
