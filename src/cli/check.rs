//! `pi4 check`: judge the answers in transcripts and the answers to models, and report.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use indexmap::IndexMap;
use serde_json::json;

use super::against::Against;
use super::check_models::{self, Bench, Floats};
use super::plot::Gallery;
use super::transcripts::{self, InputError, one_line};
use super::{Common, Exit, Failure, against_transcripts, junit};
use crate::oracle::check::transcript::{Judged, check_file};
use crate::oracle::check::{Strength, Verdict};
use crate::oracle::models;
use crate::oracle::replay::against::Put;

#[derive(Args)]
pub struct Arguments {
    /// Transcripts (.p4t), models (.fzn, .fzn.json, .smt2), or folders that hold them
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// Search subfolders too
    #[arg(short, long)]
    recursive: bool,
    #[command(flatten)]
    against: Against,
    /// What a solver printed for the model, or - for standard input
    #[arg(long = "answer", value_name = "FILE")]
    answers: Vec<PathBuf>,
    #[command(flatten)]
    floats: Floats,
    /// List every claim, and not only those that need a look
    #[arg(short, long)]
    verbose: bool,
    /// Also write a JUnit XML report
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Draw each unsound claim on one or two numbers, as an SVG file in this folder
    #[arg(long, value_name = "DIR")]
    plot: Option<PathBuf>,
}

struct Row {
    file: String,
    claim: Judged,
    plot: Option<PathBuf>,
    /// The solver that was run, and what it printed.
    run: Option<(String, String)>,
}

impl Arguments {
    /// The transcripts that the paths name, and then the models.
    fn files(&self) -> Result<(transcripts::Found, Vec<PathBuf>), Failure> {
        let runs_solvers = !self.against.solvers.is_empty();
        let is_wanted = |path: &Path| {
            transcripts::is_transcript(path)
                || (models::is_model(path) && (runs_solvers || check_models::has_own_answer(path)))
        };
        let wanted = "transcript (.p4t), and no model with an answer";
        let mut found = transcripts::find_with(&self.paths, self.recursive, &is_wanted, wanted);
        let has_answers = !self.answers.is_empty();
        let models = found.files.extract_if(.., |path| check_models::is_model(path, has_answers));
        let models: Vec<PathBuf> = models.collect();
        if has_answers && (models.len() != 1 || !found.files.is_empty()) {
            return Err(Failure::usage("--answer goes with one model, and nothing else"));
        }
        Ok((found, models))
    }
}

pub fn run(arguments: &Arguments, common: &Common) -> Result<Exit, Failure> {
    let settings = common.settings();
    let (mut found, models) = arguments.files()?;
    let runs_solvers = !arguments.against.solvers.is_empty();
    let foreign: Vec<PathBuf> = found.files.extract_if(.., |_| runs_solvers).collect();
    let mut gallery = arguments.plot.as_ref().map(|it| Gallery::open(it, common)).transpose()?;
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
        for claim in checked.claims {
            let drawn = gallery.as_mut().zip(checked.subjects.get(&claim.line));
            let plot = drawn.map(|(gallery, subject)| gallery.draw(&file, &claim, subject));
            rows.push(Row {
                file: file.clone(),
                claim,
                run: None,
                plot: plot.transpose()?.flatten(),
            });
        }
    }

    let bench = Bench::new(&arguments.against, &arguments.floats, common);
    let (answers, errors) = check_models::check(&models, &arguments.answers, &bench, common)?;
    let (answered, refusals) = against_transcripts::check(&foreign, &bench, common)?;
    rows.extend(answered.into_iter().map(Row::from));
    faults.extend(errors.into_iter().chain(refusals));

    let outcomes = rows.iter().map(|row| (row.exit(), row.case()));
    let outcomes = outcomes.chain(answers.iter().map(|row| (row.exit(), row.case())));
    transcripts::conclude(outcomes, &faults, arguments.junit.as_deref(), || {
        let mut out = BufWriter::new(io::stdout().lock());
        if common.json {
            let mut objects = rows.iter().map(Row::json).chain(answers.iter().map(|it| it.json()));
            objects.try_for_each(|object| writeln!(out, "{object}"))?;
        } else {
            let is_shown = |exit| arguments.verbose || models.len() == 1 || exit != Exit::Done;
            answers
                .iter()
                .filter(|it| is_shown(it.exit()))
                .try_for_each(|it| it.print(&mut out))?;
            print(&mut out, &rows, arguments.verbose, found.passed_over)?;
            let verdicts = rows.iter().map(|row| row.claim.verdict.name());
            print_total(
                &mut out,
                verdicts.chain(answers.iter().map(|it| it.ruling.verdict())).collect(),
            )?;
        }
        out.flush()
    })
}

impl From<against_transcripts::Row> for Row {
    fn from(row: against_transcripts::Row) -> Row {
        let Put { line, query, verdict, time, printed, .. } = row.put;
        let claim = Judged { line, query, verdict, answer_line: None, time };
        let printed = printed.unwrap_or_default().trim().to_owned();
        Row { file: row.file, claim, plot: None, run: Some((row.solver, printed)) }
    }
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
        let run = self.run.as_ref().map(|(solver, printed)| match printed.is_empty() {
            true => format!("{solver}: "),
            false => format!("{solver} answers {:.300}\n", one_line(printed)),
        });
        let plot = self.plot.as_ref().map(|path| format!("\ndrawn in {}", path.display()));
        format!(
            "{}{}{}",
            place.or(run).unwrap_or_default(),
            self.claim.verdict,
            plot.unwrap_or_default()
        )
    }

    fn json(&self) -> serde_json::Value {
        let Judged { line, query, verdict, answer_line, .. } = &self.claim;
        let mut object = match verdict {
            Verdict::Sound { strength, trusted, slack } => {
                let mut object =
                    json!({"strength": strength.map(|it| it.to_string()), "trusted": trusted});
                if let Some(slack) = slack {
                    let ends =
                        slack.variables().iter().map(|it| (&it.variable, [it.below, it.above]));
                    object["slack"] = json!(slack.steps());
                    object["slack_by_variable"] = json!(ends.collect::<IndexMap<_, _>>());
                }
                object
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
        if let Some(path) = &self.plot {
            object["plot"] = json!(path.to_string_lossy());
        }
        if let Some((solver, printed)) = &self.run {
            object["solver"] = json!(solver);
            object["printed"] = json!(printed);
        }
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

    /// Whether the claim is just what the axioms give, with nothing taken on trust, or is the best
    /// enclosure.
    fn is_plain(&self) -> bool {
        match &self.claim.verdict {
            Verdict::Sound { strength: Some(Strength::Same), trusted, .. } => trusted.is_empty(),
            Verdict::Sound { strength: None, slack: Some(slack), .. } => slack.steps() == 0,
            _ => false,
        }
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
    Ok(())
}

fn print_total(out: &mut impl Write, verdicts: Vec<&str>) -> io::Result<()> {
    let count = |name| verdicts.iter().filter(|&&verdict| verdict == name).count();
    let counts = ["sound", "unsound", "unknown"].map(|name| format!("{} {name}", count(name)));
    match verdicts.len() {
        0 => Ok(()),
        1 => writeln!(out, "1 claim: {}", counts.join(", ")),
        total => writeln!(out, "{total} claims: {}", counts.join(", ")),
    }
}
