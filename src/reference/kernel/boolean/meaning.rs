//! The clauses that say "these formulas have these values", with one variable for each connective.

use std::collections::HashMap;

use indexmap::IndexMap;
use num_traits::{One, Zero};

use crate::proof::clausal::{Cnf, Literal};
use crate::syntax::{Atom, Number, Term, TermId, View};

/// Expanding a quantifier visits its scope twice. This many visits are allowed beyond the first.
const MAX_EXTRA_VISITS: usize = 200_000;
const MAX_DEPTH: usize = 20_000;
const TRUE: Literal = 1;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum MeaningError {
    #[error("the formula is too large once its quantifiers are expanded")]
    TooLarge,
    #[error("the formula is not boolean")]
    NotBoolean,
}

#[derive(Debug)]
pub struct Meaning {
    /// Its models, cut down to the free variables, are those of the formulas.
    pub cnf: Cnf,
    /// In order of first appearance.
    pub free: IndexMap<String, Literal>,
}

/// Free variables with the same name are the same in all the formulas. Needs a large stack.
pub fn meaning(formulas: &[(&Term, bool)]) -> Result<Meaning, MeaningError> {
    let size: usize = formulas.iter().map(|(term, _)| term.ids().len()).sum();
    let mut gates = Gates {
        cnf: Cnf { variables: 1, clauses: vec![vec![TRUE]] },
        free: IndexMap::new(),
        conjunctions: HashMap::new(),
        visits_left: size + MAX_EXTRA_VISITS,
    };
    for &(term, value) in formulas {
        let bound = vec![None; term.variables().len()];
        let output =
            Walk { term, bound, gates: &mut gates }.formula(term.root(), Some(value), 0)?;
        gates.cnf.clauses.push(vec![if value { output } else { -output }]);
    }
    Ok(Meaning { cnf: gates.cnf, free: gates.free })
}

struct Gates {
    cnf: Cnf,
    free: IndexMap<String, Literal>,
    conjunctions: HashMap<Vec<Literal>, Literal>,
    visits_left: usize,
}

impl Gates {
    fn fresh(&mut self) -> Literal {
        self.cnf.variables += 1;
        self.cnf.variables as Literal
    }

    fn named(&mut self, name: &str) -> Literal {
        self.free.get(name).copied().unwrap_or_else(|| {
            let variable = self.fresh();
            self.free.insert(name.to_owned(), variable);
            variable
        })
    }

    fn and(&mut self, mut inputs: Vec<Literal>) -> Literal {
        inputs.retain(|&input| input != TRUE);
        inputs.sort_unstable();
        inputs.dedup();
        match inputs[..] {
            [] => return TRUE,
            [only] => return only,
            _ if inputs.contains(&-TRUE) => return -TRUE,
            _ => {}
        }
        if let Some(&output) = self.conjunctions.get(&inputs) {
            return output;
        }
        let output = self.fresh();
        self.cnf.clauses.extend(inputs.iter().map(|&input| vec![-output, input]));
        self.cnf.clauses.push(inputs.iter().map(|input| -input).chain([output]).collect());
        self.conjunctions.insert(inputs, output);
        output
    }

    fn or(&mut self, inputs: Vec<Literal>) -> Literal {
        -self.and(inputs.into_iter().map(|input| -input).collect())
    }

    fn iff(&mut self, left: Literal, right: Literal) -> Literal {
        let both_ways = vec![self.or(vec![-left, right]), self.or(vec![left, -right])];
        self.and(both_ways)
    }
}

struct Walk<'a> {
    term: &'a Term,
    bound: Vec<Option<Literal>>,
    gates: &'a mut Gates,
}

