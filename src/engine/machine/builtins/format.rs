//! The directives of `format/1,2,3`.

use std::iter::Peekable;
use std::str::Chars;

use num_bigint::BigInt;
use num_traits::Signed;

use super::atom_text;
use super::text::Spelling;
use crate::engine::limit::{Limit, MAX_FORMAT_COUNT, MAX_TEXT};
use crate::engine::log::Log;
use crate::engine::machine::arithmetic::Value;
use crate::engine::machine::exception::{Exception, atom};
use crate::engine::machine::streams::column_after;
use crate::engine::machine::{Done, Machine, Program};
use crate::engine::store::Cell;
use crate::syntax::{Mode, WriteOptions};

const DEFAULT_DIGITS: usize = 6;
const DEFAULT_COLUMN_WIDTH: usize = 8;

/// The text so far, whose last column may still get its padding.
struct Layout {
    text: String,
    /// Where the open column starts in the text, and on its line.
    start: usize,
    column: usize,
    /// Where the last column of this line ended, or 0.
    stop: usize,
    /// The place and the character of each `~t` in the open column.
    fills: Vec<(usize, char)>,
}

impl Layout {
    fn push(&mut self, text: &str) {
        self.text.push_str(text);
        if let Some((_, last_line)) = text.rsplit_once('\n') {
            self.start = self.text.len() - last_line.len();
            self.column = 0;
            self.stop = 0;
            self.fills.clear();
        }
    }

    /// Pads the open column up to `stop`. The last fill takes what does not divide evenly.
    fn close_column(&mut self, stop: Option<usize>) {
        let reached = column_after(self.column, &self.text[self.start..]);
        let padding = stop.map_or(0, |stop| stop.saturating_sub(reached));
        if self.fills.is_empty() {
            self.fills.push((self.text.len(), ' '));
        }
        let (share, extra) = (padding / self.fills.len(), padding % self.fills.len());
        for (rank, (place, fill)) in self.fills.drain(..).rev().enumerate() {
            self.text
                .insert_str(place, &fill.to_string().repeat(share + usize::from(rank < extra)));
        }
        self.start = self.text.len();
        self.column = reached + padding;
        self.stop = self.column;
    }
}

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

    /// The text of the call's second and third arguments, which is to start at this column.
    pub(super) fn format(&mut self, column: usize, program: &Program) -> Done<String> {
        let pattern = self.any_text(self.argument(1))?;
        let given = self.argument(2);
        let mut arguments = self.store.elements(given).unwrap_or_else(|| vec![given]).into_iter();
        let mut next =
            || Ok(arguments.next().ok_or(Exception::Domain("format_arguments", given))?);
        let mut characters = pattern.chars().peekable();
        let mut layout =
            Layout { text: String::new(), start: 0, column, stop: 0, fills: Vec::new() };
        while let Some(character) = characters.next() {
            if character != '~' {
                layout.push(character.encode_utf8(&mut [0; 4]));
                continue;
            }
            let count = match characters.next_if(|&it| it == '*' || it == '`') {
                Some('*') => Some(self.natural(next()?)?),
                Some(_) => characters.next().map(|it| it as usize),
                None => digits(&mut characters),
            };
            if layout.text.len() > MAX_TEXT {
                return Err(Limit::TextSize.into());
            }
            match characters.next().unwrap_or(' ') {
                't' => {
                    let fill = count.and_then(|code| char::from_u32(code.try_into().ok()?));
                    layout.fills.push((layout.text.len(), fill.unwrap_or(' ')));
                }
                _ if count > Some(MAX_FORMAT_COUNT) => return Err(Limit::FormatCount.into()),
                '|' => layout.close_column(count),
                '+' => {
                    layout.close_column(Some(layout.stop + count.unwrap_or(DEFAULT_COLUMN_WIDTH)))
                }
                'N' if column_after(layout.column, &layout.text[layout.start..]) == 0 => {}
                'N' => layout.push("\n"),
                letter => layout.push(&self.directive(letter, count, &mut next, program)?),
            }
        }
        next().map_or(Ok(layout.text), |_| Err(Exception::Domain("format_arguments", given).into()))
    }

    fn big_integer(&self, term: Cell) -> Done<BigInt> {
        self.integer(term)?;
        Ok(self.store.number(term).map(|number| number.to_big().to_integer()).unwrap_or_default())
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
            'k' => {
                let options =
                    WriteOptions { quoted: true, ignore_ops: true, ..WriteOptions::default() };
                self.text_of(next()?, options, program)?
            }
            'd' | 'D' => decimal(&self.big_integer(next()?)?, count.unwrap_or(0), letter == 'D'),
            'r' | 'R' if let Some(radix @ 2..=36) = count => {
                let digits = self.big_integer(next()?)?.to_str_radix(radix as u32);
                if letter == 'R' { digits.to_uppercase() } else { digits }
            }
            's' => self.any_text(next()?)?,
            'c' => self.character(next()?, Spelling::Codes)?.to_string().repeat(times),
            'f' | 'e' | 'g' => match self.evaluate(next()?, Mode::Iso)? {
                Value::Exact(number) if letter == 'f' => {
                    let scaled = number.to_big() * BigInt::from(10).pow(precision as u32);
                    decimal(&scaled.round().to_integer(), precision, false)
                }
                value => {
                    let value =
                        value.float().map_err(|_| Exception::Evaluation("float_overflow"))?;
                    match letter {
                        'f' => format!("{value:.precision$}"),
                        'e' => exponential(value, precision),
                        _ => general(value, precision.max(1)),
                    }
                }
            },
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

/// As C's `%g`: this many significant digits at most, with an exponent only if it must.
fn general(value: f64, digits: usize) -> String {
    let trimmed = |text: &str| match text.contains('.') {
        true => text.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => text.to_owned(),
    };
    let scientific = exponential(value, digits - 1);
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    match exponent.parse::<i32>().unwrap_or(0) {
        power if (-4..digits as i32).contains(&power) => {
            trimmed(&format!("{value:.*}", (digits as i32 - 1 - power) as usize))
        }
        _ => format!("{}e{exponent}", trimmed(mantissa)),
    }
}

/// An integer with a point before its last `places` digits, and perhaps commas between thousands.
fn decimal(value: &BigInt, places: usize, has_commas: bool) -> String {
    let digits = format!("{:0>1$}", value.magnitude().to_string(), places + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places);
    let mut text = String::from(if value.is_negative() { "-" } else { "" });
    for (at, digit) in whole.char_indices() {
        text.extend((has_commas && at > 0 && (whole.len() - at) % 3 == 0).then_some(','));
        text.push(digit);
    }
    if places > 0 { format!("{text}.{fraction}") } else { text }
}
