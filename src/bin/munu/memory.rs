//! The system's allocator, with two changes. Running out of memory is a limit like any other:
//! status 3 and a message, where Rust would abort. And large arrays ask for huge pages, which
//! saves page faults and address translations. This is the only `unsafe` code in munu.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;
use std::sync::OnceLock;

use crate::status::Status;

/// What to put on standard output before giving up. It is set early, while memory is to be had.
static LAST_WORDS: OnceLock<&'static str> = OnceLock::new();

#[global_allocator]
static ALLOCATOR: Guarded = Guarded;

struct Guarded;

pub fn prepare_last_words(json: bool) {
    // Standard output allocates its buffer on first use.
    let _ = std::io::stdout().flush();
    LAST_WORDS.get_or_init(|| match json {
        true => "{\"verdict\":null,\"errors\":[{\"message\":\"out of memory\",\"help\":[]}],\"warnings\":[]}\n",
        false => "unknown\n",
    });
}

fn granted(memory: *mut u8, size: usize) -> *mut u8 {
    if memory.is_null() {
        let _ = std::io::stderr().write_all(b"error: out of memory\n");
        let _ = LAST_WORDS.get().map(|words| std::io::stdout().write_all(words.as_bytes()));
        std::process::exit(Status::Unknown as i32);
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
