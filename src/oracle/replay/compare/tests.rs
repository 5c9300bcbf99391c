use super::Likeness::{Differs, Same, Tighter};
use super::*;
use crate::syntax::{Atom, Mode, Relation, read_term};
use crate::testing::property::Dice;

fn reading(text: &str) -> ReadAnswer {
    let term = read_term(text, Mode::Prolog4).unwrap();
    ReadAnswer { text: text.to_owned(), meaning: SolvedForm::new(&term, &["_Q".to_owned()]) }
}

fn both_ways(first: &str, second: &str) -> [Likeness; 2] {
    let (first, second) = (reading(first), reading(second));
    [first.against(&second), second.against(&first)]
}

#[test]
fn spelling_does_not_matter() {
    for (first, second) in [
        ("X = Y, Y ~ tree", "Y = X"),
        ("true", "X ~ tree, Y ~ finite u infinite"),
        ("X = f(X)", "X = f(f(X))"),
        ("X = f(X), Y = f(Y)", "X = Y, Y = f(X)"),
        ("A ex X = t(X,A), A = d(X,A)", "B ex C ex B = d(X,C), C = d(X,B), X = t(X,B)"),
        ("X ~ [tree,Y,cc(1,2)]", "A ex B ex X = [A,Y,B], B ~ ge(1), le(B,2)"),
        ("X = f(_A,_A,_)", "A ex X = f(A,A,tree)"),
        ("X ~ cc(2,2), Y = 4/2", "X = Y, Y = 2.0"),
        ("X ~ list n nleaf", "X = [tree|list]"),
        ("X ~ list n leaf", "X = []"),
        ("X ~ leaf n nreal", "X ~ identifier"),
        ("X ~ lt(-1) u gt(1)", "X ~ outcc(-1,1)"),
        ("X ~ co(0,1) u 1 u oo(1,2)", "X ~ co(0,2)"),
        ("X = [Y|Z], X ~ list n finite", "X = [Y|Z], Y ~ finite, Z ~ finite n list"),
        ("X = f(a,Y), X ~ infinite", "X = f(a,Y), Y ~ infinite"),
        ("X = f(Y,Z), X ~ infinite", "X ~ infinite n f(Y,Z)"),
        ("X = [1|X]", "X = [1,1|X], X ~ nlist n infinite"),
        ("X = ^cc(1,2)", "X = '^cc'(1,2)"),
    ] {
        assert_eq!(both_ways(first, second), [Same, Same], "{first} / {second}");
    }
}

#[test]
fn tighter_holds_one_way_only() {
    for (first, second) in [
        ("X ~ oc(1,2)", "X ~ cc(1,2)"),
        ("X ~ cc(0.8,0.95)", "X ~ oo(`<0.8`,`>0.95`)"),
        ("X = 1/3", "X ~ oo(`<0.33333333`,`>0.33333334`)"),
        ("X ~ lt(0) u gt(0)", "X ~ real"),
        ("X = Y, Y ~ cc(1,2)", "X ~ cc(1,2), Y ~ cc(1,2)"),
        ("A ex X = [A,A]", "X = [tree,tree]"),
        ("X = [Y]", "X = [tree]"),
        ("X = f(X)", "X = f(f(tree))"),
        ("X = f(X)", "X ~ infinite"),
        ("X = f(Y,Z), X ~ infinite", "X = f(Y,Z)"),
        ("X = f(Y,Z), Y ~ infinite", "X = f(Y,Z), X ~ infinite"),
        ("X = [1,2]", "X ~ list n finite"),
        ("_Q = 1", "true"),
        ("X = ^real", "X ~ identifier"),
    ] {
        assert_eq!(both_ways(first, second), [Tighter, Differs], "{first} / {second}");
    }
}

#[test]
fn answers_that_overlap_or_are_disjoint_differ() {
    for (first, second) in [
        ("X ~ co(1,2)", "X ~ oc(1,2)"),
        ("X = 0.1", "X = `>0.1`"),
        ("X = f(X)", "X = f(g(X))"),
        ("X = f(Y)", "X = f(Z)"),
        ("X = f(a)", "X = f(a,a)"),
        ("X = [1|X]", "X ~ list"),
        ("X = [1|tree]", "X ~ list"),
        ("X = 1", "X = 1, Typo = 2, X ~ ntree"),
        ("X ~ real", "X ~ int"),
    ] {
        assert_eq!(both_ways(first, second), [Differs, Differs], "{first} / {second}");
    }
}