impl Walk<'_> {
    /// `wanted` is the one value of this subformula that can help the whole, if there is one.
    fn formula(
        &mut self,
        id: TermId,
        wanted: Option<bool>,
        depth: usize,
    ) -> Result<Literal, MeaningError> {
        if depth == MAX_DEPTH || self.gates.visits_left == 0 {
            return Err(MeaningError::TooLarge);
        }
        self.gates.visits_left -= 1;
        let (depth, opposite) = (depth + 1, wanted.map(|value| !value));
        let (name, arguments) = match self.term.view(id) {
            _ if self.is_anonymous(id) => return Ok(TRUE),
            View::Variable(index) => {
                let name = &self.term.variables()[index];
                return Ok(self.bound[index].unwrap_or_else(|| self.gates.named(name)));
            }
            View::Atom(Atom::TRUE) => return Ok(TRUE),
            View::Atom(Atom::FALSE) => return Ok(-TRUE),
            View::Atom(name) => return Ok(self.gates.named(name.name())),
            View::Number(Number::Exact(number)) if number.is_one() => return Ok(TRUE),
            View::Number(Number::Exact(number)) if number.is_zero() => return Ok(-TRUE),
            View::Number(_) => return Err(MeaningError::NotBoolean),
            View::Compound(name, arguments) => (name, arguments),
        };
        Ok(match (name.name(), arguments) {
            ("\\+", &[body]) => -self.formula(body, opposite, depth)?,
            ("," | ";", [_, _]) => {
                let inputs = self.chain(name, id, wanted, depth)?;
                if name == Atom::COMMA { self.gates.and(inputs) } else { self.gates.or(inputs) }
            }
            ("=>", &[left, right]) => {
                let left = self.formula(left, opposite, depth)?;
                let right = self.formula(right, wanted, depth)?;
                self.gates.or(vec![-left, right])
            }
            ("<=>" | "=", &[left, right]) => {
                let anything = self.is_anonymous(left) || self.is_anonymous(right);
                let left = self.formula(left, None, depth)?;
                let right = self.formula(right, None, depth)?;
                if anything && name == Atom::EQUALS { TRUE } else { self.gates.iff(left, right) }
            }
            ("ex" | "all", &[binder, body]) => {
                self.quantified(name == Atom::EX, binder, body, wanted, depth)?
            }
            _ => return Err(MeaningError::NotBoolean),
        })
    }

    fn is_anonymous(&self, id: TermId) -> bool {
        matches!(self.term.view(id), View::Variable(index) if self.term.variables()[index] == "_")
    }

    fn chain(
        &mut self,
        name: Atom,
        id: TermId,
        wanted: Option<bool>,
        depth: usize,
    ) -> Result<Vec<Literal>, MeaningError> {
        let (mut inputs, mut pending) = (Vec::new(), vec![id]);
        while let Some(id) = pending.pop() {
            match self.term.view(id) {
                View::Compound(inner, &[left, right]) if inner == name => {
                    pending.extend([right, left]);
                }
                _ => inputs.push(self.formula(id, wanted, depth)?),
            }
        }
        Ok(inputs)
    }

    fn quantified(
        &mut self,
        exists: bool,
        mut binder: TermId,
        body: TermId,
        wanted: Option<bool>,
        depth: usize,
    ) -> Result<Literal, MeaningError> {
        let mut negated = false;
        while let View::Compound(Atom::NOT_PROVABLE, &[inner]) = self.term.view(binder) {
            (binder, negated) = (inner, !negated);
        }
        let View::Variable(index) = self.term.view(binder) else {
            return Err(MeaningError::NotBoolean);
        };
        let wanted = wanted.map(|value| value != negated);
        // Where one witness is enough, the solver may choose it. Elsewhere both values count.
        let values =
            if wanted == Some(exists) { vec![self.gates.fresh()] } else { vec![-TRUE, TRUE] };
        let outer = self.bound[index];
        let mut cases = Vec::new();
        for value in values {
            self.bound[index] = Some(value);
            cases.push(self.formula(body, wanted, depth)?);
        }
        self.bound[index] = outer;
        let output = if exists { self.gates.or(cases) } else { self.gates.and(cases) };
        Ok(if negated { -output } else { output })
    }
}
