//! Model checking and its evidence.

mod approximants;
pub mod causes;
mod ctl;
mod engine;
mod evidence;
mod growth;
mod limits;
pub mod on_the_fly;
