//! Runs every example of README.md and docs/. `PAGE=language` runs those of one page.
//!
//! In a `console` block, a line that starts with `$ ` is a shell command, which a final `\`
//! continues. The lines up to the next command are its output, errors included. A line `…` stands
//! for any lines, and `…` inside a line for any text. `$?` is the previous command's exit code.
//! A `p4t` block is a transcript that must pass `pi4 replay`.
//!
//! Each page runs in a copy of the repository of its own, so its examples may write files.
#![cfg(test)]
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::time::Duration;

use rayon::prelude::*;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const OUTSIDE: &[&str] = &[
    "../shared",
    "swipl",
    "gprolog",
    "z3",
    "cvc5",
    "gecode",
    "minizinc",
    "cpsat",
    "pumpkin",
    "mpmath",
    "codac",
    "against arb",
    "parallel",
];
const PATIENCE: Duration = Duration::from_secs(600);

struct Block {
    line: usize,
    language: String,
    lines: Vec<String>,
}

fn blocks(page: &str) -> Vec<Block> {
    let (mut blocks, mut lines) = (Vec::new(), page.lines().zip(1..));
    while let Some((opening, line)) = lines.next() {
        let Some(language) = opening.trim_start().strip_prefix("```") else { continue };
        let margin = &opening[..opening.len() - opening.trim_start().len()];
        let inside = lines.by_ref().map(|(text, _)| text).take_while(|text| text.trim() != "```");
        let lines = inside.map(|text| text.strip_prefix(margin).unwrap_or(text).into()).collect();
        blocks.push(Block { line, language: language.trim().to_owned(), lines });
    }
    blocks.retain(|block| matches!(&*block.language, "console" | "p4t"));
    blocks
}

impl Block {
    /// Each command of a console block, with the lines that it must print.
    fn commands(&self) -> Vec<(String, Vec<&str>)> {
        let mut commands: Vec<(String, Vec<&str>)> = Vec::new();
        for line in &self.lines {
            match (commands.last_mut(), line.strip_prefix("$ ")) {
                (Some((command, _)), _) if command.ends_with('\\') => {
                    *command = format!("{command}\n{line}");
                }
                (_, Some(command)) => commands.push((command.to_owned(), Vec::new())),
                (Some((_, output)), None) => output.push(line.trim_end()),
                (None, None) => panic!("the console block at line {} lacks its `$ `", self.line),
            }
        }
        commands
    }

    fn needs_outside(&self) -> bool {
        match &*self.language {
            "p4t" => self.lines.iter().any(|line| line.contains("../shared")),
            _ => self.commands().iter().any(|c| OUTSIDE.iter().any(|word| c.0.contains(word))),
        }
    }

    /// What is wrong with this example, if anything.
    fn fault(&self, folder: &Path) -> Option<String> {
        if self.language == "p4t" {
            fs::write(folder.join("example.p4t"), self.lines.join("\n")).unwrap();
            let (code, output) = shell("pi4 replay example.p4t", 0, folder);
            return (code != 0).then_some(output);
        }
        let mut previous = 0;
        self.commands().into_iter().find_map(|(command, expected)| {
            let (code, output) = shell(&command, previous, folder);
            previous = code;
            let lines: Vec<_> = output.trim_end().lines().map(str::trim_end).collect();
            let expected = expected.join("\n");
            let expected: Vec<_> = expected.trim_end().lines().collect();
            (!lines_fit(&expected, &lines)).then(|| format!("$ {command}\nprints:\n{output}"))
        })
    }
}

fn lines_fit(expected: &[&str], lines: &[&str]) -> bool {
    match expected {
        [] => lines.is_empty(),
        ["…", rest @ ..] => (0..=lines.len()).any(|skipped| lines_fit(rest, &lines[skipped..])),
        [first, rest @ ..] => {
            lines.first().is_some_and(|line| line_fits(first, line)) && lines_fit(rest, &lines[1..])
        }
    }
}

