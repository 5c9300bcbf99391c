//! `pi4 reduce`: shrink a file on which a solver is wrong.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use clap::Args;
use indicatif::ProgressBar;
use serde_json::json;

use super::against::Against;
use super::check_models::{Bench, Floats};
use super::{Common, Exit, Failure, seconds, transcripts};
use crate::oracle::models::{Model, ModelError};
use crate::oracle::reduce::{self, Progress, Reduced};
use crate::oracle::replay::against::Opponent;
use crate::session::Settings;
use crate::syntax::{Source, SourceError, replace_file};

/// A program that has lost a goal often runs for ever, so its queries get less time than a model.
const QUERY_TIME: Duration = Duration::from_secs(5);

#[derive(Args)]
pub struct Arguments {
    /// A model or a transcript on which the solver is wrong, or crashes
    file: PathBuf,
    #[command(flatten)]
    against: Against,
    /// Where to write the smaller file
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Stop after this long, with the smallest file so far. So does Ctrl-C
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time: Option<Duration>,
    #[command(flatten)]
    floats: Floats,
}

pub fn run(arguments: &Arguments, common: &Common) -> Result<Exit, Failure> {
    let Arguments { file, output, .. } = arguments;
    let [name] = &arguments.against.solvers[..] else {
        return Err(Failure::usage("name one solver with --against"));
    };
    if output.canonicalize().is_ok_and(|output| file.canonicalize().is_ok_and(|it| it == output)) {
        return Err(Failure::usage("the output would replace the file itself"));
    }
    let bench = Bench::new(&arguments.against, &arguments.floats, common);
    let bar = ProgressBar::new_spinner();
    let is_interrupted = Arc::new(AtomicBool::new(false));
    // Without the handler, Ctrl-C only loses the work.
    let _ = signal_hook::flag::register_conditional_default(
        signal_hook::consts::SIGINT,
        is_interrupted.clone(),
    );
    let _ = signal_hook::flag::register(signal_hook::consts::SIGINT, is_interrupted.clone());
    let deadline = arguments.time.map(|time| Instant::now() + time);
    let mut progress = |best: &Reduced| {
        bar.set_message(format!("{} lines after {} trials", best.text.lines().count(), best.runs));
        let is_over = is_interrupted.load(Ordering::Relaxed)
            || deadline.is_some_and(|it| it <= Instant::now());
        if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };

    let (before, reduced) = match transcripts::is_transcript(file) {
        true => transcript(file, name, &bench, common, &mut progress)?,
        false => model(file, name, &bench, &mut progress).map_err(Failure::input)?,
    };
    bar.finish_and_clear();
    let Some(reduced) = reduced else {
        let message =
            format!("{name} is not found wrong on {}, and does not crash", file.display());
        return Err(Failure::usage(format!("{message}: there is nothing to reduce")));
    };
    replace_file(output, reduced.text.as_bytes()).map_err(|cause| {
        Failure::input(SourceError::Write { name: output.display().to_string(), cause })
    })?;
    report(arguments, before, &reduced, common.json)?;
    Ok(Exit::Done)
}

/// The size of a file, and what it is reduced to if the solver is wrong on it.
type Outcome = (usize, Option<Reduced>);

fn model(
    file: &Path,
    name: &str,
    bench: &Bench,
    progress: Progress,
) -> Result<Outcome, ModelError> {
    let model = Model::load(file)?;
    let reduced =
        reduce::model(&model, name, &mut *bench.start(name)?, &bench.standards, progress)?;
    Ok((model.source.text.len(), reduced))
}

fn transcript(
    file: &Path,
    name: &str,
    bench: &Bench,
    common: &Common,
    progress: Progress,
) -> Result<Outcome, Failure> {
    let source = Source::load(file).map_err(Failure::input)?;
    let time = common.timeout.unwrap_or(QUERY_TIME);
    let options = bench.against.build.options(time);
    let settings = Settings { timeout: Some(time), ..common.settings() };
    let opponent = Opponent { name, options: &options, settings: &settings, compares: false };
    let folder = file.parent().unwrap_or(Path::new("."));
    let reduced =
        reduce::transcript(&source, folder, &opponent, progress).map_err(Failure::input)?;
    Ok((source.text.len(), reduced))
}

fn report(
    arguments: &Arguments,
    before: usize,
    reduced: &Reduced,
    as_json: bool,
) -> io::Result<()> {
    let Reduced { text, symptom, runs } = reduced;
    let output = arguments.output.display().to_string();
    if as_json {
        let object = json!({
            "file": arguments.file.display().to_string(),
            "output": output,
            "kind": symptom.way.split(',').next(),
            "message": symptom.message,
            "bytes_before": before,
            "bytes": text.len(),
            "trials": runs,
        });
        return writeln!(io::stdout(), "{object}");
    }
    writeln!(
        io::stdout(),
        "{output}: {} bytes of {before}, after {runs} trials: {}",
        text.len(),
        symptom.way
    )
}
