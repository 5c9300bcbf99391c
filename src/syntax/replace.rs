//! Replacing a file so that no reader ever sees half of it.

use std::io::{self, Write};
use std::path::Path;

use super::{Source, SourceError, Span};

impl Source {
    /// Applies the edits to the file that this text was loaded from, all at once or not at all.
    pub fn save(&self, path: &Path, edits: &[(Span, String)]) -> Result<(), SourceError> {
        let (bytes, name) = (self.edited(edits)?, self.name.clone());
        if Source::load(path)?.text != self.text {
            return Err(SourceError::Changed { name });
        }
        replace_file(path, &bytes).map_err(|cause| SourceError::Write { name, cause })
    }
}

/// Writes a file through a temporary one and a rename, keeping its links and permissions.
pub fn replace_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let existing = path.metadata().ok();
    if existing.as_ref().is_some_and(|file| !file.is_file()) {
        // A rename would replace a device or a pipe instead of writing to it.
        return std::fs::write(&path, bytes);
    }
    if existing.as_ref().is_some_and(|file| file.permissions().readonly()) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let mut file = tempfile::Builder::new()
        .make_in(path.parent().unwrap_or(&path), |name| std::fs::File::create_new(name))?;
    file.write_all(bytes)?;
    if let Some(existing) = existing {
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.as_file().sync_all()?;
    file.persist(&path).map(drop).map_err(|failure| failure.error)
}
