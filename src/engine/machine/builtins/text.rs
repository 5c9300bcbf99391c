//! Atoms and numbers as text.

use super::{Native, Natives, atom_text, require};
use crate::engine::limit::{Limit, MAX_LIST_SIZE, MAX_TEXT};
use crate::engine::log::Log;
use crate::engine::machine::exception::Exception;
use crate::engine::machine::{Control, Done, Machine, Program};
use crate::engine::store::{Boxed, Cell, Snapshot};
use crate::syntax::{Reader, Source, View, WriteOptions, read_term};

/// How a list holds characters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spelling {
    Chars,
    Codes,
}

impl<'a, L: Log> Natives<'a, L> {
    pub const TEXT: &'a [Native<L>] = &[
        ("atom_length", 2, |m, _| {
            let length = m.atom(m.argument(0))?.chars().count();
            m.optional(m.argument(1), Machine::natural)?;
            m.give(1, Cell::small(length as u32))
        }),
        ("atom_chars", 2, |m, _| m.spell_atom(Spelling::Chars)),
        ("atom_codes", 2, |m, _| m.spell_atom(Spelling::Codes)),
        ("number_chars", 2, |m, p| m.spell_number(Spelling::Chars, p)),
        ("number_codes", 2, |m, p| m.spell_number(Spelling::Codes, p)),
        ("char_code", 2, |m, _| m.char_code()),
        ("$is_of_class", 2, |m, _| m.is_of_class()),
        ("$cases", 3, |m, _| {
            let text = m.atom(m.argument(0))?;
            let cases =
                [(1, m.new_atom(&text.to_lowercase())?), (2, m.new_atom(&text.to_uppercase())?)];
            m.give_all(cases)
        }),
        ("$read_text", 2, |m, p| {
            let source = Source::new("<text>", m.atom(m.argument(0))?);
            let term = Reader::new(&source).only(&p.operators.in_mode(m.query.mode));
            let term = term.map_err(|error| Exception::Syntax(error.message.clone()))?;
            let start = m.store.push_snapshot(&Snapshot::of_term(&term));
            m.give(1, m.store.deref(Cell::reference(start)))
        }),
        ("$join", 3, |m, p| m.join(p)),
        ("$slice", 4, |m, _| m.slice()),
        ("$occurrences", 3, |m, _| m.occurrences()),
    ];
}

impl<L: Log> Machine<L> {
    pub(super) fn character(&self, term: Cell, spelling: Spelling) -> Done<char> {
        if spelling == Spelling::Codes {
            let code = u32::try_from(self.integer(term)?).ok().and_then(char::from_u32);
            return Ok(code.ok_or(Exception::Representation("character_code"))?);
        }
        let character = atom_text(self.bound(term)?).and_then(|text| text.parse().ok());
        Ok(character.ok_or(Exception::Type("character", term))?)
    }

    pub(super) fn character_cell(&mut self, character: char, spelling: Spelling) -> Done<Cell> {
        match spelling {
            Spelling::Chars => self.new_atom(character.encode_utf8(&mut [0; 4])),
            Spelling::Codes => Ok(Cell::small(character.into())),
        }
    }

    pub(super) fn spelt(&self, list: Cell, spelling: Spelling) -> Done<String> {
        self.list(list)?.into_iter().map(|element| self.character(element, spelling)).collect()
    }

    pub(super) fn spelling(&mut self, text: &str, spelling: Spelling) -> Done<Cell> {
        if text.len() > MAX_LIST_SIZE {
            return Err(Limit::ListSize.into());
        }
        let elements = text.chars().map(|character| self.character_cell(character, spelling));
        let elements = elements.collect::<Done<Vec<_>>>()?;
        let list = self.store.push_list(&elements, Cell::NIL);
        self.store.check_size(0)?;
        Ok(list)
    }

    fn give_spelling(&mut self, text: &str, spelling: Spelling) -> Done {
        self.partial_list(self.argument(1))?;
        let list = self.spelling(text, spelling)?;
        self.give(1, list)
    }

    /// `'$is_of_class'(Char, Class)`, for the classes of `char_type/2`.
    fn is_of_class(&self) -> Done {
        let character = self.character(self.argument(0), Spelling::Chars)?;
        let is_graph = !character.is_whitespace() && !character.is_control();
        require(match atom_text(self.argument(1)).unwrap_or_default() {
            "alnum" => character.is_alphanumeric(),
            "csym" => character.is_alphanumeric() || character == '_',
            "alpha" | "csymf" => character.is_alphabetic() || character == '_',
            "digit" => character.is_ascii_digit(),
            "space" => character.is_whitespace(),
            "white" => matches!(character, ' ' | '\t'),
            "upper" => character.is_uppercase(),
            "lower" => character.is_lowercase(),
            "punct" => is_graph && !character.is_alphanumeric(),
            "graph" => is_graph,
            "cntrl" => character.is_control(),
            "ascii" => character.is_ascii(),
            "end_of_line" => matches!(character, '\n' | '\r'),
            "newline" => character == '\n',
            _ => return Err(Exception::Domain("char_type", self.argument(1)).into()),
        })
    }

