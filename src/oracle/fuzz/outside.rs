//! The oracles for somebody else's solver.

use fastrand::Rng;

use super::case::{Case, Expr, Query, Sort};
use super::generate::{self, Plan};
use super::op::Op;
use super::point::Point;
use super::target::{Fault, Kind, Outcome, Target};
use super::verdict;
use crate::exact::Rational;
use crate::oracle::solvers::{Answer, Profile, Reply, Reproducer, Solver, is_short_binary};
use crate::syntax::{Mode, read_term};

const ROUNDING: &str = "floating point rounded a value";

pub struct Outside<'a>(pub Box<dyn Solver + 'a>);

type Values = Vec<Option<Expr>>;

impl Outside<'_> {
    fn profile(&self) -> &Profile {
        self.0.profile()
    }

    /// Gives whether the query failed, if the reply is right as far as we can tell.
    fn judge(&mut self, case: &Case) -> Result<bool, Outcome> {
        if !self.profile().accepts(&case.query) {
            return Err(Outcome::Unsupported);
        }
        let (answers, exhaustive) = match self.0.solve(&case.query) {
            Reply::Answers { answers, exhaustive } => (answers, exhaustive),
            Reply::Unknown => return Err(Outcome::Unknown),
            Reply::Timeout => return Err(Outcome::Timeout),
            Reply::Limit(limit) => return Err(Outcome::Limit(limit)),
            Reply::Error(error) => return Err(Outcome::Error(error)),
            Reply::Crash(how) => return Err(Fault::described(Kind::Crash, case, how)),
        };
        let answers: Vec<Values> = answers
            .iter()
            .map(|answer| values(&case.query, self.profile().floating, answer))
            .collect();
        match self.suspicion(case, &answers, exhaustive) {
            None => Ok(exhaustive && answers.is_empty()),
            Some(Outcome::Fault(_)) if self.profile().floating && self.rounds(&case.query) => {
                Err(Outcome::Limit(ROUNDING.to_owned()))
            }
            Some(outcome) => Err(outcome),
        }
    }

    fn suspicion(&self, case: &Case, answers: &[Values], exhaustive: bool) -> Option<Outcome> {
        let truth = |point: &[Expr]| Point(point).satisfies(&case.query.goals);
        let at = |point: Vec<Expr>| Case { point, ..case.clone() };
        let fixed = |answer: &Values| answer.iter().cloned().collect::<Option<Vec<Expr>>>();
        let complete_answers = answers.iter().filter(|answer| answer.len() == case.point.len());
        let mut points = complete_answers.filter_map(fixed);
        if let Some(point) = points.find(|point| truth(point) == Some(false)) {
            return Some(Fault::witnessed(Kind::FalseSolution, at(point)));
        }
        if !answers.is_empty() && case.is_pinned() && truth(&case.point) == Some(false) {
            return Some(Fault::witnessed(Kind::FalseSolution, case.clone()));
        }
        let candidates = case.candidates();
        let mut excuse = None;
        for point in [&case.point].into_iter().chain(candidates.iter().flatten()) {
            if exhaustive && truth(point) == Some(true) && !answers.iter().any(|a| covers(a, point))
            {
                excuse = (self.profile().excuse)(&case.query, point);
                if excuse.is_none() {
                    return Some(Fault::witnessed(Kind::LostSolution, at(point.clone())));
                }
            }
        }
        if let Some(excuse) = excuse {
            return Some(Outcome::Limit(excuse.to_owned()));
        }
        let is_promised = self.profile().complete && case.query.is_decidable();
        let is_refuted = || match &candidates {
            Some(points) => points.iter().all(|point| truth(point) == Some(false)),
            None => truth(&case.point) == Some(false) && verdict::is_refuted(&case.query),
        };
        (is_promised && !answers.is_empty() && is_refuted())
            .then(|| Fault::described(Kind::FalseSolution, case, "there is no solution at all"))
    }

    /// Whether a rounded number shows in the answer to the query, or to any beginning of it.
    fn rounds(&mut self, query: &Query) -> bool {
        (1..=query.goals.len()).any(|length| {
            let start = Query { goals: query.goals[..length].to_vec(), ..query.clone() };
            let Reply::Answers { answers, .. } = self.0.solve(&start) else { return true };
            // The two zeros of floating point do not unify.
            let is_exact =
                |text: &String| text != "-0.0" && value(text).is_some_and(|v| is_short_binary(&v));
            !answers.iter().flatten().flatten().all(is_exact)
        })
    }

    fn probe(&mut self, case: &Case) -> Result<(), Outcome> {
        let failed = self.judge(case)?;
        let Some(probe) = case.probe else { return Ok(()) };
        let variant = case.variant(probe);
        let breach = match self.judge(&variant) {
            Ok(variant_failed) => probe.breach(failed, variant_failed),
            Err(fault @ Outcome::Fault(_)) => return Err(fault),
            Err(_) => None,
        };
        match breach {
            None => Ok(()),
            Some(kind) if self.profile().well_behaved => {
                let result = if failed { "has an answer" } else { "fails" };
                let other = self.0.spell(&variant.query);
                Err(Fault::described(kind, case, format!("but {other} {result}")))
            }
            Some(kind) => Err(Outcome::Limit(format!("it is {}, as it may be", kind.name()))),
        }
    }
}

