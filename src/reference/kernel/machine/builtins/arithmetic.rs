//! `is/2` and the comparisons of numbers, by the reference's own arithmetic.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::terms::Terms;
use super::{Decided, Effect, Function, Undecided};
use crate::reference::kernel::graph::{Cell, Label};
use crate::reference::meaning::evaluable::{Arithmetic, System, Value};
use crate::syntax::Mode;

macro_rules! test {
    ($holds:ident) => {
        |terms, cells, mode| Ok(Effect::of_test(order(terms, cells, mode)?.$holds()))
    };
}

pub fn find(name: &str, arity: usize) -> Option<Function> {
    Some(match (name, arity) {
        ("is", 2) => |terms, cells, mode| {
            let result = match evaluate(terms, cells[1], mode)? {
                Value::Exact(value) => terms.graph.number(value),
                Value::Float(value) => terms.graph.float(value.to_bits()),
            };
            Ok(Effect::giving(cells[0], result))
        },
        ("<", 2) => test!(is_lt),
        ("=<", 2) => test!(is_le),
        ("=:=", 2) => test!(is_eq),
        (r"=\=", 2) => test!(is_ne),
        (">=", 2) => test!(is_ge),
        (">", 2) => test!(is_gt),
        _ => return None,
    })
}

fn order(terms: &mut Terms, cells: &[Cell], mode: Mode) -> Decided<Ordering> {
    let left = evaluate(terms, cells[0], mode)?;
    left.compare(&evaluate(terms, cells[1], mode)?).map_err(|_| Undecided::Other)
}

fn evaluate(terms: &mut Terms, expression: Cell, mode: Mode) -> Decided<Value> {
    let mut arithmetic = Arithmetic::new(System::Pi4, mode);
    let mut values = FxHashMap::<Cell, Value>::default();
    for root in terms.finite_subterms(expression)? {
        let value = match terms.bound(root)? {
            Label::Number(value) => Ok(Value::Exact((**value).clone())),
            Label::Float(bits) => Ok(Value::Float(f64::from_bits(*bits))),
            label @ (Label::Atom(name) | Label::Compound(name, _)) => {
                let operand = |&part: &Cell| values[&terms.graph.root(part)].clone();
                arithmetic.apply(*name, &label.arguments().iter().map(operand).collect::<Vec<_>>())
            }
        };
        values.insert(root, value.map_err(|_| Undecided::Other)?);
    }
    terms.is_approximate |= arithmetic.is_approximate;
    values.remove(&terms.graph.root(expression)).ok_or(Undecided::Other)
}
