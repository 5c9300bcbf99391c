//! The edits that make a transcript smaller. An ill-formed result is simply not kept.

use std::ops::Range;
use std::path::Path;

use super::brackets::{Lexicon, Piece, pieces, replaced, smaller_numerals, without};
use super::passes::Shrinking;
use super::{Examiner, Progress, Reduced, Symptom, Trials, failure_symptom};
use crate::oracle::check::Verdict;
use crate::oracle::replay::against::{AgainstError, Opponent, Puts, with_answers};
use crate::oracle::solvers::NoReply;
use crate::syntax::Source;

const LEXICON: Lexicon = Lexicon { comment: '%', quotes: "'\"", punctuation: ",;|+-*/#=<>\\.:?~^" };
/// The most pieces in an operator with its operand, such as `#\/ f(X)`.
const MOST_PIECES: usize = 5;

fn shrink(text: &str, trials: &mut Trials) {
    Shrinking::run(
        text.to_owned(),
        |it| Some(it.clone()),
        trials,
        |file| {
            for split in [exchanges as fn(&str) -> Vec<&str>, lines] {
                file.in_blocks(
                    |text| split(text).len(),
                    |file, block| {
                        let mut parts = split(&file.current);
                        parts.drain(block);
                        parts.concat()
                    },
                );
            }
            let count = |text: &String| pieces(text, &LEXICON).len();
            file.one_by_one(count, |text, place| {
                without_conjunct(text, place).into_iter().collect()
            });
            file.one_by_one(count, |text, place| plainer_terms(text, place));
        },
    );
}

fn lines(text: &str) -> Vec<&str> {
    text.split_inclusive('\n').collect()
}

/// The text, cut before each prompt.
fn exchanges(text: &str) -> Vec<&str> {
    let has_prompt =
        |at: &usize| ["?-", "| ?-", ">>", "»"].iter().any(|it| text[*at..].starts_with(it));
    let starts = text.match_indices('\n').map(|(at, _)| at + 1).filter(has_prompt);
    let cuts: Vec<usize> = [0].into_iter().chain(starts).chain([text.len()]).collect();
    cuts.windows(2).map(|cut| &text[cut[0]..cut[1]]).collect()
}

/// The spans of a piece and of those after it in the same brackets.
fn from_here(pieces: &[Piece], place: usize) -> Vec<Range<usize>> {
    let siblings = pieces[..place].iter().rev().find(|it| it.inside.contains(&place));
    let later = siblings.into_iter().flat_map(|it| &it.inside).filter(|&&it| it >= place);
    later.map(|&it| pieces[it].span.clone()).collect()
}

/// Takes out the goal or the element that starts here, with its comma; or the last one, if its
/// comma is here.
fn without_conjunct(text: &str, place: usize) -> Option<String> {
    let spans = from_here(&pieces(text, &LEXICON), place);
    let token = |span: &Range<usize>| &text[span.clone()];
    let is_stop = |span: &Range<usize>| {
        token(span) == "." && text[span.end..].chars().next().is_none_or(char::is_whitespace)
    };
    let first = spans.first()?;
    let before = text[..first.start].trim_end();
    let is_start = before.ends_with([',', '(', '[', '{', '»'])
        || ["?-", ":-", ">>"].iter().any(|it| before.ends_with(it));
    let end = (1..spans.len()).find(|&at| token(&spans[at]) == "," || is_stop(&spans[at]));
    match end.map(|at| &spans[at]) {
        Some(comma) if is_start && !is_stop(comma) => {
            Some([&text[..first.start], text[comma.end..].trim_start()].concat())
        }
        _ if token(first) == "," => {
            Some(without(text, first.start..spans[end.unwrap_or(spans.len()) - 1].end))
        }
        _ => None,
    }
}

/// Makes a number smaller, opens a pair of brackets, or takes out an operator with its operand.
fn plainer_terms(text: &str, place: usize) -> Vec<String> {
    let spans = from_here(&pieces(text, &LEXICON), place);
    let Some(first) = spans.first() else { return Vec::new() };
    let token = &text[first.clone()];
    let mut substitutes = smaller_numerals(token);
    substitutes
        .extend(token.strip_prefix('(').and_then(|it| it.strip_suffix(')')).map(str::to_owned));
    let is_operator = |span: &Range<usize>| "+-*/#".contains(&text[span.clone()]);
    let ends = spans
        .iter()
        .take(MOST_PIECES)
        .skip(1)
        .filter(|last| is_operator(first) != is_operator(last));
    let cuts = ends.map(|last| without(text, first.start..last.end));
    substitutes.iter().map(|it| replaced(text, first.clone(), it)).chain(cuts).collect()
}

struct TranscriptExaminer<'a> {
    opponent: &'a Opponent<'a>,
    folder: &'a Path,
    /// Of the faults that a transcript shows, the one that is being kept.
    way: String,
}

fn symptoms(puts: &Puts) -> impl Iterator<Item = Symptom> {
    puts.queries.iter().filter_map(|put| match (&put.verdict, &put.printed) {
        (Verdict::Unsound { kind, .. }, _) => {
            Some(Symptom { way: kind.to_string(), message: put.verdict.to_string() })
        }
        (_, Err(death @ NoReply::Died(_))) => failure_symptom(death),
        _ => None,
    })
}

impl Examiner for TranscriptExaminer<'_> {
    fn symptom(&mut self, text: &str) -> Option<Symptom> {
        let puts = self.opponent.put(&Source::new("", text), self.folder).ok()?;
        symptoms(&puts).find(|it| it.way == self.way && puts.faults.is_empty())
    }
}

/// The result holds the solver's answers, so `check` can judge it without the solver. `None` if the
/// solver is not found wrong on the transcript itself.
pub fn transcript(
    source: &Source,
    folder: &Path,
    opponent: &Opponent,
    progress: Progress,
) -> Result<Option<Reduced>, AgainstError> {
    let Some(symptom) = symptoms(&opponent.put(source, folder)?).next() else { return Ok(None) };
    let mut examiner = TranscriptExaminer { opponent, folder, way: symptom.way.clone() };
    let mut trials = Trials::new(&mut examiner, &source.text, symptom, progress);
    shrink(&source.text, &mut trials);
    let small = Source::new("", trials.best.text.as_str());
    let text = with_answers(opponent.name, &small, &opponent.put(&small, folder)?.queries);
    Ok(Some(Reduced { text, ..trials.best }))
}
