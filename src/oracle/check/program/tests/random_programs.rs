//! Random programs with cuts, negation and arithmetic. What a real Prolog answers must be sound, and
//! a mutant of it unsound wherever it loses or adds a solution.

use std::process::{Command, Stdio};

use super::verdicts;
use crate::session::{Session, Settings};
use crate::syntax::{Mode, Source, read_term};
use crate::testing::property::{Dice, Property};

const PREDICATES: usize = 4;
/// Each query shows these. The last takes an error.
const SHOWN: [&str; 3] = ["X", "Y", "E"];

/// The value of each shown variable, or none where it is free.
type Answer = Vec<Option<String>>;

struct Writer<'a> {
    dice: &'a mut Dice,
    /// Only earlier predicates are called, so every query ends.
    rank: usize,
}

impl Writer<'_> {
    fn number(&mut self) -> String {
        self.dice.within(0..4).to_string()
    }

    fn operand(&mut self) -> String {
        if self.dice.one_in(3) {
            self.number()
        } else {
            self.dice.pick(&["X", "Y", "Z"]).to_owned()
        }
    }

    fn expression(&mut self, depth: usize) -> String {
        if depth == 0 || self.dice.one_in(3) {
            return self.operand();
        }
        let (left, right) = (self.expression(depth - 1), self.expression(depth - 1));
        match self.dice.pick(&["+", "-", "*", "//", "mod", "rem", "min", "max", ">>", "/\\"]) {
            function @ ("min" | "max") => format!("{function}({left},{right})"),
            divisor @ ("//" | "mod" | "rem") => {
                format!("({left} {divisor} ({}))", self.dice.within(-2..4))
            }
            ">>" => format!("({left} >> {})", self.number()),
            operator => format!("({left} {operator} {right})"),
        }
    }

    fn goal(&mut self, depth: usize) -> String {
        let (one, other) = (self.operand(), self.operand());
        match self.dice.below(if depth == 0 { 8 } else { 19 }) {
            0 => format!("member({one}, [{},{},{other}])", self.number(), self.number()),
            1 | 2 if self.rank > 0 => format!("p{}({one}, {other})", self.dice.below(self.rank)),
            1 | 2 => format!("between(0, {}, {one})", self.number()),
            3 => "!".to_owned(),
            4 => format!("{one} is {}", self.expression(2)),
            5 => format!(
                "{} {} {other}",
                self.expression(1),
                self.dice.pick(&["<", "=<", "=:=", "=\\="])
            ),
            6 => format!("{one} {} {other}", self.dice.pick(&["=", "\\=", "==", "\\=="])),
            7 => format!("{}({one})", self.dice.pick(&["var", "nonvar", "integer"])),
            8 => format!("\\+ ({})", self.body(depth - 1)),
            9 | 10 => format!("({} ; {})", self.body(depth - 1), self.body(depth - 1)),
            11 | 12 => format!(
                "({} -> {} ; {})",
                self.body(depth - 1),
                self.body(depth - 1),
                self.body(depth - 1)
            ),
            13 => format!("{}(({}))", self.dice.pick(&["once", "call"]), self.body(depth - 1)),
            14 => format!(
                "(findall({one}, ({}), L), length(L, N) -> {other} = N)",
                self.body(depth - 1)
            ),
            15 => format!("forall(({}), ({}))", self.body(depth - 1), self.body(depth - 1)),
            16 => format!("catch(({}), _, {one} = {other})", self.body(depth - 1)),
            17 => format!("({} -> {})", self.body(depth - 1), self.body(depth - 1)),
            _ => format!("(setof(W, between(0, {}, W), S), member({one}, S))", self.number()),
        }
    }

    fn body(&mut self, depth: usize) -> String {
        let goals: Vec<String> = (0..=self.dice.below(2)).map(|_| self.goal(depth)).collect();
        goals.join(", ")
    }

    /// Most variables get values first, so that most arithmetic raises no error.
    fn clause(&mut self) -> String {
        let mut goals = Vec::new();
        for variable in ["X", "Y", "Z"] {
            if !self.dice.one_in(6) {
                goals.push(format!("member({variable}, [{},{}])", self.number(), self.number()));
            }
        }
        goals.push(self.body(2));
        format!("p{}(X, Y) :- {}.\n", self.rank, goals.join(", "))
    }
}

fn program(dice: &mut Dice) -> String {
    let mut text = String::new();
    for rank in 0..PREDICATES {
        let mut writer = Writer { dice, rank };
        text.extend((0..=writer.dice.below(3)).map(|_| writer.clause()));
    }
    text
}

fn query(rank: usize) -> String {
    format!("catch(p{rank}(X, Y), error(E, _), true)")
}

/// Both real systems print the answers through this goal, so that one reader serves.
fn printing(rank: usize) -> String {
    format!(
        "( {}, ( X == Y, var(X) -> Y = 'X' ; true ), write(answer), \
         forall(member(V, [X,Y,E]), ( write('|'), ( var(V) -> true ; write(V) ) )), nl, fail \
         ; write(done), nl )",
        query(rank)
    )
}

/// The distinct answers of each query.
fn read_answers(output: &str) -> Vec<Vec<Answer>> {
    let mut queries = vec![indexmap::IndexSet::new()];
    for line in output.lines() {
        if let Some(values) = line.strip_prefix("answer|") {
            let value = |text: &str| (!text.is_empty()).then(|| text.to_owned());
            queries.last_mut().unwrap().insert(values.split('|').map(value).collect());
        } else if line == "done" {
            queries.push(indexmap::IndexSet::new());
        }
    }
    assert_eq!(queries.len(), PREDICATES + 1, "{output}");
    queries.into_iter().take(PREDICATES).map(|answers| answers.into_iter().collect()).collect()
}

