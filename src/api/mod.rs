//! The library's interface. A release freezes all that is public here.

pub mod fuzz;
mod session;

pub use crate::oracle::check::{
    Claim, FaultKind, Numbers, Promise, Slack, Strength, VariableSlack, Verdict, Witness,
};
pub use session::{Answers, End, Error, Intervals, Mode, Options, Session};
