//! A solver's process, kept alive between cases under limits of time and memory.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use super::{Reply, StartError};

/// The time to load, which is no part of any case's time.
const START_TIME: Duration = Duration::from_secs(60);
const MOST_REPLY_BYTES: usize = 1 << 20;

/// How to start a solver. It gets no shell.
#[derive(Clone, Debug)]
pub struct Launch {
    pub program: String,
    pub arguments: Vec<String>,
    /// The Debian package of a solver that we know. Such a solver may write no file, and what it
    /// prints on its standard error is part of its reply.
    pub package: Option<&'static str>,
    /// Sent first. The process answers it like any request.
    pub greeting: String,
    pub ends_reply: fn(&str) -> bool,
}

pub struct Process {
    launch: Launch,
    timeout: Duration,
    running: Option<Running>,
}

impl Process {
    /// Also gives the reply to the greeting.
    pub fn start(launch: Launch, timeout: Duration) -> Result<(Process, Vec<String>), StartError> {
        let (running, reply) = Running::greet(&launch)?;
        Ok((Process { launch, timeout, running: Some(running) }, reply))
    }

    /// Sends a line, and gives the lines of the reply. After any failure the next request gets a
    /// new process.
    pub fn ask(&mut self, request: &str) -> Result<Vec<String>, Reply> {
        let mut running = match self.running.take() {
            Some(running) => running,
            None => Running::greet(&self.launch).map_err(|e| Reply::Error(e.to_string()))?.0,
        };
        let reply = running.exchange(request, self.launch.ends_reply, self.timeout)?;
        self.running = Some(running);
        Ok(reply)
    }

    pub fn stop(&mut self) {
        self.running = None;
    }
}

/// Threads do the reading and the writing, since either can block for ever.
struct Running {
    child: Child,
    requests: Sender<String>,
    lines: Receiver<String>,
    has_ended: bool,
}

impl Running {
    fn greet(launch: &Launch) -> Result<(Running, Vec<String>), StartError> {
        let program = launch.program.clone();
        let mut running = Running::spawn(launch).map_err(|cause| match launch.package {
            Some(package) if cause.kind() == io::ErrorKind::NotFound => {
                StartError::Missing { program: program.clone(), package }
            }
            _ => StartError::Spawn { program: program.clone(), cause },
        })?;
        match running.exchange(&launch.greeting, launch.ends_reply, START_TIME) {
            Ok(reply) => Ok((running, reply)),
            Err(Reply::Crash(cause) | Reply::Limit(cause) | Reply::Error(cause)) => {
                Err(StartError::Greeting { program, cause })
            }
            Err(_) => Err(StartError::Greeting { program, cause: "it never answered".to_owned() }),
        }
    }

    fn spawn(launch: &Launch) -> io::Result<Running> {
        let (output, to_output) = io::pipe()?;
        let (from_input, mut input) = io::pipe()?;
        let mut command = Command::new(&launch.program);
        let errors = match launch.package {
            Some(_) => to_output.try_clone()?.into(),
            None => Stdio::inherit(),
        };
        command.args(&launch.arguments).stdin(from_input).stdout(to_output).stderr(errors);
        // In a group of its own, Ctrl-C does not reach it and look like a crash.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let (requests, to_write) = mpsc::channel::<String>();
        let (have_read, lines) = mpsc::sync_channel(64);
        let running = Running { child: command.spawn()?, requests, lines, has_ended: false };
        #[cfg(target_os = "linux")]
        confine(&running.child, launch.package.is_some());
        thread::Builder::new()
            .spawn(move || to_write.iter().try_for_each(|text| input.write_all(text.as_bytes())))?;
        thread::Builder::new().spawn(move || {
            let mut output = BufReader::new(output);
            loop {
                let mut line = Vec::new();
                let read = (&mut output).take(MOST_REPLY_BYTES as u64).read_until(b'\n', &mut line);
                let line = String::from_utf8_lossy(&line).trim_end_matches(['\r', '\n']).to_owned();
                if !matches!(read, Ok(1..)) || have_read.send(line).is_err() {
                    break;
                }
            }
        })?;
        Ok(running)
    }

    fn exchange(
        &mut self,
        request: &str,
        ends_reply: fn(&str) -> bool,
        timeout: Duration,
    ) -> Result<Vec<String>, Reply> {
        let started = Instant::now();
        // If nobody reads this, the output ends too, and says more.
        let _ = self.requests.send(format!("{request}\n"));
        let (mut reply, mut bytes) = (Vec::new(), 0);
        while bytes < MOST_REPLY_BYTES {
            match self.lines.recv_timeout(timeout.saturating_sub(started.elapsed())) {
                Ok(line) => {
                    let is_last = ends_reply(&line);
                    bytes += line.len() + 1;
                    reply.push(line);
                    if is_last {
                        return Ok(reply);
                    }
                }
                Err(RecvTimeoutError::Timeout) => return Err(Reply::Timeout),
                Err(RecvTimeoutError::Disconnected) => return Err(self.post_mortem(&reply)),
            }
        }
        Err(Reply::Error("the reply is too long".to_owned()))
    }

    fn post_mortem(&mut self, reply: &[String]) -> Reply {
        // The output closes just before the process ends, and a kill would hide its own status.
        for _ in 0..200 {
            if self.has_ended || matches!(self.child.try_wait(), Ok(Some(_))) {
                self.has_ended = true;
                break;
            }
            thread::sleep(Duration::from_millis(5));
        }
        let status = self.end();
        let last = reply.iter().rev().map(|line| line.trim()).find(|line| !line.is_empty());
        match last {
            Some(line)
                if ["stack overflow", "memory", "alloc"].iter().any(|s| line.contains(s)) =>
            {
                Reply::Limit("it ran out of memory".to_owned())
            }
            Some(line) => Reply::Crash(format!("{status}: {line:.200}")),
            None => Reply::Crash(status),
        }
    }

    fn end(&mut self) -> String {
        if !std::mem::replace(&mut self.has_ended, true) {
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

#[cfg(target_os = "linux")]
fn confine(child: &Child, forbid_files: bool) {
    use rustix::process::{Pid, Resource, Rlimit, prlimit};
    const MOST_MEMORY: u64 = 2 << 30;
    let limits = [(Resource::Data, MOST_MEMORY), (Resource::Core, 0), (Resource::Fsize, 0)];
    for &(resource, most) in &limits[..if forbid_files { 3 } else { 2 }] {
        let limit = Rlimit { current: Some(most), maximum: Some(most) };
        // This fails only if the process has ended already or has a tighter limit.
        let _ = prlimit(Some(Pid::from_child(child)), resource, limit);
    }
}
