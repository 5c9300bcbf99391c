//! Reads what was pasted from another Prolog's top level.

mod answers;
mod hint;
mod layout;
mod noise;
mod program;
mod term_reader;
mod tokens;
mod vector_max;

use std::path::Path;

use super::dialect::{Dialect, Family};
use super::dialects::DIALECTS;
use super::exchange::{Exchange, Item, Transcript, Unread};
use super::limits::Limits;
use crate::syntax::transcript::Foreign;
use crate::syntax::{Atom, Diagnostic, Source, Span, Term};
pub use hint::solver_hint;
use layout::{Layout, Printed};
use program::{Load, Place, Program};
use term_reader::named;
use tokens::{lines, sentence, trimmed};
use vector_max::VectorMax;

/// The first words of our own `%!` lines. Any other such line is a comment, as in PlDoc.
const NOTES: [&str; 8] =
    ["solver", "first", "allow", "error", "intervals", "mode", "promise", "numbers"];
const OUTPUT: [&str; 8] =
    ["write", "writeln", "writeq", "print", "format", "nl", "portray_clause", "put_char"];

/// Reads what follows `%! solver NAME`. The files that it consults are found from `folder`.
pub fn read(
    source: &Source,
    foreign: &Foreign,
    folder: &Path,
    load: Load,
) -> Result<Transcript, Diagnostic> {
    let Some(dialect) = DIALECTS.iter().find(|dialect| dialect.name == foreign.solver) else {
        let names = DIALECTS.map(|dialect| dialect.name).join(", ");
        let error = source.diagnostic(foreign.span, "pi4 cannot read this solver's transcripts");
        return Err(error.with_hint(format!("it reads {names}")));
    };
    read_as(dialect, source, foreign.body, folder, load)
}

/// Reads a part of a text as a transcript of this solver.
pub fn read_as(
    dialect: &'static Dialect,
    source: &Source,
    body: Span,
    folder: &Path,
    load: Load,
) -> Result<Transcript, Diagnostic> {
    let is_note = |line: &str| {
        line.strip_prefix("%!")
            .and_then(|it| it.split_whitespace().next())
            .is_some_and(|it| NOTES.contains(&it))
    };
    if let Some((span, _)) = lines(&source.text, body).find(|(_, line)| is_note(line)) {
        return Err(source.diagnostic(span, "no %! line can follow %! solver"));
    }
    let text = noise::cleaned(&source.text, body);
    let mut program = Program::new(dialect, load);
    let place = Place { source, text: &text, folder, unit: program.new_unit(), depth: 0 };
    let mut reading =
        Reading { program, place, vector_max: VectorMax::new(), has_output: false, items_seen: 0 };

    let prompts = lines(&text, body).filter_map(|(span, line)| {
        noise::prompt(line).map(|length| Span { start: span.start, end: span.start + length })
    });
    let prompts: Vec<Span> = prompts.chain([Span { start: body.end, end: body.end }]).collect();
    reading
        .program
        .read_clauses(&mut reading.place, Span { start: body.start, end: prompts[0].start });
    for pair in prompts.windows(2) {
        reading.exchange(Span { start: pair[0].end, end: pair[1].start })?;
    }
    Ok(Transcript { dialect, items: reading.program.items })
}

struct Reading<'a> {
    program: Program<'a>,
    place: Place<'a>,
    vector_max: VectorMax,
    /// Some clause so far writes.
    has_output: bool,
    items_seen: usize,
}

impl Reading<'_> {
    /// Reads from just after one prompt to the next.
    fn exchange(&mut self, region: Span) -> Result<(), Diagnostic> {
        let text = self.place.text;
        let typed = trimmed(text, region);
        if typed.start == typed.end {
            return Ok(());
        }
        let Some(span) = sentence(text, region) else {
            let start = Span { start: typed.start, end: typed.start };
            return Err(self.place.source.diagnostic(start, "this query has no full stop"));
        };
        let query = self.program.reader.read(&text[span.start..span.end], span.start);
        let query = query.map_err(|error| Unread::Syntax(error.message));
        let mut rest = Span { start: span.end + 1, end: region.end };
        if matches!(&text[span.start..span.end], "[user]" | "consult(user)") {
            let unit = std::mem::replace(&mut self.place.unit, self.program.new_unit());
            self.program.read_clauses(&mut self.place, rest);
            self.place.unit = unit;
            return Ok(());
        }
        let printed = self.printed(query.as_ref().ok(), rest);
        let stop = printed.as_ref().map_or(rest.start, |it| it.stop);
        if !query.as_ref().is_ok_and(|goal| self.program.obey(&mut self.place, goal)) {
            let exchange = self.assembled(
                trimmed(text, span),
                query,
                Span { start: rest.start, end: stop },
                printed,
            );
            self.program.items.push(Item::Exchange(exchange));
        }
        rest.start = stop;
        self.program.read_clauses(&mut self.place, rest);
        Ok(())
    }

    fn printed(&mut self, query: Option<&Term>, region: Span) -> Option<Printed> {
        let writes = |term: &Term| {
            term.ids().any(|id| named(term, id).is_some_and(|it| OUTPUT.contains(&it.0)))
        };
        let new_items = &self.program.items[self.items_seen..];
        self.has_output |=
            new_items.iter().any(|item| matches!(item, Item::Clause(it) if writes(it)));
        self.items_seen = self.program.items.len();
        let dialect = self.program.dialect;
        let is_pending = |name: &str| {
            matches!(name, "dif" | "freeze" | "when" | "@")
                || (1..=3)
                    .any(|arity| dialect.defines(Atom::new(name), arity) && name != "transpose")
        };
        let has_output = self.has_output || query.is_some_and(writes);
        Layout { text: self.place.text, has_output, is_pending: &is_pending }.printed(region)
    }

    fn assembled(
        &mut self,
        span: Span,
        mut query: Result<Term, Unread>,
        whole: Span,
        printed: Option<Printed>,
    ) -> Exchange {
        let Program { dialect, reader, items, .. } = &mut self.program;
        let mut limits = Limits::of(dialect);
        if let Ok(goal) = &query {
            limits.vector_max = self.vector_max.during(items, goal, self.place.source.slice(whole));
        }
        if self.vector_max.changes_primality() {
            query = Err(Unread::NotKnown("fd_prime/1 after fd_set_vector_max/1"));
        }
        let response = match (&query, printed) {
            (Err(cause), _) => Err(cause.clone()),
            (_, None) => Err(Unread::NoAnswer("none follows the query".to_owned())),
            (Ok(query), Some(printed)) => {
                answers::response(reader, query, printed, dialect.system.family != Family::Gnu)
            }
        };
        Exchange { span, printed: whole, query, response, limits }
    }
}
