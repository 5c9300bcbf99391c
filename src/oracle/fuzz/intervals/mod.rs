//! An interval library or a contractor as a target. Nothing needs planting: the reference decides
//! of each reply whether it loses a value.

mod cases;
mod inputs;
mod tightness;

use std::collections::BTreeSet;

use fastrand::Rng;

use super::case::Case;
use super::confirm::verdict_on;
use super::generate::Plan;
use super::symbol::Symbol;
use super::target::{Identity, Kind, Outcome, Suspect, Target};
use crate::oracle::check::enclosure::{Claimed, Effort, Loss, RealQuery, as_transcript};
use crate::oracle::model::{Op, Reply};
use crate::oracle::solvers::{Narrowing, Query, Reproducer, Solver};
use crate::reference::meaning::numeric::{Real, Span};
pub use tightness::Tightness;

const EFFORT: Effort = Effort { work: 40_000, slack_work: 0, deadline: None };
const MOST_ATTEMPTS: usize = 80;
/// A loss is one of rounding if the reply is sound once it is this many steps wider.
const ROUNDING_STEPS: usize = 8;
const ROUNDING: &str = "last-bits";
const FAR: &str = "far";
const FORWARD: &str = "forward";
const BACKWARD: &str = "backward";

pub struct IntervalTarget<'a> {
    solver: Box<dyn Solver + 'a>,
    /// The function of the last case, and the slack of its reply.
    slack: Option<(String, u64)>,
}

impl<'a> IntervalTarget<'a> {
    pub fn new(solver: Box<dyn Solver + 'a>) -> IntervalTarget<'a> {
        IntervalTarget { solver, slack: None }
    }

    fn judge(&mut self, case: &Case, narrowing: &Narrowing, reply: &Reply) -> Outcome {
        let Some(query) = RealQuery::of_narrowing(narrowing) else { return Outcome::Unsupported };
        let boxes = query.claimed(reply, &query.places());
        let is_unbounded = |claimed: &Claimed| claimed.iter().flatten().all(|it| *it == Span::ALL);
        if !reply.is_exhaustive || boxes.iter().any(is_unbounded) {
            return Outcome::Empty;
        }
        match query.loss(&boxes, EFFORT) {
            Loss::Undecided(_) => Outcome::Unknown,
            Loss::Nothing(slack) => {
                if let ([op], Some(slack)) = (&narrowing.operations()[..], slack) {
                    let direction = if narrowing.is_forward() { "" } else { " backward" };
                    self.slack = Some((format!("{}{direction}", op.name()), slack.steps()));
                }
                Outcome::Pass
            }
            Loss::Solution { spans, gap } => {
                let detail = match boxes[..] {
                    [] => "it gives an empty interval, or bounds that are out of order".to_owned(),
                    _ => {
                        format!(
                            "it gives {}",
                            as_transcript::answers(&query, &boxes).replace('\n', " ")
                        )
                    }
                };
                Suspect {
                    features: Some(features(narrowing, &query, &boxes)),
                    values: Some(query.written_values(&query.outside(&spans, &gap, &boxes, 21))),
                    ..Suspect::described(Kind::LostSolution, case, detail)
                }
                .into()
            }
        }
    }

    /// A smaller case with a fault that looks the same, while some attempts are left.
    fn smaller(&mut self, suspect: &Suspect, attempts: &mut usize) -> Option<Suspect> {
        let candidates = cases::smaller(&Narrowing::of(&suspect.case.query)?);
        candidates.iter().take(*attempts).find_map(|candidate| {
            *attempts -= 1;
            let Outcome::Suspect(found) = self.examine(&case_of(candidate)) else { return None };
            let features = found.features.iter().zip(&suspect.features);
            let is_alike = features.into_iter().all(|(own, other)| own.is_subset(other));
            (found.kind == suspect.kind && is_alike).then_some(*found)
        })
    }
}

fn case_of(narrowing: &Narrowing) -> Case {
    Case { query: narrowing.query(), point: Vec::new(), probe: None }
}

/// The operation, its direction, and how much is lost. A fault in a composition may come of any
/// fault in its parts, so it has all their features.
fn features(narrowing: &Narrowing, query: &RealQuery, boxes: &[Claimed]) -> BTreeSet<String> {
    let moved = |end: &Real, step: fn(f64) -> f64| {
        Real::Inline((0..=ROUNDING_STEPS).fold(end.approximation(), |it, _| step(it)))
    };
    let wider = |span: &Span| {
        span.hull(&Span::open(
            moved(&span.low.value, f64::next_down),
            moved(&span.high.value, f64::next_up),
        ))
    };
    let widened = |claimed: &Claimed| claimed.iter().map(|span| span.as_ref().map(wider)).collect();
    let operations = narrowing.operations();
    let traits = match operations[..] {
        [_] => {
            let loss = query.loss(&boxes.iter().map(widened).collect::<Vec<_>>(), EFFORT);
            let size = if matches!(loss, Loss::Nothing(_)) { ROUNDING } else { FAR };
            vec![size, if narrowing.is_forward() { FORWARD } else { BACKWARD }]
        }
        _ => vec![ROUNDING, FAR, FORWARD, BACKWARD],
    };
    operations.into_iter().map(Op::name).chain(traits).map(str::to_owned).collect()
}

impl Target for IntervalTarget<'_> {
    fn identity(&self) -> Identity {
        let profile = self.solver.profile();
        Identity {
            name: profile.name.clone(),
            version: profile.version.clone(),
            program: profile.program.clone(),
        }
    }

