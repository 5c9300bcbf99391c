//! The built-in predicates that are written in Rust. Each family has a table of them.

mod arguments;
mod bounds;
mod control;
mod database;
mod finite_domains;
mod flags;
mod format;
mod io;
mod linear;
mod listing;
mod terms;
mod text;

use std::marker::PhantomData;
use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use arguments::atom_text;
pub(super) use bounds::integer_range;
pub(super) use finite_domains::short_cut;

use super::arithmetic::Test;
use super::exception::Exception;
use super::program::Undefined;
use super::streams::Stream;
use super::{Control, Done, Machine, Program, library};
use crate::engine::log::{Log, Silent};
use crate::engine::store::Cell;
use crate::syntax::{Atom, LONGEST_CALL, Relation, quote_atom};

/// Beyond the tests and `call/N`, the predicates of ISO Prolog, which no program may redefine.
const RESERVED: &str = r"!/0 ,/2 ;/2 ->/2 *->/2 \+/1 true/0 fail/0 false/0 =/2 \=/2 is/2 =../2 abolish/1
    acyclic_term/1 arg/3 asserta/1 assertz/1 at_end_of_stream/0 at_end_of_stream/1 atom_chars/2
    atom_codes/2 atom_concat/3 atom_length/2 bagof/3 catch/3 char_code/2 clause/2 close/1 close/2
    compare/3 copy_term/2 current_input/1 current_op/3 current_output/1 current_predicate/1
    current_prolog_flag/2 findall/3 flush_output/0 flush_output/1 functor/3 get_char/1 get_char/2
    get_code/1 get_code/2 ground/1 halt/0 halt/1 keysort/2 nl/0 nl/1 number_chars/2 number_codes/2
    once/1 op/3 open/3 open/4 peek_char/1 peek_char/2 peek_code/1 peek_code/2 put_char/1 put_char/2
    put_code/1 put_code/2 read/1 read/2 read_term/2 read_term/3 repeat/0 retract/1 retractall/1
    set_input/1 set_output/1 set_prolog_flag/2 setof/3 sort/2 stream_property/2 sub_atom/5
    subsumes_term/2 term_variables/2 throw/1 unify_with_occurs_check/2 write/1 write/2
    write_canonical/1 write_canonical/2 write_term/2 write_term/3 writeq/1 writeq/2";

type Native<L> = (&'static str, usize, fn(&mut Machine<L>, &mut Program) -> Done);

/// Holds the tables. They differ by observer only in the code that they point to.
struct Natives<'a, L>(PhantomData<&'a L>);

impl<'a, L: Log> Natives<'a, L> {
    const FAMILIES: &'a [&'a [Native<L>]] = &[
        Self::CONTROL,
        Self::TERMS,
        Self::TEXT,
        Self::DATABASE,
        Self::FLAGS,
        Self::IO,
        Self::BOUNDS,
        Self::LINEAR,
        Self::LISTING,
        Self::FINITE_DOMAINS,
    ];
}

#[derive(Clone, Copy, Debug)]
pub enum NativeId {
    Table { family: u8, rank: u8 },
    Test(Test),
    Call,
    AsResolved,
}

fn functor(name: &str, arity: usize) -> Cell {
    Cell::functor(Atom::new(name), arity)
}

fn is_test_or_call(id: NativeId) -> bool {
    !matches!(id, NativeId::Table { .. })
}

fn natives() -> &'static FxHashMap<Cell, NativeId> {
    static NATIVES: LazyLock<FxHashMap<Cell, NativeId>> = LazyLock::new(|| {
        let tables = (0..).zip(Natives::<Silent>::FAMILIES).flat_map(|(family, table)| {
            let entry = move |(rank, it): (u8, &Native<_>)| {
                (functor(it.0, it.1), NativeId::Table { family, rank })
            };
            (0..).zip(*table).map(entry)
        });
        let tests =
            Test::ALL.map(|(name, arity, test)| (functor(name, arity), NativeId::Test(test)));
        let calls =
            (1..=LONGEST_CALL).map(|arity| (Cell::functor(Atom::CALL, arity), NativeId::Call));
        let resolved = (2..=LONGEST_CALL + 1)
            .map(|arity| (Cell::functor(Atom::AS_RESOLVED, arity), NativeId::AsResolved));
        tables.chain(tests).chain(calls).chain(resolved).collect()
    });
    &NATIVES
}

/// The native of this functor, or of which it is the alias.
pub(super) fn find(functor: Cell) -> Option<NativeId> {
    let aliased = || {
        let plain = self::functor(functor.name().name().strip_prefix('$')?, functor.arity());
        natives().get(&plain).filter(|_| library::alias(plain) == functor)
    };
    natives().get(&functor).or_else(aliased).copied()
}

pub(super) fn functors() -> impl Iterator<Item = Cell> {
    natives().keys().copied()
}

pub(super) fn is_reserved(functor: Cell) -> bool {
    static LISTED: LazyLock<FxHashSet<(&str, usize)>> = LazyLock::new(|| {
        let indicators = RESERVED.split_whitespace().filter_map(|it| it.rsplit_once('/'));
        indicators.filter_map(|(name, arity)| Some((name, arity.parse().ok()?))).collect()
    });
    LISTED.contains(&(functor.name().name(), functor.arity()))
        || natives().get(&functor).is_some_and(|&id| is_test_or_call(id))
}

impl<L: Log> Machine<L> {
    pub(super) fn call_native(&mut self, native: NativeId, program: &mut Program) -> Done {
        match native {
            NativeId::Table { family, rank } => {
                Natives::<L>::FAMILIES[usize::from(family)][usize::from(rank)].2(self, program)
            }
            NativeId::Test(test) => {
                let terms = [self.argument(0), self.argument(self.arguments.len() - 1)];
                require(self.holds(test, terms, self.mode)?)
            }
            NativeId::Call => self.call_closure(program),
            NativeId::AsResolved => self.call_as_resolved(program),
        }
    }

    /// Calls what the program neither defines nor has called before.
    pub(super) fn call_unlinked(&mut self, functor: Cell, program: &mut Program) -> Done {
        // The library's `not/1` is a negation as well as the relation.
        let relation = Relation::find(functor.name(), functor.arity());
        if let Some(relation) = relation.filter(|&it| it != Relation::Not) {
            let arguments = self.arguments.clone();
            return Ok(self.assume_relation(self.goal, relation, &arguments)?);
        }
        if program.link(functor) {
            return Err(Control::Call(functor));
        }
        match program.undefined {
            Undefined::Error => {
                return Err(Exception::Existence("procedure", self.indicator(functor)).into());
            }
            Undefined::Warning => {
                let (name, arity) = (quote_atom(functor.name()), functor.arity());
                let warning = format!("warning: unknown predicate {name}/{arity}\n");
                program.streams.write(Stream::Error, &warning)?;
            }
            Undefined::Fail => {}
        }
        Err(Control::Backtrack)
    }
}

fn require(condition: bool) -> Done {
    if condition { Ok(()) } else { Err(Control::Backtrack) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::machine::reify::is_control;

    #[test]
    fn every_reserved_predicate_exists() {
        for (name, arity) in RESERVED.split_whitespace().filter_map(|it| it.rsplit_once('/')) {
            let functor = functor(name, arity.parse().unwrap());
            let exists = find(functor).is_some() || library::clauses(functor).is_some();
            assert!(exists || is_control(functor), "{name}/{arity}");
        }
    }
}
