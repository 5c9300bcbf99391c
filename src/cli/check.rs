//! `pi4 check`: judge the answers of transcripts as claims, and report.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use clap::Args;
use indexmap::IndexMap;
use serde_json::json;

use super::against::Against;
use super::transcripts::{self, InputError, one_line};
use super::{Common, Exit, Failure, junit};
use crate::oracle::check::transcript::{Judged, check_file};
use crate::oracle::check::{Strength, Verdict};

#[derive(Args)]
pub struct Arguments {
    /// Transcripts, or folders that hold .p4t files
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// Search subfolders too
    #[arg(short, long)]
    recursive: bool,
    #[command(flatten)]
    against: Against,
    /// List every claim, and not only those that need a look
    #[arg(short, long)]
    verbose: bool,
    /// Also write a JUnit XML report
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
}

struct Row {
    file: String,
    claim: Judged,
}

pub fn run(arguments: &Arguments, common: &Common) -> Result<Exit, Failure> {
    let (settings, found) =
        (common.settings(), transcripts::find(&arguments.paths, arguments.recursive));
    let bar = transcripts::progress(found.files.len());
    let files = transcripts::in_parallel(common, &found.files, |path| {
        let announce = |line| bar.set_message(format!("{}:{line}", path.display()));
        let checked = check_file(path, &settings, &announce);
        bar.inc(1);
        (path.display().to_string(), checked)
    })?;
    bar.finish_and_clear();
    let mut faults: Vec<InputError> =
        found.failures.iter().map(|it| InputError::new("paths", it)).collect();
    let mut rows = Vec::new();
    for (file, checked) in files {
        if checked.claims.is_empty() && checked.faults.is_empty() {
            faults.push(InputError::new(&file, format!("error: {file} holds no query")));
        }
        faults.extend(checked.faults.iter().map(|fault| InputError::new(&file, fault)));
        rows.extend(checked.claims.into_iter().map(|claim| Row { file: file.clone(), claim }));
    }

    let outcomes = rows.iter().map(|row| (row.exit(), row.case()));
    transcripts::conclude(outcomes, &faults, arguments.junit.as_deref(), || {
        let mut out = BufWriter::new(io::stdout().lock());
        match common.json {
            true => rows.iter().try_for_each(|row| writeln!(out, "{}", row.json()))?,
            false => print(&mut out, &rows, arguments.verbose, found.passed_over)?,
        }
        out.flush()
    })
}

impl Row {
    fn exit(&self) -> Exit {
        match self.claim.verdict {
            Verdict::Sound { .. } => Exit::Done,
            Verdict::Unsound { .. } => Exit::Finding,
            Verdict::Unknown { .. } => Exit::Undecided,
        }
    }

    fn label(&self) -> String {
        match &self.claim.verdict {
            Verdict::Unsound { kind, .. } => format!("unsound ({kind})"),
            verdict => verdict.name().to_owned(),
        }
    }

    fn explanation(&self) -> String {
        let place = self.claim.answer_line.map(|line| format!("line {line}: "));
        format!("{}{}", place.unwrap_or_default(), self.claim.verdict)
    }

    fn json(&self) -> serde_json::Value {
        let Judged { line, query, verdict, answer_line, .. } = &self.claim;
        let mut object = match verdict {
            Verdict::Sound { strength, trusted } => {
                json!({"strength": strength.map(|it| it.to_string()), "trusted": trusted})
            }
            Verdict::Unsound { kind, witness, answer } => {
                let values = witness.iter().flat_map(|witness| witness.values()).cloned();
                json!({
                    "kind": kind.to_string(),
                    "witness": values.collect::<IndexMap<_, _>>(),
                    "witness_is_exact": witness.as_ref().map(|witness| witness.is_exact()),
                    "answer": answer.map(|index| index + 1),
                    "answer_line": answer_line,
                })
            }
            Verdict::Unknown { reason, regions } => json!({"reason": reason, "regions": regions}),
        };
        object["file"] = json!(self.file);
        object["line"] = json!(line);
        object["query"] = json!(query);
        object["verdict"] = json!(verdict.name());
        object["message"] = json!(verdict.to_string());
        object
    }

    fn case(&self) -> junit::Case {
        let problem = (self.exit() != Exit::Done).then(|| junit::Problem {
            is_finding: self.exit() == Exit::Finding,
            message: self.label(),
            detail: self.explanation(),
        });
        let Judged { line, time, ref query, .. } = self.claim;
        junit::Case { file: self.file.clone(), line, name: one_line(query), time, problem }
    }

    /// Whether the claim is just what the axioms give, with nothing taken on trust.
    fn is_plain(&self) -> bool {
        matches!(&self.claim.verdict,
            Verdict::Sound { strength: Some(Strength::Same), trusted } if trusted.is_empty())
    }
}

fn print(
    out: &mut impl Write,
    rows: &[Row],
    is_verbose: bool,
    passed_over: usize,
) -> io::Result<()> {
    for row in rows.iter().filter(|row| is_verbose || !row.is_plain()) {
        let Judged { line, query, .. } = &row.claim;
        writeln!(out, "{}:{line}: {}: {}", row.file, row.label(), one_line(query))?;
        row.explanation().lines().try_for_each(|line| writeln!(out, "  {line}"))?;
    }
    if passed_over > 0 {
        writeln!(out, "transcripts in subfolders, which --recursive adds: {passed_over}")?;
    }
    let count = |name| rows.iter().filter(|row| row.claim.verdict.name() == name).count();
    let counts = ["sound", "unsound", "unknown"].map(|name| format!("{} {name}", count(name)));
    match rows.len() {
        0 => Ok(()),
        1 => writeln!(out, "1 claim: {}", counts.join(", ")),
        total => writeln!(out, "{total} claims: {}", counts.join(", ")),
    }
}
