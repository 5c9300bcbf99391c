//! Tokens to a term, by operator precedence, on a stack of its own.

use rustc_hash::FxHashMap;

use super::error::{MAX_NESTING, SyntaxError, SyntaxProblem};
use super::lexer::{Kind, Lexer, Token, starts_name};
use super::operators::{DoubleQuotes, Fixity, Operator, Operators, borrowed_declaration};
use super::{Atom, Mode, Number, Span, Term, TermId};

const ARGUMENT: u16 = 999;
const CLAUSE: u16 = 1200;
/// The priority of an atom that is an operator: too high for any operand.
const BARE_OPERATOR: u16 = 1201;

/// A construct that waits for the term being read.
enum Pending {
    Prefix(Atom, Operator),
    Infix(Atom, Operator, TermId),
    /// The number is where this construct's finished items begin.
    Arguments(Atom, usize),
    Elements(usize),
    Tail(usize),
    Parentheses,
    Braces,
}

struct Frame {
    pending: Pending,
    opening: Span,
}

#[derive(Clone, Copy)]
struct Operand {
    id: TermId,
    priority: u16,
    /// Where its text starts, brackets included.
    start: usize,
}

pub(super) struct Parser<'a> {
    lexer: Lexer<'a>,
    operators: &'a Operators,
    next: Token,
    /// Where the last token that was taken ends.
    end: usize,
    term: Term,
    variables: FxHashMap<&'a str, usize>,
    frames: Vec<Frame>,
    items: Vec<TermId>,
    /// The brackets that are open, as `(`, `[`, or `f` for those of arguments.
    brackets: Vec<char>,
}

impl<'a> Parser<'a> {
    /// Reads a term, and gives it with the full stop or the end of text that follows it.
    pub fn parse(
        mut lexer: Lexer<'a>,
        operators: &'a Operators,
    ) -> Result<(Term, Token), SyntaxError> {
        let end = lexer.offset;
        let mut parser = Parser {
            next: lexer.token()?,
            lexer,
            operators,
            end,
            term: Term::default(),
            variables: FxHashMap::default(),
            frames: Vec::new(),
            items: Vec::new(),
            brackets: Vec::new(),
        };
        let mut current = None;
        loop {
            current = match current {
                None => parser.begin()?,
                Some(operand) => match parser.following_operator(operand) {
                    Some((name, operator)) => parser.apply(name, operator, operand)?,
                    None => match parser.frames.pop() {
                        Some(frame) => parser.resume(frame, operand)?,
                        None => return parser.finish(operand),
                    },
                },
            };
        }
    }

    fn finish(mut self, operand: Operand) -> Result<(Term, Token), SyntaxError> {
        if !matches!(self.next.kind, Kind::FullStop | Kind::EndOfText) {
            // What starts a later line is most likely right, and the line before it unfinished.
            let gap = &self.lexer.text[self.end..self.next.span.start];
            let here = Span { start: self.end, end: self.end };
            if gap.ends_with('\n') {
                return Err(SyntaxProblem::Expected("a full stop").at(here));
            } else if gap.contains('\n') && self.next_operator().is_none() {
                return Err(SyntaxProblem::Expected("a comma or a full stop").at(here));
            }
            return Err(self.unexpected(operand, "an operator or a full stop"));
        }
        self.term.set_root(operand.id);
        Ok((self.term, self.next))
    }

    fn take(&mut self) -> Result<Token, SyntaxError> {
        self.end = self.next.span.end;
        let following = self.lexer.token()?;
        Ok(std::mem::replace(&mut self.next, following))
    }

    fn eat(&mut self, punctuation: char) -> Result<bool, SyntaxError> {
        let found = self.next.kind == Kind::Punctuation(punctuation);
        if found {
            self.take()?;
        }
        Ok(found)
    }

    /// The highest priority that the term being read may have.
    fn ceiling(&self) -> u16 {
        match self.frames.last().map(|frame| &frame.pending) {
            Some(Pending::Prefix(_, operator) | Pending::Infix(_, operator, _)) => operator.right(),
            Some(Pending::Arguments(..) | Pending::Elements(_) | Pending::Tail(_)) => {
                if self.lexer.is_tolerant { CLAUSE } else { ARGUMENT }
            }
            Some(Pending::Parentheses | Pending::Braces) | None => CLAUSE,
        }
    }

    fn built(&mut self, id: TermId, priority: u16, start: usize) -> Option<Operand> {
        self.term.set_span(id, Span { start, end: self.end });
        Some(Operand { id, priority, start })
    }

    fn open(&mut self, pending: Pending, opening: Span) -> Result<Option<Operand>, SyntaxError> {
        self.brackets.push(match pending {
            Pending::Arguments(..) => 'f',
            Pending::Elements(_) => '[',
            _ => '(',
        });
        if self.brackets.len() > MAX_NESTING {
            return Err(SyntaxProblem::TooDeep.at(opening));
        }
        self.frames.push(Frame { pending, opening });
        Ok(None)
    }

