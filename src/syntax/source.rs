//! Source texts: decoding files as people save them, and writing them back the same way.

use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;
use std::sync::OnceLock;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::{Diagnostic, Numbers, Span};

const MAX_FILE_MIB: u64 = 256;

/// A named text whose lines all end in `\n`.
#[derive(Clone, Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
    /// How many lines came before this text, when it is a piece of a stream.
    pub lines_before: usize,
    encoding: &'static Encoding,
    byte_order_mark: bool,
    /// How each line ended in the file. Empty when they all ended in `\n`.
    line_ends: Vec<&'static str>,
    line_starts: OnceLock<Vec<usize>>,
    /// Where the text says that its numbers are binary64 from there on.
    pub(super) binary64_from: OnceLock<usize>,
}

#[derive(Debug, thiserror::Error)]
pub enum SourceError {
    #[error("error: cannot read {name}: {cause}")]
    Read { name: String, cause: io::Error },
    #[error("error: cannot write {name}: {cause}")]
    Write { name: String, cause: io::Error },
    #[error("error: {name} is larger than the limit of {MAX_FILE_MIB} MiB")]
    TooLarge { name: String },
    #[error("error: {name} holds NUL characters, so it is not text in UTF-8, UTF-16 or Latin-1")]
    Binary { name: String },
    #[error("error: {name} starts as {encoding} but is cut short or damaged")]
    Malformed { name: String, encoding: &'static str },
    #[error("error: line {line} of {name} is not in UTF-8 like the rest; save it all as UTF-8")]
    Mixed { name: String, line: usize },
    #[error("error: {name} is in UTF-32; save it as UTF-8")]
    Utf32 { name: String },
    #[error("error: the new text of {name} does not fit its encoding; save the file as UTF-8")]
    Unencodable { name: String },
    #[error("error: {name} was changed by someone else, so it is left as it is")]
    Changed { name: String },
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        let mut text: String = text.into();
        let mut line_ends = Vec::new();
        if text.contains('\r') {
            line_ends = line_ends_of(&text);
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        let (name, line_starts) = (name.into(), OnceLock::new());
        Source {
            name,
            text,
            lines_before: 0,
            encoding: UTF_8,
            byte_order_mark: false,
            line_ends,
            line_starts,
            binary64_from: OnceLock::new(),
        }
    }

    /// The text with all its numerals read in one way.
    pub fn with(self, numbers: Numbers) -> Source {
        let start = (numbers == Numbers::Binary64).then_some(0);
        Source { binary64_from: start.map_or_else(OnceLock::new, OnceLock::from), ..self }
    }

    /// How a numeral at this offset is read. In a transcript, it is known once that is parsed.
    pub fn numbers_at(&self, offset: usize) -> Numbers {
        let is_binary64 = self.binary64_from.get().is_some_and(|&start| start <= offset);
        if is_binary64 { Numbers::Binary64 } else { Numbers::Exact }
    }

    pub fn load(path: &Path) -> Result<Source, SourceError> {
        let name = path.display().to_string();
        match std::fs::File::open(path) {
            Ok(file) => Source::read(name, file),
            Err(cause) => Err(SourceError::Read { name, cause }),
        }
    }

    /// Reads a stream to its end.
    pub fn read(name: impl Into<String>, input: impl Read) -> Result<Source, SourceError> {
        let (name, mut bytes) = (name.into(), Vec::new());
        match input.take((MAX_FILE_MIB << 20) + 1).read_to_end(&mut bytes) {
            Err(cause) => Err(SourceError::Read { name, cause }),
            Ok(size) if size as u64 > MAX_FILE_MIB << 20 => Err(SourceError::TooLarge { name }),
            Ok(_) => Source::decode(name, &bytes),
        }
    }

    pub fn decode(name: impl Into<String>, bytes: &[u8]) -> Result<Source, SourceError> {
        let name = name.into();
        if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
            return Err(SourceError::Utf32 { name });
        }
        let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
        if encoding == UTF_8
            && let Err(error) = std::str::from_utf8(bytes)
        {
            let before = Source::new("", String::from_utf8_lossy(&bytes[..error.valid_up_to()]));
            return Err(SourceError::Mixed { name, line: before.line(before.text.len()) });
        }
        let Some(text) =
            encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..])
        else {
            return Err(SourceError::Malformed { name, encoding: encoding.name() });
        };
        if text.contains('\0') {
            return Err(SourceError::Binary { name });
        }
        Ok(Source { encoding, byte_order_mark: mark > 0, ..Source::new(name, text) })
    }

    /// The file's bytes with each span replaced. The spans are in order and do not overlap.
    pub fn edited(&self, edits: &[(Span, String)]) -> Result<Vec<u8>, SourceError> {
        let mut text = String::from(if self.byte_order_mark { "\u{feff}" } else { "" });
        let mut kept_from = 0;
        let end = (Span { start: self.text.len(), end: self.text.len() }, String::new());
        for (span, replacement) in edits.iter().chain([&end]) {
            let mut line = self.position(kept_from).0;
            for piece in self.text[kept_from..span.start].split_inclusive('\n') {
                text.push_str(&piece.replace('\n', self.line_end(line)));
                line += usize::from(piece.ends_with('\n'));
            }
            text.push_str(&replacement.replace('\n', self.line_end(line)));
            kept_from = span.end;
        }
        if self.encoding == UTF_16LE {
            return Ok(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        }
        if self.encoding == UTF_16BE {
            return Ok(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }
        match self.encoding.encode(&text) {
            (bytes, _, false) => Ok(bytes.into_owned()),
            _ => Err(SourceError::Unencodable { name: self.name.clone() }),
        }
    }

    fn line_end(&self, line: usize) -> &'static str {
        self.line_ends.get(line - 1).or(self.line_ends.last()).unwrap_or(&"\n")
    }

    /// The line and column of an offset, both from 1. Columns count characters.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let (offset, line) = (self.boundary(offset), self.line(offset));
        (line, self.text[self.line_starts()[line - 1]..offset].chars().count() + 1)
    }

    pub fn line(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|&start| start <= offset)
    }

    fn line_starts(&self) -> &[usize] {
        let after_breaks = self.text.match_indices('\n').map(|(at, _)| at + 1);
        self.line_starts.get_or_init(|| std::iter::once(0).chain(after_breaks).collect())
    }

    pub(super) fn boundary(&self, offset: usize) -> usize {
        (0..=offset.min(self.text.len())).rfind(|&at| self.text.is_char_boundary(at)).unwrap_or(0)
    }

    pub fn slice(&self, span: Span) -> &str {
        self.text.get(span.start..span.end).unwrap_or("")
    }

    pub fn diagnostic(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self, span, message.into())
    }
}

