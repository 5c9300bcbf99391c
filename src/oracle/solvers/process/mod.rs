//! A solver's process, kept alive between cases under limits of time and memory.

mod memory;
mod once;
mod running;

use std::fmt;
use std::time::Duration;

use super::shell::{command_words, program_path};
use super::{NoReply, Options, StartError};
use running::Running;

/// The time to load, which is no part of any case's time.
const START_TIME: Duration = Duration::from_secs(60);
/// How long a program gets to write out what it held back, once its input has ended.
const FLUSH_TIME: Duration = Duration::from_millis(200);
const UNFLUSHED: &str = "it replies only once its input has ended; flush its output after each \
    line (in Python, print(…, flush=True))";

/// How to start a solver. It gets no shell.
#[derive(Clone, Debug)]
pub struct Launch {
    /// The program, and then its arguments.
    pub words: Vec<String>,
    pub environment: Vec<(&'static str, &'static str)>,
    /// A program that the user chose may write files, and its standard error passes through.
    pub is_users_own: bool,
    /// It cannot work without temporary files.
    pub needs_files: bool,
    /// Sent first. The process answers it like any request.
    pub greeting: String,
    pub ends_reply: fn(&str) -> bool,
}

impl Launch {
    /// A solver that we know, or the user's own build of it. Each line is a whole reply.
    pub fn of(program: &str, arguments: &[&str], options: &Options) -> Launch {
        let program = options.program.as_deref().map_or(program.to_owned(), program_path);
        Launch {
            words: [program].into_iter().chain(arguments.iter().map(|&it| it.to_owned())).collect(),
            environment: Vec::new(),
            is_users_own: options.program.is_some(),
            needs_files: false,
            greeting: String::new(),
            ends_reply: |_| true,
        }
    }

    /// A command that the user wrote. `--program` takes the place of its program, or runs its script.
    pub fn of_command(command: &str, options: &Options) -> Launch {
        let mut words = command_words(command);
        if let Some(program) = &options.program {
            let replaced = usize::from(words.first().is_some_and(|first| !first.ends_with(".py")));
            words.splice(..replaced, [program_path(program)]);
        }
        Launch { words, is_users_own: true, ..Launch::of("", &[], options) }
    }

    pub fn program(&self) -> String {
        self.words.first().cloned().unwrap_or_default()
    }
}

/// The end of a process that nobody asked to end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Death {
    /// Its signal or its exit code, such as `signal: 11 (SIGSEGV)`.
    pub status: String,
    /// The end of its standard error.
    pub errors: String,
    /// The end of the reply that it had begun.
    pub output: String,
}

impl Death {
    /// Its signal's name, or its exit code.
    pub fn way(&self) -> String {
        let signal = self.status.split(['(', ')']).nth(1);
        signal.map_or_else(|| self.status.replace(" status: ", "-"), str::to_owned)
    }

    /// Its status, and the last line of its standard error.
    pub fn summary(&self) -> String {
        let last = self.errors.lines().next_back();
        last.map_or_else(|| self.status.clone(), |line| format!("{}: {line}", self.status))
    }
}

impl fmt::Display for Death {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.status)?;
        for (stream, text) in [("standard error", &self.errors), ("output", &self.output)] {
            if !text.is_empty() {
                write!(f, "\nits {stream} ends: {text}")?;
            }
        }
        Ok(())
    }
}

pub struct Process {
    launch: Launch,
    options: Options,
    running: Option<Running>,
    /// Whether any request after a greeting has had its reply.
    has_replied: bool,
}

impl Process {
    /// Also gives the reply to the greeting.
    pub fn start(launch: Launch, options: &Options) -> Result<(Process, Vec<String>), StartError> {
        let mut process =
            Process { launch, options: options.clone(), running: None, has_replied: false };
        let (running, reply) = process.greet()?;
        process.running = Some(running);
        Ok((process, reply))
    }

    pub fn launch(&self) -> &Launch {
        &self.launch
    }

