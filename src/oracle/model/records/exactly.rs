//! An array has a constant in it exactly so many times, which is a constant too.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "exactly",
    parameters: &[Array(&Simple), Constant, Constant],
    ..super::count::RECORD
};
