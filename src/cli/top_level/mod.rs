//! The top level on a terminal: a prompt, a history, and Ctrl-C that stops only the query.

mod editing;
mod help;

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};
use signal_hook::consts::SIGINT;
use signal_hook::flag;

use super::run::{Runner, complain};
use super::{Exit, Failure};
use crate::syntax::{Mode, Source};
use editing::{Editing, split};
pub use help::help;

const HISTORY_SIZE: usize = 1000;
/// The code with which a shell reports a process that Ctrl-C ended.
const INTERRUPTED: i32 = 130;

pub fn has_terminal() -> bool {
    io::stdin().is_terminal() && io::stdout().is_terminal()
}

/// The flag that Ctrl-C sets. A second Ctrl-C before the query has stopped ends the process.
pub fn catch_interrupts() -> Result<Arc<AtomicBool>, Failure> {
    let interrupt = Arc::new(AtomicBool::new(false));
    flag::register_conditional_shutdown(SIGINT, INTERRUPTED, Arc::clone(&interrupt))
        .and_then(|_| flag::register(SIGINT, Arc::clone(&interrupt)))
        .map_err(|error| Failure::usage(format!("cannot catch Ctrl-C: {error}")))?;
    Ok(interrupt)
}

pub fn converse(runner: &mut Runner) -> Result<Exit, Failure> {
    let failed = |error: ReadlineError| Failure::usage(format!("cannot use the terminal: {error}"));
    let config = Config::builder().completion_type(CompletionType::List);
    let config = config.max_history_size(HISTORY_SIZE).map_err(failed)?.build();
    let mut editor = Editor::<Editing, FileHistory>::with_config(config).map_err(failed)?;
    let mut history = history_file();
    if let Some(file) = &history {
        // There is none at first.
        let _ = editor.load_history(file);
    }
    let version = env!("CARGO_PKG_VERSION");
    writeln!(io::stdout(), "pi4 {version}. After an answer, ; gives the next. For more: help.")?;
    let prompt = if runner.mode == Mode::Iso { "?- " } else { ">> " };
    let mut has_told_mode = false;
    loop {
        if !has_told_mode && runner.session.has_iso_file() {
            has_told_mode = true;
            writeln!(io::stdout(), "{}", mode_note(runner.mode))?;
        }
        editor.set_helper(Some(Editing::new(runner.session.callable())));
        let text = match editor.readline(prompt) {
            Ok(text) => text,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(Exit::Done),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                complain("\nerror: this is not UTF-8; set the terminal to that encoding");
                continue;
            }
            Err(error) => return Err(failed(error)),
        };
        editor.add_history_entry(text.trim()).map_err(failed)?;
        if let Some(file) = &history
            && let Err(error) = editor.append_history(file)
        {
            complain(&format!("warning: cannot keep the history in {}: {error}", file.display()));
            history = None;
        }
        if let Some(exit) = answer_all(runner, &text)? {
            return Ok(exit);
        }
    }
}

/// What to say once a program in ISO mode is loaded.
fn mode_note(prompt: Mode) -> &'static str {
    match prompt {
        Mode::Iso => {
            "% The prompt is in ISO mode, like the program. Start a query with >> for Prolog IV mode."
        }
        Mode::Prolog4 => {
            "% The program is in ISO mode, but the prompt is in Prolog IV mode, where a-1 is a difference.\n\
             % Start a query with ?- for ISO mode, or start pi4 with --mode iso."
        }
    }
}

/// Answers the queries of one entry, up to one that is interrupted or halts.
fn answer_all(runner: &mut Runner, text: &str) -> io::Result<Option<Exit>> {
    let interrupt = runner.session.settings.interrupt.clone().unwrap_or_default();
    interrupt.store(false, Ordering::Relaxed);
    for query in split(&format!("{text}\n")).0 {
        let exit = runner.answer(&Source::new("<query>", query.trim()))?;
        if matches!(exit, Exit::Code(_)) {
            return Ok(Some(exit));
        } else if interrupt.swap(false, Ordering::Relaxed) {
            break;
        }
    }
    Ok(None)
}

fn history_file() -> Option<PathBuf> {
    match std::env::var_os("PI4_HISTORY") {
        Some(name) => (!name.is_empty()).then(|| name.into()),
        None => std::env::home_dir().map(|home| home.join(".pi4_history")),
    }
}
