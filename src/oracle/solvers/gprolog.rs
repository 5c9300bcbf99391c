//! The finite domain solver of GNU Prolog.

use super::profile::Profile;
use super::prolog::{self, Runner, spelled};
use super::query::Query;
use super::table::Entry;
use crate::oracle::formats::prolog::{GPROLOG, MAX_INTEGER};
use crate::oracle::model::{Expr, Op};

/// The flag `max_integer`, on a 64-bit machine.
const MAX_LITERAL: i64 = (1 << 60) - 1;

const GNU: Runner = Runner {
    program: "gprolog",
    before_goal: &["--init-goal"],
    prologue: "true",
    // The limits that excuse it are those of the default, whatever the user's shell has.
    environment: &[("VECTORMAX", "127")],
    driver: include_str!("drivers/gprolog.pl"),
};

pub const ENTRY: Entry = Entry {
    name: "gprolog",
    install: "Debian and Ubuntu have it in the package gprolog",
    start: |_, options| prolog::start(&GNU, &GPROLOG, promises, options),
};

fn promises(profile: Profile) -> Profile {
    let excuse = |query: &_, point: &_| prolog::excuse(&GPROLOG, query, point);
    Profile { natural: true, has_stronger: true, fits, excuse, ..profile }
}

/// A number is a tagged word, and the bounds of a domain are values of a variable.
fn fits(query: &Query) -> bool {
    let exceeds = |term: &Expr, most: i64| term.number().is_some_and(|n| *n.as_abs() > most);
    let is_too_large = query.any(|part| match part {
        Expr::Op(Op::Range, arguments) => arguments.iter().any(|it| exceeds(it, MAX_INTEGER)),
        _ => exceeds(part, MAX_LITERAL),
    });
    !is_too_large && spelled(&GPROLOG, query).is_some()
}
