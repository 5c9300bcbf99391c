//! The solver: fast, and able to say why it does each thing.

pub mod answer;
pub mod axioms;
pub mod domain;
pub mod limit;
pub mod log;
pub mod machine;
pub mod number;
pub mod relations;
pub mod store;
