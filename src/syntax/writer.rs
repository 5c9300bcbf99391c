//! Terms to text (ISO 13211-1, 7.10.5), on a stack of its own.

use std::borrow::Cow;
use std::convert::Infallible;

use num_traits::{Signed, ToPrimitive};

use super::lexer::{ESCAPES, is_alphanumeric, is_graphic, starts_name};
use super::numeral::write_float;
use super::operators::{Fixity, Operator, Operators};
use super::{Atom, Mode, Number, Term, TermId, View};

#[derive(Clone, Copy, Debug)]
pub struct WriteOptions {
    pub quoted: bool,
    pub ignore_ops: bool,
    pub numbervars: bool,
    /// As in a listing: a space follows each comma, and `'$VAR'(Name)` is that name.
    pub spacing: bool,
    /// A term of higher priority gets brackets. Below 999, the term is taken to be an operand.
    pub priority: u16,
}

impl Default for WriteOptions {
    fn default() -> WriteOptions {
        WriteOptions {
            quoted: false,
            ignore_ops: false,
            numbervars: false,
            spacing: false,
            priority: 1200,
        }
    }
}

const ARGUMENT: u16 = 999;
/// A fraction is written as a division.
const FRACTION: u16 = 400;

/// Variables are written by their names, and exact numbers as integers or fractions.
pub fn write_term(term: &Term, id: TermId, operators: &Operators, options: WriteOptions) -> String {
    let Ok(text) = write_term_while(term, id, operators, options, |_| Ok::<(), Infallible>(()));
    text
}

/// Writes a term, unless `proceed`, which is told the length so far before each token, stops it.
pub fn write_term_while<E>(
    term: &Term,
    id: TermId,
    operators: &Operators,
    options: WriteOptions,
    mut proceed: impl FnMut(usize) -> Result<(), E>,
) -> Result<String, E> {
    let mut writer = Writer { term, operators, options, text: String::new(), tasks: Vec::new() };
    let ceiling = options.priority;
    writer.push_within(id, ceiling, ceiling < ARGUMENT);
    let mut after_prefix = false;
    while let Some(task) = writer.tasks.pop() {
        match task {
            Task::Term(id) => writer.expand(id),
            Task::Tail(id) => writer.tail(id),
            Task::Token(token) => {
                proceed(writer.text.len())?;
                writer.emit(&token, std::mem::take(&mut after_prefix));
            }
            Task::AfterPrefix => after_prefix = true,
        }
    }
    Ok(writer.text)
}

/// The text of an atom, in quotes if it needs them to be read back.
pub fn quote_atom(atom: Atom) -> String {
    quote(atom.name()).into_owned()
}

fn is_word(name: &str) -> bool {
    name.starts_with(starts_name) && name.chars().all(is_alphanumeric)
}

fn quote(name: &str) -> Cow<'_, str> {
    let is_symbol =
        name.chars().all(is_graphic) && !matches!(name, "" | ".") && !name.starts_with("/*");
    if is_word(name) || is_symbol || matches!(name, "[]" | "{}" | "!" | ";") {
        return name.into();
    }
    let mut text = String::from("'");
    for c in name.chars() {
        match ESCAPES.iter().find(|escape| escape.1 == c) {
            Some(&(letter, _)) => text.extend(['\\', letter]),
            None if matches!(c, '\\' | '\'') => text.extend(['\\', c]),
            None if c.is_control() => text.push_str(&format!("\\{:o}\\", u32::from(c))),
            None => text.push(c),
        }
    }
    (text + "'").into()
}

enum Task<'a> {
    Term(TermId),
    /// What follows an element of a list.
    Tail(TermId),
    Token(Cow<'a, str>),
    /// A bracket that comes next must not look like the start of arguments.
    AfterPrefix,
}

struct Writer<'a> {
    term: &'a Term,
    operators: &'a Operators,
    options: WriteOptions,
    text: String,
    /// Last first, so the parts of a term are pushed from right to left.
    tasks: Vec<Task<'a>>,
}

impl<'a> Writer<'a> {
    /// Appends a token, after a space if it would join the one before.
    fn emit(&mut self, token: &str, after_prefix: bool) {
        if let (Some(last), Some(first)) = (self.text.chars().next_back(), token.chars().next()) {
            let joins = (is_alphanumeric(last) && is_alphanumeric(first))
                || (is_graphic(last) && is_graphic(first))
                || (first == '\'' && (last == '\'' || last.is_ascii_digit()))
                || (first == '(' && after_prefix);
            if joins && (self.options.quoted || last != '\'' && first != '\'') {
                self.text.push(' ');
            }
        }
        self.text.push_str(token);
    }

    fn push(&mut self, token: impl Into<Cow<'a, str>>) {
        self.tasks.push(Task::Token(token.into()));
    }

