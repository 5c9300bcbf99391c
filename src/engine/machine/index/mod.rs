//! Indexes on any arguments and sub-terms, built when a call first needs them.
//!
//! An index serves the calls that have one pattern of known parts. It files each clause under the
//! hash of those of the parts that its head has too, so clauses fall into a few groups, and a call
//! has one bucket in each. A bucket may hold clauses that do not match, but misses none that does.

mod pattern;
mod postings;
mod subterm;

use smallvec::SmallVec;

pub use postings::Postings;
pub use subterm::Stored;

use crate::engine::log::Log;
use crate::engine::store::{Cell, Store};
use pattern::{Digest, Pattern, Unhashed};
use subterm::{Live, Subterm, arity};

/// Past these, a call makes do with an index that is there, and a clause is in every call's way.
const MOST_INDEXES: usize = 16;
const MOST_GROUPS: usize = 32;
const MOST_NODES: usize = 1024;

/// Where a clause stands in its predicate.
pub type Position = u64;

#[derive(Clone, Debug)]
struct Group {
    pattern: Pattern,
    /// The most nodes that have been hashed for one of its clauses. A call with more matches none.
    longest: usize,
}

#[derive(Clone, Debug)]
struct Index {
    pattern: Pattern,
    groups: Vec<Group>,
    entries: Postings,
}

/// The hashes under which one index has the clauses that may match a call.
#[derive(Debug)]
pub struct Buckets {
    index: usize,
    hashes: SmallVec<[u64; 2]>,
}

#[derive(Clone, Debug, Default)]
pub struct Indexes {
    all: Vec<Index>,
    /// For each argument, whether some head has had more than a variable there.
    is_telling: Vec<bool>,
}

impl Index {
    fn new<'a>(pattern: Pattern, heads: impl Iterator<Item = (Position, Stored<'a>)>) -> Index {
        let mut index = Index { pattern, groups: Vec::new(), entries: Postings::default() };
        heads.for_each(|(position, head)| index.insert(position, head));
        index
    }

    fn insert(&mut self, position: Position, head: Stored) {
        let hash = self.file(head);
        self.entries.insert(hash, position);
    }

    /// The hash of a clause, which is the same each time.
    fn file(&mut self, head: Stored) -> u64 {
        let own = self.pattern.known_in(|position| head.part(position));
        let hash = self.file_under(own, head);
        hash.or_else(|| self.file_under(Pattern::default(), head)).unwrap_or_default()
    }

    fn file_under(&mut self, pattern: Pattern, head: Stored) -> Option<u64> {
        let known = self.groups.iter().position(|group| group.pattern == pattern);
        let number = known.unwrap_or(self.groups.len());
        let mut digest = Digest::new(number, MOST_NODES);
        pattern.read(|position| head.part(position), &mut digest).ok()?;
        if known.is_none() {
            if number >= MOST_GROUPS && pattern != Pattern::default() {
                return None;
            }
            self.groups.push(Group { pattern, longest: 0 });
        }
        let longest = &mut self.groups[number].longest;
        *longest = (*longest).max(MOST_NODES - digest.room);
        Some(digest.finish())
    }

    /// `None` if the call has a variable where some group looks.
    fn hashes<T: Subterm>(&self, argument: impl Fn(usize) -> T) -> Option<SmallVec<[u64; 2]>> {
        let mut hashes = SmallVec::new();
        for (number, group) in self.groups.iter().enumerate() {
            let mut digest = Digest::new(number, group.longest);
            match group.pattern.read(&argument, &mut digest) {
                Ok(()) => hashes.push(digest.finish()),
                Err(Unhashed::Misfit) => {}
                Err(Unhashed::Variable) => return None,
            }
        }
        Some(hashes)
    }
}

impl Indexes {
    pub fn insert(&mut self, position: Position, head: Stored) {
        self.is_telling.resize(head.label().map_or(0, arity), false);
        for (argument, is_telling) in self.is_telling.iter_mut().enumerate() {
            *is_telling = *is_telling || head.part(argument).label().is_some();
        }
        self.all.iter_mut().for_each(|index| index.insert(position, head));
    }

    pub fn remove(&mut self, position: Position, head: Stored) {
        for index in &mut self.all {
            let hash = index.file(head);
            index.entries.remove(hash, position);
        }
    }

    /// Where to look for a call, unless its arguments tell nothing. `heads` are all the clauses.
    pub fn buckets<'a, L: Log>(
        &mut self,
        store: &Store<L>,
        arguments: &[Cell],
        heads: impl Iterator<Item = (Position, Stored<'a>)>,
    ) -> Option<Buckets> {
        let argument = |position: usize| Live(store, store.deref(arguments[position]));
        let telling = self.is_telling.iter().enumerate();
        let pattern = Pattern::of(telling.map(|(at, is_telling)| is_telling.then(|| argument(at))));
        if pattern.weight() == 0 {
            return None;
        }
        let mut own = self.all.iter().position(|index| index.pattern == pattern);
        if own.is_none() && self.all.len() < MOST_INDEXES {
            own = Some(self.all.len());
            self.all.push(Index::new(pattern, heads));
        }
        let consult =
            |index: usize| Some(Buckets { index, hashes: self.all[index].hashes(argument)? });
        own.and_then(consult).or_else(|| {
            let usable = (0..self.all.len()).filter_map(consult);
            usable.max_by_key(|buckets| self.all[buckets.index].pattern.weight())
        })
    }

    /// The first clause in the buckets from this position on.
    pub fn next(&self, buckets: &Buckets, from: Position) -> Option<Position> {
        self.all[buckets.index].entries.next(&buckets.hashes, from)
    }
}
