//! The IEEE 1788 test vectors, whose results are closed binary64 intervals.

use std::collections::BTreeMap;
use std::fs;

use crate::engine::domain::{Interval, IntervalSet};
use crate::engine::relations::numeric::{Status, narrow, narrow_union};
use crate::syntax::Relation;

/// An operand or a result: its outward rounding, and whether that changed nothing.
#[derive(Clone, Copy)]
struct Value {
    rounded: Interval,
    exact: bool,
}

fn number(text: &str) -> f64 {
    let text = text.trim().to_lowercase();
    let Some((sign, hex)) = text.split_once("0x") else { return text.parse().unwrap() };
    let (digits, exponent) = hex.split_once('p').unwrap();
    let places = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i32);
    let mantissa = u128::from_str_radix(&digits.replace('.', ""), 16).unwrap() as f64;
    let magnitude = libm::scalbn(mantissa, exponent.parse::<i32>().unwrap() - 4 * places);
    if sign == "-" { -magnitude } else { magnitude }
}

/// Reads intervals, and the bare exponent that may follow them.
fn values(text: &str) -> Vec<Value> {
    let value = |text: &str| match text {
        "empty" => Value { rounded: Interval::EMPTY, exact: true },
        "entire" => Value { rounded: Interval::ALL, exact: true },
        _ => {
            let (low, high) = text.split_once(',').unwrap_or((text, text));
            let ends = [number(low), number(high)];
            let rounded = Interval::cell_of(ends[0]).hull(Interval::cell_of(ends[1]));
            Value { rounded, exact: ends.iter().all(|&end| f64::from(end as f32) == end) }
        }
    };
    text.split(['[', ']', ';']).map(str::trim).filter(|text| !text.is_empty()).map(value).collect()
}

/// The relation and the box that compute an operation, and the argument that is its result.
fn question(operation: &str, operands: &[Interval]) -> Option<(Relation, Vec<Interval>, usize)> {
    use Relation::*;
    let all = Interval::ALL;
    let (name, reverse) =
        operation.split_once("Rev").map_or((operation, false), |(name, _)| (name, true));
    let relation = match name {
        "add" => Plus,
        "sub" => Minus,
        "mul" => Times,
        "div" | "recip" => Div,
        "pos" => Uplus,
        "neg" => Uminus,
        "sqr" => Square,
        "pown" if operands.last()?.low() >= 0.0 => Power,
        "asin" => Arcsin,
        "acos" => Arccos,
        "atan" => Arctan,
        "log" => Ln,
        "log10" | "exp10" => Log,
        "asinh" => Sinh,
        "acosh" => Cosh,
        "atanh" => Tanh,
        _ => Relation::ALL.into_iter().find(|relation| relation.name() == name)?,
    };
    Some(match (name, reverse, operands) {
        ("recip", _, &[x]) => (relation, vec![all, Interval::ONE, x], 0),
        ("acosh", _, &[y]) => (relation, vec![y, Interval::NON_NEGATIVE], 1),
        ("exp10" | "asinh" | "atanh", _, &[y]) | (_, true, &[y]) => (relation, vec![y, all], 1),
        ("mul", true, &[b, c]) => (relation, vec![c, all, b], 1),
        ("mul", true, &[b, c, x]) => (relation, vec![c, x, b], 1),
        ("pown", true, &[y, n]) => (relation, vec![y, all, n], 1),
        (_, true, _) => (relation, operands.to_vec(), 1),
        (_, false, _) => (relation, [&[all], operands].concat(), 0),
    })
}

fn answer(
    relation: Relation,
    mut arguments: Vec<Interval>,
    result: usize,
    in_pieces: bool,
) -> Vec<Interval> {
    if in_pieces {
        let mut unions: Vec<_> = arguments.into_iter().map(IntervalSet::from).collect();
        let failed = narrow_union(relation, &mut unions) == Status::Failed;
        return if failed { Vec::new() } else { unions[result].pieces().to_vec() };
    }
    let failed =
        arguments.contains(&Interval::EMPTY) || narrow(relation, &mut arguments) == Status::Failed;
    if failed { Vec::new() } else { vec![arguments[result]] }
}

fn closure(pieces: impl IntoIterator<Item = Interval>) -> IntervalSet {
    let closed = pieces.into_iter().map(|x| Interval::new(x.low(), false, x.high(), false));
    IntervalSet::from(Interval::ALL).restricted_to(closed)
}

#[test]
#[ignore = "needs ../shared/data/itf1788"]
fn every_undecorated_case_of_an_operation_that_we_have_passes() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/data/itf1788");
    let mut counts = BTreeMap::<&str, usize>::new();
    let mut failures = Vec::new();
    for file in ["abs_rev", "libieeep1788_elem", "libieeep1788_mul_rev", "libieeep1788_rev"] {
        let text = fs::read_to_string(format!("{folder}/{file}.itl")).unwrap();
        for line in text.lines().map(str::trim).filter(|line| line.ends_with(';')) {
            let Some((left, right)) = line.split_once('=') else { continue };
            let mut count = |outcome| *counts.entry(outcome).or_default() += 1;
            if line.contains("]_") || line.contains("nai") {
                count("skipped: decorated");
                continue;
            }
            let (operation, operands) = left.split_once(' ').unwrap();
            let operands = values(operands);
            let boxes: Vec<_> = operands.iter().map(|operand| operand.rounded).collect();
            let Some((relation, arguments, result)) = question(operation, &boxes) else {
                count("skipped: no such relation");
                continue;
            };
            let ours = closure(answer(relation, arguments, result, operation.ends_with("ToPair")));
            let expected = closure(values(right).iter().map(|value| value.rounded));
            match operands.iter().all(|operand| operand.exact) {
                true if ours == expected => count("tight"),
                false if expected.is_subset(&ours) => count("enclosing"),
                _ => failures.push(format!("{line} gave {ours:?}, not {expected:?}")),
            }
        }
    }
    println!("{counts:#?}");
    assert!(failures.is_empty(), "{} failed:\n{}", failures.len(), failures.join("\n"));
    assert!(counts["tight"] > 0 && counts["enclosing"] > 0);
}
