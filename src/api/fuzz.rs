//! Fuzzing a solver that is written in Rust, with the cases and the oracles of `pi4 fuzz`.
//!
//! The sorts, the operations and the promises are those of the adapter protocol, which the
//! manual's page on fuzzing lists. The solver runs in the caller's thread: a panic is a finding,
//! but nothing stops a solver that never returns.

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::Error;
use crate::oracle::formats::{prolog4, protocol};
use crate::oracle::fuzz::{self, Campaign, panic_message};
use crate::oracle::model::{self, Expr};
use crate::oracle::solvers::{self, Death, Declared, Narrowing, NoReply, Query, Reproducer};
use crate::reference::meaning::numeric::Real;

/// A solver under test.
pub trait Solver {
    /// What it takes, and what it promises.
    fn profile(&self) -> Profile;

    /// Solves one problem, as if it had never seen another.
    fn solve(&mut self, problem: &Problem) -> Reply;

    /// Takes the place of [`solve`](Solver::solve) if the profile has [`intervals`](Profile::intervals).
    ///
    /// `bounds` holds a lower and an upper bound for each variable, and the last variable equals
    /// `term`. If its bounds are infinite, enclose the term in them; otherwise narrow the others.
    /// Bounds that are out of order say that there is no solution, and NaN says nothing.
    fn narrow(&mut self, term: &Term, bounds: &mut [[f64; 2]]) {
        let _ = (term, bounds);
    }
}

/// What a variable ranges over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sort {
    /// 0 and 1.
    Bool,
    /// The integers.
    Int,
    /// The reals.
    Real,
    /// Finite and infinite trees.
    Tree,
}

/// What a solver takes, and what it promises beyond losing no solution and giving no false one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Profile {
    /// Its name and version, for the findings.
    pub name: String,
    /// The sorts of its problems. A numeric problem with connectives also has boolean variables.
    pub sorts: Vec<Sort>,
    /// The names of its operations, such as `add`, `le` and `range`.
    pub operations: Vec<String>,
    /// It gives an answer only where there is a solution.
    pub complete: bool,
    /// Whether it fails does not depend on order, repetition or names, and it is monotonic.
    pub well_behaved: bool,
    /// Its variables are natural numbers, and each gets a domain before any other constraint.
    pub natural: bool,
    /// It computes in floating point, so it gets small numbers and is excused for rounding.
    pub floating: bool,
    /// It is an interval library, and gets its cases through [`Solver::narrow`].
    pub intervals: bool,
    /// Those of its operations through which it also narrows backward.
    pub contracts: Vec<String>,
}

impl Profile {
    /// A profile with no further promise.
    pub fn new(name: &str, sorts: &[Sort], operations: &[&str]) -> Profile {
        Profile {
            name: name.to_owned(),
            sorts: sorts.to_vec(),
            operations: operations.iter().map(|&name| name.to_owned()).collect(),
            complete: false,
            well_behaved: false,
            natural: false,
            floating: false,
            intervals: false,
            contracts: Vec::new(),
        }
    }
}

/// A conjunction of constraints.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// The sort of each variable.
    pub variables: Vec<Sort>,
    /// The constraints, in the order in which to post them.
    pub constraints: Vec<Term>,
}

/// A constraint, or a part of one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Term {
    /// An index into [`Problem::variables`].
    Variable(usize),
    /// An exact number of any size, such as `3` or `-1/3`.
    Number(String),
    /// A list that is written out to its end.
    List(Vec<Term>),
    /// A label and its subtrees.
    Tree(&'static str, Vec<Term>),
    /// An operation of the profile, and its arguments.
    Operation(&'static str, Vec<Term>),
}

/// The value that an answer gives each variable, as text, or `None` where it leaves it open.
pub type Answer = Vec<Option<String>>;

/// What a solver makes of a problem.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reply {
    /// These answers cover every solution. With none, there is no solution.
    All(Vec<Answer>),
    /// These are answers, and there may be others.
    Partial(Vec<Answer>),
    /// It cannot tell, or the problem is beyond its limits.
    Unknown,
}

/// What a campaign found. It prints as a summary, and then a line for each finding.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// How many cases were run.
    pub cases: u64,
    /// How many of them gave nothing to judge.
    pub unknown: u64,
    /// How many had a reply that was put to a test. With none, a lack of findings means nothing.
    pub judged: u64,
    /// One shrunk and confirmed case for each likely cause.
    pub findings: Vec<Finding>,
    /// For an interval library, how tight its sound replies were.
    pub slack: Vec<FunctionSlack>,
}

/// By how many binary64 steps the sound replies for one function were wider than the best.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FunctionSlack {
    /// Such as `exp`, or `exp backward`.
    pub function: String,
    /// How many replies were measured.
    pub sound: u64,
    /// How many of them had no slack.
    pub tightest: u64,
    /// The middle slack. Above 64, it is rounded up to a power of two.
    pub median: u64,
    /// The greatest slack.
    pub worst: u64,
}

/// A wrong reply.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// Such as `lost-solution`, `false-solution` or `crash`.
    pub kind: &'static str,
    /// The problem, in Prolog IV.
    pub query: String,
    /// The solution that was lost, or the false one that was given, such as `X = 1, Y = 0`.
    pub witness: Option<String>,
}

