//! The 36 relations of trees and lists. The reference's evaluator finds the solutions: the answer
//! must hold them all, and must claim whatever none of them denies.

use super::forms::{self, Form, implies, size_in};
use super::sub_domains::{self, CYCLES, SubDomain, small_tree};
use super::{NAMES, Verdict, call};
use crate::engine::domain::Kinds;
use crate::engine::relations::trees::{argument_kinds, ignores_finiteness, kinds_tested};
use crate::oracle::replay::solved_form::SolvedForm;
use crate::reference::prover::{Effort, Evaluation, Witness};
use crate::syntax::{Intervals, Relation};
use crate::testing::property::Dice;
use crate::testing::queries::{QUICK, Trouble, answer, ensure, evaluation, meaning, solution};

/// The ground tuples that are tried in each case.
const TUPLES: usize = 4;

/// For a search that is expected to succeed.
const THOROUGH: Effort = Effort { steps: 2_000_000, boxes: 20_000 };

/// A relation on sub-domains, and the solutions found so far.
struct Problem {
    text: String,
    solutions: Vec<(Witness, SolvedForm)>,
}

impl Problem {
    fn new(relation: Relation, given: &[SubDomain], view: fn(&SubDomain) -> &String) -> Problem {
        let goals = NAMES.iter().zip(given).map(|(name, it)| format!("{name} ~ {}, ", view(it)));
        let text = format!("{CYCLES}{}{}", goals.collect::<String>(), call(relation));
        let mut problem = Problem { text, solutions: Vec::new() };
        problem.solve("true", THOROUGH);
        problem
    }

    fn solve(&mut self, goal: &str, effort: Effort) -> bool {
        let text = format!("{}, ({goal})", self.text);
        let Evaluation::True(witness) = evaluation(&text, &Witness::default(), effort) else {
            return false;
        };
        let solved = meaning(&witness.to_string()).unwrap();
        self.solutions.push((witness, solved));
        true
    }

    fn denies(&mut self, form: &Form) -> bool {
        self.solutions.iter().any(|(_, solution)| !implies(solution, &form.claim))
            || self.solve(&form.denial, THOROUGH)
    }

    /// That a variable has the value that it has in the first solution.
    fn singleton(&self, name: &str) -> Option<Form> {
        let claim = value(&self.solutions.first()?.0, name);
        let denial = format!("{}, dif({name},V)", claim.replace(name, "V"));
        Some(Form { claim, denial })
    }
}

/// A goal that gives one variable its value in a witness. A cycle may need the other variables,
/// which then take private names.
fn value(witness: &Witness, name: &str) -> String {
    let is_variable = |letter: char| letter == '_' || letter.is_uppercase();
    let values = witness.values();
    if let Some((_, plain)) = values.iter().find(|it| it.0 == name && !it.1.contains(is_variable)) {
        return format!("{name} = {plain}");
    }
    let renamed = |letter: char| match is_variable(letter) && !name.starts_with(letter) {
        true => format!("_{name}{letter}"),
        false => letter.to_string(),
    };
    witness.to_string().chars().map(renamed).collect()
}

fn is_third(equation: &str) -> bool {
    equation.ends_with("/3")
}

struct Case {
    relation: Relation,
    intervals: Intervals,
    given: Vec<SubDomain>,
}