fn line_fits(expected: &str, line: &str) -> bool {
    let Some((start, rest)) = expected.split_once('…') else { return expected == line };
    let Some(line) = line.strip_prefix(start) else { return false };
    (0..=line.len()).filter_map(|at| line.get(at..)).any(|end| line_fits(rest, end))
}

/// `pi4` and `tools/pi4` both stand for the binary under test.
fn shell(command: &str, previous_code: i32, folder: &Path) -> (i32, String) {
    let binaries = Path::new(env!("CARGO_BIN_EXE_pi4")).parent().unwrap().display();
    let command = command.replace("tools/pi4 ", "pi4 ");
    let output = assert_cmd::Command::new("bash")
        .args(["-c", &format!("exec 2>&1; (exit {previous_code}); {command}")])
        .env("PATH", format!("{binaries}:{}", std::env::var("PATH").unwrap()))
        .current_dir(folder)
        .timeout(PATIENCE)
        .output()
        .unwrap();
    (output.status.code().unwrap_or(-1), String::from_utf8_lossy(&output.stdout).into_owned())
}

fn copy(from: &Path, to: &Path) {
    if !from.is_dir() {
        fs::copy(from, to).unwrap();
        return;
    }
    fs::create_dir(to).unwrap();
    for name in from.read_dir().unwrap().map(|entry| entry.unwrap().file_name()) {
        if name != "target" && name != ".git" {
            copy(&from.join(&name), &to.join(&name));
        }
    }
}

fn faults(blocks: &[Block]) -> Vec<String> {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path().join("pi4");
    copy(Path::new(ROOT), &folder);
    symlink(Path::new(ROOT).join("../shared"), scratch.path().join("shared")).unwrap();
    let fault = |block: &Block| Some(format!("{}: {}", block.line, block.fault(&folder)?));
    blocks.iter().filter_map(fault).collect()
}

/// Gives the number of examples that ran.
fn run_examples(outside: bool) -> usize {
    let docs = Path::new(ROOT).join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let top = Path::new(ROOT).read_dir().unwrap().map(|entry| entry.unwrap().path());
    let only = std::env::var_os("PAGE");
    let pages: Vec<(PathBuf, Vec<Block>)> = (top.chain(docs))
        .filter(|page| page.extension().is_some_and(|extension| extension == "md"))
        .filter(|page| only.is_none() || page.file_stem() == only.as_deref())
        .map(|page| {
            let mut blocks = blocks(&fs::read_to_string(&page).unwrap());
            blocks.retain(|block| block.needs_outside() == outside);
            (page, blocks)
        })
        .filter(|(_, blocks)| !blocks.is_empty())
        .collect();
    let report = pages.par_iter().flat_map_iter(|(page, blocks)| {
        faults(blocks).into_iter().map(move |fault| format!("{}:{fault}\n", page.display()))
    });
    let report: String = report.collect();
    assert!(report.is_empty(), "\n{report}");
    pages.iter().map(|(_, blocks)| blocks.len()).sum()
}

#[test]
fn the_examples_hold() {
    assert!(run_examples(false) > 0);
}

#[test]
#[ignore = "needs ../shared and the other solvers"]
fn the_examples_that_reach_outside_hold() {
    println!("{} examples", run_examples(true));
}

#[test]
fn wrong_examples_are_caught() {
    let page = "\
        ```console\n$ pi4 run -q 'X = 1 ; X = 2' \\\n  -q nothing\nX = …;\nX = 2.\n…\n$ echo $?\n2\n```\n\
        ```console\n$ pi4 run -q 'X = 1'\nX = 2.\n```\n\
        ```console\n$ pi4 run -q 'X = 1 ; X = 2'\nX = 1;\n```\n\
        ```p4t\n>> X = 1.\nX = 2.\n```\n\
        ```sh\n$ false\n```\n";
    let faults = faults(&blocks(page));
    let lines: Vec<_> = faults.iter().map(|fault| fault.split(':').next().unwrap()).collect();
    assert_eq!(lines, ["10", "14", "18"], "{faults:?}");
}
