//! A simplex on columns with bounds that come and go, after Dutertre and de Moura.
//!
//! Each row defines a basic column by the others. Those keep within their bounds; `repair` brings
//! the basic ones within theirs, or names the bounds that cannot all hold.

use std::collections::BTreeSet;

use super::trail::Literal;
use super::value::{Value, inverse};
use crate::exact::Rational;
use crate::proof::bounds::ConstraintId;

/// After this many pivots of one repair, Bland's rule takes over, under which none is repeated.
const FREE_PIVOTS: usize = 200;

/// Why a bound holds.
#[derive(Clone, Copy)]
pub enum Support {
    Literal(Literal),
    /// The id of a row, and its index in the relaxation.
    Row(ConstraintId, usize),
}

/// Bounds that cannot all hold, each with its multiplier.
pub type Infeasible = Vec<(Support, Rational)>;
pub type Terms = Vec<(usize, Rational)>;

pub enum Repair {
    Feasible,
    Infeasible(Infeasible),
    Paused,
}

pub enum Climb {
    Summit,
    /// A change of each of these columns, which can be made again and again.
    Endless(Terms),
    Paused,
}

struct Column {
    value: Value,
    /// The upper limit, then the lower.
    limits: [Option<(Value, Support)>; 2],
    /// Its row, in the order of the columns, if it is basic.
    row: Option<Terms>,
    /// The basic columns whose rows have it.
    users: BTreeSet<usize>,
}

struct Undo {
    level: u32,
    column: usize,
    is_lower: bool,
    limit: Option<(Value, Support)>,
}

#[derive(Default)]
pub struct Simplex {
    columns: Vec<Column>,
    /// The basic columns that may be out of bounds.
    suspects: BTreeSet<usize>,
    undo: Vec<Undo>,
    pivots: usize,
}

impl Simplex {
    pub fn len(&self) -> usize {
        self.columns.len()
    }

    pub fn add_column(&mut self) -> usize {
        self.columns.push(Column {
            value: Value::ZERO,
            limits: [None, None],
            row: None,
            users: BTreeSet::new(),
        });
        self.len() - 1
    }

    /// A new column that equals a sum of others.
    pub fn add_sum(&mut self, terms: &Terms) -> usize {
        let basic = self.add_column();
        self.columns[basic].row = Some(Vec::new());
        for (column, factor) in terms {
            let row =
                self.columns[*column].row.clone().unwrap_or_else(|| vec![(*column, Rational::ONE)]);
            self.add_to_row(basic, factor, &row, None);
            self.columns[basic].value =
                self.value(basic).plus_multiple(factor, self.value(*column));
        }
        basic
    }

    pub fn value(&self, column: usize) -> &Value {
        &self.columns[column].value
    }

    pub fn limit(&self, column: usize, is_lower: bool) -> Option<&Value> {
        self.columns[column].limits[usize::from(is_lower)].as_ref().map(|limit| &limit.0)
    }

    pub fn restrict(
        &mut self,
        column: usize,
        is_lower: bool,
        limit: (Value, Support),
        level: u32,
    ) -> Result<(), Infeasible> {
        let is_inside = |a: &Value, b: &Value| if is_lower { a > b } else { a < b };
        if self.limit(column, is_lower).is_some_and(|known| !is_inside(&limit.0, known)) {
            return Ok(());
        }
        if let Some((other, support)) = &self.columns[column].limits[usize::from(!is_lower)]
            && is_inside(&limit.0, other)
        {
            return Err(vec![(limit.1, Rational::ONE), (*support, Rational::ONE)]);
        }
        if self.columns[column].row.is_some() {
            self.suspects.insert(column);
        } else if is_inside(&limit.0, self.value(column)) {
            self.shift(column, &self.value(column).steps_to(&limit.0, &Rational::ONE));
        }
        let limit = self.columns[column].limits[usize::from(is_lower)].replace(limit);
        self.undo.push(Undo { level, column, is_lower, limit });
        Ok(())
    }

    pub fn backtrack(&mut self, level: u32) {
        while let Some(undo) = self.undo.pop_if(|it| it.level > level) {
            self.columns[undo.column].limits[usize::from(undo.is_lower)] = undo.limit;
        }
    }

    pub fn repair(&mut self, steps: &mut u64, most_steps: u64) -> Repair {
        while let Some(&basic) = self.suspects.first() {
            let value = self.value(basic);
            let low = self.limit(basic, true).filter(|&it| value < it).map(|it| (true, it.clone()));
            let high =
                || self.limit(basic, false).filter(|&it| value > it).map(|it| (false, it.clone()));
            let (Some((must_rise, target)), Some(row)) =
                (low.or_else(high), &self.columns[basic].row)
            else {
                self.suspects.remove(&basic);
                continue;
            };
            let mut movable = row
                .iter()
                .filter(|(it, factor)| self.can_move(*it, factor.is_positive() == must_rise));
            let entering = match self.pivots < FREE_PIVOTS {
                true => movable.min_by_key(|term| self.columns[term.0].users.len()),
                false => movable.next(),
            };
            let Some((entering, factor)) = entering.cloned() else {
                self.pivots = 0;
                return Repair::Infeasible(self.blame(basic, must_rise));
            };
            self.shift(entering, &value.steps_to(&target, &factor));
            *steps += self.pivot(basic, entering);
            self.pivots += 1;
            if *steps > most_steps {
                return Repair::Paused;
            }
        }
        self.pivots = 0;
        Repair::Feasible
    }

