//! Any solver, through JSON Lines on a pipe. The protocol is in `docs/fuzzing.md`.

use std::collections::BTreeMap;
use std::time::Duration;

use serde::Deserialize;
use serde_json::{Value, json};

use super::process::{Launch, Process};
use super::{Declared, MOST_ANSWERS, Profile, Reply, Reproducer, Solver, StartError, piped};
use crate::oracle::fuzz::{Expr, Query};

const GREETING: &str = r#"{"protocol":1}"#;

#[derive(Deserialize)]
#[serde(tag = "result", rename_all = "lowercase")]
enum Response {
    Answers { answers: Vec<BTreeMap<String, Value>>, exhaustive: bool },
    Unknown,
    Limit { message: String },
    Error { message: String },
}

pub struct Command {
    words: Vec<String>,
    profile: Profile,
    process: Process,
}

impl Command {
    /// `command` is a file, or else a program and its arguments with spaces between them.
    pub fn start(command: &str, timeout: Duration) -> Result<Command, StartError> {
        let words: Vec<String> = match std::path::Path::new(command).is_file() {
            true => vec![command.to_owned()],
            false => command.split_whitespace().map(str::to_owned).collect(),
        };
        let (program, arguments) =
            words.split_first().ok_or_else(|| StartError::UnknownName("cmd:".to_owned()))?;
        let launch = Launch {
            program: program.clone(),
            arguments: arguments.to_vec(),
            package: None,
            greeting: GREETING.to_owned(),
            ends_reply: |_| true,
        };
        let (process, reply) = Process::start(launch, timeout)?;
        let profile = profile(&reply.concat())
            .map_err(|cause| StartError::Greeting { program: program.clone(), cause })?;
        Ok(Command { words, profile, process })
    }
}

fn profile(line: &str) -> Result<Profile, String> {
    let declared = serde_json::from_str::<Declared>(line);
    declared.map_err(|error| format!("its first line is no profile: {error}"))?.profile()
}

fn request(query: &Query) -> String {
    let variables = query.names().into_iter().zip(&query.variables);
    let variables: Vec<Value> =
        variables.map(|(name, sort)| json!({"name": name, "sort": sort})).collect();
    let constraints: Vec<Value> = query.goals.iter().map(term).collect();
    json!({"variables": variables, "constraints": constraints, "max_answers": MOST_ANSWERS})
        .to_string()
}

fn term(expr: &Expr) -> Value {
    let all = |terms: &[Expr]| terms.iter().map(term).collect::<Vec<_>>();
    match (expr, expr.elements()) {
        (_, Some(elements)) => json!({"list": elements.into_iter().map(term).collect::<Vec<_>>()}),
        (Expr::Var(variable), _) => json!({"var": Query::name(*variable)}),
        (Expr::Num(number), _) => json!({"num": number.to_string()}),
        (Expr::Tree(label, arguments), _) => json!({"tree": label.name(), "args": all(arguments)}),
        (Expr::Op(op, arguments), _) => json!({"op": op.name(), "args": all(arguments)}),
    }
}

fn reply(query: &Query, line: &str) -> Reply {
    let names = query.names();
    match serde_json::from_str(line) {
        Ok(Response::Answers { answers, exhaustive }) => {
            let text = |value: &Value| match value {
                Value::Null => None,
                Value::String(text) => Some(text.clone()),
                Value::Bool(truth) => Some(u8::from(*truth).to_string()),
                other => Some(other.to_string()),
            };
            let values = |answer: &BTreeMap<String, Value>| {
                names.iter().map(|name| answer.get(name).and_then(text)).collect()
            };
            Reply::Answers { answers: answers.iter().map(values).collect(), exhaustive }
        }
        Ok(Response::Unknown) => Reply::Unknown,
        Ok(Response::Limit { message }) => Reply::Limit(message),
        Ok(Response::Error { message }) => Reply::Error(message),
        Err(error) => Reply::Error(format!("a reply is not in the protocol: {error}")),
    }
}

impl Solver for Command {
    fn profile(&self) -> &Profile {
        &self.profile
    }

    fn solve(&mut self, query: &Query) -> Reply {
        let reply = match self.process.ask(&request(query)) {
            Ok(lines) => reply(query, &lines.concat()),
            Err(failure) => failure,
        };
        // After a stray line, each later reply would be taken for the answer to the wrong query.
        if matches!(&reply, Reply::Error(message) if message.starts_with("a reply is not")) {
            self.restart();
        }
        reply
    }

    fn restart(&mut self) {
        self.process.stop();
    }

    fn spell(&self, query: &Query) -> String {
        query.in_prolog4()
    }

    fn reproduce(&mut self, query: &Query) -> Reproducer {
        let command = piped(&[GREETING, &request(query)], &self.words);
        Reproducer { command, transcript: None }
    }
}