    fn alphabet(&self) -> Vec<Symbol> {
        self.solver.profile().ops.iter().copied().map(Symbol::Op).collect()
    }

    fn generate(&self, rng: &mut Rng, plan: &Plan) -> Case {
        let profile = self.solver.profile();
        let mut ops = plan.focus.map(|symbol| symbol.op().unwrap_or(Op::Add));
        rng.shuffle(&mut ops);
        case_of(&cases::generate(rng, ops, profile))
    }

    fn spell(&self, query: &Query) -> String {
        let real = Narrowing::of(query).as_ref().and_then(RealQuery::of_narrowing);
        real.map_or_else(|| self.solver.spell(query), |real| as_transcript::query(&real))
    }

    fn examine(&mut self, case: &Case) -> Outcome {
        self.slack = None;
        let Some(narrowing) = Narrowing::of(&case.query) else { return Outcome::Unsupported };
        match self.solver.solve(&case.query) {
            Ok(reply) => self.judge(case, &narrowing, &reply),
            Err(no_reply) => Outcome::of(no_reply, case),
        }
    }

    fn slack(&self) -> Option<(&str, u64)> {
        self.slack.as_ref().map(|(function, steps)| (&**function, *steps))
    }

    fn shrunk(&mut self, suspect: &Suspect) -> Option<Suspect> {
        let mut small = suspect.clone();
        let mut attempts = MOST_ATTEMPTS;
        while let Some(smaller) = self.smaller(&small, &mut attempts) {
            small = smaller;
        }
        let lines = self.solver.reproduce(&[], &small.case.query).files.pop();
        small.detail.insert_str(0, &lines.map(|(_, lines)| lines).unwrap_or_default());
        Some(small)
    }

    fn confirm(&mut self, suspect: &Suspect) -> Option<Reproducer> {
        let query = &suspect.case.query;
        let real = RealQuery::of_narrowing(&Narrowing::of(query)?)?;
        self.solver.restart();
        let transcript = match (self.solver.solve(query), suspect.kind) {
            (Ok(reply), Kind::LostSolution) => {
                let transcript =
                    as_transcript::transcript(&real, &real.claimed(&reply, &real.places()));
                verdict_on(&transcript)?.is_unsound().then_some(transcript)?
            }
            (_, Kind::Crash) => format!("%! numbers binary64\n>> {}.", as_transcript::query(&real)),
            _ => return None,
        };
        Some(Reproducer { transcript: Some(transcript), ..self.solver.reproduce(&[], query) })
    }
}
