//! `pi4 fuzz` and `pi4 merge`.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::json;
use signal_hook::consts::{SIGINT, SIGTERM};

use super::solver_options::Build;
use super::{Common, Exit, Failure};
use crate::oracle::fuzz::{
    Campaign, CampaignError, EngineTarget, Finding, Record, RecordError, Shard, Target, target,
};
use crate::oracle::solvers::{self, StartError};

const DEFAULT_CASES: u64 = 10_000;
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(2);

#[derive(Args)]
pub struct Fuzz {
    /// One of those that `pi4 solvers` lists, or cmd:COMMAND [default: our own engine]
    #[arg(long, value_name = "SOLVER")]
    against: Option<String>,
    #[command(flatten)]
    build: Build,
    /// The same seed gives the same cases
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Stop after this many cases [default: 10000, unless --time is given]
    #[arg(long, value_name = "N")]
    cases: Option<u64>,
    /// Stop after this long
    #[arg(long, value_name = "SECONDS", value_parser = super::seconds)]
    time: Option<Duration>,
    /// Run only part I of N of the cases, counting from 1
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<Shard>,
    /// List each case that did not simply pass, on standard error
    #[arg(long)]
    verbose: bool,
    #[command(flatten)]
    output: Output,
}

#[derive(Args)]
pub struct Merge {
    /// The --out directories of the campaigns
    #[arg(required = true, value_name = "DIR")]
    campaigns: Vec<PathBuf>,
    #[command(flatten)]
    output: Output,
}

#[derive(Args)]
struct Output {
    /// Where to save the findings and campaign.json [default: pi4-findings, if there are any]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// The campaign.json of an earlier campaign, whose findings are not to fail this one
    #[arg(long, value_name = "FILE")]
    known: Option<PathBuf>,
}

fn shard(text: &str) -> Result<Shard, String> {
    let parts = text.split_once('/').map(|(index, count)| (index.parse(), count.parse()));
    match parts {
        Some((Ok(index), Ok(count))) if index <= count => Ok(Shard { index, count }),
        _ => Err("expected I/N, with I from 1 to N".to_owned()),
    }
}

pub fn fuzz(arguments: &Fuzz, common: &Common) -> Result<Exit, Failure> {
    let known = arguments.output.load_known()?;
    let timeout = common.timeout.unwrap_or(DEFAULT_TIMEOUT);
    let options = arguments.build.options(timeout);
    let start = || -> Result<Box<dyn Target>, StartError> {
        Ok(match &arguments.against {
            Some(name) => target(solvers::start(name, &options)?),
            None => Box::new(EngineTarget::new(common.intervals, timeout)),
        })
    };
    let mut target = start().map_err(|error| Failure::input(CampaignError::from(error)))?;
    let stop = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        // The first signal ends the campaign in good order, and a second one ends the process.
        signal_hook::flag::register_conditional_default(signal, Arc::clone(&stop))?;
        signal_hook::flag::register(signal, Arc::clone(&stop))?;
    }
    let (bar, shown) = (ProgressBar::no_length(), AtomicUsize::new(usize::MAX));
    let progress = |cases, findings| {
        if shown.swap(findings, Relaxed) != findings {
            bar.set_message(counted(findings as u64, "finding"));
        }
        bar.inc(cases);
    };
    let log = |line: &str| {
        let _ = bar.suspend(|| writeln!(io::stderr(), "{}", line.replace(char::is_control, " ")));
    };
    let cores = || std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
    let campaign = Campaign {
        seed: arguments.seed,
        cases: arguments.cases.or(arguments.time.is_none().then_some(DEFAULT_CASES)),
        time: arguments.time,
        shard: arguments.shard.unwrap_or_default(),
        helpers: Some((common.jobs.unwrap_or_else(cores).get() - 1, &start)),
        out: Some(arguments.output.directory()),
        stop: Arc::clone(&stop),
        progress: Some(&progress),
        log: arguments.verbose.then_some(&log),
    };
    let mut template = "{elapsed} {human_pos} cases, {msg}";
    if campaign.cases.is_some() {
        bar.set_length(campaign.share());
        template = "{elapsed} {bar:30} {human_pos}/{human_len} cases, {msg}";
    }
    bar.set_style(ProgressStyle::with_template(template).unwrap_or(ProgressStyle::default_bar()));
    let record = campaign.run(&mut *target);
    bar.finish_and_clear();
    let exit = arguments.output.report(&record.map_err(Failure::input)?, known.as_ref(), common)?;
    Ok(if stop.load(Relaxed) { exit.max(Exit::Undecided) } else { exit })
}

