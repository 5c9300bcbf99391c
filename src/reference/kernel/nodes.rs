//! From the numbers that a solver gives its nodes to the cells of the graph.

use rustc_hash::FxHashMap;

use super::graph::Cell;
use crate::proof::Node;

/// Low numbers index a table, which is thus never much larger than the graph. Others are hashed.
#[derive(Default)]
pub struct Nodes {
    low: Vec<Option<Cell>>,
    high: FxHashMap<Node, Cell>,
}

impl Nodes {
    #[inline]
    pub fn get(&self, node: Node) -> Option<Cell> {
        let low = self.low.get(node as usize).copied().flatten();
        low.or_else(|| self.high.get(&node).copied())
    }

    /// The node must be absent, and the cell the youngest.
    #[inline]
    pub fn insert(&mut self, node: Node, cell: Cell) {
        let index = node as usize;
        if index >= self.low.len() && index < (cell.index() + 256) * 16 {
            self.low.resize(index + 64, None);
        }
        match self.low.get_mut(index) {
            Some(place) => *place = Some(cell),
            None => drop(self.high.insert(node, cell)),
        }
    }

    #[inline]
    pub fn remove(&mut self, node: Node) {
        if self.low.get_mut(node as usize).and_then(Option::take).is_none() {
            self.high.remove(&node);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::reference::kernel::graph::Graph;

    #[test]
    fn a_hashed_node_is_still_found_once_the_table_covers_it() {
        let mut graph = Graph::default();
        let mark = graph.mark();
        let cell = graph.fresh(5001).unwrap();
        for node in (0..6000).step_by(2) {
            graph.fresh(node).unwrap();
        }
        assert_eq!(graph.node(5001).unwrap(), cell);
        assert!(graph.fresh(5001).is_err() && graph.fresh(5000).is_err());
        graph.undo(mark);
        assert!(graph.node(5001).is_err() && graph.node(5000).is_err());
    }
}