fn on_gnu_prolog(program: &str) -> String {
    let mut file = tempfile::Builder::new().suffix(".pl").tempfile().unwrap();
    // Its compiler makes code that crashes from a cut in a disjunction in a condition. Asserted
    // clauses do not go through it.
    let assertion =
        |clause: &str| format!("go :- assertz(({})), fail.\n", clause.trim_end_matches('.'));
    let program: String = program.lines().map(assertion).collect();
    let goals: String =
        (0..PREDICATES).map(|rank| format!("go :- {}, fail.\n", printing(rank))).collect();
    std::io::Write::write_all(&mut file, format!("{program}{goals}go.\n").as_bytes()).unwrap();
    let mut command = Command::new("gprolog");
    command.arg("--init-goal").arg(format!("consult('{}'), go, halt", file.path().display()));
    String::from_utf8(command.stdin(Stdio::null()).output().unwrap().stdout).unwrap()
}

fn on_our_engine(program: &str) -> String {
    let mut session = Session::new(Settings::default());
    session.load_source(&Source::new("program", program), Mode::Iso).unwrap();
    let run = |rank| {
        session
            .solve(&read_term(&printing(rank), Mode::Iso).unwrap(), Mode::Iso, &mut |_| false)
            .output
    };
    (0..PREDICATES).map(run).collect()
}

fn bindings(answer: &Answer) -> Vec<String> {
    let binding =
        |(name, value): (&&str, &Option<String>)| Some(format!("{name} = {}", value.as_ref()?));
    SHOWN.iter().zip(answer).filter_map(binding).collect()
}

fn as_gnu_prints(rank: usize, answers: &[Answer]) -> String {
    let text = |answer| match bindings(answer).join("\n") {
        nothing if nothing.is_empty() => "true ? ;\n\n".to_owned(),
        bindings => format!("{bindings} ? ;\n\n"),
    };
    format!("| ?- {}.\n\n{}no\n", query(rank), answers.iter().map(text).collect::<String>())
}

fn as_we_print(rank: usize, answers: &[Answer]) -> String {
    let text = |answer| [vec!["true".to_owned()], bindings(answer)].concat().join(", ");
    let answers: Vec<String> = answers.iter().map(text).collect();
    format!("%! promise exact\n?- {}.\n{}\n", query(rank), crate::syntax::write_answers(&answers))
}

/// Whether all that one answer admits, another does. A value `X` is that variable's own.
fn is_instance(answer: &Answer, general: &Answer) -> bool {
    answer.iter().zip(general).all(|(value, wanted)| match wanted.as_deref() {
        None => true,
        Some("X") => value.as_deref() == Some("X") || (value.is_some() && *value == answer[0]),
        Some(_) => value == wanted,
    })
}

/// The real answers and some mutants, each with whether it is right.
fn claims(dice: &mut Dice, real: &[Answer]) -> Vec<(Vec<Answer>, bool)> {
    let covers = |all: &[Answer], others: &[Answer]| {
        others.iter().all(|it| all.iter().any(|general| is_instance(it, general)))
    };
    let mut claims = vec![real.to_vec(); 4];
    claims[1].push(vec![Some(dice.below(4).to_string()), Some(dice.below(4).to_string()), None]);
    if !real.is_empty() {
        claims[2].remove(dice.below(real.len()));
        claims[3][dice.below(real.len())][1] = (!dice.one_in(4)).then(|| dice.below(5).to_string());
    }
    claims.dedup();
    claims
        .into_iter()
        .map(|claim| (claim.clone(), covers(&claim, real) && covers(real, &claim)))
        .collect()
}

fn judge_random_programs(
    count: usize,
    header: &'static str,
    run: fn(&str) -> String,
    print: fn(usize, &[Answer]) -> String,
) {
    let outcomes = Property::cases(count).roll(move |dice| {
        let program = program(dice);
        let mut outcomes = Vec::new();
        let mut exchanges = Vec::new();
        for (rank, real) in read_answers(&run(&program)).iter().enumerate() {
            exchanges.extend(
                claims(dice, real)
                    .into_iter()
                    .map(|(claim, is_right)| (print(rank, &claim), is_right)),
            );
        }
        let texts: Vec<&str> = exchanges.iter().map(|it| it.0.as_str()).collect();
        let verdicts = verdicts(&format!("{header}\n{program}\n{}", texts.join("\n")));
        assert_eq!(verdicts.len(), exchanges.len());
        for (verdict, (text, is_right)) in verdicts.iter().zip(&exchanges) {
            let is_wrong = if *is_right { verdict.is_unsound() } else { verdict.is_sound() };
            assert!(!is_wrong, "{program}\n{text}\n{verdict}");
            outcomes.push(verdict.name());
        }
        outcomes
    });
    let outcomes = outcomes.concat();
    let [sound, unsound, unknown] = ["sound", "unsound", "unknown"]
        .map(|name| outcomes.iter().filter(|it| **it == name).count());
    println!("{} claims: {sound} sound, {unsound} unsound, {unknown} unknown", outcomes.len());
    assert!(sound.min(unsound) * 5 > outcomes.len() && unknown * 50 < outcomes.len());
}

#[test]
#[ignore = "needs GNU Prolog"]
fn gnu_prolog_s_answers_are_sound_and_their_mutants_are_not() {
    judge_random_programs(150, "%! solver gprolog", on_gnu_prolog, as_gnu_prints);
}

#[test]
fn our_own_answers_are_sound_and_their_mutants_are_not() {
    judge_random_programs(60, "%! mode iso", on_our_engine, as_we_print);
}
