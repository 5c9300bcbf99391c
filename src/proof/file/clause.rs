//! A clause that a step brings with it, in normal form, since no text of the program holds it.

use std::sync::Arc;

use num_rational::BigRational;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::notation::ModeName;
use crate::proof::{self, Node};
use crate::syntax::{Atom, BlockId, Clause, Goal, Mode, Number, Relation, Term, TermId, View};

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct FlatClause {
    #[serde(with = "ModeName")]
    mode: Mode,
    name: Atom,
    variables: Vec<String>,
    /// Others refer to these by their index. Arguments come before their parents.
    terms: Vec<Subterm>,
    head: Vec<usize>,
    blocks: Vec<Vec<FlatGoal>>,
}

#[derive(Deserialize, Serialize)]
#[serde(untagged)]
enum Subterm {
    Compound(Atom, Vec<usize>),
    /// A node stands for the variable of that index.
    Leaf(proof::Term),
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
enum FlatGoal {
    False,
    Unify(usize, usize),
    Relation(Relation, Vec<usize>),
    Call(Atom, Vec<usize>),
    Or(Vec<BlockId>),
    Cut,
    IfThenElse(BlockId, BlockId, BlockId),
}

impl FlatClause {
    fn of(clause: &Clause) -> FlatClause {
        let indices = |ids: &[TermId]| ids.iter().map(|id| id.index()).collect();
        let subterm = |id| {
            Subterm::Leaf(match clause.terms.view(id) {
                View::Compound(name, parts) => return Subterm::Compound(name, indices(parts)),
                View::Variable(index) => proof::Term::Node(index as Node),
                View::Atom(name) => proof::Term::Atom(name),
                View::Number(Number::Float(value)) => proof::Term::Float(value.to_bits()),
                View::Number(Number::Exact(value)) => {
                    proof::Term::Number(proof::Number::Big(value.clone().into()))
                }
            })
        };
        let goal = |goal: &Goal| match *goal {
            Goal::False => FlatGoal::False,
            Goal::Unify([x, y]) => FlatGoal::Unify(x.index(), y.index()),
            Goal::Relation(relation, ref parts) => FlatGoal::Relation(relation, indices(parts)),
            Goal::Call(name, ref parts) => FlatGoal::Call(name, indices(parts)),
            Goal::Or(ref blocks) => FlatGoal::Or(blocks.clone()),
            Goal::Cut => FlatGoal::Cut,
            Goal::IfThenElse { condition, then, otherwise } => {
                FlatGoal::IfThenElse(condition, then, otherwise)
            }
        };
        FlatClause {
            mode: clause.mode,
            name: clause.name,
            variables: clause.terms.variables().to_vec(),
            terms: clause.terms.ids().map(subterm).collect(),
            head: indices(&clause.head),
            blocks: clause.blocks.iter().map(|block| block.iter().map(goal).collect()).collect(),
        }
    }

    /// `None` if an index is out of range, or a relation has the wrong arity.
    fn clause(self) -> Option<Clause> {
        let (mut terms, mut made) = (Term::default(), Vec::new());
        let ids = |made: &[TermId], indices: &[usize]| -> Option<Vec<TermId>> {
            indices.iter().map(|&index| made.get(index).copied()).collect()
        };
        for name in self.variables {
            terms.declare(name);
        }
        for subterm in self.terms {
            made.push(match subterm {
                Subterm::Compound(name, parts) => terms.compound(name, &ids(&made, &parts)?),
                Subterm::Leaf(proof::Term::Node(index)) => {
                    terms.variables().get(index as usize)?;
                    terms.variable(index as usize)
                }
                Subterm::Leaf(proof::Term::Atom(name)) => terms.atom(name),
                Subterm::Leaf(proof::Term::Float(bits)) => {
                    terms.number(Number::Float(f64::from_bits(bits)))
                }
                Subterm::Leaf(proof::Term::Number(number)) => {
                    terms.number(Number::Exact(number.to_string().parse::<BigRational>().ok()?))
                }
            });
        }
        let goal = |goal: FlatGoal| {
            Some(match goal {
                FlatGoal::False => Goal::False,
                FlatGoal::Unify(x, y) => Goal::Unify([*made.get(x)?, *made.get(y)?]),
                FlatGoal::Relation(relation, parts) if parts.len() == relation.arity() => {
                    Goal::Relation(relation, ids(&made, &parts)?)
                }
                FlatGoal::Relation(..) => return None,
                FlatGoal::Call(name, parts) => Goal::Call(name, ids(&made, &parts)?),
                FlatGoal::Or(blocks) => Goal::Or(blocks),
                FlatGoal::Cut => Goal::Cut,
                FlatGoal::IfThenElse(condition, then, otherwise) => {
                    Goal::IfThenElse { condition, then, otherwise }
                }
            })
        };
        let block = |goals: Vec<FlatGoal>| goals.into_iter().map(goal).collect();
        let blocks = self.blocks.into_iter().map(block).collect::<Option<_>>()?;
        Some(Clause {
            head: ids(&made, &self.head)?,
            terms,
            name: self.name,
            blocks,
            mode: self.mode,
        })
    }
}

pub fn serialize<S: Serializer>(clause: &Option<Arc<Clause>>, to: S) -> Result<S::Ok, S::Error> {
    clause.as_deref().map(FlatClause::of).serialize(to)
}

pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Arc<Clause>>, D::Error> {
    let clause = FlatClause::deserialize(from)?.clause();
    Ok(Some(Arc::new(clause.ok_or_else(|| D::Error::custom("the clause is ill-formed"))?)))
}
