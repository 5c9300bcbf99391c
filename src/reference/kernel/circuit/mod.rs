//! A problem as a circuit: each node is a function, in π₄, of the nodes before it.
//!
//! A solution gives each variable a value of its sort, so that every node that a requirement
//! depends on has a value, and every requirement is 1.
//!
//! A circuit of numbers is encoded as a `System` of clauses over bounds, which then accepts or
//! refuses each step of a refutation.

mod encoding;
mod gates;
mod steps;
mod sum;
mod system;
#[cfg(test)]
mod tests;

use rug::Rational;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::syntax::{Atom, Relation};
pub use encoding::encode;
pub use system::System;

/// What a variable or a node ranges over. Each sort lies within the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Sort {
    Bool,
    Int,
    Real,
    Tree,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node(u32);

impl Node {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Definition {
    /// The problem's variable of this rank.
    Variable(usize),
    Number(Rational),
    Tree(Atom, Vec<Node>),
    /// The first argument of a relation whose other arguments determine it.
    Result(Relation, Vec<Node>),
}

impl Definition {
    pub fn operands(&self) -> &[Node] {
        match self {
            Definition::Tree(_, operands) | Definition::Result(_, operands) => operands,
            Definition::Variable(_) | Definition::Number(_) => &[],
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Circuit {
    nodes: Vec<(Definition, Sort)>,
    /// Equal definitions share one node.
    shared: FxHashMap<Definition, Node>,
    variables: Vec<Node>,
    pub requirements: Vec<Node>,
    /// A node whose value is wanted. It counts as one that a requirement depends on.
    pub objective: Option<Node>,
}

impl Circuit {
    pub fn declare(&mut self, sort: Sort) -> Node {
        let node = self.add(Definition::Variable(self.variables.len()), sort);
        self.variables.push(node);
        node
    }

    pub fn number(&mut self, value: impl Into<Rational>) -> Node {
        let value = value.into();
        let sort = match value.is_integer() {
            true if value == 0 || value == 1 => Sort::Bool,
            true => Sort::Int,
            false => Sort::Real,
        };
        self.add(Definition::Number(value), sort)
    }

    pub fn tree(&mut self, label: Atom, parts: Vec<Node>) -> Node {
        self.add(Definition::Tree(label, parts), Sort::Tree)
    }

    /// The value of a pseudo-term, such as `plus(a,b)`.
    pub fn apply(&mut self, relation: Relation, operands: &[Node]) -> Node {
        let sort = self.sort_of_result(relation, operands);
        self.add(Definition::Result(relation, operands.to_vec()), sort)
    }

    pub fn variables(&self) -> &[Node] {
        &self.variables
    }

    /// Every node, each after its operands.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Node> + ExactSizeIterator + use<> {
        (0..self.nodes.len() as u32).map(Node)
    }

    pub fn definition(&self, node: Node) -> &Definition {
        &self.nodes[node.index()].0
    }

    /// A sort that holds every value that the node can have.
    pub fn sort(&self, node: Node) -> Sort {
        self.nodes[node.index()].1
    }

    pub fn constant(&self, node: Node) -> Option<&Rational> {
        if let Definition::Number(value) = self.definition(node) { Some(value) } else { None }
    }

    /// How often each node is a requirement, or an operand of a node that one depends on.
    pub fn uses(&self) -> Vec<usize> {
        let mut uses = vec![0; self.nodes.len()];
        self.requirements.iter().chain(&self.objective).for_each(|node| uses[node.index()] += 1);
        for node in self.nodes().rev() {
            if uses[node.index()] > 0 {
                self.definition(node).operands().iter().for_each(|it| uses[it.index()] += 1);
            }
        }
        uses
    }

    fn add(&mut self, definition: Definition, sort: Sort) -> Node {
        if let Some(&node) = self.shared.get(&definition) {
            return node;
        }
        let node = Node(self.nodes.len() as u32);
        self.nodes.push((definition.clone(), sort));
        self.shared.insert(definition, node);
        node
    }

    fn sort_of_result(&self, relation: Relation, operands: &[Node]) -> Sort {
        use Relation::*;
        let widest = |nodes: &[Node]| nodes.iter().map(|&it| self.sort(it)).max();
        let widest = |nodes| widest(nodes).unwrap_or(Sort::Tree);
        match relation {
            Beq | Bdif | Bnot | Bxor | Bor | Band | Bimpl | Bequiv => Sort::Bool,
            Bint | Bnint | Bgt | Blt | Bge | Ble | Bcc => Sort::Bool,
            Floor | Ceil | Gcd | Lcm | Intdiv => Sort::Int,
            If => widest(operands.get(1..).unwrap_or_default()),
            Min | Max | Abs | Times | Square => widest(operands).min(Sort::Real),
            Plus | Minus | Uminus | Mod | Power => widest(operands).clamp(Sort::Int, Sort::Real),
            _ if relation.is_on_trees() => Sort::Tree,
            _ => Sort::Real,
        }
    }
}
