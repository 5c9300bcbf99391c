//! `help` and `help(Name)`, which quotes the rows of the manual's tables.

use crate::session::Session;
use crate::syntax::{Atom, Mode, Number, View, read_term};

const SUMMARY: &str = "\
A query ends with a full stop, and may take several lines.
Start it with ?- for ISO mode, or with >> for Prolog IV mode.

  consult('file.p4').   load a program, or load it afresh
  assertz(Clause).      add one clause
  help(cc).             what a relation or a built-in does
  halt.  or  Ctrl-D     leave

  ;  or  Space          next answer
  a                     all the other answers
  Enter  or  .          no more answers

  Ctrl-C                stop the query, and keep the program
  Tab                   complete a predicate's name, or a file's inside quotes
  Up, Down, Ctrl-R      earlier queries";

/// Each page, and the first of the two columns that name a predicate and say what it does.
const PAGES: [(&str, &str, usize); 5] = [
    ("relations.md", include_str!("../../../docs/relations.md"), 1),
    ("language.md", include_str!("../../../docs/language.md"), 0),
    ("builtins.md", include_str!("../../../docs/builtins.md"), 0),
    ("finite-domains.md", include_str!("../../../docs/finite-domains.md"), 0),
    ("libraries.md", include_str!("../../../docs/libraries.md"), 0),
];

/// What to print for a query that asks for help, unless the program has a `help` of its own.
pub fn help(session: &Session, query: &str) -> Option<String> {
    let term = read_term(query.starts_with("help").then_some(query)?, Mode::Iso).ok()?;
    let (name, arguments) = term.callable(term.root())?;
    if name.name() != "help" || session.callable().contains(&("help", arguments.len())) {
        return None;
    }
    let topic = match *arguments {
        [] => return Some(SUMMARY.to_owned()),
        [topic] => match term.view(topic) {
            View::Compound(Atom::SLASH, &[name, arity])
                if matches!(term.view(arity), View::Number(Number::Exact(_))) =>
            {
                name
            }
            _ => topic,
        },
        _ => return None,
    };
    Some(describe(term.callable(topic)?.0.name()))
}

fn describe(name: &str) -> String {
    let mut entries = Vec::new();
    for (page, text, column) in PAGES {
        for row in text.lines().filter_map(|line| line.strip_prefix("| ")?.strip_suffix('|')) {
            let mut cells = row.split(" | ").map(|cell| cell.trim_matches([' ', '|'])).skip(column);
            let names = cells.next().unwrap_or_default();
            if names.split('`').skip(1).step_by(2).any(|code| mentions(code, name)) {
                let meaning =
                    cells.next().filter(|it| !it.is_empty()).map(|it| format!("\n  {it}"));
                let entry = format!("{names}{}\n  See docs/{page}.", meaning.unwrap_or_default());
                entries.push(entry.replace('`', ""));
            }
        }
    }
    if entries.is_empty() {
        format!("The manual has no entry for {name}.")
    } else {
        entries.join("\n")
    }
}

/// Whether a piece of code is `name/2`, `name(X)`, `name`, or `X name Y`.
fn mentions(code: &str, name: &str) -> bool {
    let rest = code.strip_prefix(name);
    let is_indicator = |rest: &str| {
        rest.strip_prefix('/').is_some_and(|it| it.starts_with(|c: char| c.is_ascii_digit()))
    };
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('(') || is_indicator(rest))
        || code.split(' ').nth(1) == Some(name)
}
