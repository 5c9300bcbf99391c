//! Command lines as people write them. No shell ever runs one.

use std::path::Path;

/// The program and the arguments of a command such as `python3 "my adapter.py" --fast`.
pub fn command_words(command: &str) -> Vec<String> {
    let is_file = |text: &str| Path::new(text).is_file();
    let pieces = match is_file(command) {
        true => vec![command.to_owned()],
        false => shlex::split(command)
            .unwrap_or_else(|| command.split_whitespace().map(str::to_owned).collect()),
    };
    // A path with spaces needs no quotes, if the file is there.
    let (mut words, mut rest) = (Vec::new(), &pieces[..]);
    while !rest.is_empty() {
        let count = (2..=rest.len()).rfind(|&count| is_file(&rest[..count].join(" "))).unwrap_or(1);
        words.push(rest[..count].join(" "));
        rest = &rest[count..];
    }
    if let Some(program) = words.first_mut() {
        *program = program_path(program);
        if program.ends_with(".py") && is_file(program) && !is_executable(program) {
            words.insert(0, "python3".to_owned());
        }
    }
    words
}

/// A bare name is looked for on the path, unless the current folder has such a file.
pub fn program_path(name: &str) -> String {
    let is_here = !name.contains('/') && Path::new(name).is_file();
    if is_here { format!("./{name}") } else { name.to_owned() }
}

#[cfg(unix)]
fn is_executable(path: &str) -> bool {
    use std::os::unix::fs::PermissionsExt;
    std::fs::metadata(path).is_ok_and(|it| it.permissions().mode() & 0o111 != 0)
}

#[cfg(not(unix))]
fn is_executable(_: &str) -> bool {
    false
}

/// One word of a POSIX shell command.
pub fn shell_word(text: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_=./:".contains(c);
    if !text.is_empty() && text.chars().all(is_plain) {
        return text.to_owned();
    }
    format!("'{}'", text.replace('\'', r"'\''"))
}

pub fn shell_words(words: &[impl AsRef<str>]) -> String {
    words.iter().map(|word| shell_word(word.as_ref())).collect::<Vec<_>>().join(" ")
}

/// A shell command that gives `lines` to a program as its input.
pub fn piped(lines: &[impl AsRef<str>], words: &[impl AsRef<str>]) -> String {
    format!("{} | {}", printed(lines), shell_words(words))
}

/// A shell command that prints these lines.
pub fn printed(lines: &[impl AsRef<str>]) -> String {
    format!(r"printf '%s\n' {}", shell_words(lines))
}
