//! Control, the built-ins of π₄, and the text of answers.

use super::{answers, run};
use crate::engine::limit::Limit;
use crate::session::End;
use crate::syntax::Intervals::{Simple, Union};

fn check(program: &str, cases: &[(&str, &str)]) {
    for (query, expected) in cases {
        let (answers, end) = run(program, query, Simple);
        assert!(matches!(end, End::Complete), "{query}: {end:?}");
        assert_eq!(answers.join("; "), *expected, "{query}");
    }
}

#[test]
fn cut_prunes_its_own_clause_only() {
    let program = "p(1). p(2). p(3).  first(X) :- p(X), !.  late(X) :- (p(X), gt(X,1), ! ; X = 0).";
    check(
        program,
        &[
            ("first(X)", "X = 1"),
            ("p(Y), lt(Y,3), first(X)", "X = 1, Y = 1; X = 1, Y = 2"),
            ("late(X)", "X = 2"),
            ("(p(X), gt(X,1) -> Y = yes ; Y = no)", "Y = yes, X = 2"),
            ("(p(X), !, gt(X,1) -> Y = yes ; Y = no)", "Y = no, X ~ tree"),
            ("p(X), \\+ X = 2", "X = 1; X = 3"),
        ],
    );
}

#[test]
fn indexing_keeps_the_order_of_clauses() {
    let facts: String = (0..20).map(|key| format!("p({key},k{key}). p(_,any{key}). ")).collect();
    let (found, _) = run(&facts, "p(2,X)", Simple);
    assert_eq!(found[..4], ["X = any0", "X = any1", "X = k2", "X = any2"]);
    assert_eq!(found.len(), 21);
}

#[test]
fn bounds_are_read_even_when_open() {
    check(
        "",
        &[
            ("X ex X ~ oo(1,2.5), bounds(X,L,H), int_size(X,N)", "N = 1, H = 5/2, L = 1"),
            ("glb(1/3,L), lub(1/3,H), int_size(1/3,N)", "N = 0, H = 1/3, L = 1/3"),
            ("X ex gt(X,0), lub(X,H)", ""),
            ("glb(a,L)", ""),
        ],
    );
    assert_eq!(answers("X ex X ~ cc(0,1) u cc(5,7), int_size(X,N)", Union), ["N = 5"]);
}

#[test]
fn a_union_narrowing_hears_of_the_value_that_rounding_gives_its_argument() {
    assert_eq!(answers("int(X), abs(X,Y), co(Y,2,3)", Union), ["Y = 2, X = 2"]);
    assert_eq!(answers("int(X), tan(X,Y), equiv(Y,Y)", Union), ["Y = 0, X = 0"]);
}

#[test]
fn labelling_gives_each_value_once_in_order() {
    check(
        "",
        &[
            ("X ~ oc(-1,2.5), enum(X)", "X = 0; X = 1; X = 2"),
            ("boolsplit([X,Y]), lt(X,Y)", "Y = 1, X = 0"),
            (
                "X ~ cc(1,3), Y ~ cc(1,2), intsplit([X,Y],smallest_domain), gt(X,Y)",
                "Y = 1, X = 2; Y = 1, X = 3; Y = 2, X = 3",
            ),
            (
                "X ~ cc(16777216,16777219), enum(X)",
                "X = 16777216; X = 16777217; X = 16777218; X = 16777219",
            ),
            ("X ~ cc(4294967297,4294967298), intsplit([X])", "X = 4294967297; X = 4294967298"),
            ("X ~ cc(1,4), realsplit([X],0.5)", "X ~ co(1,1.75); X ~ co(1.75,2.5); X ~ cc(2.5,4)"),
            ("square(X) = 4, realsplit([X])", "X = -2; X = 2"),
        ],
    );
}

#[test]
fn answers_name_only_what_they_must() {
    check(
        "",
        &[
            ("X = f(X), Y = f(f(Y))", "Y = f(Y), X = Y"),
            ("Y ex X = g(Y), Y = f(f(Y))", "A ex X = g(A), A = f(A)"),
            ("Y ex X = [Y,Y,_], int(Y)", "A ex X ~ [A,A,tree], A ~ real"),
            ("X = '^list', Y = '^+'(1,2)", "Y = ^+(1,2), X = ^list"),
            ("dif(X,[]), list(X)", "X ~ list n nleaf"),
            ("X = [1,2] u [3,4]", "X ~ [cc(1,3),cc(2,4)]"),
            ("X = f(Y,a), infinite(X)", "X = f(Y,a), Y ~ infinite"),
        ],
    );
}

#[test]
fn shared_subterms_do_not_blow_up_an_answer() {
    let program = "tower(0,a). tower(N,f(T,T)) :- gt(N,0), tower(N-1,T).";
    let (found, _) = run(program, "tower(200,T)", Simple);
    assert!(found[0].len() < 10_000 && found[0].contains("= f(a,a)"), "{found:?}");
}

#[test]
fn deep_terms_need_no_native_stack() {
    let program = "deep(0,a). deep(N,f(T)) :- gt(N,0), deep(N-1,T).";
    check(
        program,
        &[("X ex Y ex deep(30000,X), deep(30000,Y), finite(X), B = beq(X,Y), X = Y", "B = 1")],
    );
}

#[test]
fn a_typo_is_an_error_unless_the_flag_says_otherwise() {
    let End::Error(error) = run("", "nosuch(1)", Simple).1 else { panic!("no error") };
    assert!(error.to_string().contains("nosuch/1"), "{error}");
    check(":- set_prolog_flag(unknown,fail).", &[("nosuch(1)", "")]);
}

#[test]
fn absurd_sizes_are_limits_not_failures() {
    assert!(matches!(run("", "size(L) = 1000000000000", Simple).1, End::Limit(Limit::ListSize)));
    assert!(matches!(
        run("", "X = power(10,1000000000000)", Simple).1,
        End::Limit(Limit::NumberSize)
    ));
    check("", &[("size([a]) = 1000000000000", ""), ("X = index([a],1000000000000)", "")]);
}
