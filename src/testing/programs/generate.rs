//! Random programs whose predicates and labels bear the names of built-ins, relations and operators.

use std::sync::LazyLock;

use super::Case;
use crate::session::{Session, Settings};
use crate::syntax::{Atom, Mode, Operators, Relation, has_data_argument, pseudo_term, quote_atom};
use crate::testing::property::Dice;

pub type Indicator = (&'static str, usize);

/// Every built-in, relation and operator.
static NAMES: LazyLock<Vec<Indicator>> = LazyLock::new(|| {
    let operators = Operators::new(Mode::Prolog4);
    let operators = operators.iter().flat_map(|(name, _)| (0..=3).map(move |n| (name.name(), n)));
    let others = [("[]", 0), ("{}", 0), ("{}", 1), ("...", 0), ("|", 2), ("^cos", 1), ("a b", 1)];
    let callable = Session::new(Settings::default()).callable();
    callable.into_iter().chain(operators).chain(others).collect()
});

/// The name of a predicate. Half of them are of built-ins that split, or take a goal or the like.
pub fn predicate(dice: &mut Dice) -> Indicator {
    let is_special = |it: &Indicator| {
        has_data_argument(Atom::new(it.0), it.1) || it.0 == "enum" || it.0.ends_with("split")
    };
    let special: Vec<Indicator> = NAMES.iter().copied().filter(is_special).collect();
    if dice.one_in(2) { dice.pick(&special) } else { dice.pick(&NAMES) }
}

fn compound(name: &str, arguments: &[String]) -> String {
    let name = if name == OWN { OWN.to_owned() } else { quote_atom(Atom::new(name)) };
    if arguments.is_empty() {
        format!("({name})")
    } else {
        format!("{name}({})", arguments.join(","))
    }
}

/// Stands for the name of the program's predicate.
const OWN: &str = "§";

/// A case whose predicate has no name yet, and whose goals come in two forms, as `«plain¦named»`.
pub struct Template {
    case: Case,
    /// The built-ins and relations that it calls.
    pub called: Vec<&'static str>,
}

#[derive(Clone, Copy)]
pub enum Subterms {
    InPlace,
    /// The first argument of some goals is given a name first.
    Named,
}

impl Template {
    pub fn new(dice: &mut Dice, arity: usize) -> Template {
        let mut generator =
            Generator { dice, arity, called: Vec::new(), mode: Mode::Prolog4, named: 0 };
        Template { case: generator.case(), called: generator.called }
    }

    pub fn case(&self, name: &str, subterms: Subterms) -> Case {
        let fill = |text: &String| {
            let pieces = text.split(['«', '¦', '»']).enumerate();
            let kept = pieces.filter(|(at, _)| at % 3 != 2 - subterms as usize);
            let text: String = kept.map(|(_, piece)| piece).collect();
            text.replace(OWN, &quote_atom(Atom::new(name)))
        };
        let parts = self.case.parts.iter().map(|(mode, text)| (*mode, fill(text))).collect();
        Case { parts, mode: self.case.mode, query: fill(&self.case.query) }
    }
}

struct Generator<'a> {
    dice: &'a mut Dice,
    /// That of the program's predicate.
    arity: usize,
    called: Vec<&'static str>,
    mode: Mode,
    named: usize,
}

