//! The values of data expressions, each one word.
//!
//! Small integers and constants stand in the word itself. Any other value is a *node*, with a kind,
//! a symbol and parts. An evaluator makes nodes in a nursery of its own, which costs no lock and no
//! hash, and drops them when they are no longer needed. A value that must last is *kept*: it moves to
//! the store that all threads share, where each value is held once. So kept values are equal exactly
//! if their words are.
//!
//! The words of kept values depend on the timing of threads. Whatever can be seen goes by structure.

mod heap;
mod numbers;
mod order;
mod print;
mod store;
mod word;

pub(crate) use heap::Heap;
pub(crate) use store::Store;
pub(crate) use word::{Kind, Value};
