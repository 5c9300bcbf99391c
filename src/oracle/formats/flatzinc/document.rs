//! A FlatZinc model as it is written, in either syntax, before its names are given a meaning.

use rug::{Integer, Rational};

use crate::oracle::model::Direction;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Document {
    /// The name and the whole text of each predicate item. They add nothing to the meaning.
    pub predicates: Vec<(String, String)>,
    pub declarations: Vec<Declaration>,
    pub constraints: Vec<Call>,
    pub solve: Solve,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Declaration {
    /// Where the item starts in its source.
    pub offset: usize,
    pub name: String,
    pub is_variable: bool,
    pub base: Base,
    /// The values that it may take. For a set, those that it may hold.
    pub domain: Option<Term>,
    /// Only an array has one.
    pub length: Option<usize>,
    pub annotations: Vec<Term>,
    pub value: Option<Term>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Base {
    Bool,
    Int,
    Float,
    Set,
}

/// A constraint item.
#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub offset: usize,
    pub name: String,
    pub arguments: Vec<Term>,
    pub annotations: Vec<Term>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Solve {
    pub offset: usize,
    pub objective: Option<(Direction, Term)>,
    pub annotations: Vec<Term>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Bool(bool),
    Int(Integer),
    /// The decimal number as it is written, not rounded.
    Float(Rational),
    Name(String),
    /// A string, with its escapes undone.
    Text(String),
    /// Either bound may be the name `infinity` or `-infinity`.
    Range(Box<[Term; 2]>),
    /// A union of numbers and ranges.
    Set(Vec<Term>),
    Array(Vec<Term>),
    /// An element of a named array, as FlatZinc 1 allows.
    Access(String, Integer),
    /// An annotation with arguments, or `array2d(…)` in a solver's output.
    Call(String, Vec<Term>),
}

impl Base {
    pub fn name(self) -> &'static str {
        match self {
            Base::Bool => "bool",
            Base::Int => "int",
            Base::Float => "float",
            Base::Set => "set of int",
        }
    }
}

impl Declaration {
    /// A variable that is no array, with no annotation and no value.
    pub fn variable(name: String, base: Base, domain: Option<Term>) -> Declaration {
        Declaration {
            offset: 0,
            name,
            is_variable: true,
            base,
            domain,
            length: None,
            annotations: Vec::new(),
            value: None,
        }
    }

    pub fn is_output(&self) -> bool {
        self.annotations.iter().any(Term::is_output_mark)
    }

    /// Has solvers print it. An array is printed in one dimension.
    pub fn mark_as_output(&mut self) {
        self.annotations.push(match self.length {
            None => Term::name("output_var"),
            Some(length) => {
                Term::Call("output_array".into(), vec![Term::Array(vec![Term::range(1, length)])])
            }
        });
    }
}

impl Term {
    pub fn name(name: &str) -> Term {
        Term::Name(name.to_owned())
    }

    pub fn range(low: impl Into<Integer>, high: impl Into<Integer>) -> Term {
        Term::Range(Box::new([Term::Int(low.into()), Term::Int(high.into())]))
    }

    pub fn is_output_mark(&self) -> bool {
        matches!(self, Term::Name(name) if name == "output_var")
            || matches!(self, Term::Call(name, _) if name == "output_array")
    }

    pub fn parts(&self) -> &[Term] {
        match self {
            Term::Range(bounds) => &bounds[..],
            Term::Set(parts) | Term::Array(parts) | Term::Call(_, parts) => parts,
            _ => &[],
        }
    }

    pub fn parts_mut(&mut self) -> &mut [Term] {
        match self {
            Term::Range(bounds) => &mut bounds[..],
            Term::Set(parts) | Term::Array(parts) | Term::Call(_, parts) => parts,
            _ => &mut [],
        }
    }

    pub fn has_float(&self) -> bool {
        matches!(self, Term::Float(_)) || self.parts().iter().any(Term::has_float)
    }
}
