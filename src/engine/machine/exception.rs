//! Errors as ISO terms, and their way up to a `catch/3`.

use super::choice::Alternative;
use super::{Control, Done, Event, Machine, Program};
use crate::engine::log::Log;
use crate::engine::store::{Cell, Snapshot};
use crate::proof::Step;
use crate::syntax::{Atom, WriteOptions};

/// The most characters of a ball that its message shows.
const MESSAGE_LENGTH: usize = 500;

/// What a built-in throws.
#[derive(Debug)]
pub(super) enum Exception {
    Instantiation,
    /// An instantiation error that says what is missing.
    Needs(&'static str),
    Type(&'static str, Cell),
    Domain(&'static str, Cell),
    Existence(&'static str, Cell),
    Permission(&'static str, &'static str, Cell),
    Representation(&'static str),
    Evaluation(&'static str),
    Syntax(String),
    Ball(Cell),
}

impl From<Exception> for Control {
    fn from(fault: Exception) -> Control {
        Control::Throw(Box::new(fault))
    }
}

/// A ball that nothing caught.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RunError {
    #[error("existence_error: unknown predicate {indicator}{}", suggest(.near))]
    UnknownPredicate { indicator: String, near: Vec<String> },
    /// `error(Formal, Context)`.
    #[error("{formal}{}", .context.as_ref().map(|it| format!(" in {it}")).unwrap_or_default())]
    Standard { formal: String, context: Option<String> },
    #[error("uncaught exception: {0}")]
    Other(String),
}

fn suggest(near: &[String]) -> String {
    if near.is_empty() { String::new() } else { format!("; did you mean {}?", near.join(" or ")) }
}

/// The relation and the finite-domain constraint that say what a comparison tests.
fn constraints_for(functor: Cell) -> Option<(&'static str, &'static str)> {
    Some(match (functor.name().name(), functor.arity()) {
        (">", 2) => ("gt/2", "#>"),
        (">=", 2) => ("ge/2", "#>="),
        ("<", 2) => ("lt/2", "#<"),
        ("=<", 2) => ("le/2", "#=<"),
        ("=:=", 2) => ("eq/2", "#="),
        (r"=\=", 2) => ("dif/2", r"#\="),
        _ => return None,
    })
}

pub(super) fn atom(name: &str) -> Cell {
    Cell::atom(Atom::new(name))
}

impl<L: Log> Machine<L> {
    pub(super) fn compound(&mut self, name: &str, arguments: &[Cell]) -> Cell {
        self.store.push_compound(Atom::new(name), arguments)
    }

    pub(super) fn indicator(&mut self, functor: Cell) -> Cell {
        let parts = [Cell::atom(functor.name()), Cell::small(functor.arity() as u32)];
        self.store.push_compound(Atom::SLASH, &parts)
    }

    fn ball(&mut self, fault: Exception) -> Cell {
        let name = self.builtin.name().name();
        let shown = Atom::new(name.strip_prefix('$').unwrap_or(name));
        let mut context = self.indicator(Cell::functor(shown, self.builtin.arity()));
        let (name, parts) = match fault {
            Exception::Ball(ball) => return ball,
            Exception::Instantiation => ("instantiation_error", vec![]),
            Exception::Needs(what) => {
                context = self.compound("needs", &[context, atom(what)]);
                ("instantiation_error", vec![])
            }
            Exception::Type(kind, culprit) => ("type_error", vec![atom(kind), culprit]),
            Exception::Domain(kind, culprit) => ("domain_error", vec![atom(kind), culprit]),
            Exception::Existence(kind, culprit) => ("existence_error", vec![atom(kind), culprit]),
            Exception::Permission(action, kind, culprit) => {
                ("permission_error", vec![atom(action), atom(kind), culprit])
            }
            Exception::Representation(what) => ("representation_error", vec![atom(what)]),
            Exception::Evaluation(what) => ("evaluation_error", vec![atom(what)]),
            Exception::Syntax(message) => ("syntax_error", vec![atom(&message)]),
        };
        let formal = self.compound(name, &parts);
        self.compound("error", &[formal, context])
    }

    /// `'$catch'(Exited, Outcome)` leaves the choice that a ball goes back to, for as long as
    /// `Exited` is unbound. The outcome is `none` at first, and then `ball(Ball)`.
    pub(super) fn start_catch(&mut self) -> Done {
        self.push_choice(Alternative::Catch { bags: self.bags.len() });
        self.store.log.record(Step::Case { choice: self.goal, case: 0 });
        self.give(1, atom("none"))
    }

    pub(super) fn exit_catch(&mut self) -> Done {
        match self.choices.len().checked_sub(1) {
            Some(newest) if self.open_catch(newest) == Some(self.argument(0)) => self.cut(newest),
            _ => self.give(0, Cell::NIL)?,
        }
        Ok(())
    }

    /// The `Exited` of a choice that is a catch whose goal is running.
    fn open_catch(&self, depth: usize) -> Option<Cell> {
        let choice = &self.choices[depth];
        let Alternative::Catch { .. } = choice.alternative else { return None };
        let exited = self.store.deref(self.saved_arguments[choice.arguments as usize]);
        exited.is_reference().then_some(exited)
    }

    pub(super) fn throw(&mut self, fault: Exception, program: &Program) -> Control {
        let ball = self.ball(fault);
        let Some(depth) = (0..self.choices.len()).rfind(|&at| self.open_catch(at).is_some()) else {
            return Event::Error(self.describe(self.store.deref(ball), program)).into();
        };
        let ball = self.store.snapshot(ball);
        self.cut(depth + 1);
        self.restore_newest_choice();
        if let Alternative::Catch { bags } = self.choices[depth].alternative {
            self.drop_bags(bags);
        }
        self.cut(depth);
        self.store.log.record(Step::Case { choice: self.goal, case: 1 });
        self.undeclared = self.store.top();
        Control::after(self.deliver(&ball))
    }

    fn deliver(&mut self, ball: &Snapshot) -> Done {
        let copy = self.restore(ball)?;
        let outcome = self.compound("ball", &[copy]);
        self.give(1, outcome)
    }

    fn describe(&self, ball: Cell, program: &Program) -> RunError {
        let store = &self.store;
        let text = |term| {
            let options = WriteOptions { quoted: true, ..WriteOptions::default() };
            let mut text = self.text_of(term, options, program).unwrap_or_else(|_| "…".to_owned());
            if let Some((cut, _)) = text.char_indices().nth(MESSAGE_LENGTH) {
                text.replace_range(cut.., "…");
            }
            text
        };
        let Some([formal, context]) = store.parts_if(ball, Atom::new("error")) else {
            return RunError::Other(text(ball));
        };
        if let Some([kind, indicator]) = store.parts_if(formal, Atom::new("existence_error"))
            && kind == atom("procedure")
            && let Ok(functor) = self.read_indicator(indicator)
        {
            return RunError::UnknownPredicate {
                indicator: text(indicator),
                near: program.near(functor),
            };
        }
        let context = match store.parts_if(context, Atom::new("needs")) {
            Some([builtin, what]) if let Some(what) = super::builtins::atom_text(what) => {
                Some(format!("{}, which needs {what}", text(builtin)))
            }
            _ if formal == atom("instantiation_error")
                && let Ok(functor) = self.read_indicator(context)
                && let Some((relation, constraint)) = constraints_for(functor) =>
            {
                let name = functor.name().name();
                Some(format!(
                    "{name}/2, which compares known numbers; on unknowns, use {relation} or {constraint}"
                ))
            }
            _ => (!context.is_reference()).then(|| text(context)),
        };
        RunError::Standard { formal: text(formal), context }
    }
}
