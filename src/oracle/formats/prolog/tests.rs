//! The table of each dialect serves both ways, and a user's goals are made harmless.

use std::path::Path;

use fastrand::Rng;

use super::spelling::parsed_rows;
use super::*;
use crate::oracle::model::{Expr, Op, Parameter, Planter, Planting, Point, Sort, Yields};
use crate::syntax::{Atom, Source, Term};

fn transcript(dialect: &'static Dialect, text: &str) -> Vec<Item> {
    read_as(dialect, &Source::new("test", text), Path::new(""), &Source::load).unwrap().items
}

fn query(dialect: &'static Dialect, text: &str) -> Term {
    match transcript(dialect, &format!("?- {text}.")).pop() {
        Some(Item::Exchange(exchange)) => {
            exchange.query.unwrap_or_else(|it| panic!("{text}: {it}"))
        }
        _ => panic!("{text} is no query"),
    }
}

#[test]
fn every_row_is_well_formed() {
    for dialect in DIALECTS.into_iter().chain([&PI4]) {
        let rows = parsed_rows(dialect.vocabularies, &dialect.system.operators());
        let broken: Vec<String> = rows.into_iter().filter_map(Result::err).collect();
        assert!(broken.is_empty(), "{}: {broken:?}", dialect.name);
    }
}

fn argument(planter: &mut Planter, parameter: Parameter, sort: Sort) -> Expr {
    match parameter {
        Parameter::Array(&inner) => {
            Expr::Array((0..3).map(|_| argument(planter, inner, sort)).collect())
        }
        Parameter::Attempt => Expr::op(Op::Le, [Expr::int(planter.value()), Expr::int(1)]),
        Parameter::Truth | Parameter::Flag => Expr::int(planter.within(0..=1)),
        _ if sort == Sort::Real => Expr::Num((planter.value(), planter.within(1..=3)).into()),
        _ => Expr::int(planter.value()),
    }
}

/// A ground constraint around an operation, which holds about half of the time.
fn constraint(planter: &mut Planter, op: Op, sort: Sort) -> Option<Expr> {
    let record = op.record();
    let arguments = match record.plant {
        Planting::With(plant) => plant(planter),
        Planting::AnyArguments => {
            record.parameters.iter().map(|&it| argument(planter, it, sort)).collect()
        }
    };
    let mut constraint = Expr::Op(op, arguments);
    if op.yields() == Yields::Number {
        let value = Point(&[]).number(&constraint).ok()? + planter.within(0..=1);
        constraint = Expr::op(Op::Eq, [constraint, Expr::Num(value)]);
    } else if op.yields() == Yields::Global && planter.below(2) == 0 {
        let shift = |part: &mut Expr| {
            if let Expr::Num(number) = part {
                *number += planter.within(0..=3) / 3;
            }
        };
        constraint.arguments_mut().first_mut()?.rewrite(&mut { shift });
    }
    Some(constraint)
}

#[test]
fn what_is_written_reads_back_with_the_same_truth() {
    for dialect in [&SWIPL_CLPFD, &SWIPL_CLPB, &SWIPL_CLPQ, &GPROLOG, &SCRYER_CLPZ] {
        for op in
            dialect.operations().into_iter().filter(|op| op.record().sorts.contains(&dialect.sort))
        {
            let mut rng = Rng::with_seed(op as u64);
            let planter = &mut Planter { rng: &mut rng, is_natural: false, favourites: &[] };
            let mut compared = 0;
            for style in 0..60 {
                let Some(constraint) = constraint(planter, op, dialect.sort) else { continue };
                let Ok(truth) = Point(&[]).holds(&constraint) else { continue };
                let speller = Speller { dialect, stronger: style % 5 == 4, style };
                let Some(goal) = speller.goal(&constraint) else { continue };
                let text = Printer::readable(dialect, &|_| unreachable!()).argument(&goal);
                let term = query(dialect, &text);
                let goal = Expr::from_term(&term, term.root()).unwrap();
                let read = dialect.interpret(&goal, &mut NoVariables);
                let constraints =
                    read.unwrap_or_else(|it| panic!("{text}: {it}")).posting.constraints;
                let holds = constraints.iter().all(|it| Point(&[]).holds(it) == Ok(true));
                assert_eq!(holds, truth, "{}: {text}", dialect.name);
                compared += 1;
            }
            assert!(compared >= 3, "{}: {op:?} had a value {compared} times", dialect.name);
        }
    }
}

#[test]
fn decimals_are_read_as_each_solver_reads_them() {
    let fraction = |text: &str| text.parse::<rug::Rational>().unwrap();
    // What SWI-Prolog's `rationalize/1` gives.
    for (decimal, simplest) in
        [(0.1, "1/10"), (-2.5, "-5/2"), (1.0 / 3.0, "1/3"), (3.14159e2, "314159/1000")]
    {
        assert_eq!(rounding::rationalised(decimal), Some(fraction(simplest)));
    }
    assert_eq!(rounding::rationalised(std::f64::consts::PI), None);
    assert_eq!(decimal_value(-1.25e-3), fraction("-1/800"));
    assert_eq!(decimal_value(3e20), fraction("300000000000000000000"));
}

#[test]
fn a_guarded_goal_calls_no_name_that_is_not_known() {
    let guard = Guard { dialect: &SWIPL_CLPFD, defined: [(Atom::new("open"), 3)].into() };
    for (typed, sent) in [
        ("shell(a)", "pi4_unknown('/'(shell,1))"),
        ("open(a,b,c)", "pi4_own_open(a,b,c)"),
        ("system:shell(a)", "pi4_unknown('/'(':',2))"),
        ("clpfd:shell(a)", "pi4_unknown('/'(shell,1))"),
        ("G", "pi4_call(V0)"),
        ("call(G,a)", "call(pi4_call(V0),a)"),
        ("call(call,shell,a)", "call(pi4_call,shell,a)"),
        ("maplist(shell,L)", "maplist(pi4_call(pi4_unknown('/'(shell,1))),V0)"),
        ("maplist(once,L)", "maplist(pi4_call(pi4_unknown('/'(once,1))),V0)"),
        ("setof(X,Y^halt,L)", "setof(V0,'^'(V1,pi4_unknown('/'(halt,0))),V2)"),
        ("X = 'a\\n''b'", "'='(V0,'a\\xa\\\\'b')"),
    ] {
        let goal = guard.query(&query(&SWIPL_CLPFD, typed)).unwrap();
        assert_eq!(Printer::canonical(&|index| format!("V{index}")).argument(&goal), sent);
    }
}

#[test]
fn no_prefix_of_a_paste_makes_the_reader_panic() {
    let paste = "é\x1b[1m\n:- op(700,xfx,é).\n?- [user].\n|: p('\\x41\\',0'é,\"é).\n|: ^D\n\
        1 ?- X = -  1r2,\n|    Y = 1_0e+.\nX = [1|...] ;\n  , unexpected ; ... .\n\
        | ?- fd_set_vector_max(_).\n\nX = _#2(0..2:é@) ? ;\ncannot display cyclic term é ?\n\
        Y = _#1(1:3@),\n(1 ms) yes\n?- é.\nERROR: é\n%! first 1\n?- write(é).\né\n/* ";
    for dialect in DIALECTS {
        let ends = paste.char_indices().map(|(at, _)| at);
        let read =
            |end| read_as(dialect, &Source::new("", &paste[..end]), Path::new(""), &Source::load);
        assert!(ends.map(read).filter(Result::is_ok).count() > 100);
    }
}
