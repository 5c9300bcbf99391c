//! Evaluation at a point, by the records.

use rug::Rational;

use super::record::WRONG_SHAPE;
use super::{Expr, NoValue, Op, Parameter, Sort};

/// A value for each variable. Inside a tree, a variable stands for its own value: `X = f(X)`.
#[derive(Clone, Copy)]
pub struct Point<'a>(pub &'a [Expr]);

impl<'a> Point<'a> {
    pub fn holds(self, formula: &Expr) -> Result<bool, NoValue> {
        as_truth(&self.number(formula)?)
    }

    pub fn number(self, term: &Expr) -> Result<Rational, NoValue> {
        match term {
            Expr::Op(op, arguments) => self.apply(*op, arguments),
            _ => self.resolve(term).number().cloned().ok_or(NoValue::Undefined),
        }
    }

    /// The term with its operations carried out.
    pub fn value(self, term: &Expr) -> Result<Expr, NoValue> {
        let all = |parts: &[Expr]| parts.iter().map(|it| self.value(it)).collect::<Result<_, _>>();
        match term {
            Expr::Var(_) | Expr::Num(_) => Ok(term.clone()),
            Expr::Array(parts) => all(parts).map(Expr::Array),
            Expr::Tree(label, parts) => Ok(Expr::Tree(*label, all(parts)?)),
            Expr::Op(op, arguments) => self.apply(*op, arguments).map(Expr::Num),
        }
    }

    fn apply(self, op: Op, arguments: &[Expr]) -> Result<Rational, NoValue> {
        let record = op.record();
        if arguments.len() != record.parameters.len() {
            return Err(WRONG_SHAPE);
        }
        if let (Op::Eq | Op::Ne, [a, b]) = (op, arguments)
            && (self.is_irrational_power(a) && self.number(b).is_ok()
                || self.is_irrational_power(b) && self.number(a).is_ok())
        {
            return Ok(u8::from(op == Op::Ne).into());
        }
        let pairs = record.parameters.iter().zip(arguments);
        let values: Vec<Expr> =
            pairs.map(|(&parameter, it)| self.argument(parameter, it)).collect::<Result<_, _>>()?;
        (record.evaluate)(Values { point: self, values: &values })
    }

    /// Whether a term is a root whose degree is too high for its base to be a perfect power. That
    /// is what an exponent becomes when a solver works it out in floating point.
    fn is_irrational_power(self, term: &Expr) -> bool {
        let Expr::Op(Op::RealPow, parts) = term else { return false };
        let [base, exponent] = &parts[..] else { return false };
        let (Ok(base), Ok(exponent)) = (self.number(base), self.number(exponent)) else {
            return false;
        };
        let bits = base.numer().significant_bits().max(base.denom().significant_bits());
        base > 0 && base != 1 && *exponent.denom() >= bits
    }

    fn argument(self, parameter: Parameter, argument: &Expr) -> Result<Expr, NoValue> {
        match (parameter, argument) {
            (Parameter::Array(&inner), Expr::Array(elements)) => {
                let values = elements.iter().map(|element| self.argument(inner, element));
                values.collect::<Result<_, _>>().map(Expr::Array)
            }
            (Parameter::Array(_), _) | (_, Expr::Array(_)) => Err(WRONG_SHAPE),
            (Parameter::Number | Parameter::Simple | Parameter::Constant, _) => {
                self.number(argument).map(Expr::Num)
            }
            (Parameter::Truth | Parameter::Flag, _) => self.holds(argument).map(Expr::truth),
            (Parameter::Attempt, _) => match self.holds(argument) {
                Err(NoValue::Undefined) => Ok(Expr::truth(false)),
                outcome => outcome.map(Expr::truth),
            },
            (Parameter::Term, _) => self.value(argument),
        }
    }

    pub fn resolve<'b>(self, value: &'b Expr) -> &'b Expr
    where
        'a: 'b,
    {
        if let Expr::Var(variable) = value { &self.0[*variable] } else { value }
    }

    /// Equality of rational trees: a pair that is met again is taken to be equal.
    pub fn equal(self, left: &Expr, right: &Expr) -> bool {
        if let (Expr::Num(a), Expr::Num(b)) = (self.resolve(left), self.resolve(right)) {
            return a == b;
        }
        let (mut pending, mut met) = (vec![(left, right)], Vec::new());
        while let Some((left, right)) = pending.pop() {
            match (self.resolve(left), self.resolve(right)) {
                (Expr::Num(a), Expr::Num(b)) if a == b => {}
                (Expr::Tree(f, xs), Expr::Tree(g, ys)) if f == g && xs.len() == ys.len() => {
                    let pair = (xs.as_ptr(), ys.as_ptr());
                    if !met.contains(&pair) {
                        met.push(pair);
                        pending.extend(xs.iter().zip(ys));
                    }
                }
                _ => return false,
            }
        }
        true
    }

    /// Whether a variable of this sort can have the value.
    pub fn is_of_sort(value: &Expr, sort: Sort) -> bool {
        match sort {
            Sort::Bool => value.number().is_some_and(|number| as_truth(number).is_ok()),
            Sort::Int => value.number().is_some_and(Rational::is_integer),
            Sort::Real => value.number().is_some(),
            Sort::Tree => true,
        }
    }
}

fn as_truth(number: &Rational) -> Result<bool, NoValue> {
    (*number == 0 || *number == 1).then_some(*number == 1).ok_or(NoValue::Undefined)
}

/// The values of an operation's arguments, by position.
#[derive(Clone, Copy)]
pub struct Values<'a> {
    point: Point<'a>,
    values: &'a [Expr],
}

impl<'a> Values<'a> {
    fn at(self, position: usize) -> Result<&'a Expr, NoValue> {
        self.values.get(position).ok_or(WRONG_SHAPE)
    }

    pub fn number(self, position: usize) -> Result<&'a Rational, NoValue> {
        self.at(position)?.number().ok_or(WRONG_SHAPE)
    }

    /// The first two arguments.
    pub fn pair(self) -> Result<(&'a Rational, &'a Rational), NoValue> {
        Ok((self.number(0)?, self.number(1)?))
    }

    pub fn truth(self, position: usize) -> Result<bool, NoValue> {
        as_truth(self.number(position)?)
    }

    pub fn numbers(self, position: usize) -> Result<Vec<&'a Rational>, NoValue> {
        numbers(self.at(position)?)
    }

    /// An array of arrays.
    pub fn rows(self, position: usize) -> Result<Vec<Vec<&'a Rational>>, NoValue> {
        self.at(position)?.arguments().iter().map(numbers).collect()
    }

    /// Whether two arguments are the same tree.
    pub fn are_equal(self, first: usize, second: usize) -> Result<bool, NoValue> {
        Ok(self.point.equal(self.at(first)?, self.at(second)?))
    }
}

fn numbers(array: &Expr) -> Result<Vec<&Rational>, NoValue> {
    let Expr::Array(elements) = array else { return Err(WRONG_SHAPE) };
    elements.iter().map(|element| element.number().ok_or(WRONG_SHAPE)).collect()
}
