//! Puts each step into words, and says what it rests on.

mod library;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::scope::{Definer, Scope};
use super::wording::{self, Wording};
use crate::proof::file::Line;
use crate::proof::{Axiom, Fact, FactId, Node, Term};
use crate::reference::kernel::Program;
use crate::syntax::{Atom, Clause, Goal, Operators, quote_atom};

/// What decides whether a step stays in an explanation.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// It shapes the search, or ends a branch.
    Frame,
    /// It is never cited, so only the reference can tell whether it is needed.
    Equality,
    /// It is needed if it is cited.
    Lemma,
}

pub struct Entry {
    pub role: Role,
    /// The facts made, each with whether it is an equality or `false`, which nothing cites.
    pub facts: Vec<(FactId, String, bool)>,
    pub axiom: Option<Axiom>,
    /// The reason, for a step of the machine.
    pub reason: String,
    pub premises: Vec<FactId>,
    /// A fact that is not shown, and the call that is cited in its place.
    pub alias: Option<(FactId, FactId)>,
    /// A call that has just failed without a contradiction to show, and why.
    pub failure: Option<(FactId, &'static str)>,
}

enum Choice {
    Call(Atom, usize),
    Or(usize),
    IfThenElse,
    Halves([String; 2]),
}

#[derive(Clone, Copy)]
struct Instance<'a> {
    clause: &'a Clause,
    nodes: &'a [Node],
    /// None for the query.
    call: Option<FactId>,
}

struct Narrator<'a> {
    program: &'a Program,
    wording: Wording<'a>,
    calls: FxHashMap<FactId, &'a [Term]>,
    instances: FxHashMap<FactId, Instance<'a>>,
    choices: FxHashMap<FactId, Choice>,
    scope: Scope<'a>,
    /// How many instances of the query and of the program's clauses there have been.
    copies: usize,
}