    /// Reads the start of a term. Gives nothing when that opens a construct.
    fn begin(&mut self) -> Result<Option<Operand>, SyntaxError> {
        if self.next.kind == Kind::FullStop {
            return Err(SyntaxProblem::Expected("a term").at(self.next.span));
        }
        let previous = Span { start: self.end, end: self.end };
        let Token { kind, span } = self.take()?;
        let id = match kind {
            Kind::Name(name) => return self.after_name(name, span),
            Kind::Variable => self.variable(span),
            Kind::Number(number) => self.term.number(number),
            Kind::Text(text) => self.text(&text, self.operators.double_quotes),
            Kind::Codes(text) => self.text(&text, DoubleQuotes::Codes),
            Kind::Punctuation('(') => return self.open(Pending::Parentheses, span),
            Kind::Punctuation('[') if self.eat(']')? => return self.after_name(Atom::NIL, span),
            Kind::Punctuation('[') => return self.open(Pending::Elements(self.items.len()), span),
            Kind::Punctuation('{') if self.eat('}')? => return self.after_name(Atom::CURLY, span),
            Kind::Punctuation('{') => return self.open(Pending::Braces, span),
            Kind::EndOfText => return Err(SyntaxProblem::Expected("a term").at(previous)),
            _ => return Err(SyntaxProblem::Expected("a term").at(span)),
        };
        Ok(self.built(id, 0, span.start))
    }

    fn variable(&mut self, span: Span) -> TermId {
        let index = match &self.lexer.text[span.start..span.end] {
            "_" => self.term.declare("_"),
            name => *self.variables.entry(name).or_insert_with(|| self.term.declare(name)),
        };
        self.term.variable(index)
    }

    fn text(&mut self, text: &str, reading: DoubleQuotes) -> TermId {
        let term = &mut self.term;
        let code = |c: char| Number::Exact(num_bigint::BigInt::from(u32::from(c)).into());
        let elements: Vec<TermId> = match reading {
            DoubleQuotes::Atom => return term.atom(Atom::new(text)),
            DoubleQuotes::Codes => text.chars().map(|c| term.number(code(c))).collect(),
            DoubleQuotes::Chars => {
                text.chars().map(|c| term.atom(Atom::new(c.encode_utf8(&mut [0; 4])))).collect()
            }
        };
        let nil = term.atom(Atom::NIL);
        term.list(&elements, nil)
    }

    /// Whether the token at `span` is a `^` that makes the name after it a plain label.
    fn is_label_mark(&self, span: Span) -> bool {
        self.lexer.mode == Mode::Prolog4
            && &self.lexer.text[span.start..span.end] == "^"
            && self.lexer.text[span.end..].starts_with(|c| starts_name(c) || c == '\'')
    }

    fn after_name(&mut self, mut name: Atom, span: Span) -> Result<Option<Operand>, SyntaxError> {
        if let Kind::Name(label) = self.next.kind
            && self.is_label_mark(span)
        {
            self.take()?;
            name = Atom::new(&format!("^{}", label.name()));
        }
        if self.next.span.start == self.end && self.eat('(')? {
            let opening = Span { start: span.start, end: self.end };
            return self.open(Pending::Arguments(name, self.items.len()), opening);
        }
        if let (Atom::MINUS, Kind::Number(number)) = (name, &self.next.kind) {
            let id = self.term.number(match number {
                Number::Exact(value) => Number::Exact(-value),
                Number::Float(value) => Number::Float(-value),
            });
            self.take()?;
            return Ok(self.built(id, 0, span.start));
        }
        let starts_directive =
            matches!(self.frames[..], [Frame { pending: Pending::Prefix(Atom::NECK, _), .. }]);
        let declaration = || borrowed_declaration(name).filter(|_| starts_directive);
        if let Some(mut operator) = self.operators.get(name, Fixity::Prefix).or_else(declaration)
            && self.operand_follows()
        {
            if operator.priority > self.ceiling() && !self.lexer.is_tolerant {
                return Err(SyntaxProblem::Priority.at(span));
            }
            operator.priority = operator.priority.min(self.ceiling().max(1));
            self.frames.push(Frame { pending: Pending::Prefix(name, operator), opening: span });
            return Ok(None);
        }
        let is_bare = self.operators.needs_brackets(name) && !self.lexer.is_tolerant;
        let priority = if is_bare { BARE_OPERATOR } else { 0 };
        let id = self.term.atom(name);
        Ok(self.built(id, priority, span.start))
    }

    fn operand_follows(&self) -> bool {
        match self.next.kind {
            Kind::Name(name) => {
                !self.operators.needs_brackets(name)
                    || self.operators.get(name, Fixity::Prefix).is_some()
                    || self.lexer.rest().starts_with('(')
                    || self.is_label_mark(self.next.span)
            }
            Kind::Punctuation(c) => matches!(c, '(' | '[' | '{'),
            Kind::Variable | Kind::Number(_) | Kind::Text(_) | Kind::Codes(_) => true,
            Kind::FullStop | Kind::EndOfText => false,
        }
    }

