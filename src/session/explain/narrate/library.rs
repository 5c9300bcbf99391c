//! The steps that a library predicate takes, told as the work of the program's call.

use super::{Choice, Entry, Instance, Narrator, Role, silent};
use crate::proof::file::Line;
use crate::proof::{Axiom, Domain, Fact, FactId, Kinds, Term};
use crate::syntax::Goal;

/// Whether an axiom only builds or matches terms, as the library does to go about its work.
fn is_bookkeeping(axiom: Axiom) -> bool {
    matches!(axiom, Axiom::DistinctLabels | Axiom::Existence | Axiom::Decomposition)
}

impl<'a> Narrator<'a> {
    /// Notes the equalities of a step, and gives those that bind what the program has seen.
    pub(super) fn bindings(
        &mut self,
        line: &Line,
        goal: Option<&Goal>,
    ) -> Vec<(FactId, String, bool)> {
        let sides = |(id, fact): (FactId, &Fact)| match fact {
            Fact::Equal(x, y) => Some((id, x.clone(), y.clone())),
            _ => None,
        };
        let equalities: Vec<(FactId, Term, Term)> = match (line, goal) {
            (Line::Head { id, instance, position, term }, _) => {
                let call = self.instances.get(instance).and_then(|it| self.calls.get(&it.call?));
                Vec::from_iter(
                    call.and_then(|it| Some((*id, it.get(*position)?.clone(), term.clone()))),
                )
            }
            (Line::Take { id, arguments, .. }, Some(Goal::Unify(_)))
                if let [x, y] = &arguments[..] =>
            {
                vec![(*id, x.clone(), y.clone())]
            }
            (Line::Assume { id, fact, .. }, _) => Vec::from_iter(sides((*id, fact))),
            (Line::Derive { id, conclusions, .. }, _) => {
                (*id..).zip(conclusions).filter_map(sides).collect()
            }
            _ => Vec::new(),
        };
        equalities
            .iter()
            .filter_map(|(id, x, y)| Some((*id, self.wording.equate(x, y)?, true)))
            .collect()
    }

    /// A step of the library, on behalf of the program's `call`. Only the constraints that it posts,
    /// what follows from them and the values that it gives are told.
    pub(super) fn inner_entry(
        &mut self,
        line: &'a Line,
        goal: Option<&Goal>,
        call: FactId,
    ) -> Option<Entry> {
        if let Line::Derive { fresh, .. } = line {
            fresh.iter().for_each(|definition| self.wording.define(definition, true));
        }
        let facts = self.bindings(line, goal);
        let from_call =
            |entry| Entry { premises: vec![call], reason: "built-in".to_owned(), ..entry };
        let (id, fact) = match (line, goal) {
            (Line::Enter { id, call, case, variables, clause }, _) => {
                let &Choice::Call(name, arity) = self.choices.get(call)? else { return None };
                let clause = clause.as_ref().or(self.program.clause(name, arity, *case))?;
                variables.iter().for_each(|&node| self.wording.define_helper(node));
                self.instances
                    .insert(*id, Instance { clause, nodes: variables, call: Some(*call) });
                return None;
            }
            (Line::Take { id, arguments, .. }, Some(&Goal::Call(name, _))) => {
                self.calls.insert(*id, arguments);
                self.choices.insert(*id, Choice::Call(name, arguments.len()));
                return None;
            }
            (Line::Take { id, arguments, .. }, Some(&Goal::Relation(relation, _))) => {
                (*id, Fact::Relation(relation, arguments.iter().cloned().collect()))
            }
            (Line::Assume { id, fact: fact @ (Fact::Relation(..) | Fact::In(..)), .. }, _) => {
                (*id, fact.clone())
            }
            (&Line::Derive { id, axiom, ref premises, ref conclusions, .. }, _)
                if !is_bookkeeping(axiom) =>
            {
                let is_told = |fact: &Fact| match fact {
                    Fact::In(_, Domain::Reals(_)) => !self.wording.fact(fact).ends_with("~ real"),
                    Fact::In(_, Domain::Kinds(Kinds(0))) => true,
                    Fact::In(..) | Fact::Equal(..) => false,
                    _ => true,
                };
                let entry = self.conclusions(id, conclusions);
                let others = entry.facts.into_iter().zip(conclusions).filter(|it| is_told(it.1));
                let role = if entry.role == Role::Equality && facts.is_empty() {
                    Role::Lemma
                } else {
                    entry.role
                };
                let facts = others.map(|it| it.0).chain(facts).collect();
                return Some(Entry {
                    facts,
                    role,
                    axiom: Some(axiom),
                    premises: premises.clone(),
                    ..silent()
                });
            }
            _ => {
                return (!facts.is_empty())
                    .then(|| from_call(Entry { facts, role: Role::Equality, ..silent() }));
            }
        };
        // A constraint on the program's own variables only says again what the call says.
        let is_new = matches!(&fact, Fact::Relation(_, terms) if terms.len() > 1 && terms.iter().any(|it| self.wording.is_private(it)));
        Some(match is_new {
            true => from_call(self.conclusions(id, &[fact])),
            false => Entry { alias: Some((id, call)), ..silent() },
        })
    }
}
