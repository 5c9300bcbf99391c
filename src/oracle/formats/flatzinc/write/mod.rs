//! From a problem on bounded integers and booleans to a document, in the constraints that one
//! solver knows. Each inner expression becomes a variable of its own.

mod bounds;
mod rewrite;
mod spelling;
mod writer;

use fastrand::Rng;

use super::document::{Call, Declaration, Document, Solve, Term};
use crate::oracle::model::Problem;
pub use spelling::Vocabulary;
use writer::Writer;

const PICKS: &str = "input_order first_fail anti_first_fail smallest largest occurrence \
    most_constrained max_regret dom_w_deg";
const BRANCHES: &str = "indomain_min indomain_max indomain_median indomain_split \
    indomain_reverse_split indomain_random";

/// A few styles give the introduced variables domains of so many bits, as hand-written models do.
const WIDTHS: [Option<u32>; 5] = [None, Some(16), Some(31), Some(33), Some(40)];

/// Why a solver cannot be given a problem.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Unwritable(String);

/// Chooses among the ways to state one problem.
#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    /// With 0, the first spelling is taken and there is no search annotation.
    pub seed: u32,
    /// Asks for domain propagation.
    pub is_stronger: bool,
}

/// The document declares the problem's variables first, in order, and they are all its outputs.
/// `name` must give each a plain name that does not start with `t`.
pub fn write(
    problem: &Problem,
    name: fn(usize) -> String,
    vocabulary: &Vocabulary,
    style: Style,
) -> Result<Document, Unwritable> {
    let mut writer = Writer::new(problem, name, vocabulary, style.seed)?;
    problem.formulas().try_for_each(|formula| writer.post(formula))?;
    let objective = match &problem.objective {
        Some(objective) => Some((objective.direction, writer.objective(&objective.value)?)),
        None => None,
    };
    let (mut declarations, mut constraints) = writer.finish();
    let (outputs, introduced) = declarations.split_at_mut(problem.variables.len());
    if let Some(&Some(bits)) = WIDTHS.get((style.seed >> 8) as usize % 64) {
        introduced.iter_mut().for_each(|it| widen(it, vocabulary.most.min(1 << bits)));
    }
    outputs.iter_mut().for_each(Declaration::mark_as_output);
    if style.is_stronger {
        constraints
            .iter_mut()
            .for_each(|call: &mut Call| call.annotations.push(Term::name("domain")));
    }
    let annotations = search(outputs, style.seed).into_iter().collect();
    let solve = Solve { offset: 0, objective, annotations };
    Ok(Document { predicates: Vec::new(), declarations, constraints, solve })
}

/// A constraint defines each introduced variable that is no constant, but may rely on its sign.
fn widen(variable: &mut Declaration, size: i64) {
    if let Some([Term::Int(low), Term::Int(high)]) = variable.domain.as_mut().map(Term::parts_mut)
        && low < high
    {
        if *low < 0 && *low > -size {
            *low = (-size).into();
        }
        if *high > 0 && *high < size {
            *high = size.into();
        }
    }
}

/// Half of the styles say how to search some of the variables.
fn search(variables: &[Declaration], seed: u32) -> Option<Term> {
    let mut rng = Rng::with_seed(!u64::from(seed));
    let mut any = |words: &str| {
        let words: Vec<&str> = words.split(' ').collect();
        Term::name(words[rng.u32(..words.len() as u32) as usize])
    };
    let advice = [any(PICKS), any(BRANCHES), Term::name("complete")];
    let base = variables.first().filter(|_| seed % 2 == 1)?.base;
    let alike = variables.iter().filter(|it| it.base == base).map(|it| Term::name(&it.name));
    let arguments = [Term::Array(alike.collect())].into_iter().chain(advice).collect();
    Some(Term::Call(format!("{}_search", base.name()), arguments))
}
