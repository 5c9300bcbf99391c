//! The names of a model, and the typed values of its terms.

use std::rc::Rc;

use rug::Rational;
use rustc_hash::FxHashMap;

use super::ItemError;
use super::document::{Base, Term};
use super::print::nearest_binary64;
use super::sets::{Interval, Set};
use crate::oracle::model::Expr;

#[derive(Clone, Debug)]
pub enum Datum {
    /// A variable or a constant that is no set.
    Scalar(Base, Expr),
    Set(Set),
    Array(Rc<[Datum]>),
}

/// What a decimal in a model stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Decimals {
    #[default]
    Exact,
    NearestBinary64,
}

#[derive(Default)]
pub struct Scope<'a> {
    names: FxHashMap<&'a str, Datum>,
    decimals: Decimals,
}

impl Datum {
    /// Whether it can stand where a value of this type is wanted. `2` can stand for `2.0`.
    pub fn is_a(&self, wanted: Base) -> bool {
        match self {
            Datum::Scalar(Base::Int, Expr::Num(_)) => matches!(wanted, Base::Int | Base::Float),
            Datum::Scalar(base, _) => *base == wanted,
            Datum::Set(_) => wanted == Base::Set,
            Datum::Array(_) => false,
        }
    }

    pub fn is_fixed(&self) -> bool {
        matches!(self, Datum::Scalar(_, Expr::Num(_)) | Datum::Set(Set::Fixed(_)))
    }

    /// The elements of an array. Anything else is its own only element.
    pub fn elements(&self) -> &[Datum] {
        if let Datum::Array(elements) = self { elements } else { std::slice::from_ref(self) }
    }

    /// Checks its type. A refusal goes on from the name of the thing.
    pub fn check(&self, base: Base, is_array: bool, is_fixed: bool) -> Result<(), String> {
        let fits = |element: &Datum| element.is_a(base) && (!is_fixed || element.is_fixed());
        if matches!(self, Datum::Array(_)) == is_array && self.elements().iter().all(fits) {
            return Ok(());
        }
        let array = if is_array { "array of " } else { "" };
        let var = if is_fixed { "" } else { "var " };
        Err(format!("must be of the type `{array}{var}{}`", base.name()))
    }
}

impl<'a> Scope<'a> {
    pub fn new(decimals: Decimals) -> Scope<'a> {
        Scope { names: FxHashMap::default(), decimals }
    }

    pub fn bind(&mut self, name: &'a str, datum: Datum) -> Result<(), ItemError> {
        match self.names.insert(name, datum) {
            None => Ok(()),
            Some(_) => Err(ItemError::Invalid(format!("{name} is declared twice"))),
        }
    }

    pub fn named(&self, name: &str) -> Result<&Datum, ItemError> {
        self.names.get(name).ok_or_else(|| ItemError::Invalid(format!("{name} is not declared")))
    }

    pub fn value(&self, term: &Term) -> Result<Datum, ItemError> {
        Ok(match term {
            Term::Bool(truth) => Datum::Scalar(Base::Bool, Expr::truth(*truth)),
            Term::Int(number) => Datum::Scalar(Base::Int, Expr::Num(number.into())),
            Term::Float(number) => Datum::Scalar(Base::Float, Expr::Num(self.float(number))),
            Term::Name(name) => self.named(name)?.clone(),
            Term::Range(_) | Term::Set(_) => Datum::Set(self.set(term)?),
            Term::Array(elements) => {
                Datum::Array(elements.iter().map(|it| self.value(it)).collect::<Result<_, _>>()?)
            }
            Term::Access(name, index) => {
                let element = match (self.named(name)?, index.to_usize()) {
                    (Datum::Array(elements), Some(index @ 1..)) => elements.get(index - 1),
                    _ => None,
                };
                let missing = || ItemError::Invalid(format!("{name} has no element {index}"));
                element.ok_or_else(missing)?.clone()
            }
            Term::Text(_) | Term::Call(..) => {
                return Err(ItemError::Invalid(
                    "only an annotation can hold a string or a call".into(),
                ));
            }
        })
    }

    pub fn set(&self, term: &Term) -> Result<Set, ItemError> {
        let parts = match term {
            Term::Set(parts) => parts,
            Term::Range(_) => std::slice::from_ref(term),
            _ => return Err(ItemError::Invalid("expected a range or a set".into())),
        };
        let interval = |part: &Term| {
            let [low, high] =
                if let Term::Range(bounds) = part { bounds.each_ref() } else { [part; 2] };
            Ok(Interval { low: self.bound(low, "-infinity")?, high: self.bound(high, "infinity")? })
        };
        Ok(Set::Fixed(parts.iter().map(interval).collect::<Result<_, ItemError>>()?))
    }

    fn bound(&self, term: &Term, infinity: &str) -> Result<Option<Rational>, ItemError> {
        if matches!(term, Term::Name(name) if name == infinity) {
            return Ok(None);
        }
        match self.value(term)? {
            Datum::Scalar(Base::Int | Base::Float, Expr::Num(number)) => Ok(Some(number)),
            _ => Err(ItemError::Invalid("a set can hold only fixed numbers".into())),
        }
    }

    fn float(&self, number: &Rational) -> Rational {
        match self.decimals {
            Decimals::Exact => None,
            Decimals::NearestBinary64 => Rational::from_f64(nearest_binary64(number)),
        }
        .unwrap_or_else(|| number.clone())
    }
}
