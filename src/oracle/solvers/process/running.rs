//! One run of a solver's program. Threads do the reading and the writing, since either can block
//! for ever.

use std::io::{self, BufRead, BufReader, PipeReader, Read, Write};
use std::process::{Child, Command};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::{Death, Launch, memory};
use crate::oracle::solvers::NoReply;

const MOST_REPLY_BYTES: usize = 1 << 26;
/// How much of each stream a death reports. A sanitizer's summary comes after its trace.
const LAST_BYTES: usize = 4000;
/// How often the memory of a process is looked at.
const WATCH_PERIOD: Duration = Duration::from_millis(20);

pub struct Running {
    child: Child,
    requests: Option<Sender<String>>,
    /// Each line with its line feed, which only the last one can lack.
    lines: Receiver<Vec<u8>>,
    /// The lines of the reply that is not yet whole.
    begun: Vec<String>,
    ends_reply: fn(&str) -> bool,
    errors: Arc<Mutex<Vec<u8>>>,
    error_reader: JoinHandle<()>,
    most_memory: Option<u64>,
    watched: Instant,
    is_reaped: bool,
}

impl Running {
    pub fn spawn(launch: &Launch, most_memory: Option<u64>) -> io::Result<Running> {
        let (from_input, mut input) = io::pipe()?;
        let (output, to_output) = io::pipe()?;
        let (error_output, to_error_output) = io::pipe()?;
        let mut command = Command::new(launch.program());
        command.args(launch.words.iter().skip(1)).envs(launch.environment.iter().copied());
        command.stdin(from_input).stdout(to_output).stderr(to_error_output);
        // In a group of its own, Ctrl-C does not reach it and look like a crash.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let (requests, to_write) = mpsc::channel::<String>();
        let (have_read, lines) = mpsc::sync_channel(64);
        let errors = Arc::default();
        let (kept, passes_through) = (Arc::clone(&errors), launch.is_users_own);
        thread::Builder::new()
            .spawn(move || to_write.iter().try_for_each(|text| input.write_all(text.as_bytes())))?;
        thread::Builder::new().spawn(move || read_lines(output, &have_read))?;
        let error_reader =
            thread::Builder::new().spawn(move || keep_end(error_output, &kept, passes_through))?;
        let child = command.spawn()?;
        #[cfg(target_os = "linux")]
        confine(&child, !launch.is_users_own && !launch.needs_files);
        Ok(Running {
            child,
            requests: Some(requests),
            lines,
            begun: Vec::new(),
            ends_reply: launch.ends_reply,
            errors,
            error_reader,
            most_memory,
            watched: Instant::now(),
            is_reaped: false,
        })
    }

    pub fn send(&mut self, request: &str) {
        // If nobody reads this, the output ends too, and says more.
        let _ = self.requests.as_ref().map(|requests| requests.send(format!("{request}\n")));
    }

