//! Unit propagation with two watched literals. A missed watch could refuse a good proof, but
//! never accept a bad one: a literal is derived only after all the others were seen to be false.

use crate::proof::clausal::Literal;

/// Twice the variable, plus one for a negation, so that `code ^ 1` is the opposite literal.
type Code = usize;

fn code(literal: Literal) -> Code {
    2 * literal.unsigned_abs() as usize + usize::from(literal < 0)
}

pub struct Propagator {
    /// The first two literals of a clause are watched. A forgotten clause is `None`.
    clauses: Vec<Option<Vec<Code>>>,
    /// For each literal, the clauses that watch it, each with another of its literals.
    watchers: Vec<Vec<(usize, Code)>>,
    is_true: Vec<bool>,
    trail: Vec<Code>,
    contradictory: bool,
}

impl Propagator {
    pub fn new(variables: usize) -> Propagator {
        Propagator {
            clauses: Vec::new(),
            watchers: vec![Vec::new(); 2 * variables + 2],
            is_true: vec![false; 2 * variables + 2],
            trail: Vec::new(),
            contradictory: false,
        }
    }

    pub fn add(&mut self, clause: &[Literal]) {
        let mut open: Vec<Code> = clause.iter().copied().map(code).collect();
        open.retain(|&literal| !self.is_true[literal ^ 1]);
        open.sort_unstable();
        open.dedup();
        match open[..] {
            [] => self.contradictory = true,
            [unit] => self.contradictory |= self.conflicts([unit]),
            [first, second, ..] => {
                self.watchers[first].push((self.clauses.len(), second));
                self.watchers[second].push((self.clauses.len(), first));
            }
        }
        self.clauses.push(Some(open));
    }

    /// What was derived from the clause stays: it still follows from the problem.
    pub fn forget(&mut self, index: usize) -> Option<()> {
        self.clauses.get_mut(index)?.take().map(drop)
    }

    pub fn implies(&mut self, clause: &[Literal]) -> bool {
        let mark = self.trail.len();
        let implied =
            self.contradictory || self.conflicts(clause.iter().map(|&literal| code(literal) ^ 1));
        for literal in self.trail.drain(mark..) {
            self.is_true[literal] = false;
        }
        implied
    }

    /// Makes the literals true, with all that they force.
    fn conflicts(&mut self, literals: impl IntoIterator<Item = Code>) -> bool {
        let mut next = self.trail.len();
        if !literals.into_iter().all(|literal| self.assign(literal)) {
            return true;
        }
        while let Some(&literal) = self.trail.get(next) {
            next += 1;
            let mut watchers = std::mem::take(&mut self.watchers[literal ^ 1]);
            let mut consistent = true;
            watchers.retain(|&(index, other)| {
                !consistent
                    || self.is_true[other]
                    || self.visit(index, literal ^ 1, &mut consistent)
            });
            self.watchers[literal ^ 1] = watchers;
            if !consistent {
                return true;
            }
        }
        false
    }

    /// Tells whether the clause goes on watching the literal that has become false.
    fn visit(&mut self, index: usize, falsified: Code, consistent: &mut bool) -> bool {
        let Some(clause) = &mut self.clauses[index] else { return false };
        if clause[0] == falsified {
            clause.swap(0, 1);
        }
        let first = clause[0];
        if self.is_true[first] {
            return true;
        }
        match (1..clause.len()).find(|&place| !self.is_true[clause[place] ^ 1]) {
            Some(place) => {
                clause.swap(1, place);
                self.watchers[clause[1]].push((index, first));
                false
            }
            None => {
                *consistent = self.assign(first);
                true
            }
        }
    }

    /// Fails if the literal is false already.
    fn assign(&mut self, literal: Code) -> bool {
        if self.is_true[literal ^ 1] {
            return false;
        }
        if !std::mem::replace(&mut self.is_true[literal], true) {
            self.trail.push(literal);
        }
        true
    }
}
