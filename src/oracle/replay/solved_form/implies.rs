//! Implication between solved forms, by laying one graph over the other.

use super::{Classes, Node, NodeId, Set, Shape, SolvedForm};

impl SolvedForm {
    /// Whether every solution of `self` is one of `other`. A yes is always right.
    pub fn implies(&self, other: &SolvedForm) -> bool {
        let mut nodes = self.nodes.clone();
        let mut pairs = Vec::new();
        for (name, &theirs) in &other.variables {
            let ours = self.variables.get(name).copied().unwrap_or_else(|| {
                nodes.push(Node::free(Set::all()));
                nodes.len() - 1
            });
            pairs.push((ours, theirs));
        }
        let mut classes = Classes::new(nodes.len());
        // The node of ours that gives each of theirs its value.
        let mut images = vec![None; other.nodes.len()];
        while let Some((ours, theirs)) = pairs.pop() {
            let (node, pattern) = (&nodes[ours], &other.nodes[theirs]);
            let fits = match images[theirs].replace(ours) {
                Some(earlier) => always_equal(&nodes, &mut classes, earlier, ours),
                None => {
                    pairs.extend(child_pairs(node, pattern));
                    node.set.is_within(&pattern.set)
                        && (pattern.shape == Shape::Free || same_label(node, pattern))
                }
            };
            if !fits {
                return false;
            }
        }
        true
    }
}

fn child_pairs<'a>(left: &'a Node, right: &'a Node) -> impl Iterator<Item = (NodeId, NodeId)> + 'a {
    left.children().iter().copied().zip(right.children().iter().copied())
}

fn same_label(left: &Node, right: &Node) -> bool {
    match (&left.shape, &right.shape) {
        (Shape::Tree(a, ours), Shape::Tree(b, theirs)) => a == b && ours.len() == theirs.len(),
        (Shape::Float(a), Shape::Float(b)) => a == b,
        (Shape::Free, Shape::Free) => {
            left.set == right.set && (left.set == Set::NIL || left.set.as_number().is_some())
        }
        _ => false,
    }
}

/// Whether two nodes unfold to the same tree. Pairs under way count as equal, which ends cycles.
fn always_equal(nodes: &[Node], classes: &mut Classes, first: NodeId, second: NodeId) -> bool {
    let mut pairs = vec![(first, second)];
    while let Some((first, second)) = pairs.pop() {
        let Some((first, second)) = classes.merge(first, second) else { continue };
        if !same_label(&nodes[first], &nodes[second]) {
            return false;
        }
        pairs.extend(child_pairs(&nodes[first], &nodes[second]));
    }
    true
}