#[test]
fn what_is_not_a_solved_form_is_refused() {
    for (text, expected) in [
        ("X = f(X), X ~ finite", NoSolvedForm::Contradiction),
        ("X = [1|X], X ~ list", NoSolvedForm::Contradiction),
        ("X ~ ntree u real", NoSolvedForm::Contradiction),
        ("X = a, X = 1", NoSolvedForm::Contradiction),
        ("X ~ oo(1,1)", NoSolvedForm::Contradiction),
        ("gt(X,Y)", NoSolvedForm::Relation(Relation::Gt)),
        ("X ~ Y u 1", NoSolvedForm::Relation(Relation::U)),
        ("X ~ (Y n real) u 1", NoSolvedForm::Relation(Relation::U)),
        ("A ex A = f(X,Y), A ~ infinite", NoSolvedForm::Detached),
        ("(X = 1 ; X = 2)", NoSolvedForm::Control),
        ("p(X)", NoSolvedForm::Call(Atom::new("p"), 1)),
    ] {
        assert_eq!(reading(text).meaning.unwrap_err(), expected, "{text}");
    }
}

/// An answer holds at a point just when adding the point to it is no contradiction.
#[test]
fn an_implication_holds_at_every_sample_point() {
    const PARTS: [&str; 18] = [
        "X",
        "Y",
        "[X|Y]",
        "[tree|X]",
        "f(Y,tree)",
        "f(X,Y)",
        "[]",
        "1",
        "list",
        "nlist",
        "finite",
        "infinite",
        "leaf",
        "nleaf",
        "ge(1)",
        "oo(0,1) u list",
        "tree",
        "[real]",
    ];
    const POINTS: [&str; 9] = ["1", "1/2", "a", "[]", "[1]", "[1|a]", "f(1,1)", "C", "[C]"];
    let mut random = Dice::new(3);
    let mut part = || random.pick(&PARTS);
    let answers: Vec<String> =
        (0..70).map(|_| format!("X ~ ({}) n ({}), Y ~ {}", part(), part(), part())).collect();
    let holds_at = |answer: &String| -> Vec<bool> {
        let points = POINTS.iter().flat_map(|x| POINTS.iter().map(move |y| (x, y)));
        let at = |(x, y)| reading(&format!("{answer}, C = f(C,C), X = {x}, Y = {y}"));
        points.map(|point| at(point).meaning.is_ok()).collect()
    };
    let table: Vec<_> = answers.iter().map(|answer| (reading(answer), holds_at(answer))).collect();
    let mut implications = 0;
    for (first, ours) in &table {
        for (second, theirs) in table.iter().filter(|other| first.against(&other.0) != Differs) {
            implications += usize::from(first.text != second.text && ours.contains(&true));
            let is_included = ours.iter().zip(theirs).all(|(ours, theirs)| ours <= theirs);
            assert!(is_included, "{} / {}", first.text, second.text);
        }
    }
    assert!(implications > 10, "{implications}");
}

#[test]
fn order_and_number_of_answers_matter_and_the_diff_shows_where() {
    let all = |texts: &[&str]| texts.iter().map(|text| reading(text)).collect::<Vec<_>>();
    let expected = all(&["X = 1", "X ~ ge(2)"]);
    assert_eq!(compare(&all(&["1 = X", "X = 2"]), &expected), Tighter);
    assert_eq!(compare(&all(&["X ~ ge(2)", "X = 1"]), &expected), Differs);
    assert_eq!(compare(&all(&["X = 1"]), &expected), Differs);
    let ours = all(&["X = 0", "1 = X", "X = 2"]);
    assert_eq!(diff(&ours, &expected, Same), "+ X = 0\n  X = 1\n- X ~ ge(2)\n+ X = 2");
    assert_eq!(diff(&[], &expected[..1], Same), "- X = 1\n+ false");
}
