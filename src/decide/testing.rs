//! What the tests of the decision procedures share.

use super::{Budget, Formula, formula, simplify};
use crate::syntax::{Source, Term};
use crate::testing::property::Dice;

pub fn term(text: &str) -> Term {
    formula::read(&Source::new("test", text)).unwrap_or_else(|error| panic!("{error}"))
}

pub fn read(text: &str) -> Formula {
    Formula::from_term(&term(text)).unwrap()
}

/// The tests share one process, and may share a busy machine.
pub fn ample() -> Budget {
    Budget::new(Some(std::time::Duration::from_secs(3600)), Some(u32::MAX))
}

pub fn simplified(text: &str, onto: Option<&str>) -> String {
    let onto: Option<Vec<_>> =
        onto.map(|names| names.split_terminator(',').map(str::to_owned).collect());
    simplify::simplify(&term(text), onto.as_deref(), &ample())
        .unwrap_or_else(|error| panic!("{text}: {error}"))
}

impl Dice {
    /// A linear constraint. Its numbers are few and small, so that borders often meet.
    pub fn comparison(&mut self, variables: &[&str]) -> String {
        let mut monomial =
            || format!("{}{}", self.pick(&["", "", "", "2*", "-1*", "1/2*"]), self.pick(variables));
        let [a, b, c] = [monomial(), monomial(), monomial()];
        let constant = self.pick(&["0", "0", "0", "1", "2", "-1"]);
        let (left, right) = match self.below(4) {
            0 => (a, constant.to_owned()),
            1 => (a, b),
            2 => (a, format!("{b} + {constant}")),
            _ => (format!("{a} + {b}"), format!("{c} + {constant}")),
        };
        match self.pick(&["=", "dif", "gelin", "gelin", "lelin", "lelin", "gtlin", "ltlin"]) {
            "=" => format!("{left} = {right}"),
            name => format!("{name}({left},{right})"),
        }
    }

    pub fn comparisons(&mut self, count: usize, variables: &[&str]) -> Vec<String> {
        (0..count).map(|_| self.comparison(variables)).collect()
    }
}
