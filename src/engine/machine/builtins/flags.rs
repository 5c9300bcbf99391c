//! Flags and operators.

use super::arguments::MAX_ARITY;
use super::{Native, Natives, atom_text};
use crate::engine::log::Log;
use crate::engine::machine::exception::{Exception, atom};
use crate::engine::machine::program::Undefined;
use crate::engine::machine::{Done, Machine, Program};
use crate::engine::store::Cell;
use crate::syntax::{Atom, DoubleQuotes, Intervals, OperatorError, Specifier};

impl<'a, L: Log> Natives<'a, L> {
    pub const FLAGS: &'a [Native<L>] = &[
        ("set_prolog_flag", 2, |m, p| m.set_flag(p)),
        ("$flags", 1, |m, p| {
            let pair = |(name, value)| m.store.push_compound(Atom::MINUS, &[atom(name), value]);
            let pairs: Vec<_> = flags(p).into_iter().map(pair).collect();
            m.give_list(0, &pairs)
        }),
        ("op", 3, |m, p| m.define_operators(p)),
        ("$operators", 1, |m, p| {
            let table = p.operators.in_mode(m.query.mode);
            let entries = table.iter().map(|(name, it)| {
                let priority = Cell::small(it.priority.into());
                m.compound("op", &[priority, atom(it.specifier.name()), Cell::atom(name)])
            });
            let entries: Vec<_> = entries.collect();
            m.give_list(0, &entries)
        }),
    ];
}

const UNKNOWN: &[(&str, Undefined)] =
    &[("error", Undefined::Error), ("fail", Undefined::Fail), ("warning", Undefined::Warning)];
const INTERVAL_MODE: &[(&str, Intervals)] =
    &[("simple", Intervals::Simple), ("union", Intervals::Union)];
const DOUBLE_QUOTES: &[(&str, DoubleQuotes)] =
    &[("codes", DoubleQuotes::Codes), ("chars", DoubleQuotes::Chars), ("atom", DoubleQuotes::Atom)];
const DEBUG: &[(&str, bool)] = &[("off", false), ("on", true)];

fn name_of<T: PartialEq>(values: &[(&str, T)], value: T) -> Cell {
    values.iter().find(|entry| entry.1 == value).map_or(Cell::NIL, |entry| atom(entry.0))
}

fn set<T: Copy>(flag: &mut T, values: &[(&str, T)], value: Cell) -> bool {
    let found = values.iter().find(|entry| Some(entry.0) == atom_text(value));
    found.map(|entry| *flag = entry.1).is_some()
}

fn flags(program: &Program) -> [(&'static str, Cell); 8] {
    [
        ("bounded", atom("false")),
        ("integer_rounding_function", atom("toward_zero")),
        ("char_conversion", atom("off")),
        ("debug", name_of(DEBUG, program.debug)),
        ("max_arity", Cell::small(MAX_ARITY as u32)),
        ("unknown", name_of(UNKNOWN, program.undefined)),
        ("double_quotes", name_of(DOUBLE_QUOTES, program.operators.double_quotes)),
        ("interval_mode", name_of(INTERVAL_MODE, program.intervals)),
    ]
}

impl<L: Log> Machine<L> {
    fn set_flag(&mut self, program: &mut Program) -> Done {
        let (flag, value) = (self.bound(self.argument(0))?, self.bound(self.argument(1))?);
        let is_allowed = match self.atom(flag)? {
            "unknown" => set(&mut program.undefined, UNKNOWN, value),
            "interval_mode" => set(&mut program.intervals, INTERVAL_MODE, value),
            "double_quotes" => set(&mut program.operators.double_quotes, DOUBLE_QUOTES, value),
            "debug" => set(&mut program.debug, DEBUG, value),
            name if flags(program).iter().any(|entry| entry.0 == name) => {
                return Err(Exception::Permission("modify", "flag", flag).into());
            }
            _ => return Err(Exception::Domain("prolog_flag", flag).into()),
        };
        if !is_allowed {
            return Err(Exception::Domain(
                "flag_value",
                self.store.push_compound(Atom::PLUS, &[flag, value]),
            )
            .into());
        }
        self.store.intervals = program.intervals;
        Ok(())
    }

    fn define_operators(&mut self, program: &mut Program) -> Done {
        let [priority, specifier, names] = [0, 1, 2].map(|position| self.argument(position));
        let level = u16::try_from(self.integer(priority)?).unwrap_or(u16::MAX);
        let kind = Specifier::from_name(self.atom(specifier)?);
        let kind = kind.ok_or(Exception::Domain("operator_specifier", specifier))?;
        let is_one_name = atom_text(names).is_some() && names != Cell::NIL;
        let names = if is_one_name { vec![names] } else { self.list(names)? };
        // Nothing changes unless every name can be defined.
        let mut operators = program.operators.in_mode(self.query.mode);
        for name in names {
            operators.define(level, kind, Atom::new(self.atom(name)?)).map_err(
                |error| match error {
                    OperatorError::Priority => Exception::Domain("operator_priority", priority),
                    OperatorError::Modify => Exception::Permission("modify", "operator", name),
                    OperatorError::Create => Exception::Permission("create", "operator", name),
                },
            )?;
        }
        program.operators = operators;
        Ok(())
    }
}
