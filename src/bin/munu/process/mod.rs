//! How the process ends when the system refuses memory or sends a signal.

pub mod interrupts;
pub mod memory;
