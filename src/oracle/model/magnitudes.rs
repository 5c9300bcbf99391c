//! How large each node of a circuit can be, given the domains that its problem states.

use rug::Rational;
use rug::ops::Pow;

use super::{Expr, Op, Problem, Sort};
use crate::reference::kernel::circuit::{Circuit, Definition, Node};
use crate::syntax::Relation;

/// No bound above 2 to this power is kept.
const MOST_BITS: u32 = 256;

/// Upper bounds on absolute values, at the solutions of a problem.
pub struct Magnitudes {
    variables: Vec<Option<Rational>>,
    /// For the first nodes: the others are worked out when they are asked for.
    nodes: Vec<Option<Rational>>,
}

impl Magnitudes {
    pub fn of(problem: &Problem) -> Magnitudes {
        let mut variables: Vec<Option<Rational>> = vec![None; problem.variables.len()];
        for (variable, bound) in problem.formulas().filter_map(domain) {
            if let Some(known) = variables.get_mut(variable) {
                *known = known.take().into_iter().chain([bound]).min();
            }
        }
        Magnitudes { variables, nodes: Vec::new() }
    }

    pub fn bound(&mut self, circuit: &Circuit, node: Node) -> Option<&Rational> {
        for next in circuit.nodes().take(node.index() + 1).skip(self.nodes.len()) {
            let bound = self.derived(circuit, next).map(Rational::ceil);
            self.nodes.push(bound.filter(|it| it.numer().significant_bits() <= MOST_BITS));
        }
        self.nodes[node.index()].as_ref()
    }

    fn derived(&self, circuit: &Circuit, node: Node) -> Option<Rational> {
        use Relation::*;
        let known = |operand: &Node| self.nodes[operand.index()].clone();
        let (relation, operands) = match circuit.definition(node) {
            Definition::Number(value) => return Some(value.clone().abs()),
            _ if circuit.sort(node) == Sort::Bool => return Some(1.into()),
            Definition::Variable(rank) => return self.variables.get(*rank)?.clone(),
            Definition::Tree(..) => return None,
            Definition::Result(relation, operands) => (relation, &operands[..]),
        };
        match (relation, operands) {
            (Plus | Minus | Uminus | Abs | Floor | Ceil, _) => operands.iter().map(known).sum(),
            (Times, _) => operands.iter().map(known).product(),
            (Min | Max, [a, b]) | (If, [_, a, b]) => Some(known(a)?.max(known(b)?)),
            (Div, [dividend, divisor]) if circuit.sort(*divisor) <= Sort::Int => known(dividend),
            (Power, [base, exponent]) => {
                let exponent = known(exponent)?.numer().to_u32().filter(|&it| it <= MOST_BITS)?;
                Some(known(base)?.max(1.into()).pow(exponent))
            }
            _ => None,
        }
    }
}

/// The variable that a formula keeps among some constants or between two, and their largest size.
fn domain(formula: &Expr) -> Option<(usize, Rational)> {
    let Expr::Op(op, arguments) = formula else { return None };
    let (variable, constants) = match (op, &arguments[..]) {
        (Op::Range | Op::Eq, [Expr::Var(variable), constants @ ..]) => (variable, constants),
        (Op::Member, [Expr::Var(variable), Expr::Array(constants)]) => (variable, &constants[..]),
        (Op::Any, [Expr::Array(pieces)]) => {
            let wider = |a: (usize, Rational), b: (usize, Rational)| (a.0 == b.0).then(|| a.max(b));
            return pieces.iter().map(domain).reduce(|a, b| wider(a?, b?))?;
        }
        _ => return None,
    };
    let sizes = constants.iter().map(|it| Some(it.number()?.clone().abs()));
    Some((*variable, sizes.collect::<Option<Vec<_>>>()?.into_iter().max()?))
}
