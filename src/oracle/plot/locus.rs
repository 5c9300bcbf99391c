//! The solutions of a query, as seen on one or two of its variables.

use std::time::Instant;

use super::{Area, Cell};
use crate::oracle::check::enclosure::{RealQuery, Vocabulary};
use crate::reference::kernel::Program;
use crate::reference::kernel::enclosure::{Argument, Certificate, Place};
use crate::reference::meaning::function::BINARY64;
use crate::reference::meaning::number::to_exact;
use crate::reference::meaning::numeric::{Real, Span};
use crate::reference::prover::enclosure::{Outcome, Search};
use crate::reference::prover::{self, Effort, Witness};
use crate::syntax::{Clause, Goal, Number, Relation};

/// For one cell: evaluations of a function, and the effort of the prover.
const CELL_WORK: u64 = 2500;
const CELL_EFFORT: Effort = Effort { steps: 200_000, boxes: 12 };
/// Cells are not halved again once there are this many to halve.
const MOST_CELLS: usize = 1200;

pub struct Locus<'a> {
    program: &'a Program,
    query: &'a Clause,
    variables: &'a [String],
    /// The query as functions on reals, and the places of the variables.
    real: Option<(RealQuery, Vec<Place>)>,
    deadline: Option<Instant>,
    /// Boxes that are proved to hold every solution, each with whether it is one.
    pub cover: Option<Vec<(Area, bool)>>,
}

#[derive(Clone)]
pub enum Content {
    Empty,
    Unknown,
    /// With where a solution is, if that is known.
    Solution(Option<Area>),
    /// Every point is a solution.
    Full,
}

impl<'a> Locus<'a> {
    pub fn new(
        program: &'a Program,
        query: &'a Clause,
        variables: &'a [String],
        vocabulary: Vocabulary,
        deadline: Option<Instant>,
    ) -> Locus<'a> {
        let real = RealQuery::of(query, vocabulary).and_then(|real| {
            let place = |name: &String| Some(real.variables.iter().find(|it| it.0 == *name)?.1);
            variables.iter().map(place).collect::<Option<_>>().map(|places| (real, places))
        });
        Locus { program, query, variables, real, deadline, cover: None }
    }

    pub fn is_on_reals(&self) -> bool {
        self.real.is_some()
    }

    pub fn content(&self, area: &Area) -> Content {
        let Some((real, places)) = &self.real else {
            return self.covered_content(area).unwrap_or_else(|| self.proved_content(area));
        };
        let mut required = real.required.clone();
        places
            .iter()
            .zip(area)
            .for_each(|(&place, side)| required[place] = required[place].meet(side));
        let is_free = |(rank, (&place, side)): (usize, (&Place, &Span))| {
            real.system.definition(place).is_none()
                && required[place] == *side
                && !places[..rank].contains(&place)
        };
        let whole = Certificate {
            spans: required.clone(),
            precision: BINARY64,
            argument: Argument::Everywhere,
        };
        if places.iter().zip(area).enumerate().all(is_free)
            && whole.confirm(&real.system, &required).is_ok()
        {
            return Content::Full;
        }
        match Search::new(&real.system, CELL_WORK, self.deadline).solve(&required) {
            Outcome::Empty => Content::Empty,
            Outcome::Open(_) => Content::Unknown,
            Outcome::Solution(spans) => {
                let side = |rank: usize| {
                    places.get(rank).map_or(area[rank].clone(), |&place| spans[place].clone())
                };
                Content::Solution(Some([0, 1].map(side)))
            }
        }
    }

    fn covered_content(&self, area: &Area) -> Option<Content> {
        let meets = |other: &Area| other.iter().zip(area).all(|(a, b)| a.meets(b));
        let met: Vec<_> = self.cover.as_ref()?.iter().filter(|(other, _)| meets(other)).collect();
        let solution = met.iter().find(|(_, is_solution)| *is_solution);
        let solution = solution.map(|(at, _)| Content::Solution(Some(at.clone())));
        solution.or(met.is_empty().then_some(Content::Empty))
    }

    /// By the prover, on the query with the bounds of the area as its first goals.
    fn proved_content(&self, area: &Area) -> Content {
        let mut bounded = self.query.clone();
        let names = prover::variables(self.query);
        let mut goals = Vec::new();
        for (name, side) in self.variables.iter().zip(area) {
            let Some(rank) = names.iter().position(|it| it == name) else { continue };
            let variable = bounded.head[rank];
            goals.push(Goal::Relation(Relation::Real, vec![variable]));
            for (end, relations) in [
                (&side.low, [Relation::Ge, Relation::Gt]),
                (&side.high, [Relation::Le, Relation::Lt]),
            ] {
                let Some(value) = end.value.rational() else { continue };
                let bound = bounded.terms.number(Number::Exact(to_exact(&value)));
                goals.push(Goal::Relation(
                    relations[usize::from(end.is_open())],
                    vec![variable, bound],
                ));
            }
        }
        bounded.blocks[0].splice(0..0, goals);
        let within = [&bounded];
        let search = prover::Search {
            deadline: self.deadline,
            ..prover::Search::new(self.program, &names, &within)
        };
        match search.run(&Witness::default(), CELL_EFFORT).0.truth() {
            Some(true) => Content::Solution(None),
            Some(false) => Content::Empty,
            None => Content::Unknown,
        }
    }

    /// Cells that cover the solutions in a window, after halving each axis at most `depth` times.
    pub fn paving(&self, window: &Area, depth: u32) -> Vec<(Area, Cell)> {
        let mut done = Vec::new();
        let mut open = vec![(window.clone(), self.content(window))];
        for _ in 0..depth {
            let is_late = self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
            if open.len() > MOST_CELLS || is_late {
                break;
            }
            for (area, content) in std::mem::take(&mut open) {
                match content {
                    Content::Empty => {}
                    Content::Full => done.push((area, Content::Full)),
                    _ => open.extend(self.parts(&area, &content)),
                }
            }
        }
        let cell = |(area, content)| match content {
            Content::Empty => None,
            Content::Unknown => Some((area, Cell::MayHold)),
            Content::Solution(_) | Content::Full => Some((area, Cell::Holds)),
        };
        done.into_iter().chain(open).filter_map(cell).collect()
    }

    /// The halves or quarters of an area that are not empty. A known solution is not sought again.
    fn parts(&self, area: &Area, known: &Content) -> Vec<(Area, Content)> {
        let mut parts = vec![area.clone()];
        for rank in 0..self.variables.len() {
            let middle: Real = area[rank].midpoint();
            let halves =
                [Span::point(middle.clone()).below(true), Span::point(middle).above(false)];
            let halved = |part: &Area| {
                halves.each_ref().map(|half| {
                    let mut part = part.clone();
                    part[rank] = part[rank].meet(half);
                    part
                })
            };
            parts = parts.iter().flat_map(halved).collect();
        }
        let content = |part: &Area| match known {
            Content::Solution(Some(at)) if at.iter().zip(part).all(|(a, b)| a.is_within(b)) => {
                known.clone()
            }
            _ => self.content(part),
        };
        let parts = parts.into_iter().map(|part| (content(&part), part));
        parts
            .filter(|it| !matches!(it.0, Content::Empty))
            .map(|(content, part)| (part, content))
            .collect()
    }
}
