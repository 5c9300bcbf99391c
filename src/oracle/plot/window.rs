//! Which part of the plane a picture shows, and which part its inset does.

use super::Area;
use super::locus::{Content, Locus};
use crate::reference::meaning::numeric::{Real, Span};

/// How far an axis goes where the solutions have no end.
const DEFAULT_REACH: i32 = 10;
/// The window closes in on the solutions at most this often. If it could go on, they are a point.
const MOST_ROUNDS: usize = 40;
const SURVEY_DEPTH: u32 = 4;
/// A loss shows if it is at least this share of the window.
const VISIBLE: f64 = 0.025;

fn width(side: &Span) -> Real {
    &side.high.value + &-&side.low.value
}

fn around(centre: &Real, radius: &Real) -> Span {
    Span::closed(centre + &-radius, centre + radius)
}

fn scaled(value: &Real, factor: f64) -> Real {
    value * &Real::Inline(factor)
}

/// The finite ends of some boxes on one axis.
fn finite_hull<'a>(areas: impl IntoIterator<Item = &'a Area>, rank: usize) -> Span {
    let ends = areas.into_iter().flat_map(|area| [&area[rank].low.value, &area[rank].high.value]);
    ends.filter(|end| !end.is_infinite())
        .fold(Span::EMPTY, |hull, end| hull.hull(&Span::point(end.clone())))
}

/// A bound that no solution passes on one side of an axis, if a power of two is one.
fn reach(locus: &Locus, rank: usize, sign: f64) -> Option<Real> {
    let is_beyond = |bound: &Real| {
        let mut area = [Span::ALL, Span::ALL];
        area[rank] = Span::point(bound.clone()).outside()[usize::from(sign > 0.0)].clone();
        matches!(locus.content(&area), Content::Empty)
    };
    [0, 2, 4, 8, 16, 32, 64, 256, 1023]
        .map(|power| Real::Inline(sign * 2f64.powi(power)))
        .into_iter()
        .find(is_beyond)
}

/// A window around the solutions, and around the finite ends of `marks`.
pub fn whole(locus: &Locus, axes: usize, marks: &[Area]) -> Area {
    let example = match locus.content(&[Span::ALL, Span::ALL]) {
        Content::Solution(Some(at)) if at[..axes].iter().all(Span::is_bounded) => Some(at),
        _ => None,
    };
    let marked = [0, 1].map(|rank| finite_hull(marks, rank));
    let mut window = [Span::closed(0, 1), Span::closed(0, 1)];
    for rank in 0..axes {
        let near = marked[rank].hull(&finite_hull(&example, rank)).hull(&Span::point(0));
        let spare = Real::from(DEFAULT_REACH).max(scaled(&width(&near), 0.5));
        let low = reach(locus, rank, -1.0).unwrap_or_else(|| &near.low.value + &-&spare);
        let high = reach(locus, rank, 1.0).unwrap_or_else(|| &near.high.value + &spare);
        window[rank] = Span::closed(low, high).hull(&marked[rank]);
    }
    let mut is_point = [false; 2];
    for _ in 0..MOST_ROUNDS {
        let cells = locus.paving(&window, SURVEY_DEPTH);
        for rank in 0..axes {
            let needed = finite_hull(cells.iter().map(|(area, _)| area), rank).hull(&marked[rank]);
            is_point[rank] =
                !needed.is_empty() && width(&needed) < scaled(&width(&window[rank]), 0.8);
            if !needed.is_empty() {
                window[rank] = needed;
            }
        }
        if is_point == [false; 2] || window.iter().any(|side| side.as_point().is_some()) {
            break;
        }
    }
    [0, 1].map(|rank| {
        let side = &window[rank];
        let size = Span::point(side.midpoint()).magnitudes().low.value;
        let radius = match is_point[rank] {
            true if size > scaled(&width(side), 4.0) => scaled(&size, 0.5),
            true => Real::ONE,
            false => scaled(&width(side), 0.5625),
        };
        around(&side.midpoint(), &radius)
    })
}

/// A window around a witness that lies so near to an answer that the gap does not show. Both axes
/// are enlarged alike, so a curve keeps its slope.
pub fn zoomed(window: &Area, axes: usize, witness: &Area, answers: &[Area]) -> Option<Area> {
    let centre = witness.each_ref().map(Span::midpoint);
    let gap = |answer: &Area| {
        let on_axis = |rank: usize| {
            let side = &answer[rank];
            let apart = (&side.low.value + &-&centre[rank]).max(&centre[rank] + &-&side.high.value);
            &apart.max(Real::ZERO) * &width(&window[rank]).inverse()
        };
        (0..axes).map(on_axis).max()
    };
    // With no gap at all, the witness is on an open end or inside, and no zoom shows more.
    let share = answers
        .iter()
        .filter_map(gap)
        .min()
        .filter(|it| !it.is_zero() && *it < Real::Inline(VISIBLE))?;
    let side = |rank: usize| around(&centre[rank], &scaled(&(&share * &width(&window[rank])), 2.5));
    Some([side(0), if axes == 2 { side(1) } else { window[1].clone() }])
}
