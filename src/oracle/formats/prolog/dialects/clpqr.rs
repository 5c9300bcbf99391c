//! SWI-Prolog's clpq and clpr.

use super::super::meaning::reals;
use super::prelude::*;
use super::swipl::SWIPL;
use crate::oracle::model::Direction::{Maximize, Minimize};

const REALS: Vocabulary = Vocabulary {
    numbers: &[
        ("A+B", "add(A,B)"),
        ("A-B", "sub(A,B)"),
        ("-A", "neg(A)"),
        ("A*B", "mul(A,B)"),
        ("A/B", "divide(A,B)"),
        ("abs(A)", "abs(A)"),
        ("min(A,B)", "min(A,B)"),
        ("max(A,B)", "max(A,B)"),
        ("A^B", "real_pow(A,B)"),
        ("pow(A,B)", "real_pow(A,B)"),
        ("exp(A,B)", "real_pow(A,B)"),
        ("sin(A)", "sin(A)"),
        ("cos(A)", "cos(A)"),
        ("tan(A)", "tan(A)"),
        ("+A", "A"),
    ],
    formulas: &[
        ("A = B", "eq(A,B)"),
        ("A =:= B", "eq(A,B)"),
        ("A =\\= B", "ne(A,B)"),
        ("A < B", "lt(A,B)"),
        ("A =< B", "le(A,B)"),
        ("<=(A,B)", "le(A,B)"),
        ("A > B", "gt(A,B)"),
        ("A >= B", "ge(A,B)"),
    ],
    goals: &[],
    procedures: &[
        (Formula, ",", 2, reals::both),
        (Formula, ";", 2, reals::either),
        (Goal, "{}", 1, reals::post),
        (Goal, "entailed", 1, reals::entailed),
        (Goal, "minimize", 1, |it, arguments| reals::optimise(it, arguments, Minimize)),
        (Goal, "maximize", 1, |it, arguments| reals::optimise(it, arguments, Maximize)),
        (Goal, "inf", 2, |it, arguments| reals::bound(it, arguments, Minimize)),
        (Goal, "inf", 4, |it, arguments| reals::bound(it, arguments, Minimize)),
        (Goal, "sup", 2, |it, arguments| reals::bound(it, arguments, Maximize)),
        (Goal, "sup", 4, |it, arguments| reals::bound(it, arguments, Maximize)),
        (Goal, "bb_inf", 3, reals::bb_inf),
        (Goal, "bb_inf", 4, reals::bb_inf),
        (Goal, "bb_inf", 5, reals::bb_inf),
        (Goal, "dump", 3, reals::dump),
        (Goal, "ordering", 1, reals::ordering),
    ],
};

const fn reals(name: &'static str, library: &'static str, domain: Domain) -> Dialect {
    Dialect {
        name,
        system: &SWIPL,
        library: Some(library),
        sort: Sort::Real,
        domain,
        strongest_promise: Promise::Complete,
        wrapper: Some("{}"),
        reifies_undefined: false,
        vocabularies: &[&REALS],
        table: OnceLock::new(),
    }
}

pub static SWIPL_CLPQ: Dialect = reals("swipl-clpq", "clpq", Domain::Rationals);
pub static SWIPL_CLPR: Dialect = reals("swipl-clpr", "clpr", Domain::Floats);
