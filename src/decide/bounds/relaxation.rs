//! The rows that the simplex looks after, kept in step with the trail.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::clauses::Kind;
use super::import::{Cells, Meaning};
use super::simplex::{Infeasible, Repair, Simplex, Support, Terms};
use super::trail::{Literal, Trail, View};
use super::value::Value;
use super::{Halt, Referee, Searcher};
use crate::exact::Rational;
use crate::proof::bounds::{Bound, Comparison, ConstraintId, Inference, Row, Step, Unknown};

/// Unless an escape holds, a bound on a column holds.
struct Guarded {
    id: ConstraintId,
    escapes: Vec<Literal>,
    /// Its `unknown` is the column.
    bound: Bound<Rational>,
}

#[derive(Default)]
pub struct Relaxation {
    pub simplex: Simplex,
    /// The column of each unknown that has one.
    pub columns: IndexMap<Unknown, usize, FxBuildHasher>,
    /// The column of each sum of unknowns. Its first factor is positive.
    pub sums: IndexMap<Terms, usize, FxBuildHasher>,
    /// How often an integer was found to have a fractional value.
    pub branchings: usize,
    rows: Vec<Guarded>,
    /// The rows that a rising lower bound may leave with no escape.
    listeners: FxHashMap<View, Vec<usize>>,
    /// The simplex knows the entries and the rows before these positions.
    known_entries: usize,
    known_rows: usize,
}

impl Relaxation {
    /// Gives an unknown a column, if it has none. That needs every decision taken back.
    pub fn column(&mut self, unknown: Unknown) -> usize {
        *self.columns.entry(unknown).or_insert_with(|| {
            self.known_entries = 0;
            self.simplex.add_column()
        })
    }

    pub fn value(&self, unknown: Unknown) -> Option<&Value> {
        self.columns.get(&unknown).map(|&column| self.simplex.value(column))
    }

    /// Adds an inequality. No decision may be in force.
    pub fn add(&mut self, id: ConstraintId, escapes: Vec<Literal>, row: Row<Rational>) {
        let is_lower = row.terms.first().is_some_and(|term| term.1.is_negative());
        let signed = |number: Rational| if is_lower { -number } else { number };
        let terms: Terms = row.terms.into_iter().map(|(it, factor)| (it, signed(factor))).collect();
        let column = self.sums.get(&terms).copied().unwrap_or_else(|| {
            let on_columns =
                terms.iter().map(|(it, factor)| (self.column(*it), factor.clone())).collect();
            let column = self.simplex.add_sum(&on_columns);
            self.sums.insert(terms, column);
            column
        });
        for escape in &escapes {
            self.listeners.entry(escape.view.opposite()).or_default().push(self.rows.len());
        }
        let is_strict = row.comparison == Comparison::Below;
        let bound = Bound { unknown: column, is_lower, is_strict, value: signed(row.limit) };
        self.rows.push(Guarded { id, escapes, bound });
    }

    pub fn backtrack(&mut self, level: u32, entries: usize) {
        self.simplex.backtrack(level);
        self.known_entries = self.known_entries.min(entries);
    }

    /// Tells the simplex of the bounds that have come to hold.
    fn catch_up(
        &mut self,
        trail: &Trail,
        cells: &Cells,
        steps: &mut u64,
    ) -> Result<(), Infeasible> {
        let enforce = |simplex: &mut Simplex, index: usize| {
            let Guarded { id, escapes, bound } = &self.rows[index];
            if !escapes.iter().all(|&it| trail.is_false(it)) {
                return Ok(());
            }
            let limit = (Value::of(bound), Support::Row(*id, index));
            simplex.restrict(bound.unknown, bound.is_lower, limit, trail.level())
        };
        while let Some(entry) = trail.entries.get(self.known_entries) {
            let literal = entry.literal;
            self.known_entries += 1;
            *steps += 2;
            let (Meaning::Integer(unknown) | Meaning::Atom(Bound { unknown, .. })) =
                &cells.meanings[literal.view.cell()];
            if let Some(&column) =
                self.columns.get(unknown).filter(|_| trail.lower(literal.view) == literal.least)
            {
                let bound = cells.bound(literal);
                let limit = (Value::of(&bound), Support::Literal(literal));
                self.simplex.restrict(column, bound.is_lower, limit, trail.level())?;
            }
            let mut woken = self.listeners.get(&literal.view).into_iter().flatten();
            woken.try_for_each(|&index| enforce(&mut self.simplex, index))?;
        }
        while self.known_rows < self.rows.len() {
            self.known_rows += 1;
            enforce(&mut self.simplex, self.known_rows - 1)?;
        }
        Ok(())
    }
}

impl<R: Referee> Searcher<R> {
    /// Whether the simplex has a point within all bounds. If it has none, that becomes the next
    /// conflict; it may also have paused.
    pub(super) fn is_relaxation_feasible(&mut self, most_steps: u64) -> Result<bool, Halt> {
        if self.relaxation.simplex.len() == 0 {
            return Ok(true);
        }
        let repair = match self.relaxation.catch_up(&self.trail, &self.cells, &mut self.steps) {
            Ok(()) => self.relaxation.simplex.repair(&mut self.steps, most_steps),
            Err(infeasible) => Repair::Infeasible(infeasible),
        };
        match repair {
            Repair::Feasible => Ok(true),
            Repair::Paused => Ok(false),
            Repair::Infeasible(infeasible) => self.refute(infeasible).map(|()| false),
        }
    }

    /// Proves the clause against some bounds, by the sum of the rows among them.
    fn refute(&mut self, infeasible: Infeasible) -> Result<(), Halt> {
        let mut literals = Vec::new();
        let mut multiples = Vec::new();
        for (support, multiplier) in infeasible {
            match support {
                Support::Literal(literal) => literals.push(!literal),
                Support::Row(id, index) => {
                    literals.extend(&self.relaxation.rows[index].escapes);
                    multiples.push((id, multiplier));
                }
            }
        }
        self.steps += 40 * multiples.len() as u64;
        let sum = self.derive(Step::Combine(multiples))?.start;
        let clause = literals.iter().map(|&it| self.cells.bound(it)).collect();
        let id = self
            .derive(Step::Lemma { clause, chain: vec![Inference { by: sum, gives: None }] })?
            .start;
        self.derive(Step::Forget(sum))?;
        self.conflict = Some(self.store(id, literals, Kind::Passing));
        Ok(())
    }
}
