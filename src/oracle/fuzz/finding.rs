//! A confirmed fault, as it is saved.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::shrink::size;
use super::signature::Signature;
use super::target::{Kind, Suspect, Target, bindings};
use crate::oracle::solvers::Reproducer;

/// The version of the format of findings and of campaign records.
pub const FORMAT: u32 = 1;

/// Of the faults with one signature, the one with the least rank is kept.
pub type Rank = (usize, usize, String);

pub fn rank(suspect: &Suspect) -> Rank {
    let query = &suspect.case.query;
    let text = format!("{:?} {:?} at {:?}", query.goals, query.objective, suspect.witness());
    (size(&suspect.case).0 + suspect.before.len(), text.len(), text)
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Finding {
    #[serde(flatten)]
    pub signature: Signature,
    pub query: String,
    pub witness: Option<BTreeMap<String, String>>,
    #[serde(default)]
    pub expected: String,
    #[serde(default)]
    pub detail: String,
    pub command: String,
    pub transcript: String,
    /// The texts that are saved beside the transcript, by their extensions.
    #[serde(default)]
    pub files: BTreeMap<String, String>,
    pub rank: Rank,
}

impl Finding {
    pub fn new(suspect: &Suspect, target: &dyn Target, reproducer: Reproducer) -> Finding {
        let Reproducer { command, sent, transcript, files } = reproducer;
        let (identity, query) = (target.identity(), target.spell(&suspect.case.query));
        let before: Vec<String> = suspect.before.iter().map(|it| target.spell(it)).collect();
        let mut detail = suspect.detail.clone();
        if !suspect.repeats {
            detail += "\na fresh process did not die of the same queries";
        }
        let fields = [
            ("pi4 finding, format", FORMAT.to_string()),
            ("kind", suspect.kind.name().to_owned()),
            ("solver", identity.version),
            ("name", identity.name),
            ("program", identity.program),
            ("earlier query", before.join("\n")),
            ("query", query.clone()),
            ("sent", sent.unwrap_or_default()),
            ("witness", suspect.witness_text().unwrap_or_default()),
            ("expected", expectation(suspect)),
            ("detail", detail.clone()),
            ("reproduce", command.clone()),
        ];
        // Whatever a solver says stays inside its comment.
        let comment = |(name, value): &(&str, String)| -> String {
            value
                .lines()
                .map(|it| format!("% {name}: {}\n", it.replace(char::is_control, " ")))
                .collect()
        };
        let header: String = fields.iter().map(comment).collect();
        Finding {
            signature: Signature::of(suspect),
            query,
            witness: suspect.witness(),
            expected: expectation(suspect),
            detail,
            command,
            transcript: format!("{header}\n{}\n", transcript.unwrap_or_default()),
            files: files
                .into_iter()
                .map(|(extension, text)| (extension.to_owned(), text))
                .collect(),
            rank: rank(suspect),
        }
    }

    pub fn witness_text(&self) -> Option<String> {
        self.witness.as_ref().map(bindings)
    }

    /// The name of its transcript.
    pub fn file_name(&self) -> String {
        self.named("p4t")
    }

    /// The name and the text of each file that it is saved in.
    pub fn saved_files(&self) -> impl Iterator<Item = (String, &str)> {
        let others = self.files.iter().map(|(extension, text)| (self.named(extension), &**text));
        [(self.file_name(), &*self.transcript)].into_iter().chain(others)
    }

    /// Made of plain characters only, so that it is safe on any file system.
    fn named(&self, extension: &str) -> String {
        let plain =
            |text: &str| text.replace(|c: char| !c.is_ascii_alphanumeric() && c != '_', "-");
        let features = self.signature.features.iter().map(String::as_str);
        let words: Vec<&str> = [self.signature.kind.name()].into_iter().chain(features).collect();
        format!("{:.200}.{}", plain(&words.join("-")), plain(extension))
    }
}

fn expectation(suspect: &Suspect) -> String {
    let witness = suspect.witness_text();
    match (suspect.kind, witness) {
        (Kind::LostSolution, Some(it)) => {
            format!("an answer that admits {it}, which is a solution")
        }
        (Kind::LostSolution, None) => "an answer, since there is a solution".to_owned(),
        (Kind::FalseSolution, Some(it)) => format!("no answer with {it}, which is no solution"),
        (Kind::FalseSolution, None) => "no answer that lacks a solution".to_owned(),
        (Kind::NotOptimal, Some(it)) => format!("an optimum at least as good as {it}"),
        (Kind::NotOptimal, None) => "an optimum that no solution improves on".to_owned(),
        (Kind::RefusedStep, _) => "steps that the reference accepts".to_owned(),
        (Kind::OrderDependent, _) => "the same result in any order of the goals".to_owned(),
        (Kind::NotMonotonic, _) => "no success where fewer goals fail".to_owned(),
        (Kind::NameDependent, _) => "the same result under any names".to_owned(),
        (Kind::UncheckedDiffers, _) => "the same answers, checked or not".to_owned(),
        (Kind::Crash, _) => "a reply, and no crash".to_owned(),
    }
}
