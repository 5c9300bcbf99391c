//! `pi4 run`: consult programs, and answer queries.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::printer::Printer;
use super::proof_file::ProofFile;
use super::queries::Queries;
use super::{Common, Exit, Failure, top_level, usage};
use crate::session::residuals::exact_text;
use crate::session::{Access, End, Limit, Outcome, Session, SessionError, Settings};
use crate::syntax::transcript::lone_query;
use crate::syntax::{Mode, Reader, Source, Span};

#[derive(Args, Default)]
pub struct Arguments {
    /// Programs to consult
    files: Vec<PathBuf>,
    /// A query to answer; without one, queries come from standard input, or from the top level
    #[arg(short, long = "query", value_name = "QUERY", allow_hyphen_values = true)]
    queries: Vec<String>,
    /// Write every step to this file, for `pi4 verify`
    #[arg(long, value_name = "FILE")]
    proof: Option<PathBuf>,
    /// Show the pending constraints too, so that the answers are equivalent to the query
    #[arg(long)]
    residuals: bool,
}

/// A program, and how its queries are read and answered.
pub struct Runner {
    pub session: Session,
    pub mode: Mode,
    proof: Option<ProofFile>,
    json: bool,
    is_interactive: bool,
}

pub fn run(arguments: Arguments, common: &Common) -> Result<Exit, Failure> {
    if let Some(advice) = arguments.files.iter().find_map(|file| usage::flattening(file)) {
        return Err(Failure::usage(advice));
    }
    let is_interactive = arguments.queries.is_empty() && !common.json && top_level::has_terminal();
    let mut session = Session::new(Settings {
        streams: Access { input: true, output: !common.json },
        residuals: arguments.residuals,
        interrupt: is_interactive.then(top_level::catch_interrupts).transpose()?,
        times_each_answer: is_interactive,
        ..common.settings()
    });
    let proof = arguments.proof.as_deref().map(ProofFile::create).transpose()?;
    if proof.is_some() {
        session.keep_texts();
    }
    let mut faults = Vec::new();
    for file in &arguments.files {
        match session.consult(file) {
            Err(SessionError::Halted(code)) if faults.is_empty() => {
                show_warnings(&mut session);
                return Ok(Exit::Code(code));
            }
            outcome => faults.extend(outcome.err()),
        }
    }
    show_warnings(&mut session);
    let mode = common.query_mode(&arguments.files);
    let mut runner = Runner { session, mode, proof, json: common.json, is_interactive };
    let exit = if is_interactive {
        // The user can mend the file and consult it again.
        faults.iter().for_each(|fault| complain(&fault.to_string()));
        top_level::converse(&mut runner)?
    } else if !faults.is_empty() {
        return Err(Failure::input(SessionError::Several(faults)));
    } else if arguments.queries.is_empty() {
        runner.answer_each(Queries::default().map(|query| query.map_err(Failure::input)))?
    } else {
        runner.answer_each(arguments.queries.iter().map(|text| Ok(Source::new("<query>", text))))?
    };
    runner.proof.map_or(Ok(()), ProofFile::finish)?;
    Ok(exit)
}

impl Runner {
    fn answer_each(
        &mut self,
        queries: impl Iterator<Item = Result<Source, Failure>>,
    ) -> Result<Exit, Failure> {
        let mut exit = Exit::Done;
        for query in queries {
            exit = exit.max(self.answer(&query?)?);
            if matches!(exit, Exit::Code(_)) {
                break;
            }
        }
        Ok(exit)
    }

    pub fn answer(&mut self, source: &Source) -> io::Result<Exit> {
        let (span, mode) = lone_query(source, self.mode);
        let exit = if self.json {
            self.answer_in_json(source, span, mode)
        } else if let Some(help) = top_level::help(&self.session, source.slice(span)) {
            writeln!(io::stdout(), "{help}").map(|()| Exit::Done)
        } else {
            self.answer_in_text(source, span, mode)
        };
        show_warnings(&mut self.session);
        exit
    }

