//! Cuts, conditions and built-ins are certified, and their forged results are not.

use serde_json::{Value, json};

use super::tests::{assert_no_mutant_is_certified, prove_in, verify};
use crate::reference::kernel::Uncertified;
use crate::syntax::{Intervals, Mode};

const PROGRAM: &str = r"
    p(1). p(2). p(3).
    age(ann,7). age(bob,5). age(eve,7).
    first(X) :- p(X), !.
    larger(X,Y,X) :- X >= Y, !.
    larger(_,Y,Y).
    double(X,Y) :- Y is 2*X.
    count(0) :- !.
    count(N) :- M is N-1, count(M).";

fn prove(query: &str) -> String {
    let mode = if query.contains('~') { Mode::Prolog4 } else { Mode::Iso };
    prove_in(mode, Intervals::Simple, PROGRAM, query)
}

const CERTIFIED: &[(&str, &str)] = &[
    ("first(X)", "X = 1"),
    ("larger(1,2,X), larger(2,1,Y)", "X = 2, Y = 2"),
    ("p(X), (X > 1, ! ; fail)", "X = 2"),
    ("(p(X), !, X > 1 -> Y = a ; Y = b)", "Y = b"),
    ("(p(X) -> p(Y), Y < 3 ; true)", "X = 1, Y = 1 ; X = 1, Y = 2"),
    (r"p(X), \+ X = 2, X \= 3", "X = 1"),
    (r"\+ \+ X = 1, var(X)", "true"),
    ("once(p(X)), ignore(p(4)), forall(p(_Y), _Y > 0)", "X = 1"),
    ("call((p(X), !)) ; X = 4", "X = 1 ; X = 4"),
    ("call(age, X, 5)", "X = bob"),
    ("count(3)", "true"),
    ("X is 7//2 + 2**3, Y is 7/2, Z is 2^70 mod 7", "X = 11.0, Y = 3.5, Z = 2"),
    ("1 =:= 1.0, 1 =\\= 2, 2 =< 2, X is sin(0)", "X = 0.0"),
    ("atom(a), number(1), integer(1), float(1.0), atomic([]), compound([a]), is_list([])", "true"),
    ("functor(f(a,b),N,A), arg(2,f(a,b),X), T =.. [g,1]", "N = f, A = 2, X = b, T = g(1)"),
    ("functor(T,f,2)", "T = f(_,_)"),
    ("copy_term(f(_X,_Y,_X),f(1,2,Z))", "Z = 1"),
    ("term_variables(f(X,g(Y,X)),[1,2])", "X = 1, Y = 2"),
    ("compare(O,f(b),g(a)), 1.5 @< 1, _ @< a", "O = (<)"),
    ("sort([c,a,1,a],S), msort([b,a,b],M)", "S = [1,a,c], M = [a,b,b]"),
    ("keysort([b-1,a-2,b-0],L)", "L = [a-2,b-1,b-0]"),
    ("append(X,Y,[1])", "X = [], Y = [1] ; X = [1], Y = []"),
    ("member(X,[a,b]), memberchk(X,[b,b])", "X = b"),
    ("length(L,2), length([a],N)", "L = [_,_], N = 1"),
    ("nth1(I,[a,b],b), reverse([1,2],R), sum_list(R,S)", "I = 2, R = [2,1], S = 3"),
    ("between(1,2,X)", "X = 1 ; X = 2"),
    ("maplist(double,[1,2],L)", "L = [2,4]"),
    ("foldl([_X,_A,_B]>>(_B is _A+_X),[1,2],0,S)", "S = 3"),
    ("findall(_X,p(_X),L)", "L = [1,2,3]"),
    ("findall(_L,(p(_X),findall(_Y,(p(_Y),_Y<_X),_L)),M)", "M = [[],[1],[1,2]]"),
    ("bagof(_N,age(_N,A),L)", "A = 5, L = [bob] ; A = 7, L = [ann,eve]"),
    ("setof(_A,_N^age(_N,_A),L)", "L = [5,7]"),
    ("X ~ 2+1, (gt(X,2) -> Y is X/2 ; Y = 0)", "Y = 3/2, X = 3"),
    ("findall(_X, (Y ex _X ~ cc(1,3), enum(_X), Y = _X+1, dif(Y,3)), L)", "L = [1,3], Y ~ tree"),
    ("Z ~ gt(0), p(X), size([a]) = X, !", "X = 1, Z ~ gt(0)"),
];

