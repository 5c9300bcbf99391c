//! From a circuit of numbers to a system with the same solutions.

use super::gates::{Gates, Truth, Wanted};
use super::sum::Sum;
use super::system::{Constraint, System};
use super::{Circuit, Definition, Node, Sort};
use crate::proof::bounds::Unknown;
use crate::reference::meaning::numeric::{Span, is_function};
use crate::syntax::Relation::{self, *};

/// A sum with more terms than this gets an unknown of its own if it is used twice.
const LONGEST_COPY: usize = 32;
/// A power with a constant exponent up to this becomes products.
const HIGHEST_DEGREE: u32 = 64;

/// The system's first unknowns are the circuit's variables. With it comes the objective's unknown.
/// `None` if the circuit has a tree in it.
pub fn encode(circuit: &Circuit) -> Option<(System, Option<Unknown>)> {
    let count = circuit.nodes().len();
    let mut encoder = Encoder {
        circuit,
        gates: Gates::default(),
        uses: circuit.uses(),
        roles: vec![Role::Defined; count],
        truths: vec![None; count],
        sums: vec![None; count],
    };
    for &variable in circuit.variables() {
        let sort = Some(circuit.sort(variable)).filter(|&sort| sort != Sort::Tree)?;
        let span = if sort == Sort::Bool { Span::closed(0, 1) } else { Span::ALL };
        encoder.sums[variable.index()] =
            Some(Sum::of(encoder.gates.unknown(sort <= Sort::Int, &span)));
    }
    for &requirement in &circuit.requirements {
        encoder.impose(requirement, Truth::Known(true))?;
    }
    circuit.nodes().rev().try_for_each(|node| encoder.hand_down(node))?;
    circuit.nodes().try_for_each(|node| encoder.define(node))?;
    let objective = match circuit.objective {
        Some(node) => Some(encoder.sum(node).map(|sum| encoder.gates.name(&sum))?),
        None => None,
    };
    Some((encoder.gates.system, objective))
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Defined,
    /// What is required of it has become requirements on its operands.
    HandedDown,
    /// Its only use is in a longer conjunction or disjunction, which takes over its operands.
    Inner,
}

struct Encoder<'a> {
    circuit: &'a Circuit,
    gates: Gates,
    uses: Vec<usize>,
    roles: Vec<Role>,
    /// For a node of the sort `Bool`: a truth that it equals in every solution.
    truths: Vec<Option<Truth>>,
    sums: Vec<Option<Sum>>,
}

