//! What real solvers print for random queries is judged as brute force judges it.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use fastrand::Rng;

use super::confirm::verdict_on;
use super::generate::{Plan, for_solver};
use super::symbol::Symbol;
use crate::oracle::formats::prolog::{
    self, Answer, Dialect, End, GPROLOG, Item, NoVariables, SWIPL_CLPB, SWIPL_CLPFD,
};
use crate::oracle::model::{Expr, Op, Point, Promise, Sort, Undefined};
use crate::oracle::solvers::{self, Options, Query, Solver};
use crate::syntax::{Atom, Source};
use crate::testing::property::Property;

const BATCH: usize = 40;
const MOST_POINTS: usize = 3000;
/// The most values that are tried for the variables that only an answer has.
const MOST_TRIES: usize = 300_000;
const MARK: &str = "@@";

#[derive(Clone, Copy, Debug, PartialEq)]
enum Truth {
    Right,
    Wrong,
    /// Brute force cannot tell.
    Open,
}

/// The bounds that the first of some constraints to give any puts on a variable.
fn bounds<'e>(
    mut constraints: impl Iterator<Item = &'e Expr>,
    variable: usize,
) -> Option<(i64, i64)> {
    fn hull(constraint: &Expr, variable: usize) -> Option<(i64, i64)> {
        let Expr::Op(op, parts) = constraint else { return None };
        let values = |numbers: &[Expr]| {
            let all: Vec<i64> =
                numbers.iter().map(|it| it.number()?.numer().to_i64()).collect::<Option<_>>()?;
            Some((*all.iter().min()?, *all.iter().max()?))
        };
        match (op, &parts[..]) {
            (Op::Range | Op::Eq, [Expr::Var(x), rest @ ..]) if *x == variable => values(rest),
            (Op::Member, [Expr::Var(x), Expr::Array(all)]) if *x == variable => values(all),
            (Op::Any, [Expr::Array(pieces)]) => {
                let hulls = pieces.iter().map(|it| hull(it, variable));
                hulls.reduce(|a, b| a.zip(b).map(|(a, b)| (a.0.min(b.0), a.1.max(b.1))))?
            }
            _ => None,
        }
    }
    constraints.find_map(|it| hull(it, variable))
}

/// Every point of the box that the query's domains make, widened by one on each side.
fn points(query: &Query) -> Option<Vec<Vec<Expr>>> {
    let mut points = vec![Vec::new()];
    for variable in 0..query.variables.len() {
        let (low, high) = match query.sort {
            Sort::Bool => (0, 1),
            _ => bounds(query.goals.iter(), variable).map(|(low, high)| (low - 1, high + 1))?,
        };
        (points.len() * usize::try_from(high - low + 1).ok()? <= MOST_POINTS).then_some(())?;
        let extended = |point: &Vec<Expr>| {
            (low..=high).map(|value| [&point[..], &[Expr::int(value)]].concat()).collect::<Vec<_>>()
        };
        points = points.iter().flat_map(extended).collect();
    }
    Some(points)
}

/// An answer as formulas, with the query's variables first and then its own.
fn formulas(dialect: &Dialect, answer: &Answer, names: &[String]) -> Option<Vec<Expr>> {
    let mut pending = vec![Expr::from_term(&answer.term, answer.term.root())?];
    pending[0].rewrite(&mut |part| {
        if let Expr::Var(own) = part {
            let name = &answer.term.variables()[*own];
            *own = names.iter().position(|it| it == name).unwrap_or(names.len() + *own);
        }
    });
    let mut formulas = Vec::new();
    while let Some(goal) = pending.pop() {
        match &goal {
            Expr::Tree(Atom::TRUE, _) => {}
            Expr::Tree(Atom::COMMA, both) => pending.extend(both.iter().cloned()),
            Expr::Tree(Atom::EQUALS, sides) => formulas.push(Expr::op(Op::Eq, sides.clone())),
            Expr::Tree(name, sides) if name.name() == "dif" => {
                formulas.push(Expr::op(Op::Dif, sides.clone()))
            }
            _ => formulas.extend(dialect.pending(&goal, &mut NoVariables).ok()?.constraints),
        }
    }
    (!answer.is_cut_short).then_some(formulas)
}

