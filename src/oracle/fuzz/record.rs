//! The record of a campaign: its counts, its coverage and one finding for each group.
//! Records add up in any order, so threads and shards give what a single run gives.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use serde::{Deserialize, Serialize};

use super::coverage::Coverage;
use super::finding::{FORMAT, Finding, Rank};
use super::signature::Signature;
use super::tally::Tally;
use crate::syntax::{Source, SourceError, replace_file};

const FILE_NAME: &str = "campaign.json";

#[derive(Debug, thiserror::Error)]
pub enum RecordError {
    #[error("error: cannot read {}: {cause}", path.display())]
    Read { path: PathBuf, cause: io::Error },
    #[error(transparent)]
    Encoding(#[from] SourceError),
    #[error("error: cannot write {}: {cause}", path.display())]
    Write { path: PathBuf, cause: io::Error },
    #[error("error: {} is not the record of a campaign: {cause}", path.display())]
    Malformed { path: PathBuf, cause: serde_json::Error },
    #[error("error: {} has format {found}, and this pi4 reads format {FORMAT}", path.display())]
    Format { path: PathBuf, found: u32 },
    #[error("error: one record is about {0} and another about {1}")]
    OtherSolver(String, String),
    #[error("error: {0} is there twice")]
    Repeated(String),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Record {
    pub format: u32,
    pub solver: String,
    pub version: String,
    /// The seed and the shard of each run that it holds.
    pub runs: BTreeSet<String>,
    pub findings: Vec<Finding>,
    pub tally: Tally,
    pub coverage: Coverage,
}

impl Record {
    /// Reads a record, or the record in a directory.
    pub fn load(path: &Path) -> Result<Record, RecordError> {
        #[derive(Deserialize)]
        struct Header {
            format: u32,
        }
        let path = if path.is_dir() { path.join(FILE_NAME) } else { path.to_owned() };
        let bytes =
            fs::read(&path).map_err(|cause| RecordError::Read { path: path.clone(), cause })?;
        let bytes = Source::decode(path.display().to_string(), &bytes)?.text.into_bytes();
        let malformed = |cause| RecordError::Malformed { path: path.clone(), cause };
        match serde_json::from_slice(&bytes).map_err(malformed)? {
            Header { format: FORMAT } => serde_json::from_slice(&bytes).map_err(malformed),
            Header { format } => Err(RecordError::Format { path, found: format }),
        }
    }

    /// Writes the record and the files of each finding, and removes those of `replaced`.
    pub fn save(&self, directory: &Path, replaced: &[Finding]) -> Result<(), RecordError> {
        let failed = |path: &Path| {
            let path = path.to_owned();
            move |cause| RecordError::Write { path, cause }
        };
        fs::create_dir_all(directory).map_err(failed(directory))?;
        let files: Vec<_> = self.findings.iter().flat_map(Finding::saved_files).collect();
        for (name, text) in &files {
            let path = directory.join(name);
            if fs::read(&path).ok().as_deref() != Some(text.as_bytes()) {
                replace_file(&path, text.as_bytes()).map_err(failed(&path))?;
            }
        }
        let path = directory.join(FILE_NAME);
        let text = serde_json::to_vec(self).map_err(io::Error::from).map_err(failed(&path))?;
        replace_file(&path, &text).map_err(failed(&path))?;
        for (name, _) in replaced.iter().flat_map(Finding::saved_files) {
            if files.iter().all(|(kept, _)| *kept != name) {
                let _ = fs::remove_file(directory.join(name));
            }
        }
        Ok(())
    }

    /// Whether a fault would start a group, or stand better for one.
    pub fn wants(&self, signature: &Signature, rank: &Rank) -> bool {
        !self.findings.iter().any(|kept| {
            kept.signature.explains(signature)
                && (kept.signature != *signature || kept.rank <= *rank)
        })
    }

    /// Gives the findings that the new one replaces.
    pub fn add(&mut self, finding: Finding) -> Vec<Finding> {
        if !self.wants(&finding.signature, &finding.rank) {
            return Vec::new();
        }
        let is_explained = |kept: &mut Finding| finding.signature.explains(&kept.signature);
        let replaced = self.findings.extract_if(.., is_explained).collect();
        self.findings.push(finding);
        self.findings.sort_by(|a, b| a.signature.cmp(&b.signature));
        replaced
    }

    pub fn merge(&mut self, other: Record) -> Result<(), RecordError> {
        if (&self.solver, &self.version) != (&other.solver, &other.version) {
            let title = |record: &Record| format!("{} ({})", record.solver, record.version);
            return Err(RecordError::OtherSolver(title(self), title(&other)));
        }
        if let Some(run) = self.runs.intersection(&other.runs).next() {
            return Err(RecordError::Repeated(run.clone()));
        }
        self.runs.extend(other.runs);
        self.tally.absorb(other.tally);
        self.coverage.absorb(other.coverage);
        other.findings.into_iter().for_each(|finding| drop(self.add(finding)));
        Ok(())
    }

    pub fn explains(&self, finding: &Finding) -> bool {
        self.findings.iter().any(|known| known.signature.explains(&finding.signature))
    }
}
