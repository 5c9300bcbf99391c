//! Shrinks each node's set to what its parents and children allow, without changing the meaning,
//! so that two ways of saying one thing end with the same sets.

use super::{NoSolvedForm, Node, NodeId, Set, Shape, SolvedForm};
use crate::syntax::Atom;

impl SolvedForm {
    pub(super) fn tighten(&mut self) -> Result<(), NoSolvedForm> {
        for node in &mut self.nodes {
            let allowed = match &node.shape {
                Shape::Free | Shape::Float(_) => continue,
                Shape::Tree(_, children) if children.is_empty() => Set::NAME,
                Shape::Tree(..) if node.tail().is_empty() => Set::STRUCTURE,
                Shape::Tree(..) => &Set::CELLS | &Set::STRUCTURE,
            };
            node.set = &node.set & &allowed;
        }
        loop {
            self.push_down()?;
            let by_lists = self.pull_up(&Set::LIST, Node::tail);
            if !(self.pull_up(&!&Set::INFINITE, Node::children) || by_lists) {
                return Ok(());
            }
        }
    }

    fn restrict(&mut self, node: NodeId, set: &Set) -> bool {
        let smaller = &self.nodes[node].set & set;
        std::mem::replace(&mut self.nodes[node].set, smaller) != self.nodes[node].set
    }

    fn push_down(&mut self) -> Result<(), NoSolvedForm> {
        let mut to_visit: Vec<NodeId> = (0..self.nodes.len()).collect();
        while let Some(id) = to_visit.pop() {
            if self.nodes[id].set == Set::EMPTY {
                return Err(NoSolvedForm::Contradiction);
            }
            if self.nodes[id].shape == Shape::Free && self.nodes[id].set.is_within(&Set::CELLS) {
                let first = self.nodes.len();
                self.nodes.extend([Node::free(Set::all()), Node::free(Set::all())]);
                self.nodes[id].shape = Shape::Tree(Atom::DOT, vec![first, first + 1]);
            }
            for (child, set) in self.demands(&self.nodes[id]) {
                if self.restrict(child, &set) {
                    to_visit.push(child);
                }
            }
        }
        Ok(())
    }

    /// What a node's set asks of its children.
    fn demands(&self, node: &Node) -> Vec<(NodeId, Set)> {
        let mut demands = Vec::new();
        for &tail in node.tail() {
            let sides = [Set::LIST, !&Set::LIST].into_iter();
            demands.extend(sides.filter(|side| node.set.is_within(side)).map(|side| (tail, side)));
        }
        let children = node.children().iter().copied();
        if !node.set.meets(&Set::INFINITE) {
            demands.extend(children.map(|child| (child, !&Set::INFINITE)));
        } else if node.set.is_within(&Set::INFINITE) {
            let mut able = children.filter(|&child| self.nodes[child].set.meets(&Set::INFINITE));
            if let Some(only) = able.next().filter(|&first| able.all(|other| other == first)) {
                demands.push((only, Set::INFINITE));
            }
        }
        demands
    }

    /// For a property that a node with `parts` has just when they all have it, and that a cycle
    /// of parts lacks: settles it wherever the parts do. Says whether a set changed.
    fn pull_up(&mut self, property: &Set, parts: fn(&Node) -> &[NodeId]) -> bool {
        let surely = self.well_founded(parts, |node| node.set.is_within(property));
        let possibly = self.well_founded(parts, |node| node.set.meets(property));
        let (mut changed, opposite) = (false, !property);
        for id in 0..self.nodes.len() {
            changed |= surely[id] && self.restrict(id, property);
            changed |= !possibly[id] && self.restrict(id, &opposite);
        }
        changed
    }

    /// The nodes from which every path through `parts` ends, and at a node that passes the test.
    fn well_founded(
        &self,
        parts: fn(&Node) -> &[NodeId],
        test: impl Fn(&Node) -> bool,
    ) -> Vec<bool> {
        let mut parents = vec![Vec::new(); self.nodes.len()];
        let mut missing = Vec::new();
        let mut ready = Vec::new();
        for (id, node) in self.nodes.iter().enumerate() {
            parts(node).iter().for_each(|&part| parents[part].push(id));
            missing.push(parts(node).len());
            if parts(node).is_empty() && test(node) {
                ready.push(id);
            }
        }
        let mut found = vec![false; self.nodes.len()];
        while let Some(id) = ready.pop() {
            found[id] = true;
            for &parent in &parents[id] {
                missing[parent] -= 1;
                if missing[parent] == 0 {
                    ready.push(parent);
                }
            }
        }
        found
    }
}
