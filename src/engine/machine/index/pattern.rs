//! Which parts of a head an index looks at, and the hash of those parts.

use std::hash::Hasher;

use rustc_hash::FxHasher;
use smallvec::SmallVec;

use super::subterm::{Subterm, arity};

/// How far a pattern goes into terms that hold variables.
const DEPTH: u8 = 6;
const WIDTH: usize = 16;

/// A term with no variable among this many nodes is taken for ground.
const GLANCE: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Look {
    Skip,
    /// At every node.
    Whole,
    /// At the label, and at this many arguments, whose looks come next.
    Into(u8),
}

/// The looks of each argument in turn: `f(_, g(a,_), [1,2])` has `Skip, Into(2), Whole, Skip, Whole`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Pattern(SmallVec<[Look; 8]>);

type Looks<'a> = std::slice::Iter<'a, Look>;

/// Why a head has no hash.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unhashed {
    /// It has a variable where the pattern looks.
    Variable,
    /// It has more nodes than were allowed, or fewer arguments than the pattern looks at.
    Misfit,
}

impl Pattern {
    /// Looks at all that is known of the arguments, but for those that are `None`.
    pub fn of<T: Subterm>(arguments: impl Iterator<Item = Option<T>>) -> Pattern {
        let mut pattern = Pattern::default();
        for argument in arguments {
            match argument {
                Some(term) => pattern.outline(term, DEPTH),
                None => pattern.0.push(Look::Skip),
            }
        }
        pattern
    }

    /// How many places it looks at.
    pub fn weight(&self) -> usize {
        self.0.iter().filter(|&&look| look != Look::Skip).count()
    }

    fn outline<T: Subterm>(&mut self, term: T, depth: u8) {
        let Some(label) = term.label() else { return self.0.push(Look::Skip) };
        if Digest::new(0, GLANCE).whole(term) != Err(Unhashed::Variable) {
            return self.0.push(Look::Whole);
        }
        let parts = if depth == 0 { 0 } else { arity(label).min(WIDTH) };
        self.0.push(Look::Into(parts as u8));
        (0..parts).for_each(|position| self.outline(term.part(position), depth - 1));
    }

    /// The same looks, less those at which a head has a variable.
    pub fn known_in<T: Subterm>(&self, argument: impl Fn(usize) -> T) -> Pattern {
        let mut narrowed = Pattern::default();
        let mut looks = self.0.iter();
        let mut position = 0;
        while let Some(&look) = looks.next() {
            narrowed.keep(look, &mut looks, argument(position));
            position += 1;
        }
        narrowed
    }

    fn keep<T: Subterm>(&mut self, look: Look, rest: &mut Looks, term: T) {
        let wanted = match look {
            Look::Skip => return self.0.push(Look::Skip),
            Look::Whole => return self.outline(term, DEPTH),
            Look::Into(wanted) => usize::from(wanted),
        };
        let parts = term.label().map(|label| arity(label).min(wanted));
        self.0.push(parts.map_or(Look::Skip, |parts| Look::Into(parts as u8)));
        for position in 0..wanted {
            let Some(&look) = rest.next() else { break };
            if parts.is_some_and(|parts| position < parts) {
                self.keep(look, rest, term.part(position));
            } else {
                pass_over(look, rest);
            }
        }
    }

    /// Adds to `digest` the parts of a head that the pattern looks at.
    pub fn read<T: Subterm>(
        &self,
        argument: impl Fn(usize) -> T,
        digest: &mut Digest,
    ) -> Result<(), Unhashed> {
        let mut looks = self.0.iter();
        let mut position = 0;
        while let Some(&look) = looks.next() {
            digest.follow(look, &mut looks, argument(position))?;
            position += 1;
        }
        Ok(())
    }
}

fn pass_over(look: Look, rest: &mut Looks) {
    let Look::Into(parts) = look else { return };
    for _ in 0..parts {
        let Some(&look) = rest.next() else { break };
        pass_over(look, rest);
    }
}

/// The hash of some labels, of which there may be only so many.
pub struct Digest {
    hasher: FxHasher,
    pub room: usize,
}

impl Digest {
    pub fn new(seed: usize, room: usize) -> Digest {
        Digest { hasher: FxHasher::with_seed(seed), room }
    }

    pub fn finish(&self) -> u64 {
        self.hasher.finish()
    }

    /// Adds the label of a term, and gives its arity.
    fn root<T: Subterm>(&mut self, term: T) -> Result<usize, Unhashed> {
        let label = term.label().ok_or(Unhashed::Variable)?;
        self.room = self.room.checked_sub(1).ok_or(Unhashed::Misfit)?;
        self.hasher.write_u64(label.bits());
        Ok(arity(label))
    }

    fn whole<T: Subterm>(&mut self, term: T) -> Result<(), Unhashed> {
        (0..self.root(term)?).try_for_each(|position| self.whole(term.part(position)))
    }

    fn follow<T: Subterm>(
        &mut self,
        look: Look,
        rest: &mut Looks,
        term: T,
    ) -> Result<(), Unhashed> {
        let parts = match look {
            Look::Skip => return Ok(()),
            Look::Whole => return self.whole(term),
            Look::Into(parts) => usize::from(parts),
        };
        if self.root(term)? < parts {
            return Err(Unhashed::Misfit);
        }
        for position in 0..parts {
            let Some(&look) = rest.next() else { break };
            self.follow(look, rest, term.part(position))?;
        }
        Ok(())
    }
}
