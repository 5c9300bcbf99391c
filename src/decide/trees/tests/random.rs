//! Seeded random formulas against brute force.
//!
//! The answer to every subformula is checked on ground values: for an atom against the model, for
//! a connective against the answers to its operands, and for a quantifier by a search for a value
//! that satisfies the answer to its body. So any depth of alternation is checked.

use super::model::{Model, QUEUE, Value};
use super::{Theory, answer, read};
use crate::decide::Formula;
use crate::testing::property::{Dice, Property};

const ASSIGNMENTS: usize = 24;
/// How many values are tried to refute "there is none", and to confirm "there is one".
const TRIES_TO_REFUTE: usize = 60;
const TRIES_TO_CONFIRM: usize = 2_000_000;

type Assignment = Vec<(&'static str, Value)>;

#[derive(Clone, Copy, PartialEq)]
enum Style {
    Trees,
    Queues,
    /// Equations between queues of constants and variables, where periods abound.
    Words,
}

struct Checked {
    text: String,
    answer: Formula,
}

struct Trial {
    random: Dice,
    style: Style,
    model: Model,
    /// How often an answer was false and true on an assignment.
    outcomes: [usize; 2],
}

impl Trial {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        self.random.pick(choices)
    }

    fn below(&mut self, bound: usize) -> usize {
        self.pick(&Vec::from_iter(0..bound))
    }

    fn theory(&self) -> Theory {
        if self.style == Style::Trees { Theory::Trees } else { Theory::Queues }
    }

    /// `P` and `Q` are queues.
    fn variables(&self) -> &'static [&'static str] {
        if self.style == Style::Trees { &["X", "Y", "Z"] } else { &["X", "Y", "P", "Q"] }
    }

    fn term(&mut self, depth: usize) -> String {
        match (self.style, self.below(if depth == 0 { 4 } else { 8 })) {
            (Style::Words, _) => self.pick(&["a", "b", "X", "X", "Y", "Y"]).to_owned(),
            (_, 0) => self.pick(&["a", "b"]).to_owned(),
            (_, 1..=3) => self.pick(self.variables()).to_owned(),
            (Style::Queues, 4 | 5) => self.queue(depth),
            (_, 4..=6) => format!("s({})", self.term(depth - 1)),
            _ => format!("g({},{})", self.term(0), self.term(0)),
        }
    }

    fn queue(&mut self, depth: usize) -> String {
        match self.below(if depth == 0 { 1 } else { 4 }) {
            0 | 1 => self.pick(&["nil", "P", "P", "Q", "Q"]).to_owned(),
            2 => format!("al({},{})", self.term(0), self.queue(depth - 1)),
            _ => format!("ar({},{})", self.queue(depth - 1), self.term(0)),
        }
    }

    fn atom(&mut self) -> String {
        match (self.style, self.below(8)) {
            (Style::Trees | Style::Queues, 0) => format!("finite({})", self.term(1)),
            (Style::Queues, 1) => format!("{}({})", self.pick(&["queue", "arbre"]), self.term(0)),
            (Style::Queues, 2) | (Style::Words, 0..=3) => {
                let mut left = self.pick(&["P", "P", "P", "Q"]).to_owned();
                let mut right = self.pick(&["P", "P", "P", "Q"]).to_owned();
                for _ in 0..self.pick(&[1, 1, 2, 2, 3]) {
                    left = format!("al({},{left})", self.term(0));
                    right = format!("ar({right},{})", self.term(0));
                }
                format!("{left} = {right}")
            }
            (Style::Queues, 3) | (Style::Words, 4..=6) => {
                format!("{} = {}", self.pick(&["P", "Q"]), self.queue(3))
            }
            _ => format!("{} = {}", self.term(0), self.term(1)),
        }
    }

    /// A value made of new labels, of parts of `known`, and of the trees `above` it.
    fn value(&mut self, known: &[Value], above: &mut Vec<Value>, depth: usize) -> Value {
        let (label, arity) = match self.below(if depth == 0 { 6 } else { 12 }) {
            0 if !above.is_empty() => return self.pick(above),
            1..=3 if !known.is_empty() => return self.part(known),
            6 | 7 if self.style != Style::Trees => return self.queue_value(known, depth - 1),
            6..=9 => ("s", 1),
            10 => ("g", 2),
            11 => ("new", 1),
            _ => (self.pick(&["a", "a", "a", "b", "b", "c"]), 0),
        };
        let tree = self.model.add(label, Vec::new());
        above.push(tree);
        self.model.values[tree].1 =
            (0..arity).map(|_| self.value(known, above, depth - 1)).collect();
        above.pop();
        tree
    }

    fn part(&mut self, known: &[Value]) -> Value {
        let mut part = self.pick(known);
        while !self.model.values[part].1.is_empty() && self.below(3) == 0 {
            part = self.pick(&self.model.values[part].1.clone());
        }
        part
    }

    fn queue_value(&mut self, known: &[Value], depth: usize) -> Value {
        let some = |trial: &mut Trial, counts: &[usize]| -> Vec<Value> {
            (0..trial.pick(counts)).map(|_| trial.value(known, &mut Vec::new(), depth)).collect()
        };
        let source = if known.is_empty() { None } else { Some(self.part(known)) };
        let middle = match (self.below(4), source.and_then(|source| self.model.elements(source))) {
            (0..=2, Some(elements)) => {
                let elements = elements.to_vec();
                let (front, back) =
                    (self.pick(&[0, 0, 0, 1, 1, 2, 3]), self.pick(&[0, 0, 0, 1, 1, 2, 3]));
                elements.get(front..elements.len().saturating_sub(back)).unwrap_or(&[]).to_vec()
            }
            (0, _) => Vec::new(),
            _ => some(self, &[1, 1, 2, 2, 3]).into_iter().cycle().take(self.below(9)).collect(),
        };
        let ends = [0, 0, 0, 0, 0, 0, 1, 1, 2, 3];
        let elements = [some(self, &ends), middle, some(self, &ends)].concat();
        self.model.add(QUEUE, elements)
    }

    fn assign(
        &mut self,
        variable: &'static str,
        assignment: &Assignment,
        depths: &[usize],
    ) -> Assignment {
        let known: Vec<_> = assignment.iter().map(|binding| binding.1).collect();
        let depth = self.pick(depths);
        let value = match variable {
            "P" | "Q" => self.queue_value(&known, depth.saturating_sub(1)),
            _ => self.value(&known, &mut Vec::new(), depth),
        };
        [&[(variable, value)], &assignment[..]].concat()
    }

    /// `expected` is given the truth of the answer, to know how hard to look for a witness.
    fn check(
        &mut self,
        text: String,
        expected: impl Fn(&mut Trial, &Assignment, bool) -> bool,
    ) -> Checked {
        let printed = answer(self.theory(), &text);
        let answer = read(&printed);
        for _ in 0..ASSIGNMENTS {
            self.model = Model::default();
            let (mut assignment, mut variables) = (Vec::new(), self.variables().to_vec());
            while !variables.is_empty() {
                let variable = variables.swap_remove(self.below(variables.len()));
                assignment = self.assign(variable, &assignment, &[0, 0, 1, 1, 2]);
            }
            let found = self.model.satisfies(&answer, &assignment);
            self.outcomes[usize::from(found)] += 1;
            if found != expected(self, &assignment, found) {
                let show = |&(name, value)| format!("{name} = {}", self.model.show(value, 5));
                let values: Vec<_> = assignment.iter().map(show).collect();
                panic!("{text}\ngave {printed}\nwhich is wrongly {found} at {values:?}");
            }
        }
        Checked { text, answer }
    }

    fn formula(&mut self, depth: usize) -> Checked {
        match self.below(if depth == 0 { 1 } else { 10 }) {
            0 => {
                let text = self.atom();
                let atom = read(&text);
                self.check(text, |trial, assignment, _| trial.model.satisfies(&atom, assignment))
            }
            1..=4 => self.quantified(depth),
            _ => {
                type Table = fn(bool, bool) -> bool;
                let connectives: [(&str, Table); 7] = [
                    (",", |left, right| left && right),
                    (",", |left, right| left && right),
                    (", \\+", |left, right| left && !right),
                    (", \\+", |left, right| left && !right),
                    (";", |left, right| left || right),
                    ("=>", |left, right| !left || right),
                    ("<=>", |left, right| left == right),
                ];
                let (symbol, table) = self.pick(&connectives);
                let shallower = self.below(depth);
                let (left, right) = (self.formula(depth - 1), self.formula(shallower));
                let text = format!("({}) {symbol} ({})", left.text, right.text);
                self.check(text, |Trial { model, .. }, assignment, _| {
                    table(
                        model.satisfies(&left.answer, assignment),
                        model.satisfies(&right.answer, assignment),
                    )
                })
            }
        }
    }

    fn quantified(&mut self, depth: usize) -> Checked {
        let body = self.formula(depth - 1);
        let occurring = self.variables().iter().copied().filter(|name| body.text.contains(name));
        let variable = self.pick(&occurring.chain(["X"]).collect::<Vec<_>>());
        let range = if matches!(variable, "P" | "Q") {
            format!("queue({variable})")
        } else {
            "true".to_owned()
        };
        let exists = self.pick(&[true, true, false]);
        let text = if exists {
            format!("{variable} ex {range}, ({})", body.text)
        } else {
            format!("{variable} all ({range} => ({}))", body.text)
        };
        self.check(text, |trial, assignment, found| {
            let tries = if found == exists { TRIES_TO_CONFIRM } else { TRIES_TO_REFUTE };
            let size = trial.model.values.len();
            let has_witness = (0..tries).any(|_| {
                trial.model.values.truncate(size);
                let extended = trial.assign(variable, assignment, &[0, 1, 1, 2, 2, 3]);
                trial.model.satisfies(&body.answer, &extended) == exists
            });
            has_witness == exists
        })
    }

    /// Closes the formula in some way, and compares its verdict with that of its negation.
    fn check_negation(&mut self, mut text: String) {
        for variable in self.variables() {
            text = format!("{variable} {} ({text})", self.pick(&["ex", "all"]));
        }
        let mut verdicts =
            [&text, &format!("\\+ ({text})")].map(|text| answer(self.theory(), text));
        verdicts.sort();
        assert_eq!(verdicts, ["false", "true"], "{text}");
    }
}

fn run(style: Style) {
    let outcomes = Property::cases(150).roll(move |dice| {
        let random = dice.clone();
        let mut trial = Trial { random, style, model: Model::default(), outcomes: [0; 2] };
        let text = trial.formula(5).text;
        super::assert_equivalent(trial.theory(), &text, &text);
        trial.check_negation(text);
        trial.outcomes
    });
    let [refused, accepted] = [0, 1].map(|at| outcomes.iter().map(|it| it[at]).sum::<usize>());
    assert!(refused < 10 * accepted && accepted < 10 * refused, "{refused} to {accepted}");
}

#[test]
fn formulas_on_trees_agree_with_brute_force() {
    run(Style::Trees);
}

#[test]
fn formulas_on_queues_agree_with_brute_force() {
    run(Style::Queues);
}

#[test]
fn formulas_on_words_agree_with_brute_force() {
    run(Style::Words);
}
