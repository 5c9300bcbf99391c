//! The bounds that follow from one row or one product of machine integers.

use smallvec::SmallVec;

use super::trail::{Literal, NO_BOUND, Reason, Trail, View};
use crate::proof::bounds::ConstraintId;

/// Unless an escape holds, the sum of the terms is at most the limit, or differs from it.
pub struct Row {
    pub id: ConstraintId,
    pub escapes: SmallVec<[Literal; 1]>,
    /// Each factor is positive.
    pub terms: SmallVec<[(View, i64); 2]>,
    pub limit: i128,
    pub is_disequality: bool,
}

/// The first view is the product of the other two.
#[derive(Clone, Copy)]
pub struct Product {
    pub id: ConstraintId,
    pub views: [View; 3],
}

/// Raises the lower bound of a view, if that is worth it.
pub trait Tighten: FnMut(&mut Trail, View, i128) -> Result<(), Reason> {}

impl<F: FnMut(&mut Trail, View, i128) -> Result<(), Reason>> Tighten for F {}

enum Escapes {
    /// One holds, or several still may.
    Idle,
    Last(Literal),
    None,
}

fn escapes(row: &Row, trail: &Trail) -> Escapes {
    let mut possible = row.escapes.iter().filter(|&&it| !trail.is_false(it));
    match (possible.next(), possible.next()) {
        (None, _) => Escapes::None,
        (Some(&last), None) if !trail.is_true(last) => Escapes::Last(last),
        _ => Escapes::Idle,
    }
}

pub fn bound(
    row: &Row,
    reason: Reason,
    trail: &mut Trail,
    mut tighten: impl Tighten,
) -> Result<(), Reason> {
    let last = match escapes(row, trail) {
        Escapes::Idle => return Ok(()),
        Escapes::Last(literal) => Some(literal),
        Escapes::None => None,
    };
    let mut slack = row.limit;
    let mut unbounded = None;
    for &(view, factor) in &row.terms {
        match trail.lower(view) {
            NO_BOUND if unbounded.is_some() || last.is_some() => return Ok(()),
            NO_BOUND => unbounded = Some((view, factor)),
            lower => slack -= i128::from(factor) * i128::from(lower),
        }
    }
    match (unbounded, last) {
        (Some((view, factor)), _) => {
            tighten(trail, view.opposite(), -slack.div_euclid(factor.into()))
        }
        (None, Some(escape)) if slack < 0 => trail.infer(escape, reason),
        (None, Some(_)) => Ok(()),
        (None, None) if slack < 0 => Err(reason),
        (None, None) => {
            for &(view, factor) in &row.terms {
                if i128::from(factor) * i128::from(trail.width(view)) > slack {
                    let room = if factor == 1 { slack } else { slack / i128::from(factor) };
                    tighten(trail, view.opposite(), -(i128::from(trail.lower(view)) + room))?;
                }
            }
            Ok(())
        }
    }
}

pub fn differ(row: &Row, reason: Reason, trail: &mut Trail) -> Result<(), Reason> {
    let mut rest = row.limit;
    let mut open = None;
    for &(view, factor) in &row.terms {
        if trail.is_fixed(view) {
            rest -= i128::from(factor) * i128::from(trail.lower(view));
        } else if open.replace((view, factor)).is_some() {
            return Ok(());
        }
    }
    match (open, escapes(row, trail)) {
        (None, Escapes::None) if rest == 0 => Err(reason),
        (None, Escapes::Last(escape)) if rest == 0 => trail.infer(escape, reason),
        (Some((view, factor)), Escapes::None) => {
            for (view, rest) in [(view, rest), (view.opposite(), -rest)] {
                let lower = trail.lower(view);
                if lower != NO_BOUND && i128::from(factor) * i128::from(lower) == rest {
                    trail.infer(view.at_least(lower + 1), reason)?;
                }
            }
            Ok(())
        }
        _ => Ok(()),
    }
}

pub fn multiply(
    product: Product,
    trail: &mut Trail,
    mut tighten: impl Tighten,
) -> Result<(), Reason> {
    let [z, x, y] = product.views;
    for (z, x) in [(z, x), (z.opposite(), x.opposite())] {
        least_product(trail, x, y).map_or(Ok(()), |least| tighten(trail, z, least))?;
    }
    for (x, y) in [(x, y), (y, x)] {
        for (z, x) in [(z, x), (z.opposite(), x.opposite())] {
            least_quotient(trail, z, y).map_or(Ok(()), |least| tighten(trail, x, least))?;
        }
    }
    Ok(())
}

fn ends(trail: &Trail, view: View) -> Option<[i128; 2]> {
    trail.is_bounded(view).then(|| [trail.lower(view).into(), trail.upper(view).into()])
}

fn least_product(trail: &Trail, x: View, y: View) -> Option<i128> {
    let ys = ends(trail, y)?;
    ends(trail, x)?.into_iter().flat_map(|x| ys.map(|y| x * y)).min()
}

/// The least integer that is the quotient of two views, if the divisor cannot be zero.
fn least_quotient(trail: &Trail, dividend: View, divisor: View) -> Option<i128> {
    if trail.upper(divisor) < 0 {
        return least_quotient(trail, dividend.opposite(), divisor.opposite());
    }
    let divisors = ends(trail, divisor).filter(|ends| ends[0] > 0)?;
    let least = Some(trail.lower(dividend)).filter(|&it| it != NO_BOUND)?;
    divisors.into_iter().map(|divisor| -(-i128::from(least)).div_euclid(divisor)).min()
}
