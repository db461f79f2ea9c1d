//! The system's allocator, with two changes. Running out of memory is a limit like any other:
//! status 3 and a message, where Rust would abort. And large arrays ask for huge pages, which
//! saves page faults and address translations. This is the only `unsafe` code in munu.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;
use std::sync::{Mutex, PoisonError};

use crate::status::Status;

/// How to end without memory. It is kept up to date while memory is to be had.
static LAST_WORDS: Mutex<LastWords> =
    Mutex::new(LastWords { output: String::new(), status: Status::Unknown });

pub struct LastWords {
    pub output: String,
    pub status: Status,
}

#[global_allocator]
static ALLOCATOR: Guarded = Guarded;

struct Guarded;

pub fn prepare(words: LastWords) {
    // Standard output allocates its buffer on first use.
    let _ = std::io::stdout().flush();
    *LAST_WORDS.lock().unwrap_or_else(PoisonError::into_inner) = words;
}

#[cold]
fn give_up() -> ! {
    // The lock is kept, so of several threads only one speaks.
    let words = LAST_WORDS.lock().unwrap_or_else(PoisonError::into_inner);
    let _ = std::io::stderr().write_all(match words.status {
        Status::Unknown => b"error: out of memory\n",
        _ => b"warning: no explanation: out of memory\n",
    });
    let _ = std::io::stdout().write_all(words.output.as_bytes());
    std::process::exit(words.status as i32)
}

fn granted(memory: *mut u8, size: usize) -> *mut u8 {
    if memory.is_null() {
        give_up();
    }
    if size >= 1 << 22 {
        ask_for_huge_pages(memory, size);
    }
    memory
}

#[cfg(target_os = "linux")]
fn ask_for_huge_pages(memory: *mut u8, size: usize) {
    // From the start of the page: a mapping that is advised only in part can no longer be moved.
    let slack = memory.addr() % 4096;
    // SAFETY: the advice changes no content and no permission, and if it fails nothing happens.
    unsafe { libc::madvise(memory.wrapping_sub(slack).cast(), size + slack, libc::MADV_HUGEPAGE) };
}

#[cfg(not(target_os = "linux"))]
fn ask_for_huge_pages(_: *mut u8, _: usize) {}

// SAFETY: every call goes to `System` unchanged, and its result comes back unchanged or not at all.
unsafe impl GlobalAlloc for Guarded {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        granted(unsafe { System.realloc(memory, layout, size) }, size)
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        unsafe { System.dealloc(memory, layout) }
    }
}
