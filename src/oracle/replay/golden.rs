//! The transcripts of `golden/` and their programs, embedded in the binary.

use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};

use include_dir::{Dir, include_dir};

use crate::syntax::{Source, SourceError};

/// The paper's 75 queries lie directly in it, and all others in its subfolders.
pub const FOLDER: &str = "golden";
static FILES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/golden");

/// Every embedded transcript, those of subfolders too, by its path in the project.
pub fn transcripts() -> Vec<PathBuf> {
    let (mut folders, mut paths) = (vec![&FILES], Vec::new());
    while let Some(folder) = folders.pop() {
        folders.extend(folder.dirs());
        paths.extend(folder.files().map(|file| Path::new(FOLDER).join(file.path())));
    }
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "p4t"));
    paths.sort();
    paths
}

/// Reads an embedded file, and never one on disk.
pub fn load(path: &Path) -> Result<Source, SourceError> {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir => drop(plain.pop()),
            other => plain.push(other),
        }
    }
    let name = plain.display().to_string();
    match plain.strip_prefix(FOLDER).ok().and_then(|inside| FILES.get_file(inside)) {
        Some(file) => Source::decode(name, file.contents()),
        None => Err(SourceError::Read { name, cause: ErrorKind::NotFound.into() }),
    }
}