    /// The next token as an infix or postfix operator.
    fn next_operator(&self) -> Option<(Atom, Operator)> {
        let name = match self.next.kind {
            Kind::Name(name) if name != Atom::COMMA => name,
            Kind::Punctuation(',' | '|') if self.is_separator() => return None,
            Kind::Punctuation(',') => Atom::COMMA,
            Kind::Punctuation('|') => Atom::BAR,
            _ => return None,
        };
        let get = |fixity| self.operators.get(name, fixity);
        if let Some(operator) = get(Fixity::Infix).or_else(|| get(Fixity::Postfix)) {
            return Some((name, operator));
        }
        let operator = self.operators.borrowed(name)?;
        match name {
            // In `[(a|b)]` the brackets are more likely a slip than a disjunction.
            Atom::BAR if self.brackets.iter().nth_back(1) == Some(&'[') => None,
            Atom::BAR => Some((Atom::SEMICOLON, operator)),
            _ => Some((name, operator)),
        }
    }

    /// Whether the comma or bar that comes next ends an argument or an element.
    fn is_separator(&self) -> bool {
        match self.brackets.last() {
            Some('f') => self.next.kind == Kind::Punctuation(','),
            innermost => innermost == Some(&'['),
        }
    }

    fn following_operator(&self, left: Operand) -> Option<(Atom, Operator)> {
        self.next_operator().filter(|(_, operator)| {
            operator.priority <= self.ceiling() && left.priority <= operator.left()
        })
    }

    fn apply(
        &mut self,
        name: Atom,
        operator: Operator,
        left: Operand,
    ) -> Result<Option<Operand>, SyntaxError> {
        self.take()?;
        if operator.specifier.fixity() == Fixity::Postfix {
            let id = self.term.compound(name, &[left.id]);
            return Ok(self.built(id, operator.priority, left.start));
        }
        let opening = Span { start: left.start, end: self.end };
        self.frames.push(Frame { pending: Pending::Infix(name, operator, left.id), opening });
        Ok(None)
    }

    /// Gives a finished term to the construct that waited for it.
    fn resume(&mut self, frame: Frame, last: Operand) -> Result<Option<Operand>, SyntaxError> {
        let Frame { pending, opening } = frame;
        let (id, priority) = match pending {
            Pending::Prefix(..) | Pending::Infix(..) if last.priority == BARE_OPERATOR => {
                return Err(SyntaxProblem::BareOperator.at(self.term.span(last.id)));
            }
            Pending::Prefix(name, operator) => {
                (self.term.compound(name, &[last.id]), operator.priority)
            }
            Pending::Infix(name, operator, left) => {
                (self.term.compound(name, &[left, last.id]), operator.priority)
            }
            Pending::Arguments(..) | Pending::Elements(_) if self.eat(',')? => {
                self.items.push(last.id);
                self.frames.push(Frame { pending, opening });
                return Ok(None);
            }
            Pending::Elements(first) if self.eat('|')? => {
                self.items.push(last.id);
                self.frames.push(Frame { pending: Pending::Tail(first), opening });
                return Ok(None);
            }
            Pending::Arguments(name, first) => {
                self.close(')', "a comma, an operator or )", opening, last)?;
                self.items.push(last.id);
                (self.term.compound(name, self.items.drain(first..).as_slice()), 0)
            }
            Pending::Elements(first) => {
                self.close(']', "a comma, an operator, | or ]", opening, last)?;
                self.items.push(last.id);
                let nil = self.term.atom(Atom::NIL);
                (self.term.list(self.items.drain(first..).as_slice(), nil), 0)
            }
            Pending::Tail(first) => {
                self.close(']', "an operator or ]", opening, last)?;
                (self.term.list(self.items.drain(first..).as_slice(), last.id), 0)
            }
            Pending::Braces => {
                self.close('}', "an operator or }", opening, last)?;
                (self.term.compound(Atom::CURLY, &[last.id]), 0)
            }
            Pending::Parentheses => {
                self.close(')', "an operator or )", opening, last)?;
                return Ok(Some(Operand { id: last.id, priority: 0, start: opening.start }));
            }
        };
        Ok(self.built(id, priority, opening.start))
    }

    fn close(
        &mut self,
        bracket: char,
        expected: &'static str,
        opening: Span,
        last: Operand,
    ) -> Result<(), SyntaxError> {
        self.brackets.pop();
        if self.eat(bracket)? {
            Ok(())
        } else if matches!(self.next.kind, Kind::FullStop | Kind::EndOfText) {
            Err(SyntaxProblem::UnclosedBracket.at(opening))
        } else {
            Err(self.unexpected(last, expected))
        }
    }

    fn unexpected(&self, last: Operand, expected: &'static str) -> SyntaxError {
        let is_operator = matches!(self.next.kind, Kind::Name(_)) && self.next_operator().is_some();
        if is_operator && last.priority == BARE_OPERATOR {
            SyntaxProblem::BareOperator.at(self.term.span(last.id))
        } else if is_operator {
            SyntaxProblem::Priority.at(self.next.span)
        } else {
            SyntaxProblem::Expected(expected).at(self.next.span)
        }
    }
}
