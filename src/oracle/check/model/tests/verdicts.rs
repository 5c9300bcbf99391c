//! Right replies are sound, and each kind of wrong one is refused for its own reason.

use super::*;
use crate::oracle::model::{Direction, Objective, Undefined};
use crate::reference::meaning::numeric::Span;

fn verdict(problem: &Problem, reply: &Reply) -> Verdict {
    Judge::new(problem, Promise::Complete, Effort::THOROUGH).judge(reply).verdict
}

fn cause(verdict: Verdict) -> Option<Cause> {
    match verdict {
        Verdict::Unsound(Fault::FalseSolution { cause, .. }) => Some(cause),
        _ => None,
    }
}

/// x < y in 1..3, with their sum hidden and not 4.
fn pairs() -> Problem {
    let mut problem = Problem::default();
    let x = ranged(&mut problem, "x", 1, 3, true);
    let y = ranged(&mut problem, "y", 1, 3, true);
    let sum = problem.declare("sum", Sort::Int, false);
    problem.require(binary(Op::Lt, &x, &y));
    problem.require(binary(Op::Eq, &binary(Op::Add, &x, &y), &sum));
    problem.require(binary(Op::Ne, &sum, &Expr::int(4)));
    problem
}

#[test]
fn a_list_is_sound_only_when_it_is_exact() {
    let problem = pairs();
    let judged = |rows| verdict(&problem, &listing(&problem, rows));
    assert_eq!(judged(&[&[1, 2], &[2, 3]]), Verdict::Sound);
    let point = [2, 3, 5].map(Expr::int).into();
    assert_eq!(judged(&[&[1, 2]]), Verdict::Unsound(Fault::LostSolution { point }));
    assert_eq!(cause(judged(&[&[1, 2], &[2, 2]])), Some(Cause::Violates(2)));
    assert_eq!(cause(judged(&[&[1, 3]])), Some(Cause::Violates(4)));
}

#[test]
fn a_reply_that_claims_nothing_is_not_sound() {
    let problem = pairs();
    let open = Reply { is_exhaustive: false, ..listing(&problem, &[&[1]]) };
    for reply in [Reply::default(), open] {
        let judgement = Judge::new(&problem, Promise::Encloses, Effort::QUICK).judge(&reply);
        assert!(matches!(judgement.verdict, Verdict::Unknown(_)) && !judgement.is_tested);
    }
}

#[test]
fn an_open_answer_must_have_a_solution_only_if_that_is_promised() {
    let problem = pairs();
    let reply = listing(&problem, &[&[1], &[2], &[3]]);
    assert_eq!(cause(verdict(&problem, &reply)), Some(Cause::NoCompletion));
    let judge = Judge::new(&problem, Promise::Encloses, Effort::QUICK);
    assert_eq!(judge.judge(&reply).verdict, Verdict::Sound);
}

#[test]
fn a_hint_is_a_witness_only_if_it_is_a_solution() {
    let problem = pairs();
    let judged = |hint: [i64; 3]| {
        let judge = Judge::new(&problem, Promise::Complete, Effort { steps: 0, deadline: None });
        Judge { hints: &[hint.map(Expr::int).into()], ..judge }.judge(&listing(&problem, &[]))
    };
    assert!(matches!(judged([1, 2, 3]).verdict, Verdict::Unsound(Fault::LostSolution { .. })));
    assert!(matches!(judged([1, 3, 4]).verdict, Verdict::Unknown(_)));
}

#[test]
fn a_limit_excuses_only_the_points_that_it_covers() {
    let problem = pairs();
    let excuse = |point: &[Expr]| (point[1] == Expr::int(3)).then(|| "3 is too large".to_owned());
    let judge = Judge::new(&problem, Promise::Complete, Effort::QUICK);
    let judge = Judge { excuse: Some(&excuse), ..judge };
    let judged = |rows| judge.judge(&listing(&problem, rows)).verdict;
    assert_eq!(judged(&[&[1, 2]]), Verdict::Excused("3 is too large".to_owned()));
    assert!(matches!(judged(&[]), Verdict::Unsound(_)));
}

#[test]
fn a_hidden_objective_takes_its_best_value() {
    let mut problem = Problem::default();
    let x = ranged(&mut problem, "x", 1, 3, true);
    let gain = ranged(&mut problem, "gain", 0, 9, false);
    problem.require(binary(Op::Le, &gain, &x));
    problem.objective = Some(Objective { direction: Direction::Maximize, value: gain });
    assert_eq!(verdict(&problem, &listing(&problem, &[&[1], &[3]])), Verdict::Sound);
    let point = vec![Expr::int(3); 2];
    let fault = Fault::NotOptimal { point, value: 3.into(), claimed: 2.into() };
    assert_eq!(verdict(&problem, &listing(&problem, &[&[2]])), Verdict::Unsound(fault));
}

