//! What a call is a call of, and the clause that it enters.

use std::sync::Arc;

use super::builtins::{self, Effect, Expected, MetaCall, Split, Terms, Undecided};
use super::finite_domains::Native;
use super::search::choice_at;
use super::{Cases, Choice, library};
use crate::proof::{FactId, Node};
use crate::reference::kernel::checker::Checker;
use crate::reference::kernel::graph::Cells;
use crate::reference::kernel::report::{Callee, Checked, Reason, Uncertified, require};
use crate::reference::kernel::statement::Statement;
use crate::syntax::{Atom, Clause, LONGEST_CALL, Mode, Relation};

/// A goal that calls a predicate, with what is known of the clause that holds it.
pub(super) struct Call {
    pub name: Atom,
    pub arguments: Cells,
    pub instance: FactId,
    pub mode: Mode,
    /// In a clause of the library: the predicate that the program called.
    pub caller: Option<Callee>,
}

impl Call {
    /// The predicate that a report names.
    pub fn callee(&self) -> Callee {
        self.caller.unwrap_or(Callee(self.name, self.arguments.len()))
    }
}

impl Choice {
    /// The predicate to report if the call is trusted. `None` for what is never trusted.
    pub(super) fn built_in(&self) -> Option<Callee> {
        match self.cases {
            Cases::Clauses { library, .. } => library,
            Cases::Opaque { callee, .. } | Cases::Goal { callee, .. } => Some(callee),
            Cases::Or { .. } | Cases::IfThenElse { .. } | Cases::Bisection { .. } => None,
        }
    }
}

impl Checker {
    /// Makes the choice of a call, which will be the fact of number `id`.
    pub(super) fn call(&mut self, id: FactId, call: Call) -> Statement {
        let (name, arity) = (call.name, call.arguments.len());
        let callee = call.callee();
        let mut duty = None;
        let native = Native::find(name, arity).filter(|_| call.is_in_finite_domains());
        if call.caller.is_none() && self.program.defines(name, arity) {
            if let Some(clauses) = self.program.predicate(name, arity).cloned() {
                let arguments = call.arguments;
                return self.search.choice(Cases::Clauses {
                    name,
                    arguments,
                    clauses,
                    library: None,
                });
            }
            self.search.distrust(callee, Undecided::Other);
        } else if Relation::find(name, arity).is_some_and(|it| it != Relation::Not) {
            // A call of `not/1` may be a negation, and not the relation of that name.
            duty = Some(self.search.duty());
        } else if let Some(native) = native {
            duty = self.call_native(native, &call);
        } else if Split::find(name, arity).is_some() {
            // Nothing but a bisection depends on which split is under way.
        } else if name == Atom::CALL && (1..=LONGEST_CALL).contains(&arity) {
            match self.goal_of(&call) {
                Ok(goal) => return self.search.choice(Cases::Goal { goal, callee }),
                Err(why) => self.search.distrust(callee, why),
            }
        } else if let Some(meaning) = builtins::find(name, arity) {
            self.expect(id, &call, meaning);
        } else if let Some(clauses) =
            library::predicate(name, arity).filter(|_| !self.program.may_change_library())
        {
            self.note_finite_domain_call(&call);
            let (arguments, clauses) = (call.arguments, clauses.clone());
            let library = Some(callee);
            return self.search.choice(Cases::Clauses { name, arguments, clauses, library });
        } else {
            self.search.distrust(callee, Undecided::Other);
        }
        self.search.choice(Cases::Opaque { name, arguments: call.arguments, duty, native, callee })
    }

    fn goal_of(&mut self, call: &Call) -> Result<Box<MetaCall>, Undecided> {
        if !self.search.rely_on_order() {
            return Err(Undecided::Other);
        }
        let terms = Terms::new(&mut self.graph, &self.search.pending);
        MetaCall::of(&terms, &call.arguments, &self.program).map(Box::new)
    }

    pub(in crate::reference::kernel) fn enter(
        &mut self,
        call: FactId,
        case: usize,
        variables: &[Node],
        given: Option<&Arc<Clause>>,
    ) -> Checked<Statement> {
        let position = self.facts.position(call)?;
        let choice = choice_at(self.facts.claims(), position)?;
        let mut bindings = None;
        let (clause, arguments, caller) = match (&choice.cases, given) {
            (Cases::Clauses { arguments, clauses, library, .. }, _)
                if let Some(own) = clauses.get(case)
                    && given.is_none_or(|it| library.is_some() && library::is_copy(own, it)) =>
            {
                (own.clone(), arguments.clone(), *library)
            }
            (Cases::Goal { goal, callee }, Some(clause)) => {
                let values = goal.bindings(clause).filter(|_| case == 0);
                bindings = Some((values.ok_or(Reason::WrongGoal(*callee))?, *callee));
                (clause.clone(), Cells::new(), None)
            }
            // It is a dynamic predicate, or comes from the library of another release.
            (Cases::Clauses { arguments, .. } | Cases::Opaque { arguments, .. }, Some(clause)) => {
                require(choice.built_in().is_some(), NO_CLAUSE)?;
                self.search.trust(choice);
                (clause.clone(), arguments.iter().copied().take(clause.head.len()).collect(), None)
            }
            _ => return Err(NO_CLAUSE),
        };
        self.open(position, case)?;
        let instance = self.instantiate(clause, variables, arguments, caller)?;
        if let Some((values, callee)) = bindings {
            let pairs = || instance.variables.iter().copied().zip(&values);
            let results = pairs().filter_map(|(it, value)| Some((it, value.cell()?))).collect();
            let unused = pairs().filter(|(_, value)| value.is_unused()).map(|it| it.0).collect();
            let effect = Effect::Unifies(results);
            self.search.expected =
                Some(Expected { unused, ..Expected::new(call, callee, effect, &self.graph) });
        }
        Ok(Statement::Instance(Box::new(instance)))
    }
}

const NO_CLAUSE: Reason = Reason::NotInProgram("the call has no such clause");

impl super::Search {
    /// Reports a call whose result the kernel does not know.
    pub(super) fn distrust(&mut self, Callee(name, arity): Callee, why: Undecided) {
        self.doubt(match why {
            Undecided::Pending => Uncertified::Pending(name, arity),
            Undecided::Other => Uncertified::BuiltIn(name, arity),
        });
    }

    /// Lets a call that the program does not define mean whatever the solver says.
    pub(super) fn trust(&mut self, choice: &Choice) {
        self.expected = None;
        if let Some(callee @ Callee(name, arity)) = choice.built_in()
            && !self.doubts.contains(&Uncertified::Pending(name, arity))
        {
            self.distrust(callee, Undecided::Other);
        }
        if let Cases::Opaque { duty: Some(register), .. } = choice.cases {
            self.discharge(register);
        }
    }
}