    fn comma(&self) -> &'static str {
        if self.options.spacing { ", " } else { "," }
    }

    fn name(&self, atom: Atom) -> Cow<'a, str> {
        let name = atom.name();
        let is_label =
            self.operators.mode() == Mode::Prolog4 && name.strip_prefix('^').is_some_and(is_word);
        if self.options.quoted && !is_label { quote(name) } else { name.into() }
    }

    /// The name that `numbervars` gives to `'$VAR'(N)`.
    fn numbered_variable(&self, id: TermId) -> Option<String> {
        let View::Compound(name, &[argument]) = self.term.view(id) else { return None };
        if !self.options.numbervars || name.name() != "$VAR" {
            return None;
        }
        let number = match self.term.view(argument) {
            View::Atom(name) if self.options.spacing => return Some(name.name().to_owned()),
            View::Number(Number::Exact(number)) if number.is_integer() => number.to_u64()?,
            _ => return None,
        };
        let letter = char::from(b'A' + (number % 26) as u8);
        Some(if number < 26 { letter.into() } else { format!("{letter}{}", number / 26) })
    }

    /// The operator with which a term is written, if any.
    fn operator(&self, id: TermId) -> Option<Operator> {
        if self.options.ignore_ops || self.numbered_variable(id).is_some() {
            return None;
        }
        let get = |name, fixity| self.operators.get(name, fixity);
        match self.term.view(id) {
            View::Compound(name, [_]) => get(name, Fixity::Postfix).or(get(name, Fixity::Prefix)),
            View::Compound(name, [_, _]) if name != Atom::DOT => get(name, Fixity::Infix),
            _ => None,
        }
    }

    fn needs_brackets(&self, id: TermId, ceiling: u16, is_operand: bool) -> bool {
        match self.term.view(id) {
            View::Atom(name) => {
                is_operand && name != Atom::COMMA && self.operators.is_operator(name)
            }
            View::Number(Number::Exact(value)) => !value.is_integer() && FRACTION > ceiling,
            _ => self.operator(id).is_some_and(|operator| operator.priority > ceiling),
        }
    }

    fn push_within(&mut self, id: TermId, ceiling: u16, is_operand: bool) {
        self.push_term(id, self.needs_brackets(id, ceiling, is_operand));
    }

    fn push_term(&mut self, id: TermId, in_brackets: bool) {
        if in_brackets {
            self.push(")");
        }
        self.tasks.push(Task::Term(id));
        if in_brackets {
            self.push("(");
        }
    }

    fn expand(&mut self, id: TermId) {
        if let Some(name) = self.numbered_variable(id) {
            return self.push(name);
        }
        match self.term.view(id) {
            View::Variable(index) => self.push(self.term.variables()[index].as_str()),
            View::Atom(name) => self.push(self.name(name)),
            View::Number(Number::Exact(value)) => self.push(value.to_string()),
            View::Number(Number::Float(value)) => self.push(write_float(*value)),
            View::Compound(Atom::DOT, &[head, tail]) if !self.options.ignore_ops => {
                self.tasks.push(Task::Tail(tail));
                self.push_within(head, ARGUMENT, false);
                self.push("[");
            }
            View::Compound(Atom::CURLY, &[inside]) if !self.options.ignore_ops => {
                self.push("}");
                self.push_within(inside, 1200, false);
                self.push("{");
            }
            View::Compound(name, arguments) => match self.operator(id) {
                Some(operator) => self.operation(name, operator, arguments),
                None => {
                    self.push(")");
                    for (index, &argument) in arguments.iter().enumerate().rev() {
                        self.push_within(argument, ARGUMENT, false);
                        self.push(if index == 0 { "(" } else { self.comma() });
                    }
                    self.push(self.name(name));
                }
            },
        }
    }

    fn tail(&mut self, id: TermId) {
        match self.term.view(id) {
            View::Atom(Atom::NIL) => self.push("]"),
            View::Compound(Atom::DOT, &[head, tail]) => {
                self.tasks.push(Task::Tail(tail));
                self.push_within(head, ARGUMENT, false);
                self.push(self.comma());
            }
            _ => {
                self.push("]");
                self.push_within(id, ARGUMENT, false);
                self.push("|");
            }
        }
    }

    fn operation(&mut self, name: Atom, operator: Operator, arguments: &[TermId]) {
        let (first, token) = (arguments[0], self.name(name));
        match operator.specifier.fixity() {
            Fixity::Prefix => {
                let in_brackets = self.needs_brackets(first, operator.right(), true)
                    || (name == Atom::MINUS && self.could_take_a_sign(first));
                self.push_term(first, in_brackets);
                self.tasks.push(Task::AfterPrefix);
                return self.push(token);
            }
            Fixity::Postfix => self.push(token),
            Fixity::Infix => {
                self.push_within(arguments[1], operator.right(), true);
                match name.name() {
                    "," => self.push(self.comma()),
                    "|" => self.push("|"),
                    word if is_word(word) => self.push(format!(" {word} ")),
                    _ => self.push(token),
                }
            }
        }
        let in_brackets = self.needs_brackets(first, operator.left(), true)
            || self.is_open_on_the_right(first, operator);
        self.push_term(first, in_brackets);
    }

    /// Whether the last operand of `left` would capture an operator written after it.
    fn is_open_on_the_right(&self, left: TermId, outer: Operator) -> bool {
        self.operator(left).is_some_and(|inner| {
            inner.specifier.fixity() != Fixity::Postfix && inner.right() >= outer.priority
        })
    }

    /// Whether a minus before this term could be read as the sign of its first number.
    fn could_take_a_sign(&self, id: TermId) -> bool {
        match self.term.view(id) {
            View::Number(Number::Exact(value)) => !value.is_negative(),
            View::Number(Number::Float(value)) => value.is_sign_positive(),
            _ => self.operator(id).is_some_and(|inner| inner.specifier.fixity() != Fixity::Prefix),
        }
    }
}