/// One entry for each line.
pub fn entries(
    lines: &[Line],
    query: &Clause,
    (program, definer): (&Program, Definer<'_>),
    operators: &Operators,
) -> Vec<Entry> {
    let mut narrator = Narrator {
        program,
        wording: Wording::new(operators),
        calls: FxHashMap::default(),
        instances: FxHashMap::default(),
        choices: FxHashMap::default(),
        scope: Scope::new(definer),
        copies: 0,
    };
    lines.iter().map(|line| narrator.narrate(line, query)).collect()
}

fn silent() -> Entry {
    Entry { facts: Vec::new(), ..told(0, String::new(), "", Role::Frame) }
}

fn told(id: FactId, text: String, reason: impl Into<String>, role: Role) -> Entry {
    let facts = vec![(id, text, true)];
    Entry {
        role,
        facts,
        axiom: None,
        reason: reason.into(),
        premises: Vec::new(),
        alias: None,
        failure: None,
    }
}

impl<'a> Narrator<'a> {
    fn narrate(&mut self, line: &'a Line, query: &'a Clause) -> Entry {
        let goal = self.goal_of(line);
        let turn = self.scope.follow(line, goal, &mut self.wording);
        let entry = match (self.scope.library_call(), turn.is_another_solution) {
            (Some(call), true) => {
                self.inner_entry(line, goal, call);
                let entry = told(FactId::MAX, "its next case".to_owned(), "case", Role::Frame);
                Some(Entry { premises: vec![call], ..entry })
            }
            (Some(call), false) => self.inner_entry(line, goal, call),
            (None, _) => {
                let entry = self.entry(line, query);
                self.bindings(line, goal);
                entry
            }
        };
        let entry = entry.unwrap_or_else(silent);
        if entry.facts.iter().any(|(_, text, _)| text == "false") {
            self.scope.close_branch();
        }
        Entry { failure: turn.failure, ..entry }
    }

    fn goal_of(&self, line: &Line) -> Option<&'a Goal> {
        let Line::Take { instance, block, goal, .. } = *line else { return None };
        self.instances.get(&instance)?.clause.blocks.get(block)?.get(goal)
    }

    fn entry(&mut self, line: &'a Line, query: &'a Clause) -> Option<Entry> {
        Some(match *line {
            Line::Start { id, ref variables } => {
                self.instantiate(id, Instance { clause: query, nodes: variables, call: None });
                return None;
            }
            Line::Enter { id, call, case, ref variables, ref clause } => {
                let &Choice::Call(name, arity) = self.choices.get(&call)? else { return None };
                // The case of a clause that the text does not hold is no rank.
                let which = if clause.is_some() {
                    "a clause".into()
                } else {
                    format!("clause {}", case + 1)
                };
                let clause: &Arc<Clause> =
                    clause.as_ref().or(self.program.clause(name, arity, case))?;
                self.instantiate(id, Instance { clause, nodes: variables, call: Some(call) });
                let text = format!("{which} of {}/{arity}", quote_atom(name));
                Entry { premises: vec![call], ..told(id, text, "case", Role::Frame) }
            }
            Line::Head { id, instance, position, ref term } => {
                let argument =
                    self.calls.get(&self.instances.get(&instance)?.call?)?.get(position)?;
                let text = self.wording.equality(argument, term);
                Entry { premises: vec![instance], ..told(id, text, "head", Role::Equality) }
            }
            Line::Take { id, instance, block, goal, ref arguments } => {
                let taken_from @ Instance { clause, call, .. } = *self.instances.get(&instance)?;
                let (text, role) =
                    self.goal(id, clause.blocks.get(block)?.get(goal)?, taken_from, arguments)?;
                let reason = if call.is_some() { "body" } else { "query" };
                Entry {
                    premises: Vec::from_iter(call.and(Some(instance))),
                    ..told(id, text, reason, role)
                }
            }
            Line::Case { id, choice, case } => {
                let text = match self.choices.get(&choice)? {
                    Choice::Call(..) => return None,
                    Choice::Or(count) => format!("alternative {} of {count}", case + 1),
                    Choice::IfThenElse => {
                        ["the condition", "the else branch"].get(case)?.to_string()
                    }
                    Choice::Halves(halves) => halves.get(case)?.clone(),
                };
                Entry { premises: vec![choice], ..told(id, text, "case", Role::Frame) }
            }
            Line::Bisect { id, ref premises, ref term, ref point, point_goes_low } => {
                let names = if point_goes_low { ["le", "gt"] } else { ["lt", "ge"] };
                let halves =
                    names.map(|name| format!("{name}({},{point})", self.wording.term(term)));
                let text = halves.join(" ; ");
                self.choices.insert(id, Choice::Halves(halves));
                Entry { premises: premises.clone(), ..told(id, text, "split", Role::Frame) }
            }
            Line::Assume { id, call, ref premises, ref fact } => Entry {
                reason: "built-in".to_owned(),
                premises: [&[call], &premises[..]].concat(),
                ..self.conclusions(id, std::slice::from_ref(fact))
            },
            Line::Derive { id, axiom, ref premises, ref fresh, ref conclusions, .. } => {
                fresh.iter().for_each(|definition| self.wording.define(definition, false));
                let entry = self.conclusions(id, conclusions);
                let role = if conclusions.is_empty() { Role::Frame } else { entry.role };
                Entry { axiom: Some(axiom), premises: premises.clone(), role, ..entry }
            }
            Line::Answer { ref premises, ref text } => Entry {
                premises: premises.clone(),
                ..told(FactId::MAX, text.clone(), "answer", Role::Frame)
            },
            _ => return None,
        })
    }

    fn goal(
        &mut self,
        id: FactId,
        goal: &Goal,
        instance: Instance,
        arguments: &'a [Term],
    ) -> Option<(String, Role)> {
        // The query's goals read best as they were typed, and a clause's with their values.
        let texts = |patterns: &[_]| -> Vec<String> {
            let pattern = |&id| self.wording.pattern((instance.clause, instance.nodes), id);
            match instance.call {
                None => patterns.iter().map(pattern).collect(),
                Some(_) => arguments.iter().map(|term| self.wording.term(term)).collect(),
            }
        };
        let (text, choice) = match *goal {
            Goal::False => return Some(("false".to_owned(), Role::Frame)),
            Goal::Cut => return Some(("!".to_owned(), Role::Frame)),
            Goal::Unify(sides) => return Some((texts(&sides).join(" = "), Role::Equality)),
            Goal::Relation(relation, ref patterns) => {
                return Some((wording::call(relation.name(), texts(patterns)), Role::Lemma));
            }
            Goal::Call(name, ref patterns) => {
                let text = self.wording.goal(name, texts(patterns));
                self.calls.insert(id, arguments);
                (text, Choice::Call(name, arguments.len()))
            }
            Goal::Or(ref blocks) => ("a disjunction".to_owned(), Choice::Or(blocks.len())),
            Goal::IfThenElse { .. } => ("an if-then-else".to_owned(), Choice::IfThenElse),
        };
        self.choices.insert(id, choice);
        Some((text, Role::Frame))
    }

    fn conclusions(&self, id: FactId, facts: &[Fact]) -> Entry {
        let is_equality = |fact: &Fact| matches!(fact, Fact::Equal(..));
        let role = match facts.contains(&Fact::False) {
            true => Role::Frame,
            false if facts.iter().any(is_equality) => Role::Equality,
            false => Role::Lemma,
        };
        let state =
            |(id, fact)| (id, self.wording.fact(fact), is_equality(fact) || *fact == Fact::False);
        Entry { facts: (id..).zip(facts).map(state).collect(), ..told(id, String::new(), "", role) }
    }

    fn instantiate(&mut self, id: FactId, instance: Instance<'a>) {
        let suffix = instance.call.map(|_| format!("_{}", self.copies)).unwrap_or_default();
        self.wording.instantiate(instance.clause, instance.nodes, &suffix);
        self.instances.insert(id, instance);
        self.copies += 1;
    }
}
