//! Helpers for tests, and the suites that cut across folders.

mod builtins;
mod compiler;
mod engine;
mod finite_domains;
mod finite_search;
mod functions;
mod look_ups;
mod programs;
pub mod property;
pub mod queries;
mod relations;
