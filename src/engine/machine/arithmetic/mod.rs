//! ISO arithmetic, and the tests that compiled code runs in place. Neither deduces anything.

mod functions;
mod value;

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

pub use functions::Operation;
pub use value::Value;

use super::exception::Exception;
use super::{Control, Done, Machine};
use crate::engine::limit::Limit;
use crate::engine::log::Log;
use crate::engine::store::{Address, Boxed, Cell, Shape};
use crate::syntax::{Atom, Mode};
use value::EvaluationError;

/// Up to this many operations, an expression is not searched for sharing and cycles.
const SMALL_EXPRESSION: usize = 256;

const LONG_BITS: u64 = 4096;

/// A set of outcomes of a comparison: less, equal, greater.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Orders([bool; 3]);

impl Orders {
    #[inline]
    pub fn has(self, order: Ordering) -> bool {
        self.0[(order as i8 + 1) as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Test {
    /// Of the values of two expressions.
    Compare(Orders),
    /// Of two terms, in the standard order.
    Order(Orders),
    Var,
    Nonvar,
    Atom,
    Number,
    Integer,
    Float,
    Atomic,
    Compound,
    Callable,
}

const LESS: Orders = Orders([true, false, false]);
const AT_MOST: Orders = Orders([true, true, false]);
const EQUAL: Orders = Orders([false, true, false]);
const UNEQUAL: Orders = Orders([true, false, true]);
const AT_LEAST: Orders = Orders([false, true, true]);
const GREATER: Orders = Orders([false, false, true]);

impl Test {
    pub const ALL: [(&str, usize, Test); 21] = [
        ("<", 2, Test::Compare(LESS)),
        ("=<", 2, Test::Compare(AT_MOST)),
        ("=:=", 2, Test::Compare(EQUAL)),
        (r"=\=", 2, Test::Compare(UNEQUAL)),
        (">=", 2, Test::Compare(AT_LEAST)),
        (">", 2, Test::Compare(GREATER)),
        ("@<", 2, Test::Order(LESS)),
        ("@=<", 2, Test::Order(AT_MOST)),
        ("==", 2, Test::Order(EQUAL)),
        (r"\==", 2, Test::Order(UNEQUAL)),
        ("@>=", 2, Test::Order(AT_LEAST)),
        ("@>", 2, Test::Order(GREATER)),
        ("var", 1, Test::Var),
        ("nonvar", 1, Test::Nonvar),
        ("atom", 1, Test::Atom),
        ("number", 1, Test::Number),
        ("integer", 1, Test::Integer),
        ("float", 1, Test::Float),
        ("atomic", 1, Test::Atomic),
        ("compound", 1, Test::Compound),
        ("callable", 1, Test::Callable),
    ];

    pub fn functor(self) -> Cell {
        let entry = Test::ALL.iter().find(|entry| entry.2 == self);
        entry.map_or(Cell::CONS, |entry| Cell::functor(Atom::new(entry.0), entry.1))
    }

    pub fn named(name: Atom, arity: usize) -> Option<Test> {
        let wanted = (name.name(), arity);
        Test::ALL.iter().find(|entry| (entry.0, entry.1) == wanted).map(|entry| entry.2)
    }
}

impl<L: Log> Machine<L> {
    /// A test of one term has it twice.
    #[inline(always)]
    pub(super) fn holds(&mut self, test: Test, [one, other]: [Cell; 2], mode: Mode) -> Done<bool> {
        let (one, other) = (self.store.deref(one), self.store.deref(other));
        match (test, one.as_integer(), other.as_integer()) {
            (Test::Compare(orders), Some(a), Some(b)) => Ok(orders.has(a.cmp(&b))),
            (Test::Var, ..) => Ok(one.is_reference()),
            (Test::Nonvar, ..) => Ok(!one.is_reference()),
            _ => self.holds_in_general(test, one, other, mode),
        }
    }

    fn holds_in_general(&mut self, test: Test, one: Cell, other: Cell, mode: Mode) -> Done<bool> {
        let is_atom = matches!(one.shape(), Shape::Atom(_));
        Ok(match test {
            Test::Compare(orders) => {
                let order = self.compare_values(one, other, mode);
                orders.has(order.inspect_err(|_| self.builtin = test.functor())?)
            }
            Test::Order(Orders([less, equal, greater])) if less == greater => {
                equal == (one == other || self.store.identical(one, other))
            }
            Test::Order(orders) => orders.has(self.store.order(one, other)),
            Test::Var => one.is_reference(),
            Test::Nonvar => !one.is_reference(),
            Test::Atom => is_atom,
            Test::Number => one.is_boxed() || one.as_integer().is_some(),
            Test::Integer => self.store.number(one).is_some_and(|number| number.is_integer()),
            Test::Float => one.is_boxed() && self.store.number(one).is_none(),
            Test::Atomic => !one.is_reference() && !one.is_compound(),
            Test::Compound => one.is_compound(),
            Test::Callable => is_atom || one.is_compound(),
        })
    }

    fn compare_values(&mut self, one: Cell, other: Cell, mode: Mode) -> Done<Ordering> {
        Ok(self.evaluate(one, mode)?.compare(&self.evaluate(other, mode)?))
    }

    /// The error that evaluating a whole expression from the left gives, when one of its operations
    /// was calculated before the operands on its left, `earlier`, and failed.
    #[cold]
    pub(super) fn first_error(
        &mut self,
        error: Control,
        caller: Cell,
        earlier: &[Cell],
        mode: Mode,
    ) -> Control {
        self.builtin = caller;
        earlier.iter().find_map(|&operand| self.evaluate(operand, mode).err()).unwrap_or(error)
    }

    #[inline(always)]
    pub(super) fn calculate(
        &mut self,
        operation: Operation,
        [one, other]: [Cell; 2],
        mode: Mode,
    ) -> Done<Cell> {
        if let Some(a) = self.store.deref(one).as_integer()
            && let Some(b) = self.store.deref(other).as_integer()
            && let Some(result) = operation.on_small(a, b).and_then(Cell::integer)
        {
            return Ok(result);
        }
        self.calculate_in_general(operation, one, other, mode)
    }

    fn calculate_in_general(
        &mut self,
        operation: Operation,
        one: Cell,
        other: Cell,
        mode: Mode,
    ) -> Done<Cell> {
        let (a, b) = (self.evaluate(one, mode)?, self.evaluate(other, mode)?);
        let value = self.accept(operation.apply(a, b, mode), mode)?;
        Ok(self.value_cell(value))
    }

    pub(super) fn value_cell(&mut self, value: Value) -> Cell {
        match value {
            Value::Exact(number) => self.store.number_cell(number),
            Value::Float(float) => self.store.push_boxed(Boxed::Float(float)),
        }
    }

    fn value_of(&self, term: Cell) -> Option<Value> {
        let exact = self.store.number(term).map(Value::Exact);
        exact.or_else(|| self.store.approximation(term).map(Value::Float))
    }

    pub(super) fn evaluate(&mut self, expression: Cell, mode: Mode) -> Done<Value> {
        let expression = self.store.deref(expression);
        if let Some(value) = self.value_of(expression) {
            return Ok(value);
        }
        // `None` while a compound's arguments are being evaluated.
        let mut known: FxHashMap<Address, Option<Value>> = FxHashMap::default();
        let (mut work, mut values, mut count) = (vec![(expression, false)], Vec::new(), 0);
        while let Some((term, is_ready)) = work.pop() {
            let remembers = count > SMALL_EXPRESSION && term.is_compound();
            let Some(functor) = self.store.functor_of(term) else {
                values.push(self.value_of(term).ok_or(Exception::Instantiation)?);
                continue;
            };
            if is_ready {
                let first = values.len() - functor.arity();
                let outcome = functions::apply(functor.name(), values.drain(first..), mode);
                let value = self.accept(outcome, mode)?;
                if remembers {
                    known.insert(term.address(), Some(value.clone()));
                }
                values.push(value);
            } else if let Some(value) = known.get(&term.address()).filter(|_| remembers) {
                let cyclic = || Exception::Type("acyclic_term", self.recurring_part(expression));
                values.push(value.clone().ok_or_else(cyclic)?);
            } else if functions::is_evaluable(functor.name(), functor.arity()) {
                count += 1;
                known.extend(remembers.then_some((term.address(), None)));
                work.push((term, true));
                work.extend(self.store.parts(term).into_iter().rev().map(|part| (part, false)));
            } else if let Some((code, Cell::NIL)) = self.store.as_cons(term)
                && code.as_integer().is_some()
            {
                // Older programs write "a" for 0'a.
                work.push((code, false));
            } else {
                return Err(Exception::Type("evaluable", self.indicator(functor)).into());
            }
        }
        Ok(values.pop().ok_or(Exception::Instantiation)?)
    }

    /// The first part of a cyclic expression that lies inside itself. Compiled code evaluates only
    /// the operands of an expression, so an error that named the whole would differ there.
    #[cold]
    fn recurring_part(&self, expression: Cell) -> Cell {
        let mut is_open: FxHashMap<Address, bool> = FxHashMap::default();
        let mut work = vec![(expression, false)];
        while let Some((term, is_leaving)) = work.pop() {
            match term.is_compound().then(|| is_open.get(&term.address())) {
                Some(_) if is_leaving => _ = is_open.insert(term.address(), false),
                Some(Some(true)) => return term,
                Some(None) => {
                    is_open.insert(term.address(), true);
                    work.push((term, true));
                    work.extend(self.store.parts(term).into_iter().rev().map(|part| (part, false)));
                }
                Some(Some(false)) | None => {}
            }
        }
        expression
    }

    fn accept(&mut self, outcome: Result<Value, EvaluationError>, mode: Mode) -> Done<Value> {
        // One operation on long numbers takes as long as thousands of calls.
        if matches!(&outcome, Ok(Value::Exact(number)) if number.bits() > LONG_BITS) {
            self.store.check_limits(0)?;
        }
        outcome.and_then(|value| value.checked(mode)).map_err(|refusal| match refusal {
            EvaluationError::Type(kind, value) => {
                Exception::Type(kind, self.value_cell(value)).into()
            }
            EvaluationError::Evaluation(what) => Exception::Evaluation(what).into(),
            EvaluationError::TooLarge => Limit::NumberSize.into(),
        })
    }
}