    fn answer_in_json(&mut self, source: &Source, span: Span, mode: Mode) -> io::Result<Exit> {
        let mut answers = Vec::new();
        let Outcome { end, output, .. } = self.solve(source, span, mode, &mut |text, _| {
            answers.push(text);
            true
        });
        let (exit, end, message) = conclude(source, end);
        let query = source.slice(span);
        let mut object = json!({"query": query, "answers": answers, "end": end, "output": output});
        if let Some(message) = message {
            object["message"] = json!(message);
        }
        writeln!(io::stdout(), "{object}").map(|()| exit)
    }

    fn answer_in_text(&mut self, source: &Source, span: Span, mode: Mode) -> io::Result<Exit> {
        let is_open = self.session.streams().is_answer_open.clone();
        let (mut printer, mut shown) = (Printer::new(is_open, self.is_interactive), Ok(true));
        let Outcome { end, .. } = self.solve(source, span, mode, &mut |text, is_last| {
            shown = printer.show(&text, is_last);
            matches!(shown, Ok(true))
        });
        shown?;
        match end {
            End::Complete => printer.finish()?,
            End::Enough if printer.is_closed => return Ok(Exit::Done),
            _ => printer.separate()?,
        }
        // After Ctrl-C this ends the line of its echo. On a closed output it brings the cause.
        if matches!(end, End::Limit(Limit::Interrupted | Limit::ClosedOutput)) {
            writeln!(io::stdout())?;
        }
        let (exit, _, message) = conclude(source, end);
        message.iter().for_each(|message| complain(message));
        Ok(exit)
    }

    /// `take` gets each answer and whether it is known to be the last, and says whether to go on.
    fn solve(
        &mut self,
        source: &Source,
        span: Span,
        mode: Mode,
        take: &mut dyn FnMut(String, bool) -> bool,
    ) -> Outcome {
        let (operators, timeout) = (self.session.operators(mode), self.session.settings.timeout);
        let goal = match Reader::range(source, span).only(&operators) {
            Ok(goal) => goal,
            Err(error) => {
                let end = End::Error(error.into());
                return Outcome { end, output: String::new(), report: None };
            }
        };
        // A query in ISO mode that names a relation most likely means it.
        if let (Mode::Prolog4, Ok(query)) = (mode, self.session.normal_query(&goal, mode)) {
            self.session.warn_of_goals(source, &query);
        }
        let proof = self.proof.as_mut().map(|file| &mut file.writer);
        self.session.prove((source.slice(span), &goal), mode, proof, &mut |answer| {
            exact_text(answer, &goal, &operators, timeout)
                .is_none_or(|text| take(text, answer.is_last))
        })
    }
}

/// The exit code, the name of the end in JSON, and what the user must be told.
fn conclude(source: &Source, end: End) -> (Exit, &'static str, Option<String>) {
    let error = match end {
        End::Complete => return (Exit::Done, "complete", None),
        End::Error(SessionError::Halted(code)) => return (Exit::Code(code), "complete", None),
        End::Enough => {
            return (Exit::Undecided, "limit", Some("stopped: there may be more answers".into()));
        }
        End::Limit(limit) => return (Exit::Undecided, "limit", Some(format!("stopped: {limit}"))),
        End::Error(SessionError::Query(error)) => {
            source.diagnostic(error.span(), error.to_string()).to_string()
        }
        End::Error(SessionError::Run(error)) => format!("error: {error}"),
        End::Error(placed) => placed.to_string(),
    };
    (Exit::BadInput, "error", Some(error))
}

pub fn show_warnings(session: &mut Session) {
    session.take_warnings().iter().for_each(|warning| complain(&warning.to_string()));
}

/// Prints a message on standard error. On a terminal, the word before its colon is in colour.
pub fn complain(message: &str) {
    let (kind, rest) = message.split_at(message.find(':').unwrap_or(0));
    let _ = writeln!(io::stderr(), "{}{rest}", console::style(kind).for_stderr().red().bold());
}
