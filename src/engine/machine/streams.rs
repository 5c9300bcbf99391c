//! The three standard streams, which are all that a program can reach.

use std::io::{self, BufRead, Read, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::engine::limit::{Alarm, Limit, MAX_TEXT};
use crate::syntax::Source;

/// Which of the process's streams a program is given. Without them its input is empty, and its
/// output is collected.
#[derive(Clone, Copy, Debug, Default)]
pub struct Access {
    pub input: bool,
    pub output: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Stream {
    Input,
    #[default]
    Output,
    Error,
}

impl Stream {
    pub const ALL: [Stream; 3] = [Stream::Input, Stream::Output, Stream::Error];

    pub fn name(self) -> &'static str {
        ["user_input", "user_output", "user_error"][self as usize]
    }
}

#[derive(Debug, Default)]
pub struct Streams {
    access: Access,
    pub(super) current_output: Stream,
    collected: String,
    /// How many characters the last line of the output has.
    column: usize,
    /// What each `with_output_to/2` under way has taken from the output.
    captures: Vec<String>,
    /// Set by the printer of answers while the latest one lacks its `;`, which output must follow.
    pub is_answer_open: Arc<AtomicBool>,
    /// Input that has arrived, and how much of it is consumed.
    arrived: String,
    consumed: usize,
}

impl Streams {
    pub fn new(access: Access) -> Streams {
        Streams { access, ..Streams::default() }
    }

    pub(super) fn write(&mut self, stream: Stream, text: &str) -> Result<(), Limit> {
        if let (Stream::Output, Some(captured)) = (stream, self.captures.last_mut()) {
            captured.push_str(text);
            let total: usize = self.captures.iter().map(String::len).sum();
            return if total > MAX_TEXT { Err(Limit::TextSize) } else { Ok(()) };
        }
        if stream == Stream::Output {
            self.column = column_after(self.column, text);
        }
        if !self.access.output {
            if self.collected.len() + text.len() > MAX_TEXT {
                return Err(Limit::TextSize);
            }
            self.collected.push_str(text);
            return Ok(());
        }
        if self.is_answer_open.swap(false, Ordering::Relaxed) {
            io::stdout().write_all(b";\n").map_err(|_| Limit::ClosedOutput)?;
        }
        let written = if stream == Stream::Error {
            io::stderr().write_all(text.as_bytes())
        } else {
            io::stdout().write_all(text.as_bytes())
        };
        written.map_err(|_| Limit::ClosedOutput)
    }

    pub(super) fn flush(&self) -> Result<(), Limit> {
        if self.access.output {
            io::stdout().flush().map_err(|_| Limit::ClosedOutput)
        } else {
            Ok(())
        }
    }

    /// Ends a line that the program has left open, so that what follows starts on its own.
    pub fn end_line(&mut self) -> Result<(), Limit> {
        self.captures.clear();
        if self.access.output && self.column > 0 {
            self.write(Stream::Output, "\n")
        } else {
            Ok(())
        }
    }

    pub fn take_collected(&mut self) -> String {
        self.column = 0;
        std::mem::take(&mut self.collected)
    }

    /// Where on its line the next character goes, from 0.
    pub(super) fn column(&self, stream: Stream) -> usize {
        match (stream, self.captures.last()) {
            (Stream::Output, Some(captured)) => column_after(0, captured),
            (Stream::Output, None) => self.column,
            (Stream::Input | Stream::Error, _) => 0,
        }
    }

    pub(super) fn begin_capture(&mut self) {
        self.captures.push(String::new());
    }

    pub(super) fn end_capture(&mut self) -> String {
        self.captures.pop().unwrap_or_default()
    }

    /// Adds to the input.
    pub fn feed(&mut self, text: &str) {
        self.arrived.drain(..std::mem::take(&mut self.consumed));
        self.arrived.push_str(text);
    }

    /// The unread input, once it is `enough` or has ended.
    pub(super) fn input(
        &mut self,
        alarm: &Alarm,
        enough: impl Fn(&str) -> bool,
    ) -> Result<&str, Limit> {
        while self.access.input && !enough(&self.arrived[self.consumed..]) {
            self.flush()?;
            let mut line = Vec::new();
            // An input that cannot be read has ended.
            let _ = io::stdin().lock().take(MAX_TEXT as u64).read_until(b'\n', &mut line);
            alarm.check()?;
            if line.is_empty() {
                break;
            }
            let decoded = Source::decode("<stdin>", &line).map(|source| source.text);
            self.feed(&decoded.unwrap_or_else(|_| String::from_utf8_lossy(&line).into_owned()));
            if self.arrived.len() >= MAX_TEXT {
                return Err(Limit::TextSize);
            }
        }
        Ok(&self.arrived[self.consumed..])
    }

    pub(super) fn consume(&mut self, bytes: usize) {
        self.consumed += bytes;
    }
}

/// The column after a text that starts at `column`. Tab stops are 8 apart.
pub(super) fn column_after(column: usize, text: &str) -> usize {
    let (start, line) = text.rsplit_once('\n').map_or((column, text), |(_, line)| (0, line));
    line.chars().fold(start, |column, it| if it == '\t' { (column | 7) + 1 } else { column + 1 })
}
