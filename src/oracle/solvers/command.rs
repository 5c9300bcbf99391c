//! Any solver, through the adapter protocol on a pipe.

use super::process::{Launch, Process};
use super::shell::{piped, shell_words};
use super::table::Entry;
use super::{
    Death, Declared, MOST_ANSWERS, Narrowing, NoReply, Options, Profile, Query, Reproducer, Solver,
    StartError,
};
use crate::oracle::formats::prolog4;
use crate::oracle::formats::protocol::{self, GREETING, Response};
use crate::oracle::model::{Problem, Reply};

pub const ENTRY: Entry = Entry { name: "cmd:COMMAND", install: "", start };

pub struct Command {
    profile: Profile,
    process: Process,
}

fn start(command: &str, options: &Options) -> Result<Box<dyn Solver>, StartError> {
    let launch = Launch::of_command(command, options);
    Ok(Box::new(Command::start(shell_words(&launch.words), launch, options)?))
}

fn profile(line: &str) -> Result<Profile, String> {
    let declared = serde_json::from_str::<Declared>(line);
    declared.map_err(|error| format!("its first line is no profile: {error}"))?.profile()
}

impl Command {
    /// `program` is what the findings call it.
    pub fn start(
        program: String,
        launch: Launch,
        options: &Options,
    ) -> Result<Command, StartError> {
        let (process, reply) =
            Process::start(Launch { greeting: GREETING.to_owned(), ..launch }, options)?;
        let profile = profile(&reply.concat())
            .map_err(|cause| StartError::Greeting { program: process.launch().program(), cause })?;
        Ok(Command { profile: Profile { program, ..profile }, process })
    }

    /// Puts a request of our own to the process, and gives its reply, which is a text.
    pub fn ask(&mut self, request: &str) -> Option<String> {
        serde_json::from_str(&self.process.ask(request).ok()?.concat()).ok()
    }

    pub fn request(&self, query: &Query) -> String {
        let mut problem = self.profile.problem(query);
        match Narrowing::of(query).filter(|_| self.profile.intervals) {
            Some(narrowing) => {
                problem.constraints.clear();
                problem.require(narrowing.equation());
                protocol::interval_request(&problem, &narrowing.bounds)
            }
            None => protocol::request(&problem, MOST_ANSWERS),
        }
    }

    fn read(&mut self, problem: &Problem, line: &str) -> Result<Reply, NoReply> {
        let malformed = |cause: &dyn std::fmt::Display| {
            NoReply::Error(format!("a reply is not in the protocol: {cause}, in {line:.200}"))
        };
        match serde_json::from_str(line) {
            Ok(Response::Answers { answers, exhaustive }) => {
                let read = |answer| {
                    if self.profile.intervals {
                        return protocol::interval_answer(problem, answer);
                    }
                    let texts = protocol::texts(problem, answer, Query::is_name)?;
                    protocol::answer(problem, &texts, self.profile.floating)
                };
                let answers = answers.iter().map(read).collect::<Result<_, _>>();
                Ok(Reply {
                    answers: answers.map_err(|it| malformed(&it))?,
                    is_exhaustive: exhaustive,
                })
            }
            Ok(Response::Unknown) => Err(NoReply::Unknown),
            Ok(Response::Limit { message }) => Err(NoReply::Limit(message)),
            Ok(Response::Error { message }) => Err(NoReply::Error(message)),
            Err(error) => {
                // After a stray line, each later reply would be taken for that to the wrong query.
                let death = self.process.dying_breath();
                Err(death.map_or_else(|| malformed(&error), NoReply::Died))
            }
        }
    }
}

impl Solver for Command {
    fn profile(&self) -> &Profile {
        &self.profile
    }

    fn solve(&mut self, query: &Query) -> Result<Reply, NoReply> {
        let problem = self.profile.problem(query);
        let lines = self.process.ask(&self.request(query))?;
        self.read(&problem, &lines.concat())
    }

    fn restart(&mut self) {
        self.process.stop();
    }

    fn late_death(&mut self) -> Option<Death> {
        self.process.late_death()
    }

    fn spell(&self, query: &Query) -> String {
        prolog4::query(&self.profile.problem(query)).unwrap_or_else(|_| self.request(query))
    }

    fn reproduce(&mut self, before: &[Query], query: &Query) -> Reproducer {
        let requests = before.iter().chain([query]).map(|query| self.request(query));
        let lines: Vec<String> = [GREETING.to_owned()].into_iter().chain(requests).collect();
        let command = piped(&lines, &self.process.launch().words);
        Reproducer { command, sent: Some(self.request(query)), ..Reproducer::default() }
    }
}
