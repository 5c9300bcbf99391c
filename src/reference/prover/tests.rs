use std::sync::Arc;

use super::*;
use crate::syntax::{Mode, Relation, read_term};

const PROGRAM: [&str; 8] = [
    "sum(0,[])",
    "sum(X.+.S,[X|L]) :- sum(S,L)",
    "product(1,X,0)",
    "product(Y.*.(X.+.N),X,N) :- ge(N,1), product(Y,X,N.-.1)",
    "first(X) :- X = 1, !",
    "first(2)",
    "loop(X) :- loop(f(X))",
    "spin :- spin",
];

fn query(text: &str) -> Clause {
    Clause::query(&read_term(text, Mode::Prolog4).unwrap(), Mode::Prolog4).unwrap()
}

fn at(text: &str, witness: &Witness) -> Evaluation {
    let mut program = Program::default();
    for text in PROGRAM {
        let clause = Clause::from_term(&read_term(text, Mode::Prolog4).unwrap(), Mode::Prolog4);
        program.add(Arc::new(clause.unwrap()));
    }
    evaluate(&program, &query(text), witness, Effort { steps: 200_000, ..Effort::default() })
}

fn solution(text: &str) -> Witness {
    match at(text, &Witness::default()) {
        Evaluation::True(witness) => witness,
        other => panic!("{text}: {other:?}"),
    }
}

fn truth(text: &str) -> Option<bool> {
    at(text, &Witness::default()).truth()
}

#[test]
fn every_relation_on_trees_holds_and_fails_where_it_should() {
    // C is an infinite tree, and E an endless chain of list cells.
    let table = [
        ("tree(a)", "tree(a), false"),
        ("(ntree(a); true)", "ntree(a)"),
        ("finite(f([1],a))", "finite(g(C))"),
        ("infinite([C])", "infinite(f(a,a))"),
        ("list([C])", "list(E)"),
        ("nlist(E)", "nlist([])"),
        ("leaf([])", "leaf([a])"),
        ("nleaf(C)", "nleaf(1)"),
        ("real(1/3)", "real(a)"),
        ("nreal([])", "nreal(0)"),
        ("identifier([])", "identifier(f(a))"),
        ("nidentifier(1)", "nidentifier(a)"),
        ("eq(C,f(f(C)))", "eq(C,f(a))"),
        ("dif(E,[1,2|E])", "dif(E,[1,1|E])"),
        ("inlist(C,[a,f(C)])", "inlist(1,E)"),
        ("outlist(a,[b])", "outlist(a,b)"),
        ("bfinite(0,C)", "bfinite(1,C)"),
        ("binfinite(1,C)", "binfinite(2,C)"),
        ("blist(0,[a|b])", "blist(0,[a])"),
        ("bnlist(1,E)", "bnlist(a,E)"),
        ("bleaf(1,1)", "bleaf(1,C)"),
        ("bnleaf(1,C)", "bnleaf(1,a)"),
        ("breal(0,a)", "breal(0,1)"),
        ("bnreal(0,1)", "bnreal(0,a)"),
        ("bidentifier(1,a)", "bidentifier(1,1)"),
        ("bnidentifier(1,C)", "bnidentifier(0,C)"),
        ("beq(1,C,f(C))", "beq(0,C,f(C))"),
        ("bdif(1,1,2)", "bdif(1,0.5,1/2)"),
        ("binlist(0,a,[])", "binlist(0,a,b)"),
        ("boutlist(0,a,[a])", "boutlist(0,1,E)"),
        ("size(2,[a,C])", "size(1,[a|b])"),
        ("conc([a,b],[a],[b])", "conc([a|b],[a],b)"),
        ("index(b,[a,b],2)", "index(1,E,1)"),
        ("u(a,b,a)", "u(a,b,c)"),
        ("n(a,a,a)", "n(a,a,b)"),
        ("if(b,0,a,b)", "if(a,2,a,a)"),
    ];
    let relations: Vec<_> = Relation::ALL.into_iter().filter(|it| it.is_on_trees()).collect();
    assert_eq!(relations.len(), table.len());
    let witness = solution("C = f(C), E = [1|E]");
    for (relation, (holds, fails)) in relations.into_iter().zip(table) {
        assert!(fails.starts_with(&format!("{}(", relation.name())));
        assert_eq!(at(holds, &witness).truth(), Some(true), "{holds}");
        assert_eq!(at(fails, &witness).truth(), Some(false), "{fails}");
    }
}