impl Target for Outside<'_> {
    fn identity(&self) -> (String, String) {
        (self.profile().name.clone(), self.profile().version.clone())
    }

    fn alphabet(&self) -> Vec<Op> {
        self.profile().ops.clone()
    }

    fn generate(&self, rng: &mut Rng, plan: &Plan) -> Case {
        generate::for_solver(rng, plan, self.profile())
    }

    fn spell(&self, query: &Query) -> String {
        self.0.spell(query)
    }

    fn begin_block(&mut self) {
        if self.profile().learns {
            self.0.restart();
        }
    }

    fn examine(&mut self, case: &Case) -> Outcome {
        self.probe(case).err().unwrap_or(Outcome::Pass)
    }

    fn confirm(&mut self, fault: &Fault) -> Option<Reproducer> {
        self.0.restart();
        let Outcome::Fault(again) = self.examine(&fault.case) else { return None };
        let is_same = again.kind == fault.kind && again.case.query == fault.case.query;
        (is_same && again.case.point == fault.case.point && verdict::reference_agrees(fault))
            .then(|| self.0.reproduce(&fault.case.query))
    }
}

/// A value that we cannot read counts as none, which can only excuse the solver.
fn values(query: &Query, floating: bool, answer: &Answer) -> Values {
    let read = |text: &String| match query.sort {
        Sort::Tree => {
            let term = read_term(text, Mode::Iso).ok()?;
            Expr::from_term(&term, term.root()).filter(|tree| !tree.has_variable())
        }
        // From an exact solver, `0.1` and `1e19` are not the floats that they are read as.
        _ if !floating && text.contains(['.', 'e', 'E']) => {
            value(text).filter(|v| is_short_binary(v) && v.number().is_some_and(|n| n.bits() < 40))
        }
        _ => value(text),
    };
    answer.iter().map(|text| text.as_ref().and_then(read)).collect()
}

/// Reads `3`, `-1/3`, `1r3` or `0.5`.
fn value(text: &str) -> Option<Expr> {
    let exact =
        text.replace('r', "/").parse::<num_rational::BigRational>().ok().map(Rational::from);
    exact.or_else(|| Rational::from_f64(text.parse().ok()?)).map(Expr::Num)
}

fn covers(answer: &Values, point: &[Expr]) -> bool {
    let mut pairs = answer.iter().zip(point);
    pairs.all(|(given, value)| given.as_ref().is_none_or(|given| Point(point).equal(given, value)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_that_reading_would_round_is_no_value() {
        let query =
            Query { sort: Sort::Real, variables: Vec::new(), goals: Vec::new(), stronger: false };
        let answer =
            ["1.8446744073709552e19", "0.1", "2.0", "-4r2"].map(|text| Some(text.to_owned()));
        let expected = [None, None, Some(Expr::int(2)), Some(Expr::int(-2))];
        assert_eq!(values(&query, false, &answer.to_vec()), expected);
    }
}
