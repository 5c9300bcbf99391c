use std::fs;
use std::num::NonZeroU64;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

use super::case::{Case, Expr, Query, Sort};
use super::finding::Signature;
use super::op::Op;
use super::shrink::shrink;
use super::target::{Fault, Kind, Outcome, Target};
use super::verdict::{is_refuted, reference_agrees};
use super::{Campaign, Engine, Outside, Point, Shard};
use crate::engine::seeded::ACTIVE;
use crate::oracle::solvers::{Profile, Reply, Reproducer, Solver};
use crate::syntax::{Intervals, Relation};

const X: Expr = Expr::Var(0);
const Y: Expr = Expr::Var(1);

fn case(sort: Sort, goals: Vec<Expr>, point: [i64; 2]) -> Case {
    let query = Query { sort, variables: vec![sort; 2], goals, stronger: false };
    Case { query, point: point.map(Expr::int).to_vec(), probe: None }
}

fn fault(outcome: Outcome) -> Fault {
    let Outcome::Fault(fault) = outcome else { panic!("{outcome}") };
    *fault
}

/// Fails on the queries that `fails` picks, given how often it was restarted, and else says nothing.
struct Mock {
    profile: Profile,
    restarts: usize,
    fails: fn(&Query, usize) -> bool,
}

fn mock(fails: fn(&Query, usize) -> bool) -> Outside<'static> {
    let ops = vec![Op::Eq, Op::Le, Op::Add, Op::Mul, Op::Abs];
    let profile = Profile::new("mock", "1", &[Sort::Int], ops);
    Outside(Box::new(Mock { profile, restarts: 0, fails }))
}

impl Solver for Mock {
    fn profile(&self) -> &Profile {
        &self.profile
    }

    fn solve(&mut self, query: &Query) -> Reply {
        let answers =
            if (self.fails)(query, self.restarts) { Vec::new() } else { vec![Vec::new()] };
        Reply::Answers { answers, exhaustive: true }
    }

    fn restart(&mut self) {
        self.restarts += 1;
    }

    fn spell(&self, query: &Query) -> String {
        query.in_prolog4()
    }

    fn reproduce(&mut self, _: &Query) -> Reproducer {
        Reproducer::default()
    }
}

#[test]
fn the_reference_refuses_a_forged_fault() {
    let agrees = |kind, point| {
        let case = case(Sort::Int, vec![Expr::op(Op::Le, [X, Y])], point);
        reference_agrees(&fault(Fault::witnessed(kind, case)))
    };
    assert!(agrees(Kind::LostSolution, [1, 2]) && !agrees(Kind::LostSolution, [2, 1]));
    assert!(agrees(Kind::FalseSolution, [2, 1]) && !agrees(Kind::FalseSolution, [1, 2]));
}

#[test]
fn only_a_query_with_no_solution_is_refuted() {
    for (sort, first, second, has_none) in [
        (Sort::Real, Op::Lt, Op::Ge, true),
        (Sort::Real, Op::Le, Op::Ge, false),
        (Sort::Tree, Op::Dif, Op::Unify, true),
        (Sort::Tree, Op::Dif, Op::Dif, false),
        (Sort::Tree, Op::Pi4(Relation::Dif), Op::Unify, true),
        (Sort::Tree, Op::Pi4(Relation::Gtlin), Op::Pi4(Relation::Lelin), true),
    ] {
        let case = case(sort, vec![Expr::op(first, [X, Y]), Expr::op(second, [X, Y])], [0, 0]);
        assert_eq!(is_refuted(&case.query), has_none, "{first:?} and {second:?}");
        let fault = fault(Fault::described(Kind::FalseSolution, &case, ""));
        assert_eq!(reference_agrees(&fault), has_none, "{first:?} and {second:?}");
    }
}

