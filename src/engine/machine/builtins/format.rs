//! The directives of `format/1,2,3`.

use std::iter::Peekable;
use std::str::Chars;

use super::atom_text;
use super::text::Spelling;
use crate::engine::limit::{Limit, MAX_TEXT};
use crate::engine::log::Log;
use crate::engine::machine::exception::{Exception, atom};
use crate::engine::machine::{Done, Machine, Program};
use crate::engine::store::Cell;
use crate::syntax::{Mode, WriteOptions};

/// The largest numeric argument of a directive.
const MAX_COUNT: usize = 10_000;
const DEFAULT_DIGITS: usize = 6;

impl<L: Log> Machine<L> {
    /// An atom, or a list of characters or of codes.
    fn any_text(&self, term: Cell) -> Done<String> {
        match (atom_text(self.bound(term)?), self.store.as_cons(term)) {
            (Some(text), _) if term != Cell::NIL => Ok(text.to_owned()),
            (_, Some((first, _))) if atom_text(first).is_some() => {
                self.spelt(term, Spelling::Chars)
            }
            _ => self.spelt(term, Spelling::Codes),
        }
    }

    pub(super) fn format(&mut self, pattern: Cell, given: Cell, program: &Program) -> Done<String> {
        let pattern = self.any_text(pattern)?;
        let mut arguments = self.store.elements(given).unwrap_or_else(|| vec![given]).into_iter();
        let mut next =
            || Ok(arguments.next().ok_or(Exception::Domain("format_arguments", given))?);
        let (mut characters, mut text) = (pattern.chars().peekable(), String::new());
        while let Some(character) = characters.next() {
            if character != '~' {
                text.push(character);
                continue;
            }
            let count = match characters.next_if_eq(&'*') {
                Some(_) => Some(self.natural(next()?)?),
                None => digits(&mut characters),
            };
            if count > Some(MAX_COUNT) || text.len() > MAX_TEXT {
                return Err(Limit::TextSize.into());
            }
            text += &self.directive(characters.next().unwrap_or(' '), count, &mut next, program)?;
        }
        next().map_or(Ok(text), |_| Err(Exception::Domain("format_arguments", given).into()))
    }

    fn directive(
        &mut self,
        letter: char,
        count: Option<usize>,
        next: &mut dyn FnMut() -> Done<Cell>,
        program: &Program,
    ) -> Done<String> {
        let write = |term, quoted| {
            self.text_of(
                term,
                WriteOptions { quoted, numbervars: true, ..WriteOptions::default() },
                program,
            )
        };
        let (times, precision) = (count.unwrap_or(1), count.unwrap_or(DEFAULT_DIGITS));
        Ok(match letter {
            'w' | 'q' | 'p' => write(next()?, letter != 'w')?,
            'a' => write(self.bound(next()?)?, false)?,
            'd' if count.unwrap_or(0) == 0 => {
                let term = next()?;
                self.integer(term)?;
                write(term, false)?
            }
            's' => self.any_text(next()?)?,
            'c' => self.character(next()?, Spelling::Codes)?.to_string().repeat(times),
            'f' | 'e' => {
                let value = self.evaluate(next()?, Mode::Iso)?.float();
                let value = value.map_err(|_| Exception::Evaluation("float_overflow"))?;
                if letter == 'f' {
                    format!("{value:.precision$}")
                } else {
                    exponential(value, precision)
                }
            }
            'n' => "\n".repeat(times),
            'i' => next().map(|_| String::new())?,
            '~' => "~".to_owned(),
            _ => {
                return Err(Exception::Domain("format_directive", atom(&letter.to_string())).into());
            }
        })
    }
}

fn digits(characters: &mut Peekable<Chars<'_>>) -> Option<usize> {
    let digits: String = std::iter::from_fn(|| characters.next_if(char::is_ascii_digit)).collect();
    (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX))
}

/// As C writes it: the exponent has a sign and two digits at least.
fn exponential(value: f64, precision: usize) -> String {
    let text = format!("{value:.precision$e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    format!("{mantissa}e{:+03}", exponent.parse::<i32>().unwrap_or(0))
}