/// Whether some values of an answer's own variables make its formulas hold at a point.
fn admits(formulas: &[Expr], point: &mut Vec<Expr>, tries: &mut usize) -> Option<bool> {
    let is_open = |part: &Expr| matches!(part, Expr::Var(x) if *x >= point.len());
    let (open, closed): (Vec<&Expr>, Vec<&Expr>) = formulas.iter().partition(|it| it.any(&is_open));
    if closed.iter().any(|it| Point(point).holds(it) != Ok(true)) || open.is_empty() {
        return Some(closed.iter().all(|it| Point(point).holds(it) == Ok(true)));
    }
    let next = Expr::Var(point.len());
    let alias = open.iter().find_map(|it| match (it, it.arguments()) {
        (Expr::Op(Op::Eq, _), [Expr::Var(x), other]) if *other == next => {
            point.get(*x)?.number()?.numer().to_i64()
        }
        _ => None,
    });
    let (low, high) = match alias {
        Some(value) => (value, value),
        None if open.iter().any(|it| it.any(&|part| *part == next)) => {
            bounds(open.iter().copied(), point.len())?
        }
        None => (0, 0),
    };
    let open: Vec<Expr> = open.into_iter().cloned().collect();
    for value in low..=high {
        *tries = tries.checked_sub(1)?;
        point.push(Expr::int(value));
        let holds = admits(&open, point, tries);
        point.pop();
        if holds? {
            return Some(true);
        }
    }
    Some(false)
}

fn brute_force(dialect: &'static Dialect, query: &Query, transcript: &str) -> Option<Truth> {
    let source = Source::new("", transcript);
    let read = prolog::read_as(dialect, &source, Path::new(""), &Source::load).ok()?;
    let Some(Item::Exchange(exchange)) = read.items.into_iter().next() else { return None };
    let response = exchange.response.ok().filter(|it| it.end == End::Exhausted)?;
    let names = query.names();
    let answers = response.answers.iter().map(|it| formulas(dialect, it, &names));
    let answers: Vec<Vec<Expr>> = answers.collect::<Option<_>>()?;
    let problem = query.problem(Undefined::Fails);
    let mut tries = MOST_TRIES;
    let mut admitted = vec![BTreeSet::new(); answers.len()];
    let mut solutions = BTreeSet::new();
    for (at, mut point) in points(query)?.into_iter().enumerate() {
        if problem.formulas().all(|it| Point(&point).holds(it) == Ok(true)) {
            solutions.insert(at);
        }
        for (answer, points) in answers.iter().zip(&mut admitted) {
            points.extend(admits(answer, &mut point, &mut tries)?.then_some(at));
        }
    }
    let is_lost = |at| admitted.iter().all(|points| !points.contains(at));
    let is_false = |points: &BTreeSet<usize>| match dialect.promise([]) {
        Promise::Encloses => points.len() == 1 && !points.is_subset(&solutions),
        Promise::Exact => !points.is_subset(&solutions),
        Promise::Complete => points.is_empty() || !points.is_subset(&solutions),
    };
    Some(if solutions.iter().any(is_lost) || admitted.iter().any(is_false) {
        Truth::Wrong
    } else {
        Truth::Right
    })
}

/// The formula that the solver is asked, where an undefined comparison inside another is false.
fn as_reified(goal: &Expr, is_inside: bool) -> Expr {
    match goal {
        Expr::Op(op, _) if op.is_comparison() && is_inside => {
            Expr::op(Op::DefinedAnd, [goal.clone()])
        }
        Expr::Op(op, parts) if !op.is_comparison() => {
            Expr::Op(*op, parts.iter().map(|it| as_reified(it, true)).collect())
        }
        _ => goal.clone(),
    }
}