    /// Waits for the next reply. After a time-out it can be waited for again.
    pub fn reply(&mut self, timeout: Duration) -> Result<Vec<String>, NoReply> {
        let (started, mut bytes) = (Instant::now(), 0);
        while bytes < MOST_REPLY_BYTES {
            self.watch_memory()?;
            let left = timeout.checked_sub(started.elapsed()).ok_or(NoReply::Timeout)?;
            match self.lines.recv_timeout(left.min(WATCH_PERIOD)) {
                Ok(line) => {
                    let text = String::from_utf8_lossy(&line);
                    let text = text.trim_end_matches(['\r', '\n']);
                    let is_last = line.ends_with(b"\n") && (self.ends_reply)(text);
                    bytes += line.len();
                    self.begun.push(text.to_owned());
                    if is_last {
                        return Ok(std::mem::take(&mut self.begun));
                    }
                }
                // A child of the process may hold its output open after it has died.
                Err(RecvTimeoutError::Timeout) if !self.has_exited() => {}
                Err(RecvTimeoutError::Timeout) if left <= WATCH_PERIOD => {
                    return Err(NoReply::Died(self.death()));
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Err(NoReply::Died(self.death())),
            }
        }
        Err(NoReply::Error("the reply is too long".to_owned()))
    }

    pub fn end_input(&mut self) {
        self.requests = None;
    }

    /// If it has ended with success: the lines after its last whole reply.
    pub fn last_words(&mut self) -> Option<Vec<String>> {
        self.child.try_wait().ok()??.success().then(|| std::mem::take(&mut self.begun))
    }

    /// The end of a reply that has come though no request waits for one. What a process that has
    /// ended wrote is left for the report of its death.
    pub fn unrequested_reply(&mut self) -> Option<String> {
        while let Ok(line) = self.lines.try_recv() {
            let text = String::from_utf8_lossy(&line).trim_end().to_owned();
            if line.ends_with(b"\n") && (self.ends_reply)(&text) && !self.has_exited() {
                return Some(text);
            }
            self.begun.push(text);
        }
        None
    }

    /// Ends its input, and gives whether a reply then comes.
    pub fn holds_back(&mut self, patience: Duration) -> bool {
        self.end_input();
        self.reply(patience).is_ok()
    }

    fn watch_memory(&mut self) -> Result<(), NoReply> {
        let Some(most) = self.most_memory.filter(|_| self.watched.elapsed() >= WATCH_PERIOD) else {
            return Ok(());
        };
        self.watched = Instant::now();
        match memory::resident_bytes(self.child.id()) > most {
            true => Err(NoReply::Limit(format!("it needs over {} MiB (--max-memory)", most >> 20))),
            false => Ok(()),
        }
    }

    pub fn has_exited(&mut self) -> bool {
        matches!(self.child.try_wait(), Ok(Some(_)))
    }

    pub fn death(&mut self) -> Death {
        // The output closes just before the process ends, and a kill would hide its own status.
        wait_until(|| self.has_exited());
        let status = self.end();
        wait_until(|| self.error_reader.is_finished());
        let errors = self.errors.lock().unwrap_or_else(PoisonError::into_inner);
        Death { status, errors: end_of(&errors), output: end_of(self.begun.join("\n").as_bytes()) }
    }

    fn end(&mut self) -> String {
        if !std::mem::replace(&mut self.is_reaped, true) {
            // The whole group, for an adapter that is a script around the real solver.
            #[cfg(unix)]
            let _ = rustix::process::kill_process_group(
                rustix::process::Pid::from_child(&self.child),
                rustix::process::Signal::KILL,
            );
            let _ = self.child.kill();
        }
        self.child.wait().map_or_else(|error| error.to_string(), |status| status.to_string())
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.end();
    }
}

/// Waits a second at most.
fn wait_until(mut is_done: impl FnMut() -> bool) {
    for _ in 0..1000 {
        if is_done() {
            break;
        }
        thread::sleep(Duration::from_millis(1));
    }
}

fn read_lines(output: PipeReader, have_read: &SyncSender<Vec<u8>>) {
    let mut output = BufReader::new(output);
    loop {
        let mut line = Vec::new();
        let read = (&mut output).take(MOST_REPLY_BYTES as u64).read_until(b'\n', &mut line);
        if !matches!(read, Ok(1..)) || have_read.send(line).is_err() {
            break;
        }
    }
}

fn keep_end(mut stream: PipeReader, kept: &Mutex<Vec<u8>>, passes_through: bool) {
    let mut buffer = [0; 4096];
    while let Ok(count @ 1..) = stream.read(&mut buffer) {
        if passes_through {
            let _ = io::stderr().write_all(&buffer[..count]);
        }
        let mut kept = kept.lock().unwrap_or_else(PoisonError::into_inner);
        kept.extend(&buffer[..count]);
        let surplus = kept.len().saturating_sub(LAST_BYTES);
        kept.drain(..surplus);
    }
}

fn end_of(bytes: &[u8]) -> String {
    String::from_utf8_lossy(&bytes[bytes.len().saturating_sub(LAST_BYTES)..]).trim().to_owned()
}

#[cfg(target_os = "linux")]
fn confine(child: &Child, forbid_files: bool) {
    use rustix::process::{Pid, Resource, Rlimit, prlimit};
    for &resource in &[Resource::Core, Resource::Fsize][..if forbid_files { 2 } else { 1 }] {
        let nothing = Rlimit { current: Some(0), maximum: Some(0) };
        // This fails only if the process has ended already.
        let _ = prlimit(Some(Pid::from_child(child)), resource, nothing);
    }
}
