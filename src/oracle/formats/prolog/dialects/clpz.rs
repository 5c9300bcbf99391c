//! The library clpz, in Scryer Prolog and in Trealla Prolog.

use super::super::meaning::lists;
use super::clpfd::{OPERATORS, SHARED};
use super::prelude::*;
use crate::syntax::DoubleQuotes;

const SCRYER: System = System {
    family: Family::Scryer,
    operators: &[OPERATORS, &[(600, Xfy, ":"), (400, Yfx, "rdiv")]],
    double_quotes: Some(DoubleQuotes::Chars),
};

const TREALLA: System = System { family: Family::Trealla, ..SCRYER };

const OWN: Vocabulary = Vocabulary {
    numbers: &[("A/B", "exact_div(A,B)"), ("sign(A)", "sign(A)")],
    goals: &[
        ("nvalue(X,Ys)", "nvalue(X,Ys)"),
        ("chain(#=,Xs)", "all_equal(Xs)"),
        ("chain(#=<,Xs)", "increasing(Xs)"),
        ("chain(#<,Xs)", "strictly_increasing(Xs)"),
    ],
    procedures: &[
        (Goal, "#=", 3, |it, arguments| lists::comparison_truth(it, "#=", arguments)),
        (Goal, "#<", 3, |it, arguments| lists::comparison_truth(it, "#<", arguments)),
        (Goal, "clpz_t", 2, lists::truth),
        (Goal, "transpose", 2, lists::transpose),
    ],
    ..Vocabulary::EMPTY
};

const fn clpz(name: &'static str, system: &'static System) -> Dialect {
    Dialect {
        name,
        system,
        library: Some("clpz"),
        sort: Sort::Int,
        domain: Domain::Integers,
        strongest_promise: Promise::Exact,
        wrapper: None,
        reifies_undefined: true,
        vocabularies: &[&SHARED, &OWN],
        table: OnceLock::new(),
    }
}

pub static SCRYER_CLPZ: Dialect = clpz("scryer-clpz", &SCRYER);
pub static TREALLA_CLPZ: Dialect = clpz("trealla-clpz", &TREALLA);
