//! The constraints of the current branch, as a query.

use indexmap::IndexMap;

use crate::reference::kernel::checker::Checker;
use crate::reference::kernel::graph::{Cell, Label};
use crate::reference::kernel::statement::Statement;
use crate::reference::meaning::number::to_exact;
use crate::syntax::{Clause, Goal, Mode, Number, Term, TermId};

impl Checker {
    /// A query with no call, which holds of every solution of the branch: its equalities, and its
    /// relations but for those between numbers.
    pub fn branch(&self) -> Clause {
        let (graph, mut terms) = (&self.graph, Term::default());
        let mut classes = IndexMap::<Cell, TermId>::new();
        let variable = |terms: &mut Term, name: &str| {
            let index = terms.declare(name);
            terms.variable(index)
        };
        let class = |classes: &mut IndexMap<Cell, TermId>, terms: &mut Term, cell: Cell| {
            *classes.entry(graph.root(cell)).or_insert_with(|| variable(terms, "_"))
        };
        let (mut head, mut equations, mut relations) = (Vec::new(), Vec::new(), Vec::new());
        for (name, cell) in self.query_variables(&self.query) {
            let id = variable(&mut terms, name);
            equations.push(Goal::Unify([id, class(&mut classes, &mut terms, cell)]));
            head.push(id);
        }
        for claim in self.facts.claims() {
            if let Statement::Relation(relation, cells) = claim
                && cells.iter().any(|&cell| graph.value(cell).is_none())
            {
                let arguments = cells.iter().map(|&cell| class(&mut classes, &mut terms, cell));
                relations.push(Goal::Relation(*relation, arguments.collect()));
            }
        }
        let mut visited = 0;
        while let Some((&root, &id)) = classes.get_index(visited) {
            visited += 1;
            let value = match graph.class_label(root) {
                None => continue,
                Some(Label::Atom(name)) => terms.atom(*name),
                Some(Label::Float(bits)) => terms.number(Number::Float(f64::from_bits(*bits))),
                Some(Label::Number(value)) => terms.number(Number::Exact(to_exact(value))),
                Some(Label::Compound(name, parts)) => {
                    let parts = parts.iter().map(|&part| class(&mut classes, &mut terms, part));
                    let parts: Vec<TermId> = parts.collect();
                    terms.compound(*name, &parts)
                }
            };
            equations.push(Goal::Unify([id, value]));
        }
        let blocks = vec![[equations, relations].concat()];
        Clause { terms, name: self.query.name, head, blocks, mode: Mode::Prolog4 }
    }
}
