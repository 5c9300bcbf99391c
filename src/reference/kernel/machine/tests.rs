//! Searches written step by step, most of them with one thing wrong.

use crate::proof::schema::Sketch;
use crate::proof::{
    Axiom, Definition, Derivation, Domain, Fact, FactId, Kinds, Number, Observer, Step, Term,
};
use crate::reference::kernel::notation::{Script, after_facts};
use crate::reference::kernel::{Reason, Uncertified};
use crate::syntax::{Atom, Mode, Relation};

const X: Term = Term::Node(7);

fn atom(name: &str) -> Term {
    Term::Atom(Atom::new(name))
}

fn integer(numerator: i64) -> Number {
    Number::Small { numerator, denominator: 1 }
}

/// Starts a query on X, and takes its first goal.
fn start(clauses: &[&str], query: &str, arguments: &[Term]) -> (Script, FactId, FactId) {
    let mut script = Script::new(clauses, query);
    let instance = script.send(Step::Query { variables: &[7] });
    let goal = script.send(Step::Take { instance, block: 0, goal: 0, arguments });
    (script, instance, goal)
}

fn answer(script: &mut Script, text: &str) {
    script.send(Step::Answer { premises: &[], text });
}

fn try_fact(script: &mut Script, call: FactId, case: usize, name: &str) {
    let instance = script.send(Step::Enter { call, case, variables: &[], clause: None });
    script.send(Step::Head { instance, position: 0, term: &atom(name) });
}

fn doubts(mut script: Script) -> Vec<Uncertified> {
    script.send(Step::Exhausted);
    let report = script.checker.finish();
    assert!(report.refusal.is_none(), "{:?}", report.refusal);
    report.uncertified
}

fn refusal(script: Script) -> Reason {
    script.checker.finish().refusal.unwrap().reason
}

const COLOURS: &[&str] = &["p(a)", "p(b)", "p(c)"];

fn colours(cases: &[usize]) -> Script {
    let (mut script, _, call) = start(COLOURS, "p(X)", &[X]);
    for &case in cases {
        let name = ["a", "b", "c"][case];
        try_fact(&mut script, call, case, name);
        answer(&mut script, &format!("X = {name}"));
    }
    script
}

#[test]
fn every_clause_that_may_match_must_be_tried() {
    assert_eq!(doubts(colours(&[0, 1, 2])), []);
    for cases in [[0, 1], [0, 2], [1, 2]] {
        assert_eq!(doubts(colours(&cases)), [Uncertified::SkippedClause(Atom::new("p"), 1)]);
    }
    assert_eq!(doubts(colours(&[])), [Uncertified::AbandonedBranch]);
    assert_eq!(colours(&[0, 1, 2]).checker.finish().uncertified, [Uncertified::StoppedEarly]);
    assert!(matches!(refusal(colours(&[0, 1, 1])), Reason::OutOfOrder(_)));
}

#[test]
fn clauses_that_clash_may_be_skipped() {
    let (mut script, instance, call) = start(COLOURS, "p(b), X = X", &[atom("b")]);
    try_fact(&mut script, call, 1, "b");
    script.send(Step::Take { instance, block: 0, goal: 1, arguments: &[X, X] });
    answer(&mut script, "X ~ tree");
    assert_eq!(doubts(script), []);
    assert_eq!(doubts(start(COLOURS, "p(d), X = X", &[atom("d")]).0), []);
}

#[test]
fn a_skipped_clause_is_judged_in_the_state_of_its_call() {
    // X = a holds only inside the first clause, so it does not excuse the others.
    let (mut script, _, call) = start(COLOURS, "p(X)", &[X]);
    try_fact(&mut script, call, 0, "a");
    answer(&mut script, "X = a");
    assert_ne!(doubts(script), []);
}

#[test]
fn heads_and_goals_come_from_the_program() {
    let (mut script, _, call) = start(COLOURS, "p(X)", &[X]);
    try_fact(&mut script, call, 0, "b");
    assert!(matches!(refusal(script), Reason::NotInProgram(_)));
    let (mut script, _, call) = start(COLOURS, "p(X)", &[X]);
    try_fact(&mut script, call, 3, "a");
    assert!(matches!(refusal(script), Reason::NotInProgram(_)));
    assert!(matches!(refusal(start(COLOURS, "p(X)", &[atom("a")]).0), Reason::NotInProgram(_)));
    let (mut script, _, call) = start(COLOURS, "p(X)", &[X]);
    script.send(Step::Assume { call, premises: &[], fact: &Fact::False });
    assert!(matches!(refusal(script), Reason::MissingPremise(_)));
    let (mut script, _, call) = start(&["q(Y)"], "q(X)", &[X]);
    script.send(Step::Enter { call, case: 0, variables: &[7], clause: None });
    assert!(matches!(refusal(script), Reason::NotFresh(7)));
}