#[test]
fn finds_simple_values_and_prints_them_as_a_query() {
    for (text, expected) in [
        ("X = f(X), Y = g(Z,Z)", "X = f(X), Y = g(a,a), Z = a"),
        ("A ex X = g(A), A = f(A)", "X = g(_1), _1 = f(_1)"),
        ("sum(X,[1/2,1/3])", "X = 5/6"),
        ("sum(1,[X,1/3])", "X = 2/3"),
        ("X ~ oo(0.66,0.67), Y = root(-8/27,3)", "X = 2/3, Y = -2/3"),
        ("X o [c] = [a,b,c], index(X,I) = b", "X = [a,b], I = 2"),
        ("X ~ cc(1,2) u cc(4,5), gt(X,2)", "X = 4"),
        ("nint(X), gt(X,0)", "X = 1/2"),
        ("X = log(1/1000), Y = ^int", "X = -3, Y = ^int"),
        ("square(X) = 2, lt(X,0)", "X ~ oo(-1.415,-1.414)"),
        ("X = cos(X), Y = [X]", "X ~ oo(0.739,0.7391), Y = [X]"),
        ("X = 3/2, Y = sin(X), gt(Y,0.95)", "X = 3/2, Y ~ oo(0.9974,0.9975)"),
        ("product(1,X,5), X ~ cc(-1,0)", "X ~ oo(-0.9616,-0.9615)"),
    ] {
        let witness = solution(text).rounded(4);
        assert_eq!(witness.to_string(), expected);
        assert_eq!(at(text, &witness).truth(), Some(true), "{text}");
        assert_eq!(at(expected, &witness).truth(), Some(true), "{text}");
    }
}

#[test]
fn hidden_variables_are_solved_or_refuted() {
    for text in [
        "X ex Y ex Z ex P ex Q ex dif(X,Y), X = f(X,P), Y = f(Z,Q), Z = f(Y,[])",
        "X ex list(X), infinite(X)",
        "X ex Y ex int(X), int(Y), dif(X,Y), X ~ cc(0,1), Y ~ cc(0,1)",
        "X ex Y ex square(X) = 2, square(Y) = X",
        "U ex V ex W ex V:1 = cos(V:4), size(U) = 3, size(V) = 10, U o V = V o W, 73 = floor(100.*.V:1)",
        "B ex boolsplit([B]), gt(B,0)",
    ] {
        assert_eq!(truth(text), Some(true), "{text}");
    }
    for text in [
        "X ex Y ex X o Y = [a,b], size(X) = 3",
        "X ex square(X) = -1",
        "X ex X ~ cc(0,1) u cc(3,4), X ~ oo(1,3)",
        "X ex int(X), X ~ cc(0,1), dif(X,0), dif(X,1)",
        "X ex enum(X), X = 1/2",
        "first(3)",
    ] {
        assert_eq!(truth(text), Some(false), "{text}");
    }
}

#[test]
fn a_change_of_sign_across_a_pole_or_a_jump_is_no_root() {
    for text in [
        "X ~ cc(1,2), Y = tan(X), 0 = Y.+.Y.*.square(X)",
        "X ~ cc(0,3), 1/2 = X.-.X.+.floor(square(X))",
        "X ~ cc(-1,1), X = X.+.1./.X",
        "square(X) = 2, square(X) = 2.000000000000000000000001",
        "square(X) = 2, Y = X.*.X, gt(Y,2)",
    ] {
        assert_ne!(truth(text), Some(true), "{text}");
    }
}

#[test]
fn an_enclosure_fails_an_answer_only_if_all_of_it_does() {
    let root = solution("square(X) = 2, gt(X,0)").rounded(3);
    assert!(!root.is_exact());
    assert_eq!(at("X ~ oo(-2,-1)", &root).truth(), Some(false));
    assert_eq!(at("X ~ list", &root).truth(), Some(false));
    assert_eq!(at("X ~ lt(1.411)", &root).truth(), Some(true));
}

