//! The table of Prolog dialects. A new one is a file in this folder, and a row here.

mod clpb;
mod clpfd;
mod clpqr;
mod clpz;
mod gprolog;
mod swipl;

pub use clpb::SWIPL_CLPB;
pub use clpfd::SWIPL_CLPFD;
pub use clpqr::{SWIPL_CLPQ, SWIPL_CLPR};
pub use clpz::{SCRYER_CLPZ, TREALLA_CLPZ};
pub use gprolog::{GPROLOG, PI4};
pub use swipl::SWIPL_DIF;

use super::Dialect;

/// The names that `%! solver` takes.
pub static DIALECTS: [&Dialect; 8] = [
    &SWIPL_CLPQ,
    &SWIPL_CLPR,
    &SWIPL_CLPFD,
    &SWIPL_CLPB,
    &SWIPL_DIF,
    &GPROLOG,
    &SCRYER_CLPZ,
    &TREALLA_CLPZ,
];

/// What the files of this folder share.
mod prelude {
    pub use std::sync::OnceLock;

    pub use super::super::dialect::{Dialect, Domain, Family, System};
    pub use super::super::spelling::Place::{Formula, Goal, Number};
    pub use super::super::spelling::Vocabulary;
    pub use crate::oracle::model::{Promise, Sort};
    pub use crate::syntax::Specifier::{self, *};
}
