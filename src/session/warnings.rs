//! What is allowed in a program, but is likely not what its author meant.

use indexmap::IndexMap;

use super::Session;
use crate::syntax::{
    Atom, Clause, Diagnostic, DoubleQuotes, Goal, Mode, Relation, Source, Span, Term, View,
    quote_atom,
};

/// More warnings than this are not kept.
const MOST_WARNINGS: usize = 100;

/// The relations whose namesakes in other programs most often have the result last.
const RESULT_FIRST: [Relation; 16] = {
    use Relation::*;
    [Plus, Minus, Times, Div, Mod, Min, Max, Abs, Gcd, Lcm, Power, Square, Sqrt, Size, Conc, Index]
};

#[derive(Default)]
pub(super) struct Warnings {
    found: Vec<Diagnostic>,
    /// The first call in ISO mode of each relation of `RESULT_FIRST`, which may yet be defined.
    calls: IndexMap<Relation, Diagnostic>,
    pub allows_singletons: bool,
    pub has_modules: bool,
}

impl Session {
    /// The warnings since the last call.
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        for (relation, warning) in std::mem::take(&mut self.warnings.calls) {
            if !self.program.defines(Atom::new(relation.name()), relation.arity()) {
                self.warn(warning);
            }
        }
        std::mem::take(&mut self.warnings.found)
    }

    pub(super) fn warn(&mut self, warning: Diagnostic) {
        if self.warnings.found.len() < MOST_WARNINGS {
            self.warnings.found.push(warning.into_warning());
        }
    }

    pub(super) fn warn_of_extension(&mut self, source: &Source) {
        let message = "this file is neither .pl nor .p4, and is read in Prolog IV mode";
        let hint = "for standard Prolog, where b-1 is a pair and not a difference, use --mode iso";
        self.warn(source.diagnostic(Span::default(), message).with_hint(hint));
    }

    pub(super) fn warn_of_sharing(
        &mut self,
        source: &Source,
        span: Span,
        (name, arity): (Atom, usize),
    ) {
        if self.warnings.has_modules && !self.program.is_dynamic(name, arity) {
            let message = format!("another file has clauses of {}/{arity} too", quote_atom(name));
            let hint = "modules are read as plain files, so these make one predicate";
            self.warn(source.diagnostic(span, message).with_hint(hint));
        }
    }

    /// For ISO mode only: the programs of Prolog IV name every argument, used or not.
    pub(super) fn warn_of_singletons(&mut self, source: &Source, term: &Term) {
        if self.warnings.allows_singletons || self.warnings.found.len() >= MOST_WARNINGS {
            return;
        }
        let (counts, names) = (term.occurrences(), term.variables());
        let singletons = term.ids().filter_map(|id| match term.view(id) {
            View::Variable(index) if counts[index] == 1 && !names[index].starts_with('_') => {
                Some((term.span(id), names[index].as_str()))
            }
            _ => None,
        });
        let (spans, names): (Vec<Span>, Vec<&str>) = singletons.unzip();
        if let Some(&span) = spans.first() {
            let plural = if names.len() == 1 { "" } else { "s" };
            let message = format!("singleton variable{plural}: {}", names.join(", "));
            let hint = format!("write _{} if it is meant to occur once", names[0]);
            self.warn(source.diagnostic(span, message).with_hint(hint));
        }
    }

    /// Warns of the goals of a clause or a query that mean something else in other systems.
    pub fn warn_of_goals(&mut self, source: &Source, clause: &Clause) {
        let terms = &clause.terms;
        for goal in clause.blocks.iter().flatten() {
            match goal {
                Goal::Relation(Relation::Not, parts) if terms.callable(parts[0]).is_some() => {
                    let message =
                        "in Prolog IV mode not(A) is the relation A = 0, so this is false";
                    let warning = source.diagnostic(terms.span(parts[0]), message);
                    self.warn(warning.with_hint(r"the negation of a goal is \+"));
                }
                Goal::Call(name, parts) if clause.mode == Mode::Iso && !parts.is_empty() => {
                    self.warn_of_call(source, (*name, parts.len()), terms.span(parts[0]));
                }
                Goal::Call(name, parts)
                    if name.name().starts_with('#') && self.imports.has(*name, parts.len()) =>
                {
                    let message =
                        "in Prolog IV mode the operands of a library's constraint are reals";
                    let warning = source.diagnostic(terms.span(parts[0]), message);
                    self.warn(
                        warning.with_hint(
                            "library(clpfd) is meant for ISO mode: use ?- or --mode iso",
                        ),
                    );
                }
                _ => {}
            }
        }
    }

    /// `first` is the place of the first argument.
    fn warn_of_call(&mut self, source: &Source, (name, arity): (Atom, usize), first: Span) {
        if let Some(relation) = Relation::find(name, arity).filter(|it| RESULT_FIRST.contains(it)) {
            self.warnings.calls.entry(relation).or_insert_with(|| {
                let message =
                    format!("{relation} is a relation of Prolog IV, whose result comes first");
                source
                    .diagnostic(first, message)
                    .with_hint("this is its result; define the predicate to have your own")
            });
        } else if matches!((name.name(), arity), ("write" | "writeln" | "print", 1))
            && source.slice(first).starts_with('"')
            && self.program.operators.double_quotes != DoubleQuotes::Atom
        {
            let warning =
                source.diagnostic(first, "text in double quotes is a list, and is written as one");
            self.warn(
                warning.with_hint("use single quotes, or :- set_prolog_flag(double_quotes, atom)."),
            );
        }
    }
}
