//! What the operations on bits share. Integers are in two's complement, of unlimited width.

use rug::Integer;

use super::prelude::*;
use crate::reference::kernel::circuit::Definition;

/// The widest integer that is taken apart in a circuit.
const MOST_WIDTH: u32 = 256;
/// How deep into an operand its bound is looked for.
const MOST_DEPTH: usize = 8;

pub fn integer(values: Values<'_>, position: usize) -> Result<&Integer, NoValue> {
    let number = values.number(position)?;
    number.is_integer().then(|| number.numer()).ok_or(NoValue::Undefined)
}

impl Lowering {
    pub fn power_of_two(&mut self, exponent: u32) -> Node {
        self.number(Integer::from(1) << exponent)
    }

    /// An integer without its lowest bits.
    pub fn shifted_right(&mut self, integer: Node, count: u32) -> Node {
        let divisor = self.power_of_two(count);
        let quotient = self.apply(Relation::Div, &[integer, divisor]);
        self.apply(Relation::Floor, &[quotient])
    }

    pub fn bit(&mut self, integer: Node, position: u32) -> Node {
        let [with, without] = [position, position + 1].map(|it| self.shifted_right(integer, it));
        let even = self.apply(Relation::Plus, &[without, without]);
        self.apply(Relation::Bdif, &[with, even])
    }

    /// A number of bits above which an integer has only copies of its sign. Without one, no finite
    /// circuit has its bits.
    pub fn width(&self, integer: Node) -> Result<u32, NoValue> {
        let bound = self.bound(integer, MOST_DEPTH).map(|it| it.ceil().numer().significant_bits());
        bound.filter(|&width| width <= MOST_WIDTH).ok_or(NoValue::TooLarge)
    }

    /// The most that the absolute value of a node can be, given the ranges required so far.
    fn bound(&self, node: Node, depth: usize) -> Option<Rational> {
        let inner = |operand: &Node| self.bound(*operand, depth.checked_sub(1)?);
        match self.definition(node) {
            _ if self.sort(node) == Sort::Bool => Some(1.into()),
            Definition::Number(value) => Some(value.clone().abs()),
            Definition::Result(Relation::Times, parts) => parts.iter().map(inner).product(),
            Definition::Result(
                Relation::Plus
                | Relation::Minus
                | Relation::Uminus
                | Relation::Abs
                | Relation::Min
                | Relation::Max,
                parts,
            ) => parts.iter().map(inner).sum(),
            _ => self.requirements.iter().filter_map(|&it| self.range_bound(it, node)).min(),
        }
    }

    fn range_bound(&self, requirement: Node, node: Node) -> Option<Rational> {
        let Definition::Result(Relation::Bcc, parts) = self.definition(requirement) else {
            return None;
        };
        let &[subject, low, high] = &parts[..] else { return None };
        let bound = self.constant(low)?.clone().abs().max(self.constant(high)?.clone().abs());
        (subject == node).then_some(bound)
    }

    /// Needs an integer to be at least so much.
    pub fn needs_at_least(&mut self, integer: Node, least: i64) {
        let least = self.number(least);
        let condition = self.apply(Relation::Bge, &[integer, least]);
        self.needs(condition);
    }
}

/// The sum of two integers, less so many times the bits that they share.
pub fn lower_sum_less_shared(
    circuit: &mut Lowering,
    nodes: &Nodes,
    times: i64,
) -> Result<Node, NoValue> {
    let (first, second) = nodes.pair()?;
    let shared = circuit.call(Op::BitAnd, [first.into(), second.into()])?;
    let times = circuit.number(times);
    let excess = circuit.apply(Relation::Times, &[times, shared]);
    let sum = circuit.apply(Relation::Plus, &[first, second]);
    Ok(circuit.apply(Relation::Minus, &[sum, excess]))
}
