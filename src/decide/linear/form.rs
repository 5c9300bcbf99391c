//! Linear forms, and the constraints made of them.

use std::collections::BTreeMap;

use crate::exact::Rational;

pub type Variable = usize;

/// A sum of terms with non-zero coefficients, and a constant.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Form {
    pub terms: BTreeMap<Variable, Rational>,
    pub constant: Rational,
}

impl Form {
    pub const ZERO: Form = Form::number(Rational::ZERO);

    pub const fn number(constant: Rational) -> Form {
        Form { terms: BTreeMap::new(), constant }
    }

    pub fn variable(x: Variable) -> Form {
        Form { terms: BTreeMap::from([(x, Rational::ONE)]), constant: Rational::ZERO }
    }

    pub fn value(&self) -> Option<&Rational> {
        self.terms.is_empty().then_some(&self.constant)
    }

    /// The first variable.
    pub fn leader(&self) -> Option<Variable> {
        self.terms.keys().next().copied()
    }

    pub fn plus_multiple(mut self, factor: &Rational, other: &Form) -> Form {
        for (x, coefficient) in &other.terms {
            let sum = self.terms.remove(x).unwrap_or(Rational::ZERO) + factor * coefficient;
            if !sum.is_zero() {
                self.terms.insert(*x, sum);
            }
        }
        self.constant = self.constant + factor * &other.constant;
        self
    }

    pub fn plus(self, other: &Form) -> Form {
        self.plus_multiple(&Rational::ONE, other)
    }

    pub fn minus(self, other: &Form) -> Form {
        self.plus_multiple(&-Rational::ONE, other)
    }

    pub fn times(&self, factor: &Rational) -> Form {
        Form::ZERO.plus_multiple(factor, self)
    }

    pub fn negated(&self) -> Form {
        Form::ZERO.minus(self)
    }

    /// The form, plus the multiple of `other` that takes `x` out of it.
    pub fn cancel(self, x: Variable, other: &Form) -> Form {
        match self.terms.get(&x).zip(other.terms.get(&x)).and_then(|(a, b)| a.checked_div(b)) {
            Some(ratio) => self.plus_multiple(&-ratio, other),
            None => self,
        }
    }

    /// The multiple whose first coefficient is 1.
    pub fn monic(&self) -> Form {
        let first = self.terms.values().next();
        self.times(&first.and_then(Rational::recip).unwrap_or(Rational::ONE))
    }

    /// The positive multiple whose coefficients are coprime integers.
    pub fn primitive(&self) -> Form {
        let divisor = self.terms.values().fold(Rational::ZERO, |gcd, a| gcd.gcd(a));
        self.times(&divisor.recip().unwrap_or(Rational::ONE))
    }

    pub fn substitute(&self, mut by: impl FnMut(Variable) -> Form) -> Form {
        let constant = Form::number(self.constant.clone());
        self.terms.iter().fold(constant, |sum, (x, factor)| sum.plus_multiple(factor, &by(*x)))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Constraint {
    Zero(Form),
    NonNegative(Form),
    Positive(Form),
    /// The points where all these forms vanish are left out. Projection needs more than one form.
    Hole(Vec<Form>),
}

impl Constraint {
    pub const FALSE: Constraint = Constraint::Hole(Vec::new());

    pub fn forms(&self) -> &[Form] {
        match self {
            Self::Zero(form) | Self::NonNegative(form) | Self::Positive(form) => {
                std::slice::from_ref(form)
            }
            Self::Hole(forms) => forms,
        }
    }

    /// Each variable, once for each form that it is in.
    pub fn variables(&self) -> impl Iterator<Item = Variable> {
        self.forms().iter().flat_map(|form| form.terms.keys().copied())
    }

    pub fn map(&self, mut change: impl FnMut(&Form) -> Form) -> Constraint {
        match self {
            Self::Zero(form) => Self::Zero(change(form)),
            Self::NonNegative(form) => Self::NonNegative(change(form)),
            Self::Positive(form) => Self::Positive(change(form)),
            Self::Hole(forms) => Self::Hole(forms.iter().map(change).collect()),
        }
    }

    pub fn rename(&self, name: impl Fn(Variable) -> Variable) -> Constraint {
        self.map(|form| form.substitute(|x| Form::variable(name(x))))
    }

    /// The conjunction that holds where this does not.
    pub fn negation(&self) -> Vec<Constraint> {
        match self {
            Self::Zero(form) => vec![Self::Hole(vec![form.clone()])],
            Self::NonNegative(form) => vec![Self::Positive(form.negated())],
            Self::Positive(form) => vec![Self::NonNegative(form.negated())],
            Self::Hole(forms) => forms.iter().cloned().map(Self::Zero).collect(),
        }
    }
}
