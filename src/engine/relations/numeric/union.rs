//! Axiom 11 on unions of intervals. Each choice of pieces is a box, which is cut into cases until
//! the solutions in each leave no gap in any argument.

use std::collections::VecDeque;

use smallvec::SmallVec;

use super::{Status, cases, narrow};
use crate::engine::domain::{Interval, IntervalSet, MAX_PIECES};
use crate::syntax::Relation;

/// The most boxes that one pass cuts. Any others are kept whole, with their gaps.
pub const MAX_CUTS: u64 = 2048;

type Region = SmallVec<[Interval; 4]>;

/// What is known of the gaps in a narrowed box.
pub enum Cases {
    /// There is none, except between the integers of an argument that is always an integer.
    Connected,
    /// These smaller boxes hold every solution, and are to be looked at in turn.
    Split(Vec<Region>),
    /// These narrowed and connected boxes hold every solution.
    Exactly(Vec<Region>),
}

impl Cases {
    pub const SIGNS: [Interval; 3] = [Interval::NEGATIVE, Interval::ZERO, Interval::POSITIVE];

    pub fn exactly(boxes: impl Iterator<Item = [Interval; 3]>) -> Self {
        Self::Exactly(boxes.map(|part| Region::from_slice(&part)).collect())
    }

    /// One case for each of the `parts` that the argument at `position` meets.
    pub fn split(
        whole: &[Interval],
        position: usize,
        parts: impl IntoIterator<Item = Interval>,
    ) -> Self {
        let case = |part: Interval| {
            let mut case = Region::from_slice(whole);
            case[position] = case[position].intersect(part);
            (!case[position].is_empty()).then_some(case)
        };
        let cases: Vec<_> = parts.into_iter().filter_map(case).collect();
        if cases.len() > 1 { Self::Split(cases) } else { Self::Connected }
    }

    /// Cuts a set at its gaps only: the parts that touch are joined first.
    pub fn at_gaps(
        whole: &[Interval],
        position: usize,
        parts: impl IntoIterator<Item = Interval>,
    ) -> Self {
        let apart = IntervalSet::from(whole[position]).restricted_to(parts);
        Self::split(whole, position, apart.pieces().iter().copied())
    }

    pub fn halved(whole: &[Interval], position: usize) -> Self {
        let halves = whole[position].halves();
        halves
            .map_or(Self::Connected, |(lower, upper)| Self::split(whole, position, [lower, upper]))
    }

    /// Cuts the first argument that has more than one sign.
    pub fn by_sign(whole: &[Interval]) -> Option<Self> {
        let mixed =
            whole.iter().position(|&x| Interval::ZERO.is_subset(x) && x != Interval::ZERO)?;
        Some(Self::split(whole, mixed, Self::SIGNS))
    }
}

/// Narrows each argument to the smallest union that holds its value in every solution, as far as the
/// limits on pieces and cuts allow. Each result is a subset of its input, and a second call changes nothing.
pub fn narrow_union(relation: Relation, arguments: &mut [IntervalSet]) -> Status {
    // A pass that met a limit may leave work for the next.
    loop {
        let (parts, entailed) = project(relation, arguments);
        let mut changed = false;
        for (position, (argument, parts)) in arguments.iter_mut().zip(parts).enumerate() {
            let narrowed = if is_integer(relation, position) {
                integers_within(argument, parts)
            } else {
                argument.restricted_to(parts)
            };
            if narrowed.is_empty() {
                return Status::Failed;
            }
            changed |= narrowed != *argument;
            *argument = narrowed;
        }
        if !changed {
            return Status::of(true, entailed);
        }
    }
}

/// Intervals that cover each argument's values in the solutions, and whether every point is a solution.
fn project(relation: Relation, arguments: &[IntervalSet]) -> (Vec<Vec<Interval>>, bool) {
    let mut parts = vec![Vec::new(); arguments.len()];
    let mut keep = |region: &[Interval]| {
        for (parts, &part) in parts.iter_mut().zip(region) {
            if parts.last().is_none_or(|&last| !part.is_subset(last)) {
                parts.push(part);
            }
        }
    };
    let (mut entailed, mut cuts) = (true, 0);
    let mut waiting = VecDeque::new();
    let mut choices = choices(arguments);
    while let Some(whole) = choices.next().or_else(|| waiting.pop_front()) {
        let mut region = whole.clone();
        let status = narrow(relation, &mut region);
        entailed &= status == Status::Entailed && region == whole;
        match status {
            Status::Failed => {}
            Status::Pending if cuts < MAX_CUTS => match cases(relation, &region) {
                Cases::Connected => keep(&region),
                Cases::Exactly(cases) => cases.iter().for_each(|case| keep(case)),
                Cases::Split(cases) => {
                    cuts += 1;
                    waiting.extend(cases);
                }
            },
            _ => keep(&region),
        }
    }
    (parts, entailed)
}

/// Every way to take one piece of each argument.
fn choices(arguments: &[IntervalSet]) -> impl Iterator<Item = Region> {
    let count = arguments.iter().map(|argument| argument.pieces().len()).product();
    (0..count).map(move |mut number: usize| {
        let piece = |pieces: &[Interval]| {
            let piece = pieces[number % pieces.len()];
            number /= pieces.len();
            piece
        };
        arguments.iter().map(IntervalSet::pieces).map(piece).collect()
    })
}

/// Whether an argument is an integer in every solution.
fn is_integer(relation: Relation, position: usize) -> bool {
    use Relation::*;
    match relation {
        Xor | Or | Impl | Equiv | Bnot | Bxor | Bor | Band | Bimpl | Bequiv => true,
        Int | Gcd | Lcm | Intdiv => true,
        Bint | Bnint | Bprime | Bnprime | Bgt | Blt | Bge | Ble | Bcc | Bco | Boc | Boo
        | Boutcc | Boutco | Boutoc | Boutoo | Floor | Ceil => position == 0,
        Power | Root => position == 2,
        _ => false,
    }
}

/// The integers of `argument` that lie in one of `parts`: each apart if they are few, else in runs.
fn integers_within(argument: &IntervalSet, parts: Vec<Interval>) -> IntervalSet {
    if let [only] = parts[..] {
        return argument.restricted_to(integers_apart(only));
    }
    let up_to_next = |x: Interval| match x.last_cell().as_point() {
        Some(last) if x.last_cell().is_subset(Interval::DENSE) => {
            x.hull(Interval::new(last, false, last + 1.0, true))
        }
        _ => x,
    };
    let runs = argument.restricted_to(parts.into_iter().map(up_to_next));
    runs.restricted_to(runs.pieces().iter().flat_map(|run| integers_apart(run.integers())))
}

/// The cells of the integers in `x`, unless they would be too many pieces.
fn integers_apart(x: Interval) -> SmallVec<[Interval; 4]> {
    let dense = x.intersect(Interval::DENSE).integers();
    if dense.is_empty() || dense.high() - dense.low() >= MAX_PIECES as f32 {
        return SmallVec::from_slice(&[x]);
    }
    let sparse = [Interval::DENSE.before(), Interval::DENSE.after()].map(|side| x.intersect(side));
    (dense.low() as i64..=dense.high() as i64).map(Interval::of_integer).chain(sparse).collect()
}
