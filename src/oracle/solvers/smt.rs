//! Z3 and cvc5. For fuzzing, one process answers query after query.

use super::process::{Launch, Process};
use super::smt_command::{self, PREAMBLE, SmtCommand};
use super::table::Entry;
use super::{Death, NoReply, Options, Profile, Query, Reproducer, Run, Solver, StartError};
use crate::oracle::formats::Format;
use crate::oracle::formats::smtlib::{edit, value_list};
use crate::oracle::model::Reply;
use crate::syntax::Source;

pub const Z3_ENTRY: Entry = Entry {
    name: "z3",
    install: "Debian and Ubuntu have it in the package z3",
    start: |_, options| Smt::start(&Z3, options),
};

pub const CVC5_ENTRY: Entry = Entry {
    name: "cvc5",
    install: "Debian and Ubuntu have it in the package cvc5",
    start: |_, options| Smt::start(&CVC5, options),
};

struct System {
    program: &'static str,
    /// The arguments for every query of the fuzzer, and those that make it read its input.
    fuzzing: &'static [&'static str],
    piped: &'static [&'static str],
    /// Bounds the work on the next problem by a count, which unlike a clock is the same everywhere.
    effort: &'static str,
    /// The argument for a model after each `sat`, and any that a second `check-sat` needs.
    with_models: &'static str,
    incremental: Option<&'static str>,
}

const Z3: System = System {
    program: "z3",
    fuzzing: &[],
    piped: &["-in"],
    effort: "(set-option :rlimit 100000)",
    with_models: "-model",
    incremental: None,
};

const CVC5: System = System {
    program: "cvc5",
    fuzzing: &["--incremental", "--rlimit-per=10000"],
    piped: &["--lang=smt2"],
    effort: "",
    with_models: "--dump-models",
    incremental: Some("--incremental"),
};

const END: &str = r#"(echo "@end")"#;

struct Smt {
    system: &'static System,
    process: Process,
    /// The same solver, started for one file.
    on_files: SmtCommand,
}

impl Smt {
    fn start(system: &'static System, options: &Options) -> Result<Box<dyn Solver>, StartError> {
        let launch = Launch {
            greeting: format!("{PREAMBLE}(get-info :version){END}"),
            ends_reply: |line| line.contains("@end"),
            ..Launch::of(system.program, &[system.piped, system.fuzzing].concat(), options)
        };
        let (process, reply) = Process::start(launch, options)?;
        let number = reply.iter().find_map(|line| line.split('"').nth(1)).unwrap_or_default();
        let version = format!("{} {number}", system.program);
        let profile = smt_command::profile(system.program, &version, process.launch().program());
        let on_files = SmtCommand {
            profile: Profile { learns: true, ..profile },
            launch: Launch::of(system.program, system.fuzzing, options),
            options: options.clone(),
        };
        Ok(Box::new(Smt { system, process, on_files }))
    }

    /// The lines that put a query on a level of its own, and the one that asks for its values.
    fn question(&self, query: &Query) -> Result<(Vec<String>, Option<String>), NoReply> {
        let commands = self.on_files.commands(query)?;
        let lines =
            [format!("(push 1){}", self.system.effort)].into_iter().chain(commands.question());
        Ok((lines.collect(), commands.value_request))
    }

    fn ask(&mut self, commands: &str) -> Result<Vec<String>, NoReply> {
        let mut reply = self.process.ask(&format!("{commands}{END}"))?;
        reply.pop();
        match reply.iter().find(|line| line.starts_with("(error")) {
            // A command may have been skipped, so the solver's state is no longer known.
            Some(error) => {
                self.restart();
                let is_spent = error.contains("resource") || error.contains("canceled");
                Err(if is_spent { NoReply::Unknown } else { NoReply::Error(error.clone()) })
            }
            None => Ok(reply),
        }
    }
}

impl Solver for Smt {
    fn profile(&self) -> &Profile {
        &self.on_files.profile
    }

    fn solve(&mut self, query: &Query) -> Result<Reply, NoReply> {
        let (lines, value_request) = self.question(query)?;
        let status = self.ask(&lines.concat())?.pop().unwrap_or_default();
        let model = |values| Reply { answers: vec![values], is_exhaustive: false };
        let reply = match (status.as_str(), value_request) {
            ("unsat", _) => Ok(Reply { answers: Vec::new(), is_exhaustive: true }),
            ("sat", None) => Ok(model(Vec::new())),
            ("sat", Some(request)) => {
                let text = self.ask(&request)?.join("\n");
                let values = value_list(&text).filter(|it| it.len() == query.variables.len());
                values
                    .map(model)
                    .ok_or_else(|| NoReply::Error(format!("these are no values: {text:.200}")))
            }
            _ => Err(NoReply::Unknown),
        };
        self.ask("(pop 1)")?;
        reply
    }

    fn run_model(&mut self, format: Format, model: &Source, _: usize) -> Option<Run> {
        let script = (format == Format::SmtLib).then(|| edit::for_solver(model))?;
        let is_incremental = script.matches("check-sat").count() > 1 || script.contains("push");
        let incremental = self.system.incremental.filter(|_| is_incremental);
        let arguments: Vec<&str> =
            [self.system.with_models].into_iter().chain(incremental).collect();
        let launch = Launch::of(self.system.program, &arguments, &self.on_files.options);
        Some(self.on_files.run(&launch, &script))
    }

    fn restart(&mut self) {
        self.process.stop();
    }

    fn spell(&self, query: &Query) -> String {
        self.on_files.spell(query)
    }

    fn late_death(&mut self) -> Option<Death> {
        self.process.late_death()
    }

    fn reproduce(&mut self, before: &[Query], query: &Query) -> Reproducer {
        let Ok((last, value_request)) = self.question(query) else { return Reproducer::default() };
        let mut lines = vec![PREAMBLE.to_owned()];
        lines.extend(
            before.iter().flat_map(|it| self.question(it)).map(|it| it.0.concat() + "(pop 1)"),
        );
        lines.extend(last.iter().cloned().chain(value_request));
        Reproducer { sent: Some(last.concat()), ..self.on_files.reproducer(&lines) }
    }
}