impl Encoder<'_> {
    /// Requires that a node equals a truth.
    fn impose(&mut self, node: Node, truth: Truth) -> Option<()> {
        match &self.truths[node.index()] {
            Some(other) => self.gates.equate(other, &truth),
            None => self.truths[node.index()] = Some(truth),
        }
        self.is_truth(node).then_some(())
    }

    fn is_truth(&self, node: Node) -> bool {
        self.circuit.sort(node) == Sort::Bool
    }

    /// Passes what is required of a node on to its operands, where that says the same.
    fn hand_down(&mut self, node: Node) -> Option<()> {
        let circuit = self.circuit;
        let Definition::Result(relation, operands) = circuit.definition(node) else {
            return Some(());
        };
        if self.uses[node.index()] == 0 {
            return Some(());
        }
        match (relation, &operands[..], self.truths[node.index()].clone()) {
            (Band, _, Some(truth @ Truth::Known(true)))
            | (Bor, _, Some(truth @ Truth::Known(false))) => {
                operands.iter().try_for_each(|&operand| self.impose(operand, truth.clone()))?;
            }
            (Bnot, &[operand], Some(truth)) => self.impose(operand, !&truth)?,
            (Beq | Bequiv, &[flag, other] | &[other, flag], Some(Truth::Known(true)))
                if matches!(circuit.definition(flag), Definition::Variable(_))
                    && self.is_truth(flag)
                    && self.is_truth(other) =>
            {
                let truth =
                    self.gates.at_most(&Sum::number(1), self.sums[flag.index()].as_ref()?, None);
                self.impose(other, truth)?;
            }
            _ => {
                for operand in operands.iter().filter(|_| matches!(relation, Band | Bor)) {
                    let is_alike = matches!(circuit.definition(*operand), Definition::Result(it, _) if it == relation);
                    if is_alike && self.uses[operand.index()] == 1 {
                        self.roles[operand.index()] = Role::Inner;
                    }
                }
                return Some(());
            }
        }
        self.roles[node.index()] = Role::HandedDown;
        Some(())
    }

    fn define(&mut self, node: Node) -> Option<()> {
        let at = node.index();
        if self.uses[at] == 0 || self.roles[at] != Role::Defined {
            return Some(());
        }
        let wanted = self.truths[at].clone();
        let mut sum = match self.circuit.definition(node) {
            Definition::Variable(_) => self.sum(node)?,
            Definition::Number(value) => Sum::number(value),
            Definition::Tree(..) => return None,
            Definition::Result(relation, operands) if is_test(*relation) => {
                let truth = self.test(*relation, operands, wanted)?;
                return self.impose(node, truth);
            }
            Definition::Result(relation, operands) => self.number(*relation, operands, node)?,
        };
        if self.uses[at] > 1 && sum.terms().len() > LONGEST_COPY {
            sum = Sum::of(self.gates.name(&sum));
        }
        if wanted.is_some() {
            let truth = self.gates.at_most(&Sum::number(1), &sum, wanted);
            self.impose(node, truth)?;
        }
        self.sums[at] = Some(sum);
        Some(())
    }

    fn truth(&mut self, node: Node) -> Option<Truth> {
        if self.truths[node.index()].is_none() {
            let truth =
                self.gates.at_most(&Sum::number(1), self.sums[node.index()].as_ref()?, None);
            self.impose(node, truth)?;
        }
        self.truths[node.index()].clone()
    }

    fn sum(&mut self, node: Node) -> Option<Sum> {
        if self.sums[node.index()].is_none() {
            self.sums[node.index()] =
                Some(self.gates.indicator(self.truths[node.index()].as_ref()?));
        }
        self.sums[node.index()].clone()
    }

    /// The truths of the operands of a conjunction or disjunction, and of those inside it.
    fn leaves(&mut self, operands: &[Node]) -> Option<Vec<Truth>> {
        let mut pending = operands.to_vec();
        let mut leaves = Vec::new();
        while let Some(node) = pending.pop() {
            match self.roles[node.index()] {
                Role::Inner => pending.extend(self.circuit.definition(node).operands()),
                Role::Defined | Role::HandedDown => leaves.push(self.truth(node)?),
            }
        }
        Some(leaves)
    }

    fn test(&mut self, relation: Relation, operands: &[Node], wanted: Wanted) -> Option<Truth> {
        let denied = wanted.as_ref().map(|truth| !truth);
        Some(match (relation, operands) {
            (Bnot, &[a]) => !&self.truth(a)?,
            (Band, _) => self.leaves(operands).map(|leaves| self.gates.all(leaves, wanted))?,
            (Bor, _) => self.leaves(operands).map(|leaves| self.gates.any(leaves, wanted))?,
            (Bimpl, &[a, b]) => {
                let either = vec![!&self.truth(a)?, self.truth(b)?];
                self.gates.any(either, wanted)
            }
            (Bequiv | Beq, &[a, b])
                if relation == Bequiv || (self.is_truth(a) && self.is_truth(b)) =>
            {
                let both = [self.truth(a)?, self.truth(b)?];
                self.gates.same(&both[0], &both[1], wanted)
            }
            (Bxor, _) => !&self.test(Bequiv, operands, denied)?,
            (Bdif, _) => !&self.test(Beq, operands, denied)?,
            (Bgt, _) => !&self.test(Ble, operands, denied)?,
            (Blt, _) => !&self.test(Bge, operands, denied)?,
            (Bnint, _) => !&self.test(Bint, operands, denied)?,
            _ => {
                let sums = self.sums(operands)?;
                self.comparison(relation, &sums, wanted)?
            }
        })
    }

    fn comparison(&mut self, relation: Relation, sums: &[Sum], wanted: Wanted) -> Option<Truth> {
        let gates = &mut self.gates;
        Some(match (relation, sums) {
            (Beq, [a, b]) => gates.equal(a, b, wanted),
            (Ble, [a, b]) | (Bge, [b, a]) => gates.at_most(a, b, wanted),
            (Bcc, [a, low, high]) => {
                let both = vec![gates.at_most(low, a, None), gates.at_most(a, high, None)];
                gates.all(both, wanted)
            }
            (Bint, [a]) => {
                let floor = gates.floor(a);
                gates.at_most(a, &floor, wanted)
            }
            _ => return None,
        })
    }

    fn sums(&mut self, nodes: &[Node]) -> Option<Vec<Sum>> {
        nodes.iter().map(|&node| self.sum(node)).collect()
    }

    fn number(&mut self, relation: Relation, operands: &[Node], node: Node) -> Option<Sum> {
        let is_number = |it: Node| self.circuit.constant(it).is_some();
        match (relation, operands) {
            (If, &[condition, a, b]) => {
                let condition = self.truth(condition)?;
                return self.sums(&[a, b]).map(|it| self.gates.choice(&condition, &it[0], &it[1]));
            }
            (Times, &[flag, a] | &[a, flag])
                if self.is_truth(flag) && !is_number(flag) && !is_number(a) =>
            {
                let flag = self.truth(flag)?;
                return self.sum(a).map(|a| self.gates.choice(&flag, &a, &Sum::number(0)));
            }
            _ => {}
        }
        let sums = self.sums(operands)?;
        let gates = &mut self.gates;
        Some(match (relation, &sums[..]) {
            (Plus, [a, b]) => a.plus(b),
            (Minus, [a, b]) => a.minus(b),
            (Uminus, [a]) => a.negated(),
            (Times, [a, b]) => gates.product(a, b),
            (Square, [a]) => gates.product(a, a),
            (Div, [a, b]) => gates.quotient(a, b),
            (Abs, [a]) => gates.absolute(a),
            (Max, [a, b]) => gates.greater(a, b),
            (Min, [a, b]) => gates.greater(&a.negated(), &b.negated()).negated(),
            (Floor, [a]) => gates.floor(a),
            (Ceil, [a]) => gates.floor(&a.negated()).negated(),
            (Power, [base, exponent]) if degree(exponent).is_some() => {
                power(gates, base, degree(exponent)?)
            }
            _ if is_function(relation) && sums.len() + 1 == relation.arity() => {
                let result = gates.unknown(self.circuit.sort(node) <= Sort::Int, &Span::ALL);
                let arguments =
                    [result].into_iter().chain(sums.iter().map(|it| gates.name(it))).collect();
                gates.system.assume(Constraint::Function(relation, arguments));
                Sum::of(result)
            }
            _ => return None,
        })
    }
}

/// Whether the relation is one of those whose result is encoded as a truth.
fn is_test(relation: Relation) -> bool {
    matches!(relation, Bnot | Band | Bor | Bxor | Bimpl | Bequiv)
        || matches!(relation, Beq | Bdif | Ble | Blt | Bge | Bgt | Bcc | Bint | Bnint)
}

fn degree(exponent: &Sum) -> Option<u32> {
    exponent.as_number()?.integer()?.to_u32().filter(|it| (1..=HIGHEST_DEGREE).contains(it))
}

fn power(gates: &mut Gates, base: &Sum, degree: u32) -> Sum {
    if degree == 1 {
        return base.clone();
    }
    let root = power(gates, base, degree / 2);
    let square = gates.product(&root, &root);
    if degree % 2 == 1 { gates.product(&square, base) } else { square }
}
