use crate::oracle::check::transcript::{Checked, check_source};
use crate::session::{Session, Settings};
use crate::syntax::Source;

/// The verdict on one exchange, and why.
fn verdict(solver: &str, exchange: &str) -> String {
    let source = Source::new("pasted", format!("%! solver {solver}\n\n{exchange}\n"));
    let mut checked = Checked::default();
    match check_source(&mut Session::new(Settings::default()), &source, &|_| (), &mut checked) {
        Ok(()) => checked
            .claims
            .iter()
            .map(|it| format!("{}: {}", it.verdict.name(), it.verdict))
            .collect(),
        Err(error) => format!("refused: {}", error.message),
    }
}

fn assert_verdicts(solver: &str, table: &[(&str, &str)]) {
    let results =
        table.iter().map(|&(exchange, start)| (exchange, start, verdict(solver, exchange)));
    let wrong: Vec<_> = results.filter(|(_, start, verdict)| !verdict.starts_with(start)).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn clpq_promises_exact_answers_to_linear_queries() {
    assert_verdicts(
        "swipl-clpq",
        &[
            ("?- use_module(library(clpq)).\ntrue.\n\n?- {2*X = -1}.\nX = -1r2.", "sound"),
            ("?- {2*X = -1}.\nX = 1r2.", "unsound"),
            ("?- {X > Y, Y > 0}.\n{Y>0, X-Y>0}.", "sound"),
            ("?- {X > 1}.\n{X>=1}.", "unsound: answer 1 admits X = 1"),
            ("?- {X >= 1}.\n{X>1}.", "unsound: X = 1 satisfies"),
            ("?- {X > Y, Y > X}.\ntrue.", "unsound"),
            ("?- {X*X = -1}.\n{1+X^2=0}.", "sound"),
            ("?- {X = sin(1)}.\nfalse.", "unknown: pi4 does not know what sin/1"),
            ("?- {X = 0.1}.\nX = 1r10.", "unknown: the solver met a limit"),
            ("?- {X = a}.\nERROR: Type error", "unknown: the solver gave no answer"),
        ],
    );
}

#[test]
fn clpfd_answers_enclose_and_labelling_lists_them() {
    assert_verdicts(
        "swipl-clpfd",
        &[
            ("?- X in 1..3, X #\\= 2.\nX in 1\\/3.", "sound"),
            ("?- X in 1..3, X #\\= 2.\nX in 1..3.", "sound"),
            ("?- X #> 0.\nX in 2..sup.", "unsound: X = 1"),
            (
                "?- Vs = [X], Vs ins 1..2, label(Vs).\nVs = [1],\nX = 1 ;\nVs = [2],\nX = 2.",
                "sound",
            ),
            ("?- X in 1..2, label([X]).\nX = 1 ;\nfalse.", "unsound: X = 2"),
            ("?- X in 1..2, label([X]).\nX = 1 .", "sound"),
            (
                "?- X #= -7 // 2, Y #= -7 div 2, Z #= -7 mod 2, U #= -7 rem 2.\nX = -3,\nY = -4,\nZ = 1,\nU = -1.",
                "sound",
            ),
            ("?- X #= -7 // 2.\nX = -4.", "unsound"),
            ("?- X #= 2, X = 1+1.\nfalse.", "unknown"),
        ],
    );
}

#[test]
fn clpb_and_dif_are_read() {
    assert_verdicts(
        "swipl-clpb",
        &[
            ("?- sat(X * ~(Y)).\nX = 1,\nY = 0.", "sound"),
            ("?- sat(X + Y).\nX = Y, Y = 1.", "unsound"),
        ],
    );
    assert_verdicts(
        "swipl-dif",
        &[
            ("?- dif(f(X,a), f(b,a)).\ndif(X, b).", "sound"),
            ("?- dif(X, Y), X = Y.\nX = Y.", "unsound"),
        ],
    );
}

#[test]
fn gprolog_is_excused_for_the_limits_in_its_manual() {
    assert_verdicts(
        "gprolog",
        &[
            ("| ?- X #< 3.\n\nX = _#2(0..2)\n\nyes", "sound"),
            ("| ?- X #< 3.\n\nX = _#2(1..2)\n\n(1 ms) yes", "unsound: X = 0"),
            ("| ?- X + 1 #= 0.\n\nno", "sound"),
            ("| ?- fd_domain(X,1,2), fd_labeling(X).\n\nX = 1 ? ;\n\nX = 2\n\nyes", "sound"),
            ("| ?- fd_domain(X,1,2), fd_labeling(X).\n\nX = 1 ? \n\nyes", "sound"),
            ("| ?- X #\\= 3.\n\nX = _#2(0..2:4..127@)\n\nyes", "unknown: the solver met a limit"),
            ("| ?- X #\\= 3, X = 200.\n\nno", "unknown: the solver met a limit"),
        ],
    );
}

#[test]
fn what_cannot_be_a_transcript_is_refused() {
    assert_verdicts("z3", &[("?- true.\ntrue.", "refused: pi4 cannot read")]);
    assert_verdicts("swipl-dif", &[("?- dif(X,Y)", "refused: this query has no full stop")]);
    let deep = format!("?- X = {}a{}.\nfalse.", "f(".repeat(5000), ")".repeat(5000));
    assert_verdicts("swipl-dif", &[(&deep, "unknown: a term is too long")]);
}