fn conjuncts(answers: &str) -> Vec<Vec<&str>> {
    let sorted = |answer| {
        let mut parts: Vec<&str> =
            str::split(answer, ", ").filter(|it| !it.starts_with('_')).collect();
        parts.sort_unstable();
        parts
    };
    answers.split(" ; ").map(sorted).collect()
}

#[test]
fn standard_execution_is_certified() {
    let mut faults = Vec::new();
    for (query, expected) in CERTIFIED {
        match verify(&prove(query)) {
            Ok((answers, doubts))
                if doubts.is_empty() && conjuncts(&answers.join(" ; ")) == conjuncts(expected) => {}
            other => faults.push(format!("{query}: {other:?}")),
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn what_depends_on_propagation_stays_reported() {
    let pending = "depends on how far constraints are propagated";
    for (query, reason) in [
        ("X ~ cc(1,2), var(X)", format!("var/1 {pending}")),
        (r"X ~ cc(1,2), X = Y, Y \== 1", format!(r"\==/2 {pending}")),
        ("size(L) ~ 1, L = [X], var(X)", format!("var/1 {pending}")),
        ("X ~ cc(1,2), copy_term(X,Y)", format!("copy_term/2 {pending}")),
        ("findall(X, X ~ cc(1,2), L)", format!("findall/3 {pending}")),
        ("findall(a, (X ~ gt(Y), gt(Y,X)), L)", format!("findall/3 {pending}")),
        ("findall(X, (X ~ cc(1,2), intsplit([X])), L)", format!("findall/3 {pending}")),
        ("X ~ gt(1), first(X)", "a cut may have removed answers".to_owned()),
        ("(X ~ gt(Y), gt(Y,X) ; true), !", "a cut may have removed answers".to_owned()),
        (
            "X ~ cc(1,2), Y ~ cc(1,2), intsplit([X,Y]), !",
            "a cut may have removed answers".to_owned(),
        ),
        (r"\+ (X ~ gt(Y), gt(Y,X))", "an if-then-else or a negation is taken on trust".to_owned()),
    ] {
        let doubts = verify(&prove(query)).unwrap_or_else(|error| panic!("{query}: {error}")).1;
        assert_eq!(doubts.iter().map(ToString::to_string).collect::<Vec<_>>(), [reason], "{query}");
    }
}

#[test]
fn a_trusted_built_in_is_named_as_the_program_calls_it() {
    for (query, name) in [("writeq(a), first(X)", "writeq"), ("sort([X,Y],L)", "sort")] {
        let doubts = verify(&prove(query)).unwrap().1;
        assert!(
            matches!(doubts[..], [Uncertified::BuiltIn(it, _)] if it.name() == name),
            "{doubts:?}"
        );
    }
}

/// The refusal of an honest proof, once a text in it has been replaced.
fn refusal(query: &str, from: &str, to: &str) -> String {
    let proof = prove(query);
    assert!(proof.contains(from), "{proof}");
    verify(&proof.replace(from, to)).expect_err(query).to_string()
}

#[test]
fn a_forged_result_is_refused() {
    for (query, from, to, reason) in [
        ("X is 2+3", r#""5""#, r#""6""#, "is/2 does not give this result"),
        ("X is 7/2", "400c", "400d", "is/2 does not give this result"),
        ("functor(f(a),_,N)", r#""1"]"#, r#""2"]"#, "functor/3 does not give this result"),
        ("length([a,b],N)", r#""2"]}"#, r#""3"]}"#, "length/2 does not give this result"),
        ("17 < 18", "17", "19", "a call of </2 that fails"),
        ("atom(a)", "atom(a)", "number(a)", "a call of number/1 that fails"),
        ("sort([a,a],L)", "sort(", "msort(", "msort/2 does not give this result"),
        ("call(first,X)", r#""call":["first""#, r#""call":["p""#, "not the goal that call/2 calls"),
        ("findall(X,p(X),L)", r#"[".",["3","#, r#"[".",["4","#, "findall/3 does not give this"),
    ] {
        let refusal = refusal(query, from, to);
        assert!(refusal.contains(reason), "{query}: {refusal}");
    }
}

/// A proof of an ISO query from these steps, numbered from 1.
fn written(query: &str, steps: &[(&str, Value)]) -> String {
    let mut lines = vec![
        json!({"proof": {"version": 1}}),
        json!({"notation": {"mode": "iso"}}),
        json!({"query": query}),
    ];
    for (id, (name, fields)) in (1..).zip(steps) {
        let mut fields = fields.clone();
        if *name != "answer" {
            fields["id"] = json!(id);
        }
        lines.push(json!({*name: fields}));
    }
    lines.push(json!({"exhausted": {}}));
    lines.push(json!({"end": {"lines": lines.len() + 1}}));
    lines.iter().map(|line| format!("{line}\n")).collect()
}

fn take(block: usize, goal: usize, arguments: Value) -> (&'static str, Value) {
    ("take", json!({"instance": 1, "block": block, "goal": goal, "arguments": arguments}))
}

fn start(variables: Value) -> (&'static str, Value) {
    ("start", json!({"variables": variables}))
}

fn define(fresh: Value) -> (&'static str, Value) {
    ("derive", json!({"axiom": 5, "fresh": fresh}))
}

fn answer(text: &str) -> (&'static str, Value) {
    ("answer", json!({"premises": [], "text": text}))
}

#[test]
fn a_result_with_variables_that_are_not_new_is_refused() {
    let giving = |parts: Value| {
        let steps = [
            start(json!([0])),
            take(0, 0, json!([0, {"atom": "f"}, "2"])),
            define(json!([{"node": 1}, {"node": 2}, {"node": 3, "construction": ["f", parts]}])),
            ("assume", json!({"call": 2, "premises": [], "fact": {"equal": [0, 3]}})),
            answer("T = f(_,_)"),
        ];
        verify(&written("functor(T,f,2)", &steps)).map_err(|error| error.to_string())
    };
    assert_eq!(giving(json!([2, 1])).unwrap().1, []);
    for parts in [json!([1, 1]), json!([1, 0]), json!([1, "1"])] {
        assert!(giving(parts).unwrap_err().contains("functor/3 does not give this result"));
    }
}

#[test]
fn a_search_that_is_not_standard_is_not_certified() {
    let doubts = |query, steps: &[_]| verify(&written(query, steps)).unwrap().1;
    // The test fails only because the goal after it was taken first.
    let late = [start(json!([0])), take(0, 1, json!([0, "1"])), take(0, 0, json!([0]))];
    assert_ne!(doubts("var(X), X = 1", &late), []);
    // The test fails only because an equation was left unsolved.
    let unsolved = [
        start(json!([0])),
        define(
            json!([{"node": 1, "construction": ["f", [0]]}, {"node": 2, "construction": ["f", ["1"]]}]),
        ),
        take(0, 0, json!([1, 2])),
        take(0, 1, json!([0])),
    ];
    assert_ne!(doubts("f(X) = f(1), nonvar(X)", &unsolved), []);
    // The condition succeeds only because its clash was not stated.
    let case = |case: usize| ("case", json!({"choice": 2, "case": case}));
    let clash = [
        start(json!([])),
        take(0, 0, json!([])),
        case(0),
        take(1, 0, json!(["1", "2"])),
        take(2, 0, json!([])),
    ];
    assert_eq!(doubts(r"\+ 1 = 2", &clash)[0], Uncertified::NotStandard);
    let skipped = [start(json!([])), take(0, 0, json!([])), case(1), answer("true")];
    assert_eq!(doubts(r"\+ true", &skipped), [Uncertified::SkippedCase]);
    let both = [&skipped[..2], &[case(0), take(2, 0, json!([]))], &skipped[2..]].concat();
    let refusal = verify(&written(r"\+ true", &both)).unwrap_err().to_string();
    assert!(refusal.contains("a cut or a condition has removed this case"), "{refusal}");
}

#[test]
fn no_mutant_of_a_proof_with_built_ins_is_certified_with_other_answers() {
    let queries = [
        "p(X), X > 1, !, Y is X*X",
        r"p(X), \+ X = 2",
        "(p(X), X >= 2 -> Y = X ; Y = 0)",
        "call(larger(1),2,X)",
        "msort([2,1],L), L =.. [_,X,_]",
        "findall(X,age(X,7),L), X = 1",
    ];
    assert_no_mutant_is_certified(queries.map(prove));
}

#[test]
fn seeded_faults_are_caught() {
    crate::seeded::assert_caught(&[
        ("two new variables taken for one", a_result_with_variables_that_are_not_new_is_refused),
        ("constrained variable taken for free", what_depends_on_propagation_stays_reported),
        ("every cut taken for certain", what_depends_on_propagation_stays_reported),
        ("order of goals ignored", a_search_that_is_not_standard_is_not_certified),
    ]);
}
