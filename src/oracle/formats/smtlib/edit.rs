//! A script as a solver under test gets it.

use super::sexp::Reader;
use crate::syntax::Source;

/// The options that have a solver write to a file hold one of these.
const WRITING: [&str; 6] = ["channel", "file", "log_", ".log", "dump", "trace"];

/// The script less its `:status`, on which a solver may stop rather than give the other answer,
/// and less the options that write files. Every line stays where it is.
pub fn for_solver(source: &Source) -> String {
    let mut text = String::new();
    let mut reader = Reader::new(source);
    let mut copied = 0;
    while let Ok(Some(command)) = reader.read() {
        let key = command.items().get(1).map_or("", |it| it.text());
        let is_writing =
            command.head() == Some("set-option") && WRITING.iter().any(|it| key.contains(it));
        if is_writing || (command.head() == Some("set-info") && key == ":status") {
            text += &source.text[copied..command.span().start];
            text.extend(command.text().matches('\n'));
            copied = command.span().end;
        }
    }
    text + &source.text[copied..]
}