    /// Sends a line, and gives the lines of the reply. After any failure the next request gets a
    /// new process.
    pub fn ask(&mut self, request: &str) -> Result<Vec<String>, NoReply> {
        let mut running = match self.running.take() {
            Some(running) => running,
            None => self.greet().map_err(|error| NoReply::Error(error.to_string()))?.0,
        };
        // Each later reply would be taken for that to the wrong request.
        if let Some(line) = running.unrequested_reply() {
            return Err(NoReply::Error(format!("it replied twice to one request: {line:.200}")));
        }
        running.send(request);
        let reply = running.reply(self.options.timeout);
        if reply == Err(NoReply::Timeout) && !self.has_replied && running.holds_back(FLUSH_TIME) {
            return Err(self.diagnose(request));
        }
        if reply.is_ok() {
            self.has_replied = true;
            self.running = Some(running);
        }
        reply
    }

    pub fn stop(&mut self) {
        self.running = None;
    }

    /// How the process died after its last reply, if it did.
    pub fn late_death(&mut self) -> Option<Death> {
        self.running.take_if(|running| running.has_exited()).map(|mut running| running.death())
    }

    /// Stops a process that wrote a stray line. If that was its last words, gives how it died.
    pub fn dying_breath(&mut self) -> Option<Death> {
        let Err(NoReply::Died(death)) = self.running.take()?.reply(FLUSH_TIME / 10) else {
            return None;
        };
        Some(death)
    }

    /// A reply that came just after the input ended may only have been slow. Twice is no chance.
    fn diagnose(&mut self, request: &str) -> NoReply {
        let Ok((mut running, _)) = self.greet() else { return NoReply::Timeout };
        running.send(request);
        let is_silent = running.reply(self.options.timeout + 2 * FLUSH_TIME).is_err();
        match is_silent && running.holds_back(FLUSH_TIME) {
            true => NoReply::Hopeless(UNFLUSHED.to_owned()),
            false => NoReply::Timeout,
        }
    }

    fn spawn(&self) -> Result<Running, StartError> {
        let spawned = Running::spawn(&self.launch, self.options.most_memory);
        let mut running =
            spawned.map_err(|cause| StartError::Spawn { program: self.launch.program(), cause })?;
        running.send(&self.launch.greeting);
        Ok(running)
    }

    fn greet(&self) -> Result<(Running, Vec<String>), StartError> {
        let mut running = self.spawn()?;
        let cause = match self.first_reply(&mut running)? {
            Ok(reply) => return Ok((running, reply)),
            Err(NoReply::Died(death)) => death.to_string(),
            Err(NoReply::Limit(cause) | NoReply::Error(cause) | NoReply::Hopeless(cause)) => cause,
            Err(NoReply::Timeout | NoReply::Unknown) => "it never answered".to_owned(),
        };
        Err(StartError::Greeting { program: self.launch.program(), cause })
    }

    /// Tells a slow start from a missing flush: a twin that starts later, with its input closed,
    /// replies first only if the first process is holding its reply back.
    fn first_reply(&self, first: &mut Running) -> Result<Result<Vec<String>, NoReply>, StartError> {
        if !self.launch.is_users_own || self.has_replied {
            return Ok(first.reply(START_TIME));
        }
        let patience = self.options.timeout.min(Duration::from_secs(2));
        let reply = first.reply(patience);
        if reply != Err(NoReply::Timeout) {
            return Ok(reply);
        }
        let mut twin = self.spawn()?;
        for _ in 0..START_TIME.div_duration_f32(2 * FLUSH_TIME) as u32 {
            let has_twin_replied = twin.holds_back(FLUSH_TIME);
            match first.reply(if has_twin_replied { 5 * FLUSH_TIME } else { FLUSH_TIME }) {
                Err(NoReply::Timeout) if has_twin_replied => {
                    return Ok(Err(NoReply::Hopeless(UNFLUSHED.to_owned())));
                }
                Err(NoReply::Timeout) => {}
                reply => return Ok(reply),
            }
        }
        Ok(Err(NoReply::Timeout))
    }
}
