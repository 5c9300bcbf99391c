//! Sets. A set variable is a boolean for each number that it may hold.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use rug::{Integer, Rational};

use super::ItemError;
use crate::oracle::model::{Expr, Op};

/// The most numbers in a set that must be taken one by one.
const MOST_MEMBERS: usize = 1 << 20;

#[derive(Clone, Debug)]
pub enum Set {
    Fixed(Rc<[Interval]>),
    /// For each number that it may hold, the formula that says whether it does.
    Flags(Rc<BTreeMap<Integer, Expr>>),
}

/// Both bounds are included. One that is missing is infinite.
#[derive(Clone, Debug)]
pub struct Interval {
    pub low: Option<Rational>,
    pub high: Option<Rational>,
}

impl Interval {
    fn single(&self) -> Option<&Rational> {
        self.low.as_ref().filter(|_| self.low == self.high)
    }

    fn holds(&self, number: &Expr) -> Expr {
        match [&self.low, &self.high].map(|bound| bound.clone().map(Expr::Num)) {
            [Some(low), Some(high)] => Expr::op(Op::Range, [number.clone(), low, high]),
            [Some(low), None] => Expr::op(Op::Le, [low, number.clone()]),
            [None, Some(high)] => Expr::op(Op::Le, [number.clone(), high]),
            [None, None] => Expr::truth(true),
        }
    }

    fn integers(&self) -> Option<(Integer, usize)> {
        let [low, high] =
            [&self.low, &self.high].map(|it| it.as_ref().filter(|it| it.is_integer()));
        let count: Integer = high?.numer().clone() - low?.numer() + 1;
        Some((low?.numer().clone(), count.max(Integer::ZERO).to_usize()?))
    }
}

pub fn all(formulas: impl IntoIterator<Item = Expr>) -> Expr {
    Expr::op(Op::All, [Expr::Array(formulas.into_iter().collect())])
}

fn any(mut formulas: Vec<Expr>) -> Expr {
    match formulas.len() {
        1 => formulas.remove(0),
        _ => Expr::op(Op::Any, [Expr::Array(formulas)]),
    }
}

impl Set {
    /// The numbers that it may hold, in increasing order.
    pub fn universe(&self) -> Result<BTreeSet<Integer>, ItemError> {
        let intervals = match self {
            Set::Flags(flags) => return Ok(flags.keys().cloned().collect()),
            Set::Fixed(intervals) => intervals,
        };
        let mut universe = BTreeSet::new();
        let mut room = MOST_MEMBERS;
        for interval in intervals.iter() {
            let Some((low, count)) = interval.integers().filter(|&(_, count)| count <= room) else {
                let reason = format!("a set is not made of at most {MOST_MEMBERS} integers");
                return Err(ItemError::Unsupported(reason));
            };
            room -= count;
            universe.extend((0..count).map(|step| low.clone() + step));
        }
        Ok(universe)
    }

    pub fn is_bounded(&self) -> bool {
        let is_infinite = |it: &Interval| it.low.is_none() || it.high.is_none();
        !matches!(self, Set::Fixed(intervals) if intervals.iter().any(is_infinite))
    }

    pub fn is_natural(&self) -> bool {
        let is_natural = |it: &Interval| it.low.as_ref().is_some_and(|low| *low >= 0);
        matches!(self, Set::Fixed(intervals) if intervals.iter().all(is_natural))
    }

    /// The formula that says whether it holds a given integer.
    pub fn flag(&self, number: &Integer) -> Expr {
        match self {
            Set::Flags(flags) => flags.get(number).cloned().unwrap_or(Expr::truth(false)),
            Set::Fixed(intervals) => Expr::truth(intervals.iter().any(|Interval { low, high }| {
                low.as_ref().is_none_or(|it| it <= number)
                    && high.as_ref().is_none_or(|it| it >= number)
            })),
        }
    }

    /// The formula that says whether it holds the value of an expression.
    pub fn holds(&self, number: &Expr) -> Expr {
        match (self, number) {
            (Set::Flags(_), Expr::Num(value)) if value.is_integer() => self.flag(value.numer()),
            (Set::Flags(flags), _) => {
                let case = |(value, flag): (&Integer, &Expr)| {
                    let is_it = Expr::op(Op::Eq, [number.clone(), Expr::Num(value.into())]);
                    Expr::op(Op::And, [is_it, flag.clone()])
                };
                any(flags.iter().map(case).collect())
            }
            (Set::Fixed(intervals), _) => {
                let singles = intervals.iter().map(|it| it.single().cloned().map(Expr::Num));
                match singles.collect::<Option<Vec<_>>>() {
                    Some(values) => Expr::op(Op::Member, [number.clone(), Expr::Array(values)]),
                    None => any(intervals.iter().map(|it| it.holds(number)).collect()),
                }
            }
        }
    }

    pub fn size(&self) -> Result<Expr, ItemError> {
        let flags = self.universe()?.iter().map(|it| self.flag(it)).collect();
        Ok(Expr::op(Op::Sum, [Expr::Array(flags)]))
    }

    pub fn is_within(&self, other: &Set) -> Result<Expr, ItemError> {
        let implication = |it| Expr::op(Op::Implies, [self.flag(it), other.flag(it)]);
        Ok(all(self.universe()?.iter().map(implication)))
    }

    pub fn equals(&self, other: &Set) -> Result<Expr, ItemError> {
        Ok(all(self.paired(other)?.map(|(_, flags)| Expr::op(Op::Iff, flags))))
    }

    pub fn is_less(&self, other: &Set) -> Result<Expr, ItemError> {
        let (first, second) = self.paired(other)?.map(|(_, [a, b])| (a, b)).unzip();
        Ok(Expr::op(Op::SetLess, [Expr::Array(first), Expr::Array(second)]))
    }

    /// The set of the numbers on whose two flags a connective holds. It must fail on two zeros.
    pub fn combined(&self, connective: Op, other: &Set) -> Result<Set, ItemError> {
        let flags =
            self.paired(other)?.map(|(number, flags)| (number, Expr::op(connective, flags)));
        Ok(Set::Flags(Rc::new(flags.collect())))
    }

    fn paired(&self, other: &Set) -> Result<impl Iterator<Item = (Integer, [Expr; 2])>, ItemError> {
        let mut universe = self.universe()?;
        universe.append(&mut other.universe()?);
        Ok(universe.into_iter().map(move |it| (it.clone(), [self.flag(&it), other.flag(&it)])))
    }
}
