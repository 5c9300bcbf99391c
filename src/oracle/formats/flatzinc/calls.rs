//! The formula of a constraint item, by the table.

use rustc_hash::FxHashSet;

use super::ItemError;
use super::document::Call;
use super::scope::{Datum, Scope};
use super::shape::{Kind, Part};
use super::table::{Signature, signatures};
use crate::oracle::model::{Expr, Op};

/// `is_natural` says whether a variable's declaration rules out negative values.
pub fn formula(call: &Call, scope: &Scope, is_natural: &[bool]) -> Result<Expr, ItemError> {
    let name = &call.name;
    if signatures(name).is_empty() {
        return Err(ItemError::Unsupported(format!("the constraint {name} is not known")));
    }
    let data: Vec<Datum> =
        call.arguments.iter().map(|it| scope.value(it)).collect::<Result<_, _>>()?;
    let meaning = fitting(signatures(name), &data).and_then(|it| meaning(it, &data, is_natural));
    meaning.map_err(|refusal| match refusal {
        ItemError::Invalid(message) => ItemError::Invalid(format!("in {name}, {message}")),
        ItemError::Unsupported(reason) => ItemError::Unsupported(format!("in {name}, {reason}")),
    })
}

fn fitting<'a>(signatures: &'a [Signature], data: &[Datum]) -> Result<&'a Signature, ItemError> {
    let mut complaint = None;
    for signature in signatures.iter().filter(|it| it.kinds.len() == data.len()) {
        let checked =
            (1..).zip(&signature.kinds).zip(data).try_for_each(|((rank, kind), datum)| {
                let checked = datum.check(kind.base(), kind.is_array(), kind.is_fixed());
                checked.map_err(|wanted| format!("argument {rank} {wanted}"))
            });
        match checked {
            Ok(()) => return Ok(signature),
            Err(message) => complaint = Some(message),
        }
    }
    Err(ItemError::Invalid(complaint.unwrap_or_else(|| {
        let wanted = signatures.first().map_or(0, |it| it.kinds.len());
        format!("the number of arguments must be {wanted}, not {}", data.len())
    })))
}

fn meaning(signature: &Signature, data: &[Datum], is_natural: &[bool]) -> Result<Expr, ItemError> {
    let parts = signature.kinds.iter().zip(data).map(|(&kind, datum)| part(kind, datum));
    let mut parts: Vec<Part> = parts.collect::<Result<_, _>>()?;
    let formula = signature.shape.filled(&parts)?.into_expr()?;
    for (&kind, part) in signature.kinds.iter().zip(&parts) {
        if let Part::Expr(argument) = part
            && let Some(reason) =
                negative_size(kind, argument, is_natural).or(broken_assumption(kind, argument))
        {
            return Err(ItemError::Unsupported(reason.to_owned()));
        }
    }
    Ok(match (signature.control, parts.pop()) {
        (Some(control), Some(flag)) => {
            Expr::op(control.connective(), [flag.into_expr()?, Expr::op(Op::DefinedAnd, [formula])])
        }
        _ => formula,
    })
}

/// An argument of the right type, as a shape takes it.
fn part(kind: Kind, datum: &Datum) -> Result<Part, ItemError> {
    Ok(match datum {
        Datum::Scalar(_, expr) => Part::Expr(expr.clone()),
        Datum::Set(set) if kind == Kind::Values => {
            let values = set.universe()?.into_iter().map(|it| Expr::Num(it.into()));
            Part::Expr(Expr::Array(values.collect()))
        }
        Datum::Set(set) => Part::Set(set.clone()),
        Datum::Array(elements) => {
            let mut exprs = Vec::with_capacity(elements.len());
            let mut sets = Vec::new();
            for element in elements.iter() {
                match element {
                    Datum::Set(set) => sets.push(set.clone()),
                    other => exprs.push(part(kind, other)?.into_expr()?),
                }
            }
            if kind == Kind::Sets { Part::Sets(sets) } else { Part::Expr(Expr::Array(exprs)) }
        }
    })
}

fn negative_size(kind: Kind, argument: &Expr, is_natural: &[bool]) -> Option<&'static str> {
    let may_be_negative = |part: &Expr| match part {
        Expr::Var(variable) => !is_natural[*variable],
        other => other.number().is_some_and(|number| *number < 0),
    };
    (kind.is_size() && argument.any(&may_be_negative))
        .then_some("a size may be negative, which its definition rules out")
}

/// Where a definition's assumption fails, solvers are free to differ.
pub fn broken_assumption(kind: Kind, argument: &Expr) -> Option<&'static str> {
    let elements = argument.arguments();
    if kind == Kind::Cover && FxHashSet::from_iter(elements).len() < elements.len() {
        Some("a value is listed twice, on which solvers differ")
    } else if kind == Kind::Nodes && elements.len() == 1 {
        Some("there is only one node, on which solvers differ")
    } else {
        None
    }
}
