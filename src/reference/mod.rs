//! What π₄ means, on GMP and MPFR. It uses `syntax` and `proof`, and nothing else.

pub mod execution;
pub mod kernel;
pub mod meaning;
pub mod prover;
