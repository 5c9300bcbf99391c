//! `pi4 replay`: run transcripts, compare their answers, and report.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::Args;
use serde_json::json;

use super::against::Against;
use super::check_models::{self, Bench, Floats};
use super::replay_models;
use super::transcripts::{self, InputError, one_line};
use super::{Common, Exit, Failure, against_transcripts, junit};
use crate::oracle::replay::bless::bless;
use crate::oracle::replay::compare::Likeness;
use crate::oracle::replay::golden;
use crate::oracle::replay::{Record, Script, Status, replay};
use crate::proof::Axiom;
use crate::session::Settings;

#[derive(Args)]
pub struct Arguments {
    /// Transcripts (.p4t), or folders that hold them; with --against, models too
    #[arg(required_unless_present = "builtin")]
    paths: Vec<PathBuf>,
    /// Search subfolders too
    #[arg(short, long)]
    recursive: bool,
    #[command(flatten)]
    against: Against,
    #[command(flatten)]
    floats: Floats,
    /// Replay the copy of the folder golden/ that is embedded in this program
    #[arg(long, conflicts_with_all = ["paths", "bless", "against"])]
    builtin: bool,
    /// Write our answers, or the solver's sound ones, where the transcript's are missing or differ
    #[arg(long)]
    bless: bool,
    /// Do not have the reference check each step
    #[arg(long)]
    no_check: bool,
    /// Count the checked steps of each axiom
    #[arg(long, conflicts_with = "no_check")]
    stats: bool,
    /// Also write a JUnit XML report
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
}

/// A query's record, and what the report adds to it.
struct Row<'a> {
    script: &'a Script,
    record: Record<'a>,
    is_blessed: bool,
}

pub fn run(arguments: Arguments, common: &Common) -> Result<Exit, Failure> {
    let start = Instant::now();
    let mut settings = Settings { check: !arguments.no_check, ..common.settings() };
    let mut found = if arguments.builtin {
        settings.files = golden::load;
        transcripts::builtin(arguments.recursive)
    } else if arguments.against.solvers.is_empty() {
        transcripts::find(&arguments.paths, arguments.recursive)
    } else {
        replay_models::find(&arguments.paths, arguments.recursive, arguments.bless)
    };
    let models = found.files.extract_if(.., |path| check_models::is_model(path, false));
    let models: Vec<PathBuf> = models.collect();
    let bench = Bench::new(&arguments.against, &arguments.floats, common);
    let (models, errors) = replay_models::run(&models, &bench, arguments.bless, common)?;
    let runs_solvers = !arguments.against.solvers.is_empty();
    let foreign: Vec<PathBuf> = found.files.extract_if(.., |_| runs_solvers).collect();
    let (answered, refusals) =
        against_transcripts::replay(&foreign, &bench, arguments.bless, common)?;
    let mut faults: Vec<InputError> =
        found.failures.iter().map(|f| InputError::new("paths", f)).collect();
    faults.extend(errors.into_iter().chain(refusals));
    let mut scripts = Vec::new();
    for path in &found.files {
        match Script::load(path, &settings) {
            Ok(script) if script.transcript.queries().next().is_some() => scripts.push(script),
            Ok(Script { source, .. }) => {
                faults.push(InputError::new(
                    &source.name,
                    format!("error: {} holds no query", source.name),
                ));
            }
            Err(error) => faults.push(InputError::new(path.display(), error)),
        }
    }

    let bar = transcripts::progress(scripts.iter().map(|s| s.transcript.queries().count()).sum());
    let replays = transcripts::in_parallel(common, &scripts, |script| {
        replay_and_bless(script, &settings, arguments.bless, &bar)
    })?;
    bar.finish_and_clear();
    let mut rows = Vec::new();
    for (more_rows, more_faults) in replays {
        rows.extend(more_rows);
        faults.extend(more_faults);
    }

    let summary = summary(&rows, &arguments, found.passed_over, start.elapsed());
    let outcomes = rows.iter().map(|row| (row.exit(), row.case()));
    let outcomes = outcomes.chain(models.iter().map(|row| (row.exit(), row.case())));
    let outcomes = outcomes.chain(answered.iter().map(|row| (row.exit(), row.case())));
    transcripts::conclude(outcomes, &faults, arguments.junit.as_deref(), || {
        replay_models::print(&models, common.json)?;
        against_transcripts::print(&answered, common.json)?;
        print(&rows, &summary, common.json && arguments.stats, common.json)
    })
}

fn replay_and_bless<'a>(
    script: &'a Script,
    settings: &Settings,
    may_bless: bool,
    bar: &indicatif::ProgressBar,
) -> (Vec<Row<'a>>, Vec<InputError>) {
    let file = &script.source.name;
    let replay = replay(script, settings, may_bless, &|query| {
        bar.inc(1);
        bar.set_message(format!("{file}:{}", query.line));
    });
    let mut faults: Vec<InputError> =
        replay.faults.iter().map(|e| InputError::new(file, e)).collect();
    let is_saved = may_bless
        && bless(script, &replay.records)
            .map_err(|e| faults.push(InputError::new(file, e)))
            .is_ok();
    let row = |record: Record<'a>| Row {
        script,
        is_blessed: is_saved && record.needs_blessing(),
        record,
    };
    (replay.records.into_iter().map(row).collect(), faults)
}

