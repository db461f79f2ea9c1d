//! Model checking and its evidence.

mod ctl;
mod engine;
mod evidence;
mod growth;
mod limits;
