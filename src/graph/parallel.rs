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

/// Calls `fill` on each item, with its index.
pub(crate) fn fill_in_parallel<T: Send>(
    items: &mut [T],
    threads: usize,
    fill: impl Fn(usize, &mut T) + Sync,
) {
    const PIECE: usize = 256;
    let threads = threads.min(items.len().div_ceil(PIECE));
    if threads <= 1 {
        return items.iter_mut().enumerate().for_each(|(index, item)| fill(index, item));
    }
    let pieces = Mutex::new(items.chunks_mut(PIECE).zip((0..).step_by(PIECE)));
    on_threads(threads, || {
        while let Some((piece, first)) = pieces.lock().ok().and_then(|mut pieces| pieces.next()) {
            piece.iter_mut().zip(first..).for_each(|(item, index)| fill(index, item));
        }
    });
}
