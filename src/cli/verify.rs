//! `pi4 verify`: checks a proof file with the reference alone.

use std::fs::File;
use std::io::{self, BufRead, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

use serde_json::json;

use super::{Common, Exit, Failure};
use crate::proof::file::Notation;
use crate::reference::kernel::Uncertified;
use crate::reference::kernel::verify::{Event, ProofError, Verifier};
use crate::syntax::{Mode, in_utf8};

#[derive(clap::Args)]
pub struct Arguments {
    /// A file written by `pi4 run --proof`, or - for standard input
    proof: PathBuf,
    /// Also print the clauses that the proof is about
    #[arg(long)]
    program: bool,
}

/// The report. Answers go out as they come, even in JSON, so that none is kept.
struct Verdict<W> {
    out: W,
    json: bool,
    /// The clauses since the last query, each after any change of notation.
    program: Vec<String>,
    clauses: u64,
    notation: Notation,
    /// How many answers the open query has had.
    answers: Option<u64>,
}

pub fn run(arguments: &Arguments, common: &Common) -> Result<Exit, Failure> {
    let file = arguments.proof.display();
    let input = open(&arguments.proof)
        .map_err(|error| Failure::usage(format!("cannot read {file}: {error}")))?;
    let mut verifier = Verifier::new(input);
    verifier.deadline = common.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
    let mut verdict = Verdict {
        out: io::BufWriter::new(io::stdout().lock()),
        json: common.json,
        program: Vec::new(),
        clauses: 0,
        notation: Notation::default(),
        answers: None,
    };
    let (mut exit, mut listed) = (Exit::Done, Notation::default());
    let fault = loop {
        match verifier.advance() {
            Ok(Some(Event::Notation(notation))) => verdict.notation = notation,
            Ok(Some(Event::Clause(text))) => {
                verdict.clauses += 1;
                if arguments.program {
                    let earlier = std::mem::replace(&mut listed, verdict.notation.clone());
                    verdict.program.extend((earlier != listed).then(|| describe(&listed)));
                    verdict.program.push(format!("{text}."));
                }
            }
            Ok(Some(Event::Query(text))) => {
                listed = Notation::default();
                verdict.open(&text)?;
            }
            Ok(Some(Event::Answer(text))) => verdict.answer(&text)?,
            Ok(Some(Event::Done { steps, doubts })) => {
                exit = exit.max(verdict.accept(steps, &doubts)?);
            }
            Ok(None) => break None,
            Err(fault) => break Some(fault),
        }
    };
    if let Some(fault) = fault {
        let (result, outcome) = match fault {
            ProofError::Unreadable(_) | ProofError::NotAProof | ProofError::Version(_)
                if verifier.line <= 1 =>
            {
                return Err(Failure::usage(format!("{file}: {fault}")));
            }
            ProofError::Unreadable(_) => ("error", Exit::BadInput),
            ProofError::TimeLimit => ("uncertified", Exit::Undecided),
            _ => ("refused", Exit::Finding),
        };
        verdict.stop(result, &format!("{file}:{}: {fault}", verifier.line))?;
        exit = exit.max(outcome);
    }
    verdict.out.flush()?;
    Ok(exit)
}

fn open(path: &Path) -> io::Result<Box<dyn BufRead>> {
    match path.to_str() {
        Some("-") => in_utf8(io::stdin().lock()),
        _ => in_utf8(File::open(path)?),
    }
}

/// A proof chooses its own operators, so a text means nothing without them.
fn describe(notation: &Notation) -> String {
    let changes: String = notation.changes().iter().flat_map(|change| [", ", change]).collect();
    format!("% read in {} mode{changes}", notation.mode.name())
}

/// A text that can neither redraw the terminal nor pass for a line of the report.
fn printable(text: &str) -> String {
    let shown = |c: char| match c {
        '\n' => "\n   ".to_owned(),
        '\t' => " ".to_owned(),
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => c.escape_default().to_string(),
        _ if c.is_control() => c.escape_default().to_string(),
        _ => c.to_string(),
    };
    text.replace("\r\n", "\n").chars().map(shown).collect()
}

impl<W: Write> Verdict<W> {
    fn open(&mut self, query: &str) -> io::Result<()> {
        let (program, clauses) =
            (std::mem::take(&mut self.program), std::mem::take(&mut self.clauses));
        let (mode, changes) = (self.notation.mode, self.notation.changes());
        self.answers = Some(0);
        if self.json {
            write!(self.out, r#"{{"query":{},"mode":"{}","#, json!(query), mode.name())?;
            write!(self.out, r#""notation":{},"clauses":{clauses},"#, json!(changes))?;
            if !program.is_empty() {
                write!(self.out, r#""program":{},"#, json!(program))?;
            }
            return write!(self.out, r#""answers":["#);
        }
        if program.is_empty() && clauses > 0 {
            let plural = if clauses == 1 { "" } else { "s" };
            writeln!(self.out, "% a program of {clauses} clause{plural}, which --program prints")?;
        }
        program.iter().try_for_each(|line| writeln!(self.out, "  {}", printable(line)))?;
        if !changes.is_empty() {
            writeln!(self.out, "{}", printable(&describe(&self.notation)))?;
        }
        writeln!(self.out, "{} {}.", if mode == Mode::Iso { "?-" } else { ">>" }, printable(query))
    }

    fn answer(&mut self, text: &str) -> io::Result<()> {
        let count = self.answers.get_or_insert(0);
        *count += 1;
        match self.json {
            true => write!(self.out, "{}{}", if *count == 1 { "" } else { "," }, json!(text)),
            false => writeln!(self.out, "answer {count}: {}", printable(text)),
        }
    }

    /// Ends the JSON object of the open query, or writes one for a fault outside any query.
    fn close(&mut self, result: &str, reasons: &[String], steps: Option<u64>) -> io::Result<()> {
        let start = if self.answers.take().is_some() { "]," } else { "{" };
        let steps = steps.map(|steps| format!(r#","steps_checked":{steps}"#)).unwrap_or_default();
        writeln!(self.out, r#"{start}"result":"{result}","reasons":{}{steps}}}"#, json!(reasons))
    }

    fn accept(&mut self, steps: u64, doubts: &[(u64, Uncertified)]) -> io::Result<Exit> {
        // The library's own helpers add nothing to the built-in that has called them.
        let name = |doubt: &_| match doubt {
            Uncertified::BuiltIn(name, _) | Uncertified::Pending(name, _) => name.name(),
            _ => "",
        };
        let has_caller = doubts.iter().any(|(_, it)| name(it).starts_with(|c| c != '$'));
        let shown = doubts.iter().filter(|(_, it)| !(has_caller && name(it).starts_with('$')));
        let doubts: Vec<_> = shown.map(|(line, it)| format!("line {line}: {it}")).collect();
        if self.json {
            let result = if doubts.is_empty() { "certified" } else { "uncertified" };
            self.close(result, &doubts, Some(steps))?;
        } else if doubts.is_empty() {
            let claim = if self.answers == Some(0) {
                "there is no solution"
            } else {
                "no solution is lost"
            };
            writeln!(self.out, "certified: {claim} ({steps} steps checked)")?;
        } else {
            writeln!(self.out, "not certified ({steps} steps checked):")?;
            doubts.iter().try_for_each(|doubt| writeln!(self.out, "- {}", printable(doubt)))?;
        }
        Ok(if doubts.is_empty() { Exit::Done } else { Exit::Undecided })
    }

    fn stop(&mut self, result: &str, reason: &str) -> io::Result<()> {
        if self.json {
            return self.close(result, &[reason.to_owned()], None);
        }
        writeln!(self.out, "{result}: {}", printable(reason))
    }
}