pub fn merge(arguments: &Merge, common: &Common) -> Result<Exit, Failure> {
    let known = arguments.output.load_known()?;
    let records = arguments.campaigns.iter().map(|path| Record::load(path));
    let merged = records.reduce(|merged, record| {
        let mut merged = merged?;
        merged.merge(record?)?;
        Ok(merged)
    });
    let record = merged.ok_or_else(|| Failure::usage("there is nothing to merge"))?;
    arguments.output.report(&record.map_err(Failure::input)?, known.as_ref(), common)
}

impl Output {
    fn directory(&self) -> &Path {
        self.out.as_deref().unwrap_or(Path::new("pi4-findings"))
    }

    /// Also makes sure that the findings can be saved, before hours are spent on them.
    fn load_known(&self) -> Result<Option<Record>, Failure> {
        let known = self.known.as_deref().map(Record::load).transpose().map_err(Failure::input)?;
        if let Some(path) = self.out.clone() {
            let made = std::fs::create_dir_all(&path);
            made.map_err(|cause| Failure::input(RecordError::Write { path, cause }))?;
        }
        Ok(known)
    }

    fn report(
        &self,
        record: &Record,
        known: Option<&Record>,
        common: &Common,
    ) -> Result<Exit, Failure> {
        if self.out.is_some() || !record.findings.is_empty() {
            record.save(self.directory(), &[]).map_err(Failure::input)?;
        }
        if let Some(known) = known.filter(|known| known.solver != record.solver) {
            let error = RecordError::OtherSolver(known.solver.clone(), record.solver.clone());
            return Err(Failure::input(error));
        }
        let is_new = |finding: &&Finding| known.is_none_or(|known| !known.explains(finding));
        let new: Vec<&Finding> = record.findings.iter().filter(is_new).collect();
        let out = &mut io::stdout().lock();
        for finding in &new {
            let path = self.directory().join(finding.file_name());
            write_finding(out, finding, &path, common.json)?;
        }
        let write = if common.json { write_json_summary } else { write_summary };
        write(out, record, new.len())?;
        let is_unsettled = record.findings.is_empty() && record.tally.suspects > 0;
        let is_short = record.tally.shortfall().is_some();
        Ok(match new.len() {
            0 if record.tally.unknown() > 0 || is_unsettled || is_short => Exit::Undecided,
            0 => Exit::Done,
            _ => Exit::Finding,
        })
    }
}

fn write_finding(
    out: &mut dyn Write,
    finding: &Finding,
    path: &Path,
    json: bool,
) -> io::Result<()> {
    let Finding { signature, query, witness, expected, detail, command, .. } = finding;
    if json {
        let line = json!({
            "finding": path.to_string_lossy(), "kind": signature.kind, "query": query,
            "witness": witness, "command": command, "features": signature.features,
            "expected": expected, "detail": detail,
        });
        return writeln!(out, "{line}");
    }
    writeln!(out, "{}: {query}", signature.kind.name())?;
    if let Some(witness) = finding.witness_text() {
        writeln!(out, "  witness: {witness}")?;
    }
    let lines = detail.lines().filter(|line| !line.is_empty());
    for line in [format!("expected: {expected}")]
        .into_iter()
        .filter(|_| !expected.is_empty())
        .chain(lines.map(str::to_owned))
    {
        writeln!(out, "  {}", line.replace(char::is_control, " "))?;
    }
    writeln!(out, "  saved in {}", path.display())
}

