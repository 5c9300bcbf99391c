//! `pi4 plot`, and the pictures of `pi4 check --plot`.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use serde_json::json;

use super::{Common, Exit, Failure};
use crate::oracle::check::transcript::Judged;
use crate::oracle::check::{Numbers, Subject, Verdict};
use crate::oracle::plot::{Author, Cell, PlotSubject, Request};
use crate::session::Session;
use crate::syntax::{SourceError, replace_file};

#[derive(Args)]
pub struct Arguments {
    /// Programs to consult
    files: Vec<PathBuf>,
    /// The query whose solutions are drawn
    #[arg(short, long, allow_hyphen_values = true)]
    query: String,
    /// The variable of the horizontal axis
    #[arg(long, value_name = "VARIABLE")]
    x: String,
    /// The variable of the vertical axis [default: none, and the solutions lie on a line]
    #[arg(long, value_name = "VARIABLE")]
    y: Option<String>,
    /// A claimed answer to judge and draw; repeat it for each [default: our own answers]
    #[arg(long, value_name = "ANSWER", allow_hyphen_values = true)]
    answer: Vec<String>,
    /// Read the query and the answers as after `%! numbers binary64`
    #[arg(long)]
    binary64: bool,
    /// The SVG file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

pub fn run(arguments: &Arguments, common: &Common) -> Result<Exit, Failure> {
    let mut session = Session::new(common.settings());
    for file in &arguments.files {
        session.consult(file).map_err(Failure::input)?;
    }
    let request = Request {
        query: &arguments.query,
        answers: &arguments.answer,
        variables: [&arguments.x].into_iter().chain(&arguments.y).cloned().collect(),
        numbers: if arguments.binary64 { Numbers::Binary64 } else { Numbers::Exact },
        mode: common.query_mode(&arguments.files),
    };
    let (scene, verdict) = request.scene(&mut session).map_err(Failure::input)?;
    let caption = match &verdict {
        Some(verdict) => format!("{}: {verdict}", verdict.name()),
        None if scene.whole.cells.is_empty() => "no solution lies in this window".to_owned(),
        None => String::new(),
    };
    save(&arguments.output, &scene.svg(&arguments.query, &caption))?;
    let count = |kind| scene.whole.cells.iter().filter(|(_, cell)| *cell == kind).count();
    let [proved, possible] = [Cell::Holds, Cell::MayHold].map(count);
    let file = arguments.output.display().to_string();
    let out = &mut io::stdout().lock();
    if common.json {
        let verdict = verdict.as_ref().map(Verdict::name);
        let line = json!({"query": arguments.query, "plot": file, "proved": proved, "possible": possible, "verdict": verdict});
        writeln!(out, "{line}")?;
    } else {
        caption.lines().try_for_each(|line| writeln!(out, "{line}"))?;
        writeln!(out, "saved in {file}")?;
    }
    Ok(match verdict {
        Some(Verdict::Unsound { .. }) => Exit::Finding,
        Some(Verdict::Unknown { .. }) => Exit::Undecided,
        Some(Verdict::Sound { .. }) | None => Exit::Done,
    })
}

fn save(path: &Path, svg: &str) -> Result<(), Failure> {
    replace_file(path, svg.as_bytes()).map_err(|cause| unwritable(path, cause))
}

fn unwritable(path: &Path, cause: io::Error) -> Failure {
    Failure::input(SourceError::Write { name: path.display().to_string(), cause })
}

/// The folder of `--plot`, in which each picture is named after its transcript and its line.
pub struct Gallery<'a> {
    folder: &'a Path,
    timeout: Option<Duration>,
    taken: HashSet<PathBuf>,
}

impl<'a> Gallery<'a> {
    pub fn open(folder: &'a Path, common: &Common) -> Result<Gallery<'a>, Failure> {
        std::fs::create_dir_all(folder).map_err(|cause| unwritable(folder, cause))?;
        Ok(Gallery { folder, timeout: common.timeout, taken: HashSet::new() })
    }

    /// Draws an unsound claim, if it is on one or two numbers.
    pub fn draw(
        &mut self,
        file: &str,
        claim: &Judged,
        subject: &Subject,
    ) -> Result<Option<PathBuf>, Failure> {
        let survey =
            PlotSubject { subject, author: Author::Claimant, verdict: Some(&claim.verdict) };
        let Some(variables) = survey.numbers_at_fault() else { return Ok(None) };
        let scene = survey.scene(&variables, self.timeout);
        let stem = Path::new(file).file_stem().unwrap_or_default().to_string_lossy();
        // Transcripts in different folders may have one name.
        let mut path = self.folder.join(format!("{stem}-{}.svg", claim.line));
        for rank in 2.. {
            if self.taken.insert(path.clone()) {
                break;
            }
            path = self.folder.join(format!("{stem}-{}-{rank}.svg", claim.line));
        }
        save(&path, &scene.svg(&claim.query, &claim.verdict.to_string()))?;
        Ok(Some(path))
    }
}
