//! What each relation means. It neither searches nor follows a proof.

pub mod evaluable;
pub mod function;
pub mod number;
pub mod numeric;
pub mod spans;
pub mod trees;
