//! The solved form of a conjunction, projected on its roots.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Purpose;
use super::conjunction::{Conjunction, Node, NodeId, Unifier};
use super::local::{self, Progress};
use crate::decide::linear::{self, Constraint, Form, Solver, meaning};
use crate::decide::{Budget, GaveUp};
use crate::exact::refine;
use crate::syntax::{Atom, Relation};

/// Why solving stops early.
enum Stop {
    NoSolution,
    GaveUp(GaveUp),
}

impl From<GaveUp> for Stop {
    fn from(reason: GaveUp) -> Stop {
        Stop::GaveUp(reason)
    }
}

/// What two equal nodes have in common, leaving their children aside.
#[derive(PartialEq, Eq, Hash)]
enum Surface {
    Free(NodeId),
    Number(Form),
    Label(Atom, usize),
}

impl Conjunction {
    /// The solved form, unless there is no solution. It has no equations, no two nodes that are
    /// always equal, and canonical linear constraints. With no relation pending, it has a solution.
    pub fn solve(
        mut self,
        purpose: Purpose,
        budget: &Budget,
    ) -> Result<Option<Conjunction>, GaveUp> {
        match self.settle(purpose, budget) {
            Ok(()) => Ok(Some(self)),
            Err(Stop::NoSolution) => Ok(None),
            Err(Stop::GaveUp(reason)) => Err(reason),
        }
    }

    fn settle(&mut self, purpose: Purpose, budget: &Budget) -> Result<(), Stop> {
        if purpose == Purpose::Numbers {
            self.nodes
                .iter_mut()
                .filter(|node| node.is_variable())
                .for_each(|node| *node = Node::Real);
        }
        let mut unifier = Unifier::new(&self.nodes, std::mem::take(&mut self.equations))
            .ok_or(Stop::NoSolution)?;
        self.merge(&(0..self.nodes.len()).map(|id| unifier.find(id)).collect::<Vec<_>>());
        let mut solver = Solver::new(budget);
        let given = std::mem::take(&mut self.linear);
        self.assume(given, &mut solver)?;
        self.propagate(purpose, &mut solver)?;
        self.minimise(&mut solver);
        self.solve_difs(&mut solver)?;
        self.drop_wider_ranges(budget)?;
        self.project(budget)
    }

    fn merge(&mut self, representatives: &[NodeId]) {
        self.redirect(|id| representatives[id]);
        let with_numbers = |form: &Form| form.substitute(|id| self.form(id));
        self.linear = self.linear.iter().map(|constraint| constraint.map(with_numbers)).collect();
    }

    fn assume(&mut self, constraints: Vec<Constraint>, solver: &mut Solver) -> Result<(), Stop> {
        solver
            .assume(&constraints)?
            .then(|| self.linear.extend(constraints))
            .ok_or(Stop::NoSolution)
    }

    fn propagate(&mut self, purpose: Purpose, solver: &mut Solver) -> Result<(), Stop> {
        let lasting = self.lasting();
        loop {
            let before = self.linear.len();
            for (relation, arguments) in std::mem::take(&mut self.relations) {
                solver.budget.tick()?;
                let progress = self.progress(relation, &arguments, purpose, &lasting, solver);
                if matches!(progress, Progress::Pending(_)) {
                    self.relations.push((relation, arguments));
                }
                let (Progress::Solved(facts) | Progress::Pending(facts)) = progress;
                self.assume(facts, solver)?;
            }
            if self.linear.len() == before {
                return Ok(());
            }
        }
    }

    /// The nodes that projection cannot remove.
    fn lasting(&self) -> FxHashSet<NodeId> {
        let opaque = self.relations.iter().filter(|(relation, arguments)| {
            let forms: Vec<_> = arguments.iter().map(|&id| self.form(id)).collect();
            meaning::relation(*relation, &forms).is_none()
        });
        let starts = self.roots.iter().chain(opaque.flat_map(|(_, arguments)| arguments));
        self.reach(starts.copied(), &FxHashSet::default()).into_iter().collect()
    }

    fn progress(
        &self,
        relation: Relation,
        arguments: &[NodeId],
        purpose: Purpose,
        lasting: &FxHashSet<NodeId>,
        solver: &mut Solver,
    ) -> Progress {
        if relation.is_on_trees() {
            return Progress::Pending(Vec::new());
        }
        let known = |&id: &NodeId| {
            Some(solver.reduce(&self.form(id)))
                .filter(|form| form.value().is_some())
                .unwrap_or_else(|| self.form(id))
        };
        let forms: Vec<_> = arguments.iter().map(known).collect();
        let mut unknowns = forms.iter().filter_map(Form::leader).peekable();
        if purpose.reads(relation)
            || unknowns.peek().is_none()
            || unknowns.any(|id| !lasting.contains(&id))
        {
            local::propagate(relation, &forms)
        } else {
            Progress::Pending(Vec::new())
        }
    }

