//! Instances of clauses. Their heads and goals come from the program's text, not from the solver.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::calls::Call;
use super::{Cases, Instance, Search};
use crate::proof::{FactId, Node, Term};
use crate::reference::kernel::checker::Checker;
use crate::reference::kernel::graph::{Cell, Cells, Graph, Label};
use crate::reference::kernel::report::{Callee, Checked, Reason, Uncertified, require};
use crate::reference::kernel::statement::Statement;
use crate::syntax::{BlockId, Clause, Goal, TermId, View};

/// Goes down patterns and terms together. `on_variable` judges a term that faces a variable, and
/// `if_unknown` is the outcome for a label that faces an unknown.
fn matches(
    graph: &mut Graph,
    clause: &Clause,
    (patterns, cells): (&[TermId], &[Cell]),
    if_unknown: bool,
    on_variable: impl Fn(&Graph, usize, Cell) -> bool,
) -> bool {
    let mut pairs: SmallVec<[_; 16]> =
        patterns.iter().copied().zip(cells.iter().copied()).collect();
    let (mut visits, mut seen) = (0, FxHashSet::default());
    while let Some((pattern, cell)) = pairs.pop() {
        // An asserted clause may share subterms, and a small one is not worth the table.
        visits += 1;
        if visits > 256 && !seen.insert((pattern, cell)) {
            continue;
        }
        let fits = match (clause.terms.view(pattern), graph.label(cell)) {
            (View::Variable(index), _) => on_variable(graph, index, cell),
            (_, None) => if_unknown,
            (View::Atom(name), Some(label)) => matches!(label, Label::Atom(it) if *it == name),
            (View::Compound(name, parts), Some(Label::Compound(it, cells))) => {
                pairs.extend(parts.iter().copied().zip(cells.iter().copied()));
                *it == name && parts.len() == cells.len()
            }
            (View::Compound(..), Some(_)) => false,
            (View::Number(number), Some(_)) => {
                let constant = graph.literal(number);
                graph.same(constant, cell)
            }
        };
        if !fits {
            return false;
        }
    }
    patterns.len() == cells.len()
}

/// Whether a label in the head differs from the one at the same place in the call.
pub(super) fn head_clashes(graph: &mut Graph, clause: &Clause, arguments: &[Cell]) -> bool {
    seed!("every head taken to clash", return true);
    !matches(graph, clause, (&clause.head, arguments), true, |_, _, _| true)
}

impl Instance {
    fn block_register(&self, block: BlockId) -> usize {
        self.registers + self.arguments.len() + block
    }

    /// A block has two registers, for the duties below its goals and for the barrier of its cuts,
    /// and then one for each goal.
    pub(super) fn open_block(&self, block: BlockId, barrier: usize, search: &mut Search) {
        let Some(goals) = self.clause.blocks.get(block) else { return };
        search.registers.extend([search.branch.duties, barrier]);
        let first = search.allocate(goals.len());
        search.write(self.block_register(block), first);
        search.branch.duties += goals.len();
    }

    /// Discharges a goal, and gives the barrier of its block.
    fn take_goal(&self, block: BlockId, rank: usize, search: &mut Search) -> Checked<usize> {
        let first = search.registers[self.block_register(block)];
        require(first != 0, Reason::OutOfOrder("the goal lies in a case that is not open"))?;
        let height = search.registers[first - 2] + self.clause.blocks[block].len() - rank;
        if search.registers[first + rank] != 0 || height != search.branch.duties {
            search.lose_order();
        }
        search.discharge(first + rank);
        Ok(search.registers[first - 1])
    }

    /// The cells of `terms`, if those are the instances of `patterns`.
    fn cells(&self, graph: &mut Graph, patterns: &[TermId], terms: &[Term]) -> Checked<Cells> {
        let cells = graph.terms(terms)?;
        let is_copy = |graph: &Graph, index: usize, cell| graph.same(self.variables[index], cell);
        let fits = matches(graph, &self.clause, (patterns, &cells), false, is_copy);
        require(fits, Reason::NotInProgram("the terms are not those of the clause"))?;
        Ok(cells)
    }
}

fn instance_of(claim: &Statement) -> Checked<&Instance> {
    match claim {
        Statement::Instance(instance) => Ok(instance),
        _ => Err(Reason::MissingPremise("an instance of a clause")),
    }
}

impl Checker {
    pub(super) fn instantiate(
        &mut self,
        clause: Arc<Clause>,
        nodes: &[Node],
        arguments: Cells,
        caller: Option<Callee>,
    ) -> Checked<Instance> {
        let is_complete = nodes.len() == clause.terms.variables().len();
        require(is_complete, Reason::NotInProgram("each variable needs one node"))?;
        let variables = nodes.iter().map(|&node| self.graph.fresh(node)).collect::<Checked<_>>()?;
        let registers = self.search.allocate(arguments.len() + clause.blocks.len());
        let instance = Instance { clause, variables, arguments, registers, caller };
        instance.open_block(0, self.search.depth().max(1), &mut self.search);
        self.search.branch.duties += instance.arguments.len();
        Ok(instance)
    }

    pub(in crate::reference::kernel) fn head(
        &mut self,
        instance: FactId,
        position: usize,
        term: &Term,
    ) -> Checked<Statement> {
        let instance = instance_of(self.facts.get(instance)?)?;
        let Some(&argument) = instance.arguments.get(position) else {
            return Err(Reason::NotInProgram("the call has no such argument"));
        };
        let pattern = [instance.clause.head[position]];
        let cells = instance.cells(&mut self.graph, &pattern, std::slice::from_ref(term))?;
        self.search.discharge(instance.registers + position);
        Ok(Statement::Equal(argument, cells[0]))
    }

    /// Makes a goal of an instance the fact of number `id`.
    pub(in crate::reference::kernel) fn take(
        &mut self,
        id: FactId,
        owner: FactId,
        (block, rank): (BlockId, usize),
        terms: &[Term],
    ) -> Checked<Statement> {
        self.end_goal()?;
        let position = self.facts.position(owner)?;
        let instance = instance_of(&self.facts.claims()[position])?;
        let goal = (instance.clause.blocks.get(block).and_then(|goals| goals.get(rank)))
            .ok_or(Reason::NotInProgram("the clause has no such goal"))?;
        let barrier = instance.take_goal(block, rank, &mut self.search)?;
        let patterns = match goal {
            Goal::Unify(sides) => &sides[..],
            Goal::Relation(_, patterns) | Goal::Call(_, patterns) => patterns,
            _ => &[],
        };
        let arguments = instance.cells(&mut self.graph, patterns, terms)?;
        Ok(match *goal {
            Goal::False => Statement::False,
            Goal::Unify(_) => Statement::Equal(arguments[0], arguments[1]),
            Goal::Relation(relation, _) => Statement::relation(relation, &arguments)?,
            Goal::Call(name, _) => {
                let Instance { ref clause, caller, .. } = *instance;
                self.call(id, Call { name, arguments, instance: owner, mode: clause.mode, caller })
            }
            Goal::Or(ref blocks) => self.search.choice(Cases::Or {
                instance: position,
                blocks: blocks.clone(),
                barrier,
            }),
            Goal::Cut => {
                self.commit(barrier, Uncertified::Cut);
                Statement::Nothing
            }
            Goal::IfThenElse { condition, then, otherwise } => {
                if !self.search.rely_on_order() {
                    self.search.doubt(Uncertified::IfThenElse);
                }
                let blocks = [condition, then, otherwise];
                self.search.choice(Cases::IfThenElse { instance: position, blocks, barrier })
            }
        })
    }
}