/// What the real top level prints for queries that have one answer at most.
fn top_level(dialect: &Dialect, queries: &[String]) -> Vec<String> {
    let mut command = Command::new("timeout");
    match dialect.library {
        Some(library) => command.args([
            "20",
            "swipl",
            "-q",
            "-f",
            "none",
            "-g",
            &format!("use_module(library({library}))"),
        ]),
        None => command.args(["20", "gprolog"]).env("VECTORMAX", "127"),
    };
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = piped.spawn().unwrap();
    let typed: String =
        queries.iter().map(|it| format!("write('{MARK}'), nl, {it}, !.\n")).collect();
    child.stdin.take().unwrap().write_all(typed.as_bytes()).unwrap();
    let output = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    output.split(MARK).skip(1).map(|it| it.replace("| ?-", "")).collect()
}

fn queries(solver: &dyn Solver, rng: &mut Rng) -> Vec<Query> {
    let profile = solver.profile();
    let all: Vec<Symbol> = profile.ops.iter().copied().map(Symbol::Op).collect();
    let query = |_| {
        let enabled: Vec<Symbol> = all.iter().copied().filter(|_| rng.u32(..3) == 0).collect();
        let focus = [(); 2].map(|()| all[rng.usize(..all.len())]);
        for_solver(rng, &Plan { focus, enabled: &enabled, edges: false }, profile).query
    };
    let is_fit = |it: &Query| it.objective.is_none() && profile.accepts(it) && points(it).is_some();
    (0..).map(query).filter(is_fit).take(BATCH).collect()
}

#[test]
#[ignore = "needs swipl and gprolog"]
fn real_output_is_unsound_only_where_brute_force_agrees() {
    let options = Options { program: None, timeout: Duration::from_secs(10), most_memory: None };
    let dialects = [&SWIPL_CLPFD, &GPROLOG, &SWIPL_CLPB];
    let mut solvers = dialects.map(|it| solvers::start(it.name, &options).unwrap());
    let tallies = Property::cases(9).roll(move |dice| {
        let which = dice.pick(&[0, 0, 1, 1, 2]);
        let (dialect, solver) = (dialects[which], &mut solvers[which]);
        let queries = queries(&**solver, &mut Rng::with_seed(dice.up_to(u64::MAX - 1)));
        let (labelled, plain): (Vec<_>, Vec<_>) =
            queries.into_iter().partition(|it| it.uses(|op| op == Op::Label));
        let texts: Vec<String> = plain.iter().map(|it| solver.spell(it)).collect();
        let pasted = texts.iter().zip(top_level(dialect, &texts));
        let pasted = pasted
            .map(|(text, output)| Some(format!("%! solver {}\n?- {text}.{output}", dialect.name)));
        let mut cases: Vec<(Query, Option<String>)> = plain.into_iter().zip(pasted).collect();
        cases.extend(
            labelled.into_iter().map(|it| (it.clone(), solver.reproduce(&[], &it).transcript)),
        );
        let mut tally = Vec::new();
        for (mut query, transcript) in cases {
            let Some(transcript) = transcript else { continue };
            if dialect.name == SWIPL_CLPFD.name {
                query.goals = query.goals.iter().map(|it| as_reified(it, false)).collect();
            }
            let verdict = verdict_on(&transcript).unwrap();
            let truth = brute_force(dialect, &query, &transcript).unwrap_or(Truth::Open);
            let is_misjudged = verdict.is_unsound() && truth == Truth::Right
                || verdict.is_sound() && truth == Truth::Wrong;
            assert!(!is_misjudged, "brute force calls it {truth:?}, but: {verdict}\n{transcript}");
            if !verdict.is_sound() {
                println!("{}, {truth:?}: {verdict}\n{}\n", verdict.name(), transcript.trim());
            }
            tally.push((verdict.name(), truth));
        }
        tally
    });
    let all = tallies.concat();
    let unknown = all.iter().filter(|(verdict, _)| *verdict == "unknown").count();
    let open = all.iter().filter(|(_, truth)| *truth == Truth::Open).count();
    let unsound = all.iter().filter(|(verdict, _)| *verdict == "unsound").count();
    println!(
        "{} claims: {unsound} unsound, {unknown} unknown, {open} beyond brute force",
        all.len()
    );
    assert!(all.len() > 200 && unknown * 100 < all.len() * 15 && open * 100 < all.len() * 15);
}
