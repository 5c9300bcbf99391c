//! `pi4 explain`: why a query has the answers that it has.

use std::io::{self, Write};
use std::path::PathBuf;

use serde_json::json;

use super::{Common, Exit, Failure};
use crate::proof::schema::Schema;
use crate::session::explain::machine::{Machine, MachineError};
use crate::session::explain::{Explanation, STEP_LIMIT, Told};
use crate::session::{Access, End, Session, SessionError, Settings};
use crate::syntax::transcript::lone_query;
use crate::syntax::{ClauseError, Reader, Source, write_answers};

/// The widest fact to which the reasons are aligned.
const COLUMN: usize = 44;

#[derive(clap::Args)]
pub struct Arguments {
    /// Programs to consult
    files: Vec<PathBuf>,
    /// The query to explain
    #[arg(short, long, allow_hyphen_values = true)]
    query: String,
    /// Show how the 12 rules of the Prolog IV machine rewrite the query
    #[arg(long)]
    machine: bool,
}

pub fn run(arguments: &Arguments, common: &Common) -> Result<Exit, Failure> {
    // Smaller queries are run too, and must neither read nor write.
    let mut session = Session::new(Settings { streams: Access::default(), ..common.settings() });
    let faults: Vec<_> = arguments.files.iter().filter_map(|f| session.consult(f).err()).collect();
    super::run::show_warnings(&mut session);
    if !faults.is_empty() {
        return Err(Failure::input(SessionError::Several(faults)));
    }
    let source = Source::new("<query>", &arguments.query);
    let (span, mode) = lone_query(&source, common.query_mode(&arguments.files));
    let query =
        Reader::range(&source, span).only(&session.operators(mode)).map_err(Failure::input)?;
    let not_a_goal =
        |error: ClauseError| Failure::input(source.diagnostic(error.span(), error.to_string()));
    let mut object = json!({"query": source.slice(span)});
    let mut text = Vec::new();
    let (exit, message) = if arguments.machine {
        match Machine::new(&mut session, &query, mode) {
            Ok(machine) => rewriting(machine, common, &mut object, &mut text)?,
            Err(MachineError::Query(error)) => return Err(not_a_goal(error)),
            Err(error) => stopped(&error),
        }
    } else {
        let explanation = session.explain(&query, mode).map_err(not_a_goal)?;
        derivation(&explanation, &source, &mut object, &mut text)?
    };
    if common.json {
        object["end"] = json!(match exit {
            Exit::Done => "complete",
            Exit::Undecided => "limit",
            _ => "error",
        });
        message.into_iter().for_each(|message| object["message"] = json!(message));
        writeln!(io::stdout(), "{object}")?;
    } else {
        io::stdout().write_all(&text)?;
        message.into_iter().try_for_each(|message| writeln!(io::stderr(), "{message}"))?;
    }
    Ok(exit)
}

/// An outcome, and what there is to say about it.
type Ending = (Exit, Option<String>);

fn stopped(error: &MachineError) -> Ending {
    match error {
        MachineError::Refused(_) => (Exit::Finding, Some(format!("error: {error}"))),
        MachineError::Query(_) | MachineError::NotCovered(_) => {
            (Exit::BadInput, Some(format!("error: {error}")))
        }
        _ => (Exit::Undecided, Some(format!("stopped: {error}"))),
    }
}

fn more_answers() -> Ending {
    (Exit::Undecided, Some("stopped: there may be more answers".to_owned()))
}

fn answers(answers: &[String], are_all: bool, out: &mut impl Write) -> io::Result<()> {
    writeln!(out)?;
    match are_all {
        true => writeln!(out, "{}", write_answers(answers)),
        false => answers.iter().try_for_each(|answer| writeln!(out, "{answer};")),
    }
}

