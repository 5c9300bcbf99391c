//! The simplex basis of one repair, in product form.
//!
//! A pivot defines one variable by others and rewrites nothing, so a chain of constraints causes no fill-in. The
//! definitions form an acyclic graph, ordered by rank: each uses only variables of higher rank, or undefined ones.

use std::collections::BinaryHeap;
use std::ops::Range;

use super::{RowId, Unknown, inverse};
use crate::exact::Rational;

pub type VariableId = u32;
pub type Terms = Vec<(VariableId, Rational)>;

const NONE: u32 = u32::MAX;
const UNDEFINED: i64 = i64::MAX;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Parameter(Unknown),
    /// The value of an inequality that is held at its bound.
    Slack(RowId),
}

struct Variable {
    role: Role,
    rank: i64,
    definition: Range<usize>,
    last_use: u32,
    /// Its reduced cost.
    cost: f64,
    /// Its coefficient or its rate of change, during a traversal.
    weight: Option<Rational>,
}

/// One term of a definition, linked to the previous term in the same variable.
struct Use {
    user: VariableId,
    used: VariableId,
    coefficient: Rational,
    previous: u32,
}

#[derive(Default)]
pub struct Basis {
    variables: Vec<Variable>,
    uses: Vec<Use>,
    of_parameter: Vec<VariableId>,
    pivots: i64,
    queue: BinaryHeap<(i64, VariableId)>,
}

impl Basis {
    pub fn clear(&mut self) {
        for variable in self.variables.drain(..) {
            if let Role::Parameter(x) = variable.role {
                self.of_parameter[x as usize] = NONE;
            }
        }
        self.uses.clear();
        self.pivots = 0;
    }

    pub fn parameter(&mut self, x: Unknown) -> VariableId {
        if self.of_parameter.len() <= x as usize {
            self.of_parameter.resize(x as usize + 1, NONE);
        }
        if self.of_parameter[x as usize] == NONE {
            self.of_parameter[x as usize] = self.variable(Role::Parameter(x));
        }
        self.of_parameter[x as usize]
    }

    fn variable(&mut self, role: Role) -> VariableId {
        self.variables.push(Variable {
            role,
            rank: UNDEFINED,
            definition: 0..0,
            last_use: NONE,
            cost: 1.0,
            weight: None,
        });
        self.variables.len() as VariableId - 1
    }

    pub fn role(&self, id: VariableId) -> Role {
        self.variables[id as usize].role
    }

    /// How many parameters the search has met.
    pub fn parameters(&self) -> usize {
        self.variables.len() - self.pivots as usize
    }

    /// What it costs to raise a row by one through this term. It only guides the choice of pivots.
    pub fn price(&self, id: &VariableId, coefficient: &Rational) -> f64 {
        self.variables[*id as usize].cost / coefficient.to_f64()
    }

    /// Whether no pivot has involved the variable, so that it can move alone.
    pub fn is_independent(&self, id: VariableId) -> bool {
        let variable = &self.variables[id as usize];
        variable.rank == UNDEFINED && variable.last_use == NONE
    }

    /// Solves `row = terms` for the term at `index`, and returns the row's slack. Either that term's variable is
    /// independent, or all of them are undefined.
    pub fn pivot(&mut self, row: RowId, terms: &Terms, index: usize) -> VariableId {
        let (user, factor) = (terms[index].0, inverse(&terms[index].1));
        self.pivots += 1;
        let rank = if self.is_independent(user) { -self.pivots } else { self.pivots };
        let (slack, start) = (self.variable(Role::Slack(row)), self.uses.len());
        if let Role::Slack(_) = self.role(user) {
            let price = self.price(&user, &terms[index].1);
            for (other, coefficient) in terms {
                self.variables[*other as usize].cost -= price * coefficient.to_f64();
            }
            self.variables[slack as usize].cost = price;
        }
        for (used, coefficient) in terms {
            let (used, coefficient) = if *used == user {
                (slack, factor.clone())
            } else {
                (*used, -(coefficient * &factor))
            };
            let previous = std::mem::replace(
                &mut self.variables[used as usize].last_use,
                self.uses.len() as u32,
            );
            self.uses.push(Use { user, used, coefficient, previous });
        }
        let variable = &mut self.variables[user as usize];
        (variable.rank, variable.definition) = (rank, start..self.uses.len());
        slack
    }

    /// Rewrites a sum over the undefined variables.
    pub fn expand(&mut self, terms: &mut Terms) {
        for (id, coefficient) in terms.drain(..) {
            self.credit(id, &coefficient, &Rational::ONE, -1);
        }
        while let Some((id, weight)) = self.next() {
            let variable = &self.variables[id as usize];
            if variable.rank == UNDEFINED {
                terms.push((id, weight));
                continue;
            }
            for index in variable.definition.clone() {
                let Use { used, coefficient, .. } = &self.uses[index];
                self.credit(*used, &coefficient.clone(), &weight, -1);
            }
        }
    }

    /// Lists the rate at which each parameter changes as one undefined variable grows and the others stay.
    pub fn direction(&mut self, moving: VariableId, rates: &mut Vec<(Unknown, Rational)>) {
        self.credit(moving, &Rational::ONE, &Rational::ONE, 1);
        while let Some((id, rate)) = self.next() {
            let mut index = self.variables[id as usize].last_use;
            while let Some(Use { user, coefficient, previous, .. }) = self.uses.get(index as usize)
            {
                index = *previous;
                self.credit(*user, &coefficient.clone(), &rate, 1);
            }
            if let Role::Parameter(x) = self.role(id) {
                rates.push((x, rate));
            }
        }
    }

    /// Adds `a·b` to a variable's weight and queues it: highest rank first if `order` is 1, lowest if it is -1.
    fn credit(&mut self, id: VariableId, a: &Rational, b: &Rational, order: i64) {
        let variable = &mut self.variables[id as usize];
        match &mut variable.weight {
            Some(total) => *total = total.plus_product(a, b),
            None => {
                variable.weight = Some(a * b);
                self.queue.push((variable.rank * order, id));
            }
        }
    }

    fn next(&mut self) -> Option<(VariableId, Rational)> {
        loop {
            let (_, id) = self.queue.pop()?;
            if let Some(weight) =
                self.variables[id as usize].weight.take().filter(|weight| !weight.is_zero())
            {
                return Some((id, weight));
            }
        }
    }
}
