//! A Prolog system as a solver, through a driver that it reads from its input.

use std::time::Duration;

use super::dialect::{Dialect, Writer};
use super::process::{Launch, Process};
use super::{Answer, MOST_ANSWERS, Profile, Reply, Reproducer, Solver, StartError, gprolog, piped};
use crate::oracle::fuzz::{Op, Query};

const LOAD_DRIVER: &str = "repeat, read(Clause), \
    (Clause == end_of_file -> halt ; Clause == serve -> serve ; assertz(Clause), fail)";

pub struct Prolog {
    dialect: &'static Dialect,
    profile: Profile,
    process: Process,
}

impl Prolog {
    pub fn start(dialect: &'static Dialect, timeout: Duration) -> Result<Prolog, StartError> {
        let system = dialect.system;
        let goal = match dialect.library {
            Some(library) => format!("use_module(library({library})), {LOAD_DRIVER}"),
            None => LOAD_DRIVER.to_owned(),
        };
        let arguments = system.before_goal.iter().map(|&word| word.to_owned());
        let launch = Launch {
            program: system.program.to_owned(),
            arguments: arguments.chain([goal]).collect(),
            package: Some(system.package),
            greeting: [include_str!("drivers/common.pl"), system.driver, "serve."].concat(),
            ends_reply: |line| line.contains("@end "),
        };
        let (process, reply) = Process::start(launch, timeout)?;
        Ok(Prolog { dialect, profile: dialect.profile(ending(&reply)), process })
    }

    fn ask(&mut self, query: &Query, style: &str) -> Result<Vec<String>, Reply> {
        let bindings: Vec<String> = query.names().iter().map(|x| format!("'{x}'={x}")).collect();
        let (goal, bindings) = (self.spell(query), bindings.join(","));
        self.process.ask(&format!("case(({goal}), [{bindings}], {MOST_ANSWERS}, {style})."))
    }
}

fn ending(reply: &[String]) -> &str {
    reply.last().and_then(|line| line.split_once("@end ")).map_or("", |(_, end)| end)
}

fn answers(reply: &[String]) -> impl Iterator<Item = &str> {
    reply.iter().filter_map(|line| line.strip_prefix("@answer "))
}

fn values(answer: &str) -> Answer {
    answer.split_terminator('\t').map(|value| (value != "_").then(|| value.to_owned())).collect()
}

impl Solver for Prolog {
    fn profile(&self) -> &Profile {
        &self.profile
    }

    fn solve(&mut self, query: &Query) -> Reply {
        let reply = match self.ask(query, "values") {
            Ok(reply) => reply,
            Err(failure) => return failure,
        };
        if reply.iter().any(|line| line.contains("Vector too small")) {
            return Reply::Limit(gprolog::SPARSE.to_owned());
        }
        match ending(&reply) {
            end @ ("all" | "more") => Reply::Answers {
                answers: answers(&reply).map(values).collect(),
                exhaustive: end == "all",
            },
            "timeout" => Reply::Timeout,
            "resource" => Reply::Limit("it ran out of memory".to_owned()),
            error => Reply::Error(error.to_owned()),
        }
    }

    fn restart(&mut self) {
        self.process.stop();
    }

    fn spell(&self, query: &Query) -> String {
        let floating = self.profile.floating;
        Writer { dialect: self.dialect, stronger: query.stronger, floating }.goals(&query.goals)
    }

    fn reproduce(&mut self, query: &Query) -> Reproducer {
        let (system, text) = (self.dialect.system, self.spell(query));
        // A top level that reads from a pipe shows one answer only.
        let typed = match query.uses(|op| op == Op::Label) {
            true => format!("findall([{}], ({text}), Answers).", query.names().join(",")),
            // SWI-Prolog's would go on to ask whether we want another.
            false if self.dialect.library.is_some() => format!("once(({text}))."),
            false => format!("{text}."),
        };
        let load = self.dialect.library.map(|library| format!("use_module(library({library}))"));
        let mut words = vec![system.program];
        if let Some(load) = &load {
            words.extend(system.before_goal.iter().copied().chain([load.as_str()]));
        }
        let shown = self.ask(query, "shown").ok().filter(|reply| ending(reply) == "all");
        let transcript = shown.map(|reply| {
            let answers = (system.show)(&answers(&reply).collect::<Vec<_>>());
            format!("%! solver {}\n\n{} {text}.\n{answers}", self.dialect.name, system.prompt)
        });
        Reproducer { command: piped(&[&typed], &words), transcript }
    }
}