#[test]
fn what_has_no_logical_meaning_is_unknown() {
    for (text, doubt) in [
        ("first(2)", Doubt::Control),
        ("\\+ a = b", Doubt::Control),
        ("glb(1,1)", Doubt::BuiltIn(Atom::new("glb"), 2)),
        ("loop(a)", Doubt::Steps),
        ("spin", Doubt::Steps),
        ("size(X) = 1000000000000", Doubt::Unsettled),
    ] {
        let result = at(text, &Witness::default());
        assert!(matches!(result, Evaluation::Unknown(it) if it == doubt), "{text}: {result:?}");
    }
}

#[test]
fn shared_trees_print_in_linear_space() {
    let text: String = (0..60).map(|n| format!("X{n} = f(X{0},X{0}), ", n + 1)).collect();
    let hidden: String = (1..=60).map(|n| format!("X{n} ex ")).collect();
    assert!(solution(&format!("{hidden}{text} true")).to_string().len() < 2000);
}

#[test]
fn a_relation_and_its_negation_divide_every_point_between_them() {
    let reals = ["0", "1", "2", "3", "-1", "-8", "1/2", "a"];
    let trees = ["0", "1", "2", "1/2", "a", "[]", "[a]", "[a|b]"];
    let (program, mut rng) = (Program::default(), fastrand::Rng::with_seed(1));
    for relation in Relation::ALL {
        let names = &["A", "B", "C", "D"][..relation.arity()];
        let answer = query(&format!("{}({})", relation.name(), names.join(",")));
        let variables = variables(&answer);
        let negation = Negation::of(&answer, &variables);
        let values = if relation.is_on_trees() { trees } else { reals };
        let count = 8usize.pow(names.len() as u32);
        for rank in
            (0..count.min(64)).map(|rank| if count > 64 { rng.usize(..count) } else { rank })
        {
            let value = |at: usize| values[rank >> (3 * at) & 7];
            let equations =
                names.iter().enumerate().map(|(at, it)| format!("{it} = {}", value(at)));
            let text = equations.collect::<Vec<_>>().join(", ");
            let point = query(&text);
            let truth = |within: &[&Clause], outside: &[&Negation]| {
                let search = Search { outside, ..Search::new(&program, &variables, within) };
                search.run(&Witness::default(), Effort::default()).0.truth()
            };
            let (holds, fails) = (truth(&[&point, &answer], &[]), truth(&[&point], &[&negation]));
            assert!(holds.is_some() && fails == holds.map(|it| !it), "{relation} at {text}");
        }
    }
}

#[test]
fn linear_constraints_are_decided_whatever_their_relations() {
    let chain = |last: &str| {
        let links: String = (0..60).map(|n| format!("ge(X{n},X{}), ", n + 1)).collect();
        truth(&format!("{links}{last}"))
    };
    assert_eq!(chain("gt(X60,X0)"), Some(false));
    assert_eq!(chain("ge(X60,X0), 7.*.X30 = X0.+.1"), Some(true));
    assert_eq!(truth("int(X), int(Y), gt(X,Y), lt(X,Y.+.1)"), Some(false));
    assert_eq!(truth("gt(X,Y), lt(X,Y.+.1.0e-300)"), Some(true));
}

#[test]
fn kinds_that_exclude_each_other_are_refuted() {
    for text in [
        "finite(X), infinite(X)",
        "list([a|X]), nlist(X)",
        "infinite(f(X,Y)), finite(X), finite(Y)",
        "list(X), leaf(X), dif(X,[])",
        "leaf(X), nidentifier(X), nreal(X)",
        "size(X) = N, lt(N,0)",
        "X = [a] o Y, X = [b|_], Y = Z o Z",
    ] {
        assert_eq!(truth(text), Some(false), "{text}");
    }
}

#[test]
fn seeded_faults_are_caught() {
    crate::seeded::assert_caught(&[
        ("cycle taken for finite", every_relation_on_trees_holds_and_fails_where_it_should),
        ("size of a list unchecked", hidden_variables_are_solved_or_refuted),
        ("kinds that exclude each other allowed", kinds_that_exclude_each_other_are_refuted),
        (
            "multiplier of the violated row lost",
            linear_constraints_are_decided_whatever_their_relations,
        ),
    ]);
}
