//! A Prolog system as a solver, through a driver that it reads from its input.

use super::dialect::{Dialect, Writer};
use super::process::{Launch, Process};
use super::shell::piped;
use super::{
    Death, MOST_ANSWERS, NoReply, Options, Profile, Query, Reproducer, Solver, StartError, gprolog,
};
use crate::oracle::formats::protocol;
use crate::oracle::model::{Op, Reply};

const LOAD_DRIVER: &str = "repeat, read(Clause), \
    (Clause == end_of_file -> halt ; Clause == serve -> serve ; assertz(Clause), fail)";

pub struct Prolog {
    dialect: &'static Dialect,
    profile: Profile,
    process: Process,
}

pub fn start(dialect: &'static Dialect, options: &Options) -> Result<Box<dyn Solver>, StartError> {
    let system = dialect.system;
    let goal = match dialect.library {
        Some(library) => format!("use_module(library({library})), {LOAD_DRIVER}"),
        None => LOAD_DRIVER.to_owned(),
    };
    let launch = Launch {
        greeting: [include_str!("drivers/common.pl"), system.driver, "serve."].concat(),
        ends_reply: |line| line.contains("@end "),
        ..Launch::of(system.program, &[system.before_goal, &[&goal]].concat(), options)
    };
    let (process, reply) = Process::start(launch, options)?;
    let profile =
        Profile { program: process.launch().program(), ..dialect.profile(ending(&reply)) };
    Ok(Box::new(Prolog { dialect, profile, process }))
}

impl Prolog {
    /// What to type at the top level to see the answers.
    fn typed(&self, query: &Query) -> String {
        let text = self.spell(query);
        // A top level that reads from a pipe shows one answer only.
        match query.uses(|op| op == Op::Label) {
            true => format!("findall([{}], ({text}), Answers).", query.names().join(",")),
            // SWI-Prolog's would go on to ask whether we want another.
            false if self.dialect.library.is_some() => format!("once(({text}))."),
            false => format!("{text}."),
        }
    }

    fn ask(&mut self, query: &Query, style: &str) -> Result<Vec<String>, NoReply> {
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

fn values(answer: &str) -> Vec<Option<String>> {
    answer.split_terminator('\t').map(|value| (value != "_").then(|| value.to_owned())).collect()
}

impl Solver for Prolog {
    fn profile(&self) -> &Profile {
        &self.profile
    }

    fn solve(&mut self, query: &Query) -> Result<Reply, NoReply> {
        let reply = self.ask(query, "values")?;
        if reply.iter().any(|line| line.contains("Vector too small")) {
            return Err(NoReply::Limit(gprolog::SPARSE.to_owned()));
        }
        match ending(&reply) {
            end @ ("all" | "more") => {
                let problem = self.profile.problem(query);
                let read = |line| protocol::answer(&problem, &values(line), self.profile.floating);
                let answers = answers(&reply).map(read).collect::<Result<_, _>>();
                let answers = answers.map_err(|error| NoReply::Error(error.to_string()))?;
                Ok(Reply { answers, is_exhaustive: end == "all" })
            }
            "timeout" => Err(NoReply::Timeout),
            "resource" => Err(NoReply::Limit("it ran out of memory".to_owned())),
            error => Err(NoReply::Error(error.to_owned())),
        }
    }

    fn late_death(&mut self) -> Option<Death> {
        self.process.late_death()
    }

    fn restart(&mut self) {
        self.process.stop();
    }

    fn spell(&self, query: &Query) -> String {
        let floating = self.profile.floating;
        Writer { dialect: self.dialect, stronger: query.stronger, floating }.goals(&query.goals)
    }

    fn reproduce(&mut self, before: &[Query], query: &Query) -> Reproducer {
        let (system, text) = (self.dialect.system, self.spell(query));
        let typed: Vec<String> = before.iter().chain([query]).map(|it| self.typed(it)).collect();
        let program = self.profile.program.clone();
        let load = self.dialect.library.map(|library| format!("use_module(library({library}))"));
        let mut words = vec![program.as_str()];
        if let Some(load) = &load {
            words.extend(system.before_goal.iter().copied().chain([load.as_str()]));
        }
        let shown = self.ask(query, "shown").ok().filter(|reply| ending(reply) == "all");
        let transcript = shown.map(|reply| {
            let answers = (system.show)(&answers(&reply).collect::<Vec<_>>());
            format!("%! solver {}\n\n{} {text}.\n{answers}", self.dialect.name, system.prompt)
        });
        Reproducer { command: piped(&typed, &words), transcript, ..Reproducer::default() }
    }
}
