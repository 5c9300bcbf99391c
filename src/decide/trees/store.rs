//! Conjunctions of equations on their way to solved form: the search, and the rules for trees.

use super::graph::{self, Id, Node, Shape, Sort};
use super::pattern::{Key, Pattern};
use super::phase_two::Hard;
use crate::decide::{Budget, GaveUp};

/// The conjunction has no solution.
pub struct Clash;

#[derive(Clone, Default)]
pub struct Store {
    nodes: Vec<Node>,
    equations: Vec<(Id, Id)>,
    /// The equations of queues that wait for the second phase.
    hard: Vec<Hard>,
    finite: Vec<Id>,
}

/// A store with nothing left to do.
pub struct SolvedStore {
    store: Store,
    digests: Vec<Option<u64>>,
}

impl Store {
    /// A store in which the nodes of the pattern keep their numbers.
    pub fn of(pattern: &Pattern) -> Store {
        let mut store = Store::default();
        store.load(pattern);
        store
    }

    pub fn add(&mut self, shape: Shape, children: impl IntoIterator<Item = Id>) -> Id {
        self.nodes.push(Node::new(shape, children));
        self.nodes.len() - 1
    }

    /// Adds the nodes of the pattern, and gives the number of the first.
    pub fn load(&mut self, pattern: &Pattern) -> Id {
        let base = self.nodes.len();
        self.nodes.extend(pattern.nodes.iter().map(|node| node.map(|child| base + child)));
        // An exception does not repeat a sort that its basic formula gives, even that of a kernel.
        for node in &pattern.nodes {
            if let Shape::Open { kernel } = node.shape {
                self.make_queue(base + node.children[kernel]);
            }
        }
        base
    }

    /// Gives its sort to a new unknown that is used as a kernel.
    pub fn make_queue(&mut self, id: Id) {
        if let Shape::Unknown { sort, .. } = &mut self.nodes[id].shape {
            *sort = Sort::Queue;
        }
    }

    /// Conjoins a pattern, given the node that each of its keys stands for.
    pub fn impose(&mut self, pattern: &Pattern, place: impl Fn(Key) -> Id) {
        let base = self.load(pattern);
        self.equations.extend(pattern.roots.iter().map(|root| (base + root.node, place(root.key))));
    }

    pub fn equate(&mut self, left: Id, right: Id) {
        self.equations.push((left, right));
    }

    pub fn equate_all(&mut self, left: &[Id], right: &[Id]) {
        self.equations.extend(left.iter().copied().zip(right.iter().copied()));
    }

    pub fn postpone(&mut self, equation: Hard) {
        self.hard.push(equation);
    }

    pub fn node(&self, id: Id) -> &Node {
        &self.nodes[id]
    }

    /// The node at the end of a chain of aliases.
    pub fn find(&self, mut id: Id) -> Id {
        while self.nodes[id].shape == Shape::Alias {
            id = self.nodes[id].children[0];
        }
        id
    }

    fn find_and_shorten(&mut self, mut id: Id) -> Id {
        let end = self.find(id);
        while id != end {
            id = std::mem::replace(&mut self.nodes[id].children[0], end);
        }
        end
    }

    /// Makes `from` an alias, and gives what it was.
    pub fn redirect(&mut self, from: Id, to: Id) -> Node {
        std::mem::replace(&mut self.nodes[from], Node::new(Shape::Alias, [to]))
    }

    /// An equivalent disjunction of solved conjunctions. Without queues it has at most one.
    pub fn solve(self, budget: &Budget) -> Result<Vec<SolvedStore>, GaveUp> {
        let (mut solved, mut pending) = (Vec::new(), vec![self]);
        while let Some(mut store) = pending.pop() {
            budget.tick()?;
            if store.phase_one().is_err() {
                continue;
            }
            let Some(equation) = store.hard.pop() else {
                solved.extend(store.finish());
                continue;
            };
            for case in store.cases(equation).into_iter().rev() {
                budget.tick()?;
                let mut branch = store.clone();
                branch.equations.extend(case);
                pending.push(branch);
            }
        }
        Ok(solved)
    }

    fn phase_one(&mut self) -> Result<(), Clash> {
        while let Some((left, right)) = self.equations.pop() {
            let (left, right) = (self.find_and_shorten(left), self.find_and_shorten(right));
            if left != right {
                self.unify(left, right)?;
            }
        }
        Ok(())
    }

