//! SWI-Prolog's clpb.

use super::super::meaning::booleans;
use super::prelude::*;
use super::swipl::SWIPL;

const BOOLEANS: Vocabulary = Vocabulary {
    numbers: &[],
    formulas: &[
        ("~P", "not(P)"),
        ("P*Q", "and(P,Q)"),
        ("P+Q", "or(P,Q)"),
        ("P#Q", "xor(P,Q)"),
        ("P =\\= Q", "xor(P,Q)"),
        ("P =:= Q", "iff(P,Q)"),
        ("P =< Q", "implies(P,Q)"),
        ("Q >= P", "implies(P,Q)"),
        ("P < Q", "and(not(P),Q)"),
        ("P > Q", "and(P,not(Q))"),
        ("+(Ps)", "any(Ps)"),
        ("*(Ps)", "all(Ps)"),
        ("card([N],Ps)", "card(N,Ps)"),
        ("v(P)", "P"),
    ],
    goals: &[("sat(P)", "P")],
    procedures: &[
        (Formula, "card", 2, booleans::card),
        (Formula, "^", 2, booleans::exists),
        (Goal, "taut", 2, booleans::taut),
        (Goal, "sat_count", 2, booleans::sat_count),
        (Goal, "weighted_maximum", 3, booleans::weighted_maximum),
        (Goal, "labeling", 1, booleans::labeling),
        (Goal, "random_labeling", 2, booleans::random_labeling),
    ],
};

pub static SWIPL_CLPB: Dialect = Dialect {
    name: "swipl-clpb",
    system: &SWIPL,
    library: Some("clpb"),
    sort: Sort::Bool,
    domain: Domain::Booleans,
    strongest_promise: Promise::Complete,
    wrapper: Some("sat"),
    reifies_undefined: false,
    vocabularies: &[&BOOLEANS],
    table: OnceLock::new(),
};
