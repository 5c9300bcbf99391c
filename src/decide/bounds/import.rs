//! From the referee's unknowns, bounds and constraints to cells, literals and rows.

use std::collections::BTreeMap;
use std::ops::Range;

use super::clauses::Kind;
use super::narrowing::{self, Product};
use super::propagate::NARROW;
use super::trail::{Cell, LARGEST, Literal, View};
use super::{Halt, Referee, Searcher};
use crate::exact::Rational;
use crate::proof::bounds::{Bound, Comparison, Constraint, ConstraintId, Row, Step, Unknown};
use crate::syntax::Relation;

/// The largest factor in a row of machine integers.
const LARGEST_FACTOR: i64 = 1 << 40;

pub enum Meaning {
    Integer(Unknown),
    /// The truth of a lower bound on a real, or of one too large for a machine integer.
    Atom(Bound<Rational>),
}

#[derive(Default)]
pub struct Cells {
    pub meanings: Vec<Meaning>,
    /// For each unknown: its cell, if it is an integer.
    pub of_unknown: Vec<Option<Cell>>,
    /// For each cell: whether it is an integer that is left to the simplex.
    pub is_wide: Vec<bool>,
    /// The atoms by unknown, value and strictness, which is from the weakest to the strongest.
    atoms: BTreeMap<(Unknown, Rational, bool), Cell>,
    /// The unknowns and the rows before these are known to be wide or narrow.
    sorted: (usize, usize),
}

impl Cells {
    pub fn bound(&self, literal: Literal) -> Bound<Rational> {
        match (&self.meanings[literal.view.cell()], literal.view.is_negated()) {
            (Meaning::Integer(unknown), false) => Bound::at_least(*unknown, literal.least.into()),
            (Meaning::Integer(unknown), true) => Bound::at_most(*unknown, (-literal.least).into()),
            (Meaning::Atom(bound), false) => bound.clone(),
            (Meaning::Atom(bound), true) if self.of_unknown[bound.unknown].is_some() => {
                Bound::at_most(bound.unknown, &bound.value - Rational::ONE)
            }
            (Meaning::Atom(bound), true) => !bound.clone(),
        }
    }

    pub fn view(&self, unknown: Unknown) -> Option<View> {
        self.of_unknown[unknown].map(|cell| View::of(cell, false))
    }
}

impl<R: Referee> Searcher<R> {
    /// Takes in new unknowns, and these constraints. No decision may be in force.
    pub(super) fn import(&mut self, ids: Range<ConstraintId>) -> Result<(), Halt> {
        for unknown in self.cells.of_unknown.len()..self.referee.integers().len() {
            let cell =
                self.referee.integers()[unknown].then(|| self.add_cell(Meaning::Integer(unknown)));
            self.cells.of_unknown.push(cell);
        }
        for id in ids {
            self.steps += 8;
            match self.referee.constraint(id).ok_or(Halt::Inconsistent)? {
                Constraint::Clause(bounds, None) => {
                    let literals = self.watched_literals(&bounds)?;
                    self.add_clause(id, literals);
                }
                Constraint::Clause(bounds, Some(row)) => self.add_row(id, &bounds, row)?,
                Constraint::Function(relation, arguments) => {
                    let views: Option<Vec<View>> =
                        arguments.iter().map(|&it| self.cells.view(it)).collect();
                    if let (Relation::Times, Some(&[z, x, y])) = (relation, views.as_deref()) {
                        self.rows.add_product(Product { id, views: [z, x, y] });
                    }
                    self.functions.add(id, relation, arguments);
                }
            }
        }
        Ok(())
    }

    fn add_cell(&mut self, meaning: Meaning) -> Cell {
        let cell = self.trail.add_cell(matches!(meaning, Meaning::Atom(_)));
        self.cells.meanings.push(meaning);
        self.cells.is_wide.push(false);
        self.clauses.add_cell();
        self.rows.add_cell();
        self.branching.add_cell();
        cell
    }

    pub(super) fn literals(&mut self, bounds: &[Bound<Rational>]) -> Result<Vec<Literal>, Halt> {
        bounds.iter().map(|bound| self.literal(bound)).collect()
    }

    /// The literals of a constraint. The search must come to give each a truth value.
    fn watched_literals(&mut self, bounds: &[Bound<Rational>]) -> Result<Vec<Literal>, Halt> {
        let literals = self.literals(bounds)?;
        for &literal in &literals {
            if bounds.len() > 1 || !self.trail.is_true(literal) {
                self.branching.note(literal, &self.trail);
            }
        }
        Ok(literals)
    }

    pub(super) fn literal(&mut self, bound: &Bound<Rational>) -> Result<Literal, Halt> {
        if !bound.is_lower {
            return Ok(!self.literal(&!bound.clone())?);
        }
        let Some(view) = self.cells.view(bound.unknown) else { return self.atom(bound.clone()) };
        let least =
            if bound.is_strict { bound.value.floor() + Rational::ONE } else { bound.value.ceil() };
        match least.to_i64().filter(|it| (-LARGEST..=LARGEST + 1).contains(it)) {
            Some(least) => Ok(view.at_least(least)),
            None => self.atom(Bound::at_least(bound.unknown, least)),
        }
    }

