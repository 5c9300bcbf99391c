//! The built-ins, run by both compilations, with the reference accepting every step of one. The
//! garbage collector runs every few calls in tests.

use crate::reference::kernel::Uncertified;
use crate::session::{End, Session, Settings};
use crate::syntax::{Atom, Mode, Relation, Source, read_term};

/// Whether the kernel finds no gap in a search, or else knows a goal or a stop that explains it.
fn is_explained(doubts: &[Uncertified]) -> bool {
    use Uncertified::*;
    doubts.iter().any(|it| matches!(it, BuiltIn(..) | Pending(..) | StoppedEarly))
        || doubts.iter().all(|it| matches!(it, Cut | IfThenElse | Notation))
}

/// What a query writes, then its answers between ` ; `, then how it stops short.
pub(super) fn outcome(program: &str, input: &str, query: &str, mode: Mode) -> String {
    let [checked, unchecked] = [true, false].map(|check| {
        let mut session =
            Session::new(Settings { check, max_answers: Some(20), ..Settings::default() });
        session.load_source(&Source::new("program", program), mode).unwrap();
        session.streams().feed(input);
        let mut parts = Vec::new();
        let outcome = session.solve(&read_term(query, mode).unwrap(), mode, &mut |answer| {
            parts.push(answer.text.clone());
            true
        });
        if let Some(report) = outcome.report {
            assert!(report.refusal.is_none(), "{query}: {:?}", report.refusal);
            assert!(is_explained(&report.uncertified), "{query}: {:?}", report.uncertified);
        }
        match outcome.end {
            End::Complete if parts.is_empty() => parts.push("false".to_owned()),
            End::Complete | End::Enough => {}
            End::Limit(limit) => parts.push(format!("{limit:?}")),
            End::Error(error) => parts.push(error.to_string()),
        }
        outcome.output + &parts.join(" ; ")
    });
    assert_eq!(checked, unchecked, "{query} on {program}");
    checked
}

