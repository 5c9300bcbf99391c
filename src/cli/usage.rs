//! What `--help` shows of each command, and what is said of a file in the place of a command.

use std::ffi::OsString;
use std::path::Path;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{Command, CommandFactory, FromArgMatches};

use super::{Cli, Failure};

/// Each command, the common options that it uses, and the arguments of an example. The other common
/// options are accepted, so that a script can give the same ones to every command.
const COMMANDS: &[(&str, &str, &str)] = &[
    (
        "run",
        "json mode intervals max_answers timeout",
        "queens.pl -q 'queens(8,Qs)' --max-answers 1",
    ),
    ("replay", "json mode intervals max_answers timeout jobs", "--bless golden/"),
    ("check", "json mode intervals max_answers timeout jobs", "model.fzn --answer model.out"),
    ("axioms", "json", "11"),
    ("explain", "json mode intervals max_answers timeout", "-q 'X ~ cc(1,3), gt(X,5)'"),
    ("verify", "json timeout", "proof.jsonl"),
    ("decide", "json timeout", "--theory trees -e 'X ex X = f(X)'"),
    ("simplify", "json timeout", "-e 'X = Y+1, gelin(Y,0)' --onto X"),
    ("implies", "json timeout", "'gelin(X,2)' 'gtlin(X,1)'"),
    ("equiv", "json timeout", "'X = Y+1' 'Y = X-1'"),
    ("sat", "json timeout", "problem.cnf"),
    ("fuzz", "json intervals timeout jobs", "--against swipl-clpfd --time 60 --out findings"),
    ("merge", "json", "shard-1 shard-2 --out findings"),
    ("solve", "json timeout max-answers", "model.fzn -a"),
    ("reduce", "json timeout", "model.fzn --against gecode -o small.fzn"),
    (
        "plot",
        "json mode intervals timeout",
        "-q 'square(X).+.square(Y) = 1' --x X --y Y -o circle.svg",
    ),
    ("solvers", "json jobs", "--json"),
    ("completions", "", "bash"),
    ("manual", "", "> pi4.1"),
];

pub fn command() -> Command {
    let whole = Cli::command();
    let common: Vec<_> = whole.get_arguments().filter(|it| it.is_global_set()).cloned().collect();
    whole.mut_subcommands(|command| {
        let Some((name, used, example)) = COMMANDS.iter().find(|row| row.0 == command.get_name())
        else {
            return command;
        };
        // A command's own copy of a common option takes the place of the one that it would inherit.
        let unused = common.iter().filter(|it| !used.split(' ').any(|id| it.get_id() == id));
        let notes = command.get_after_help().map(|it| format!("{it}\n\n")).unwrap_or_default();
        command
            .args(unused.map(|option| option.clone().hide(true)))
            .after_help(format!("{notes}Example:\n  pi4 {name} {example}"))
    })
}

pub fn parse() -> Result<Cli, Failure> {
    let arguments: Vec<OsString> = std::env::args_os().collect();
    let parsed =
        command().try_get_matches_from(arguments).and_then(|it| Cli::from_arg_matches(&it));
    parsed.map_err(|error| match (error.kind(), error.get(ContextKind::InvalidSubcommand)) {
        (ErrorKind::InvalidSubcommand, Some(ContextValue::String(word)))
            if let Some(advice) = advice_on(Path::new(word)) =>
        {
            Failure::usage(format!("{word} is not a command. {advice}"))
        }
        _ => error.exit(),
    })
}

/// How to turn a MiniZinc model into what `pi4` reads, if the file is one.
pub fn flattening(file: &Path) -> Option<String> {
    file.extension().filter(|it| it.eq_ignore_ascii_case("mzn"))?;
    let flat = file.with_extension("fzn");
    let (file, flat) = (file.display(), flat.display());
    Some(format!(
        "pi4 reads FlatZinc, so flatten the model first:\n  \
         minizinc -c -G std {file} -o {flat}\n  pi4 solve {flat}"
    ))
}

fn advice_on(file: &Path) -> Option<String> {
    let extension = file.extension().map(|it| it.to_string_lossy().to_lowercase());
    let (aim, command) = match extension.as_deref() {
        Some("mzn") => return flattening(file),
        Some("p4t") => ("judge its answers", "check"),
        Some("fzn" | "smt2") => ("solve it", "solve"),
        Some("cnf") => ("solve it", "sat"),
        Some("jsonl") => ("check it as a proof", "verify"),
        None if !file.is_file() => return None,
        _ => ("consult it", "run"),
    };
    Some(format!("To {aim}:\n  pi4 {command} {}", file.display()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_command_has_an_example_that_it_accepts() {
        for name in command().get_subcommands().map(Command::get_name) {
            let (.., example) = COMMANDS.iter().find(|row| row.0 == name).expect(name);
            let pieces = example.split('>').next().unwrap().split('\'').enumerate();
            let words = pieces.flat_map(|(at, piece)| match at % 2 {
                0 => piece.split_whitespace().collect(),
                _ => vec![piece],
            });
            let parsed = command().try_get_matches_from(["pi4", name].into_iter().chain(words));
            assert!(parsed.is_ok(), "{name}: {parsed:?}");
        }
    }
}