    fn spell_atom(&mut self, spelling: Spelling) -> Done {
        if let Some(text) = self.optional(self.argument(0), Self::atom)? {
            return self.give_spelling(text, spelling);
        }
        let atom = self.new_atom(&self.spelt(self.argument(1), spelling)?)?;
        self.give(0, atom)
    }

    fn spell_number(&mut self, spelling: Spelling, program: &Program) -> Done {
        let (number, list) = (self.argument(0), self.argument(1));
        if !number.is_reference() {
            self.store.written_number(number).ok_or(Exception::Type("number", number))?;
            let elements = self.partial_list(list)?;
            if elements.is_none_or(|elements| elements.iter().any(|it| it.is_reference())) {
                return self.give_spelling(
                    &self.text_of(number, WriteOptions::default(), program)?,
                    spelling,
                );
            }
        }
        let number = self.read_number(&self.spelt(list, spelling)?)?;
        self.give(0, number)
    }

    /// Layout may come before the number, and nothing after it.
    fn read_number(&mut self, text: &str) -> Done<Cell> {
        let illegal = || Exception::Syntax("illegal_number".to_owned());
        let term = read_term(text, self.mode).map_err(|_| illegal())?;
        let span = term.span(term.root());
        let is_bare = span.end == text.len() && !text[span.start..].starts_with('(');
        match term.view(term.root()) {
            View::Number(number) if is_bare => {
                Ok(Boxed::unless_small(number).unwrap_or_else(|boxed| self.store.push_boxed(boxed)))
            }
            _ => Err(illegal().into()),
        }
    }

    fn char_code(&mut self) -> Done {
        let read = |position: usize, spelling| {
            let term = self.argument(position);
            (!term.is_reference()).then(|| self.character(term, spelling)).transpose()
        };
        let given = read(0, Spelling::Chars)?.or(read(1, Spelling::Codes)?);
        let character = given.ok_or(Exception::Instantiation)?;
        let atom = self.character_cell(character, Spelling::Chars)?;
        self.give_all([(0, atom), (1, Cell::small(character.into()))])
    }

    fn atomic_text(&self, term: Cell, program: &Program) -> Done<String> {
        match self.bound(term)? {
            term if term.is_compound() => Err(Exception::Type("atomic", term).into()),
            term if let Some(text) = atom_text(term) => Ok(text.to_owned()),
            term => Ok(self.text_of(term, WriteOptions::default(), program)?),
        }
    }

    /// `'$join'(Atomics, Separator, Atom)`.
    fn join(&mut self, program: &Program) -> Done {
        let (separator, mut whole) = (self.atomic_text(self.argument(1), program)?, String::new());
        for (position, part) in self.list(self.argument(0))?.into_iter().enumerate() {
            whole.push_str(if position == 0 { "" } else { &separator });
            whole.push_str(&self.atomic_text(part, program)?);
            if whole.len() > MAX_TEXT {
                return Err(Limit::TextSize.into());
            }
        }
        let whole = self.new_atom(&whole)?;
        self.give(2, whole)
    }

    /// `'$slice'(Atom, Before, Length, Part)`, in characters.
    fn slice(&mut self) -> Done {
        let text = self.atom(self.argument(0))?;
        let (before, length) = (self.natural(self.argument(1))?, self.natural(self.argument(2))?);
        let part = self.new_atom(&text.chars().skip(before).take(length).collect::<String>())?;
        self.give(3, part)
    }

    /// `'$occurrences'(Atom, Part, Positions)`, overlapping ones included.
    fn occurrences(&mut self) -> Done {
        let (text, part) = (self.atom(self.argument(0))?, self.atom(self.argument(1))?);
        if text.len() > MAX_LIST_SIZE {
            return Err(Control::from(Limit::ListSize));
        }
        let starts = text.char_indices().map(|(at, _)| at).chain([text.len()]);
        let found = (0..).zip(starts).filter(|&(_, at)| text[at..].starts_with(part));
        self.give_list(2, &found.map(|(position, _)| Cell::small(position)).collect::<Vec<_>>())
    }
}
