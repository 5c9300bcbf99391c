//! The table of the 88 numeric relations. It answers one question, exactly: does a box hold a
//! solution?

use super::condition::Condition;
use super::span::Span;
use super::{Answer, Limit, arithmetic, divisibility, integer, periodic, power, special};
use crate::syntax::Relation::{self, *};

/// Whether some point of the box, whose spans are not empty, is in the relation.
pub fn solvable(relation: Relation, spans: &[Span]) -> Answer {
    if let Some(condition) = Condition::stated_by(relation) {
        return condition.can_be(true, spans);
    }
    if let (Some(condition), [truth, rest @ ..]) = (Condition::reified_by(relation), spans) {
        return Ok((truth.has(1) && condition.can_be(true, rest)?)
            || (truth.has(0) && condition.can_be(false, rest)?));
    }
    Ok(match (relation, spans) {
        (Floor, [a, b]) => integer::floor(a, b),
        (Ceil, [a, b]) => integer::floor(&a.negated(), &b.negated()),
        (Gcd, [a, b, c]) => divisibility::gcd(a, b, c)?,
        (Lcm, [a, b, c]) => divisibility::lcm(a, b, c)?,
        (Intdiv, [a, b, c]) => integer::intdiv(a, b, c),
        (Uplus | Upluslin, [a, b]) => a.meets(b),
        (Uminus | Uminuslin, [a, b]) => a.meets(&b.negated()),
        (Abs, [a, b]) => arithmetic::abs(a, b),
        (Plus | Pluslin, [a, b, c]) => a.meets(&b.plus(c)),
        (Minus | Minuslin, [a, b, c]) => b.meets(&a.plus(c)),
        (Times | Timeslin, [a, b, c]) => a.meets(&b.times(c)),
        (Div | Divlin, [a, b, c]) => arithmetic::div(a, b, c),
        (Mod, [a, b, c]) => integer::modulo(a, b, c)?,
        (Min, [a, b, c]) => arithmetic::min(a, b, c),
        (Max, [a, b, c]) => arithmetic::min(&a.negated(), &b.negated(), &c.negated()),
        (Pi, [a]) => periodic::arccos(a, &Span::point(-1))?,
        (Square, [a, b]) => arithmetic::sqrt(b, a) || arithmetic::sqrt(&b.negated(), a),
        (Sqrt, [a, b]) => arithmetic::sqrt(a, b),
        (Power, [a, b, c]) => power::power(a, b, c)?,
        (Root, [a, b, c]) => power::root(a, b, c)?,
        (Arccos, [a, b]) => periodic::arccos(a, b)?,
        (Arcsin, [a, b]) => periodic::arcsin(a, b)?,
        (Arctan, [a, b]) => periodic::arctan(a, b)?,
        (Cos, [a, b]) => periodic::cos(a, b)?,
        (Cosh, [a, b]) => special::cosh(a, b)?,
        (Cot, [a, b]) => periodic::cot(a, b)?,
        (Coth, [a, b]) => special::coth(a, b)?,
        (Exp, [a, b]) => special::ln(b, a)?,
        (Ln, [a, b]) => special::ln(a, b)?,
        (Log, [a, b]) => special::log(a, b)?,
        (Sin, [a, b]) => periodic::sin(a, b)?,
        (Sinh, [a, b]) => special::sinh(a, b)?,
        (Tan, [a, b]) => periodic::tan(a, b)?,
        (Tanh, [a, b]) => special::tanh(a, b)?,
        _ => return Err(Limit::NotNumeric),
    })
}

/// Whether the first argument is a function of the others.
pub fn is_function(relation: Relation) -> bool {
    !relation.is_on_trees() && Condition::stated_by(relation).is_none()
}

/// Whether it is a function that is continuous wherever it is defined.
pub fn is_continuous(relation: Relation) -> bool {
    is_function(relation)
        && Condition::reified_by(relation).is_none()
        && !matches!(relation, Floor | Ceil | Gcd | Lcm | Intdiv | Mod)
}

/// Whether a function has a value at every point of the box of its inputs.
pub fn defined(relation: Relation, inputs: &[Span]) -> Answer {
    if let Some(condition) = Condition::reified_by(relation) {
        return Ok(condition.applies(inputs));
    }
    let from = |span: &Span, least| span.at_least(least) == *span;
    let positive = |span: &Span| span.positive() == *span;
    let whole = integer::is_one_integer;
    Ok(match (relation, inputs) {
        (Gcd | Lcm, [b, c]) => whole(b) && whole(c) && from(b, 0) && from(c, 0),
        (Intdiv, [b, c]) => whole(b) && whole(c) && positive(c),
        (Div | Divlin, [_, c]) => !c.has(0),
        (Mod, [_, c]) => positive(c),
        (Sqrt, [b]) => from(b, 0),
        (Power, [_, c]) => whole(c) && from(c, 0),
        (Root, [b, c]) => {
            whole(c) && from(c, 1) && (from(b, 0) || !whole(&c.over(&Span::point(2))))
        }
        (Arccos | Arcsin, [b]) => b.is_within(&Span::closed(-1, 1)),
        (Cot, [b]) => !periodic::sin(&Span::point(0), b)?,
        (Tan, [b]) => !periodic::cos(&Span::point(0), b)?,
        (Coth, [b]) => !b.has(0),
        (Ln | Log, [b]) => positive(b),
        _ => true,
    })
}

/// Whether every point of the box, whose spans are not empty, is in the relation.
pub fn everywhere(relation: Relation, spans: &[Span]) -> Answer {
    if let Some(condition) = Condition::stated_by(relation) {
        return Ok(condition.applies(spans) && !condition.can_be(false, spans)?);
    }
    let [result, inputs @ ..] = spans else { return Err(Limit::NotNumeric) };
    Ok(result.as_point().is_some()
        && defined(relation, inputs)?
        && confined(relation, &[&[Span::ALL], inputs].concat(), 0, result)?)
}

/// Whether every solution in the box has one argument in `kept`, which is not empty.
pub fn confined(relation: Relation, spans: &[Span], position: usize, kept: &Span) -> Answer {
    let mut sliced = spans.to_vec();
    for side in kept.outside() {
        sliced[position] = spans[position].meet(&side);
        if !sliced[position].is_empty() && solvable(relation, &sliced)? {
            return Ok(false);
        }
    }
    Ok(true)
}
