//! The 78 relations on reals that axioms 11 and 12 govern, by family.

mod arithmetic;
mod boolean;
mod comparison;
mod divisibility;
mod integer;
mod modulo;
mod power;
mod transcendental;
mod union;

use smallvec::{SmallVec, smallvec};

pub use union::narrow_union;

use crate::engine::domain::{Ends, Interval};
use crate::exact::Rational;
use crate::syntax::Relation;
use union::Cases;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// No point of the box is a solution. The arguments are left with no meaning.
    Failed,
    Pending,
    /// Every point of the narrowed box is a solution. `or(1, B)` with B in `[0, 1]` is not entailed,
    /// since it must still refuse B = 1/2.
    Entailed,
}

/// What a relation is equivalent to, given its fixed arguments.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Construction {
    /// No basic formula.
    None,
    False,
    /// If `complete`, all reals that satisfy the deductions satisfy the relation.
    Basic {
        deductions: SmallVec<[Deduction; 2]>,
        complete: bool,
    },
    /// A power would pass `exact::MAX_POWER_BITS`, or a number is too large to be proved prime.
    TooLarge,
}

/// An equality on arguments, which are named by position.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Deduction {
    Value(usize, Rational),
    Equal(usize, usize),
}

/// A relation outside this module's 78 is in no family: it narrows and constructs nothing.
#[derive(Clone, Copy)]
enum Family {
    Boolean,
    Comparison,
    Integer,
    Divisibility,
    Arithmetic,
    Modulo,
    Power,
    Transcendental,
}

#[inline(always)]
fn family(relation: Relation) -> Option<Family> {
    use Relation::*;
    Some(match relation {
        Not | Xor | Or | And | Impl | Equiv | Bnot | Bxor | Bor | Band | Bimpl | Bequiv => {
            Family::Boolean
        }
        Gt | Lt | Ge | Le | Cc | Co | Oc | Oo | Outcc | Outco | Outoc | Outoo | Bgt | Blt | Bge
        | Ble | Bcc | Bco | Boc | Boo | Boutcc | Boutco | Boutoc | Boutoo => Family::Comparison,
        Int | Nint | Prime | Nprime | Bint | Bnint | Bprime | Bnprime | Floor | Ceil => {
            Family::Integer
        }
        Gcd | Lcm | Intdiv => Family::Divisibility,
        Uplus | Uminus | Abs | Plus | Minus | Times | Div | Min | Max => Family::Arithmetic,
        Mod => Family::Modulo,
        Square | Sqrt | Power | Root => Family::Power,
        Pi | Arccos | Arcsin | Arctan | Cos | Cosh | Cot | Coth | Exp | Ln | Log | Sin | Sinh
        | Tan | Tanh => Family::Transcendental,
        _ => return None,
    })
}

/// Axiom 11: narrows each argument, none of them empty, to the smallest interval that holds its
/// value in every solution. A second call changes nothing.
#[inline(always)]
pub fn narrow(relation: Relation, arguments: &mut [Interval]) -> Status {
    match family(relation) {
        Some(Family::Boolean) => boolean::narrow(relation, arguments),
        Some(Family::Comparison) => comparison::narrow(relation, arguments),
        Some(Family::Integer) => integer::narrow(relation, arguments),
        Some(Family::Divisibility) => divisibility::narrow(relation, arguments),
        Some(Family::Arithmetic) => arithmetic::narrow(relation, arguments),
        Some(Family::Modulo) => modulo::narrow(arguments),
        Some(Family::Power) => power::narrow(relation, arguments),
        Some(Family::Transcendental) => transcendental::narrow(relation, arguments),
        None => Status::Pending,
    }
}

/// Axiom 12: the basic formula that the relation is equivalent to, given the fixed arguments alone.
/// A formula that is only an interval is left to [`narrow`].
pub fn construct(relation: Relation, fixed: &[Option<Rational>]) -> Construction {
    match family(relation) {
        Some(Family::Boolean) => boolean::construct(relation, fixed),
        Some(Family::Comparison) => comparison::construct(relation, fixed),
        Some(Family::Integer) => integer::construct(relation, fixed),
        Some(Family::Divisibility) => divisibility::construct(relation, fixed),
        Some(Family::Arithmetic) => arithmetic::construct(relation, fixed),
        Some(Family::Modulo) => modulo::construct(fixed),
        Some(Family::Power) => power::construct(relation, fixed),
        Some(Family::Transcendental) => transcendental::construct(relation, fixed),
        None => Construction::None,
    }
}

