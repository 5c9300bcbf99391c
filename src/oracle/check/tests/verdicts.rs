//! Claims whose verdicts were worked out from the meaning of their relations.

use super::*;

const PROGRAM: &str = "
    natural(0).
    natural(N.+.1) :- natural(N).
    between(Low, High, X) :- gelin(X, Low), lelin(X, High).
    first(1) :- !.
    first(2).
    spin :- spin.";

/// Reads `query ==> answer ;; answer`, where no answer at all stands for `false`.
fn judge(claim: &str, promise: Promise) -> Verdict {
    let (query, answers) = claim.split_once("==>").unwrap();
    let answers = answers.split(";;").map(str::trim).filter(|answer| !answer.is_empty());
    session(PROGRAM).check(&Claim { promise, ..Claim::new(query, answers) }, Mode::Prolog4).unwrap()
}

/// The strength, or the kind of fault and its witness, or the reason for a doubt.
fn summary(verdict: Verdict) -> String {
    match verdict {
        Verdict::Sound { strength, trusted, .. } => {
            let strength = strength.map_or("sound".to_owned(), |it| it.to_string());
            if trusted.is_empty() { strength } else { format!("{strength}, on trust") }
        }
        Verdict::Unsound { kind, witness: Some(witness), .. } => format!("{kind}: {witness}"),
        Verdict::Unsound { kind, .. } => kind.to_string(),
        Verdict::Unknown { reason, .. } => format!("unknown: {reason}"),
    }
}

fn expect(promise: Promise, table: &[(&str, &str)]) {
    let wrong = table.iter().filter_map(|&(claim, expected)| {
        let found = summary(judge(claim, promise));
        let is_right = match expected.strip_suffix('…') {
            Some(start) => found.starts_with(start),
            None => found == expected,
        };
        (!is_right).then(|| format!("{claim}\n  expected {expected}\n  found    {found}\n"))
    });
    let report: String = wrong.collect();
    assert!(report.is_empty(), "{report}");
}

#[test]
fn right_claims_are_proved_past_the_axioms() {
    let table = [
        ("X ~ cc(1,5) ==> X ~ cc(1,3) ;; X ~ oc(3,5)", "same"),
        ("X ~ cc(1,5) ==> X ~ real", "weaker"),
        ("gt(X,Y), gt(Y,Z), gt(Z,X) ==>", "tighter"),
        ("between(1,3,X), Y ~ cc(0,1) ==> X ~ cc(1,3), Y ~ cc(0,2)", "incomparable"),
        ("X ~ cc(0,1/3) ==> X ~ cc(0,1/3)", "tighter"),
        ("X ~ cc(0,1), Y = X.*.(1.-.X) ==> Y ~ cc(0,0.26)", "incomparable"),
        ("int(X), X ~ cc(1,3) ==> X = 1 ;; X = 2 ;; X = 3", "tighter"),
        ("int(X), int(Y), 2.*.X.+.2.*.Y = 1, X ~ cc(-9,9) ==>", "same"),
        ("int(X), int(Y), gt(X,Y) ==> ge(X,Y+1), int(X-Y)", "tighter"),
        ("Y = sin(X) ==> Y = sin(X)", "tighter"),
        ("Y = abs(X) ==> ge(Y,X), ge(Y,0)", "tighter"),
        ("gt(square(X),1) ==> X ~ lt(-1) u gt(1)", "tighter"),
        ("X = 1 ; X = 5 ==> X ~ cc(0,1) u cc(2,3) u 5 u cc(7,8)", "weaker"),
        ("X = 1 ; X = a ==> (X = 1 ; X = a)", "same"),
        ("N = size(X), N ~ cc(0,2) ==> X = [] ;; X = [_] ;; X = [_,_]", "incomparable"),
        ("list(X) ==> X = [] ;; T ex X = [_|T], T ~ list", "same"),
        ("X = X ==> X ~ finite ;; X ~ infinite", "same"),
        ("leaf(X) ==> X ~ real ;; X ~ identifier", "same"),
        ("X = f(f(X)) ==> A ex X = f(A), A = f(X)", "same"),
        ("gt(X,Y) ==> Z ex gt(X,Z), gt(Z,Y)", "tighter"),
        ("real(X) ==> H ex dif(2*H,X), gt(H,0)", "weaker"),
        ("X = f(Y) ==> H ex X = f(Y), dif(H,X)", "same"),
        ("X ~ cc(0,5000), enum(X) ==> X ~ cc(0,5000)", "sound"),
    ];
    expect(Promise::default(), &table);
}

#[test]
fn a_lost_solution_comes_with_a_simple_witness() {
    let table = [
        ("X ~ cc(1,5) ==> X ~ co(1,3) ;; X ~ oc(3,5)", "lost-solution: X = 3"),
        ("X ~ cc(0.66,0.67) ==> X ~ cc(0.66,0.6666) ;; X ~ ge(0.6667)", "lost-solution: X = 2/3"),
        ("X ~ cc(0,1), Y = X.*.(1.-.X) ==> Y ~ lt(1/4)", "lost-solution: X = 1/2, Y = 1/4"),
        ("X ~ cc(1,2), Y = sin(X) ==> Y ~ lt(1)", "lost-solution: X ~ oo(1.57079,1.5708), Y = 1"),
        ("X = cos(X) ==> X ~ le(0.73908513)", "lost-solution: X ~ oo(0.739085133,0.739085134)"),
        ("3*X+Y = 1, gelin(Y,0), gelin(7*X,2) ==> gt(Y,0)", "lost-solution: X = 1/3, Y = 0"),
        ("natural(N) ==> N ~ cc(0,10)", "lost-solution: N = 11"),
        ("list(X) ==> X ~ finite", "lost-solution: X = [_1], _1 = a(_1)"),
        ("X = X ==> X ~ leaf ;; X = [_|_] ;; X ~ infinite", "lost-solution: X = a(a)"),
        ("X = f(Y,Z) ==> X = f(A,A)", "lost-solution…"),
        ("N = size(X) ==> N ~ le(7)", "lost-solution: N = 8…"),
        ("X = 1 ==> X ~ cc(0,2) u cc(5,4)", "lost-solution: X = 1"),
        ("X = 0 ==> Y ex Y = 1./.X", "lost-solution: X = 0"),
        ("ge(X,Y) ==> Z ex gt(X,Z), gt(Z,Y)", "lost-solution: X = 0, Y = 0"),
        ("a = a ==>", "lost-solution: true"),
    ];
    expect(Promise::default(), &table);
}

