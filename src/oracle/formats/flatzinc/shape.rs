//! The parts of a row of the table of constraints: the kinds of its arguments, and the shape of
//! the formula that it stands for.

use super::ItemError;
use super::document::Base;
use super::sets::{Interval, Set, all};
use crate::oracle::model::{Expr, Op};

/// What an argument must be. A plural is an array.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Bool,
    Bools,
    Int,
    Ints,
    Float,
    Floats,
    Set,
    Sets,
    Const,
    Consts,
    BoolConsts,
    FloatConst,
    FloatConsts,
    /// A fixed set, taken as the array of its numbers.
    Values,
    /// A limit on tasks. A negative one has no solution, but solvers need not take it.
    Limit,
    /// The constraint's definition assumes that no size is negative.
    Sizes,
    ConstSize,
    ConstSizes,
    /// Constants that are assumed to differ.
    Cover,
    /// Successors. Definitions disagree on whether a lone node makes a circuit.
    Nodes,
}

impl Kind {
    pub fn base(self) -> Base {
        use Kind::*;
        match self {
            Bool | Bools | BoolConsts => Base::Bool,
            Float | Floats | FloatConst | FloatConsts => Base::Float,
            Set | Sets | Values => Base::Set,
            Int | Ints | Const | Consts | Cover | Nodes => Base::Int,
            Limit | Sizes | ConstSize | ConstSizes => Base::Int,
        }
    }

    pub fn is_array(self) -> bool {
        use Kind::*;
        !matches!(self, Bool | Int | Float | Set | Const | FloatConst | Values | Limit | ConstSize)
    }

    pub fn is_fixed(self) -> bool {
        use Kind::*;
        !matches!(
            self,
            Bool | Bools | Int | Ints | Float | Floats | Set | Sets | Limit | Sizes | Nodes
        )
    }

