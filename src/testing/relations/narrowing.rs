//! Axiom 11: no solution is lost, every bound is the best, and a second call changes nothing.

use super::boxes::{self, Scale};
use super::{Verdict, for_each_relation, is_numeric};
use crate::engine::domain::{Interval, IntervalSet};
use crate::engine::relations::description;
use crate::engine::relations::numeric::{Status, narrow, narrow_union};
use crate::proof;
use crate::reference::meaning::numeric::{Judge, Known, NumericError, tightness};
use crate::syntax::{Intervals, Relation};
use crate::testing::property::Dice;
use crate::testing::queries::Trouble;

type Narrowing = fn(Relation, &mut [IntervalSet]) -> Status;

fn narrow_hulls(relation: Relation, arguments: &mut [IntervalSet]) -> Status {
    let mut hulls: Vec<_> = arguments.iter().map(IntervalSet::hull).collect();
    let status = narrow(relation, &mut hulls);
    for (argument, hull) in arguments.iter_mut().zip(hulls) {
        *argument = hull.into();
    }
    status
}

pub fn stated(unions: &[IntervalSet]) -> Vec<Vec<proof::Interval>> {
    let piece = |x: &Interval| proof::Interval {
        low: x.low(),
        low_open: x.low_open(),
        high: x.high(),
        high_open: x.high_open(),
    };
    unions.iter().map(|union| union.pieces().iter().map(piece).collect()).collect()
}

pub fn known(stated: &[Vec<proof::Interval>]) -> Vec<Known<'_>> {
    stated.iter().map(|pieces| Known::Within(pieces)).collect()
}

#[derive(Debug, PartialEq, thiserror::Error)]
enum WrongNarrowing {
    #[error(transparent)]
    Refused(#[from] NumericError),
    #[error("an argument grew")]
    Grew,
    #[error("a second call changes it")]
    NotIdempotent,
    #[error("it is not entailed")]
    NotEntailed,
    #[error("argument {0} has no solution in {1:?}")]
    Slack(usize, proof::Interval),
}

/// Whether the manual promises the best narrowing on this box.
fn must_be_best(relation: Relation, arguments: &[IntervalSet]) -> bool {
    let hulls: Vec<_> = arguments.iter().map(IntervalSet::hull).collect();
    let within = |x: &Interval, limit: f32| x.is_subset(Interval::new(-limit, false, limit, false));
    match (relation, &hulls[..]) {
        _ if description::Narrowing::of(relation) == description::Narrowing::Best => true,
        (Relation::Mod, [_, b, c]) => c.is_point() || (within(b, 15.) && c.low() >= 0.5),
        (Relation::Gcd | Relation::Lcm, [_, b, c]) => {
            [b, c].iter().all(|x| x.is_point() || within(x, 31.))
        }
        _ => hulls.last().is_some_and(|x| within(x, 3e10)),
    }
}

fn judge(
    relation: Relation,
    before: &[IntervalSet],
    narrowing: Narrowing,
) -> Result<Option<Vec<IntervalSet>>, WrongNarrowing> {
    let mut after = before.to_vec();
    let status = narrowing(relation, &mut after);
    let (given, kept) = (stated(before), stated(&after));
    let mut judge = Judge::default();
    if status == Status::Failed {
        judge.refutes(relation, &known(&given))?;
        return Ok(None);
    }
    for (position, pieces) in kept.iter().enumerate() {
        if !after[position].is_subset(&before[position]) {
            return Err(WrongNarrowing::Grew);
        }
        judge.narrows(relation, &known(&given), position, pieces)?;
    }
    let mut again = after.clone();
    if narrowing(relation, &mut again) == Status::Failed || again != after {
        return Err(WrongNarrowing::NotIdempotent);
    }
    if status == Status::Entailed && !tightness::is_entailed(relation, &known(&kept))? {
        return Err(WrongNarrowing::NotEntailed);
    }
    for (position, pieces) in kept.iter().enumerate().filter(|_| must_be_best(relation, before)) {
        if let Some(slack) = tightness::slack(relation, &known(&given), position, pieces)? {
            return Err(WrongNarrowing::Slack(position, slack));
        }
    }
    Ok(Some(after))
}

fn report(
    relation: Relation,
    before: &[IntervalSet],
    narrowing: Narrowing,
    fault: WrongNarrowing,
) -> Trouble {
    let mut after = before.to_vec();
    let status = narrowing(relation, &mut after);
    format!("{before:?} gave {status:?} {after:?}: {fault}").replace("IntervalSet", "").into()
}

fn check(relation: Relation, before: &[IntervalSet], narrowing: Narrowing) -> Verdict {
    let after = judge(relation, before, narrowing);
    after.map(|after| after.is_some()).map_err(|fault| report(relation, before, narrowing, fault))
}

pub fn any_scale(random: &mut Dice) -> Scale {
    random.pick(&[Scale::Small, Scale::Any, Scale::Any])
}

pub fn is_sound_and_tight(relation: Relation, intervals: Intervals, random: &mut Dice) -> Verdict {
    let scale = any_scale(random);
    if intervals == Intervals::Union {
        return check(relation, &boxes::of_unions(random, scale, relation), narrow_union);
    }
    let before = boxes::of_intervals(random, scale, relation).into_iter().map(IntervalSet::from);
    check(relation, &before.collect::<Vec<_>>(), narrow_hulls)
}

/// Tight ends do not show that a piece has no gap inside, so parts of it are narrowed to as well.
#[test]
fn on_small_boxes_a_union_has_every_gap() {
    let cases = |relation| if is_numeric(relation) { 40 } else { 0 };
    for_each_relation(cases, |relation, random| {
        let before = boxes::of_unions(random, Scale::Small, relation);
        let mut after = before.clone();
        if narrow_union(relation, &mut after) == Status::Failed {
            return Ok(false);
        }
        let many_quotients = relation == Relation::Mod && before[2].hull().low() < 0.5;
        for position in (0..after.len()).cycle().take(if many_quotients { 0 } else { 12 }) {
            let probe = after[position].intersect(&boxes::interval(random, Scale::Small).into());
            let pieces = &stated(&[probe])[0];
            let fault = match tightness::slack(relation, &known(&stated(&before)), position, pieces)
            {
                Ok(None) => continue,
                Ok(Some(slack)) => WrongNarrowing::Slack(position, slack),
                Err(error) => error.into(),
            };
            return Err(report(relation, &before, narrow_union, fault));
        }
        Ok(true)
    });
}

#[test]
fn a_narrowing_that_is_wrong_by_one_end_is_caught() {
    let before = [Interval::ALL, Interval::UNIT].map(IntervalSet::from);
    let fault = |narrowing: Narrowing| judge(Relation::Square, &before, narrowing).unwrap_err();
    let opened = fault(|_, arguments| {
        arguments[0] = Interval::UNIT.without(1.).into();
        Status::Pending
    });
    assert!(matches!(
        opened,
        WrongNarrowing::Refused(NumericError::LostSolution { position: 0, .. })
    ));
    let wide = fault(|_, arguments| {
        arguments[0] = Interval::new(0., false, 1f32.next_up(), true).into();
        Status::Pending
    });
    assert!(matches!(wide, WrongNarrowing::Slack(0, _)));
    let dropped = fault(|relation, arguments| {
        narrow_hulls(relation, arguments);
        Status::Entailed
    });
    assert_eq!(dropped, WrongNarrowing::NotEntailed);
}