#[test]
fn an_answer_needs_every_goal_solved() {
    let (mut script, ..) = start(COLOURS, "p(X)", &[X]);
    answer(&mut script, "X ~ tree");
    assert_eq!(doubts(script), [Uncertified::UnsolvedGoal]);
    let (mut script, instance, _) = start(&[], "X = a, false", &[X, atom("a")]);
    script.send(Step::Take { instance, block: 0, goal: 0, arguments: &[X, atom("a")] });
    answer(&mut script, "X = a");
    assert_eq!(doubts(script), [Uncertified::UnsolvedGoal]);
}

#[test]
fn a_disjunction_opens_one_block_at_a_time() {
    let run = |cases: &[(usize, usize)]| {
        let (mut script, instance, choice) = start(&[], "X = a; false", &[]);
        for &(case, block) in cases {
            script.send(Step::Case { choice, case });
            let arguments = &[X, atom("a")][..if block == 1 { 2 } else { 0 }];
            script.send(Step::Take { instance, block, goal: 0, arguments });
            if block == 1 {
                answer(&mut script, "X = a");
            }
        }
        script
    };
    assert_eq!(doubts(run(&[(0, 1), (1, 2)])), []);
    assert_eq!(doubts(run(&[(1, 2)])), [Uncertified::SkippedCase]);
    assert!(matches!(refusal(run(&[(0, 2)])), Reason::OutOfOrder(_)));
    assert!(matches!(refusal(run(&[(0, 1), (1, 1)])), Reason::OutOfOrder(_)));
    assert!(matches!(refusal(run(&[(2, 1)])), Reason::NotInProgram(_)));
}

#[test]
fn what_is_trusted_is_named() {
    let (mut script, instance, _) = start(&[], "consult(X), !", &[X]);
    script.send(Step::Take { instance, block: 0, goal: 1, arguments: &[] });
    answer(&mut script, "X ~ tree");
    assert_eq!(doubts(script), [Uncertified::BuiltIn(Atom::new("consult"), 1)]);
}

#[test]
fn a_call_that_names_a_relation_is_not_trusted_to_mean_another() {
    let run = |stated: Option<Relation>| {
        let mut script = Script::in_mode(Mode::Iso, &[], "prime(X)");
        let instance = script.send(Step::Query { variables: &[7] });
        let call = script.send(Step::Take { instance, block: 0, goal: 0, arguments: &[X] });
        if let Some(relation) = stated {
            let fact = &Fact::Relation(relation, [X].into_iter().collect());
            script.send(Step::Assume { call, premises: &[], fact });
        }
        answer(&mut script, "true");
        doubts(script)
    };
    assert_eq!(run(Some(Relation::Prime)), []);
    assert_eq!(run(Some(Relation::Nprime)), [Uncertified::BuiltIn(Atom::new("prime"), 1)]);
    assert_eq!(run(None), [Uncertified::UnsolvedGoal]);
}

#[test]
fn a_step_cannot_cite_its_own_conclusion() {
    let (mut script, _, goal) = start(&[], "X = X", &[X, X]);
    let conclusions = &[Fact::In(X, Domain::Kinds(Kinds(0)))];
    let premises = &[goal + 100];
    script.send(Step::Derive(Derivation {
        premises,
        conclusions,
        ..Derivation::of(Axiom::Intersection)
    }));
    assert!(matches!(refusal(script), Reason::DeadFact(number) if number == goal + 100));
}

#[test]
fn a_split_assumes_only_its_meaning_and_bisects_only_reals() {
    let assume = |relation| {
        let (mut script, _, call) = start(&[], "enum(X)", &[X]);
        let fact = &Fact::Relation(relation, [X].into_iter().collect());
        script.send(Step::Assume { call, premises: &[], fact });
        script
    };
    assert!(matches!(refusal(assume(Relation::Prime)), Reason::WrongResult(_, 1)));
    let mut script = assume(Relation::Int);
    script.send(Step::Bisect { premises: &[], term: &X, point: &integer(0), point_goes_low: true });
    assert!(matches!(refusal(script), Reason::MissingPremise(_)));
}