#[test]
fn the_fuzzer_and_the_reference_give_each_operation_one_meaning() {
    use Op::*;
    let ops = [Dist, Pow, ExactDiv, TruncDiv, TruncRem, FloorDiv, FloorMod, EuclidDiv, EuclidMod];
    for (op, x, y) in
        ops.into_iter().flat_map(|op| (0..49).map(move |n| (op, n / 7 - 3, n % 7 - 3)))
    {
        let (term, mut case) = (Expr::op(op, [X, Y]), case(Sort::Int, Vec::new(), [x, y]));
        let Some(value) = Point(&case.point).value(&term) else { continue };
        for (comparison, truth) in [(Eq, true), (Ne, false)] {
            case.query.goals = vec![Expr::op(comparison, [term.clone(), value.clone()])];
            let text = case.query.in_prolog4();
            assert_eq!(super::verdict::holds_at(&case, &text), Some(truth), "{text} at {x}, {y}");
        }
    }
}

#[test]
fn shrinking_leaves_only_what_the_fault_needs() {
    let mut target = mock(|query, _| query.uses(|op| op == Op::Abs));
    let sum = Expr::op(Op::Add, [Expr::op(Op::Abs, [X]), Expr::op(Op::Mul, [X, Y])]);
    let goals = vec![Expr::op(Op::Le, [X, Y]), Expr::op(Op::Eq, [sum, Expr::int(90)])];
    let large = fault(target.examine(&case(Sort::Int, goals, [5, 17])));
    let small = shrink(&mut target, large, &|| false);
    assert_eq!(small.case.query.in_prolog4(), "abs(0) = 0");
    assert_eq!(Vec::from_iter(Signature::of(&small).features), ["abs"]);
}

#[test]
fn one_cause_is_reported_once_and_only_if_a_fresh_start_shows_it() {
    let campaign = Campaign { cases: Some(500), ..Campaign::default() };
    let record = campaign.run(&mut mock(|query, _| query.uses(|op| op == Op::Abs))).unwrap();
    assert!(record.tally.suspects > 20 && record.findings.len() == 1, "{:#?}", record.findings);
    let record = campaign.run(&mut mock(|_, restarts| restarts == 0)).unwrap();
    assert!(record.tally.suspects > 20 && record.findings.is_empty());
}

/// The name of each `seed!` in the sources under a folder.
fn seeded_faults(folder: &Path, names: &mut Vec<&'static str>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            seeded_faults(&path, names);
        } else {
            let text = fs::read_to_string(path).unwrap().leak();
            names.extend(text.split("seed!(").skip(1).map(|rest| rest.split('"').nth(1).unwrap()));
        }
    }
}

fn assert_found(name: &'static str) {
    let stop = Arc::new(AtomicBool::new(false));
    let progress = |_: u64, findings: usize| stop.store(findings > 0, Relaxed);
    let (stop, progress) = (Arc::clone(&stop), Some(&progress as _));
    let campaign = Campaign { cases: Some(100_000), stop, progress, ..Campaign::default() };
    ACTIVE.set(name);
    let mut engine = Engine::new(Some(Intervals::Simple), Duration::from_secs(5));
    let record = campaign.run(&mut engine).unwrap();
    let finding = record.findings.first().unwrap_or_else(|| panic!("not found: {name}"));
    let (cases, kind) = (record.tally.cases, finding.signature.kind.name());
    println!("{name}: {cases} cases, {kind}: {}", finding.query);
    // The finding is due to the seed: without it, the same block of cases passes.
    ACTIVE.set("");
    let block = NonZeroU64::new(cases / 100).unwrap();
    let shard = Shard { index: block, count: block };
    let clean =
        Campaign { cases: Some(cases), shard, ..Campaign::default() }.run(&mut engine).unwrap();
    assert_eq!((clean.tally.cases, clean.tally.suspects), (100, 0), "{name}");
}

#[test]
fn each_seeded_fault_is_found_within_100_000_cases() {
    let mut names = Vec::new();
    seeded_faults(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src/engine"), &mut names);
    assert!(names.len() >= 20);
    let hunts: Vec<_> =
        names.into_iter().map(|name| thread::spawn(|| assert_found(name))).collect();
    assert!(hunts.into_iter().all(|hunt| hunt.join().is_ok()));
}
