//! A solver that is a Python library. Each model becomes a stand-alone script, which prints as a
//! solver of FlatZinc does. One interpreter runs script after script.

use indexmap::IndexSet;

use super::flatzinc::{Backend, Input, Request, reply_to, solver, write};
use super::process::{Launch, Process};
use super::shell::shell_words;
use super::table::Entry;
use super::{NoReply, Options, Run, Solver, StartError};
use crate::oracle::formats::flatzinc::document::Document;
use crate::oracle::formats::flatzinc::python::Library;
use crate::oracle::formats::flatzinc::{self, COMPLETE, Style, UNSATISFIABLE, Vocabulary};
use crate::oracle::formats::model_file::ModelFile;
use crate::oracle::model::{Expr, Value};
use crate::syntax::Source;

const RUNNER: &str = include_str!("drivers/runner.py");

pub struct Package {
    pub entry: &'static Entry,
    pub title: &'static str,
    /// Its name for pip, and the module that it installs.
    pub distribution: &'static str,
    pub module: &'static str,
    pub library: Library,
    /// Words of the errors by which it refuses what its manual rules out.
    pub limits: &'static [&'static str],
}

struct Interpreter {
    package: &'static Package,
    process: Process,
}

pub fn start(package: &'static Package, options: &Options) -> Result<Box<dyn Solver>, StartError> {
    let launch = Launch {
        environment: vec![("RUST_BACKTRACE", "0"), ("OPENBLAS_NUM_THREADS", "1")],
        ends_reply: |line| line.starts_with("%end"),
        is_users_own: false,
        ..Launch::of(
            "python3",
            &["-B", "-c", RUNNER, package.module, package.distribution],
            options,
        )
    };
    let program = launch.program();
    let (process, greeting) = Process::start(launch, options)?;
    let Some(number) = greeting.last().and_then(|line| line.strip_prefix("%end version ")) else {
        let program = format!("the Python package {}", package.distribution);
        return Err(StartError::Missing { program, install: package.entry.install });
    };
    let version = format!("{} {number}", package.title);
    Ok(solver(Interpreter { package, process }, package.entry.name, &version, program))
}

impl Interpreter {
    /// The script knows the variables by names of ours, so none of the model's reaches Python.
    fn output_for(&mut self, source: &Source, request: Request) -> Result<String, NoReply> {
        let model =
            flatzinc::read(source).map_err(|error| NoReply::Error(error.message.clone()))?;
        let problem = model.questions().iter().find_map(|it| it.problem.as_ref().ok());
        let problem = problem.ok_or(NoReply::Unknown)?;
        let document = write(problem, &self.vocabulary(), Style::default())?;
        let run = self.input(&document, request).map(|input| self.run(&input, request));
        let Run { output, failure } = run.ok_or(NoReply::Unknown)?;
        let reply =
            failure.map_or_else(|| reply_to(&document, &output, problem.variables.len()), Err)?;
        let shown = reply.answers.iter().map(|answer| {
            let point: Option<Vec<Expr>> = answer.iter().map(Value::fixed).collect();
            point.map(|point| model.show(0, &point)).ok_or(NoReply::Unknown)
        });
        // The script also tells apart solutions that differ only in unprinted variables.
        let mut shown =
            shown.collect::<Result<IndexSet<String>, _>>()?.into_iter().collect::<String>();
        if reply.is_exhaustive {
            shown += &format!("{}\n", if shown.is_empty() { UNSATISFIABLE } else { COMPLETE });
        }
        Ok(shown)
    }
}

impl Backend for Interpreter {
    fn vocabulary(&self) -> Vocabulary {
        self.package.library.vocabulary()
    }

    fn input(&self, document: &Document, request: Request) -> Option<Input> {
        let most = Some(request.most).filter(|_| request.wants_all);
        let text = self.package.library.script(document, most, request.style)?;
        Some(Input { extension: "py", text })
    }

    fn run(&mut self, input: &Input, _: Request) -> Run {
        let mut lines = match self.process.ask(&serde_json::json!(input.text).to_string()) {
            Ok(lines) => lines,
            Err(failure) => return failure.into(),
        };
        let last = lines.pop().unwrap_or_default();
        let Some(error) = last.strip_prefix("%end error ") else {
            return Run {
                output: lines.into_iter().map(|line| line + "\n").collect(),
                failure: None,
            };
        };
        match self.package.limits.iter().find(|limit| error.contains(**limit)) {
            Some(limit) => NoReply::Limit(format!("it refuses the model ({limit})")).into(),
            None => NoReply::Error(format!("{error:.200}")).into(),
        }
    }

    fn run_model(&mut self, model: &Source, request: Request) -> Run {
        self.output_for(model, request)
            .map_or_else(Run::from, |output| Run { output, failure: None })
    }

    fn command(&self, file: &str, _: Request) -> String {
        shell_words(&[&self.process.launch().program(), file])
    }

    fn restart(&mut self) {
        self.process.stop();
    }
}