/// A stream too long to be a [`Source`], without its byte-order mark, and decoded if it is in UTF-16.
pub fn in_utf8(mut input: impl Read + 'static) -> io::Result<Box<dyn BufRead>> {
    let mut start = Vec::new();
    input.by_ref().take(16).read_to_end(&mut start)?;
    let encoding = Some(guess(&start)).filter(|&it| it == UTF_16LE || it == UTF_16BE);
    let mut decoder = DecodeReaderBytesBuilder::new();
    decoder.encoding(encoding).bom_override(true).strip_bom(true).utf8_passthru(true);
    let decoded = decoder.build(io::Cursor::new(start).chain(input));
    Ok(Box::new(BufReader::with_capacity(1 << 16, decoded)))
}

fn line_ends_of(text: &str) -> Vec<&'static str> {
    let bytes = text.as_bytes();
    let end_at = |at: usize| match bytes[at] {
        b'\r' if bytes.get(at + 1) == Some(&b'\n') => Some("\r\n"),
        b'\r' => Some("\r"),
        b'\n' if at == 0 || bytes[at - 1] != b'\r' => Some("\n"),
        _ => None,
    };
    (0..bytes.len()).filter_map(end_at).collect()
}

/// The encoding of a file with no byte-order mark. In UTF-16, every other byte of ASCII is zero.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let mostly_zero = |first: usize| {
        bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count() * 4 > bytes.len()
    };
    // Accents, Greek and signs in UTF-8, whose bytes no one writes side by side in Latin-1.
    let is_telling = |c| matches!(c, '\u{a0}'..='\u{17f}' | 'Α'..='ω' | '\u{2000}'..='\u{22ff}');
    if mostly_zero(1) {
        UTF_16LE
    } else if mostly_zero(0) {
        UTF_16BE
    } else if std::str::from_utf8(bytes).is_ok()
        || bytes.utf8_chunks().any(|chunk| chunk.valid().contains(is_telling))
    {
        UTF_8
    } else {
        WINDOWS_1252
    }
}
