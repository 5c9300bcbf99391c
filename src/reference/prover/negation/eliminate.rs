//! Hidden variables that only linear constraints speak of, removed by Gauss and by Fourier.

use std::collections::BTreeSet;

use rug::Rational;

use super::opposite::fresh;
use crate::reference::kernel::farkas::{Row, Sense, add_scaled};
use crate::reference::meaning::number::to_exact;
use crate::syntax::{Block, Goal, Number, Relation, Term, TermId};

/// The most rows that eliminating one variable may make.
const MOST_ROWS: usize = 2_000;

impl Row {
    /// This plus the multiple of `other` that leaves out `unknown`, which both have.
    fn without(&self, unknown: usize, other: &Row) -> Row {
        let factor = -Rational::from(&self.terms[&unknown] / &other.terms[&unknown]);
        let mut row = Row { sense: self.sense.max(other.sense), ..self.clone() };
        add_scaled(&mut row.terms, &factor, &other.terms);
        row.constant += factor * &other.constant;
        row
    }
}

/// Rows that hold just where `rows` do for some values of the hidden unknowns.
pub fn eliminate(rows: Vec<Row>, is_hidden: impl Fn(usize) -> bool) -> Option<BTreeSet<Row>> {
    let mut rows: BTreeSet<Row> = rows.into_iter().collect();
    let hidden = |row: &Row| row.terms.keys().copied().find(|&at| is_hidden(at));
    loop {
        let candidates = rows.iter().filter_map(|row| Some((hidden(row)?, row)));
        let Some((unknown, first)) = candidates.min_by_key(|(_, row)| row.sense) else {
            return Some(rows);
        };
        let (with, others): (Vec<&Row>, Vec<&Row>) =
            rows.iter().partition(|row| row.terms.contains_key(&unknown));
        let pairs: Vec<(&Row, &Row)> = if first.sense == Sense::Zero {
            with.into_iter().map(|row| (row, first)).collect()
        } else {
            let (lower, upper): (Vec<&Row>, Vec<&Row>) =
                with.into_iter().partition(|row| row.terms[&unknown] > 0);
            if lower.len() * upper.len() > MOST_ROWS {
                return None;
            }
            lower.iter().flat_map(|&low| upper.iter().map(move |&high| (low, high))).collect()
        };
        let sums = pairs.into_iter().map(|(row, other)| row.without(unknown, other).normalised());
        rows = others.into_iter().cloned().chain(sums).filter(|row| !row.always_holds()).collect();
    }
}

/// The cases in which reals break a row. `term` gives the term of each of its unknowns.
pub fn violations(terms: &mut Term, row: &Row, term: impl Fn(usize) -> TermId) -> Vec<Block> {
    let number = |terms: &mut Term, value: &Rational| terms.number(Number::Exact(to_exact(value)));
    let (zero, mut sum) = (number(terms, Rational::ZERO), number(terms, &row.constant));
    let mut goals = Block::new();
    for (&at, coefficient) in &row.terms {
        let (factor, product, next) = (number(terms, coefficient), fresh(terms), fresh(terms));
        goals.push(Goal::Relation(Relation::Times, vec![product, factor, term(at)]));
        goals.push(Goal::Relation(Relation::Plus, vec![next, sum, product]));
        sum = next;
    }
    let comparisons: &[Relation] = match row.sense {
        Sense::Zero => &[Relation::Lt, Relation::Gt],
        Sense::NonNegative => &[Relation::Lt],
        Sense::Positive => &[Relation::Le],
    };
    let case = |&relation| [&goals[..], &[Goal::Relation(relation, vec![sum, zero])]].concat();
    comparisons.iter().map(case).collect()
}
