//! Clauses over bounds on numbers, and the steps that refute a set of them.
//!
//! Each side has numbers of its own, so every type here takes the type of a number.

use std::ops::Not;

use crate::syntax::Relation;

/// A real or an integer, numbered from 0. A truth value is an integer from 0 to 1.
pub type Unknown = usize;
/// The constraints are numbered from 0: first those that are given, then those that steps add.
pub type ConstraintId = usize;

/// `x ≥ value` or `x ≤ value`; if it is strict, `x > value` or `x < value`.
#[derive(Clone, Debug, PartialEq)]
pub struct Bound<N> {
    pub unknown: Unknown,
    pub is_lower: bool,
    pub is_strict: bool,
    pub value: N,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    AtMost,
    Below,
    Differs,
}

/// A sum of multiples of unknowns, compared with a limit.
#[derive(Clone, Debug, PartialEq)]
pub struct Row<N> {
    pub terms: Vec<(Unknown, N)>,
    pub comparison: Comparison,
    pub limit: N,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Constraint<N> {
    /// One of the bounds holds, or else the row.
    Clause(Vec<Bound<N>>, Option<Row<N>>),
    /// The first unknown is this function of the others.
    Function(Relation, Vec<Unknown>),
}

/// With the bounds that are known, and the opposite of `gives`, the constraint cannot hold.
#[derive(Clone, Debug, PartialEq)]
pub struct Inference<N> {
    pub by: ConstraintId,
    /// Without a bound, the inference ends a chain.
    pub gives: Option<Bound<N>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Step<N> {
    /// Adds a clause. From the opposites of its bounds, the chain leads to a contradiction.
    Lemma {
        clause: Vec<Bound<N>>,
        chain: Vec<Inference<N>>,
    },
    /// Adds a sum of positive multiples of rows, which holds unless one of their bounds does.
    /// Its limit is rounded down if its terms are integers.
    Combine(Vec<(ConstraintId, N)>),
    /// Adds an unknown, and the two rows that make it equal to this sum.
    Define(Vec<(Unknown, N)>),
    /// For `z = x·y` and bounds `a` on x and `b` on y: adds what the sign of `(x-a)(y-b)` says of z.
    Tangent {
        product: ConstraintId,
        bounds: [Bound<N>; 2],
    },
    /// For `z = x·y`: adds the two rows that make z linear where this factor has this value.
    Linearise {
        product: ConstraintId,
        factor: Unknown,
        value: N,
    },
    Forget(ConstraintId),
}

/// How far a solution can move in some direction, and stay a solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// By any natural number of steps.
    Ray,
    /// By anything less than one step.
    Segment,
}

impl<N> Bound<N> {
    pub fn at_least(unknown: Unknown, value: N) -> Self {
        Bound { unknown, is_lower: true, is_strict: false, value }
    }

    pub fn at_most(unknown: Unknown, value: N) -> Self {
        Bound { unknown, is_lower: false, is_strict: false, value }
    }

    /// The two bounds of which one holds when the unknown has any other value.
    pub fn other_than(unknown: Unknown, value: N) -> [Self; 2]
    where
        N: Clone,
    {
        [!Bound::at_least(unknown, value.clone()), !Bound::at_most(unknown, value)]
    }

    pub fn map<M>(&self, convert: impl Fn(&N) -> M) -> Bound<M> {
        let Bound { unknown, is_lower, is_strict, .. } = *self;
        Bound { unknown, is_lower, is_strict, value: convert(&self.value) }
    }
}

impl<N> Not for Bound<N> {
    type Output = Self;

    fn not(self) -> Self {
        Bound { is_lower: !self.is_lower, is_strict: !self.is_strict, ..self }
    }
}

impl<N> Constraint<N> {
    pub fn map<M>(&self, convert: impl Fn(&N) -> M + Copy) -> Constraint<M> {
        let row = |row: &Row<N>| Row {
            terms: map_terms(&row.terms, convert),
            comparison: row.comparison,
            limit: convert(&row.limit),
        };
        match self {
            Constraint::Clause(bounds, rest) => Constraint::Clause(
                bounds.iter().map(|bound| bound.map(convert)).collect(),
                rest.as_ref().map(row),
            ),
            Constraint::Function(relation, arguments) => {
                Constraint::Function(*relation, arguments.clone())
            }
        }
    }
}

impl<N> Step<N> {
    pub fn map<M>(&self, convert: impl Fn(&N) -> M + Copy) -> Step<M> {
        let bound = |bound: &Bound<N>| bound.map(convert);
        let inference =
            |it: &Inference<N>| Inference { by: it.by, gives: it.gives.as_ref().map(bound) };
        match self {
            Step::Lemma { clause, chain } => Step::Lemma {
                clause: clause.iter().map(bound).collect(),
                chain: chain.iter().map(inference).collect(),
            },
            Step::Combine(multiples) => Step::Combine(map_terms(multiples, convert)),
            Step::Define(terms) => Step::Define(map_terms(terms, convert)),
            Step::Tangent { product, bounds } => {
                Step::Tangent { product: *product, bounds: bounds.each_ref().map(bound) }
            }
            Step::Linearise { product, factor, value } => {
                Step::Linearise { product: *product, factor: *factor, value: convert(value) }
            }
            Step::Forget(id) => Step::Forget(*id),
        }
    }
}

fn map_terms<N, M>(terms: &[(usize, N)], convert: impl Fn(&N) -> M) -> Vec<(usize, M)> {
    terms.iter().map(|(index, factor)| (*index, convert(factor))).collect()
}