impl Case {
    fn names(&self) -> &'static [&'static str] {
        &NAMES[..self.relation.arity()]
    }

    fn memberships(&self) -> Vec<String> {
        NAMES.iter().zip(&self.given).map(|(name, it)| format!("{name} ~ {}", it.exact)).collect()
    }

    /// Gives the solutions that it came across.
    fn judge(&self, found: Option<&str>) -> Result<Vec<Witness>, Trouble> {
        let problem = |view| Problem::new(self.relation, &self.given, view);
        let mut exact = problem(|it| &it.exact);
        let Some(text) = found else {
            let lost = exact.solutions.first().map(|(witness, _)| witness);
            return lost.map_or(Ok(Vec::new()), |lost| Err(format!("it loses {lost}").into()));
        };
        let answer = meaning(text)?;
        let (mut narrowing, mut construction) =
            (problem(|it| &it.narrowing), problem(|it| &it.construction));
        let is_solved = !narrowing.solutions.is_empty() && !construction.solutions.is_empty();
        ensure(is_solved, || "it has no solution".to_owned())?;

        let mut try_form = |form: Form, relaxed: &mut Problem| {
            if !implies(&answer, &form.claim) {
                return ensure(relaxed.denies(&form), || format!("it misses {}", form.claim));
            }
            exact.solve(&form.denial, QUICK);
            Ok(())
        };
        let with_finiteness = !ignores_finiteness(self.relation);
        for (at, &name) in self.names().iter().enumerate() {
            let forms = forms::of_variable(name, &answer, self.intervals, with_finiteness);
            let is_fixed = narrowing.singleton(name).is_some_and(|it| implies(&answer, &it.claim));
            // A third alone is no sub-domain of category (a).
            let singleton = narrowing.singleton(name).filter(|it| !is_third(&it.claim));
            for form in forms.into_iter().filter(|_| !is_fixed).chain(singleton) {
                try_form(form, &mut narrowing)?;
            }
            // That `if(A,B,1,0)` has A = B is no basic formula, since B must also be an integer.
            let is_count = |at| argument_kinds(self.relation, at) == Kinds::REAL;
            let others = (0..at).filter(|&other| !is_count(at) && !is_count(other));
            let equalities = others.map(|other| NAMES[other]).map(|other| Form {
                claim: format!("{name} = {other}"),
                denial: format!("dif({name},{other})"),
            });
            for form in equalities.chain(construction.singleton(name)) {
                try_form(form, &mut construction)?;
            }
        }
        for (witness, solution) in &exact.solutions {
            ensure(solution.implies(&answer), || format!("it loses {witness}"))?;
        }
        if self.is_basic(&answer) {
            let point = solution(text).ok_or_else(|| "it is empty".to_owned())?;
            let holds = evaluation(&call(self.relation), &point, QUICK).truth() == Some(true);
            ensure(holds, || format!("axiom 12 should rule out {point}"))?;
        }
        let solutions = [narrowing.solutions, construction.solutions].into_iter().flatten();
        Ok(solutions.map(|(witness, _)| witness).collect())
    }

    /// Whether the relation is a basic formula, given the values and sizes in its answer.
    fn is_basic(&self, answer: &SolvedForm) -> bool {
        use Relation::*;
        let is = |at: usize, value: usize| implies(answer, &format!("{} = {value}", NAMES[at]));
        let is_fixed = |at| (0..=6).any(|value| is(at, value));
        let size = |at: usize| size_in(answer, NAMES[at]);
        match (self.relation, kinds_tested(self.relation)) {
            (_, Some((_, is_reified))) => !is_reified || is_fixed(0),
            (Eq | N, _) => true,
            (Beq, _) => is(0, 1),
            (Bdif, _) => is(0, 0),
            (Inlist, _) => size(1) == Some(1),
            (Binlist, _) => is(0, 1) && size(2) == Some(1),
            (Boutlist, _) => is(0, 0) && size(2) == Some(1),
            (Size, _) => is_fixed(0) || size(1).is_some(),
            (Conc, _) => size(1).is_some() || size(2) == Some(0),
            (Index, _) => is_fixed(2),
            (If, _) => is_fixed(1),
            _ => false,
        }
    }

    /// Values that come after the query must be accepted just when they are a solution, or else a
    /// constraint was dropped too soon or was not woken.
    fn try_tuple(&self, query: &str, near: &[Witness], random: &mut Dice) -> Result<(), Trouble> {
        let base = random.pick(near);
        let bind = |name: &&str| match random.pick(&[0, 0, 0, 1, 1, 2]) {
            0 => value(&base, name),
            1 => value(&random.pick(near), name),
            _ => format!("{name} = {}", small_tree(random)),
        };
        let bindings: Vec<_> = self.names().iter().map(bind).collect();
        let bindings = random.shuffled(&bindings).join(", ");
        let goals = self.memberships().join(", ");
        let truth = solution(&format!("{CYCLES}{bindings}, {goals}, {}", call(self.relation)));
        let found = answer(&format!("{query}, {bindings}"), self.intervals)?;
        ensure(found.is_some() == truth.is_some(), || format!("then {bindings} gave {found:?}"))
    }
}

pub fn is_sound_and_tight(relation: Relation, intervals: Intervals, random: &mut Dice) -> Verdict {
    let mut given: Vec<SubDomain> = Vec::new();
    for position in 0..relation.arity() {
        let sub_domain = match given.last() {
            Some(last) if random.one_in(8) => last.clone(),
            _ => sub_domains::of_argument(random, relation, position, intervals),
        };
        let is_restricted = ignores_finiteness(relation);
        given.push(if is_restricted { sub_domain.ignoring_finiteness() } else { sub_domain });
    }
    let case = Case { relation, intervals, given };
    let goals = [case.memberships(), vec![call(relation)]].concat();
    let query = format!("{CYCLES}{}", random.shuffled(&goals).join(", "));
    let found = answer(&query, intervals)?;
    let context = |fault| format!("{query} gave {found:?}: {fault}");
    let near = case.judge(found.as_deref()).map_err(context)?;
    for _ in (0..TUPLES).filter(|_| !near.is_empty()) {
        case.try_tuple(&query, &near, random).map_err(context)?;
    }
    Ok(found.is_some())
}

#[test]
fn a_wrong_answer_is_caught() {
    let fault = |relation, given: &[&str], found| {
        let given = given.iter().map(|text| SubDomain::of(text)).collect();
        let case = Case { relation, intervals: Intervals::Simple, given };
        case.judge(found).err().map(|fault| fault.to_string()).unwrap_or_default()
    };
    let inlist = |found| fault(Relation::Inlist, &["tree", "[1,2]"], found);
    assert_eq!(inlist(Some("W ~ cc(1,2), X = [1,2]")), "");
    assert_eq!(inlist(Some("W ~ co(1,2), X = [1,2]")), "it loses W = 2, X = [1,2]");
    assert_eq!(inlist(Some("W ~ cc(1,3), X = [1,2]")), "it misses W ~ le(2)");
    assert!(inlist(None).starts_with("it loses W = "));
    let unshared =
        fault(Relation::Index, &["tree", "[tree]", "1"], Some("W ~ tree, X ~ [tree], Y = 1"));
    assert!(unshared.starts_with("axiom 12 should rule out"), "{unshared}");
    let empty = fault(Relation::Size, &["2", "[a]"], Some("W = 2, X = [a]"));
    assert_eq!(empty, "it has no solution");
}
