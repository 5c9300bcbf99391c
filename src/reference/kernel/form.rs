//! Linear expressions with exact coefficients.

use super::fraction::Fraction;
use super::graph::{Cell, Graph};
use super::report::Checked;
use crate::proof::Linear;

/// `constant + Σ coefficient·cell`, with the cells ascending and no coefficient zero.
#[derive(Clone, Debug, PartialEq)]
pub struct Form {
    pub constant: Fraction,
    pub terms: Vec<(Cell, Fraction)>,
}

impl Form {
    pub fn new(constant: Fraction, mut terms: Vec<(Cell, Fraction)>) -> Form {
        terms.sort_unstable_by_key(|term| term.0);
        terms.dedup_by(|later, kept| {
            let repeated = later.0 == kept.0;
            if repeated {
                kept.1 = &kept.1 + &later.1;
            }
            repeated
        });
        terms.retain(|term| !term.1.is_zero());
        Form { constant, terms }
    }

    /// A node whose coefficients add up to zero is dropped, and so is not said to be a real.
    pub fn read(graph: &Graph, linear: &Linear) -> Checked<Form> {
        let mut terms = Vec::with_capacity(linear.terms.len());
        for (coefficient, node) in &linear.terms {
            terms.push((graph.node(*node)?, Fraction::read(coefficient)?));
        }
        Ok(Form::new(Fraction::read(&linear.constant)?, terms))
    }

    /// The sum of the weighted cells, up to classes and fixed values.
    pub fn of(graph: &Graph, terms: &[(Cell, Fraction)]) -> Form {
        let mut constant = Fraction::ZERO;
        let mut unknowns = Vec::new();
        for (cell, coefficient) in terms {
            match graph.value(*cell) {
                Some(value) => constant = &constant + &(&Fraction::from(value) * coefficient),
                None => unknowns.push((graph.root(*cell), coefficient.clone())),
            }
        }
        Form::new(constant, unknowns)
    }

    pub fn difference(graph: &Graph, x: Cell, y: Cell) -> Form {
        Form::of(graph, &[(x, Fraction::ONE), (y, Fraction::MINUS_ONE)])
    }

    /// The same expression, up to classes and fixed values.
    pub fn reduced(&self, graph: &Graph) -> Form {
        let form = Form::of(graph, &self.terms);
        Form { constant: &form.constant + &self.constant, terms: form.terms }
    }

    pub fn value(&self) -> Option<&Fraction> {
        self.terms.is_empty().then_some(&self.constant)
    }

    /// The k, other than zero, for which the unknown part of this is k times that of `unit`.
    pub fn ratio(&self, unit: &Form) -> Option<Fraction> {
        let ratio = self.terms.first()?.1.over(&unit.terms.first()?.1)?;
        let scales =
            |(a, b): (&(Cell, Fraction), &(Cell, Fraction))| a.0 == b.0 && a.1 == &b.1 * &ratio;
        let same_size = self.terms.len() == unit.terms.len();
        (same_size && self.terms.iter().zip(&unit.terms).all(scales)).then_some(ratio)
    }
}

/// A form that is at least zero, or that is zero.
#[derive(Clone, Debug)]
pub struct Comparison {
    pub form: Form,
    pub is_equation: bool,
}

impl Comparison {
    pub fn equation(form: Form) -> Comparison {
        Comparison { form, is_equation: true }
    }

    pub fn reduced(&self, graph: &Graph) -> Comparison {
        Comparison { form: self.form.reduced(graph), is_equation: self.is_equation }
    }

    /// Its truth, if it has no unknown.
    pub fn truth(&self) -> Option<bool> {
        let value = self.form.value()?;
        Some(if self.is_equation { value.is_zero() } else { *value >= Fraction::ZERO })
    }

    /// Whether this alone shows that `form` is at least zero, or else at most zero.
    fn bounds(&self, form: &Form, at_least: bool) -> bool {
        form.ratio(&self.form).is_some_and(|ratio| {
            let scaled = &self.form.constant * &ratio;
            let has_slack =
                if at_least { form.constant >= scaled } else { form.constant <= scaled };
            has_slack && (self.is_equation || (ratio > Fraction::ZERO) == at_least)
        })
    }

    /// Whether each half of this follows from a single premise. All must be reduced.
    pub fn follows_from(&self, premises: &[Comparison]) -> bool {
        let half = |at_least| premises.iter().any(|premise| premise.bounds(&self.form, at_least));
        self.truth() == Some(true)
            || (half(true) && (!self.is_equation || half(false)))
            || Comparison::contradict(premises)
    }

    /// Whether one of the reduced premises is plainly false.
    pub fn contradict(premises: &[Comparison]) -> bool {
        premises.iter().any(|premise| premise.truth() == Some(false))
    }
}
