//! Systems of real functions: that a box holds no solution, and that it holds one.
//!
//! A search may be as clever as it likes. It can drop a box only through [`Cover`], and show a
//! solution only through [`Certificate::confirm`].

mod cover;
mod existence;
mod slopes;
mod system;
#[cfg(test)]
mod tests;

pub use cover::Cover;
pub use existence::{Argument, Certificate};
pub use slopes::{Matrix, Slopes, Weights};
pub use system::{Place, System};
