//! Any solver, through the adapter protocol on a pipe.

use super::process::{Launch, Process};
use super::shell::{piped, shell_words};
use super::table::Entry;
use super::{
    Death, Declared, MOST_ANSWERS, NoReply, Options, Profile, Query, Reproducer, Solver, StartError,
};
use crate::oracle::formats::prolog4;
use crate::oracle::formats::protocol::{self, GREETING, Response};
use crate::oracle::model::{Problem, Reply};

pub const ENTRY: Entry = Entry { name: "cmd:COMMAND", install: "", start };

struct Command {
    profile: Profile,
    process: Process,
}

fn start(command: &str, options: &Options) -> Result<Box<dyn Solver>, StartError> {
    let launch = Launch { greeting: GREETING.to_owned(), ..Launch::of_command(command, options) };
    let (process, reply) = Process::start(launch, options)?;
    let launch = process.launch();
    let profile = profile(&reply.concat())
        .map_err(|cause| StartError::Greeting { program: launch.program(), cause })?;
    let profile = Profile { program: shell_words(&launch.words), ..profile };
    Ok(Box::new(Command { profile, process }))
}

fn profile(line: &str) -> Result<Profile, String> {
    let declared = serde_json::from_str::<Declared>(line);
    declared.map_err(|error| format!("its first line is no profile: {error}"))?.profile()
}

impl Command {
    fn request(&self, query: &Query) -> String {
        protocol::request(&self.profile.problem(query), MOST_ANSWERS)
    }

    fn read(&mut self, problem: &Problem, line: &str) -> Result<Reply, NoReply> {
        let malformed = |cause: &dyn std::fmt::Display| {
            NoReply::Error(format!("a reply is not in the protocol: {cause}, in {line:.200}"))
        };
        match serde_json::from_str(line) {
            Ok(Response::Answers { answers, exhaustive }) => {
                let read = |answer| {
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
        let lines = self.process.ask(&protocol::request(&problem, MOST_ANSWERS))?;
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
