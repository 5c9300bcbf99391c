//! What a picture of a query shows. Each cell of it is refuted or proved by the reference.

use std::time::{Duration, Instant};

use super::locus::{Content, Locus};
use super::{Area, Author, Marked, Scene, View, window};
use crate::oracle::check::enclosure::{Claimed, RealQuery, Vocabulary};
use crate::oracle::check::{FaultKind, Subject, Verdict, Witness};
use crate::reference::meaning::numeric::Span;
use crate::reference::prover::variables;
use crate::syntax::{self, Clause, Goal, Mode, read_term};

/// For one picture, unless the user gives another time. Then its cells stay as coarse as they are.
const DEFAULT_TIME: Duration = Duration::from_secs(30);
/// How often each axis is halved, on a line and in a plane.
const DEPTHS: [u32; 2] = [8, 7];

/// A query and some answers to it.
pub struct PlotSubject<'a> {
    pub subject: &'a Subject,
    pub author: Author,
    pub verdict: Option<&'a Verdict>,
}

/// The boxes of a constraint that only bounds some variables of a query, each on its own.
fn boxes(query: &Clause, constraint: &Clause, vocabulary: Vocabulary) -> Option<Vec<Claimed>> {
    let variables = variables(query).into_iter().map(|name| (name, 0)).collect();
    RealQuery { variables, ..RealQuery::default() }.boxes(constraint, vocabulary)
}

impl PlotSubject<'_> {
    fn vocabulary(&self) -> Vocabulary {
        Vocabulary::of(self.subject.numbers, self.subject.query.mode)
    }

    /// An answer as boxes on the shown variables, each with whether it is all of the answer and
    /// fixes every variable. What the answer says of the trees of other variables is left out.
    fn areas(&self, answer: &Clause, shown: &[String]) -> Option<Vec<(Area, bool)>> {
        let is_hidden = |id| {
            matches!(answer.terms.view(id), syntax::View::Variable(at)
            if !shown.contains(&answer.terms.variables()[at]) && answer.terms.variables()[at] != "_")
        };
        let mut numeric = answer.clone();
        numeric.blocks[0].retain(|goal| match goal {
            Goal::Unify([left, right]) => {
                !is_hidden(*left) || answer.terms.callable(*right).is_none()
            }
            Goal::Relation(relation, arguments) => {
                !(relation.is_on_trees() && arguments.len() == 1 && is_hidden(arguments[0]))
            }
            _ => true,
        });
        let names = variables(&self.subject.query);
        let boxes = boxes(&self.subject.query, &numeric, self.vocabulary())?;
        let area = |claimed: &Claimed| {
            let side = |name: &String| claimed[names.iter().position(|it| it == name)?].clone();
            let is_point = claimed.iter().all(|it| it.as_ref().and_then(Span::as_point).is_some());
            (
                [0, 1].map(|rank| shown.get(rank).and_then(side).unwrap_or(Span::ALL)),
                is_point && boxes.len() == 1,
            )
        };
        Some(boxes.iter().map(area).collect())
    }

    /// Where a witness puts a variable, if that is a number.
    fn side(&self, witness: &Witness, name: &str) -> Option<Span> {
        let term = read_term(&format!("{name} ~ {}", witness.get(name)?), Mode::Prolog4).ok()?;
        let value = Clause::query(&term, Mode::Prolog4).ok()?;
        let span = boxes(&self.subject.query, &value, Vocabulary::PrologIv)?
            .pop()?
            .into_iter()
            .flatten()
            .next();
        span.filter(|span| *span != Span::ALL)
    }

    /// The axes for an unsound claim: its numbers, or of many, those that its answers speak of.
    pub fn numbers_at_fault(&self) -> Option<Vec<String>> {
        let witness = self.verdict?.witness()?;
        let mut names = variables(&self.subject.query);
        names.retain(|name| self.side(witness, name).is_some());
        if names.len() > 2 {
            names.retain(|name| {
                self.subject.answers.iter().any(|answer| variables(answer).contains(name))
            });
        }
        (1..=2).contains(&names.len()).then_some(names)
    }

    fn marked(&self, shown: &[String], locus: &Locus) -> Option<Marked> {
        let Verdict::Unsound { kind, witness: Some(witness), .. } = self.verdict? else {
            return None;
        };
        let side =
            |rank: usize| shown.get(rank).map_or(Some(Span::ALL), |name| self.side(witness, name));
        let area = [side(0)?, side(1)?];
        let role = match kind {
            FaultKind::LostSolution => "lost solution",
            FaultKind::FalseSolution => "false solution",
            FaultKind::NotOptimal => "better solution",
        };
        // A witness is printed with few digits, and an inset needs more.
        let is_bounded = area[..shown.len()].iter().all(Span::is_bounded);
        Some(match locus.content(&area) {
            Content::Solution(Some(area)) if is_bounded => Marked { area, role },
            _ => Marked { area, role },
        })
    }

    /// `shown` names one or two variables of the query.
    pub fn scene(&self, shown: &[String], timeout: Option<Duration>) -> Scene {
        let deadline = Instant::now().checked_add(timeout.unwrap_or(DEFAULT_TIME));
        let locus_of =
            |clause| Locus::new(&self.subject.program, clause, shown, self.vocabulary(), deadline);
        let mut cover = Vec::new();
        let mut shapes = Vec::new();
        for answer in &self.subject.answers {
            match self.areas(answer, shown) {
                Some(areas) => cover.extend(areas),
                None => shapes.push(locus_of(answer)),
            }
        }
        let answers: Vec<Area> = cover.iter().map(|(area, _)| area.clone()).collect();
        let is_proved = self.verdict.is_some_and(Verdict::is_sound) && shapes.is_empty();
        let mut locus = locus_of(&self.subject.query);
        locus.cover = is_proved.then_some(cover);
        let witness = self.marked(shown, &locus).filter(|_| self.author == Author::Claimant);
        let claimed =
            answers.iter().filter(|_| self.author == Author::Claimant || !locus.is_on_reals());
        let marks: Vec<Area> = claimed.chain(witness.iter().map(|it| &it.area)).cloned().collect();
        let view = |window: Area, depth: u32| View {
            cells: locus.paving(&window, depth),
            claimed_cells: shapes
                .iter()
                .flat_map(|it| it.paving(&window, depth))
                .map(|it| it.0)
                .collect(),
            window,
        };
        let depth = DEPTHS[usize::from(shown.len() > 1)];
        let whole = view(window::whole(&locus, shown.len(), &marks), depth);
        let inset = witness
            .as_ref()
            .and_then(|it| window::zoomed(&whole.window, shown.len(), &it.area, &answers));
        let zoomed = inset.map(|window| view(window, depth - 1));
        Scene { variables: shown.to_vec(), whole, zoomed, author: self.author, answers, witness }
    }
}
