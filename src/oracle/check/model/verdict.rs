//! What the judge says of a reply.

use rug::Rational;

use crate::oracle::model::{Answer, Expr, Problem, Value};

/// The most values that a sentence lists.
const MOST_SHOWN: usize = 20;

#[derive(Clone, Debug, PartialEq)]
pub struct Judgement {
    pub verdict: Verdict,
    /// One for each answer, up to the first false one.
    pub answers: Vec<Standing>,
    /// Whether anything that the reply claims was put to a test that it could have failed.
    pub is_tested: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    Sound,
    Unsound(Fault),
    /// A solution is lost, as this documented limit allows.
    Excused(String),
    Unknown(String),
}

/// What became of one answer.
#[derive(Clone, Debug, PartialEq)]
pub enum Standing {
    /// It admits this solution.
    Confirmed(Vec<Expr>),
    /// It is right within the tolerance, or at an irrational point.
    Approximate,
    /// It does not promise to hold a solution, or the solver's manual leaves the matter open.
    Unclaimed,
    False,
    Doubtful(String),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    /// `values` are those that the answer at this index gives, and those that they force.
    FalseSolution {
        answer: usize,
        values: Vec<Option<Expr>>,
        cause: Cause,
    },
    LostSolution {
        point: Vec<Expr>,
    },
    /// A lost solution that has an irrational value lies in this box.
    LostIrrational {
        enclosure: Answer,
    },
    NotOptimal {
        point: Vec<Expr>,
        value: Rational,
        claimed: Rational,
    },
}

/// Why an answer is false.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The index of a constraint of the problem.
    Violates(usize),
    /// The index of a variable.
    WrongSort(usize),
    /// No values of the other variables make it a solution.
    NoCompletion,
}

impl Judgement {
    /// The solutions that the answers were found to admit.
    pub fn confirmed(&self) -> impl Iterator<Item = &Vec<Expr>> {
        self.answers.iter().filter_map(|standing| match standing {
            Standing::Confirmed(point) => Some(point),
            _ => None,
        })
    }
}

impl Standing {
    pub fn is_right(&self) -> bool {
        matches!(self, Standing::Confirmed(_) | Standing::Approximate)
    }
}

impl Fault {
    /// Its name in reports.
    pub fn kind(&self) -> &'static str {
        match self {
            Fault::FalseSolution { .. } => "false-solution",
            Fault::LostSolution { .. } | Fault::LostIrrational { .. } => "lost-solution",
            Fault::NotOptimal { .. } => "not-optimal",
        }
    }

    /// A sentence that says what is wrong.
    pub fn describe(&self, problem: &Problem) -> String {
        let shown = |point: &[Expr]| outputs(problem, point.iter().map(|it| text(problem, it)));
        match self {
            Fault::FalseSolution { answer, cause, .. } => {
                format!("solution {} {}", answer + 1, cause.describe(problem))
            }
            Fault::LostSolution { point } => format!("a solution is lost{}", shown(point)),
            Fault::LostIrrational { enclosure } => {
                let values = enclosure.iter().map(|value| match value {
                    Value::Exact(number) => number.to_string(),
                    Value::Tree(tree) => text(problem, tree),
                    Value::Interval(span) => format!("about {}", span.low.value.approximation()),
                    Value::Open => "_".to_owned(),
                });
                format!("an irrational solution is lost{}", outputs(problem, values))
            }
            Fault::NotOptimal { point, value, claimed } => {
                format!("the objective reaches {value}, which beats {claimed}{}", shown(point))
            }
        }
    }
}

impl Cause {
    fn describe(self, problem: &Problem) -> String {
        match self {
            Cause::Violates(index) => match &problem.constraints[index].origin {
                Some(origin) => format!("violates {} on line {}", origin.name, origin.line),
                None => format!("violates constraint {}", index + 1),
            },
            Cause::WrongSort(variable) => {
                format!("gives {} a value of the wrong type", problem.variables[variable].name)
            }
            Cause::NoCompletion => "holds for no values of the other variables".to_owned(),
        }
    }
}

/// The values of the outputs, after a colon. With no output it is empty.
fn outputs(problem: &Problem, values: impl Iterator<Item = String>) -> String {
    let pairs = problem.variables.iter().zip(values).filter(|(variable, _)| variable.is_output);
    let mut equations = pairs.map(|(variable, value)| format!("{} = {value}", variable.name));
    let mut shown: Vec<String> = equations.by_ref().take(MOST_SHOWN).collect();
    shown.extend(equations.next().map(|_| "…".to_owned()));
    if shown.is_empty() { String::new() } else { format!(": {}", shown.join(", ")) }
}

fn text(problem: &Problem, value: &Expr) -> String {
    let parts: Vec<String> = value.arguments().iter().map(|it| text(problem, it)).collect();
    match value {
        Expr::Var(variable) => problem.variables[*variable].name.clone(),
        Expr::Num(number) => number.to_string(),
        Expr::Array(_) => format!("[{}]", parts.join(",")),
        Expr::Tree(label, _) if parts.is_empty() => label.name().to_string(),
        Expr::Tree(label, _) => format!("{}({})", label.name(), parts.join(",")),
        Expr::Op(op, _) => format!("{}({})", op.name(), parts.join(",")),
    }
}
