//! The layout of a transcript (`.p4t`). Its parts are found by their full stops and kept as spans,
//! to be read with [`Reader::range`](super::Reader::range) once the directives before them have run.

use std::num::NonZeroUsize;

use super::lexer::{Kind, Lexer, is_layout};
use super::{
    Atom, Diagnostic, Fixity, Intervals, Mode, Numbers, Operators, Relation, Source, Span,
};

const PROMPTS: [(&str, Mode); 3] = [(">>", Mode::Prolog4), ("»", Mode::Prolog4), ("?-", Mode::Iso)];

#[derive(Clone, Debug, Default)]
pub struct Transcript {
    pub items: Vec<Item>,
    /// What follows `%! solver NAME`, which is in that solver's own format.
    pub foreign: Option<Foreign>,
}

#[derive(Clone, Debug)]
pub struct Foreign {
    pub solver: String,
    /// The `%! solver` line.
    pub span: Span,
    pub body: Span,
}

#[derive(Clone, Debug)]
pub enum Item {
    /// A clause or a directive, with its full stop. It has a mode after `%! mode`.
    Program {
        span: Span,
        mode: Option<Mode>,
    },
    Query(Query),
}

#[derive(Clone, Debug)]
pub struct Query {
    pub mode: Mode,
    /// The line of the prompt.
    pub line: usize,
    /// The query, without its prompt and its full stop.
    pub goal: Span,
    /// Just after the query's full stop.
    pub end: usize,
    pub expected: Option<Expected>,
    pub allow_tighter: bool,
    /// Each answer promises to have a solution, and to admit nothing else.
    pub is_exact: bool,
    /// Only this many answers are asked for.
    pub first: Option<NonZeroUsize>,
    /// After its answers, the query must raise an error whose message holds this text.
    pub error: Option<String>,
    pub intervals: Option<Intervals>,
}

#[derive(Clone, Debug)]
pub struct Expected {
    /// All the answers, with the full stop.
    pub span: Span,
    /// Each answer, without its `;` or full stop. Empty for `false.`
    pub answers: Vec<Span>,
}

impl Transcript {
    pub fn parse(source: &Source) -> Result<Transcript, Diagnostic> {
        let lexer = Lexer::new(&source.text, 0, Mode::Prolog4);
        Splitter { source, lexer, transcript: Transcript::default(), notes: Notes::default() }.run()
    }

    pub fn queries(&self) -> impl Iterator<Item = &Query> {
        self.items.iter().filter_map(|item| match item {
            Item::Query(query) => Some(query),
            Item::Program { .. } => None,
        })
    }
}

/// What the `%!` lines have said.
#[derive(Default)]
struct Notes {
    allow_tighter: bool,
    is_exact: bool,
    first: Option<NonZeroUsize>,
    error: Option<String>,
    /// A line that still waits for its query.
    waiting: Option<Span>,
    intervals: Option<Intervals>,
    mode: Option<Mode>,
}

/// The text up to a full stop.
struct Sentence {
    span: Span,
    /// The parts between the semicolons that are outside all brackets.
    parts: Vec<Span>,
    is_rule: bool,
    has_constraint: bool,
}

struct Splitter<'a> {
    source: &'a Source,
    lexer: Lexer<'a>,
    transcript: Transcript,
    notes: Notes,
}

