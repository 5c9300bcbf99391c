//! An axiom-driven reference checker and test oracle for constraint solvers.
//!
//! A [`Session`] holds a program. It runs queries, and gives a [`Verdict`] on the answers that any
//! solver claims for one:
//!
//! ```
//! let mut session = pi4::Session::default();
//! assert_eq!(session.run("3*X = 1")?.answers, ["X = 1/3"]);
//!
//! let verdict = session.check(&pi4::Claim::new("square(X) = 4", ["X = 2"]))?;
//! assert_eq!(verdict.to_string(), "X = -2 satisfies the query and none of the answers");
//! # Ok::<(), pi4::Error>(())
//! ```
#![warn(missing_docs)]

#[macro_use]
mod seeded;

mod api;
mod cli;
mod decide;
mod engine;
mod exact;
mod oracle;
mod proof;
mod reference;
mod session;
mod syntax;
#[cfg(test)]
mod testing;

pub use api::*;

/// Runs the `pi4` command on the arguments of this process.
pub fn main() -> std::process::ExitCode {
    cli::main()
}
