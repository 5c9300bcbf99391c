//! The finite domain solver of GNU Prolog.

use super::Query;
use super::dialect::{Dialect, System};
use super::profile::Profile;
use super::prolog;
use super::table::Entry;
use crate::oracle::model::Op::*;
use crate::oracle::model::{Expr, Point, Sort, Yields};
use rug::Rational;

/// `fd_max_integer`: a variable ranges from 0 to this unless it is told otherwise.
pub const MAX_INTEGER: i64 = (1 << 28) - 1;
/// The flag `max_integer`, on a 64-bit machine.
const MAX_LITERAL: i64 = (1 << 60) - 1;
/// `vector_max`: a domain with a hole drops its values above this.
const VECTOR_MAX: i64 = 127;

pub const ENTRY: Entry = Entry {
    name: FD.name,
    install: "Debian and Ubuntu have it in the package gprolog",
    start: |_, options| prolog::start(&FD, options),
};

const GPROLOG: System = System {
    program: "gprolog",
    before_goal: &["--init-goal"],
    driver: include_str!("drivers/gprolog.pl"),
    prompt: "| ?-",
    show: |answers| match answers {
        [] => "\nno".to_owned(),
        ["true"] => "\nyes".to_owned(),
        _ => format!("\n{}\n\nyes", answers.join(" ? ;\n\n").replace(", ", "\n")),
    },
    read: super::pasted::gprolog_answers,
    operators: &[
        (750, "xfy", "#<=>"),
        (740, "xfy", "#==>"),
        (730, "yfx", "#\\/"),
        (730, "xfy", "##"),
        (720, "yfx", "#/\\"),
        (710, "fy", "#\\"),
        (700, "xfx", "#= #\\= #< #=< #> #>= #=# #\\=# #<# #=<# #># #>=#"),
        // These two are ours, for the domains in answers.
        (700, "xfx", "in"),
        (450, "xfx", ".."),
    ],
};

pub const FD: Dialect = Dialect {
    name: "gprolog",
    system: &GPROLOG,
    library: None,
    sort: Sort::Int,
    spellings: &[
        (Add, "A+B", 500),
        (Sub, "A-B", 500),
        (Neg, "-(A)", 200),
        (Mul, "A*B", 400),
        (Scale, "A*B", 400),
        (Min, "min(A,B)", 0),
        (Max, "max(A,B)", 0),
        (Dist, "dist(A,B)", 0),
        (Pow, "A**B", 200),
        (ExactDiv, "A/B", 400),
        (TruncDiv, "A//B", 400),
        (TruncRem, "A rem B", 400),
        (Eq, "A #= B", 700),
        (Eq, "A #=# B", 700),
        (Ne, "A #\\= B", 700),
        (Ne, "A #\\=# B", 700),
        (Lt, "A #< B", 700),
        (Lt, "A #<# B", 700),
        (Le, "A #=< B", 700),
        (Le, "A #=<# B", 700),
        (Gt, "A #> B", 700),
        (Gt, "A #># B", 700),
        (Ge, "A #>= B", 700),
        (Ge, "A #>=# B", 700),
        (Not, "#\\ A", 710),
        (And, "A #/\\ B", 720),
        (Or, "A #\\/ B", 730),
        (Xor, "A ## B", 730),
        (Implies, "A #==> B", 740),
        (Iff, "A #<=> B", 750),
        (Range, "fd_domain(A,B,C)", 0),
        (Member, "fd_domain(A,B)", 0),
        (AllDifferent, "fd_all_different(A)", 0),
        (Element, "fd_element_var(A,B,C)", 0),
        (Table, "fd_relation(B,A)", 0),
        (Label, "fd_labeling(A)", 0),
    ],
    wrapper: "A",
    promises: |profile| Profile { natural: true, has_stronger: true, fits, excuse, ..profile },
};

/// A number is a tagged word, and the bounds of a domain are values of a variable.
fn fits(query: &Query) -> bool {
    let exceeds = |term: &Expr, most: i64| term.number().is_some_and(|n| *n.as_abs() > most);
    !query.any(|part| match part {
        Expr::Op(Range, arguments) => arguments.iter().any(|bound| exceeds(bound, MAX_INTEGER)),
        _ => exceeds(part, MAX_LITERAL),
    })
}

/// The solver keeps each non-linear term, each of its operands and each partial sum in a variable
/// of its own, and the limits on variables hold for those too.
pub fn excuse(query: &Query, solution: &[Expr]) -> Option<&'static str> {
    let point = Point(solution);
    let is_negative = |term: &Expr| point.number(term).is_ok_and(|value| value < 0);
    let exceeds = |most: i64| query.any(|part| magnitude(point, part) > most);
    let keeps_intervals = |op| {
        matches!(op, Add | Sub | Neg | Scale | Mul | Eq | Lt | Le | Gt | Ge | Range | Unify | Label)
    };
    let needs_negative = query.any(|part| match part {
        Expr::Op(op, operands) if op.yields() == Yields::Number && !op.is_linear() => {
            operands.iter().any(is_negative)
        }
        Expr::Var(_) => is_negative(part),
        _ => false,
    });
    if needs_negative || exceeds(MAX_INTEGER) {
        Some("a value is outside 0..fd_max_integer")
    } else if exceeds(VECTOR_MAX) && (query.stronger || query.uses(|op| !keeps_intervals(op))) {
        Some(SPARSE)
    } else {
        None
    }
}

pub const SPARSE: &str = "a domain with holes drops its values above vector_max";

/// The most that a term, or a partial sum of it, can be at the point.
fn magnitude(point: Point, term: &Expr) -> Rational {
    let parts = term.arguments().iter().map(|part| magnitude(point, part));
    match term {
        Expr::Op(Scale | Mul, _) => parts.fold(Rational::from(1), |product, part| product * part),
        Expr::Op(op, _) if op.is_linear() || op.is_comparison() => {
            parts.fold(Rational::new(), |sum, part| sum + part)
        }
        _ => point.number(term).map_or(0.into(), |value| value.abs()),
    }
}