impl Splitter<'_> {
    fn run(mut self) -> Result<Transcript, Diagnostic> {
        while self.transcript.foreign.is_none() {
            self.lexer.take_while(is_layout);
            let (start, rest) = (self.lexer.offset, self.lexer.rest());
            let before = self.source.text[..start].trim_end_matches(|c| c != '\n' && is_layout(c));
            if rest.is_empty() {
                break;
            } else if rest.starts_with("%!") && (before.is_empty() || before.ends_with('\n')) {
                self.note()?;
            } else if let Some((prompt, mode)) = PROMPTS.iter().find(|p| rest.starts_with(p.0)) {
                self.lexer.offset += prompt.len();
                self.query(*mode, self.source.line(start))?;
            } else if !self.lexer.skip_comment().map_err(|f| f.diagnostic(self.source))? {
                self.clause_or_answers()?;
            }
        }
        match self.notes.waiting {
            Some(span) => Err(self.source.diagnostic(span, "no query follows this line")),
            None => Ok(self.transcript),
        }
    }

    fn note(&mut self) -> Result<(), Diagnostic> {
        let start = self.lexer.offset;
        let line = &self.lexer.take_while(|c| c != '\n')[2..];
        let span = Span { start, end: self.lexer.offset };
        let words: Vec<&str> = line.split('%').next().unwrap_or("").split_whitespace().collect();
        let unknown = || {
            self.source.diagnostic(span, "this %! line is not understood").with_hint(
                "use allow tighter, first N, promise exact, error TEXT, intervals simple|union, \
                 mode prolog4|iso, numbers binary64 or solver NAME",
            )
        };
        let notes = &mut self.notes;
        match words[..] {
            ["allow", "tighter"] => (notes.allow_tighter, notes.waiting) = (true, Some(span)),
            ["promise", "exact"] => (notes.is_exact, notes.waiting) = (true, Some(span)),
            ["first", count] => {
                notes.first = Some(count.parse().map_err(|_| unknown())?);
                notes.waiting = Some(span);
            }
            ["error", _, ..] => {
                (notes.error, notes.waiting) = (Some(words[1..].join(" ")), Some(span));
            }
            ["intervals", name] => {
                notes.intervals = Some(
                    Intervals::ALL.into_iter().find(|it| it.name() == name).ok_or_else(unknown)?,
                );
            }
            ["mode", name] => {
                notes.mode =
                    Some(Mode::ALL.into_iter().find(|it| it.name() == name).ok_or_else(unknown)?)
            }
            // Interval libraries have no top level: their results are written in Prolog IV.
            ["numbers", "binary64"] | ["solver", "mpmath" | "codac" | "arb"] => {
                self.source.binary64_from.get_or_init(|| span.end);
                self.lexer.numbers = Numbers::Binary64;
            }
            ["solver", name] => {
                let body = Span { start: span.end, end: self.source.text.len() };
                self.transcript.foreign = Some(Foreign { solver: name.to_owned(), span, body });
            }
            _ => return Err(unknown()),
        }
        Ok(())
    }

    fn query(&mut self, mode: Mode, line: usize) -> Result<(), Diagnostic> {
        let Sentence { span, parts, .. } = self.sentence()?;
        let end = parts.last().map_or(span.start, |last| last.end);
        self.notes.waiting = None;
        self.transcript.items.push(Item::Query(Query {
            mode,
            line,
            goal: Span { start: span.start, end },
            end: span.end,
            expected: None,
            allow_tighter: std::mem::take(&mut self.notes.allow_tighter),
            is_exact: std::mem::take(&mut self.notes.is_exact),
            first: self.notes.first.take(),
            error: self.notes.error.take(),
            intervals: self.notes.intervals,
        }));
        Ok(())
    }

    /// A query may lack its answers, so a fact that stands apart from it is not taken for them.
    fn clause_or_answers(&mut self) -> Result<(), Diagnostic> {
        let Sentence { span, mut parts, is_rule, has_constraint } = self.sentence()?;
        let source = self.source;
        match self.transcript.items.last_mut() {
            Some(Item::Query(query))
                if query.expected.is_none()
                    && !is_rule
                    && (has_constraint
                        || source.line(span.start) <= source.line(query.end) + 1) =>
            {
                // Top levels end with `; false.` when a last choice leads nowhere.
                parts.pop_if(|last| source.slice(*last) == "false");
                query.expected = Some(Expected { span, answers: parts });
            }
            _ => self.transcript.items.push(Item::Program { span, mode: self.notes.mode }),
        }
        Ok(())
    }

    fn sentence(&mut self) -> Result<Sentence, Diagnostic> {
        let (mut parts, mut part) = (Vec::new(), None::<Span>);
        let (mut start, mut end, mut depth) = (None, self.lexer.offset, 0usize);
        let (mut is_rule, mut has_constraint) = (false, false);
        let mut awaits_operand = true;
        loop {
            // A bad token is reported when its sentence is read, so that the others still run.
            let at = self.lexer.skip_layout().map_err(|fault| fault.diagnostic(self.source))?;
            let kind = self.lexer.token().ok().map(|token| token.kind);
            let span = Span { start: at, end: self.lexer.offset };
            let (before, after) = self.source.text.split_at(span.start);
            let is_prompt =
                before.ends_with('\n') && PROMPTS.iter().any(|p| after.starts_with(p.0));
            if is_prompt || kind == Some(Kind::EndOfText) {
                return Err(self
                    .source
                    .diagnostic(Span { start: end, end }, "expected a full stop"));
            }
            let first = *start.get_or_insert(span.start);
            end = span.end;
            let here = Span { start: span.start, end: span.start };
            // As in `X = ;(a)`, where the name is a label and not an operator.
            let is_label = awaits_operand && first < at && self.lexer.rest().starts_with('(');
            awaits_operand = kind.as_ref().is_some_and(|it| leaves_operand_due(it, awaits_operand));
            match kind {
                Some(Kind::Name(_)) if is_label => {}
                Some(Kind::FullStop) => {
                    parts.push(part.unwrap_or(here));
                    let span = Span { start: first, end };
                    return Ok(Sentence { span, parts, is_rule, has_constraint });
                }
                Some(Kind::Name(_)) if depth == 0 && after.starts_with(';') => {
                    parts.push(part.take().unwrap_or(here));
                    continue;
                }
                Some(Kind::Punctuation('(' | '[' | '{')) => depth += 1,
                Some(Kind::Punctuation(')' | ']' | '}')) => depth = depth.saturating_sub(1),
                Some(Kind::Name(Atom::NECK)) if depth == 0 => is_rule = true,
                Some(Kind::Name(name)) if depth == 0 => has_constraint |= is_constraint(name),
                _ => {}
            }
            part.get_or_insert(span).end = end;
        }
    }
}

