//! The goals of a clause as functions and bounds on numbered reals, if they are nothing else.

use super::vocabulary::{Vocabulary, function_of};
use crate::reference::meaning::function::Function;
use crate::reference::meaning::number::real;
use crate::reference::meaning::numeric::{Real, Span};
use crate::syntax::{Clause, Goal, Number, Relation, TermId, View};

/// A variable of the clause, by its index, or one occurrence of a number or of a function.
pub type Slot = usize;

/// The most terms in a clause that is read. Work on one is quadratic, and recurses on its depth.
const MOST_TERMS: usize = 2000;

pub struct Definition {
    pub result: Slot,
    pub function: Function,
    pub operands: Vec<Slot>,
}

/// Every slot in a public field stands for all those that are equal to it.
pub struct Goals<'a> {
    clause: &'a Clause,
    vocabulary: Vocabulary,
    parents: Vec<Slot>,
    /// Pairs in ascending order, and whether strictly.
    orders: Vec<(Slot, Slot, bool)>,
    /// The bounds of each slot that is known to be a real. An infinity is a point here.
    pub spans: Vec<Option<Span>>,
    pub definitions: Vec<Definition>,
    /// A slot, and two slots of which it equals one.
    pub unions: Vec<[Slot; 3]>,
    pub named: Vec<(&'a str, Slot)>,
}

