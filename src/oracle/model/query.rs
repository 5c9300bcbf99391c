//! A circuit as a query of Prolog IV, for the prover and for people to read.

use crate::reference::kernel::circuit::{Circuit, Definition, Node, Sort};
use crate::reference::meaning::number::to_exact;
use crate::syntax::{Atom, Number, Relation, Term, TermId, escaped_label};

/// The query whose solutions are those of the circuit. `names` are those of its variables.
pub fn as_query(circuit: &Circuit, names: &[String]) -> Term {
    let mut query =
        Query { circuit, term: Term::default(), written: Vec::new(), goals: Vec::new() };
    let (uses, mut helpers) = (circuit.uses(), Vec::new());
    for node in circuit.nodes() {
        let definition = circuit.definition(node);
        let mut id = query.write(definition, names);
        if let Definition::Variable(_) = definition {
            query.declare_sort(id, circuit.sort(node));
        } else if uses[node.index()] > 1 && !definition.operands().is_empty() {
            // A pseudo-term would be copied at each use, which can double the query at each level.
            let helper = query.term.declare(format!("_{}", helpers.len() + 1));
            let helper = query.term.variable(helper);
            query.goal(Atom::EQUALS, &[helper, id]);
            helpers.push(helper);
            id = helper;
        }
        query.written.push(id);
    }
    let mut pending: Vec<Node> = circuit.requirements.iter().rev().copied().collect();
    let mut is_stated = vec![false; uses.len()];
    while let Some(node) = pending.pop() {
        match circuit.definition(node) {
            _ if std::mem::replace(&mut is_stated[node.index()], true) => {}
            Definition::Result(Relation::Band, both) => pending.extend(both.iter().rev()),
            _ => query.require(node),
        }
    }
    let Query { mut term, goals, .. } = query;
    let body =
        goals.into_iter().rev().reduce(|rest, goal| term.compound(Atom::COMMA, &[goal, rest]));
    let body = body.unwrap_or_else(|| term.atom(Atom::TRUE));
    let root = helpers.iter().rfold(body, |scope, &it| term.compound(Atom::EX, &[it, scope]));
    term.set_root(root);
    term
}

struct Query<'a> {
    circuit: &'a Circuit,
    term: Term,
    /// What stands for each node.
    written: Vec<TermId>,
    goals: Vec<TermId>,
}

impl Query<'_> {
    fn write(&mut self, definition: &Definition, names: &[String]) -> TermId {
        let operands = self.operands(definition);
        match definition {
            Definition::Variable(rank) => {
                let variable = self.term.declare(&names[*rank]);
                self.term.variable(variable)
            }
            Definition::Number(value) => self.term.number(Number::Exact(to_exact(value))),
            Definition::Tree(label, _) => {
                self.term.compound(escaped_label(*label, operands.len()), &operands)
            }
            Definition::Result(relation, _) => {
                self.term.compound(Atom::new(relation.name()), &operands)
            }
        }
    }

    fn operands(&self, definition: &Definition) -> Vec<TermId> {
        definition.operands().iter().map(|operand| self.written[operand.index()]).collect()
    }

    fn goal(&mut self, name: Atom, arguments: &[TermId]) {
        self.goals.push(self.term.compound(name, arguments));
    }

    fn declare_sort(&mut self, variable: TermId, sort: Sort) {
        let (relation, arity) = match sort {
            Sort::Bool => (Relation::Equiv, 2),
            Sort::Int => (Relation::Int, 1),
            Sort::Real => (Relation::Real, 1),
            Sort::Tree => (Relation::Tree, 1),
        };
        self.goal(Atom::new(relation.name()), &[variable; 2][..arity]);
    }

    fn require(&mut self, node: Node) {
        let definition = self.circuit.definition(node);
        if let Definition::Result(relation, _) = definition
            && let Some(name) = unreified(*relation)
        {
            return self.goal(Atom::new(name), &self.operands(definition));
        }
        if self.circuit.constant(node).is_none_or(|value| *value != 1) {
            let one = self.term.number(Number::Exact(to_exact(&1.into())));
            self.goal(Atom::EQUALS, &[self.written[node.index()], one]);
        }
    }
}

/// The name of the goal that holds where this pseudo-term is 1.
fn unreified(relation: Relation) -> Option<&'static str> {
    use Relation::*;
    let names = [(Beq, "="), (Bdif, "dif"), (Bcc, "cc"), (Bint, "int")];
    let orders = [(Blt, "lt"), (Ble, "le"), (Bgt, "gt"), (Bge, "ge")];
    names.into_iter().chain(orders).find(|row| row.0 == relation).map(|row| row.1)
}