/// The goal of a query that stands alone, without comments around it, its full stop, or the prompt
/// or `:-` that it was pasted with. A prompt decides its mode.
pub fn lone_query(source: &Source, mut mode: Mode) -> (Span, Mode) {
    let mut lexer = Lexer::on(source, Span { start: 0, end: source.text.len() }, mode);
    let start_of_token =
        |lexer: &Lexer<'_>| lexer.clone().skip_layout().unwrap_or_else(|fault| fault.span.start);
    lexer.offset = start_of_token(&lexer);
    if let Some((prompt, prompted)) = PROMPTS.iter().find(|p| lexer.rest().starts_with(p.0)) {
        (lexer.offset, mode) = (lexer.offset + prompt.len(), *prompted);
    }
    let mut after_neck = lexer.clone();
    if after_neck.token().is_ok_and(|token| token.kind == Kind::Name(Atom::NECK)) {
        lexer = after_neck;
    }
    let start = start_of_token(&lexer);
    let (mut end, mut end_of_last) = (start, start);
    loop {
        match lexer.token().map(|token| token.kind) {
            Ok(Kind::EndOfText) => return (Span { start, end }, mode),
            Ok(Kind::FullStop) => end = end_of_last,
            _ => end = lexer.offset,
        }
        end_of_last = lexer.offset;
    }
}

/// The comments among the tokens of a span.
pub fn comments(source: &Source, span: Span) -> Vec<&str> {
    let mut lexer = Lexer::on(source, span, Mode::Prolog4);
    let mut comments = Vec::new();
    while !lexer.rest().is_empty() {
        lexer.take_while(is_layout);
        let start = lexer.offset;
        match lexer.skip_comment() {
            Ok(true) => comments.push(&source.text[start..lexer.offset]),
            _ => drop(lexer.token()),
        }
    }
    comments
}

/// Whether an operand must follow this token, given whether one was due in its place.
fn leaves_operand_due(token: &Kind, was_due: bool) -> bool {
    match *token {
        Kind::Name(name) => {
            !was_due || Operators::new(Mode::Prolog4).get(name, Fixity::Prefix).is_some()
        }
        Kind::Punctuation(mark) => !matches!(mark, ')' | ']' | '}'),
        Kind::Variable
        | Kind::Number(_)
        | Kind::Text(_)
        | Kind::Codes(_)
        | Kind::FullStop
        | Kind::EndOfText => false,
    }
}

fn is_constraint(name: Atom) -> bool {
    matches!(name, Atom::EQUALS | Atom::TILDE | Atom::EX | Atom::TRUE | Atom::FALSE)
        || (1..=4).any(|arity| Relation::find(name, arity).is_some())
}
