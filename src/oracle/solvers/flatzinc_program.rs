//! A program that takes a file of FlatZinc, with the standard flag `-a`.

use super::flatzinc::{Backend, Input, Request};
use super::process::Launch;
use super::shell::shell_words;
use super::{NoReply, Options, Run};
use crate::oracle::formats::flatzinc::document::Document;
use crate::oracle::formats::flatzinc::{self, SEPARATOR, Vocabulary};
use crate::syntax::Source;

/// How solvers say that a number is beyond their range.
const LIMITS: [&str; 3] = ["out of limits", "invalid integer literal", "integer overflow"];
/// Gecode's manual says of some constraints that they take no variable twice.
const REPEATED: &str = "same variable multiply";
/// The exit code of a Rust program that panics. A shell gives codes above 128 for signals.
const PANIC_CODE: u32 = 101;

#[derive(Clone)]
pub struct Program {
    pub launch: Launch,
    pub options: Options,
    pub vocabulary: fn(&Program) -> Vocabulary,
    /// What it is given for a document.
    pub input: fn(&Document) -> Option<Input>,
    /// Whether it gets a model's own text, and not what `input` makes of it.
    pub takes_as_it_is: fn(&Source, &Document) -> bool,
}

pub fn as_text(document: &Document) -> Option<Input> {
    document.text().map(|text| Input { extension: "fzn", text })
}

impl Program {
    pub fn new(
        launch: Launch,
        options: &Options,
        vocabulary: fn(&Program) -> Vocabulary,
    ) -> Program {
        Program {
            launch: Launch { ends_reply: |line| line.trim() == SEPARATOR, ..launch },
            options: options.clone(),
            vocabulary,
            input: as_text,
            takes_as_it_is: |source, _| !flatzinc::is_json(source),
        }
    }

    fn launch(&self, request: Request) -> Launch {
        let mut launch = self.launch.clone();
        let is_told =
            |word: &String| ["-a", "-n", "{}", "--all-solutions"].contains(&word.as_str());
        if request.wants_all && !launch.words.iter().any(is_told) {
            launch.words.push("-a".to_owned());
        }
        launch
    }

    pub fn run_text(&self, extension: &str, text: &str, request: Request) -> Run {
        let run = self.launch(request).run_on_file(extension, text, request.most, &self.options);
        Run { failure: run.failure.map(sorted_out), ..run }
    }
}

/// A solver that exits with a small code has refused the model, and not crashed.
fn sorted_out(failure: NoReply) -> NoReply {
    let NoReply::Died(death) = &failure else { return failure };
    let code = death.way().strip_prefix("exit-").and_then(|code| code.parse::<u32>().ok());
    let words = format!("{}\n{}", death.errors, death.output);
    let complaint = words.lines().find(|line| line.to_lowercase().contains("error"));
    let complaint =
        complaint.or(words.lines().find(|line| !line.is_empty())).unwrap_or(&death.status);
    match code {
        _ if LIMITS.iter().any(|limit| words.contains(limit)) => {
            NoReply::Limit("a number is beyond the solver's integers".to_owned())
        }
        _ if words.contains(REPEATED) => NoReply::Limit("it takes no variable twice there".into()),
        Some(..PANIC_CODE) => NoReply::Error(format!("{:.200}", complaint.trim())),
        _ => failure,
    }
}

impl Backend for Program {
    fn vocabulary(&self) -> Vocabulary {
        (self.vocabulary)(self)
    }

    fn input(&self, document: &Document, _: Request) -> Option<Input> {
        (self.input)(document)
    }

    fn run(&mut self, input: &Input, request: Request) -> Run {
        self.run_text(input.extension, &input.text, request)
    }

    fn run_model(&mut self, model: &Source, request: Request) -> Run {
        let input = match flatzinc::parse(model) {
            Ok(document) if !(self.takes_as_it_is)(model, &document) => (self.input)(&document),
            _ => {
                let extension = if flatzinc::is_json(model) { "fzn.json" } else { "fzn" };
                return self.run_text(extension, &model.text, request);
            }
        };
        match input {
            Some(input) => self.run(&input, request),
            None => NoReply::Limit("the model has a name or a set that only JSON can hold".into())
                .into(),
        }
    }

    fn command(&self, file: &str, request: Request) -> String {
        shell_words(&self.launch(request).words_for(file))
    }
}
