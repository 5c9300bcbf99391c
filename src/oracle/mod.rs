//! The engine and the reference, put to work on transcripts and on other solvers.

pub mod check;
pub mod formats;
pub mod fuzz;
pub mod model;
pub mod models;
pub mod plot;
pub mod reduce;
pub mod replay;
pub mod solvers;