fn rewriting(
    mut machine: Machine,
    common: &Common,
    object: &mut serde_json::Value,
    out: &mut impl Write,
) -> io::Result<Ending> {
    let started = std::time::Instant::now();
    writeln!(out, "start    {}", machine.text())?;
    let mut steps = vec![json!({"formula": machine.text()})];
    let ending = loop {
        if common.max_answers.is_some_and(|most| machine.answers().len() >= most.get()) {
            break more_answers();
        } else if common.timeout.is_some_and(|timeout| started.elapsed() > timeout) {
            break (Exit::Undecided, Some("stopped: the time limit was reached".to_owned()));
        }
        match machine.step() {
            Ok(Some(rule)) => {
                let formula = machine.text();
                writeln!(out, "rule {rule:<2}  {formula}")?;
                steps.push(json!({"rule": rule, "formula": formula}));
            }
            Ok(None) => break (Exit::Done, None),
            Err(error) => break stopped(&error),
        }
    };
    answers(&machine.answers(), ending.0 == Exit::Done, out)?;
    (object["steps"], object["answers"]) = (json!(steps), json!(machine.answers()));
    Ok(ending)
}

fn derivation(
    explanation: &Explanation,
    source: &Source,
    object: &mut serde_json::Value,
    out: &mut impl Write,
) -> Result<Ending, Failure> {
    let schemas = Schema::all().map_err(Failure::input)?;
    let name = |step: &Told| step.axiom.map(|axiom| &schemas[axiom.index()].name);
    let steps = explanation.steps.as_deref().unwrap_or_default();
    let widths = steps.iter().map(|step| step.fact.chars().count());
    let width = widths.filter(|&width| width <= COLUMN).max().unwrap_or(0);
    let digits = steps.len().to_string().len();
    for (number, step) in (1..).zip(steps) {
        write!(out, "{number:>digits$}  {:<width$}  ", step.fact)?;
        match step.axiom.zip(name(step)) {
            Some((axiom, name)) => write!(out, "axiom {axiom} ({name})")?,
            None => write!(out, "{}", step.reason)?,
        }
        let from: Vec<String> = step.from.iter().map(ToString::to_string).collect();
        writeln!(out, "{}{}", if from.is_empty() { "" } else { " from " }, from.join(", "))?;
    }
    let step = |step: &Told| match name(step) {
        Some(name) => {
            json!({"fact": step.fact, "axiom": step.axiom, "name": name, "from": step.from})
        }
        None => json!({"fact": step.fact, "reason": step.reason, "from": step.from}),
    };
    object["steps"] = steps.iter().map(step).collect();
    object["answers"] = json!(explanation.answers);

    let ending = match (&explanation.report.refusal, &explanation.end) {
        (Some(refusal), _) => (Exit::Finding, Some(format!("error: {refusal}"))),
        (_, End::Error(error)) => (Exit::BadInput, Some(format!("error: {error}"))),
        _ if explanation.steps.is_none() => (
            Exit::Undecided,
            Some(format!("stopped: over {STEP_LIMIT} steps are too many to show")),
        ),
        (_, End::Limit(limit)) => (Exit::Undecided, Some(format!("stopped: {limit}"))),
        (_, End::Enough) => more_answers(),
        _ => (Exit::Done, None),
    };
    object["output"] = json!(explanation.output);
    if !explanation.output.is_empty() {
        writeln!(out, "\n{}", explanation.output.trim_end_matches('\n'))?;
    }
    let are_all = matches!(explanation.end, End::Complete) && explanation.report.refusal.is_none();
    answers(&explanation.answers, are_all, out)?;
    if let Some(conflict) = &explanation.conflict {
        let conjuncts: Vec<&str> =
            conflict.conjuncts.iter().map(|span| source.slice(*span)).collect();
        let title = match conflict.is_minimal {
            true => "A minimal conflict",
            false => "A conflict, perhaps not minimal, since a smaller query was not settled",
        };
        writeln!(out, "{title}: {}", conjuncts.join(", "))?;
        object["conflict"] = json!({"conjuncts": conjuncts, "minimal": conflict.is_minimal});
    }
    Ok(ending)
}
