//! From a problem to a circuit of π₄, by the records.

use std::ops::{Deref, DerefMut};

use rug::Rational;

use super::magnitudes::Magnitudes;
use super::record::WRONG_SHAPE;
use super::{Expr, NoValue, Op, Parameter, Problem, Sort};
use crate::reference::kernel::circuit::{Circuit, Node};
use crate::syntax::Relation;

/// A circuit in the making. A record builds on it with `apply` and with the helpers here.
pub struct Lowering {
    circuit: Circuit,
    magnitudes: Magnitudes,
    /// Inside an attempt: the conditions under which all its parts have values.
    conditions: Option<Vec<Node>>,
}

/// The arguments of an operation, as nodes.
pub enum Nodes {
    One(Node),
    Many(Vec<Nodes>),
}

impl Problem {
    pub fn lower(&self) -> Result<Lowering, NoValue> {
        let mut circuit = Circuit::default();
        for variable in &self.variables {
            circuit.declare(variable.sort);
        }
        let mut lowering = Lowering { circuit, magnitudes: Magnitudes::of(self), conditions: None };
        self.formulas().try_for_each(|formula| lowering.require(formula))?;
        Ok(lowering)
    }
}

impl Lowering {
    pub fn require(&mut self, formula: &Expr) -> Result<(), NoValue> {
        let node = self.formula(formula)?;
        self.circuit.requirements.push(node);
        Ok(())
    }

    /// The node of an expression. The circuit comes to require that it has a value.
    pub fn expression(&mut self, expr: &Expr) -> Result<Node, NoValue> {
        match expr {
            Expr::Var(variable) => self.variables().get(*variable).copied().ok_or(WRONG_SHAPE),
            Expr::Num(number) => Ok(self.number(number.clone())),
            Expr::Array(_) => Err(WRONG_SHAPE),
            Expr::Tree(label, parts) => {
                let parts = parts.iter().map(|it| self.expression(it)).collect::<Result<_, _>>()?;
                Ok(self.tree(*label, parts))
            }
            Expr::Op(op, arguments) if arguments.len() == op.record().parameters.len() => {
                let pairs = op.record().parameters.iter().zip(arguments);
                let nodes = pairs.map(|(&parameter, argument)| self.argument(parameter, argument));
                let nodes = Nodes::Many(nodes.collect::<Result<_, _>>()?);
                (op.record().lower)(self, &nodes)
            }
            Expr::Op(..) => Err(WRONG_SHAPE),
        }
    }

    fn argument(&mut self, parameter: Parameter, argument: &Expr) -> Result<Nodes, NoValue> {
        Ok(Nodes::One(match parameter {
            Parameter::Array(&inner) => {
                let Expr::Array(elements) = argument else { return Err(WRONG_SHAPE) };
                let nodes = elements.iter().map(|element| self.argument(inner, element));
                return nodes.collect::<Result<_, _>>().map(Nodes::Many);
            }
            Parameter::Number | Parameter::Simple | Parameter::Constant => {
                self.numeric(argument)?
            }
            Parameter::Truth | Parameter::Flag => self.formula(argument)?,
            Parameter::Attempt => self.attempt(argument)?,
            Parameter::Term => self.expression(argument)?,
        }))
    }

    fn numeric(&mut self, expr: &Expr) -> Result<Node, NoValue> {
        let node = self.expression(expr)?;
        let is_number = self.sort(node) != Sort::Tree;
        is_number.then_some(node).ok_or(NoValue::IllFormed("a tree stands for a number"))
    }

    fn formula(&mut self, expr: &Expr) -> Result<Node, NoValue> {
        let node = self.numeric(expr)?;
        if self.sort(node) == Sort::Bool {
            return Ok(node);
        }
        let [is_false, is_true] = [0, 1].map(|value| self.equals(node, value));
        let is_truth = self.apply(Relation::Bor, &[is_false, is_true]);
        self.needs(is_truth);
        Ok(is_true)
    }

    fn attempt(&mut self, formula: &Expr) -> Result<Node, NoValue> {
        let outer = self.conditions.replace(Vec::new());
        let node = self.formula(formula);
        let mut conditions = std::mem::replace(&mut self.conditions, outer).unwrap_or_default();
        conditions.push(node?);
        Ok(self.all(conditions))
    }

    /// Says that the operation being lowered has a value only where the condition is 1.
    pub fn needs(&mut self, condition: Node) {
        self.conditions.as_mut().unwrap_or(&mut self.circuit.requirements).push(condition);
    }