    pub fn is_size(self) -> bool {
        matches!(self, Kind::Sizes | Kind::ConstSize | Kind::ConstSizes)
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Shape {
    Argument(usize),
    Number(i64),
    Array(&'static [Shape]),
    Op(Op, &'static [Shape]),
    View(View, &'static [Shape]),
}

/// A step between FlatZinc's arguments and a record's, which is no operation of the model.
#[derive(Clone, Copy, Debug)]
pub enum View {
    /// Indices that count from the second part, made to count from 1.
    CountedFrom,
    Reversed,
    /// A flat table, in rows as long as the second part.
    Tuples,
    /// A flat table, with the given numbers of rows and of columns.
    Matrix,
    /// A 1 for each element of an array.
    Ones,
    /// The numbers from 1 to one past the length of an array.
    Ranks,
    /// No element of an array exceeds its length.
    Modest,
    /// How often an array has a number.
    Occurrences,
    /// The union of the ranges whose bounds an array lists.
    Ranges,
    /// The third real is the first to the power of the second.
    Power,
    In,
    Card,
    Subset,
    SetEq,
    SetLess,
    /// Two sets, joined by a connective on their flags.
    Joined(Op),
    /// An array of sets has a set at an index.
    SetAt,
}

/// The value of an argument, or of a part of a shape.
#[derive(Clone, Debug)]
pub enum Part {
    Expr(Expr),
    Set(Set),
    Sets(Vec<Set>),
}

fn misfit() -> ItemError {
    ItemError::Invalid("its arguments do not fit together".to_owned())
}

impl Part {
    pub fn into_expr(self) -> Result<Expr, ItemError> {
        if let Part::Expr(expr) = self { Ok(expr) } else { Err(misfit()) }
    }
}

impl Shape {
    /// The formula whose truth the last of so many arguments is, if the shape says just that.
    pub fn reified_part(self, arity: usize) -> Option<Shape> {
        match self {
            Shape::Op(Op::Iff, &[Shape::Argument(last), inner]) if last + 1 == arity => Some(inner),
            _ => None,
        }
    }

    pub fn filled(self, arguments: &[Part]) -> Result<Part, ItemError> {
        let exprs = |parts: &[Shape]| -> Result<Vec<Expr>, ItemError> {
            let mut exprs = Vec::with_capacity(parts.len());
            for part in parts {
                exprs.push(part.filled(arguments)?.into_expr()?);
            }
            Ok(exprs)
        };
        Ok(match self {
            Shape::Argument(position) => arguments.get(position).ok_or_else(misfit)?.clone(),
            Shape::Number(number) => Part::Expr(Expr::int(number)),
            Shape::Array(parts) => Part::Expr(Expr::Array(exprs(parts)?)),
            Shape::Op(op, parts) => Part::Expr(applied(op, exprs(parts)?)?),
            Shape::View(view, parts) => {
                let parts = parts.iter().map(|part| part.filled(arguments));
                view.of(&parts.collect::<Result<Vec<_>, _>>()?)?
            }
        })
    }
}

/// A record would also refuse arrays of unequal lengths, but could not name the line.
fn applied(op: Op, arguments: Vec<Expr>) -> Result<Expr, ItemError> {
    use Op::*;
    let equally_long = match op {
        Linear | Disjunctive | DisjunctiveStrict | Diffn | DiffnNonstrict => &arguments[..],
        Cumulative => &arguments[..3],
        BinPacking | BinPackingLoad | GlobalCardinality | GlobalCardinalityClosed => {
            &arguments[1..]
        }
        GlobalCardinalityBounds | GlobalCardinalityBoundsClosed => &arguments[1..],
        _ => &[],
    };
    match equally_long.is_sorted_by(|a, b| a.arguments().len() == b.arguments().len()) {
        true => Ok(Expr::Op(op, arguments)),
        false => Err(ItemError::Invalid("its arrays differ in length".to_owned())),
    }
}

impl View {
    fn of(self, parts: &[Part]) -> Result<Part, ItemError> {
        use Part::{Expr as E, Set as S};
        Ok(E(match (self, parts) {
            (View::CountedFrom, [E(indices), E(Expr::Num(first))]) => counted_from(indices, first),
            (View::Reversed, [E(Expr::Array(array))]) => {
                Expr::Array(array.iter().rev().cloned().collect())
            }
            (View::Tuples, [E(Expr::Array(table)), E(Expr::Array(tuple))]) => {
                rows(table, tuple.len())?
            }
            (View::Matrix, [E(Expr::Array(table)), E(Expr::Num(height)), E(Expr::Num(width))]) => {
                let fits = height.clone() * width == table.len();
                rows(table, width.numer().to_usize().filter(|_| fits).ok_or_else(misfit)?)?
            }
            (View::Ones, [E(Expr::Array(array))]) => Expr::integers(array.iter().map(|_| 1)),
            (View::Ranks, [E(Expr::Array(array))]) => Expr::integers(1..=array.len() as i64 + 1),
            (View::Modest, [E(Expr::Array(array))]) => all(array
                .iter()
                .map(|it| Expr::op(Op::Le, [it.clone(), Expr::int(array.len() as i64)]))),
            (View::Occurrences, [E(Expr::Array(array)), E(number)]) => {
                let matches = array.iter().map(|it| Expr::op(Op::Eq, [it.clone(), number.clone()]));
                Expr::op(Op::Sum, [Expr::Array(matches.collect())])
            }
            (View::Ranges, [E(Expr::Array(bounds))]) if bounds.len().is_multiple_of(2) => {
                let range = |pair: &[Expr]| Interval {
                    low: pair[0].number().cloned(),
                    high: pair[1].number().cloned(),
                };
                return Ok(S(Set::Fixed(bounds.chunks(2).map(range).collect())));
            }
            (View::Power, [E(base), E(exponent), E(result)]) => power(base, exponent, result),
            (View::In, [E(number), S(set)]) => set.holds(number),
            (View::Card, [S(set)]) => set.size()?,
            (View::Subset, [S(a), S(b)]) => a.is_within(b)?,
            (View::SetEq, [S(a), S(b)]) => a.equals(b)?,
            (View::SetLess, [S(a), S(b)]) => a.is_less(b)?,
            (View::Joined(connective), [S(a), S(b)]) => return a.combined(connective, b).map(S),
            (View::SetAt, [E(index), Part::Sets(sets), S(set)]) => set_at(index, sets, set)?,
            _ => return Err(misfit()),
        }))
    }
}

fn counted_from(indices: &Expr, first: &rug::Rational) -> Expr {
    match indices {
        _ if *first == 1 => indices.clone(),
        Expr::Array(array) => Expr::Array(array.iter().map(|it| counted_from(it, first)).collect()),
        Expr::Num(index) => Expr::Num(index.clone() - first + 1),
        index => Expr::op(Op::Add, [index.clone(), Expr::Num(1 - first.clone())]),
    }
}

/// Only an integer exponent gives a value on a negative base, or on 0⁰.
fn power(base: &Expr, exponent: &Expr, result: &Expr) -> Expr {
    let by =
        |op| Expr::op(Op::Eq, [result.clone(), Expr::op(op, [base.clone(), exponent.clone()])]);
    match exponent.number() {
        Some(number) if number.is_integer() => by(Op::Pown),
        Some(_) => by(Op::RealPow),
        None => {
            Expr::op(Op::Or, [Op::Pown, Op::RealPow].map(|op| Expr::op(Op::DefinedAnd, [by(op)])))
        }
    }
}

fn rows(table: &[Expr], width: usize) -> Result<Expr, ItemError> {
    if width == 0 {
        return Err(ItemError::Unsupported(
            "a table with no columns does not show its rows".into(),
        ));
    }
    if !table.len().is_multiple_of(width) {
        let message = format!("a table of {} numbers has no rows of {width}", table.len());
        return Err(ItemError::Invalid(message));
    }
    Ok(Expr::Array(table.chunks(width).map(|row| Expr::Array(row.to_vec())).collect()))
}

fn set_at(index: &Expr, sets: &[Set], set: &Set) -> Result<Expr, ItemError> {
    let last = Expr::int(sets.len() as i64);
    let mut conditions = vec![Expr::op(Op::Range, [index.clone(), Expr::int(1), last])];
    for (at, element) in (1..).zip(sets) {
        let is_here = Expr::op(Op::Eq, [index.clone(), Expr::int(at)]);
        conditions.push(Expr::op(Op::Implies, [is_here, set.equals(element)?]));
    }
    Ok(all(conditions))
}
