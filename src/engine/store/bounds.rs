//! A compact copy of the intervals, and of the constraints on numbers. Propagation is bound by
//! memory, and most revisions need to read nothing else.

use super::trail::Change;
use super::{Cell, Constraint, ConstraintId, Role, Store, VariableId};
use crate::engine::domain::Interval;
use crate::engine::log::Log;
use crate::syntax::Relation;

/// The hull of a variable, or the point that it is bound to. An empty one stands for neither:
/// its ends then say which variable it is bound to, or that the heap must be asked.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bounds(Interval);

impl Bounds {
    const ELSEWHERE: Bounds = Bounds(Interval::EMPTY);
}

/// A variable, or an integer that is a binary32 number, with the lowest bit to tell which.
#[derive(Clone, Copy, Debug)]
pub struct Operand(u32);

#[derive(Clone, Copy, Debug)]
pub struct Kernel {
    pub relation: Relation,
    /// Zero for a constraint that must be read in full.
    pub arity: u8,
    pub operands: [Operand; 4],
}

impl<L: Log> Store<L> {
    pub(super) fn kernel_of(&self, constraint: &Constraint) -> Kernel {
        let mut kernel =
            Kernel { relation: constraint.relation, arity: 0, operands: [Operand(0); 4] };
        if constraint.role != Role::Numeric {
            return kernel;
        }
        for (operand, &argument) in kernel.operands.iter_mut().zip(constraint.arguments()) {
            *operand = match self.resolve(argument) {
                (_, Some(id)) => Operand(id << 1),
                (term, None)
                    if let Some(small) = term.as_integer().filter(|it| it.abs() <= 1 << 24) =>
                {
                    Operand((small as u32) << 1 | 1)
                }
                _ => return kernel,
            };
        }
        Kernel { arity: constraint.arguments().len() as u8, ..kernel }
    }

    #[inline(always)]
    pub fn kernel(&self, id: ConstraintId) -> &Kernel {
        &self.kernels[id as usize]
    }

    /// The interval of an operand and, unless that is a point, the unbound variable that has it.
    #[inline(always)]
    pub fn read(&self, Operand(operand): Operand) -> Option<(Interval, VariableId)> {
        if operand & 1 == 1 {
            return Some((Interval::of_small(operand as i32 >> 1), VariableId::MAX));
        }
        let mut id = operand >> 1;
        loop {
            let Bounds(interval) = self.bounds[id as usize];
            if !interval.is_empty() {
                return Some((interval, id));
            }
            id = interval.label()?;
        }
    }

    /// The hull of a variable, or the point that it is bound to. It is empty if it has neither.
    #[inline(always)]
    pub fn hull(&self, id: VariableId) -> Interval {
        self.bounds[id as usize].0
    }

    fn own_bounds(&self, id: VariableId) -> Bounds {
        self.known(id).domain.hull().map_or(Bounds::ELSEWHERE, Bounds)
    }

    /// Copies the sub-domain of an unbound variable.
    #[inline]
    pub(super) fn copy_bounds(&mut self, id: VariableId) {
        self.bounds[id as usize] = self.own_bounds(id);
    }

    pub(super) fn push_bounds(&mut self, id: VariableId) {
        self.bounds.push(self.own_bounds(id));
    }

    #[inline(always)]
    pub(super) fn put_bounds(&mut self, id: VariableId, interval: Interval) {
        self.bounds[id as usize] = Bounds(interval);
    }

    /// Notes that a variable has been bound, to a term that this interval stands for.
    #[inline(always)]
    pub(super) fn put_binding(&mut self, id: VariableId, interval: Interval) {
        if id < self.trail.protected.variables {
            self.trail.changes.push(Change::Binding(id));
        }
        if !self.exclusions(id).is_empty() {
            self.exclusions.due.push(id);
        }
        self.put_bounds(id, interval);
    }

    /// Notes the binding of a variable, and wakes whom it concerns.
    #[inline(always)]
    pub fn copy_binding(&mut self, id: VariableId) {
        let binding = self.binding_of(id);
        if binding.is_empty() {
            self.wake(id, true)
        } else {
            self.wake_for(id, binding, true)
        }
        self.put_binding(id, binding);
    }

    fn binding_of(&self, id: VariableId) -> Interval {
        match self.resolve(self.variable_term(id)) {
            (_, Some(survivor)) => Interval::labelled(survivor),
            (term, None) => point_of(term),
        }
    }

    /// Makes the copy afresh from these variables and constraints on, after they have moved.
    pub(super) fn recopy(&mut self, moved: (VariableId, ConstraintId), bound: &[VariableId]) {
        self.bounds.truncate(moved.0 as usize);
        (moved.0..self.variables.len() as VariableId).for_each(|id| self.push_bounds(id));
        for &id in bound {
            self.put_bounds(id, self.binding_of(id));
        }
        self.kernels.truncate(moved.1 as usize);
        self.exclusions.truncate(moved.1);
        for id in moved.1..self.constraints.len() as ConstraintId {
            self.kernels.push(self.kernel_of(self.constraint(id)));
            if self.constraint(id).role == Role::Apart {
                self.link(id);
            }
        }
    }
}

#[inline(always)]
pub(super) fn point_of(constant: Cell) -> Interval {
    let interval = constant.as_integer().map(Interval::of_integer);
    interval.filter(|interval| interval.is_point()).unwrap_or(Bounds::ELSEWHERE.0)
}
