//! What the relations of π₄ say of linear forms, where that is linear too.

use super::{Constraint, Form};
use crate::exact::Rational;
use crate::syntax::Relation::{self, *};

/// The value of an operation, or its operands back if that is no linear form.
pub fn operation(relation: Relation, mut operands: Vec<Form>) -> Result<Form, Vec<Form>> {
    // A long sum is built in place.
    let take = |form: &mut Form| std::mem::replace(form, Form::ZERO);
    let value = match (relation, &mut operands[..]) {
        (Uplus | Upluslin, [a]) => Some(take(a)),
        (Uminus | Uminuslin, [a]) => Some(a.negated()),
        (Plus | Pluslin, [a, b]) => Some(take(a).plus(b)),
        (Minus | Minuslin, [a, b]) => Some(take(a).minus(b)),
        (Times | Timeslin, [a, b]) => {
            a.value().map(|k| b.times(k)).or_else(|| b.value().map(|k| a.times(k)))
        }
        (Div | Divlin, [a, b]) => b.value().and_then(Rational::recip).map(|k| a.times(&k)),
        _ => None,
    };
    value.ok_or(operands)
}

/// The conjunction that is equivalent to a relation on real numbers, if there is one.
pub fn relation(relation: Relation, arguments: &[Form]) -> Option<Vec<Constraint>> {
    let at_least = |a: &Form, b: &Form| Constraint::NonNegative(a.clone().minus(b));
    let above = |a: &Form, b: &Form| Constraint::Positive(a.clone().minus(b));
    let equal = |a: &Form, b: &Form| Constraint::Zero(a.clone().minus(b));
    Some(match (relation, arguments) {
        (Real, _) => Vec::new(),
        (Eq, [a, b]) => vec![equal(a, b)],
        (Dif, [a, b]) => equal(a, b).negation(),
        (Ge | Gelin, [a, b]) | (Le | Lelin, [b, a]) => vec![at_least(a, b)],
        (Gt | Gtlin, [a, b]) | (Lt | Ltlin, [b, a]) => vec![above(a, b)],
        (Cc, [a, low, high]) => vec![at_least(a, low), at_least(high, a)],
        (Co, [a, low, high]) => vec![at_least(a, low), above(high, a)],
        (Oc, [a, low, high]) => vec![above(a, low), at_least(high, a)],
        (Oo, [a, low, high]) => vec![above(a, low), above(high, a)],
        (Div | Divlin, [a, b, c]) => {
            let product = operation(Times, vec![a.clone(), c.clone()]).ok()?;
            vec![equal(b, &product), Constraint::Hole(vec![c.clone()])]
        }
        (_, [result, operands @ ..]) => {
            vec![equal(result, &operation(relation, operands.to_vec()).ok()?)]
        }
        (_, []) => return None,
    })
}
