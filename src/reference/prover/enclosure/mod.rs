//! Looks for a solution of a system of real functions, or shows that a box has none. The kernel
//! checks both, so nothing here is trusted.

mod combinations;
mod cuts;
mod dive;
mod extent;
mod newton;

use std::time::Instant;

use crate::reference::kernel::enclosure::{Argument, Certificate, Cover, Slopes, System};
use crate::reference::meaning::function::BINARY64;
use crate::reference::meaning::numeric::{Real, Span};
pub use extent::{Side, rank_below};

/// The most bits at one point, and the most that a whole box is given.
const MOST_POINT_BITS: u32 = 1 << 16;
const MOST_BOX_BITS: u32 = 1 << 12;
/// The least precision for anything but a first look.
const WORKING_BITS: u32 = 128;

pub struct Search<'a> {
    system: &'a System,
    /// What may still be spent. One function at low precision costs 1.
    work: u64,
    deadline: Option<Instant>,
}

pub enum Outcome {
    Empty,
    /// A small box that holds a solution.
    Solution(Vec<Span>),
    /// A box that holds every solution, if there is any.
    Open(Vec<Span>),
}

/// What became of one point.
enum PointTest {
    Solution(Vec<Span>),
    /// This precision shows that it is no solution.
    Fails(u32),
    Undecided,
}

#[derive(Clone, Copy)]
struct Note {
    depth: usize,
    precision: u32,
    /// Whether more bits have been of use so far.
    may_refine: bool,
}

