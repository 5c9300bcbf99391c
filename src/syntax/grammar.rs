//! Grammar rules to clauses, without recursion. Each non-terminal gets two more arguments: the list
//! before it, and the list after it.

use std::borrow::Cow;

use super::{Atom, ClauseError, Mode, Term, TermId, View};

/// Programs define hooks of these modules, as in `user:portray(X) :- …`.
const SYSTEM_MODULES: [&str; 6] = ["user", "system", "prolog", "clpfd", "clpz", "sandbox"];

/// The clause that a term of a program's text stands for: the translation of a grammar rule, or the
/// clause without the module in front of its head, or else the term itself.
pub fn expanded(term: &Term, mode: Mode) -> Result<Cow<'_, Term>, ClauseError> {
    let root = term.root();
    let (head, body) = match term.view(root) {
        View::Compound(Atom::GRAMMAR_ARROW, &[head, body]) => {
            return Grammar { term: term.clone(), tasks: Vec::new() }
                .rule(head, body)
                .map(Cow::Owned);
        }
        View::Compound(Atom::NECK, &[head, body]) => (head, Some(body)),
        _ => (root, None),
    };
    if let (Mode::Iso, View::Compound(Atom::COLON, &[module, plain])) = (mode, term.view(head))
        && matches!(term.view(module), View::Atom(name) if SYSTEM_MODULES.contains(&name.name()))
    {
        let mut clause = term.clone();
        let whole = body.map_or(plain, |body| clause.compound(Atom::NECK, &[plain, body]));
        clause.set_root(whole);
        return Ok(Cow::Owned(clause));
    }
    Ok(Cow::Borrowed(term))
}

/// The lists before and after a part of a rule.
type Lists = [TermId; 2];

enum Task {
    Translate(TermId, Lists),
    /// Joins the last two goals by this control construct.
    Join(Atom),
    /// Negates the last goal, which then takes nothing from the list.
    Negate(Lists),
}

struct Grammar {
    term: Term,
    tasks: Vec<Task>,
}

impl Grammar {
    fn fresh(&mut self) -> TermId {
        let index = self.term.declare("_");
        self.term.variable(index)
    }

    fn rule(mut self, head: TermId, body: TermId) -> Result<Term, ClauseError> {
        let (before, after) = (self.fresh(), self.fresh());
        let head = match self.term.view(head) {
            // `Head, Terminals --> Body` puts the terminals back.
            View::Compound(Atom::COMMA, &[head, pushed]) => {
                let middle = self.fresh();
                self.tasks.push(Task::Join(Atom::COMMA));
                self.tasks.push(Task::Translate(pushed, [after, middle]));
                self.tasks.push(Task::Translate(body, [before, middle]));
                head
            }
            _ => {
                self.tasks.push(Task::Translate(body, [before, after]));
                head
            }
        };
        if matches!(self.term.callable(head), Some((Atom::DOT | Atom::NIL, _))) {
            return Err(ClauseError::GrammarRule(self.term.span(head)));
        }
        let head = self.non_terminal(head, [before, after])?;
        let mut goals = Vec::new();
        while let Some(task) = self.tasks.pop() {
            let goal = match task {
                Task::Translate(part, lists) => self.translate(part, lists)?,
                Task::Join(name) => {
                    Some(self.term.compound(name, &goals.split_off(goals.len() - 2)))
                }
                Task::Negate(lists) => {
                    let negation =
                        self.term.compound(Atom::NOT_PROVABLE, &goals.split_off(goals.len() - 1));
                    Some(self.taking_nothing(negation, lists))
                }
            };
            goals.extend(goal);
        }
        self.term.compound(Atom::NECK, &[head, goals[0]]);
        Ok(self.term)
    }

    /// Gives the goal of a part, or leaves the tasks that make it.
    fn translate(&mut self, part: TermId, lists: Lists) -> Result<Option<TermId>, ClauseError> {
        let [before, after] = lists;
        let (name, first, second) = match self.term.view(part) {
            View::Variable(_) => {
                return Ok(Some(self.term.compound(Atom::new("phrase"), &[part, before, after])));
            }
            View::Atom(Atom::NIL) | View::Compound(Atom::DOT, [_, _]) => {
                return self.terminals(part, lists).map(Some);
            }
            View::Atom(Atom::CUT) => return Ok(Some(self.taking_nothing(part, lists))),
            View::Atom(Atom::CURLY) => return Ok(Some(self.term.compound(Atom::EQUALS, &lists))),
            View::Compound(Atom::CURLY, &[goal]) => {
                return Ok(Some(self.taking_nothing(goal, lists)));
            }
            View::Compound(Atom::NOT_PROVABLE, &[denied]) => {
                let unused = self.fresh();
                self.tasks.extend([Task::Negate(lists), Task::Translate(denied, [before, unused])]);
                return Ok(None);
            }
            View::Compound(Atom::SEMICOLON | Atom::BAR, &[first, second]) => {
                (Atom::SEMICOLON, Task::Translate(first, lists), Task::Translate(second, lists))
            }
            View::Compound(
                name @ (Atom::COMMA | Atom::ARROW | Atom::SOFT_ARROW),
                &[first, second],
            ) => {
                let middle = self.fresh();
                (
                    name,
                    Task::Translate(first, [before, middle]),
                    Task::Translate(second, [middle, after]),
                )
            }
            _ => return self.non_terminal(part, lists).map(Some),
        };
        self.tasks.extend([Task::Join(name), second, first]);
        Ok(None)
    }

    fn taking_nothing(&mut self, goal: TermId, lists: Lists) -> TermId {
        let same = self.term.compound(Atom::EQUALS, &lists);
        self.term.compound(Atom::COMMA, &[goal, same])
    }

    fn terminals(&mut self, list: TermId, [before, after]: Lists) -> Result<TermId, ClauseError> {
        let (mut elements, mut rest) = (Vec::new(), list);
        while let View::Compound(Atom::DOT, &[element, tail]) = self.term.view(rest) {
            elements.push(element);
            rest = tail;
        }
        if self.term.view(rest) != View::Atom(Atom::NIL) {
            return Err(ClauseError::GrammarRule(self.term.span(list)));
        }
        let whole = self.term.list(&elements, after);
        Ok(self.term.compound(Atom::EQUALS, &[before, whole]))
    }

    fn non_terminal(&mut self, part: TermId, lists: Lists) -> Result<TermId, ClauseError> {
        let span = self.term.span(part);
        let (name, arguments) = self.term.callable(part).ok_or(ClauseError::GrammarRule(span))?;
        let goal = self.term.compound(name, &[arguments, &lists].concat());
        self.term.set_span(goal, span);
        Ok(goal)
    }
}
