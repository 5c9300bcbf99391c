//! A minimal set of a query's conjuncts that fail together, found by leaving out one at a time.

use std::sync::Arc;

use crate::proof::{FactId, Observer, Step};
use crate::reference::kernel::{Checker, Report, Uncertified};
use crate::session::{End, Session};
use crate::syntax::{Atom, Mode, Span, Term, TermId, View};

/// A smaller query may never end. Each gets this many steps, and ten for each of the whole query's.
const TRIAL_STEPS: u64 = 200_000;

/// The built-ins after which a query may no longer do what it did before.
const LASTING: &str = "abolish assert asserta assertz consult dynamic ensure_loaded op reconsult \
    retract retractall set_prolog_flag use_module .";

pub struct Conflict {
    /// The places of the conjuncts in the query's text.
    pub conjuncts: Vec<Span>,
    /// Whether the query was seen to have an answer without each of them.
    pub is_minimal: bool,
}

#[derive(Clone, Copy)]
enum Part {
    Goal(TermId),
    /// `Variable ex`, which reaches over all the later parts.
    Exists(TermId),
}

struct Bounded {
    checker: Checker,
    steps_left: u64,
}

impl Observer for Bounded {
    fn observe(&mut self, id: FactId, step: Step<'_>) -> bool {
        self.steps_left = self.steps_left.saturating_sub(1);
        self.steps_left > 0 && self.checker.observe(id, step)
    }
}

fn parts(query: &Term, mode: Mode) -> Vec<Part> {
    let (mut parts, mut rest) = (Vec::new(), vec![query.root()]);
    while let Some(id) = rest.pop() {
        match query.view(id) {
            View::Compound(Atom::COMMA, &[first, second]) => rest.extend([second, first]),
            View::Compound(Atom::EX, &[variable, scope])
                if rest.is_empty() && mode == Mode::Prolog4 =>
            {
                parts.push(Part::Exists(variable));
                rest.push(scope);
            }
            _ => parts.push(Part::Goal(id)),
        }
    }
    parts
}

fn has_lasting_effect(report: &Report) -> bool {
    report.uncertified.iter().any(|doubt| {
        matches!(doubt, Uncertified::BuiltIn(name, _)
            if LASTING.split(' ').any(|lasting| lasting == name.name()))
    })
}

struct Trials<'a> {
    session: &'a mut Session,
    query: &'a Term,
    mode: Mode,
    steps: u64,
    /// The program is no longer the one that the query failed on.
    is_spoilt: bool,
}

impl Trials<'_> {
    /// Whether the parts fail, if that is settled within the budget and the reference agrees.
    fn fails(&mut self, parts: &[Part]) -> Option<bool> {
        let mut term = self.query.clone();
        let end = term.atom(Atom::TRUE);
        parts.iter().rev().fold(end, |rest, part| match *part {
            Part::Goal(goal) => term.compound(Atom::COMMA, &[goal, rest]),
            Part::Exists(variable) => term.compound(Atom::EX, &[variable, rest]),
        });
        let clause =
            Arc::new(self.session.normal_query(&term, self.mode).ok().filter(|_| !self.is_spoilt)?);
        let mut observer =
            Bounded { checker: self.session.checker(&clause), steps_left: self.steps };
        let mut has_answer = false;
        let outcome = self.session.observe(clause, &mut observer, &mut |_| {
            has_answer = true;
            false
        });
        let is_within_budget = observer.steps_left > 0;
        let report = observer.checker.finish();
        self.is_spoilt = has_lasting_effect(&report);
        let is_settled = has_answer || matches!(outcome.end, End::Complete);
        (is_settled && is_within_budget && report.refusal.is_none()).then_some(!has_answer)
    }
}

/// `report` is that of the whole query, which has failed.
pub fn minimal(session: &mut Session, query: &Term, mode: Mode, report: &Report) -> Conflict {
    let steps = report.steps.saturating_mul(10).saturating_add(TRIAL_STEPS);
    let mut trials = Trials { session, query, mode, steps, is_spoilt: has_lasting_effect(report) };
    let mut parts = parts(query, mode);
    // Built-ins are not monotone, so the last round must be one in which nothing went.
    loop {
        let (count, mut is_minimal) = (parts.len(), true);
        for at in (0..count).rev() {
            if let Part::Goal(_) = parts[at] {
                let removed = parts.remove(at);
                let outcome = trials.fails(&parts);
                is_minimal &= outcome.is_some();
                if outcome != Some(true) {
                    parts.insert(at, removed);
                }
            }
        }
        if parts.len() == count {
            let span = |part| if let Part::Goal(id) = part { Some(query.span(id)) } else { None };
            let conjuncts = parts.into_iter().filter_map(span).collect();
            return Conflict { conjuncts, is_minimal };
        }
    }
}
