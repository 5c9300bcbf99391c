//! The languages of the Prolog solvers: their top levels' transcripts, and what their goals mean.

mod dialect;
mod dialects;
mod exchange;
mod goal;
mod limits;
mod meaning;
mod reading;
mod rounding;
mod spelling;
mod terms;

pub use dialect::{Dialect, Family, System};
pub use dialects::*;
pub use exchange::{Answer, End, Exchange, Item, Response, Transcript, Unread};
pub use goal::{Goal, Order, Posting, Reading, Refusal, Request, Variables};
pub use limits::{Condition, Limits};
pub use reading::{read, read_as, solver_hint};
pub use rounding::{decimal_value, loosened, tightened};
pub use terms::{QUOTED_NIL, STRING, as_float, float};
