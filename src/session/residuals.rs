//! Answers that are equivalent to their query, with the pending constraints projected.

use std::time::Duration;

use super::Answer;
use crate::decide::{Budget, simplify};
use crate::syntax::{Mode, Operators, Term};

/// How long the projection of one answer may take.
const PATIENCE: Duration = Duration::from_secs(10);

/// The text to show for an answer, unless its projection finds that it has no solution. An answer
/// without a residual is shown as it is, and so is one that is too costly to project.
pub fn exact_text(
    answer: &Answer,
    query: &Term,
    operators: &Operators,
    timeout: Option<Duration>,
) -> Option<String> {
    let Some(residual) = &answer.residual else { return Some(answer.text.clone()) };
    // An ISO term is no constraint of π₄: its floats are not numbers.
    if operators.mode() == Mode::Iso {
        return Some(residual.clone());
    }
    let budget = Budget::new(Some(timeout.map_or(PATIENCE, |timeout| timeout.min(PATIENCE))), None);
    let projected = simplify::answer(residual, query.variables(), operators, &budget);
    Some(projected.unwrap_or_else(|| residual.clone())).filter(|text| text != "false")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::decide::simplify::Question;
    use crate::decide::testing::{ample, term};
    use crate::session::{End, Session, Settings};
    use crate::testing::property::Property;

    fn answers(query: &str, intervals: crate::syntax::Intervals) -> Vec<String> {
        let mut session =
            Session::new(Settings { residuals: true, intervals, ..Settings::default() });
        let (query, operators) = (term(query), session.operators(Mode::Prolog4));
        let mut texts = Vec::new();
        let outcome = session.solve(&query, Mode::Prolog4, &mut |answer| {
            texts.extend(exact_text(answer, &query, &operators, None));
            true
        });
        assert!(matches!(outcome.end, End::Complete), "{:?}", outcome.end);
        texts
    }

    #[test]
    fn pending_constraints_are_shown() {
        let mut report = String::new();
        for (query, expected) in [
            ("X = Y+1", "X = Y+1"),
            ("X = 1, Y = Y", "X = 1, Y ~ tree"),
            ("Y ex gelin(X,Y), gtlin(Y,Z), gelin(Y,Z-1)", "gtlin(X,Z)"),
            ("X = Y*Z", "X = Y*Z"),
            ("X ~ cc(1,2), int(X)", "X ~ cc(1,1) u cc(2,2), int(X)"),
            ("X ~ cc(0,1/3)", "X ~ cc(0,1/3)"),
            ("dif(f(X,Y),f(a,b))", "dif([X,Y],[a,b])"),
            ("Y ex dif(X,Y)", "X ~ tree"),
            ("X = f(X,Y), Y ~ list", "X = f(X,Y), Y ~ list"),
            ("X ~ cc(1,2) u cc(4,5)", "X ~ cc(1,2) u cc(4,5)"),
            ("X ex X ~ cc(1,2), gelin(X,3)", ""),
        ] {
            let found = answers(query, crate::syntax::Intervals::Union).join(" ; ");
            if found != expected {
                report += &format!("{query} gave {found}\n");
            }
        }
        assert!(report.is_empty(), "{report}");
    }

    #[test]
    fn the_answers_to_a_linear_query_are_equivalent_to_it() {
        const VARIABLES: [&str; 4] = ["A", "B", "X", "Y"];
        let answered = Property::cases(300).roll(|dice| {
            let [a, b] = [(); 2].map(|()| dice.comparison(&VARIABLES));
            let (member, count) = (dice.pick(&VARIABLES), 1 + dice.below(4));
            let set = dice.pick(&["real", "cc(0,1)", "oo(-1/3,2)", "ge(1/10)", "lt(0)"]);
            let query = format!(
                "X ex Y ex real(A), real(B), real(X), real(Y), {member} ~ {set}, ({a} ; {b}), {}",
                dice.comparisons(count, &VARIABLES).join(", ")
            );
            let texts = answers(&query, Default::default());
            let all = texts.iter().fold("false".to_owned(), |all, text| all + " ; " + text);
            let verdict =
                simplify::compare(Question::Equivalent, [&term(&query), &term(&all)], &ample());
            assert_eq!(verdict, Ok(true), "{query} gave {all}");
            texts.len()
        });
        assert!(answered.iter().sum::<usize>() > answered.len());
    }
}
