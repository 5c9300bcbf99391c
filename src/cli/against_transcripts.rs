//! `check --against` and `replay --against` on transcripts: a Prolog solver answers their queries.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use serde_json::json;

use super::check_models::Bench;
use super::transcripts::{self, InputError, one_line};
use super::{Common, Exit, Failure, junit};
use crate::oracle::replay::against::{AgainstError, Opponent, Put, bless};
use crate::oracle::replay::compare::Likeness;

/// One query, put to one solver.
pub struct Row {
    pub file: String,
    pub solver: String,
    pub put: Put,
    stored: String,
    is_blessed: bool,
}

type Outcome = (Vec<Row>, Vec<InputError>);

#[derive(Clone, Copy, PartialEq)]
enum Task {
    Judge,
    Compare,
    Bless,
}

pub fn check(paths: &[PathBuf], bench: &Bench, common: &Common) -> Result<Outcome, Failure> {
    run(paths, bench, Task::Judge, common)
}

pub fn replay(
    paths: &[PathBuf],
    bench: &Bench,
    may_bless: bool,
    common: &Common,
) -> Result<Outcome, Failure> {
    if may_bless && !paths.is_empty() && bench.against.solvers.len() > 1 {
        return Err(Failure::usage("--bless stores the answers of one solver, so name only one"));
    }
    run(paths, bench, if may_bless { Task::Bless } else { Task::Compare }, common)
}

fn run(paths: &[PathBuf], bench: &Bench, task: Task, common: &Common) -> Result<Outcome, Failure> {
    let mut all = Outcome::default();
    if paths.is_empty() {
        return Ok(all);
    }
    let settings = common.settings();
    let options = bench.against.build.options(bench.standards.time);
    let solvers = &bench.against.solvers;
    let runs: Vec<_> =
        paths.iter().flat_map(|path| solvers.iter().map(move |it| (path, it))).collect();
    let outcomes = transcripts::in_parallel(common, &runs, |&(path, name)| {
        let opponent = Opponent {
            name,
            options: &options,
            settings: &settings,
            compares: task != Task::Judge,
        };
        put(path, &opponent, task).map_err(|error| InputError::new(path.display(), error))
    })?;
    for outcome in outcomes {
        let (rows, faults) = outcome.unwrap_or_else(|error| (Vec::new(), vec![error]));
        all.0.extend(rows);
        all.1.extend(faults);
    }
    Ok(all)
}

fn put(path: &Path, opponent: &Opponent, task: Task) -> Result<Outcome, AgainstError> {
    let source = (opponent.settings.files)(path)?;
    let puts = opponent.put(&source, path.parent().unwrap_or(path))?;
    let file = &source.name;
    let mut faults: Vec<_> = puts.faults.iter().map(|it| InputError::new(file, it)).collect();
    if puts.queries.is_empty() {
        faults.push(InputError::new(file, format!("error: {file} holds no query")));
    }
    let saved = (task == Task::Bless).then(|| bless(opponent.name, path, &source, &puts.queries));
    let is_saved = matches!(saved, Some(Ok(())));
    faults.extend(saved.and_then(Result::err).map(|error| InputError::new(file, error)));
    let row = |put: Put| Row {
        file: file.clone(),
        solver: opponent.name.to_owned(),
        stored: source.slice(put.stored).trim().to_owned(),
        is_blessed: is_saved && put.needs_blessing(),
        put,
    };
    Ok((puts.queries.into_iter().map(row).collect(), faults))
}

impl Row {
    pub fn exit(&self) -> Exit {
        let put = &self.put;
        match put.likeness {
            _ if self.is_blessed || put.passed() => Exit::Done,
            _ if put.verdict.is_unsound() || put.has_died() => Exit::Finding,
            // With nothing stored, an answer that is not proved is no difference.
            Some(_) if !self.stored.is_empty() || put.needs_blessing() => Exit::Finding,
            Some(_) | None => Exit::Undecided,
        }
    }

    fn label(&self) -> &'static str {
        let put = &self.put;
        match put.likeness {
            _ if self.is_blessed => "blessed",
            _ if put.verdict.is_unsound() => "unsound",
            _ if put.has_died() => "crash",
            Some(Likeness::Same) => "same",
            Some(Likeness::Tighter) if put.passed() => "tighter",
            Some(Likeness::Tighter) => "tighter without %! allow tighter",
            _ if put.has_raised => "error",
            _ if put.is_endless => "stopped",
            Some(Likeness::Differs) if self.exit() == Exit::Finding => "differs",
            Some(Likeness::Differs) | None => "unknown",
        }
    }

    /// The stored answers and the solver's, and the verdict on the solver's.
    fn detail(&self) -> String {
        const MOST_LINES: usize = 40;
        let printed = self.put.printed.as_deref().unwrap_or_default().trim();
        let marked = |mark: char, text: &str| -> Vec<String> {
            let lines = text.lines().filter(|line| !line.trim().is_empty());
            lines.take(MOST_LINES).map(|line| format!("{mark} {}", line.trim())).collect()
        };
        let verdict = format!("{}: {}", self.put.verdict.name(), self.put.verdict);
        [marked('-', &self.stored), marked('+', printed), vec![verdict]].concat().join("\n")
    }

    fn json(&self) -> serde_json::Value {
        let put = &self.put;
        let mut object = json!({
            "file": self.file,
            "line": put.line,
            "query": put.query,
            "solver": self.solver,
            "result": put.likeness.map_or(json!("error"), |likeness| json!(likeness)),
            "passed": self.exit() == Exit::Done,
            "steps_checked": 0,
            "verdict": put.verdict.name(),
            "printed": put.printed.as_deref().ok().map(str::trim),
        });
        if !put.passed() {
            object["detail"] = json!(self.detail());
            object["blessed"] = json!(self.is_blessed);
        }
        object
    }

    pub fn case(&self) -> junit::Case {
        let problem = (self.exit() != Exit::Done).then(|| junit::Problem {
            is_finding: self.exit() == Exit::Finding,
            message: self.label().to_owned(),
            detail: self.detail(),
        });
        let Put { line, time, ref query, .. } = self.put;
        junit::Case { file: self.file.clone(), line, name: one_line(query), time, problem }
    }
}

pub fn print(rows: &[Row], json: bool) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    let mut counts = indexmap::IndexMap::<&str, usize>::new();
    for row in rows {
        *counts.entry(row.label()).or_default() += 1;
        if json {
            writeln!(out, "{}", row.json())?;
        } else if !row.put.passed() {
            let query = one_line(&row.put.query);
            writeln!(
                out,
                "{}:{}: {}: {}: {query}",
                row.file,
                row.put.line,
                row.solver,
                row.label()
            )?;
            if !row.is_blessed || !row.stored.is_empty() {
                row.detail().lines().try_for_each(|line| writeln!(out, "  {line}"))?;
            }
        }
    }
    if !json && !rows.is_empty() {
        let passed = rows.iter().filter(|row| row.exit() == Exit::Done).count();
        let counts: Vec<_> =
            counts.iter().map(|(label, count)| format!("{count} {label}")).collect();
        writeln!(out, "{passed} of {} passed ({})", rows.len(), counts.join(", "))?;
    }
    out.flush()
}