/// How many of the last arguments are compared, the first of them with each other one, if the
/// relation is an order or a range, with or without a flag. None makes two variables equal.
pub fn compared(relation: Relation) -> Option<usize> {
    matches!(family(relation), Some(Family::Comparison)).then(|| comparison::compared(relation))
}

/// For a comparison whose first argument is its truth: whether that can be 1, and whether it can be
/// 0, given the ends of the other arguments.
#[inline(always)]
pub fn truths(relation: Relation, compared: &[Ends]) -> Option<[bool; 2]> {
    matches!(family(relation), Some(Family::Comparison))
        .then(|| comparison::truths(relation, compared))?
}

/// Whether [`construct`] may add to a narrowed box that is still pending, given that its fixed
/// arguments are its points.
#[inline(always)]
pub fn may_construct(relation: Relation, narrowed: &[Interval]) -> bool {
    match (family(relation), relation, narrowed) {
        (Some(Family::Boolean | Family::Comparison), ..) => false,
        (_, Relation::Plus | Relation::Minus | Relation::Times, &[a, b, c]) => {
            let is_neutral =
                |x| x == Interval::ZERO || (relation == Relation::Times && x == Interval::ONE);
            let points = u8::from(a.is_point()) + u8::from(b.is_point()) + u8::from(c.is_point());
            points > 1 || is_neutral(a) || is_neutral(b) || is_neutral(c)
        }
        _ => true,
    }
}

/// Where the solutions in a narrowed box may leave gaps.
fn cases(relation: Relation, narrowed: &[Interval]) -> Cases {
    match family(relation) {
        Some(Family::Boolean) | None => Cases::Connected,
        Some(Family::Comparison) => comparison::cases(relation, narrowed),
        Some(Family::Integer) => integer::cases(relation, narrowed),
        Some(Family::Divisibility) => divisibility::cases(relation, narrowed),
        Some(Family::Arithmetic) => arithmetic::cases(relation, narrowed),
        Some(Family::Modulo) => modulo::cases(narrowed),
        Some(Family::Power) => power::cases(relation, narrowed),
        Some(Family::Transcendental) => transcendental::cases(relation, narrowed),
    }
}

/// Intersects an argument with `allowed`, and tells whether anything is left.
#[inline]
fn restrict(argument: &mut Interval, allowed: Interval) -> bool {
    *argument = argument.intersect(allowed);
    !argument.is_empty()
}

/// Narrows the arguments to the hull of some boxes, and tells whether there was one.
fn set_to_hull<const N: usize>(
    arguments: [&mut Interval; N],
    boxes: impl IntoIterator<Item = [Interval; N]>,
) -> bool {
    let hull = boxes.into_iter().reduce(|x, y| std::array::from_fn(|at| x[at].hull(y[at])));
    for (argument, hull) in arguments.into_iter().zip(hull.into_iter().flatten()) {
        *argument = hull;
    }
    hull.is_some()
}

impl Status {
    #[inline]
    fn of(possible: bool, entailed: bool) -> Self {
        match (possible, entailed) {
            (false, _) => Self::Failed,
            (true, false) => Self::Pending,
            (true, true) => Self::Entailed,
        }
    }

    /// After a narrowing that is exact on points: a single point that is left is a solution.
    #[inline]
    fn of_box(possible: bool, narrowed: &[Interval]) -> Self {
        Self::of(possible, narrowed.iter().all(|argument| argument.is_point()))
    }
}

impl Construction {
    fn all(deductions: SmallVec<[Deduction; 2]>) -> Self {
        Self::Basic { deductions, complete: true }
    }

    fn truth(holds: bool) -> Self {
        if holds { Self::all(SmallVec::new()) } else { Self::False }
    }

    fn equal(first: usize, second: usize) -> Self {
        Self::all(smallvec![Deduction::Equal(first, second)])
    }

    /// The relation holds just when the argument at `position`, fixed or not, is `value`.
    fn value(fixed: &[Option<Rational>], position: usize, value: Rational) -> Self {
        match &fixed[position] {
            Some(known) => Self::truth(*known == value),
            None => Self::all(smallvec![Deduction::Value(position, value)]),
        }
    }

    /// Takes a value that is irrational if it is `None`, so that no fixed argument equals it.
    fn value_if_rational(
        fixed: &[Option<Rational>],
        position: usize,
        value: Option<Rational>,
    ) -> Self {
        match value {
            Some(value) => Self::value(fixed, position, value),
            None => Self::false_if(fixed[position].is_some()),
        }
    }

    fn false_if(impossible: bool) -> Self {
        if impossible { Self::False } else { Self::None }
    }
}

#[cfg(test)]
mod tests;