#[test]
fn an_unspecified_division_by_zero_is_right_either_way() {
    let mut problem = Problem::default();
    let x = ranged(&mut problem, "x", 0, 1, true);
    problem.require(binary(Op::Eq, &binary(Op::TruncDiv, &Expr::int(1), &x), &Expr::int(1)));
    let both = listing(&problem, &[&[0], &[1]]);
    assert_eq!(cause(verdict(&problem, &both)), Some(Cause::Violates(1)));
    problem.undefined = Undefined::Unspecified;
    assert_eq!(verdict(&problem, &both), Verdict::Sound);
    assert_eq!(verdict(&problem, &listing(&problem, &[&[1]])), Verdict::Sound);
}

#[test]
fn a_rounded_real_is_right_within_the_tolerance_and_no_further() {
    let mut problem = Problem::default();
    let x = problem.declare("x", Sort::Real, true);
    problem.require(binary(Op::Eq, &binary(Op::Scale, &Expr::int(3), &x), &Expr::int(1)));
    let judge = Judge::new(&problem, Promise::Complete, Effort::QUICK);
    let judge = Judge { tolerance: Some((1, 1000).into()), ..judge };
    let judged = |thousandths: i32| {
        let answers = vec![vec![Value::Exact((thousandths, 1000).into())]];
        judge.judge(&Reply { answers, is_exhaustive: true })
    };
    assert_eq!(judged(333).answers, [Standing::Approximate]);
    assert_eq!(judged(333).verdict, Verdict::Sound);
    assert_eq!(cause(judged(332).verdict), Some(Cause::Violates(0)));
}

#[test]
fn an_irrational_solution_is_judged_by_its_enclosure() {
    let mut problem = Problem::default();
    let x = problem.declare("x", Sort::Real, true);
    problem.require(binary(Op::Eq, &binary(Op::Mul, &x, &x), &Expr::int(2)));
    let within = |low, high| Reply {
        answers: vec![vec![Value::Interval(Span::closed(low, high))]],
        is_exhaustive: false,
    };
    assert_eq!(verdict(&problem, &within(1, 2)), Verdict::Sound);
    assert_eq!(cause(verdict(&problem, &within(2, 3))), Some(Cause::Violates(0)));
    let denial = verdict(&problem, &listing(&problem, &[]));
    assert!(matches!(denial, Verdict::Unsound(Fault::LostIrrational { .. })), "{denial:?}");
}

#[test]
fn an_infinite_tree_is_a_witness() {
    let mut problem = Problem::default();
    let x = problem.declare("X", Sort::Tree, true);
    let cycle = Expr::list(vec![x.clone()]);
    problem.require(Expr::unify(&x, &cycle));
    let fault = Fault::LostSolution { point: vec![cycle] };
    assert_eq!(verdict(&problem, &listing(&problem, &[])), Verdict::Unsound(fault));
}

#[test]
fn a_tolerance_on_reals_excuses_no_integer_objective() {
    let mut problem = Problem::default();
    let value = ranged(&mut problem, "gain", 0, 1000, true);
    problem.declare("x", Sort::Real, false);
    problem.objective = Some(Objective { direction: Direction::Maximize, value });
    let judge = Judge::new(&problem, Promise::Complete, Effort::QUICK);
    let judgement =
        Judge { tolerance: Some((1, 10).into()), ..judge }.judge(&listing(&problem, &[&[999]]));
    assert!(matches!(judgement.verdict, Verdict::Unsound(Fault::NotOptimal { .. })));
}

#[test]
fn defined_variables_are_worked_out_with_no_search() {
    let mut problem = Problem::default();
    let x = ranged(&mut problem, "x", 1, 3, true);
    let [triple, most, chosen] = ["a", "b", "c"].map(|it| problem.declare(it, Sort::Int, false));
    let flag = problem.declare("p", Sort::Bool, false);
    let both = Expr::Array(vec![triple.clone(), Expr::int(5)]);
    problem.require(binary(Op::Iff, &flag, &binary(Op::Lt, &chosen, &most)));
    problem.require(Expr::op(Op::Element, [x.clone(), both.clone(), chosen]));
    problem.require(binary(Op::Maximum, &most, &both));
    problem.require(binary(Op::Eq, &binary(Op::Mul, &triple, &x), &Expr::int(12)));
    let judge = Judge::new(&problem, Promise::Complete, Effort { steps: 0, deadline: None });
    let point = [2, 6, 6, 5, 1].map(Expr::int).into();
    assert_eq!(judge.confirm(&listing(&problem, &[&[2]])).answers, [Standing::Confirmed(point)]);
}