    /// A new atom implies the next weaker one on its unknown, and follows from the next stronger.
    fn atom(&mut self, bound: Bound<Rational>) -> Result<Literal, Halt> {
        let truth = |cell| View::of(cell, false).at_least(1);
        let key = (bound.unknown, bound.value.clone(), bound.is_strict);
        if let Some(&cell) = self.cells.atoms.get(&key) {
            return Ok(truth(cell));
        }
        let on_same = |(other, &cell): (&(Unknown, Rational, bool), &Cell)| {
            (other.0 == key.0).then_some(cell)
        };
        let weaker = self.cells.atoms.range(..&key).next_back().and_then(on_same);
        let stronger = self.cells.atoms.range(&key..).next().and_then(on_same);
        self.relaxation.column(bound.unknown);
        let cell = self.add_cell(Meaning::Atom(bound));
        self.cells.atoms.insert(key, cell);
        for (premise, conclusion) in
            [Some(cell).zip(weaker), stronger.zip(Some(cell))].into_iter().flatten()
        {
            let literals = vec![!truth(premise), truth(conclusion)];
            let clause = literals.iter().map(|&it| self.cells.bound(it)).collect();
            let id = self.derive(Step::Lemma { clause, chain: Vec::new() })?.start;
            if self.trail.level() == 0 {
                self.add_clause(id, literals);
            } else {
                self.store(id, literals, Kind::Permanent);
            }
        }
        Ok(truth(cell))
    }

    /// No decision may be in force.
    pub(super) fn add_clause(&mut self, id: ConstraintId, mut literals: Vec<Literal>) {
        if literals.iter().any(|&it| self.trail.is_true(it)) {
            return;
        }
        literals.retain(|&it| !self.trail.is_false(it));
        literals.sort_unstable();
        literals.dedup_by_key(|it| it.view);
        let only = if let [only] = literals[..] { Some(only) } else { None };
        let is_empty = literals.is_empty();
        let reason = self.store(id, literals, Kind::Permanent);
        if is_empty || only.is_some_and(|it| self.trail.infer(it, reason).is_err()) {
            self.conflict = Some(reason);
        }
    }

    fn add_row(
        &mut self,
        id: ConstraintId,
        bounds: &[Bound<Rational>],
        row: Row<Rational>,
    ) -> Result<(), Halt> {
        let escapes = self.watched_literals(bounds)?;
        if escapes.iter().any(|&it| self.trail.is_true(it)) {
            return Ok(());
        }
        let (id, row) = self.normalised(id, row)?;
        let term = |(unknown, factor): &(Unknown, Rational)| {
            let size = factor.abs().to_i64().filter(|&it| it <= LARGEST_FACTOR)?;
            Some((View::of(self.cells.of_unknown[*unknown]?, factor.is_negative()), size))
        };
        let is_disequality = row.comparison == Comparison::Differs;
        let limit = num_traits::ToPrimitive::to_i128(row.limit.to_big().numer());
        match (
            row.terms.iter().map(term).collect(),
            limit.filter(|it| it.unsigned_abs() < 1 << 110),
        ) {
            (Some(terms), Some(limit)) if row.limit.is_integer() => {
                self.rows.add(narrowing::Row {
                    id,
                    escapes: escapes.into(),
                    terms,
                    limit,
                    is_disequality,
                });
            }
            _ if is_disequality => return Err(Halt::Inconsistent),
            _ => self.relaxation.add(id, escapes, row),
        }
        Ok(())
    }

    /// An inequality whose factors are integers with no common divisor. On integers, the referee
    /// also rounds its limit.
    fn normalised(
        &mut self,
        id: ConstraintId,
        row: Row<Rational>,
    ) -> Result<(ConstraintId, Row<Rational>), Halt> {
        let divisor = common_divisor(row.terms.iter().map(|term| &term.1));
        let is_on_integers = row.terms.iter().all(|term| self.cells.of_unknown[term.0].is_some());
        let is_rounded = row.comparison == Comparison::AtMost && row.limit.is_integer();
        if row.comparison == Comparison::Differs
            || (divisor.is_one() && (is_rounded || !is_on_integers))
        {
            return Ok((id, row));
        }
        let id =
            self.derive(Step::Combine(vec![(id, divisor.recip().unwrap_or(Rational::ONE))]))?.start;
        match self.referee.constraint(id) {
            Some(Constraint::Clause(_, Some(row))) => Ok((id, row)),
            _ => Err(Halt::Inconsistent),
        }
    }

    pub(super) fn has_unsorted(&self) -> bool {
        self.cells.sorted != (self.cells.of_unknown.len(), self.rows.all.len())
            || !self.branching.is_planned
    }

    /// Once propagation has bounded them, tells the wide integers from the narrow ones, and gives
    /// the simplex the rows that have a wide one.
    pub(super) fn sort_new(&mut self) -> Result<(), Halt> {
        let now = (self.cells.of_unknown.len(), self.rows.all.len());
        let (unknowns, rows) = std::mem::replace(&mut self.cells.sorted, now);
        // An unknown that the search defines is there for the simplex to branch on.
        let narrow = if unknowns > 0 {
            -1
        } else if self.plan.relaxes_all {
            1
        } else {
            NARROW
        };
        for unknown in unknowns..now.0 {
            match self.cells.view(unknown) {
                Some(view) if self.trail.width(view) <= narrow => continue,
                Some(view) => self.cells.is_wide[view.cell()] = true,
                None => {}
            }
            self.relaxation.column(unknown);
        }
        for row in self.rows.all[rows..].iter().filter(|row| !row.is_disequality) {
            if self.plan.relaxes_all
                || row.terms.iter().any(|term| self.cells.is_wide[term.0.cell()])
            {
                let Some(Constraint::Clause(_, Some(exact))) = self.referee.constraint(row.id)
                else {
                    return Err(Halt::Inconsistent);
                };
                self.relaxation.add(row.id, row.escapes.to_vec(), exact);
            }
        }
        self.follow_plan();
        Ok(())
    }
}

/// The greatest rational of which each of these is an integer multiple.
pub fn common_divisor<'a>(numbers: impl Iterator<Item = &'a Rational>) -> Rational {
    numbers.fold(Rational::ZERO, |divisor, number| divisor.gcd(number))
}
