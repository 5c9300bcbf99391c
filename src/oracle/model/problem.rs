//! What a solver is asked.

use super::{Expr, Phase, Sort};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Problem {
    pub variables: Vec<Variable>,
    /// They must all hold. A variable's domain is one of them.
    pub constraints: Vec<Constraint>,
    pub objective: Option<Objective>,
    pub undefined: Undefined,
    pub strategy: Vec<Phase>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    pub name: String,
    pub sort: Sort,
    /// Answers speak only of outputs. Any values of the other variables may complete a solution.
    pub is_output: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Constraint {
    pub formula: Expr,
    /// Where a text states it. A generated constraint has no origin.
    pub origin: Option<Origin>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Origin {
    pub line: usize,
    /// What the text calls the constraint, such as `int_lin_le`.
    pub name: Box<str>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Objective {
    pub direction: Direction,
    pub value: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Minimize,
    Maximize,
}

/// What becomes of a point at which an operation has no value, as with a division by zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Undefined {
    /// It is no solution.
    #[default]
    Fails,
    /// The solver's manual does not say, so the solver is right either way.
    Unspecified,
}

impl Problem {
    pub fn declare(&mut self, name: impl Into<String>, sort: Sort, is_output: bool) -> Expr {
        self.variables.push(Variable { name: name.into(), sort, is_output });
        Expr::Var(self.variables.len() - 1)
    }

    /// Adds a constraint that no text states.
    pub fn require(&mut self, formula: Expr) {
        self.constraints.push(Constraint { formula, origin: None });
    }

    pub fn formulas(&self) -> impl Iterator<Item = &Expr> {
        self.constraints.iter().map(|constraint| &constraint.formula)
    }
}
