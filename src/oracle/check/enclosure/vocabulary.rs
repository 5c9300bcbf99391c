//! The names that stand for real functions in a claim.

use crate::reference::meaning::function::Function;
use crate::syntax::{Atom, Mode, Numbers, Relation, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Vocabulary {
    /// The relations of π₄. Any other name is a label.
    PrologIv,
    /// Also the functions of interval libraries, and `inf`.
    Libraries,
}

impl Vocabulary {
    pub fn of(numbers: Numbers, mode: Mode) -> Vocabulary {
        match (numbers, mode) {
            (Numbers::Binary64, Mode::Prolog4) => Vocabulary::Libraries,
            (Numbers::Exact, _) | (_, Mode::Iso) => Vocabulary::PrologIv,
        }
    }

    /// The function that a label stands for. Arithmetic has its operators, and takes no names.
    pub fn function(self, name: Atom, arity: usize) -> Option<Function> {
        use Function::{Add, Mul, Neg, Sub};
        let text = name.name();
        let is_named = |it: &&Function| it.arity() == arity && it.name() == text;
        let functions = if self == Vocabulary::Libraries { Function::ALL } else { &[] };
        let function = *functions.iter().find(is_named)?;
        // A label that has the name of a relation was escaped, and is meant as a label.
        let is_label = Relation::find(name, arity + 1).is_some();
        (!is_label && !matches!(function, Neg | Add | Sub | Mul)).then_some(function)
    }

    pub fn is_infinity(self, name: Atom) -> bool {
        self == Vocabulary::Libraries && matches!(name.name(), "inf" | "infinity")
    }

    /// A name in a term that Prolog IV would take for a label, and that means more here.
    pub fn foreign_name(self, term: &Term) -> Option<Atom> {
        let is_foreign = |&(name, arguments): &(Atom, &[_])| {
            (arguments.is_empty() && self.is_infinity(name))
                || self.function(name, arguments.len()).is_some()
        };
        term.ids().filter_map(|id| term.callable(id)).find(is_foreign).map(|(name, _)| name)
    }
}

/// The function that gives the first argument of a relation, where the others are in its domain.
pub fn function_of(relation: Relation) -> Option<Function> {
    use Function as F;
    use Relation::*;
    Some(match relation {
        Pi => F::Pi,
        Uminus => F::Neg,
        Plus => F::Add,
        Minus => F::Sub,
        Times => F::Mul,
        Div => F::Div,
        Abs => F::Abs,
        Min => F::Min,
        Max => F::Max,
        Floor => F::Floor,
        Ceil => F::Ceil,
        Square => F::Square,
        Sqrt => F::Sqrt,
        Power => F::Pown,
        Root => F::Rootn,
        Exp => F::Exp,
        Ln => F::Ln,
        Log => F::Log10,
        Sin => F::Sin,
        Cos => F::Cos,
        Tan => F::Tan,
        Cot => F::Cot,
        Arcsin => F::Asin,
        Arccos => F::Acos,
        Arctan => F::Atan,
        Sinh => F::Sinh,
        Cosh => F::Cosh,
        Tanh => F::Tanh,
        Coth => F::Coth,
        _ => return None,
    })
}
