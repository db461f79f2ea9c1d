//! The system's allocator, with two changes. Running out of memory is a limit like any other:
//! status 3 and a message, where Rust would abort. And large arrays ask for huge pages, which
//! saves page faults and address translations.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;
use std::sync::{Mutex, PoisonError};

use crate::status::Status;

/// An allocation of at least this many bytes asks for huge pages.
const HUGE_PAGE_THRESHOLD: usize = 1 << 22;

/// How the process ends if memory runs out. It is prepared in advance, since nothing can be
/// allocated by then.
static EXIT: Mutex<Exit> = Mutex::new(Exit { output: String::new(), status: Status::Unknown });

struct Exit {
    /// What is still to be written to standard output.
    output: String,
    status: Status,
}

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

struct Allocator;

/// Sets what the process prints, and its status, if memory runs out from here on. Any status but
/// `Unknown` means that the verdict stands, and that only its explanation is lost.
pub fn prepare_exit(output: String, status: Status) {
    // Standard output allocates its buffer on first use.
    let _ = std::io::stdout().flush();
    *EXIT.lock().unwrap_or_else(PoisonError::into_inner) = Exit { output, status };
}

#[cold]
fn exit_out_of_memory() -> ! {
    // The lock is never released, so only one thread prints if several run out of memory.
    let exit = EXIT.lock().unwrap_or_else(PoisonError::into_inner);
    let message: &[u8] = match exit.status {
        Status::Unknown => b"error: out of memory\n",
        _ => b"warning: no explanation: out of memory\n",
    };
    let _ = std::io::stderr().write_all(message);
    let _ = std::io::stdout().write_all(exit.output.as_bytes());
    std::process::exit(exit.status.code().into())
}

/// Passes on what the system has allocated, or ends the process if it has refused.
fn checked(memory: *mut u8, size: usize) -> *mut u8 {
    if memory.is_null() {
        exit_out_of_memory();
    }
    if size >= HUGE_PAGE_THRESHOLD {
        ask_for_huge_pages(memory, size);
    }
    memory
}

#[cfg(target_os = "linux")]
fn ask_for_huge_pages(memory: *mut u8, size: usize) {
    // The advice starts at the page boundary, because `realloc` cannot move a mapping that is
    // advised only in part.
    let offset = memory.addr() % 4096;
    // SAFETY: the advice changes no content and no permission, and if it fails nothing happens.
    unsafe {
        libc::madvise(memory.wrapping_sub(offset).cast(), size + offset, libc::MADV_HUGEPAGE)
    };
}

#[cfg(not(target_os = "linux"))]
fn ask_for_huge_pages(_: *mut u8, _: usize) {}

// SAFETY: every call goes to `System` unchanged, and its result comes back unchanged or not at all.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        checked(unsafe { System.realloc(memory, layout, size) }, size)
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        unsafe { System.dealloc(memory, layout) }
    }
}
