//! Queries on reals and their boxes, as a transcript holds them after `%! numbers binary64`.

use super::query::{Claimed, RealQuery};
use crate::oracle::model::numerals::{domain, numeral};
use crate::reference::kernel::enclosure::Place;
use crate::reference::meaning::function::Function;
use crate::reference::meaning::numeric::Span;
use crate::syntax::write_answers;

pub fn transcript(real: &RealQuery, boxes: &[Claimed]) -> String {
    format!("%! numbers binary64\n>> {}.\n{}", query(real), answers(real, boxes))
}

/// A query in which only the variables and the constants have bounds.
pub fn query(real: &RealQuery) -> String {
    let bounded = real.variables.iter().filter(|(_, place)| real.required[*place] != Span::ALL);
    let bounds = bounded.map(|(name, place)| bound(name, &real.required[*place]));
    let equation =
        |(name, place): &(String, Place)| Some(format!("{name} = {}", application(real, *place)?));
    bounds.chain(real.variables.iter().filter_map(equation)).collect::<Vec<_>>().join(", ")
}

pub fn answers(real: &RealQuery, boxes: &[Claimed]) -> String {
    write_answers(&each_answer(real, boxes))
}

pub fn each_answer(real: &RealQuery, boxes: &[Claimed]) -> Vec<String> {
    let answer = |claimed: &Claimed| {
        let pairs = real.variables.iter().zip(claimed);
        let bounds: Vec<_> =
            pairs.filter_map(|((name, _), span)| Some(bound(name, span.as_ref()?))).collect();
        if bounds.is_empty() { "true".to_owned() } else { bounds.join(", ") }
    };
    boxes.iter().map(answer).collect()
}

fn bound(name: &str, span: &Span) -> String {
    match span.as_point().and_then(|point| point.rational()) {
        Some(value) => format!("{name} = {}", numeral(&value)),
        None => format!("{name} ~ {}", domain(span, numeral)),
    }
}

fn application(real: &RealQuery, place: Place) -> Option<String> {
    let (function, operands) = real.system.definition(place)?;
    let operand = |&place: &Place| {
        let name = real.variables.iter().find(|it| it.1 == place).map(|it| it.0.clone());
        let constant = || Some(numeral(&*real.required[place].as_point()?.rational()?));
        name.or_else(|| application(real, place)).or_else(constant)
    };
    let name = match function {
        Function::Neg => "uminus",
        Function::Add => "plus",
        Function::Sub => "minus",
        Function::Mul => "times",
        other => other.name(),
    };
    Some(format!("{name}({})", operands.iter().map(operand).collect::<Option<Vec<_>>>()?.join(",")))
}
