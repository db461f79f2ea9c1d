//! What commands read: their operands, and properties with the specification of their data.

pub mod operands;
pub mod properties;