impl<'a> Goals<'a> {
    pub fn of(clause: &'a Clause, vocabulary: Vocabulary) -> Option<Goals<'a>> {
        let [body] = &clause.blocks[..] else { return None };
        (clause.terms.ids().len() <= MOST_TERMS).then_some(())?;
        let count = clause.terms.variables().len();
        let mut goals = Goals {
            clause,
            vocabulary,
            parents: (0..count).collect(),
            orders: Vec::new(),
            spans: vec![None; count],
            definitions: Vec::new(),
            unions: Vec::new(),
            named: Vec::new(),
        };
        body.iter().try_for_each(|goal| goals.read(goal))?;
        for &id in &clause.head {
            let View::Variable(index) = clause.terms.view(id) else { return None };
            goals.named.push((&clause.terms.variables()[index], goals.root(index)));
        }
        goals.finish()
    }

    fn read(&mut self, goal: &Goal) -> Option<()> {
        use Relation::{Cc, Co, Eq, Ge, Gt, Le, Lt, N, Oc, Oo, Power, Root, U, Uminus, Uplus};
        let (relation, arguments) = match goal {
            Goal::Unify(sides) => (Eq, &sides[..]),
            Goal::Relation(relation, arguments) => (relation.interval_twin(), &arguments[..]),
            _ => return None,
        };
        let slots = arguments.iter().map(|&id| self.slot(id)).collect::<Option<Vec<_>>>()?;
        match (relation, &slots[..]) {
            (Eq | N, [first, others @ ..]) => others.iter().for_each(|&it| self.unify(*first, it)),
            (U, &[whole, first, second]) => self.unions.push([whole, first, second]),
            (Relation::Real, &[only]) => self.restrict(only, &Span::ALL),
            (Lt | Le, &[low, high]) | (Gt | Ge, &[high, low]) => {
                self.orders.push((low, high, matches!(relation, Lt | Gt)));
            }
            (Cc | Co | Oc | Oo, &[value, low, high]) => {
                self.restrict(value, &Span::ALL);
                self.orders.push((low, value, matches!(relation, Oc | Oo)));
                self.orders.push((value, high, matches!(relation, Co | Oo)));
            }
            (Uplus | Uminus, &[result, operand]) if self.is_infinity(operand) => {
                let infinity = self.spans[operand].as_ref()?;
                let signed = if relation == Uminus { infinity.negated() } else { infinity.clone() };
                (self.clause.terms.variables().get(result)? == "_").then_some(())?;
                self.spans[result] = Some(signed);
            }
            (Uplus, &[result, operand]) => {
                self.restrict(operand, &Span::ALL);
                self.unify(result, operand);
            }
            (_, [result, operands @ ..]) => {
                if let (Power | Root, [_, exponent]) = (relation, operands) {
                    self.restrict(*exponent, &Span::ALL.at_least(i32::from(relation == Root)));
                }
                self.define(*result, function_of(relation)?, operands.to_vec());
            }
            (_, []) => return None,
        }
        Some(())
    }

    fn slot(&mut self, id: TermId) -> Option<Slot> {
        let number = match self.clause.terms.view(id) {
            View::Variable(index) => return Some(index),
            View::Number(Number::Exact(value)) => real(value),
            View::Number(Number::Float(_)) => return None,
            View::Atom(name) => self.vocabulary.is_infinity(name).then_some(Real::INFINITY)?,
            View::Compound(name, arguments) => {
                let function = self.vocabulary.function(name, arguments.len())?;
                let operands = arguments.iter().map(|&id| self.slot(id)).collect::<Option<_>>()?;
                let result = self.fresh(Span::ALL);
                self.define(result, function, operands);
                return Some(result);
            }
        };
        Some(self.fresh(Span::point(number)))
    }

    fn fresh(&mut self, span: Span) -> Slot {
        self.parents.push(self.spans.len());
        self.spans.push(Some(span));
        self.spans.len() - 1
    }

    fn root(&self, mut slot: Slot) -> Slot {
        while self.parents[slot] != slot {
            slot = self.parents[slot];
        }
        slot
    }

    fn unify(&mut self, first: Slot, second: Slot) {
        let [kept, merged] = [first, second].map(|slot| self.root(slot));
        self.parents[merged] = kept;
    }

    fn restrict(&mut self, slot: Slot, span: &Span) {
        if !self.is_infinity(slot) {
            self.spans[slot] = Some(self.spans[slot].as_ref().unwrap_or(span).meet(span));
        }
    }

    fn define(&mut self, result: Slot, function: Function, operands: Vec<Slot>) {
        operands.iter().chain([&result]).for_each(|&slot| self.restrict(slot, &Span::ALL));
        self.definitions.push(Definition { result, function, operands });
    }

    pub fn constant(&self, slot: Slot) -> Option<&Real> {
        self.spans[slot].as_ref()?.as_point()
    }

    fn is_infinity(&self, slot: Slot) -> bool {
        self.constant(slot).is_some_and(Real::is_infinite)
    }

    /// Merges equal slots, and turns each order into a bound. An infinity must be nothing else.
    fn finish(mut self) -> Option<Goals<'a>> {
        let roots: Vec<Slot> = (0..self.spans.len()).map(|slot| self.root(slot)).collect();
        for (slot, &root) in roots.iter().enumerate().filter(|&(slot, &root)| slot != root) {
            (!self.is_infinity(slot) && !self.is_infinity(root)).then_some(())?;
            if let Some(span) = self.spans[slot].take() {
                self.restrict(root, &span);
            }
        }
        let of_definitions = self
            .definitions
            .iter_mut()
            .flat_map(|definition| definition.operands.iter_mut().chain([&mut definition.result]));
        let slots = of_definitions.chain(self.unions.iter_mut().flatten());
        let used: Vec<Slot> = slots
            .map(|slot| {
                *slot = roots[*slot];
                *slot
            })
            .collect();
        (!used.iter().any(|&slot| self.is_infinity(slot))).then_some(())?;
        for (low, high, is_strict) in std::mem::take(&mut self.orders) {
            self.order(roots[low], roots[high], is_strict)?;
        }
        for slot in 0..self.spans.len() {
            if self.is_infinity(slot) {
                self.spans[slot] = None;
            }
        }
        Some(self)
    }

    fn order(&mut self, low: Slot, high: Slot, is_strict: bool) -> Option<()> {
        let [least, most] = [low, high].map(|slot| self.constant(slot).cloned().map(Span::point));
        match (least, most) {
            _ if self.is_infinity(low) && self.is_infinity(high) => return None,
            (Some(least), _) if !self.is_infinity(high) => {
                self.restrict(high, &least.above(is_strict).meet(&Span::ALL));
            }
            (_, Some(most)) => self.restrict(low, &most.below(is_strict).meet(&Span::ALL)),
            _ => {
                let gap = self.fresh(Span::point(0).above(is_strict).meet(&Span::ALL));
                self.define(gap, Function::Sub, vec![high, low]);
            }
        }
        Some(())
    }
}
