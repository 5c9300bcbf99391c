//! The text of answers, in either mode.

use num_rational::BigRational;
use num_traits::{One, Signed};
use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer::{Kind, Lexer, is_graphic};
use super::{
    Atom, Diagnostic, Mode, Number, Operators, Reader, Source, Span, Term, TermId, View,
    escaped_label, pseudo_term, write_float,
};

/// Answers as a transcript holds them: one to a line, each closed by `;` and the last by `.`.
pub fn write_answers(answers: &[impl AsRef<str>]) -> String {
    let text = answers.iter().map(AsRef::as_ref).collect::<Vec<_>>().join(";\n");
    let full_stop = full_stop_after(&text);
    if text.is_empty() { "false.".to_owned() } else { text + full_stop }
}

/// A space keeps the full stop from joining a symbol before it.
pub fn full_stop_after(text: &str) -> &'static str {
    if text.ends_with(is_graphic) { " ." } else { "." }
}

/// Reads one answer as a Prolog IV constraint. In an answer to an ISO query, only the conjuncts
/// `X ~ …` are in Prolog IV, and the labels of the others are all plain.
pub fn read_answer(source: &Source, span: Span, operators: &Operators) -> Result<Term, Diagnostic> {
    if operators.mode() == Mode::Prolog4 {
        return Reader::range(source, span).only(operators);
    }
    let prolog_iv = operators.in_mode(Mode::Prolog4);
    let (mut answer, mut variables) = (Term::default(), FxHashMap::default());
    let mut conjunction = None;
    for span in conjuncts(source, span) {
        let mut lexer = lexer_on(source, span);
        let is_domain = [Kind::Variable, Kind::Name(Atom::TILDE)]
            .iter()
            .all(|kind| lexer.token().is_ok_and(|token| token.kind == *kind));
        let part =
            Reader::range(source, span).only(if is_domain { &prolog_iv } else { operators })?;
        let next = append(&mut answer, &mut variables, &part, !is_domain);
        conjunction = Some(match conjunction {
            Some(earlier) => answer.compound(Atom::COMMA, &[earlier, next]),
            None => next,
        });
    }
    answer.set_root(conjunction.unwrap_or_default());
    Ok(answer)
}

/// Each mode prints the numbers of the other as it prints something else: ISO mode the fraction
/// 1/3 as the tree `1/3`, and Prolog IV mode the float 0.5 as the decimal `0.5`. This gives the
/// result of [`read_answer`] with all such texts read the other way, and how many there are.
pub fn crossed_reading(answer: &Term, source: &Source, mode: Mode) -> (Term, usize) {
    let pseudo_terms = (answer.ids().filter_map(|id| answer.callable(id)))
        .filter(|(name, parts)| pseudo_term(*name, parts.len()).is_some());
    let operands: FxHashSet<TermId> = pseudo_terms.flat_map(|(_, parts)| parts).copied().collect();
    let integer = |id| match answer.view(id) {
        View::Number(Number::Exact(value)) if value.is_integer() => Some(value.numer()),
        _ => None,
    };
    let other_reading = |id| match (mode, answer.view(id)) {
        (Mode::Iso, View::Compound(name, &[top, bottom])) if name.name() == "^/" => {
            let bottom = integer(bottom).filter(|it| it.is_positive() && !it.is_one())?;
            let value = BigRational::new(integer(top)?.clone(), bottom.clone());
            (value.denom() == bottom).then_some(Number::Exact(value))
        }
        (Mode::Prolog4, View::Number(_)) if !operands.contains(&id) => {
            let text = source.slice(answer.span(id));
            text.parse().ok().filter(|&value| write_float(value) == text).map(Number::Float)
        }
        _ => None,
    };
    let mut count = 0;
    let crossed = answer.rewritten(|copy, id, _| {
        let number = other_reading(id)?;
        count += 1;
        Some(copy.number(number))
    });
    (crossed, count)
}

/// The answer with a new variable for each part that a top level has left out, if it has any:
/// `f(...)`, `[1,2|...]` or `[1,2,...]`.
pub fn elided_reading(answer: &Term) -> Option<Term> {
    let dots = View::Atom(Atom::new("..."));
    answer.ids().find(|&id| answer.view(id) == dots)?;
    Some(answer.rewritten(|copy, id, _| {
        let is_elided = match answer.view(id) {
            View::Compound(Atom::DOT, &[last, end]) => {
                answer.view(last) == dots && answer.view(end) == View::Atom(Atom::NIL)
            }
            other => other == dots,
        };
        let anything = is_elided.then(|| copy.declare("_"))?;
        Some(copy.variable(anything))
    }))
}

fn lexer_on(source: &Source, span: Span) -> Lexer<'_> {
    Lexer::on(source, span, Mode::Prolog4)
}

/// The parts between the commas that are outside all brackets.
fn conjuncts(source: &Source, span: Span) -> Vec<Span> {
    let mut lexer = lexer_on(source, span);
    let (mut parts, mut start, mut depth) = (Vec::new(), span.start, 0);
    while !lexer.rest().is_empty() {
        match lexer.token().map(|token| token.kind) {
            Ok(Kind::Punctuation('(' | '[' | '{')) => depth += 1,
            Ok(Kind::Punctuation(')' | ']' | '}')) => depth -= 1,
            Ok(Kind::Punctuation(',')) if depth == 0 => {
                parts.push(Span { start, end: lexer.offset - 1 });
                start = lexer.offset;
            }
            _ => {}
        }
    }
    parts.push(Span { start, end: span.end });
    parts
}

/// Copies `part` into `whole`, where variables of one name are one variable.
fn append(
    whole: &mut Term,
    variables: &mut FxHashMap<String, usize>,
    part: &Term,
    plain_labels: bool,
) -> TermId {
    let mut copies: Vec<TermId> = Vec::new();
    for id in part.ids() {
        let label = |name, arity| if plain_labels { escaped_label(name, arity) } else { name };
        copies.push(match part.view(id) {
            View::Variable(index) => {
                let index = match &part.variables()[index] {
                    name if name == "_" => whole.declare(name),
                    name => *variables.entry(name.clone()).or_insert_with(|| whole.declare(name)),
                };
                whole.variable(index)
            }
            View::Number(number) => whole.number(number.clone()),
            View::Atom(name) => whole.atom(label(name, 0)),
            View::Compound(name, arguments) => {
                let arguments: Vec<_> = arguments.iter().map(|id| copies[id.index()]).collect();
                whole.compound(label(name, arguments.len()), &arguments)
            }
        });
    }
    copies[part.root().index()]
}