    fn unify(&mut self, left: Id, right: Id) -> Result<(), Clash> {
        let (left_shape, right_shape) = (self.nodes[left].shape, self.nodes[right].shape);
        let sort = left_shape.sort().meet(right_shape.sort()).ok_or(Clash)?;
        match (left_shape, right_shape) {
            (Shape::Unknown { finite, .. }, _) => self.bind(left, right, sort, finite),
            (_, Shape::Unknown { finite, .. }) => self.bind(right, left, sort, finite),
            (Shape::Tree(_), _) => {
                let old = self.redirect(left, right);
                let children = self.nodes[right].children.clone();
                if left_shape != right_shape || old.children.len() != children.len() {
                    return Err(Clash);
                }
                self.equate_all(&old.children, &children);
                Ok(())
            }
            _ => self.unify_queues(left, right),
        }
    }

    fn bind(&mut self, unknown: Id, value: Id, sort: Sort, finite: bool) -> Result<(), Clash> {
        if let Shape::Unknown { sort: known, .. } = &mut self.nodes[value].shape {
            *known = sort;
        } else if sort == Sort::Queue && self.word(value).kernel == Some(unknown) {
            return Err(Clash);
        }
        if finite {
            self.finite.push(value);
        }
        self.redirect(unknown, value);
        Ok(())
    }

    /// Refuses a cycle through a queue or below `finite`, and hands `finite` down to the unknowns.
    fn finish(mut self) -> Option<SolvedStore> {
        for id in 0..self.nodes.len() {
            self.find_and_shorten(id);
        }
        let layers = graph::layers(&self.nodes);
        let finite = graph::reach(&self.nodes, self.finite.drain(..));
        let contains_itself = |id: Id| {
            let node = &self.nodes[id];
            node.shape.sort() == Sort::Queue
                && graph::reach(&self.nodes, node.children.iter().copied())[id]
        };
        if layers.infinite.iter().any(|&id| finite[id] || contains_itself(id)) {
            return None;
        }
        for (node, below_finite) in self.nodes.iter_mut().zip(finite) {
            if let Shape::Unknown { finite, .. } = &mut node.shape {
                *finite |= below_finite;
            }
        }
        Some(SolvedStore { digests: graph::digests(&self.nodes, &layers.acyclic), store: self })
    }
}

impl SolvedStore {
    /// The solved conjunctions that make up this one and the pattern together.
    pub fn meet(
        &self,
        pattern: &Pattern,
        place: impl Fn(Key) -> Id,
        budget: &Budget,
    ) -> Result<Vec<SolvedStore>, GaveUp> {
        if pattern.roots.iter().any(|root| root.differs(self.digests[place(root.key)])) {
            return Ok(Vec::new());
        }
        let mut store = self.store.clone();
        store.impose(pattern, place);
        store.solve(budget)
    }

    /// What the store says of these keys, and the node of the store behind each node of that.
    pub fn pattern(
        &self,
        roots: &[(Key, Id)],
        budget: &Budget,
    ) -> Result<(Pattern, Vec<Id>), GaveUp> {
        let store = &self.store;
        let roots = roots.iter().map(|&(key, id)| (key, store.find(id))).collect();
        Pattern::minimal(store.nodes.len(), roots, |id| store.flat_node(id), budget)
    }

    /// What the store says of the parameters of `positive`, beyond what `positive` says. The store
    /// must imply `positive`; `place` gives its node for each node of `positive`.
    pub fn beyond(
        &self,
        positive: &Pattern,
        place: impl Fn(Id) -> Id,
        budget: &Budget,
    ) -> Result<Pattern, GaveUp> {
        let store = &self.store;
        let roots: Vec<_> =
            positive.parameters().map(|key| (key, store.find(place(key)))).collect();
        let is_finite =
            |key: Key| matches!(positive.nodes[key].shape, Shape::Unknown { finite: true, .. });
        let finite = roots.iter().filter(|root| is_finite(root.0)).map(|root| root.1);
        let known_finite = graph::reach(&store.nodes, finite);
        let mut known_shape = vec![false; store.nodes.len()];
        for &(key, id) in &roots {
            let (before, after) = (&positive.nodes[key], &store.nodes[id]);
            // For a periodic queue, the equations between the two words say all the rest.
            known_shape[id] |= before.shape.sort() == after.shape.sort()
                && before.children.len() == after.children.len();
        }
        let news = |id: Id| match store.nodes[id].shape {
            Shape::Unknown { sort, finite } => {
                let sort = if known_shape[id] { Sort::Any } else { sort };
                Node::new(Shape::Unknown { sort, finite: finite && !known_finite[id] }, [])
            }
            Shape::Periodic { .. } if known_shape[id] => Node::new(Shape::ANY, []),
            _ => store.flat_node(id),
        };
        Ok(Pattern::minimal(store.nodes.len(), roots, news, budget)?.0.without_unconstrained())
    }
}
