//! From the text of an answer to its graph, by unification.

use super::{Classes, NoSolvedForm, Node, NodeId, Set, Shape, SolvedForm};
use crate::syntax::{Atom, Clause, Goal, Mode, Number, Relation, Term, View};

impl SolvedForm {
    /// Solves a conjunction of equations and sub-domains. A variable whose name starts with `_`
    /// is bound, as if by `ex`, unless it is one of `query_variables`.
    pub fn new(answer: &Term, query_variables: &[String]) -> Result<SolvedForm, NoSolvedForm> {
        let clause = Clause::query(answer, Mode::Prolog4)?;
        let mut builder = Builder::new(&clause.terms);
        builder.goals(&clause.blocks[0])?;
        let variables = clause.head.iter().filter_map(|&id| match clause.terms.view(id) {
            View::Variable(index) => Some((&clause.terms.variables()[index], index)),
            _ => None,
        });
        let variables = variables
            .filter(|(name, _)| !name.starts_with('_') || query_variables.contains(name))
            .map(|(name, node)| (name.clone(), builder.classes.find(node)))
            .collect();
        let mut solved = SolvedForm { variables, nodes: builder.finish() };
        solved.refuse_detached_constraints()?;
        solved.tighten()?;
        Ok(solved)
    }

    /// Implication only visits what the variables reach, so the rest must not constrain them.
    fn refuse_detached_constraints(&self) -> Result<(), NoSolvedForm> {
        let mut is_reached = vec![false; self.nodes.len()];
        let mut to_visit: Vec<NodeId> = self.variables.values().copied().collect();
        while let Some(node) = to_visit.pop() {
            if !std::mem::replace(&mut is_reached[node], true) {
                to_visit.extend(self.nodes[node].children());
            }
        }
        let mut detached = self.nodes.iter().zip(is_reached).filter(|(_, reached)| !reached);
        match detached.any(|(node, _)| node.shape != Shape::Free && node.set != Set::all()) {
            true => Err(NoSolvedForm::Detached),
            false => Ok(()),
        }
    }
}

struct Builder {
    /// The variables come first, in order.
    nodes: Vec<Node>,
    node_of_term: Vec<NodeId>,
    classes: Classes,
    /// Whether a class holds a named variable, which other conjuncts may also speak of.
    is_named: Vec<bool>,
}

impl Builder {
    fn new(terms: &Term) -> Builder {
        let mut nodes = vec![Node::free(Set::all()); terms.variables().len()];
        let mut node_of_term: Vec<NodeId> = Vec::new();
        for id in terms.ids() {
            let shaped = |shape| Node { shape, set: Set::all() };
            nodes.push(match terms.view(id) {
                View::Variable(index) => {
                    node_of_term.push(index);
                    continue;
                }
                View::Number(Number::Exact(value)) => Node::free(Set::number(value)),
                View::Number(Number::Float(value)) => shaped(Shape::Float(value.to_bits())),
                View::Atom(Atom::NIL) => Node::free(Set::NIL),
                View::Atom(name) => shaped(Shape::Tree(name, Vec::new())),
                View::Compound(name, arguments) => {
                    let children = arguments.iter().map(|id| node_of_term[id.index()]);
                    shaped(Shape::Tree(name, children.collect()))
                }
            });
            node_of_term.push(nodes.len() - 1);
        }
        let mut is_named: Vec<bool> = terms.variables().iter().map(|name| name != "_").collect();
        is_named.resize(nodes.len(), false);
        Builder { classes: Classes::new(nodes.len()), nodes, node_of_term, is_named }
    }

    /// Equations go first, so that a bound may be a variable that a later conjunct fixes.
    fn goals(&mut self, goals: &[Goal]) -> Result<(), NoSolvedForm> {
        for goal in goals {
            match goal {
                Goal::Unify(sides) => self.unify(sides.map(|id| self.node_of_term[id.index()]))?,
                Goal::Relation(..) => {}
                Goal::False => return Err(NoSolvedForm::Contradiction),
                Goal::Call(name, arguments) => {
                    return Err(NoSolvedForm::Call(*name, arguments.len()));
                }
                Goal::Or(_) | Goal::Cut | Goal::IfThenElse { .. } => {
                    return Err(NoSolvedForm::Control);
                }
            }
        }
        for goal in goals {
            if let Goal::Relation(relation, arguments) = goal {
                let class = |id: &crate::syntax::TermId| self.node_of_term[id.index()];
                let mut arguments: Vec<NodeId> = arguments.iter().map(class).collect();
                arguments.iter_mut().for_each(|node| *node = self.classes.find(*node));
                self.relation(*relation, arguments[0], &arguments[1..])?;
            }
        }
        Ok(())
    }

    fn relation(
        &mut self,
        name: Relation,
        node: NodeId,
        rest: &[NodeId],
    ) -> Result<(), NoSolvedForm> {
        let is_only_a_set = |id: NodeId| !self.is_named[id] && self.nodes[id].shape == Shape::Free;
        let set = match (name, rest) {
            (Relation::Eq | Relation::N, _) => {
                return rest.iter().try_for_each(|&other| self.unify([node, other]));
            }
            (Relation::U, &[left, right]) if is_only_a_set(left) && is_only_a_set(right) => {
                Some(&self.nodes[left].set | &self.nodes[right].set)
            }
            _ => {
                let bounds = rest.iter().map(|&id| self.nodes[id].set.as_number().cloned());
                bounds.collect::<Option<Vec<_>>>().and_then(|all| Set::of_relation(name, &all))
            }
        };
        self.nodes[node].set = &self.nodes[node].set & &set.ok_or(NoSolvedForm::Relation(name))?;
        Ok(())
    }

    fn unify(&mut self, sides: [NodeId; 2]) -> Result<(), NoSolvedForm> {
        let mut pairs = vec![(sides[0], sides[1])];
        while let Some((first, second)) = pairs.pop() {
            let Some((kept, merged)) = self.classes.merge(first, second) else { continue };
            let Node { shape, set } =
                std::mem::replace(&mut self.nodes[merged], Node::free(Set::all()));
            self.is_named[kept] |= self.is_named[merged];
            let node = &mut self.nodes[kept];
            node.set = &node.set & &set;
            match (&node.shape, shape) {
                (_, Shape::Free) => {}
                (Shape::Free, shape) => node.shape = shape,
                (Shape::Tree(name, ours), Shape::Tree(other, theirs))
                    if *name == other && ours.len() == theirs.len() =>
                {
                    pairs.extend(ours.iter().copied().zip(theirs));
                }
                (Shape::Float(ours), Shape::Float(theirs)) if *ours == theirs => {}
                _ => return Err(NoSolvedForm::Contradiction),
            }
        }
        Ok(())
    }

    fn finish(mut self) -> Vec<Node> {
        for node in &mut self.nodes {
            if let Shape::Tree(_, children) = &mut node.shape {
                children.iter_mut().for_each(|child| *child = self.classes.find(*child));
            }
        }
        self.nodes
    }
}