/// Each line is a query, ` ==> `, and its outcome.
pub(super) fn expect(program: &str, input: &str, mode: Mode, table: &str) {
    let rows = table.trim().lines().map(|line| line.trim().split_once(" ==> ").unwrap());
    let wrong: Vec<_> = rows
        .map(|(query, expected)| (query, expected, outcome(program, input, query, mode)))
        .filter(|(_, expected, found)| expected != found)
        .map(|(query, expected, found)| {
            format!("{query}\n  expected {expected}\n  found    {found}")
        })
        .collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

pub(super) fn iso(table: &str) {
    expect("", "", Mode::Iso, table);
}

#[test]
fn control_is_opaque_to_cut_and_checks_its_goals() {
    iso(r"
        member(X,[1,2]), call(!) ==> X = 1 ; X = 2
        call((member(X,[1,2]), !)) ==> X = 1
        G = member(X), call(G,[a]) ==> X = a, G = member(a)
        call(call, call, =, X, 1) ==> X = 1
        call((fail,1)) ==> type_error(callable,(fail,1)) in call/1
        call(\+ 3) ==> type_error(callable,3) in call/1
        call((fail, \+ 3)) ==> false
        call(_) ==> instantiation_error in call/1
        G = (true,G), G ==> type_error(acyclic_term,(true,true,...)) in call/1
        X = f(X), call((X = Y, true)) ==> Y = f(Y), X = Y
        once(member(X,[1,2])) ==> X = 1
        forall(member(X,[1,2]), X > 0), \+ forall(member(X,[1,2]), X > 1) ==> true
        (X = 1 ; X = 2), (X > 1 -> Y = big ; Y = small) ==> Y = small, X = 1 ; Y = big, X = 2
        between(1,3,X) ==> X = 1 ; X = 2 ; X = 3
        halt(3) ==> halted with code 3
        apend(_,_,_) ==> existence_error: unknown predicate apend/3; did you mean append/3 or append/2?
        set_prolog_flag(unknown,fail), nothing_here ==> false
    ");
}

#[test]
fn a_ball_goes_to_the_nearest_catch_whose_goal_is_running() {
    iso(r"
        catch((X = 1, throw(f(X))), f(Y), true) ==> Y = 1
        catch(catch(throw(a), b, write(inner)), a, write(outer)) ==> outertrue
        catch(member(_,[1,2]), _, write(wrong)), throw(late) ==> uncaught exception: late
        catch((member(X,[1,2]), (X = 2 -> throw(t) ; true)), t, X = c) ==> X = 1 ; X = c
        catch(1 is 1//0, error(E,_), true) ==> E = evaluation_error(zero_divisor)
        findall(X, catch(findall(_, throw(a), _), X, true), L) ==> L = [a]
        catch((X = f(X), throw(X)), B, true) ==> B = f(B)
    ");
}

#[test]
fn arithmetic_is_that_of_iso_on_unbounded_integers() {
    iso(r"
        X is 7 // -2, Y is 7 mod -2, Z is -7 rem 2, W is -7 div 2 ==> W = -4, Z = -1, Y = -1, X = -3
        X is 4/2, Y is 2**3, Z is 2^3, W is 2.0^2 ==> W = 4.0, Z = 8, Y = 8.0, X = 2.0
        X is [0'a] + 1 ==> X = 98
        X is 2^100 - 1 ==> X = 1267650600228229401496703205375
        X is 1152921504606846975 + 1, Y is X - 1 ==> Y = 1152921504606846975, X = 1152921504606846976
        X is 1 << 70 >> 68, Y is -5 >> 100, Z is \ 5 /\ 255 ==> Z = 250, Y = -1, X = 4
        X is round(2.5), Y is round(-2.5), Z is truncate(-2.7), W is sign(-2.0) ==> W = -1.0, Z = -2, Y = -3, X = 3
        1 =:= 1.0, 1 < 1.5, X is max(1,2.0) ==> X = 2.0
        _ is 2^(-1) ==> type_error(float,2) in (is)/2
        _ is 1.0e308*10 ==> evaluation_error(float_overflow) in (is)/2
        _ is log(0) ==> evaluation_error(undefined) in (is)/2
        _ is 1.5 mod 2 ==> type_error(integer,1.5) in (is)/2
        _ is foo+1 ==> type_error(evaluable,foo/0) in (is)/2
        X is X+1 ==> instantiation_error in (is)/2
        X = 1+X, catch(_ is 2*X, error(type_error(_,C),_), true), C \== X ==> false
        X = 1+X, catch(_ is X, error(type_error(T,_),_), true) ==> T = acyclic_term, X = 1+X
        _ is 10^1000000000000 ==> NumberSize
    ");
}

#[test]
fn terms_are_inspected_and_ordered() {
    iso(r"
        functor(T,f,2), T =.. [_,a,b], arg(2,T,X) ==> X = b, T = f(a,b)
        copy_term(f(X,X,Y), f(a,B,C)), var(X), C \== Y ==> B = a
        X = f(X,_), copy_term(X,Y), Y = f(Z,_), Z == Y, Y \== X, fail ==> false
        msort([f(a),b,2,1.0,g(a,b),a,2], L) ==> L = [1.0,2,2,a,b,f(a),g(a,b)]
        sort([c,a,b,a], L), keysort([b-1,a-2,b-0], K) ==> K = [a-2,b-1,b-0], L = [a,b,c]
        X = f(X), Y = f(f(Y)), compare(O,X,Y) ==> O = (=), Y = f(Y), X = Y
        unify_with_occurs_check(X, f(X)) ==> false
        subsumes_term(f(_),f(a)), \+ subsumes_term(f(a),f(_)) ==> true
        L = [a|L], catch(length(L,_), error(type_error(T,_),_), true) ==> T = list, L = [a|L]
        length(L,2), length([a|T],N), N > 1, ! ==> N = 2, T = [_], L = [_,_]
        length(_,1000000000000) ==> ListSize
    ");
}

#[test]
fn atoms_are_counted_in_characters() {
    iso(r"
        atom_length('été',N), sub_atom('été',1,2,_,S) ==> S = té, N = 3
        atom_concat(X,Y,ab) ==> Y = ab, X = '' ; Y = b, X = a ; Y = '', X = ab
        sub_atom(aaa,B,_,_,aa) ==> B = 0 ; B = 1
        atom_codes(A,[0'a]), atom_chars(abc,L), char_code(C,0'z) ==> C = z, L = [a,b,c], A = a
        number_chars(X,[' ',-,'1']), atom_number('0x1F',Y) ==> Y = 31, X = -1
        number_chars(_,['1',' ']) ==> syntax_error(illegal_number) in number_chars/2
        number_chars(_,['(','1',')']) ==> syntax_error(illegal_number) in number_chars/2
        atomic_list_concat([a,1,b],-,X), atomic_list_concat(L,-,X) ==> L = [a,'1',b], X = 'a-1-b'
    ");
}

#[test]
fn all_solutions_are_grouped_by_their_free_variables() {
    iso(r"
        findall(X-Y, member(X,[1,2]), L) ==> L = [1-_,2-_]
        bagof(X, member(X-Y,[1-b,2-a,3-b]), L) ==> L = [2], Y = a ; L = [1,3], Y = b
        setof(X, Y^member(X-Y,[2-b,1-a,2-a]), L) ==> L = [1,2]
        bagof(X, fail, L) ==> false
        aggregate_all(count, member(_,[a,b]), N), aggregate_all(max(X), member(X,[1,3]), M) ==> M = 3, N = 2
    ");
}

#[test]
fn a_call_sees_the_clauses_of_the_moment_when_it_began() {
    let program = ":- dynamic(p/1). p(1). p(2). s(1). append(mine,_,_).";
    expect(
        program,
        "",
        Mode::Iso,
        r"
        p(X), assertz(p(3)) ==> X = 1 ; X = 2
        p(X), retractall(p(_)) ==> X = 1 ; X = 2
        asserta(p(0)), assertz(p(_)), retract(p(1)), findall(X, p(X), L) ==> L = [0,2,_] ; L = [0,2]
        retract(p(X)), write(X), retract(p(2)), fail ==> 12false
        assertz((q(X,G) :- p(X), !, G)), q(Y,true), clause(q(a,b),B) ==> B = (p(a),!,call(b)), Y = 1
        X = f(X), assertz(p(X)), p(f(Y)) ==> Y = f(Y), X = Y
        abolish(p/1), catch(p(_), error(E,_), true) ==> E = existence_error(procedure,p/1)
        assertz(s(2)) ==> permission_error(modify,static_procedure,s/1) in assertz/1
        clause(s(_),_) ==> permission_error(access,private_procedure,s/1) in clause/2
        append(X,_,_), bagof(Y, member(Y-Z,[1-a]), L) ==> L = [1], Z = a, X = mine
        findall(P, current_predicate(P), L) ==> L = [append/3,p/1,s/1]
    ",
    );
    let refused =
        Session::new(Settings::default()).load_source(&Source::new("p", "write(_)."), Mode::Iso);
    assert!(refused.unwrap_err().to_string().contains("write/1 is a built-in predicate"));
}

#[test]
fn only_the_standard_streams_are_there() {
    expect(
        "",
        "foo(X,Y,X).\nab",
        Mode::Iso,
        r#"
        read_term(T,[singletons(S)]), get_char(C), peek_code(D) ==> D = 98, C = a, S = ['Y'=_A], T = foo(_B,_A,_B)
        read(_), catch(read(_), error(syntax_error(_),_), true), read(E) ==> E = end_of_file
        writeq(['A b',1-2,'$VAR'(1)]), write_canonical([1+2]), print(' ') ==> ['A b',1-2,B]'.'(+(1,2),[])' 'true
        X = f(X), write(X), fail ==> f(...)false
        format("~a ~q ~d ~2f ~s~~", ['A','A',3,0.5,"hi"]) ==> A 'A' 3 0.50 hi~true
        format("~w", [a,b]) ==> domain_error(format_arguments,[a,b]) in format/3
        op(200,xfx,to), X = to(1,2), write(X) ==> 1 to 2X = to(1,2)
        open(file,write,_) ==> permission_error(open,source_sink,file) in open/4
        write(user_input,a) ==> permission_error(output,stream,user_input) in write_term/3
    "#,
    );
}

#[test]
fn a_goal_means_the_same_inside_a_built_in_in_prolog_iv() {
    expect(
        "",
        "",
        Mode::Prolog4,
        r"
        findall(X, (member(Y,[1,2]), X = Y+1/2), L) ==> L = [3/2,5/2], Y ~ tree, X ~ tree
        findall(X, X ~ cc(1,2) n int, [Y]), gt(Y,1) ==> Y = 2, X ~ tree
        X = ^pi, call((Y = [X,1+1])) ==> Y = [^pi,2], X = ^pi
        X ~ cc(1,5), copy_term(X,Y), Y = 7 ==> false
        setof(X, Y^(member(Y,[2,1]), X = 2*Y), L) ==> L = [2,4], Y ~ tree, X ~ tree
        maplist(dif(X), [1]), X = 1 ==> false
        X is 1/3 + 1, Y is sqrt(0.25) ==> Y = 1/2, X = 4/3
        V = ^pi, assertz((p(V,X) :- X ~ ge(1))), p(A,B) ==> A = ^pi, V = ^pi, B ~ ge(1), X ~ tree
        catch(enum(_), error(E,_), true) ==> E = instantiation_error
    ",
    );
}

#[test]
fn collecting_garbage_keeps_terms_constraints_and_choices() {
    let program = "
        churn(0) :- !.
        churn(N) :- _ = f(A,A), B ~ cc(0,N), B = 1/3 .*. N, churn(N-1).
        chain(0,X,X) :- !.
        chain(N,X,Z) :- churn(3), lt(X,Y), Y ~ int, dif(f(X),f(Y)), chain(N-1,Y,Z).
        sum(0,X,X) :- !.
        sum(N,X,Z) :- churn(3), sum(N-1,X+1/7,Z).
        grow(0,[]) :- !.
        grow(N,[10000000000000000000000*N|L]) :- churn(2), grow(N-1,L).";
    expect(
        program,
        "",
        Mode::Prolog4,
        r"
        chain(40,X,Z), X = 0, Z ~ le(40) ==> Z = 40, X = 0
        X ~ ge(0), (N = 30 ; N = 40), chain(N,X,Z), (Z = 29 ; Z = 35 ; churn(50)) ==> Z = 35, N = 30, X ~ co(0,6) ; N = 30, Z ~ ge(30), X ~ ge(0) ; N = 40, Z ~ ge(40), X ~ ge(0)
        sum(70,X,Z), churn(50), Z = 11 ==> Z = 11, X = 1
        L ex grow(60,L), churn(50), X = L:60, N = size(L) ==> N = 60, X = 10000000000000000000000
        X ex Y ex infinite(f(X,Y)), churn(60), X = a, churn(60), Y = b ==> false
        L ex N = size(L), churn(40), L = [a|T], churn(40), T = [b] ==> T = [b], N = 2
    ",
    );
}

#[test]
fn the_manual_names_every_built_in() {
    let manual =
        [include_str!("../../docs/builtins.md"), include_str!("../../docs/finite-domains.md")]
            .concat();
    let mut missing = Session::new(Settings::default()).callable();
    missing.retain(|&(name, arity)| {
        Relation::find(Atom::new(name), arity).is_none()
            && !['/', '(', '`'].iter().any(|next| manual.contains(&format!("`{name}{next}")))
    });
    assert_eq!(missing, []);
}
