//! Comparing answers by meaning, from their texts alone.

use serde::Serialize;

use super::solved_form::{NoSolvedForm, SolvedForm};

/// How our answers stand to the expected ones. Of two, the greater is the one to report.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Likeness {
    Same,
    /// Ours implies the expected one.
    Tighter,
    Differs,
}

/// An answer's text, and what it means.
#[derive(Clone, Debug)]
pub struct ReadAnswer {
    pub text: String,
    pub meaning: Result<SolvedForm, NoSolvedForm>,
}

impl ReadAnswer {
    pub fn against(&self, expected: &ReadAnswer) -> Likeness {
        match (&self.meaning, &expected.meaning) {
            _ if self.text == expected.text => Likeness::Same,
            (Ok(ours), Ok(theirs)) if ours.implies(theirs) => match theirs.implies(ours) {
                true => Likeness::Same,
                false => Likeness::Tighter,
            },
            _ => Likeness::Differs,
        }
    }
}

/// Compares answer by answer, in order.
pub fn compare(ours: &[ReadAnswer], expected: &[ReadAnswer]) -> Likeness {
    if ours.len() != expected.len() {
        return Likeness::Differs;
    }
    let pairs = ours.iter().zip(expected);
    pairs.map(|(ours, expected)| ours.against(expected)).max().unwrap_or(Likeness::Same)
}

/// The expected answers (`-`) against ours (`+`), one to a line. Those that are no worse than
/// `allowed` are context, however they are spelled, and long runs of context are left out.
pub fn diff(ours: &[ReadAnswer], expected: &[ReadAnswer], allowed: Likeness) -> String {
    /// How far an answer may have moved and still be recognised.
    const REACH: usize = 50;
    let line =
        |reading: &ReadAnswer| reading.text.lines().map(str::trim).collect::<Vec<_>>().join(" ");
    let spelled_as_expected = |(place, answer): (usize, &ReadAnswer)| {
        let nearby = expected.iter().skip(place.saturating_sub(REACH)).take(2 * REACH);
        let mut candidates = expected.get(place).into_iter().chain(nearby);
        line(candidates.find(|other| answer.against(other) <= allowed).unwrap_or(answer))
    };
    let or_false = |lines: Vec<String>| if lines.is_empty() { vec!["false".into()] } else { lines };
    let old = or_false(expected.iter().map(line).collect());
    let new = or_false(ours.iter().enumerate().map(spelled_as_expected).collect());
    let changes = similar::capture_diff_slices(similar::Algorithm::Myers, &old, &new);
    let groups = similar::group_diff_ops(changes, 2).into_iter().map(|group| {
        let changes = group.iter().flat_map(|operation| operation.iter_changes(&old, &new));
        changes.map(|change| format!("{} {}", change.tag(), change.value())).collect::<Vec<_>>()
    });
    groups.map(|lines| lines.join("\n")).collect::<Vec<_>>().join("\n  …\n")
}

#[cfg(test)]
mod tests;