/// Puts so many cases to a solver. The same seed gives the same cases.
///
/// It is an error if the profile names an unknown operation, or too few to build a case from.
pub fn run(solver: &mut dyn Solver, seed: u64, cases: u64) -> Result<Report, Error> {
    let Profile {
        name,
        sorts,
        operations,
        complete,
        well_behaved,
        natural,
        floating,
        intervals,
        contracts,
    } = solver.profile();
    let sorts = SORTS.iter().filter(|pair| sorts.contains(&pair.0)).map(|pair| pair.1).collect();
    let (version, ops) = (name.clone(), operations);
    let declared = Declared {
        name,
        version,
        sorts,
        ops,
        complete,
        well_behaved,
        natural,
        floating,
        intervals,
        contracts,
    };
    let profile = declared
        .profile()
        .map_err(|cause| Error::new(format!("error: the solver cannot be fuzzed: {cause}")))?;
    let campaign = Campaign { seed, cases: Some(cases), ..Campaign::default() };
    let record = campaign
        .run(&mut *fuzz::target(Box::new(Adapter { solver, profile })))
        .map_err(Error::new)?;
    let finding = |found: &fuzz::Finding| Finding {
        kind: found.signature.kind.name(),
        query: found.query.clone(),
        witness: found.witness_text(),
    };
    let findings = record.findings.iter().map(finding).collect();
    Ok(Report {
        cases: record.tally.cases,
        unknown: record.tally.unknown(),
        judged: record.tally.judged(),
        findings,
        slack: Vec::from_iter(record.tally.slack.iter().map(|(function, it)| FunctionSlack {
            function: function.clone(),
            sound: it.replies(),
            tightest: it.tightest(),
            median: it.percentile(50),
            worst: it.worst,
        })),
    })
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "cases: {}, unknown: {}, findings: {}",
            self.cases,
            self.unknown,
            self.findings.len()
        )?;
        if self.judged == 0 {
            f.write_str("\nno case was judged")?;
        }
        for Finding { kind, query, witness } in &self.findings {
            write!(f, "\n{kind}: {query}")?;
            witness.iter().try_for_each(|witness| write!(f, " at {witness}"))?;
        }
        Ok(())
    }
}

const SORTS: [(Sort, model::Sort); 4] = [
    (Sort::Bool, model::Sort::Bool),
    (Sort::Int, model::Sort::Int),
    (Sort::Real, model::Sort::Real),
    (Sort::Tree, model::Sort::Tree),
];

struct Adapter<'a> {
    solver: &'a mut dyn Solver,
    profile: solvers::Profile,
}

fn term(expr: &Expr) -> Term {
    match (expr, expr.elements()) {
        (_, Some(elements)) => Term::List(elements.into_iter().map(term).collect()),
        (Expr::Var(variable), _) => Term::Variable(*variable),
        (Expr::Num(number), _) => Term::Number(number.to_string()),
        (Expr::Tree(label, parts), _) => Term::Tree(label.name(), parts.iter().map(term).collect()),
        (Expr::Array(elements), _) => Term::List(elements.iter().map(term).collect()),
        (Expr::Op(op, parts), _) => Term::Operation(
            op.name(),
            protocol::listed_arguments(*op, parts).iter().map(term).collect(),
        ),
    }
}

/// A panic is the death of a solver.
fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, NoReply> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let errors = panic_message(&*panic).to_owned();
        NoReply::Died(Death { status: "panic".to_owned(), errors, output: String::new() })
    })
}

impl Adapter<'_> {
    fn narrow(&mut self, narrowing: &Narrowing) -> Result<model::Reply, NoReply> {
        let mut bounds = narrowing.bounds.clone();
        guarded(|| self.solver.narrow(&term(&narrowing.term), &mut bounds))?;
        // What it was not asked to narrow counts only if it did.
        let value = |(variable, (&ends, &given)): (usize, (&[f64; 2], &[f64; 2]))| {
            let is_asked = narrowing.is_forward() == (variable == narrowing.result());
            let [low, high] = ends.map(|end| (!end.is_nan()).then_some(Real::Inline(end)));
            if is_asked || ends != given {
                model::Value::between(low, high)
            } else {
                model::Value::Open
            }
        };
        let answer = bounds.iter().zip(&narrowing.bounds).enumerate().map(value).collect();
        Ok(model::Reply { answers: vec![answer], is_exhaustive: true })
    }
}

impl solvers::Solver for Adapter<'_> {
    fn profile(&self) -> &solvers::Profile {
        &self.profile
    }

    fn solve(&mut self, query: &Query) -> Result<model::Reply, NoReply> {
        if let Some(narrowing) = Narrowing::of(query).filter(|_| self.profile.intervals) {
            return self.narrow(&narrowing);
        }
        let public =
            |sort: &model::Sort| SORTS.iter().find(|pair| pair.1 == *sort).map(|pair| pair.0);
        let variables = query.variables.iter().filter_map(public).collect();
        let problem = Problem { variables, constraints: query.goals.iter().map(term).collect() };
        let (answers, is_exhaustive) = match guarded(|| self.solver.solve(&problem))? {
            Reply::All(answers) => (answers, true),
            Reply::Partial(answers) => (answers, false),
            Reply::Unknown => return Err(NoReply::Unknown),
        };
        let problem = self.profile.problem(query);
        let read = |answer: &Answer| protocol::answer(&problem, answer, self.profile.floating);
        let answers = answers.iter().map(read).collect::<Result<_, _>>();
        Ok(model::Reply {
            answers: answers.map_err(|it| NoReply::Error(it.to_string()))?,
            is_exhaustive,
        })
    }

    fn restart(&mut self) {}

    fn spell(&self, query: &Query) -> String {
        prolog4::query(&self.profile.problem(query)).unwrap_or_else(|error| error.to_string())
    }

    fn reproduce(&mut self, _: &[Query], _: &Query) -> Reproducer {
        Reproducer::default()
    }
}
