//! Answers in the layout of a solver's own top level.

use super::super::dialect::{Dialect, Family};
use super::super::exchange::End;

/// What the top level prints for these answers, each given as its bindings and pending goals.
pub fn shown(dialect: &Dialect, answers: &[Vec<&str>], end: &End) -> String {
    let joined = |separator: &str| -> Vec<String> {
        let answer = |goals: &Vec<&str>| match &goals[..] {
            [] => "true".to_owned(),
            _ => goals.iter().map(|goal| spaced(goal)).collect::<Vec<_>>().join(separator),
        };
        answers.iter().map(answer).collect()
    };
    match dialect.system.family {
        Family::Gnu => in_paragraphs(joined("\n"), end),
        Family::Scryer | Family::Trealla => indented(joined(", "), end),
        Family::Swi | Family::Pi4 => in_lines(joined(",\n"), end),
    }
}

/// A goal, with spaces around its `=` if it is a binding.
fn spaced(goal: &str) -> String {
    match goal.split_once('=') {
        Some((name, value))
            if name.starts_with(|c: char| c.is_uppercase() || c == '_')
                && name.chars().all(|c| c.is_alphanumeric() || c == '_') =>
        {
            // A symbol would join the full stop after it.
            let is_open = value.ends_with(|c| r"#$&*+-./:<=>?@^~\".contains(c));
            if is_open {
                format!("{name} = ({})", value.trim())
            } else {
                format!("{name} = {}", value.trim())
            }
        }
        _ => goal.to_owned(),
    }
}

fn in_lines(mut answers: Vec<String>, end: &End) -> String {
    match end {
        End::Exhausted if answers.is_empty() => "false.".to_owned(),
        End::Exhausted => answers.join(" ;\n") + ".",
        End::Stopped => answers.join(" ;\n") + " .",
        End::Error(error) => {
            answers.push(format!("ERROR: {error}"));
            answers.join(" ;\n")
        }
    }
}

fn indented(mut answers: Vec<String>, end: &End) -> String {
    match end {
        End::Exhausted => answers.extend(answers.is_empty().then(|| "false".to_owned())),
        End::Stopped => answers.push("... ".to_owned()),
        End::Error(error) => answers.push(error.clone()),
    }
    format!("   {}.", answers.join("\n;  "))
}

fn in_paragraphs(mut answers: Vec<String>, end: &End) -> String {
    let (last, word) = match end {
        End::Exhausted if answers.is_empty() => (String::new(), "no".to_owned()),
        End::Exhausted => {
            let last = answers.pop().filter(|it| it != "true");
            (last.map(|it| it + "\n\n").unwrap_or_default(), "yes".to_owned())
        }
        End::Stopped => (answers.pop().unwrap_or_default() + " ?\n\n", "yes".to_owned()),
        End::Error(error) => (String::new(), format!("uncaught exception: {error}")),
    };
    let asked: String = answers.into_iter().map(|answer| answer + " ? ;\n\n").collect();
    format!("\n{asked}{last}{word}")
}
