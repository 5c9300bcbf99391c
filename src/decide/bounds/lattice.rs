//! Sums of integers that are worth a split, after Dillig, Dillig and Aiken's cuts from proofs.
//!
//! Splitting single integers never refutes `y = 2x, y = 2z + 1`. But the rows that are tight at
//! the point of the simplex make `x - z` a half, and a split of that sum ends the matter.

use super::simplex::Terms;
use super::value::inverse;
use super::{Referee, Searcher};
use crate::exact::Rational;
use crate::proof::bounds::Unknown;

/// A sum is looked for once in this many splits, at first.
pub const PERIOD: usize = 4;
/// The matrix is dense, so there is no search among more integers than this.
const MOST_COLUMNS: usize = 200;
/// A sum whose factors are longer than those of the rows by this much is seldom of use.
const MOST_EXTRA_BITS: u64 = 20;

impl<R: Referee> Searcher<R> {
    /// A new sum of integers with a fractional value at the point, if one is due.
    pub(super) fn fractional_sum(&mut self) -> Option<Terms> {
        let relaxation = &self.relaxation;
        // Each sum makes the simplex larger, so they become rarer.
        let round = relaxation.branchings / PERIOD;
        if !relaxation.branchings.is_multiple_of(PERIOD)
            || (round > 16 && round.isqrt().pow(2) != round)
        {
            return None;
        }
        let is_integer = |unknown: &Unknown| self.cells.view(*unknown).is_some();
        let mut unknowns: Vec<Unknown> =
            relaxation.columns.keys().copied().filter(is_integer).collect();
        unknowns.sort_unstable();
        if unknowns.len() > MOST_COLUMNS {
            return None;
        }
        // A bound that only a split has set would lead back to splitting that one integer.
        let is_stated = |unknown: &&Unknown| {
            let value = relaxation.value(**unknown).and_then(|it| it.real.to_i64());
            self.cells.view(**unknown).zip(value).is_some_and(|(view, value)| {
                !self.cells.is_wide[view.cell()] || self.branching.is_threshold(view.cell(), value)
            })
        };
        let singles = unknowns.iter().filter(is_stated);
        let singles = singles.map(|it| (vec![(*it, Rational::ONE)], relaxation.columns[it]));
        let sums = relaxation.sums.iter().map(|(terms, &column)| (terms.clone(), column));
        let mut tight = Vec::new();
        for (terms, column) in
            singles.chain(sums).filter(|it| it.0.iter().all(|term| is_integer(&term.0)))
        {
            let simplex = &relaxation.simplex;
            let is_at = |side: &bool| simplex.limit(column, *side) == Some(simplex.value(column));
            tight.push(([true, false].into_iter().filter(is_at).count(), terms));
        }
        // Equations go first: what they alone show holds on the whole branch.
        tight.retain(|it| it.0 > 0);
        tight.sort_by_key(|it| std::cmp::Reverse(it.0));
        let factor = |terms: &Terms, unknown| {
            terms
                .iter()
                .find(|term| term.0 == unknown)
                .map_or(Rational::ZERO, |term| term.1.clone())
        };
        let matrix: Vec<Vec<_>> =
            tight.iter().map(|it| unknowns.iter().map(|&x| factor(&it.1, x)).collect()).collect();
        let point: Vec<_> =
            unknowns.iter().filter_map(|&it| Some(relaxation.value(it)?.real.clone())).collect();
        self.steps += (matrix.len() * unknowns.len() * (8 + unknowns.len())) as u64 / 2;
        let sum = fractional_combination(matrix, &point)?;
        let terms: Terms = unknowns.into_iter().zip(sum).filter(|term| !term.1.is_zero()).collect();
        (terms.len() > 1).then_some(terms)
    }
}

/// Brings the rows to a triangular form by changes of variables that keep integers integers, until
/// one fixes a new variable at a fraction. Gives that variable as a sum of the old ones.
fn fractional_combination(
    mut matrix: Vec<Vec<Rational>>,
    point: &[Rational],
) -> Option<Vec<Rational>> {
    let count = point.len();
    let most_bits = matrix.iter().flatten().map(Rational::bits).max()? + MOST_EXTRA_BITS;
    let unit = |at| (0..count).map(|it| Rational::from(i64::from(it == at))).collect();
    let mut variables: Vec<Vec<Rational>> = (0..count).map(unit).collect();
    let mut free: Vec<usize> = (0..count).collect();
    for row in 0..matrix.len() {
        loop {
            let mut present: Vec<usize> =
                free.iter().copied().filter(|&it| !matrix[row][it].is_zero()).collect();
            present.sort_by_key(|&it| matrix[row][it].abs());
            let Some((&pivot, others)) = present.split_first() else { break };
            if variables[pivot].iter().any(|factor| factor.bits() > most_bits) {
                return None;
            }
            if others.is_empty() {
                let products = variables[pivot].iter().zip(point);
                if !products.fold(Rational::ZERO, |sum, (a, b)| sum.plus_product(a, b)).is_integer()
                {
                    return Some(variables.swap_remove(pivot));
                }
                free.retain(|&it| it != pivot);
            }
            for &other in others {
                let ratio = &matrix[row][other] * inverse(&matrix[row][pivot]);
                let quotient = (ratio + inverse(&2.into())).floor();
                matrix[row..]
                    .iter_mut()
                    .for_each(|it| it[other] = it[other].plus_product(&-&quotient, &it[pivot]));
                let pairs = variables[pivot].iter().zip(&variables[other]);
                variables[pivot] = pairs.map(|(a, b)| a.plus_product(&quotient, b)).collect();
            }
        }
    }
    None
}