#[test]
fn a_bound_is_read_from_the_facts() {
    for (value, is_right) in [(3, true), (4, false)] {
        let three = Term::Number(integer(3));
        let (mut script, _, call) = start(&[], "glb(3,X)", &[three, X]);
        let fact = &Fact::Equal(X, Term::Number(integer(value)));
        script.send(Step::Assume { call, premises: &[], fact });
        let reason = script.checker.finish().refusal.map(|refusal| refusal.reason);
        assert_eq!(!matches!(reason, Some(Reason::WrongResult(_, 2))), is_right);
    }
}

#[test]
fn numbers_of_facts_only_go_up_and_those_of_nodes_cost_nothing() {
    let (mut script, instance, _) = start(&[], "X = X", &[X, X]);
    script.define(&[Definition { node: u32::MAX, construction: None }]);
    let step = Step::Derive(Derivation { ..Derivation::of(Axiom::Existence) });
    assert!(!script.checker.observe(instance, step));
    assert!(matches!(refusal(script), Reason::BadNumber(_)));
}

fn judge_answer(given: &str, text: &str) -> Result<(), Reason> {
    let sketch = Sketch { given: Some(given.to_owned()), ..Sketch::default() };
    after_facts(&sketch, &["X", "Y"], |script, derivation| {
        script.send(Step::Answer { premises: derivation.premises, text });
    })
}

#[test]
fn an_answer_must_be_implied() {
    for (given, implied, too_much) in [
        ("X = f(f(X))", "X = f(X), Y ~ tree", "X = f(Y)"),
        ("X = f(A,A), A ~ list n nleaf", "A ex X = f(A,A), A ~ list n nleaf", "X = f([_],_)"),
        ("X = f(A,B)", "A ex B ex X = f(A,B)", "A ex X = f(A,A)"),
        ("X = f(A)", "Y ex X = f(Y)", "X = f(Y)"),
        ("X = g(A), A = h(A,X)", "B ex B = h(B,X), X = g(B)", "B ex B = h(B,B), X = g(B)"),
        ("X ~ lt(-1) u gt(1)", "X ~ lt(-1) u gt(1)", "X ~ lt(-1) u ge(`>1`)"),
        ("X ~ lists(2)", "X ~ [tree,tree]", "X ~ [tree,finite]"),
        ("X ~ [cc(1,2)]", "X ~ [cc(1,2)]", "X ~ [cc(1,1.99999999999999999999)]"),
        ("X = -1/3, Y = X", "X = -1/3, Y = X", "X = 1/3"),
        ("X = list, Y = cc(1,2)", "X = ^list, Y = ^cc(1,2)", "X = list"),
        ("true", "true", "A ex A ~ ntree"),
    ] {
        assert!(judge_answer(given, implied).is_ok(), "{given}: {implied}");
        let outcome = judge_answer(given, too_much);
        assert!(matches!(outcome, Err(Reason::AnswerNotImplied(_))), "{too_much}: {outcome:?}");
    }
    for text in ["X = ", "false", "X = 1; X = 2"] {
        assert!(matches!(judge_answer("X = 1", text), Err(Reason::UnreadableAnswer(_))), "{text}");
    }
}

#[test]
fn an_answer_may_not_rest_on_a_false_fact() {
    for given in [
        "X = 1, gt(X,1)",
        "X = a, gt(X,1)",
        "X = 1, gtlin(X,1)",
        "X = 1, X ~ gt(1)",
        "X = a, X = b",
        "X = f(a), X = f(b)",
        "X = [a], dif(X,[a])",
        "X = f(X), X ~ finite",
        "X ~ ntree",
        "X ~ gt(1), Y ~ lt(1), X = Y",
        "dif(X,Y), X = Y",
        "-1 >= 0",
    ] {
        assert!(matches!(judge_answer(given, "true"), Err(Reason::FalseAnswer(_))), "{given}");
    }
    assert!(matches!(judge_answer("false", "true"), Err(Reason::OutOfOrder(_))));
    assert!(judge_answer("gt(X,Y), gt(Y,X), dif([A],[b])", "true").is_ok());
}

#[test]
fn seeded_faults_are_caught() {
    crate::seeded::assert_caught(&[
        ("every head taken to clash", every_clause_that_may_match_must_be_tried),
        ("answer not audited", an_answer_may_not_rest_on_a_false_fact),
    ]);
}
