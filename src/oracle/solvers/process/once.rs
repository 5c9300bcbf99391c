//! A solver that is started for one model, and ends when it has answered.

use std::io::Write;
use std::time::{Duration, Instant};

use super::{Launch, Running};
use crate::oracle::solvers::{NoReply, Options, Run, StartError};

const FLAG_TIME: Duration = Duration::from_secs(10);
/// Past this, a solver that prints without end is stopped.
const MOST_OUTPUT_BYTES: usize = 1 << 27;

impl Launch {
    /// Runs the program with this text as its input, until it ends or has given `most` replies.
    pub fn run_once(&self, input: &str, most: usize, options: &Options) -> Result<Run, StartError> {
        let spawned = Running::spawn(self, options.most_memory);
        let mut running =
            spawned.map_err(|cause| StartError::Spawn { program: self.program(), cause })?;
        running.send(input);
        running.end_input();
        let started = Instant::now();
        let mut output = String::new();
        for given in 0.. {
            let lines = match running.reply(options.timeout.saturating_sub(started.elapsed())) {
                // Only one reply too many shows that the list was not about to end.
                Ok(_) if given == most || output.len() > MOST_OUTPUT_BYTES => break,
                Ok(lines) => lines,
                Err(failure) => {
                    let has_ended = matches!(failure, NoReply::Died(_));
                    let Some(lines) = running.last_words().filter(|_| has_ended) else {
                        return Ok(Run { output, failure: Some(failure) });
                    };
                    output.extend(lines.into_iter().map(|line| line + "\n"));
                    break;
                }
            };
            output.extend(lines.into_iter().map(|line| line + "\n"));
        }
        Ok(Run { output, failure: None })
    }

    /// Runs the program on a temporary file that holds the model. Its path takes the place of an
    /// argument `{}`, or else comes last.
    pub fn run_on_file(&self, extension: &str, model: &str, most: usize, options: &Options) -> Run {
        let file =
            tempfile::Builder::new().prefix("pi4-").suffix(&format!(".{extension}")).tempfile();
        match file.and_then(|mut file| file.write_all(model.as_bytes()).map(|()| file)) {
            Ok(file) => {
                let launch = Launch {
                    words: self.words_for(&file.path().to_string_lossy()),
                    ..self.clone()
                };
                let run = launch.run_once("", most, options);
                run.unwrap_or_else(|error| NoReply::Hopeless(error.to_string()).into())
            }
            Err(cause) => {
                NoReply::Hopeless(format!("cannot write a temporary file: {cause}")).into()
            }
        }
    }

    /// The same launch, with its standard error kept from the user.
    pub fn hushed(&self) -> Launch {
        Launch {
            needs_files: self.needs_files || self.is_users_own,
            is_users_own: false,
            ..self.clone()
        }
    }

    /// What the program prints, on either stream, when it is given only this flag.
    pub fn says(&self, flag: &str) -> Result<String, StartError> {
        let words = vec![self.program(), flag.to_owned()];
        let launch = Launch { words, ends_reply: |_| false, ..self.hushed() };
        let spawned = Running::spawn(&launch, None);
        let mut running =
            spawned.map_err(|cause| StartError::Spawn { program: self.program(), cause })?;
        running.end_input();
        Ok(match running.reply(FLAG_TIME) {
            Err(NoReply::Died(death)) => format!("{}\n{}", death.output, death.errors),
            _ => String::new(),
        })
    }

    /// The command that runs the program on a file.
    pub fn words_for(&self, path: &str) -> Vec<String> {
        let mut words = self.words.clone();
        match words.iter_mut().find(|word| *word == "{}") {
            Some(place) => *place = path.to_owned(),
            None => words.push(path.to_owned()),
        }
        words
    }
}