impl Row<'_> {
    fn query(&self) -> &str {
        self.script.source.slice(self.record.query.goal)
    }

    fn exit(&self) -> Exit {
        match self.record.status {
            _ if self.is_blessed || self.record.passed() => Exit::Done,
            Status::Compared(_) | Status::Refused | Status::Raised => Exit::Finding,
            Status::Stopped => Exit::Undecided,
            Status::Unreadable => Exit::BadInput,
        }
    }

    fn label(&self) -> &'static str {
        match self.record.status {
            _ if self.is_blessed => "blessed",
            Status::Compared(Likeness::Same) => "same",
            Status::Compared(Likeness::Tighter) if self.record.passed() => "tighter",
            Status::Compared(Likeness::Tighter) => "tighter without %! allow tighter",
            Status::Compared(Likeness::Differs) => "differs",
            Status::Refused => "refused",
            Status::Raised => "error",
            Status::Stopped => "stopped",
            Status::Unreadable => "unreadable",
        }
    }

    fn json(&self) -> serde_json::Value {
        let record = &self.record;
        let mut object = json!({
            "file": self.script.source.name,
            "line": record.query.line,
            "query": self.query(),
            "result": match record.status {
                Status::Compared(likeness) => json!(likeness),
                _ => json!("error"),
            },
            "passed": self.exit() == Exit::Done,
            "steps_checked": record.report.steps,
            "answers": record.answers,
        });
        if !record.passed() {
            object["detail"] = json!(record.detail);
            object["blessed"] = json!(self.is_blessed);
        }
        object
    }

    fn case(&self) -> junit::Case {
        let problem = (self.exit() != Exit::Done).then(|| junit::Problem {
            is_finding: self.exit() == Exit::Finding,
            message: self.label().to_owned(),
            detail: self.record.detail.clone(),
        });
        let (file, name) = (self.script.source.name.clone(), one_line(self.query()));
        junit::Case { file, line: self.record.query.line, name, time: self.record.time, problem }
    }
}

/// With JSON, the summary is left out, or goes to standard error if statistics were asked for.
fn print(rows: &[Row<'_>], summary: &str, summary_aside: bool, json: bool) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    for row in rows {
        if json {
            writeln!(out, "{}", row.json())?;
        } else if !row.record.passed() {
            let (file, line) = (&row.script.source.name, row.record.query.line);
            writeln!(out, "{file}:{line}: {}: {}", row.label(), one_line(row.query()))?;
            if !row.is_blessed || row.record.query.expected.is_some() {
                row.record.detail.lines().try_for_each(|line| writeln!(out, "  {line}"))?;
            }
        }
    }
    if summary_aside {
        write!(io::stderr(), "{summary}")?;
    } else if !json {
        write!(out, "{summary}")?;
    }
    out.flush()
}

/// A count for each folder, when there are several.
fn by_folder(rows: &[Row<'_>]) -> Vec<String> {
    let mut folders = indexmap::IndexMap::<_, (usize, usize)>::new();
    for row in rows {
        let folder = row.script.path.parent().filter(|folder| !folder.as_os_str().is_empty());
        let (passed, total) = folders.entry(folder.unwrap_or(".".as_ref())).or_default();
        *passed += usize::from(row.exit() == Exit::Done);
        *total += 1;
    }
    let counts = folders.iter().filter(|_| folders.len() > 1);
    counts
        .map(|(name, (passed, total))| format!("{}: {passed} of {total}", name.display()))
        .collect()
}

fn summary(rows: &[Row<'_>], arguments: &Arguments, passed_over: usize, time: Duration) -> String {
    if rows.is_empty() {
        return String::new();
    }
    let mut lines = Vec::new();
    let steps_of =
        |axiom: Axiom| rows.iter().map(|r| r.record.report.by_axiom[axiom.index()]).sum::<u64>();
    if arguments.stats {
        lines.push(format!("{:<8} {:>12}", "axiom", "steps"));
        lines.extend(Axiom::ALL.map(|axiom| format!("{axiom:<8} {:>12}", steps_of(axiom))));
        let all: u64 = rows.iter().map(|row| row.record.report.steps).sum();
        let of_machine = all - Axiom::ALL.map(steps_of).iter().sum::<u64>();
        lines.push(format!("{:<8} {of_machine:>12}", "machine"));
    }
    if passed_over > 0 {
        lines.push(format!("transcripts in subfolders, which --recursive adds: {passed_over}"));
    }
    lines.extend(by_folder(rows));
    let mut counts = indexmap::IndexMap::from([("same", 0), ("tighter", 0)]);
    rows.iter().for_each(|row| *counts.entry(row.label()).or_default() += 1);
    let counts = counts.iter().filter(|(_, count)| **count > 0);
    let counts: Vec<_> = counts.map(|(label, count)| format!("{count} {label}")).collect();
    let passed = rows.iter().filter(|row| row.exit() == Exit::Done).count();
    let steps: u64 = rows.iter().map(|row| row.record.report.steps).sum();
    let checked = match arguments.no_check {
        true => "steps not checked".to_owned(),
        false => format!("{steps} steps checked"),
    };
    let (total, counts, seconds) = (rows.len(), counts.join(", "), time.as_secs_f64());
    lines.push(format!("{passed} of {total} passed ({counts}), {checked}, {seconds:.1} s"));
    lines.join("\n") + "\n"
}