    /// Needs a condition on an operand, and gives an operand that is safe to use. Inside an attempt
    /// the circuit must go on where the condition fails, so `fallback` takes its place there.
    pub fn guarded(&mut self, condition: Node, operand: Node, fallback: i64) -> Node {
        self.needs(condition);
        if self.conditions.is_none() {
            return operand;
        }
        let fallback = self.number(fallback);
        self.apply(Relation::If, &[condition, operand, fallback])
    }

    /// A number of bits above which an integer has only copies of its sign. Without one, no finite
    /// circuit has its bits.
    pub fn width(&mut self, integer: Node) -> Result<u32, NoValue> {
        let bound = self.magnitudes.bound(&self.circuit, integer).ok_or(NoValue::TooLarge)?;
        Ok(bound.numer().significant_bits())
    }

    /// An operand that is safe to divide by.
    pub fn divisor(&mut self, operand: Node) -> Node {
        if self.constant(operand).is_some_and(|value| *value != 0) {
            return operand;
        }
        let zero = self.number(0);
        let is_not_zero = self.apply(Relation::Bdif, &[operand, zero]);
        self.guarded(is_not_zero, operand, 1)
    }

    /// The value of another operation, whose arguments must be of the right sorts.
    pub fn call<const N: usize>(&mut self, op: Op, arguments: [Nodes; N]) -> Result<Node, NoValue> {
        (op.record().lower)(self, &Nodes::Many(arguments.into()))
    }

    /// The value of a pseudo-term on all the arguments of an operation.
    pub fn relate(&mut self, relation: Relation, arguments: &Nodes) -> Result<Node, NoValue> {
        Ok(self.apply(relation, &arguments.flat()?))
    }

    pub fn equals(&mut self, node: Node, value: impl Into<Rational>) -> Node {
        let value = self.number(value);
        self.apply(Relation::Beq, &[node, value])
    }

    pub fn all(&mut self, nodes: Vec<Node>) -> Node {
        self.fold(Relation::Band, nodes).unwrap_or_else(|| self.number(1))
    }

    pub fn any(&mut self, nodes: Vec<Node>) -> Node {
        self.fold(Relation::Bor, nodes).unwrap_or_else(|| self.number(0))
    }

    pub fn sum(&mut self, nodes: Vec<Node>) -> Node {
        self.fold(Relation::Plus, nodes).unwrap_or_else(|| self.number(0))
    }

    /// Joins nodes by an associative relation, in a balanced tree. `None` if there are none.
    pub fn fold(&mut self, relation: Relation, mut nodes: Vec<Node>) -> Option<Node> {
        while nodes.len() > 1 {
            let joined = |pair: &[Node]| match pair {
                &[only] => only,
                _ => self.apply(relation, pair),
            };
            nodes = nodes.chunks(2).map(joined).collect();
        }
        nodes.pop()
    }
}

impl Deref for Lowering {
    type Target = Circuit;

    fn deref(&self) -> &Circuit {
        &self.circuit
    }
}

impl DerefMut for Lowering {
    fn deref_mut(&mut self) -> &mut Circuit {
        &mut self.circuit
    }
}

impl Nodes {
    fn parts(&self) -> Result<&[Nodes], NoValue> {
        if let Nodes::Many(parts) = self { Ok(parts) } else { Err(WRONG_SHAPE) }
    }

    fn at(&self, position: usize) -> Result<&Nodes, NoValue> {
        self.parts()?.get(position).ok_or(WRONG_SHAPE)
    }

    fn single(&self) -> Result<Node, NoValue> {
        if let Nodes::One(node) = self { Ok(*node) } else { Err(WRONG_SHAPE) }
    }

    fn flat(&self) -> Result<Vec<Node>, NoValue> {
        self.parts()?.iter().map(Nodes::single).collect()
    }

    pub fn node(&self, position: usize) -> Result<Node, NoValue> {
        self.at(position)?.single()
    }

    /// The first two arguments.
    pub fn pair(&self) -> Result<(Node, Node), NoValue> {
        Ok((self.node(0)?, self.node(1)?))
    }

    pub fn array(&self, position: usize) -> Result<Vec<Node>, NoValue> {
        self.at(position)?.flat()
    }

    /// An array of arrays.
    pub fn rows(&self, position: usize) -> Result<Vec<Vec<Node>>, NoValue> {
        self.at(position)?.parts()?.iter().map(Nodes::flat).collect()
    }
}

impl From<Node> for Nodes {
    fn from(node: Node) -> Nodes {
        Nodes::One(node)
    }
}

impl From<Vec<Node>> for Nodes {
    fn from(nodes: Vec<Node>) -> Nodes {
        Nodes::Many(nodes.into_iter().map(Nodes::One).collect())
    }
}
