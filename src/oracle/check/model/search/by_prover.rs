//! The search by the reference's prover, which knows trees and irrational numbers.

use super::{Effort, Ending, Found, Goal, Receiver, Task, UNCONFIRMED, better_than};
use crate::oracle::check::model::cover;
use crate::oracle::model::{Answer, Expr, Lowering, MAX_DEPTH, NoValue, Point, Value, as_query};
use crate::reference::kernel::Program;
use crate::reference::prover::{self, Evaluation, Search, Witness, WitnessNode};
use crate::syntax::{Clause, Mode};

/// The prover is asked anew for each solution. One such round counts as this many steps.
const STEPS_A_ROUND: u64 = 4_000;
const MOST_ROUNDS: u64 = 5_000;
const MOST_STEPS: u64 = 200_000_000;
/// The most nodes in a tree that is written out.
const LARGEST_TREE: usize = 10_000;

/// Goes on from the solutions that another search has given.
pub fn run(task: Task, seen: &[Vec<Expr>], receiver: Receiver) -> Ending {
    let mut lowering = match task.lower() {
        Ok(lowering) => lowering,
        Err(error) => return Ending::Unknown(error.to_string()),
    };
    let mut latest = seen.to_vec();
    for _ in 0..rounds(task.effort) {
        let set_aside = |point: Vec<Expr>| lowering.require(&beyond(task, &point)?).ok();
        if latest.drain(..).try_for_each(set_aside).is_none() {
            return Ending::Unknown("a solution could not be set aside".to_owned());
        }
        match find(task, &lowering) {
            Found::Solution(point) if receiver(&point).is_break() => return Ending::Stopped,
            Found::Solution(point) => latest.push(point),
            Found::Irrational(enclosure) => return Ending::Irrational(enclosure),
            Found::Nothing => return Ending::Complete,
            Found::Unknown(reason) => return Ending::Unknown(reason),
        }
    }
    Ending::Unknown("there are too many solutions".to_owned())
}

fn rounds(effort: Effort) -> u64 {
    (effort.steps / STEPS_A_ROUND).clamp(1, MOST_ROUNDS)
}

/// What the solutions that are still wanted after this one satisfy.
fn beyond(task: Task, point: &[Expr]) -> Option<Expr> {
    if let Goal::Best(objective) = task.goal {
        return Some(better_than(objective, Point(point).number(&objective.value).ok()?));
    }
    let value = |(value, is_output): (&Expr, bool)| match is_output {
        true => (!value.has_variable()).then(|| Value::Tree(value.clone())),
        false => Some(Value::Open),
    };
    let pairs = point.iter().zip(task.problem.variables.iter().map(|it| it.is_output));
    Some(cover::outside(&pairs.map(value).collect::<Option<Answer>>()?))
}

fn find(task: Task, lowering: &Lowering) -> Found {
    let names: Vec<String> = (0..task.problem.variables.len()).map(|it| format!("V{it}")).collect();
    let query = match Clause::query(&as_query(lowering, &names), Mode::Prolog4) {
        Ok(query) => query,
        Err(error) => return Found::Unknown(error.to_string()),
    };
    let program = Program::default();
    let within = [&query];
    let search =
        Search { deadline: task.effort.deadline, ..Search::new(&program, &names, &within) };
    let steps = task.effort.steps.min(MOST_STEPS);
    let effort = prover::Effort { steps, boxes: rounds(task.effort) as u32 };
    let witness = match search.run(&Witness::default(), effort).0 {
        Evaluation::True(witness) => witness,
        Evaluation::False => return Found::Nothing,
        Evaluation::Unknown(doubt) => return Found::Unknown(doubt.to_string()),
    };
    let Some(values) = values(&witness, &names) else {
        return Found::Unknown("a solution is a tree that cannot be written out".to_owned());
    };
    match values.iter().map(Value::fixed).collect::<Option<Vec<Expr>>>() {
        Some(point) if task.accepts(&point) => Found::Solution(point),
        Some(point) if !holds_but_for_irrationals(task, &point) => {
            Found::Unknown(UNCONFIRMED.to_owned())
        }
        _ => Found::Irrational(values),
    }
}

/// The records cannot evaluate `sqrt(2) < 2`, so for such a constraint the prover has the last word.
fn holds_but_for_irrationals(task: Task, point: &[Expr]) -> bool {
    let mut truths = task.problem.formulas().chain(task.also).map(|it| Point(point).holds(it));
    truths.all(|truth| matches!(truth, Ok(true) | Err(NoValue::Irrational)))
}

/// The value of each variable. A cycle is closed by a variable that lies on it.
fn values(witness: &Witness, names: &[String]) -> Option<Answer> {
    let (nodes, variables) = witness.graph();
    let is_in_order = variables.iter().map(|it| &it.0).eq(names);
    let roots: Vec<usize> = is_in_order.then(|| variables.iter().map(|it| it.1).collect())?;
    let value = |&root: &usize| match &nodes[root] {
        WitnessNode::Real(span) => Some(match span.as_point() {
            Some(number) => Value::Exact(number.rational()?.into_owned()),
            None => Value::Interval(span.clone()),
        }),
        _ => Unfolding { nodes, roots: &roots, path: Vec::new(), size: 0 }
            .tree(root)
            .map(Value::Tree),
    };
    roots.iter().map(value).collect()
}

struct Unfolding<'a> {
    nodes: &'a [WitnessNode],
    roots: &'a [usize],
    path: Vec<usize>,
    size: usize,
}

impl Unfolding<'_> {
    fn tree(&mut self, at: usize) -> Option<Expr> {
        if self.path.contains(&at)
            && let Some(variable) = self.roots.iter().position(|&root| root == at)
        {
            return Some(Expr::Var(variable));
        }
        self.size += 1;
        if self.size > LARGEST_TREE || self.path.len() >= MAX_DEPTH {
            return None;
        }
        match &self.nodes[at] {
            WitnessNode::Real(span) => Some(Expr::Num(span.as_point()?.rational()?.into_owned())),
            WitnessNode::Float(_) => None,
            WitnessNode::Tree(label, parts) => {
                self.path.push(at);
                let parts = parts.iter().map(|&part| self.tree(part)).collect::<Option<_>>()?;
                self.path.pop();
                Some(Expr::Tree(*label, parts))
            }
        }
    }
}
