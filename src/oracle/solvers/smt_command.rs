//! Any program that reads a file of SMT-LIB. It is started anew for each script.

use super::process::Launch;
use super::shell::{printed, shell_words};
use super::table::Entry;
use super::{NoReply, Options, Profile, Query, Reproducer, Run, Solver, StartError};
use crate::oracle::formats::Format;
use crate::oracle::formats::model_file::{ModelFile, Remark};
use crate::oracle::formats::smtlib::{self, SPELLINGS, Writer, edit};
use crate::oracle::model::{Reply, Sort};
use crate::syntax::Source;

pub const ENTRY: Entry = Entry { name: "smt:COMMAND", install: "", start };

pub const PREAMBLE: &str = "(set-option :produce-models true)(set-logic ALL)";

pub struct SmtCommand {
    pub profile: Profile,
    pub launch: Launch,
    pub options: Options,
}

/// A query as commands.
pub struct Commands {
    pub declarations: Vec<String>,
    pub assertions: Vec<String>,
    pub value_request: Option<String>,
}

fn start(command: &str, options: &Options) -> Result<Box<dyn Solver>, StartError> {
    let launch = Launch::of_command(command, options);
    let words = shell_words(&launch.words);
    Ok(Box::new(SmtCommand {
        profile: profile("smt", &words, words.clone()),
        launch,
        options: options.clone(),
    }))
}

pub fn profile(name: &str, version: &str, program: String) -> Profile {
    let ops = SPELLINGS.iter().map(|spelling| spelling.0).collect();
    let profile = Profile::new(name, version, &[Sort::Int, Sort::Real, Sort::Bool], ops);
    Profile { program, well_behaved: true, ..profile }
}

impl Commands {
    /// The lines that ask whether there is a solution.
    pub fn question(&self) -> Vec<String> {
        [&self.declarations[..], &self.assertions, &["(check-sat)".to_owned()]].concat()
    }
}

impl SmtCommand {
    pub fn commands(&self, query: &Query) -> Result<Commands, NoReply> {
        let problem = self.profile.problem(query);
        let writer = Writer { problem: &problem, numbers: query.sort };
        let unwritable = || NoReply::Limit("an operation has no spelling in SMT-LIB".to_owned());
        let assertions = writer.assertions().ok_or_else(unwritable)?;
        Ok(Commands {
            declarations: writer.declarations(),
            assertions,
            value_request: writer.value_request(),
        })
    }

    /// After an error that it has printed, a solver exits with 1. The output then speaks for itself.
    pub fn run(&self, launch: &Launch, script: &str) -> Run {
        let run = launch.run_on_file("smt2", script, usize::MAX, &self.options);
        let has_complained =
            |it: &NoReply| matches!(it, NoReply::Died(death) if death.way() == "exit-1");
        let failure =
            run.failure.filter(|it| !(has_complained(it) && run.output.contains("(error")));
        Run { failure, ..run }
    }

    /// A script and the solver's output for it, as the files of a finding.
    pub fn reproducer(&self, lines: &[String]) -> Reproducer {
        let script = lines.join("\n") + "\n";
        let short_command = shell_words(&self.launch.words_for("case.smt2"));
        let command = format!("{} > case.smt2 && {short_command}", printed(lines));
        let output = self.run(&self.launch, &script).output;
        let script = format!(
            "{script}; run, as case.smt2: {}\n",
            short_command.replace(char::is_control, " ")
        );
        Reproducer {
            command,
            files: vec![("out", output), ("smt2", script)],
            ..Reproducer::default()
        }
    }

    fn script(&self, query: &Query) -> Result<Vec<String>, NoReply> {
        let commands = self.commands(query)?;
        Ok([PREAMBLE.to_owned()]
            .into_iter()
            .chain(commands.question())
            .chain(commands.value_request)
            .collect())
    }
}

impl Solver for SmtCommand {
    fn profile(&self) -> &Profile {
        &self.profile
    }

    fn solve(&mut self, query: &Query) -> Result<Reply, NoReply> {
        let source = Source::new("the script", self.script(query)?.join("\n") + "\n");
        let Run { output, failure } = self.run(&self.launch, &source.text);
        failure.map_or(Ok(()), Err)?;
        let responses = smtlib::read(&source)
            .and_then(|it| it.read_output(&Source::new("the output", output.as_str())));
        let response = responses
            .map_err(|error| NoReply::Error(error.message.clone()))?
            .pop()
            .ok_or(NoReply::Unknown)?;
        match response.remark {
            Some(Remark::GaveUp(_)) if output.lines().any(|line| line.trim() == "unknown") => {
                Err(NoReply::Unknown)
            }
            Some(Remark::GaveUp(reason)) => Err(NoReply::Error(reason)),
            _ => {
                let mut reply = response.reply;
                // The script's variables are those of the query, and then their values as asked.
                let count = query.variables.len();
                reply
                    .answers
                    .iter_mut()
                    .for_each(|it| *it = it.iter().skip(count).take(count).cloned().collect());
                Ok(reply)
            }
        }
    }

    fn run_model(&mut self, format: Format, model: &Source, _: usize) -> Option<Run> {
        (format == Format::SmtLib).then(|| self.run(&self.launch, &edit::for_solver(model)))
    }

    fn restart(&mut self) {}

    fn spell(&self, query: &Query) -> String {
        self.commands(query).map(|it| it.assertions.concat()).unwrap_or_default()
    }

    fn reproduce(&mut self, _: &[Query], query: &Query) -> Reproducer {
        self.script(query).map(|lines| self.reproducer(&lines)).unwrap_or_default()
    }
}
