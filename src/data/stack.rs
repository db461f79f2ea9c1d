//! Room for recursion. Typing and evaluating follow the nesting of users' terms and functions, so
//! they run on a large stack of their own, and stop before its end.

use std::io;
use std::thread::{self, Scope, ScopedJoinHandle};

use crate::base::text::{Diagnostic, Error, Fault, Span};

const SIZE: usize = 512 << 20;
/// For the frames between two looks, and for recursion that is bounded by other means.
const RESERVE: usize = 8 << 20;

#[derive(Clone, Copy)]
pub(crate) struct Stack {
    base: usize,
}

fn here() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

impl Stack {
    pub fn run<T: Send>(work: impl FnOnce(Stack) -> Result<T, Error> + Send) -> Result<T, Error> {
        thread::scope(|scope| {
            let worker = Stack::spawn(scope, work);
            let refused = |error| {
                Error::limit(Diagnostic::new(format!(
                    "there is no memory for a stack to compute on: {error}"
                )))
            };
            worker.map_err(refused)?.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }

    /// Starts a thread with such a stack.
    pub fn spawn<'s, T: Send + 's>(
        scope: &'s Scope<'s, '_>,
        work: impl FnOnce(Stack) -> T + Send + 's,
    ) -> io::Result<ScopedJoinHandle<'s, T>> {
        thread::Builder::new().stack_size(SIZE).spawn_scoped(scope, || work(Stack { base: here() }))
    }

    #[inline]
    pub fn is_full(self) -> bool {
        self.base.abs_diff(here()) >= SIZE - RESERVE
    }

    #[inline]
    pub fn check(self, span: Span) -> Result<(), Fault> {
        if !self.is_full() {
            return Ok(());
        }
        let message =
            format!("this nests or recurses deeper than munu's {} MiB of stack allow", SIZE >> 20);
        Err(Fault::new(span, message).into_limit())
    }
}
