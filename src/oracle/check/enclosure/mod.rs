//! Claims that boxes enclose the solutions of a query on reals, decided at any precision by the
//! reference alone.

pub mod as_transcript;
mod goals;
mod loss;
mod narrowing;
mod query;
mod slack;
mod vocabulary;
mod witness;

use std::time::{Duration, Instant};

use super::{FaultKind, Numbers, Promise, Strength, Verdict};
use crate::reference::meaning::numeric::{Real, Span};
use crate::reference::prover::enclosure::{Outcome, Search};
use crate::syntax::{Atom, Clause, Mode, Term};
pub use loss::{Effort, Loss};
pub use narrowing::Unfit;
pub use query::{Claimed, RealQuery};
pub use slack::{Slack, VariableSlack};
pub use vocabulary::Vocabulary;

/// Evaluations of one function that a verdict may take, and the slack of a sound one.
const WORK: u64 = 400_000;
const SLACK_WORK: u64 = 200_000;
/// For the slack of a claim that was not put as an enclosure, and is judged by other means.
const SIDE_WORK: u64 = 20_000;
/// A bound with a longer numerator is finer than the axioms can tell.
const COARSE_BITS: u32 = 40;
const MOST_REGIONS: usize = 20;

/// A claim, as far as it is one on reals and boxes.
pub struct Enclosure {
    /// The query, and the boxes of each answer.
    claim: Option<(RealQuery, Vec<Vec<Claimed>>)>,
    /// A name that only this judge understands.
    foreign_name: Option<Atom>,
    vocabulary: Vocabulary,
    promise: Promise,
    deadline: Option<Instant>,
}

impl Enclosure {
    pub fn new(
        query: &Clause,
        answers: &[&Clause],
        promise: Promise,
        numbers: Numbers,
        time: Duration,
    ) -> Enclosure {
        let vocabulary = Vocabulary::of(numbers, query.mode);
        let claim =
            RealQuery::of(query, vocabulary).filter(|_| !promise.partial).and_then(|query| {
                let boxes = answers.iter().map(|answer| query.boxes(answer, vocabulary));
                boxes.collect::<Option<_>>().map(|boxes| (query, boxes))
            });
        let mut clauses = answers.iter().chain([&query]);
        let foreign_name = clauses.find_map(|clause| vocabulary.foreign_name(&clause.terms));
        Enclosure {
            claim,
            foreign_name,
            vocabulary,
            promise,
            deadline: Instant::now().checked_add(time),
        }
    }

    /// Judges the claim together with the judge of all claims, which `general` stands for. That one
    /// has the first word on claims as coarse as the axioms, and is not asked where it is not needed.
    pub fn verdict(&self, general: &mut dyn General) -> Verdict {
        let is_first = self.vocabulary == Vocabulary::Libraries || self.is_fine();
        let own = is_first.then(|| self.decide()).flatten();
        let verdict = match (own, self.foreign_name) {
            (Some(own), Some(_)) => return own,
            (None, Some(name)) => return Verdict::unknown(out_of_place(name)),
            (Some(Verdict::Unknown { .. }) | None, None) => general.verdict(),
            (Some(own), None) => return self.with_strength(own, general),
        };
        match verdict {
            _ if is_first => verdict,
            Verdict::Sound { strength, trusted, .. } => {
                Verdict::Sound { strength, trusted, slack: self.slack_aside() }
            }
            Verdict::Unknown { .. } => match self.decide() {
                Some(Verdict::Unknown { .. }) | None => verdict,
                Some(own) => self.with_strength(own, general),
            },
            Verdict::Unsound { .. } => verdict,
        }
    }

    /// The axioms work in binary32, so there is no point in comparing binary64 claims with them.
    fn with_strength(&self, mut verdict: Verdict, general: &mut dyn General) -> Verdict {
        if let (Verdict::Sound { strength, .. }, Vocabulary::PrologIv) =
            (&mut verdict, self.vocabulary)
        {
            *strength = general.strength();
        }
        verdict
    }

