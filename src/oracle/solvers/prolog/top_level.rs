//! Puts the queries of a transcript to a real Prolog, after the clauses that come before them.

use indexmap::IndexSet;

use super::{Prolog, ending, goals_of_answers};
use crate::oracle::formats::prolog::{
    End, Guard, Item, Predicate, Printer, declared_predicates, head_of, shown, tree,
};
use crate::oracle::model::Expr;
use crate::oracle::solvers::NoReply;
use crate::syntax::{Mode, Term, expanded};

pub struct TopLevel<'a> {
    prolog: &'a mut Prolog,
    clauses: Vec<(Predicate, Term)>,
    /// Predicates that exist with no clause.
    declared: IndexSet<Predicate>,
    /// Goals that set a limit for all that follows.
    settings: Vec<Term>,
    /// The process has the program as it now stands.
    is_loaded: bool,
    /// The process has had no program yet.
    is_fresh: bool,
    /// Why the solver's program may no longer be the transcript's.
    doubt: Option<String>,
}

impl<'a> TopLevel<'a> {
    pub(super) fn new(prolog: &'a mut Prolog) -> TopLevel<'a> {
        let (clauses, declared, settings) = Default::default();
        TopLevel {
            prolog,
            clauses,
            declared,
            settings,
            is_loaded: false,
            is_fresh: true,
            doubt: None,
        }
    }

    /// Takes note of a part of the program.
    pub fn add(&mut self, item: &Item) {
        match item {
            Item::Exchange(_) => return,
            Item::Clause(clause) => match expanded(clause, Mode::Iso) {
                Ok(clause) => {
                    self.clauses.extend(head_of(&clause).map(|it| (it, clause.into_owned())))
                }
                Err(error) => self.doubt = Some(error.to_string()),
            },
            Item::Forget(name, arity) => self.clauses.retain(|(it, _)| *it != (*name, *arity)),
            Item::Directive(goal) if sets_a_limit(goal) => self.settings.push(goal.clone()),
            Item::Directive(goal) => match declared_predicates(goal) {
                Some(predicates) => self.declared.extend(predicates),
                None => self.doubt = Some("pi4 does not send a directive before it".to_owned()),
            },
            Item::Unreadable(_) => self.doubt = Some("the program could not be read".to_owned()),
        }
        self.is_loaded = false;
    }

    /// What the top level would print for a query, with so many answers at most.
    pub fn ask(&mut self, query: &Term, most: usize) -> Result<String, NoReply> {
        if let Some(doubt) = &self.doubt {
            return Err(NoReply::Error(doubt.clone()));
        }
        let defined = self.clauses.iter().map(|(it, _)| *it).chain(self.declared.iter().copied());
        let guard = Guard { dialect: self.prolog.dialect, defined: defined.collect() };
        let reply = self.load(&guard).and_then(|()| self.run(&guard, query, most));
        self.is_loaded = reply.is_ok();
        let reply = reply?;
        self.settings.extend(sets_a_limit(query).then(|| query.clone()));
        let end = match ending(&reply) {
            "all" => End::Exhausted,
            "more" => End::Stopped,
            "resource" => return Err(NoReply::Limit("it ran out of memory".to_owned())),
            other
                if let Some(name) =
                    other.strip_prefix("unknown(").and_then(|it| it.strip_suffix(')')) =>
            {
                let cause = format!("pi4 does not send {name} to a solver");
                self.doubt = (!self.declared.is_empty())
                    .then(|| format!("{cause}, and an earlier query has it"));
                return Err(NoReply::Error(cause));
            }
            error => End::Error(error.to_owned()),
        };
        let answers = goals_of_answers(&reply);
        let warning = reply.iter().find(|line| line.starts_with("Warning: Vector too small"));
        let warning = warning.map(|line| format!("{line}\n")).unwrap_or_default();
        Ok(warning + &shown(self.prolog.dialect, &answers, &end))
    }

    /// Gives a fresh process the whole program, unless the running one has it.
    fn load(&mut self, guard: &Guard) -> Result<(), NoReply> {
        if self.is_loaded {
            return Ok(());
        }
        if !std::mem::take(&mut self.is_fresh) {
            self.prolog.process.stop();
        }
        let refusal = || NoReply::Error("a clause is too deep to send".to_owned());
        let own = self.clauses.iter().map(|(_, clause)| guard.clause(clause).ok_or_else(refusal));
        let mut clauses: Vec<Expr> = own.collect::<Result<_, _>>()?;
        clauses.extend(self.declared.iter().map(|&predicate| guard.empty_clause(predicate)));
        clauses.extend(guard.known_goals());
        // GNU Prolog reads a term with only so many variables.
        for batch in clauses.chunks(100) {
            let request = Printer::canonical(&variable)
                .argument(&tree("load", [Expr::Array(batch.to_vec())]));
            let reply = self.prolog.process.ask(&format!("{request}."))?;
            if ending(&reply) != "all" {
                return Err(NoReply::Error(format!("it refused the program: {}", ending(&reply))));
            }
        }
        self.settings.clone().iter().try_for_each(|goal| self.run(guard, goal, 1).map(drop))
    }

    fn run(&mut self, guard: &Guard, query: &Term, most: usize) -> Result<Vec<String>, NoReply> {
        let goal = guard.query(query).ok_or(NoReply::Error("it is too deep to send".to_owned()))?;
        let printer = Printer::canonical(&variable);
        let named = query.variables().iter().enumerate().filter(|(_, name)| *name != "_");
        let binding =
            |(index, name): (usize, &String)| tree("=", [Expr::leaf(name), Expr::Var(index)]);
        let bindings: Vec<String> = named.map(|it| printer.argument(&binding(it))).collect();
        self.prolog.ask(&printer.argument(&goal), &bindings, most, "shown", "unbounded")
    }
}

fn variable(index: usize) -> String {
    format!("V{index}")
}

fn sets_a_limit(goal: &Term) -> bool {
    goal.ids()
        .any(|id| goal.callable(id).is_some_and(|(name, _)| name.name() == "fd_set_vector_max"))
}
