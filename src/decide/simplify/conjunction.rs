//! A conjunction of constraints on a graph of terms.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::decide::linear::{Constraint, Form};
use crate::exact::Rational;
use crate::syntax::{Atom, Relation};

/// A position in [`Conjunction::nodes`], and a variable of the linear constraints.
pub type NodeId = usize;
pub type Pair = [NodeId; 2];

#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    /// A variable that may be any tree.
    Free,
    /// A variable that is a number.
    Real,
    Number(Rational),
    Label(Atom, Vec<NodeId>),
}

impl Node {
    pub fn children(&self) -> &[NodeId] {
        if let Node::Label(_, children) = self { children } else { &[] }
    }

    pub fn is_variable(&self) -> bool {
        matches!(self, Node::Free | Node::Real)
    }

    /// Of two equal nodes, the one that says more stands for both.
    fn precision(&self) -> u8 {
        match self {
            Node::Free => 0,
            Node::Real => 1,
            Node::Number(_) | Node::Label(..) => 2,
        }
    }
}

/// A statement about its roots. Every other variable is existential.
#[derive(Clone, Debug, Default)]
pub struct Conjunction {
    pub nodes: Vec<Node>,
    pub roots: Vec<NodeId>,
    pub equations: Vec<Pair>,
    pub linear: Vec<Constraint>,
    /// In each, some pair differs.
    pub difs: Vec<Vec<Pair>>,
    /// The relations that are pending.
    pub relations: Vec<(Relation, Vec<NodeId>)>,
}

impl Conjunction {
    pub fn push(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// A numeric node as a linear form.
    pub fn form(&self, id: NodeId) -> Form {
        match &self.nodes[id] {
            Node::Number(value) => Form::number(value.clone()),
            _ => Form::variable(id),
        }
    }

    /// Changes every mention of a node. The nodes stay where they are.
    pub fn redirect(&mut self, to: impl Fn(NodeId) -> NodeId) {
        let children = self.nodes.iter_mut().flat_map(|node| match node {
            Node::Label(_, children) => &mut children[..],
            _ => &mut [],
        });
        let pairs = self.difs.iter_mut().flatten().chain(&mut self.equations).flatten();
        let arguments = self.relations.iter_mut().flat_map(|(_, arguments)| arguments);
        for id in children.chain(pairs).chain(arguments).chain(&mut self.roots) {
            *id = to(*id);
        }
        self.linear = self.linear.iter().map(|constraint| constraint.rename(&to)).collect();
    }

    /// Adds another conjunction, sharing nothing with it. Returns where its roots now are.
    pub fn append(&mut self, mut other: Conjunction) -> Vec<NodeId> {
        other.redirect(|id| id + self.nodes.len());
        self.nodes.append(&mut other.nodes);
        self.equations.append(&mut other.equations);
        self.linear.append(&mut other.linear);
        self.difs.append(&mut other.difs);
        self.relations.append(&mut other.relations);
        other.roots
    }

    pub fn arguments(&self) -> impl Iterator<Item = NodeId> {
        self.relations.iter().flat_map(|(_, arguments)| arguments).copied()
    }

    /// The nodes under `starts`, breadth first, without entering those that are `known`.
    pub fn reach(
        &self,
        starts: impl IntoIterator<Item = NodeId>,
        known: &FxHashSet<NodeId>,
    ) -> Vec<NodeId> {
        let mut seen = FxHashSet::default();
        let mut is_new = |id: &NodeId| !known.contains(id) && seen.insert(*id);
        let mut order: Vec<_> = starts.into_iter().filter(&mut is_new).collect();
        let mut next = 0;
        while let Some(&id) = order.get(next) {
            order.extend(self.nodes[id].children().iter().copied().filter(&mut is_new));
            next += 1;
        }
        order
    }
}

/// The most general solution of equations between finite or infinite trees.
#[derive(Default)]
pub struct Unifier {
    parents: FxHashMap<NodeId, NodeId>,
    /// Equations, each with a variable on the left, that together say the same.
    pub bindings: Vec<Pair>,
}

impl Unifier {
    pub fn new(nodes: &[Node], mut equations: Vec<Pair>) -> Option<Unifier> {
        let mut unifier = Unifier::default();
        equations.reverse();
        while let Some(pair) = equations.pop() {
            let mut pair = pair.map(|id| unifier.find(id));
            pair.sort_by_key(|&id| (nodes[id].precision(), id));
            let [vague, precise] = pair;
            match (&nodes[vague], &nodes[precise]) {
                _ if vague == precise => continue,
                (Node::Free, _) | (Node::Real, Node::Real | Node::Number(_)) => {
                    unifier.bindings.push(pair)
                }
                (Node::Number(a), Node::Number(b)) if a == b => {}
                (Node::Label(f, left), Node::Label(g, right))
                    if f == g && left.len() == right.len() =>
                {
                    equations.extend(left.iter().zip(right).rev().map(|(&a, &b)| [a, b]));
                }
                _ => return None,
            }
            unifier.parents.insert(vague, precise);
        }
        Some(unifier)
    }

    /// The node that stands for all those equal to this one.
    pub fn find(&mut self, mut id: NodeId) -> NodeId {
        while let Some(&parent) = self.parents.get(&id) {
            let above = self.parents.get(&parent).copied().unwrap_or(parent);
            self.parents.insert(id, above);
            id = above;
        }
        id
    }
}
