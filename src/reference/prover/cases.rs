//! Waking constraints, and the cases to try for those that still wait at the end of a branch.

use super::store::{Cell, Id, Store};
use super::trees::{Need, Progress, Wait, list_positions};
use crate::reference::meaning::numeric::{Span, project, solvable};
use crate::syntax::{Atom, Relation};

#[derive(Clone, Copy)]
pub enum Case {
    Equal([Id; 2]),
    Less([Id; 2]),
    Holds(Relation, Id),
}

/// What a list of cases is worth.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Split {
    /// There are none: a constraint has moved on, and the others must see what it did.
    Needless,
    /// They cover every solution.
    Complete,
    /// They cover every solution, but one makes a list longer, and that may have no end.
    Length,
    Guesses,
}

impl Store {
    pub fn constrain(&mut self, relation: Relation, arguments: &[Id]) {
        self.post(relation, arguments);
        for &position in list_positions(relation) {
            self.post(Relation::List, &[arguments[position]]);
        }
        let (count, least) = match (relation, arguments) {
            (Relation::Size, &[size, _]) => (size, self.number(0)),
            (Relation::Index, &[_, _, rank]) => (rank, self.number(1)),
            _ => return,
        };
        self.post(Relation::Int, &[count]);
        self.post(Relation::Ge, &[count, least]);
    }

    /// Advances the woken constraints, up to a number of steps. Gives `false` when one fails.
    pub fn propagate(&mut self, steps: u64) -> bool {
        while !self.is_spent(steps)
            && let Some(index) = self.woken.pop()
        {
            match self.advance(index) {
                Ok(false) => return false,
                Ok(true) => self.discharge(index),
                Err(wait) => wait.on.into_iter().for_each(|id| self.watch(id, index)),
            }
        }
        true
    }

    fn advance(&mut self, index: usize) -> Progress {
        let constraint = self.constraints[index].clone();
        match constraint.relation {
            _ if constraint.holds => Ok(true),
            relation if relation.is_on_trees() => {
                self.advance_trees(relation, &constraint.arguments)
            }
            relation => self.advance_reals(relation, &constraint.arguments),
        }
    }

    fn advance_reals(&mut self, relation: Relation, arguments: &[Id]) -> Progress {
        if !arguments.iter().all(|&id| self.make_real(id)) {
            return Ok(false);
        }
        let span = |&id: &Id| self.value(id).cloned().map_or(Span::ALL, Span::point);
        let spans: Vec<Span> = arguments.iter().map(span).collect();
        let unknown: Vec<usize> = (0..spans.len()).filter(|&at| spans[at] == Span::ALL).collect();
        match (solvable(relation, &spans), &unknown[..]) {
            (Ok(false), _) => return Ok(false),
            (Ok(true), []) => return Ok(true),
            (_, &[position]) => {
                if let Some(value) = project(relation, &spans, position).as_point() {
                    let value = self.number(value.clone());
                    return Ok(self.unify(arguments[position], value)
                        && self.advance_reals(relation, arguments)?);
                }
            }
            _ => {}
        }
        Err(Wait { on: unknown.iter().map(|&at| arguments[at]).collect(), need: Need::Numbers })
    }

    /// The cases for a waiting constraint on trees, the best kind first. None may be woken.
    pub fn next_cases(&mut self) -> Option<(Split, Vec<Case>)> {
        let mut best: Option<(Split, Need)> = None;
        for index in 0..self.constraints.len() {
            if self.constraints[index].holds || !self.constraints[index].relation.is_on_trees() {
                continue;
            }
            let need = match self.advance(index) {
                Ok(true) => {
                    self.discharge(index);
                    return Some((Split::Needless, Vec::new()));
                }
                Ok(false) => return Some((Split::Complete, Vec::new())),
                Err(wait) => wait.need,
            };
            let split = match need {
                Need::OneOf(_) => Split::Complete,
                Need::Equality(pair) if self.free_side(pair).is_none() => Split::Complete,
                Need::Length(_) => Split::Length,
                _ => Split::Guesses,
            };
            if best.as_ref().is_none_or(|(least, _)| split < *least) {
                best = Some((split, need));
            }
        }
        best.map(|(split, need)| (split, self.cases(need)))
    }

    fn free_side(&self, pair: [Id; 2]) -> Option<Id> {
        pair.into_iter().find(|&id| matches!(self.cell(id), Cell::Free))
    }

    fn cases(&mut self, need: Need) -> Vec<Case> {
        match need {
            Need::OneOf(cases) => cases,
            Need::Length(tail) => {
                let lists = [self.node(Atom::NIL, &[]), self.unknowns(1, Cell::Free)];
                lists.map(|list| Case::Equal([tail, list])).into()
            }
            Need::Equality([x, y]) => match self.free_side([x, y]) {
                Some(free) => [self.guesses(free), vec![Case::Equal([x, y])]].concat(),
                None => vec![Case::Less([y, x]), Case::Less([x, y]), Case::Equal([x, y])],
            },
            Need::Kind(free) => self.guesses(free),
            Need::Numbers | Need::Room => Vec::new(),
        }
    }

    /// One tree of each kind, new where the kind allows.
    fn guesses(&mut self, free: Id) -> Vec<Case> {
        let name = self.unused_atom();
        let (atom, nil) = (self.node(name, &[]), self.node(Atom::NIL, &[]));
        let infinite = self.node(name, &[self.size()]);
        let real = self.add(Cell::SomeReal);
        let lists = [atom, infinite].map(|element| self.list(&[element], nil));
        let trees = [atom, real, nil, lists[0], self.node(name, &[atom]), infinite, lists[1]];
        trees.map(|tree| Case::Equal([free, tree])).into()
    }

    pub fn assume(&mut self, case: Case) -> bool {
        match case {
            Case::Equal([x, y]) => self.unify(x, y),
            Case::Less([x, y]) => {
                self.order(x, y);
                true
            }
            Case::Holds(relation, tree) => {
                self.post(relation, &[tree]);
                true
            }
        }
    }

    /// The first of `a`, `b`, … `z`, `a1`, … that labels no node.
    fn unused_atom(&self) -> Atom {
        self.unused_atoms().next().unwrap_or(Atom::NIL)
    }

    pub fn unused_atoms(&self) -> impl Iterator<Item = Atom> + use<> {
        let label = |id| if let Cell::Node(name, _) = self.cell(id) { Some(*name) } else { None };
        let used: rustc_hash::FxHashSet<Atom> = (0..self.size()).filter_map(label).collect();
        let name = |n: usize| match (char::from(b'a' + (n % 26) as u8), n / 26) {
            (letter, 0) => Atom::new(&letter.to_string()),
            (letter, round) => Atom::new(&format!("{letter}{round}")),
        };
        (0..).map(name).filter(move |name| !used.contains(name))
    }
}
