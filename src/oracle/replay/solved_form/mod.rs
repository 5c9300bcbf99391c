//! An answer in solved form: a graph of trees, possibly cyclic, whose nodes range over sets.
//! It is built from the answer's text alone, so that the engine has no say in what answers mean.

mod build;
mod implies;
mod set;
mod tighten;

use indexmap::IndexMap;

use crate::syntax::{Atom, ClauseError, Relation, quote_atom};
pub use set::Set;

pub type NodeId = usize;

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    /// Any tree of the node's set. A number is a free node whose set holds only that number.
    Free,
    Tree(Atom, Vec<NodeId>),
    /// An ISO float, by its bits.
    Float(u64),
}

#[derive(Clone, Debug)]
pub struct Node {
    pub shape: Shape,
    pub set: Set,
}

#[derive(Clone, Debug)]
pub struct SolvedForm {
    pub nodes: Vec<Node>,
    /// The free variables. One that is not here may be any tree.
    pub variables: IndexMap<String, NodeId>,
}

/// Why a constraint has no solved form.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum NoSolvedForm {
    #[error("it contradicts itself")]
    Contradiction,
    #[error("{0} does not name a sub-domain here")]
    Relation(Relation),
    #[error("{}/{} is neither an equation nor a sub-domain", quote_atom(*.0), .1)]
    Call(Atom, usize),
    #[error("it is not a conjunction")]
    Control,
    #[error("it constrains a tree that no variable of the query reaches")]
    Detached,
    #[error(transparent)]
    Malformed(#[from] ClauseError),
}

impl Node {
    fn free(set: Set) -> Node {
        Node { shape: Shape::Free, set }
    }

    pub fn children(&self) -> &[NodeId] {
        match &self.shape {
            Shape::Tree(_, children) => children,
            Shape::Free | Shape::Float(_) => &[],
        }
    }

    /// The tail of a list cell, as a slice of one node, or else no node.
    fn tail(&self) -> &[NodeId] {
        match &self.shape {
            Shape::Tree(Atom::DOT, children) if children.len() == 2 => &children[1..],
            _ => &[],
        }
    }
}

/// Classes of nodes that are known to be equal.
struct Classes(Vec<NodeId>);

impl Classes {
    fn new(size: usize) -> Classes {
        Classes((0..size).collect())
    }

    fn find(&mut self, mut node: NodeId) -> NodeId {
        while self.0[node] != node {
            self.0[node] = self.0[self.0[node]];
            node = self.0[node];
        }
        node
    }

    /// Merges two classes into the first. Gives their representatives if they were not one already.
    fn merge(&mut self, first: NodeId, second: NodeId) -> Option<(NodeId, NodeId)> {
        let (first, second) = (self.find(first), self.find(second));
        self.0[second] = first;
        (first != second).then_some((first, second))
    }
}
