//! What the operations on bits share. Integers are in two's complement, of unlimited width.

use rug::Integer;

use super::prelude::*;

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
