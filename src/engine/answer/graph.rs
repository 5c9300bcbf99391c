//! The part of the store that an answer shows, with equal cyclic trees merged.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::engine::limit::{Alarm, Limit, MAX_DISTINCT_NODES};
use crate::engine::log::Log;
use crate::engine::store::{Cell, Store};
use crate::exact::refine;
use crate::proof::FactId;

/// Sharing is written out in full until that would make an answer this many nodes longer.
const MAX_REPEATED_NODES: usize = 10_000;

pub struct Node {
    pub term: Cell,
    pub children: Vec<usize>,
    /// Written once, under a name: to close a cycle, to take a sub-domain, or to keep sharing
    /// from blowing up.
    pub named: bool,
    /// How often it is written, each root counting once.
    pub occurrences: usize,
}

#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    /// The nodes in use, right to left, each after its children unless they are named.
    pub order: Vec<usize>,
    /// The compounds that are infinite though none of their parts need be, each with that fact.
    pub infinite: BTreeMap<usize, FactId>,
    index: FxHashMap<Cell, usize>,
}

impl Graph {
    pub fn new<L: Log>(
        store: &Store<L>,
        roots: impl Iterator<Item = Cell>,
    ) -> Result<Graph, Limit> {
        let mut graph = Graph::default();
        let mut roots: Vec<_> = roots.map(|root| graph.add(store.deref(root))).collect();
        let mut next = 0;
        while let Some(&Node { term, .. }) = graph.nodes.get(next) {
            store.alarm.check_at(next)?;
            let arity = store.functor_of(term).map_or(0, |functor| functor.arity());
            if graph.nodes.len() + arity > MAX_DISTINCT_NODES {
                return Err(Limit::Memory);
            }
            if term.is_compound() {
                graph.nodes[next].children =
                    store.arguments(term.address()).map(|part| graph.add(part)).collect();
            }
            next += 1;
        }
        graph.sort(&roots, &store.alarm)?;
        if graph.nodes.iter().any(|node| node.named) {
            graph.merge_equal_trees(store, &mut roots);
            graph.sort(&roots, &store.alarm)?;
        }
        if store.has_infinite_constraints {
            graph.name_infinite(store, &roots);
        }
        graph.count(&roots);
        let compounds = graph.nodes.iter().filter(|node| !node.named && node.occurrences > 1);
        if compounds.fold(0_usize, |sum, node| {
            sum.saturating_add((node.occurrences - 1).saturating_mul(node.children.len()))
        }) > MAX_REPEATED_NODES
        {
            graph.name_shared(&roots);
            graph.count(&roots);
        }
        Ok(graph)
    }

    fn add(&mut self, term: Cell) -> usize {
        *self.index.entry(term).or_insert_with(|| {
            self.nodes.push(Node { term, children: Vec::new(), named: false, occurrences: 0 });
            self.nodes.len() - 1
        })
    }

    /// The node of a dereferenced root, or of a part of one.
    pub fn node_of(&self, term: Cell) -> usize {
        self.index[&term]
    }

    pub fn variables(&self) -> impl Iterator<Item = Cell> {
        self.nodes.iter().map(|node| node.term).filter(|term| term.is_reference())
    }

    /// Orders the nodes depth first, and names those that close a cycle.
    fn sort(&mut self, roots: &[usize], alarm: &Alarm) -> Result<(), Limit> {
        self.order.clear();
        self.nodes.iter_mut().for_each(|node| node.named = false);
        let mut finished: Vec<Option<bool>> = vec![None; self.nodes.len()];
        let mut work: Vec<_> = roots.iter().rev().map(|&root| (root, false)).collect();
        while let Some((node, leaving)) = work.pop() {
            match finished[node] {
                _ if leaving => {
                    finished[node] = Some(true);
                    self.order.push(node);
                    alarm.check_at(self.order.len())?;
                }
                None => {
                    finished[node] = Some(false);
                    work.push((node, true));
                    work.extend(self.nodes[node].children.iter().map(|&child| (child, false)));
                }
                Some(false) => self.nodes[node].named = true,
                Some(true) => {}
            }
        }
        Ok(())
    }

    fn merge_equal_trees<L: Log>(&mut self, store: &Store<L>, roots: &mut [usize]) {
        let mut labels = FxHashMap::default();
        let label_class = |node: &Node| {
            let label = if node.term.is_compound() {
                Err(store.at(node.term.address()))
            } else {
                Ok(store.stated(node.term))
            };
            let count = labels.len();
            *labels.entry(label).or_insert(count)
        };
        let mut class: Vec<_> = self.nodes.iter().map(label_class).collect();
        refine(&mut class, &self.nodes.iter().map(|node| &node.children[..]).collect::<Vec<_>>());
        let mut first = vec![0; class.len()];
        class.iter().enumerate().rev().for_each(|(node, &class)| first[class] = node);
        let children = self.nodes.iter_mut().flat_map(|node| &mut node.children);
        children
            .chain(roots)
            .chain(self.index.values_mut())
            .for_each(|node| *node = first[class[*node]]);
    }

    fn count(&mut self, roots: &[usize]) {
        self.nodes.iter_mut().for_each(|node| node.occurrences = 0);
        roots.iter().for_each(|&root| self.nodes[root].occurrences += 1);
        for &node in self.order.iter().rev() {
            let times = if self.nodes[node].named { 1 } else { self.nodes[node].occurrences };
            for position in 0..self.nodes[node].children.len() {
                let child = self.nodes[node].children[position];
                self.nodes[child].occurrences = self.nodes[child].occurrences.saturating_add(times);
            }
        }
    }

    fn name_infinite<L: Log>(&mut self, store: &Store<L>, roots: &[usize]) {
        for &root in roots {
            for (part, id) in store.infinite_parts(&store.survey(self.nodes[root].term)) {
                let node = self.node_of(part);
                self.nodes[node].named = true;
                self.infinite.insert(node, store.constraint(id).fact);
            }
        }
    }

    fn name_shared(&mut self, roots: &[usize]) {
        let mut parents = vec![0_usize; self.nodes.len()];
        let children = self.order.iter().flat_map(|&node| &self.nodes[node].children);
        children.chain(roots).for_each(|&node| parents[node] += 1);
        for (node, parents) in self.nodes.iter_mut().zip(parents) {
            node.named |= parents > 1 && node.term.is_compound();
        }
    }
}