impl Generator<'_> {
    fn terms(&mut self, count: usize, depth: usize) -> Vec<String> {
        (0..count).map(|_| self.term(depth)).collect()
    }

    fn term(&mut self, depth: usize) -> String {
        match self.dice.below(if depth == 0 { 6 } else { 12 }) {
            0..=2 => self.dice.pick(&["X", "Y", "Z"]).to_owned(),
            3 => self.dice.pick(&["0", "1", "2", "3", "-1"]).to_owned(),
            4 => self.dice.pick(&["1/2", "0.5", "-1/3", "1+1", "2.0", "1.0e-7"]).to_owned(),
            5 => self.dice.pick(&["a", "[]", "_"]).to_owned(),
            6 => format!("[{}]", self.terms(2, depth - 1).join(",")),
            7 => self.dice.pick(&["cc(0,2)", "ge(1)", "[X|Y]", "X-1", "2*Y"]).to_owned(),
            8 | 9 => {
                let relation = self.dice.pick(&Relation::ALL);
                compound(relation.name(), &self.terms(relation.arity() - 1, depth - 1))
            }
            _ => self.label(depth),
        }
    }

    fn label(&mut self, depth: usize) -> String {
        let (name, arity) = self.dice.pick(&NAMES);
        let arguments = self.terms(arity, depth - 1);
        let is_reserved = pseudo_term(Atom::new(name), arity).is_some();
        match self.dice.one_in(2) && is_reserved && self.mode == Mode::Prolog4 {
            true => compound(&format!("^{name}"), &arguments),
            false => compound(name, &arguments),
        }
    }

    /// A goal none of whose arguments is taken as it is written.
    fn call(&mut self, name: &str, arity: usize, may_name: bool) -> String {
        let mut arguments = self.terms(arity, 1 + usize::from(arity < 3));
        let plain = compound(name, &arguments);
        match arguments.first_mut().filter(|_| may_name) {
            Some(first) => {
                self.named += 1;
                let variable = format!("V{}", self.named);
                let subterm = std::mem::replace(first, variable.clone());
                format!("«{plain}¦({variable} = {subterm}, {})»", compound(name, &arguments))
            }
            None => plain,
        }
    }

    fn constraint(&mut self, may_name: bool) -> String {
        let relation = self.dice.pick(&Relation::ALL);
        // In ISO mode not/1 takes a goal.
        if self.dice.below(5) < 3 || (relation == Relation::Not && self.mode == Mode::Iso) {
            let variable = self.dice.pick(&["X", "Y", "Z"]);
            return match self.dice.one_in(4) {
                true => self.call("=", 2, may_name),
                false => format!("{variable} = {}", self.term(2)),
            };
        }
        self.called.push(relation.name());
        self.call(relation.name(), relation.arity(), may_name)
    }

    fn simple_goal(&mut self, may_name: bool) -> String {
        match self.dice.one_in(2) {
            true => self.call(OWN, self.arity, may_name),
            false => self.constraint(may_name),
        }
    }

    fn goal(&mut self, may_name: bool) -> String {
        const BUILT_INS: [(&str, &str); 17] = [
            ("call", "call(G)"),
            ("once", "once(G)"),
            ("findall", "findall(X,G,Z)"),
            ("forall", "forall(G,G)"),
            ("catch", "catch(G,_,true)"),
            (r"\+", r"\+ G"),
            ("->", "(G -> Y = 1 ; Y = 2)"),
            ("!", "G, !"),
            ("is", "G, Z is 1/2"),
            ("cc enum", "cc(X,0,2), G, enum(X)"),
            ("cc intsplit", "cc(Y,0,1), intsplit([Y]), G"),
            ("*->", "(G *-> Y = 1 ; Y = 2)"),
            ("member", "member(X,[1,a,1/2]), G"),
            ("length", "length(Z,1), G"),
            ("==", r"G, X \== Y"),
            ("fd_domain #>", "fd_domain(X,0,2), X #> 0, G"),
            ("setof ^", "setof(X,Y^ G,Z)"),
        ];
        match self.dice.below(8) {
            0..=4 => self.simple_goal(may_name),
            5 => format!("({} ; {})", self.simple_goal(may_name), self.simple_goal(may_name)),
            _ => {
                let (names, pattern) = self.dice.pick(&BUILT_INS);
                self.called.extend(names.split(' '));
                pattern.replace('G', &self.simple_goal(false))
            }
        }
    }

    fn body(&mut self, may_name: bool) -> String {
        let goals: Vec<String> = (0..=self.dice.below(2)).map(|_| self.goal(may_name)).collect();
        goals.join(", ")
    }

    fn clause(&mut self) -> String {
        let head = compound(OWN, &self.terms(self.arity, 1));
        match self.dice.one_in(3) {
            true => format!("{head} :- {}", self.constraint(false)),
            false => format!("{head} :- true"),
        }
    }

    fn enter_a_mode(&mut self) -> Mode {
        self.mode = self.dice.pick(&[Mode::Prolog4, Mode::Prolog4, Mode::Iso]);
        self.mode
    }

    /// The predicate is static, dynamic, or asserted by a directive; and is defined before or after
    /// the clause that calls it.
    fn case(&mut self) -> Case {
        let mode = self.enter_a_mode();
        let clauses: Vec<String> = (0..=self.dice.below(2)).map(|_| self.clause()).collect();
        let arity = self.arity;
        let listed = clauses.iter().map(|clause| format!("{clause} .\n"));
        let definition: String = match self.dice.below(4) {
            0 | 1 => listed.collect(),
            2 => format!(":- dynamic(({OWN})/{arity}).\n{}", listed.collect::<String>()),
            _ => clauses.iter().map(|clause| format!(":- assertz(({clause})).\n")).collect(),
        };
        let caller = (self.enter_a_mode(), format!("caller(X,Y,Z) :- {} .\n", self.body(true)));
        let mut parts = vec![(mode, definition), caller];
        if self.dice.one_in(2) {
            parts.reverse();
        }
        let mode = self.enter_a_mode();
        let query = if self.dice.one_in(2) { "caller(X,Y,Z)".to_owned() } else { self.body(false) };
        Case { parts, mode, query }
    }
}
