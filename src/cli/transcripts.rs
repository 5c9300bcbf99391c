//! What the commands that read transcripts share: finding the files, threads, and reports.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;

use super::{Common, Exit, Failure, junit};
use crate::oracle::replay::golden;
use crate::syntax::SourceError;

/// The transcripts that some paths name.
#[derive(Default)]
pub struct Found {
    pub files: Vec<PathBuf>,
    /// How many more lie in subfolders that were not searched.
    pub passed_over: usize,
    /// The paths that cannot be read, or hold no transcript.
    pub failures: Vec<Failure>,
}

/// An input that could not be read, loaded or rewritten.
pub struct InputError {
    file: String,
    pub message: String,
}

impl InputError {
    pub fn new(file: impl ToString, message: impl ToString) -> InputError {
        InputError { file: file.to_string(), message: message.to_string() }
    }

    pub fn case(&self) -> junit::Case {
        let (message, detail) = ("bad input".to_owned(), self.message.clone());
        let problem = Some(junit::Problem { is_finding: false, message, detail });
        let (file, name) = (self.file.clone(), "input".to_owned());
        junit::Case { file, line: 1, name, time: Duration::ZERO, problem }
    }
}

/// A file stands for itself, and a folder for its `.p4t` files, in order of name.
pub fn find(paths: &[PathBuf], recursive: bool) -> Found {
    find_with(paths, recursive, &is_transcript, "transcript (.p4t)")
}

pub fn is_transcript(path: &Path) -> bool {
    path.extension().is_some_and(|end| end.eq_ignore_ascii_case("p4t"))
}

/// A folder stands for its files that pass a test. `wanted` says in words what those are.
pub fn find_with(
    paths: &[PathBuf],
    recursive: bool,
    test: &dyn Fn(&Path) -> bool,
    wanted: &str,
) -> Found {
    let mut found = Found::default();
    for path in paths {
        if !path.is_dir() {
            found.files.push(path.clone());
            continue;
        }
        match list(path, recursive, test) {
            Ok((files, deeper)) if files.is_empty() => {
                let hint = if deeper > 0 { "; --recursive searches its subfolders" } else { "" };
                let message = format!("{} holds no {wanted}{hint}", path.display());
                found.failures.push(Failure::usage(message));
            }
            Ok((files, deeper)) => {
                found.files.extend(files);
                found.passed_over += deeper;
            }
            Err(failure) => found.failures.push(Failure::input(failure)),
        }
    }
    let mut seen = std::collections::HashSet::new();
    found.files.retain(|file| seen.insert(file.canonicalize().unwrap_or_else(|_| file.clone())));
    found
}

/// What [`find`] gives for the folder `golden`, from its embedded copy.
pub fn builtin(recursive: bool) -> Found {
    let is_wanted = |file: &PathBuf| recursive || file.parent() == Some(golden::FOLDER.as_ref());
    let (files, deeper): (Vec<_>, Vec<_>) = golden::transcripts().into_iter().partition(is_wanted);
    Found { files, passed_over: deeper.len(), failures: Vec::new() }
}

/// Hidden entries are skipped, and links to folders, which may form a loop, are not followed.
fn list(
    top: &Path,
    recursive: bool,
    test: &dyn Fn(&Path) -> bool,
) -> Result<(Vec<PathBuf>, usize), SourceError> {
    let (mut folders, mut files, mut deeper) = (vec![top.to_owned()], Vec::new(), 0);
    while let Some(folder) = folders.pop() {
        let is_wanted = recursive || folder == top;
        let entries = match folder.read_dir().and_then(Iterator::collect::<io::Result<Vec<_>>>) {
            Ok(entries) => entries,
            Err(_) if !is_wanted => continue,
            Err(cause) => {
                return Err(SourceError::Read { name: folder.display().to_string(), cause });
            }
        };
        for entry in entries.iter().filter(|e| !e.file_name().as_encoded_bytes().starts_with(b"."))
        {
            let path = entry.path();
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                folders.push(path);
            } else if test(&path) {
                if is_wanted { files.push(path) } else { deeper += 1 }
            }
        }
    }
    files.sort();
    Ok((files, deeper))
}

/// Works on every item, on `--jobs` threads, and keeps their order.
pub fn in_parallel<'a, T: Sync, R: Send>(
    common: &Common,
    items: &'a [T],
    work: impl Fn(&'a T) -> R + Sync,
) -> Result<Vec<R>, Failure> {
    let threads = common.jobs.map_or(0, |jobs| jobs.get().min(items.len()));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    let pool = pool.map_err(|error| Failure::usage(format!("cannot start threads: {error}")))?;
    Ok(pool.install(|| items.par_iter().with_max_len(1).map(&work).collect()))
}

/// A bar on standard error, drawn only on a terminal.
pub fn progress(queries: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:24} {pos}/{len} {elapsed} {wide_msg}");
    let bar = ProgressBar::new(queries as u64)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(250));
    }
    bar
}

/// Shows the faults, writes the JUnit file if there is one, prints, and gives the worst outcome.
pub fn conclude(
    outcomes: impl Iterator<Item = (Exit, junit::Case)>,
    faults: &[InputError],
    junit_file: Option<&Path>,
    print: impl FnOnce() -> io::Result<()>,
) -> Result<Exit, Failure> {
    for fault in faults {
        let _ = writeln!(io::stderr(), "{}", fault.message);
    }
    let bad_inputs = faults.iter().map(|fault| (Exit::BadInput, fault.case()));
    let (exits, cases): (Vec<_>, Vec<_>) = outcomes.chain(bad_inputs).unzip();
    let saved = junit_file.map_or(Ok(()), |path| junit::write(path, &cases));
    match print() {
        // A finding stays one, even if nobody reads about it.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => saved.map(|()| exits.into_iter().max().unwrap_or(Exit::Done)),
    }
}

/// A query's text on one line.
pub fn one_line(text: &str) -> String {
    text.lines().map(str::trim).collect::<Vec<_>>().join(" ")
}