impl<'a> Search<'a> {
    pub fn new(system: &'a System, work: u64, deadline: Option<Instant>) -> Search<'a> {
        Search { system, work, deadline }
    }

    /// Splits the box breadth first, and looks for a solution in each part that is not refuted.
    pub fn solve(&mut self, required: &[Span]) -> Outcome {
        let note = Note { depth: 0, precision: least_precision(required), may_refine: true };
        let mut cover = Cover::new(self.system, required.to_vec(), note);
        for count in 1u64.. {
            let Some((spans, mut note)) = cover.first().cloned() else { break };
            self.pay_for_length(&spans);
            if !self.spend(1, note.precision) {
                return self.left_open(&cover, required);
            }
            if cover.drop_by_images(note.precision) {
                continue;
            }
            let free = self.system.free(&spans);
            let finest = free.iter().map(|&place| cuts::shared_bits(&spans[place])).max();
            note.precision = note.precision.max(WORKING_BITS).max(2 * finest.unwrap_or(0));
            if self.drop_by_slopes(&mut cover, &spans, note) {
                continue;
            }
            if let Some(solution) = self.probe(&spans, required, count, &mut note) {
                return Outcome::Solution(solution);
            }
            match free.get(note.depth % free.len().max(1)) {
                Some(&place) => {
                    cover.split(
                        place,
                        cuts::cut(&spans[place]),
                        Note { depth: note.depth + 1, ..note },
                    );
                }
                None if note.may_refine => cover.postpone(note),
                None => return self.left_open(&cover, required),
            }
        }
        Outcome::Empty
    }

    /// Whether one image tells all: there is at most one function, and no free input occurs twice.
    pub fn is_single(&self, spans: &[Span]) -> bool {
        let mut definitions = self.system.results().filter_map(|it| self.system.definition(it));
        let operands = definitions.next().map_or(&[][..], |(_, operands)| operands);
        let repeats =
            |(at, &place)| operands[..at].contains(&place) && spans[place].as_point().is_none();
        definitions.next().is_none() && !operands.iter().enumerate().any(repeats)
    }

    /// Pays for some evaluations of the system, and says whether the search may go on.
    fn spend(&mut self, evaluations: usize, precision: u32) -> bool {
        let size = u64::from(precision / 256);
        let each = (1 + size + size * size / 16) * self.system.results().count().max(1) as u64;
        self.work = self.work.saturating_sub(each * evaluations as u64);
        self.work > 0 && self.deadline.is_none_or(|deadline| Instant::now() < deadline)
    }

    /// Arithmetic on a number far beyond the range of binary64 is slow at any precision.
    fn pay_for_length(&mut self, spans: &[Span]) {
        let ends = spans.iter().flat_map(|span| [&span.low.value, &span.high.value]);
        let longest = ends.filter_map(cuts::exponent).map(i32::unsigned_abs).max().unwrap_or(0);
        if longest > MOST_BOX_BITS {
            self.spend(4, longest.min(MOST_POINT_BITS));
        }
    }

    fn drop_by_slopes(&mut self, cover: &mut Cover<Note>, spans: &[Span], note: Note) -> bool {
        let free = self.system.free(spans).len();
        if free == 0 || self.is_single(spans) {
            return false;
        }
        self.spend(6 + 2 * free, note.precision);
        let propose = |slopes: &Slopes| combinations::proposals(self.system, spans, slopes);
        cover.drop_by_slopes(note.precision, propose)
            || (free > 1 && note.depth > 8 * free && self.drop_beside_root(cover, spans, note))
    }

    /// Tries the centre of the box, and now and then what costs more. The centre also tells how
    /// many bits the box needs.
    fn probe(
        &mut self,
        spans: &[Span],
        required: &[Span],
        count: u64,
        note: &mut Note,
    ) -> Option<Vec<Span>> {
        let free = self.system.free(spans);
        let is_due = count.is_power_of_two() && count.ilog2().is_multiple_of(3);
        let mut centre = spans.to_vec();
        for &place in &free {
            centre[place] = Span::point(cuts::cut(&spans[place]));
        }
        let is_newton_due =
            (count < 64 || count.is_multiple_of(16)) && !free.is_empty() && !self.is_single(spans);
        let root = is_newton_due
            .then(|| self.newton(centre.clone(), &free, required, note.precision))
            .flatten();
        if let Some(solution) = root.or_else(|| is_due.then(|| self.dive(spans, note.precision))?) {
            return Some(solution);
        }
        let most = if free.is_empty() { MOST_POINT_BITS } else { MOST_BOX_BITS };
        match self.try_point(&centre, note.precision, if note.may_refine { most } else { 0 }) {
            PointTest::Solution(solution) => return Some(solution),
            PointTest::Fails(precision) => note.precision = precision,
            PointTest::Undecided => note.may_refine = false,
        }
        None
    }

    /// Raises the precision, up to `most`, until it is settled whether a point is a solution.
    fn try_point(&mut self, point: &[Span], mut precision: u32, most: u32) -> PointTest {
        loop {
            let may_go_on = self.spend(1, precision);
            if self.system.narrowed(point, precision).is_none() {
                return PointTest::Fails(precision);
            }
            if let Some(solution) = self.confirm(point, point, precision, Argument::Everywhere) {
                return PointTest::Solution(solution);
            }
            if precision >= most || !may_go_on {
                return PointTest::Undecided;
            }
            precision = (4 * precision).min(most);
        }
    }

    fn confirm(
        &mut self,
        spans: &[Span],
        required: &[Span],
        precision: u32,
        argument: Argument,
    ) -> Option<Vec<Span>> {
        self.spend(if matches!(argument, Argument::Everywhere) { 1 } else { 4 }, precision);
        let certificate = Certificate { spans: spans.to_vec(), precision, argument };
        certificate.confirm(self.system, required).ok()
    }

    fn left_open(&self, cover: &Cover<Note>, required: &[Span]) -> Outcome {
        let join = |hull: Vec<Span>, spans: &[Span]| {
            hull.iter().zip(spans).map(|(a, b)| a.hull(b)).collect()
        };
        let hull = cover.boxes().fold(vec![Span::EMPTY; required.len()], join);
        self.system.narrowed(&hull, least_precision(required)).map_or(Outcome::Empty, Outcome::Open)
    }
}

/// Enough bits to tell a value from each bound of a box that it does not equal, most of the time.
pub fn least_precision(spans: &[Span]) -> u32 {
    let bits = |end: &Real| match end {
        Real::Inline(_) => BINARY64,
        Real::Big(value) => WORKING_BITS + value.numer().significant_bits(),
    };
    let ends = spans.iter().flat_map(|span| [&span.low.value, &span.high.value]);
    ends.map(bits).max().unwrap_or(BINARY64).min(MOST_POINT_BITS)
}
