//! What commands read: their operands, and properties with the specification of their data.

pub mod hiding;
pub mod operands;
pub mod parity;
pub mod properties;