    /// The bounds that keep a basic column from reaching its own.
    fn blame(&self, basic: usize, must_rise: bool) -> Infeasible {
        let support = |column: usize, is_lower| {
            Some(self.columns[column].limits[usize::from(is_lower)].as_ref()?.1)
        };
        let terms = self.columns[basic].row.iter().flatten();
        let others = terms.filter_map(|(it, factor)| {
            Some((support(*it, factor.is_positive() != must_rise)?, factor.abs()))
        });
        others.chain(support(basic, must_rise).map(|it| (it, Rational::ONE))).collect()
    }

    /// From a feasible point, moves a column as far up or down as the bounds allow.
    pub fn climb(&mut self, goal: usize, is_up: bool, steps: &mut u64, most_steps: u64) -> Climb {
        while *steps <= most_steps {
            let row = self.columns[goal].row.clone().unwrap_or_else(|| vec![(goal, Rational::ONE)]);
            let mut ways = row.iter().map(|(it, factor)| (*it, factor.is_positive() == is_up));
            let Some((entering, rises)) = ways.find(|&(it, rises)| self.can_move(it, rises)) else {
                return Climb::Summit;
            };
            let sign = Rational::from(if rises { 1 } else { -1 });
            let users = self.columns[entering].users.iter();
            let mut rates: Terms =
                users.map(|&it| (it, self.factor(it, entering) * &sign)).collect();
            rates.push((entering, sign.clone()));
            let room = |(it, rate): &(usize, Rational)| {
                Some((self.value(*it).steps_to(self.limit(*it, rate.is_negative())?, rate), *it))
            };
            let Some((distance, blocking)) = rates.iter().filter_map(room).min() else {
                return Climb::Endless(rates);
            };
            self.shift(entering, &Value::ZERO.plus_multiple(&sign, &distance));
            *steps += if blocking == entering { 1 } else { self.pivot(blocking, entering) };
        }
        Climb::Paused
    }

    /// A δ at which every bound that holds of the values still does.
    pub fn delta(&self) -> Rational {
        let half = inverse(&2.into());
        let mut delta = Rational::ONE;
        for (index, column) in self.columns.iter().enumerate() {
            let lower = self.limit(index, true).map(|it| (it, &column.value));
            for (low, high) in
                lower.into_iter().chain(self.limit(index, false).map(|it| (&column.value, it)))
            {
                let gap = low.steps_to(high, &Rational::ONE);
                while gap.real.is_positive()
                    && gap.real.plus_product(&delta, &gap.tiny).is_negative()
                {
                    delta = &delta * &half;
                }
            }
        }
        delta
    }

    fn can_move(&self, column: usize, is_up: bool) -> bool {
        self.limit(column, !is_up) != Some(self.value(column))
    }

    fn factor(&self, basic: usize, column: usize) -> Rational {
        let row = self.columns[basic].row.as_deref().unwrap_or_default();
        row.binary_search_by_key(&column, |term| term.0)
            .map_or(Rational::ZERO, |at| row[at].1.clone())
    }

    /// Changes a column that is not basic, and with it those that depend on it.
    fn shift(&mut self, column: usize, change: &Value) {
        self.columns[column].value = self.value(column).plus_multiple(&Rational::ONE, change);
        let users = std::mem::take(&mut self.columns[column].users);
        for &user in &users {
            self.columns[user].value =
                self.value(user).plus_multiple(&self.factor(user, column), change);
            if self.columns[user].limits.iter().any(Option::is_some) {
                self.suspects.insert(user);
            }
        }
        self.columns[column].users = users;
    }

    /// Gives the work that it took.
    fn pivot(&mut self, leaving: usize, entering: usize) -> u64 {
        let scale = inverse(&self.factor(leaving, entering));
        let old = self.columns[leaving].row.take().unwrap_or_default();
        old.iter().for_each(|term| _ = self.columns[term.0].users.remove(&leaving));
        let others = old.iter().filter(|term| term.0 != entering);
        let mut row: Terms = others.map(|(it, factor)| (*it, -(factor * &scale))).collect();
        row.insert(row.partition_point(|term| term.0 < leaving), (leaving, scale));
        let users = std::mem::take(&mut self.columns[entering].users);
        for &user in &users {
            self.add_to_row(user, &self.factor(user, entering), &row, Some(entering));
        }
        row.iter().for_each(|term| _ = self.columns[term.0].users.insert(entering));
        let weight: u64 = row.iter().map(|term| 2 + term.1.bits() / 4).sum();
        self.columns[entering].row = Some(row);
        self.suspects.insert(entering);
        weight * (1 + users.len() as u64)
    }

    /// Adds a multiple of some terms to the row of a basic column, and drops one column from it.
    fn add_to_row(
        &mut self,
        basic: usize,
        multiplier: &Rational,
        terms: &Terms,
        dropped: Option<usize>,
    ) {
        let old = self.columns[basic].row.take().unwrap_or_default();
        let mut row = Vec::with_capacity(old.len() + terms.len());
        let mut old = old.into_iter().filter(|term| Some(term.0) != dropped).peekable();
        for (column, factor) in terms {
            row.extend(std::iter::from_fn(|| old.next_if(|term| term.0 < *column)));
            let users = &mut self.columns[*column].users;
            match old
                .next_if(|term| term.0 == *column)
                .map(|it| it.1.plus_product(multiplier, factor))
            {
                Some(sum) if sum.is_zero() => _ = users.remove(&basic),
                Some(sum) => row.push((*column, sum)),
                None => {
                    users.insert(basic);
                    row.push((*column, multiplier * factor));
                }
            }
        }
        row.extend(old);
        self.columns[basic].row = Some(row);
    }
}