#[test]
fn only_an_answer_that_fixes_every_variable_can_be_false() {
    let table = [
        ("X = 1 ==> X = 1 ;; X = 2", "false-solution: X = 2"),
        ("X = 1 ==> X = 1 ;; X ~ cc(2,2)", "false-solution: X = 2"),
        ("X = 1 ==> X = 1 ;; X = 1+1", "false-solution: X = 2"),
        ("X = 1 ==> X = 1 ;; X = f(X)", "false-solution: X = f(X)"),
        ("a = b ==> true", "false-solution: true"),
        ("X = 1 ==> X = 1 ;; X ~ cc(2,3)", "weaker"),
        ("X = 1, Y = 1 ==> X = 1 ;; X = 2", "weaker"),
        ("X = 1 ==> X = 1 ;; X = 2, X = 3", "same"),
        ("X ex Y ex gt(X,Y), gt(Y,X) ==> true", "unknown: answer 1 gives true, which is no…"),
        ("X = 1 ==> X = 1 ;; X = sqrt(2)", "unknown: answer 2 gives X ~ oo(1.41421,1.41422)…"),
    ];
    expect(Promise::default(), &table);
}

#[test]
fn a_complete_solver_may_admit_no_non_solution() {
    let slack = "lelin(X+Y,3), gelin(X,Y), gelin(Y,0) ==> \
        A ex B ex gelin(A,0), gelin(B,0), X = 3/2-1/2*B+1/2*A, Y = 3/2-1/2*B-1/2*A, lelin(A+B,";
    let table = [
        (&*format!("{slack}3)"), "tighter"),
        (&format!("{slack}4)"), "false-solution…"),
        (&format!("{slack}2)"), "lost-solution…"),
        ("gtlin(X,0) ==> gelin(X,0)", "false-solution: X = 0"),
        ("gtlin(X,0), ltlin(X,0) ==> gtlin(X,0), lelin(X,0)", "false-solution"),
        ("gtlin(X,0), Y = X ==> gtlin(X,0)", "false-solution…"),
        ("between(1,1,X) ==> X = 1", "same"),
        ("between(1,2,X) ==> X ~ cc(1,2)", "unknown: answer 1 may admit a non-solution…"),
    ];
    expect(Promise { exact: true, partial: false }, &table);
}

#[test]
fn a_search_that_was_cut_short_loses_nothing() {
    let table = [
        ("natural(N) ==> N = 0 ;; N = 1", "sound"),
        ("X ~ cc(0,9), enum(X) ==> X = 0 ;; X = 1/2", "false-solution: X = 1/2"),
    ];
    expect(Promise { exact: false, partial: true }, &table);
}

#[test]
fn a_cut_means_what_execution_makes_of_it() {
    let table = [
        ("first(X) ==> X = 1", "same"),
        ("first(X) ==>", "lost-solution: X = 1"),
        ("first(X) ==> X = 1 ;; X = 2", "false-solution: X = 2"),
        ("X ~ cc(0,1), first(X) ==> X = 1", "same"),
    ];
    expect(Promise::default(), &table);
}

#[test]
fn what_is_not_proved_is_unknown() {
    let table = [
        ("enum(X), X ~ cc(0,3) ==>", "unknown: the query raises…"),
        ("X = 1, typo(X) ==> X = 1", "unknown: the query raises…"),
        ("natural(N) ==> N ~ ge(0)", "unknown: the claim covers every answer that we found…"),
        ("X = 1 ==> typo(X)", "unknown…"),
        ("Y = tan(1).*.cot(1) ==> Y ~ le(1)", "unknown: a solution may be lost…"),
    ];
    expect(Promise::default(), &table);
}

#[test]
fn an_unknown_verdict_bounds_what_is_left_open() {
    let verdict =
        judge("X ~ cc(0,1), Y = X.*.(1.-.X).*.tan(1).*.cot(1) ==> Y ~ le(1/4)", Promise::default());
    let Verdict::Unknown { regions, .. } = verdict else { panic!("{verdict}") };
    let holds_at =
        |x: &str| !answers(&mut session(""), &format!("X = {x}, {}", regions[0])).is_empty();
    assert!(holds_at("0.50000001") && !holds_at("0.4") && !holds_at("0.6"), "{regions:?}");
}

#[test]
fn a_query_that_never_ends_is_stopped() {
    let mut session = session(PROGRAM);
    session.settings.timeout = Some(Duration::from_millis(200));
    let verdict = session.check(&Claim::no_solution("spin"), Mode::Prolog4).unwrap();
    assert!(verdict.to_string().ends_with("the time limit was reached"), "{verdict}");
}
