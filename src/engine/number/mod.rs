//! The engine's functions on numbers, exact or rounded to binary32.

pub mod elementary;
pub mod exact;
pub mod rounding;