    /// Whether the claim is on a curve, and some bound of an answer has many digits.
    fn is_fine(&self) -> bool {
        let Some((query, answers)) = &self.claim else { return false };
        let is_long = |end: &Real| {
            end.rational()
                .is_some_and(|it| it.numer().significant_bits() > COARSE_BITS && !it.is_integer())
        };
        let mut spans =
            answers.iter().flatten().flatten().flatten().filter(|it| it.as_point().is_none());
        query.has_slack() && spans.any(|span| is_long(&span.low.value) || is_long(&span.high.value))
    }

    fn slack_aside(&self) -> Option<Slack> {
        let (query, answers) = self.claim.as_ref().filter(|(query, _)| query.has_slack())?;
        let boxes = answers.concat();
        let is_enclosure = boxes.iter().flatten().flatten().any(|span| span.as_point().is_none());
        let effort = Effort { work: 0, slack_work: SIDE_WORK, deadline: self.deadline };
        is_enclosure.then(|| query.slack(&boxes, &query.hull(&boxes)?, effort)).flatten()
    }

    /// `None` where the claim says more than that its boxes lose nothing, and that part is open.
    fn decide(&self) -> Option<Verdict> {
        let (query, answers) = self.claim.as_ref()?;
        let boxes = answers.concat();
        let effort = Effort { work: WORK, slack_work: SLACK_WORK, deadline: self.deadline };
        match query.loss(&boxes, effort) {
            Loss::Solution { spans, gap } => {
                let witness =
                    Some(query.witness(&query.outside(&spans, &gap, &boxes, 0), self.vocabulary));
                Some(Verdict::Unsound { kind: FaultKind::LostSolution, witness, answer: None })
            }
            Loss::Undecided(open) => {
                let region = |spans: &Vec<Span>| {
                    query.witness(&query.outside(spans, spans, &[], 0), self.vocabulary).text
                };
                let regions =
                    open.iter().filter(|_| open.len() <= MOST_REGIONS).map(region).collect();
                let reason =
                    "a solution may be lost: some boxes were neither refuted nor shown to hold one";
                Some(Verdict::Unknown { reason: reason.to_owned(), regions })
            }
            Loss::Nothing(_) if self.promise.exact && !answers.is_empty() => None,
            Loss::Nothing(slack) => {
                let mut faults = answers
                    .iter()
                    .enumerate()
                    .filter_map(|(index, boxes)| self.falsehood(query, index, boxes));
                match faults.next() {
                    None => Some(Verdict::Sound { strength: None, trusted: Vec::new(), slack }),
                    // Where the axioms speak, a false solution is one that they refute.
                    fault => fault.filter(|_| self.foreign_name.is_some()),
                }
            }
        }
    }

    /// The verdict on an answer that fixes every variable, unless it is a solution.
    fn falsehood(&self, query: &RealQuery, index: usize, boxes: &[Claimed]) -> Option<Verdict> {
        let claimed = boxes.first().filter(|first| boxes.iter().all(|it| it == *first))?;
        claimed.iter().try_for_each(|span| span.as_ref()?.as_point().map(drop))?;
        let mut shown = query.required.clone();
        let mut point = query.required.clone();
        for (place, span) in query.bounds(claimed) {
            shown[place] = span.clone();
            point[place] = point[place].meet(span);
        }
        let witness = || query.witness(&shown, self.vocabulary);
        match Search::new(&query.system, WORK, self.deadline).solve(&point) {
            Outcome::Solution(_) => None,
            Outcome::Empty => Some(Verdict::Unsound {
                kind: FaultKind::FalseSolution,
                witness: Some(witness()),
                answer: Some(index),
            }),
            Outcome::Open(_) => Some(Verdict::unknown(format!(
                "answer {} gives {}, which was shown neither to be a solution nor not to be",
                index + 1,
                witness()
            ))),
        }
    }
}

/// The judge of claims of every kind, on the claim at hand.
pub trait General {
    fn verdict(&mut self) -> Verdict;
    fn strength(&mut self) -> Option<Strength>;
}

/// Why a clause of a program cannot be loaded, if it has a name that only queries may use.
pub fn misplaced_name(clause: &Term, numbers: Numbers, mode: Mode) -> Option<String> {
    Vocabulary::of(numbers, mode).foreign_name(clause).map(out_of_place)
}

fn out_of_place(name: Atom) -> String {
    format!(
        "after %! numbers binary64, {} stands only in a query made of bounds and functions on reals, \
         whose answers are all given, as bounds on its variables",
        name.name()
    )
}
