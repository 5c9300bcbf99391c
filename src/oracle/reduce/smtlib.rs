//! The edits that make an SMT-LIB script smaller. An ill-formed result is simply not kept.

use std::ops::Range;

use super::Trials;
use super::brackets::{Lexicon, Piece, pieces, replaced, smaller_numerals, without};
use super::passes::Shrinking;

const LEXICON: Lexicon = Lexicon { comment: ';', quotes: "\"|", punctuation: "" };
/// Each variant is a copy of the script, so a long list is cut in a few places at a time.
const MOST_BLOCKS: usize = 16;

pub fn shrink(text: &str, trials: &mut Trials) {
    Shrinking::run(
        text.to_owned(),
        |it| Some(it.clone()),
        trials,
        |script| {
            let count = |text: &String| commands(text).len();
            script.in_blocks(count, |script, block| {
                let mut commands = commands(&script.current);
                commands.drain(block);
                commands.into_iter().flat_map(|command| [command, "\n"]).collect()
            });
            script.one_by_one(
                |text| pieces(text, &LEXICON).len(),
                |text, place| variants(text, place),
            );
        },
    );
}

fn commands(text: &str) -> Vec<&str> {
    let pieces = pieces(text, &LEXICON);
    pieces[0].inside.iter().map(|&it| &text[pieces[it].span.clone()]).collect()
}

/// Puts one of its parts or a constant in the place of a term, or takes some operands out.
fn variants(text: &str, place: usize) -> Vec<String> {
    let pieces = pieces(text, &LEXICON);
    if place == 0 || pieces[0].inside.contains(&place) {
        return Vec::new();
    }
    let Piece { span, inside } = &pieces[place];
    let parts: Vec<Range<usize>> = inside.iter().map(|&it| pieces[it].span.clone()).collect();
    let mut substitutes = smaller_numerals(&text[span.clone()]);
    let word = &text[span.clone()];
    let is_constant =
        word.starts_with(|c: char| c.is_ascii_digit()) || word == "true" || word == "false";
    let is_head = text[..span.start].trim_end().ends_with('(');
    if !parts.is_empty() || !(is_constant || is_head) {
        substitutes.extend(["true", "false", "0"].map(str::to_owned));
        substitutes.extend(
            parts.iter().skip(1).take(MOST_BLOCKS).map(|part| text[part.clone()].to_owned()),
        );
    }
    // A term from deep inside may be all that matters. A number needs an equation to be a formula.
    let within = pieces[place + 1..].iter().take_while(|it| it.span.end <= span.end);
    for inner in within.filter(|it| !it.inside.is_empty()).take(MOST_BLOCKS) {
        let inner = &text[inner.span.clone()];
        let forms = [inner.to_owned(), format!("(= {inner} 0)")];
        substitutes.extend(forms.into_iter().filter(|it| it.len() < span.len()));
    }
    let blocks = parts.chunks(parts.len().div_ceil(MOST_BLOCKS).max(1));
    let cuts = blocks.map(|block| without(text, block[0].start..block[block.len() - 1].end));
    substitutes.iter().map(|it| replaced(text, span.clone(), it)).chain(cuts).collect()
}