fn write_json_summary(out: &mut dyn Write, record: &Record, new: usize) -> io::Result<()> {
    let Record { tally, coverage, .. } = record;
    let mut line = json!({
        "cases": tally.cases, "findings": new, "unknown": tally.unknown(),
        "known": record.findings.len() - new, "suspects": tally.suspects,
        "timeouts": tally.timeouts, "errors": tally.errors, "limits": tally.limits,
        "solver": record.solver, "version": record.version,
        "judged": tally.judged(), "deaths": tally.deaths, "shortfall": tally.shortfall(),
        "coverage": {
            "relations": coverage.relations, "axioms": coverage.axioms,
            "pairs": coverage.pairs.len(), "possible_pairs": coverage.possible_pairs(),
        },
    });
    for (function, it) in &tally.slack {
        line["slack"][function] = json!({
            "sound": it.replies(), "tightest": it.tightest(), "median": it.percentile(50),
            "ninetieth": it.percentile(90), "worst": it.worst,
        });
    }
    writeln!(out, "{line}")
}

fn write_summary(out: &mut dyn Write, record: &Record, new: usize) -> io::Result<()> {
    let Record { tally, coverage, .. } = record;
    let (cases, findings) = (counted(tally.cases, "case"), counted(new as u64, "finding"));
    writeln!(
        out,
        "{} ({}): {cases}, {findings}, {} unknown",
        record.solver,
        record.version,
        tally.unknown()
    )?;
    let mut lines = vec![
        ((record.findings.len() - new) as u64, "known findings".to_owned()),
        (tally.suspects, "suspect cases".to_owned()),
        (tally.timeouts, "timed out".to_owned()),
        (tally.undecided, "left undecided".to_owned()),
        (tally.empty, "replies in which nothing could be tested".to_owned()),
    ];
    lines.extend(tally.deaths.iter().map(|(death, &count)| (count, format!("died: {death}"))));
    writeln!(out, "{:>8} judged", tally.judged())?;
    lines.extend(tally.errors.iter().map(|(error, &count)| (count, format!("error: {error}"))));
    lines.extend(tally.limits.iter().map(|(limit, &count)| (count, format!("no fault: {limit}"))));
    for (count, what) in lines.iter().filter(|(count, _)| *count > 0) {
        writeln!(out, "{count:>8} {}", what.replace(char::is_control, " "))?;
    }
    write_slack(out, record)?;
    let used = |counts: &mut dyn ExactSizeIterator<Item = &u64>| {
        format!("{1}/{0}", counts.len(), counts.filter(|&&count| count > 0).count())
    };
    write!(out, "coverage: {} relations", used(&mut coverage.relations.values()))?;
    if !coverage.axioms.is_empty() {
        write!(out, ", {} axioms", used(&mut coverage.axioms.iter()))?;
    }
    writeln!(out, ", {}/{} pairs", coverage.pairs.len(), coverage.possible_pairs())?;
    tally.shortfall().iter().try_for_each(|shortfall| writeln!(out, "{shortfall}"))
}

fn write_slack(out: &mut dyn Write, record: &Record) -> io::Result<()> {
    let mut row = |name: &str, cells: [&str; 5]| {
        writeln!(out, "{name:<24}{}", cells.map(|cell| format!("{cell:>10}")).concat())
    };
    if !record.tally.slack.is_empty() {
        row("slack in binary64 steps", ["sound", "tightest", "median", "90%", "worst"])?;
    }
    for (function, it) in &record.tally.slack {
        let steps =
            |it: u64| if it < 1_000_000 { it.to_string() } else { format!("{:.1e}", it as f64) };
        let share =
            format!("{}%", u128::from(it.tightest()) * 100 / u128::from(it.replies().max(1)));
        let [median, most, worst] = [it.percentile(50), it.percentile(90), it.worst].map(steps);
        row(
            &function.replace(char::is_control, " "),
            [&it.replies().to_string(), &share, &median, &most, &worst],
        )?;
    }
    Ok(())
}

fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
