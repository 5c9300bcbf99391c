//! Clauses in the normal form of `syntax`, as plain terms.

use std::sync::LazyLock;

use super::{Cell, Heap};
use crate::syntax::{Atom, Clause, Goal};

/// Marks a relation of π₄, which a predicate of the same name does not hide.
pub static RELATION: LazyLock<Atom> = LazyLock::new(|| Atom::new("$relation"));

impl Heap {
    /// The arguments of the clause's head, and its body.
    pub fn import_clause(&mut self, clause: &Clause) -> (Vec<Cell>, Cell) {
        let (_, cells) = self.import(&clause.terms, None);
        let all = |ids: &[crate::syntax::TermId]| -> Vec<Cell> {
            ids.iter().map(|id| cells[id.index()]).collect()
        };
        let mut bodies = vec![Cell::TRUE; clause.blocks.len()];
        // A block refers only to later ones.
        for (place, block) in clause.blocks.iter().enumerate().rev() {
            let mut goals = Vec::new();
            for goal in block {
                goals.push(match goal {
                    Goal::False => Cell::Atom(Atom::FALSE),
                    Goal::Cut => Cell::Atom(Atom::CUT),
                    Goal::Unify(sides) => self.compound(Atom::EQUALS, &all(sides)),
                    Goal::Call(name, arguments) => self.compound(*name, &all(arguments)),
                    Goal::Relation(relation, arguments) => {
                        let goal = self.named(relation.name(), &all(arguments));
                        self.compound(*RELATION, &[goal])
                    }
                    Goal::Or(blocks) => {
                        let cases = blocks.iter().rev().map(|&block| bodies[block]);
                        let either = |rest, case| self.compound(Atom::SEMICOLON, &[case, rest]);
                        cases.reduce(either).unwrap_or(Cell::Atom(Atom::FALSE))
                    }
                    &Goal::IfThenElse { condition, then, otherwise } => {
                        let first = self.compound(Atom::ARROW, &[bodies[condition], bodies[then]]);
                        self.compound(Atom::SEMICOLON, &[first, bodies[otherwise]])
                    }
                });
            }
            bodies[place] = self.conjunction(&goals);
        }
        (all(&clause.head), bodies[0])
    }
}
