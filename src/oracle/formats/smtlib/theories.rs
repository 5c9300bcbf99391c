//! The functions of the theories Core, Ints and Reals, and the names of those of other theories.

use super::terms::{TermId, Terms};
use crate::oracle::model::Op::{self, *};
use crate::oracle::model::Sort;

#[derive(Clone, Copy, PartialEq)]
enum Takes {
    Truths,
    Numbers,
    Integers,
    /// All truths, or all numbers.
    Alike,
    /// A truth, then two that are alike.
    Choice,
}

/// How a function of any number of arguments is made of an operation.
#[derive(Clone, Copy)]
enum Shape {
    /// It takes this many.
    Fixed(usize),
    /// The operation takes them all at once.
    Flat,
    LeftToRight,
    RightToLeft,
    /// It holds of each argument and the next.
    Chained,
}

#[derive(Clone, Copy)]
pub struct Function {
    op: Op,
    takes: Takes,
    shape: Shape,
    /// Without one, the result has the widest sort among the arguments.
    result: Option<Sort>,
}

const TRUTH: Option<Sort> = Some(Sort::Bool);

pub fn function(name: &str, arguments: usize) -> Option<Function> {
    let (op, takes, shape, result) = match name {
        "not" => (Not, Takes::Truths, Shape::Fixed(1), TRUTH),
        "and" => (All, Takes::Truths, Shape::Flat, TRUTH),
        "or" => (Any, Takes::Truths, Shape::Flat, TRUTH),
        "xor" => (Xor, Takes::Truths, Shape::LeftToRight, TRUTH),
        "=>" => (Implies, Takes::Truths, Shape::RightToLeft, TRUTH),
        "=" => (Eq, Takes::Alike, Shape::Chained, TRUTH),
        "distinct" => (AllDifferent, Takes::Alike, Shape::Flat, TRUTH),
        "ite" => (Ite, Takes::Choice, Shape::Fixed(3), None),
        "<" => (Lt, Takes::Numbers, Shape::Chained, TRUTH),
        "<=" => (Le, Takes::Numbers, Shape::Chained, TRUTH),
        ">" => (Gt, Takes::Numbers, Shape::Chained, TRUTH),
        ">=" => (Ge, Takes::Numbers, Shape::Chained, TRUTH),
        "+" => (Sum, Takes::Numbers, Shape::Flat, None),
        "-" if arguments == 1 => (Neg, Takes::Numbers, Shape::Fixed(1), None),
        "-" => (Sub, Takes::Numbers, Shape::LeftToRight, None),
        "*" if arguments == 1 => (Sum, Takes::Numbers, Shape::Flat, None),
        "*" => (Mul, Takes::Numbers, Shape::LeftToRight, None),
        "/" => (Divide, Takes::Numbers, Shape::LeftToRight, Some(Sort::Real)),
        "div" => (EuclidDiv, Takes::Integers, Shape::LeftToRight, None),
        "mod" => (EuclidMod, Takes::Integers, Shape::Fixed(2), None),
        "abs" => (Abs, Takes::Numbers, Shape::Fixed(1), None),
        "to_real" => (Sum, Takes::Numbers, Shape::Fixed(1), Some(Sort::Real)),
        "to_int" => (Floor, Takes::Numbers, Shape::Fixed(1), Some(Sort::Int)),
        _ => return None,
    };
    Some(Function { op, takes, shape, result })
}

impl Function {
    /// The term, or what the function takes instead of these arguments. An integer may stand for a
    /// real, as solvers allow.
    pub fn apply(self, terms: &mut Terms, arguments: &[TermId]) -> Result<TermId, String> {
        let sorts: Vec<Sort> = arguments.iter().map(|&it| terms.sort(it)).collect();
        self.check(&sorts)?;
        let sort = self.result.or(sorts.iter().copied().max()).unwrap_or(Sort::Int);
        let op = self.op;
        let joined = match self.shape {
            Shape::Fixed(_) | Shape::Flat => Some(terms.apply(op, arguments, sort)),
            Shape::LeftToRight => {
                arguments.iter().copied().reduce(|a, b| terms.apply(op, [a, b], sort))
            }
            Shape::RightToLeft => {
                arguments.iter().copied().rev().reduce(|b, a| terms.apply(op, [a, b], sort))
            }
            Shape::Chained => {
                let links: Vec<_> =
                    arguments.windows(2).map(|pair| terms.apply(op, pair, sort)).collect();
                Some(if let [only] = links[..] { only } else { terms.apply(All, links, sort) })
            }
        };
        joined.ok_or_else(|| "at least 2 arguments".to_owned())
    }

    fn check(self, sorts: &[Sort]) -> Result<(), String> {
        match (self.shape, sorts.len()) {
            (Shape::Fixed(1), count) if count != 1 => return Err("1 argument".to_owned()),
            (Shape::Fixed(wanted), count) if count != wanted => {
                return Err(format!("{wanted} arguments"));
            }
            (Shape::Flat, 0) => return Err("at least 1 argument".to_owned()),
            (Shape::LeftToRight | Shape::RightToLeft | Shape::Chained, 0 | 1) => {
                return Err("at least 2 arguments".to_owned());
            }
            _ => {}
        }
        let are_truths = |sorts: &[Sort]| sorts.iter().all(|&it| it == Sort::Bool);
        let are_alike = |sorts: &[Sort]| are_truths(sorts) || !sorts.contains(&Sort::Bool);
        let (fits, wanted) = match self.takes {
            Takes::Truths => (are_truths(sorts), "arguments of the sort Bool"),
            Takes::Numbers => (!sorts.contains(&Sort::Bool), "arguments of the sort Int or Real"),
            Takes::Integers => {
                (sorts.iter().all(|&it| it == Sort::Int), "arguments of the sort Int")
            }
            Takes::Alike => (are_alike(sorts), "arguments of one sort"),
            Takes::Choice => (
                are_truths(&sorts[..1]) && are_alike(&sorts[1..]),
                "a Bool, then two terms of one sort",
            ),
        };
        if fits { Ok(()) } else { Err(wanted.to_owned()) }
    }
}

/// Each theory that is not known, with its sorts and functions. A `*` stands for any ending.
const OTHER_THEORIES: &[(&str, &str)] = &[
    (
        "bit vectors",
        "BitVec bv* #b* #x* concat extract repeat zero_extend sign_extend rotate_* int2bv nat2bv int_to_bv ubv_to_int sbv_to_int",
    ),
    ("arrays", "Array select store const"),
    (
        "floating point",
        "FloatingPoint Float16 Float32 Float64 Float128 RoundingMode fp fp.* to_fp* +oo -oo +zero -zero NaN RNE RNA RTP RTN RTZ round*",
    ),
    ("strings", "String RegLan RegEx str.* re.* int.to* char \"*"),
    ("sequences, sets and tuples", "Seq Set Bag Tuple seq.* set.* bag.* tuple*"),
    ("quantifiers", "forall exists lambda"),
    ("datatypes", "match is"),
    (
        "solvers' own extensions",
        "^ ** rem implies iff if min max exp sin cos tan arcsin arccos arctan sqrt pi real.pi iand int.pow2 at-most at-least pbeq pble pbge root-obj div0 mod0 /0",
    ),
];

/// The theory, other than ours, that has a sort or a function of this name.
pub fn other_theory(name: &str) -> Option<&'static str> {
    let fits = |pattern: &str| match pattern.strip_suffix('*').filter(|it| *it != "*") {
        Some(start) => name.starts_with(start),
        None => name == pattern,
    };
    OTHER_THEORIES.iter().find(|row| row.1.split(' ').any(fits)).map(|row| row.0)
}