    /// Turns fixed variables into numbers, and merges the nodes that are equal in every solution.
    fn minimise(&mut self, solver: &mut Solver) {
        let (mut surfaces, mut class) = (FxHashMap::default(), Vec::new());
        for id in 0..self.nodes.len() {
            let surface = match &self.nodes[id] {
                Node::Free => Surface::Free(id),
                Node::Label(name, children) => Surface::Label(*name, children.len()),
                Node::Real | Node::Number(_) => {
                    let form = solver.reduce(&self.form(id));
                    self.nodes[id] = form.value().cloned().map_or(Node::Real, Node::Number);
                    Surface::Number(form)
                }
            };
            let count = surfaces.len();
            class.push(*surfaces.entry(surface).or_insert(count));
        }
        refine(&mut class, &self.nodes.iter().map(Node::children).collect::<Vec<_>>());
        let mut first = FxHashMap::default();
        let representative = |(id, class)| *first.entry(class).or_insert(id);
        self.merge(&class.into_iter().enumerate().map(representative).collect::<Vec<_>>());
    }

    /// Drops each `dif` that holds or can be made to, and moves those on numbers to the linear part.
    fn solve_difs(&mut self, solver: &mut Solver) -> Result<(), Stop> {
        let starts = self.roots.iter().copied().chain(self.arguments());
        let constrained = self.reach(starts, &FxHashSet::default()).into_iter().collect();
        let (mut holes, mut seen) = (Vec::new(), FxHashSet::default());
        for pairs in std::mem::take(&mut self.difs) {
            solver.budget.tick()?;
            let Some(Unifier { bindings, .. }) = Unifier::new(&self.nodes, pairs) else { continue };
            let numeric = bindings.iter().filter(|[x, _]| self.nodes[*x] == Node::Real);
            let hole = Constraint::Hole(
                numeric.map(|&[x, y]| self.form(x).minus(&self.form(y))).collect(),
            );
            if hole.forms().len() == bindings.len() {
                holes.push(hole);
                continue;
            }
            // A tree that nothing else constrains can be a label that no term has.
            let own = self.reach(bindings.iter().flatten().copied(), &constrained);
            let can_escape = own.iter().any(|&id| self.nodes[id] == Node::Free);
            if !can_escape && !solver.entails(&hole)? && seen.insert(bindings.clone()) {
                self.difs.push(bindings);
            }
        }
        self.assume(holes, solver)
    }

    /// An answer has a variable's sub-domain, and perhaps the exact range that it was rounded from.
    fn drop_wider_ranges(&mut self, budget: &Budget) -> Result<(), GaveUp> {
        let mut ranges = FxHashMap::<_, Vec<_>>::default();
        for (index, (relation, arguments)) in self.relations.iter().enumerate() {
            if relation.is_on_trees()
                || arguments[1..].iter().any(|&id| self.nodes[id].is_variable())
            {
                continue;
            }
            let forms: Vec<_> = arguments.iter().map(|&id| self.form(id)).collect();
            let range = meaning::relation(*relation, &forms).map(|range| (index, range));
            ranges.entry(arguments[0]).or_default().extend(range);
        }
        let mut wider = FxHashSet::default();
        for mut ranges in ranges.into_values().filter(|ranges| ranges.len() > 1) {
            for _ in 0..ranges.len() {
                let ((index, range), mut others) = (ranges.remove(0), Solver::new(budget));
                let mut follows = others.assume(ranges.iter().flat_map(|(_, range)| range))?;
                for bound in &range {
                    follows = follows && others.entails(bound)?;
                }
                if follows {
                    wider.insert(index);
                } else {
                    ranges.push((index, range));
                }
            }
        }
        let relations = std::mem::take(&mut self.relations).into_iter().enumerate();
        self.relations
            .extend(relations.filter(|(index, _)| !wider.contains(index)).map(|(_, kept)| kept));
        Ok(())
    }

    /// Keeps the nodes in use, in an order that depends only on the trees: the roots come last, so
    /// that an equation defines another variable before it defines one of them.
    fn project(&mut self, budget: &Budget) -> Result<(), Stop> {
        let mut seen = FxHashSet::default();
        self.relations.retain(|relation| seen.insert(relation.clone()));
        let mut order = self.reach(self.roots.iter().copied(), &FxHashSet::default());
        let pending = self.arguments().chain(self.difs.iter().flatten().flatten().copied());
        order.append(&mut self.reach(pending, &order.iter().copied().collect()));
        let last_place: FxHashMap<_, _> = self.roots.iter().copied().zip(0..).collect();
        order.sort_by_key(|id| last_place.get(id));
        let mut places: Vec<_> = (order.len()..).take(self.nodes.len()).collect();
        order.iter().enumerate().for_each(|(place, &id)| places[id] = place);
        self.redirect(|id| places[id]);
        self.nodes =
            order.iter().map(|&id| std::mem::replace(&mut self.nodes[id], Node::Free)).collect();
        self.linear = linear::project(&self.linear, |id| id >= order.len(), budget)?
            .ok_or(Stop::NoSolution)?;
        Ok(())
    }
}
