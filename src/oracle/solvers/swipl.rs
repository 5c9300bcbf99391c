//! The constraint libraries of SWI-Prolog.

use super::dialect::{Dialect, Spelling, System};
use super::profile::Profile;
use super::prolog;
use super::table::Entry;
use crate::oracle::model::Op::*;
use crate::oracle::model::Sort;

const INSTALL: &str = "Debian and Ubuntu have it in the package swi-prolog-nox";

pub const CLPQ_ENTRY: Entry =
    Entry { name: CLPQ.name, install: INSTALL, start: |_, options| prolog::start(&CLPQ, options) };
pub const CLPR_ENTRY: Entry =
    Entry { name: CLPR.name, install: INSTALL, start: |_, options| prolog::start(&CLPR, options) };
pub const CLPFD_ENTRY: Entry = Entry {
    name: CLPFD.name,
    install: INSTALL,
    start: |_, options| prolog::start(&CLPFD, options),
};
pub const CLPB_ENTRY: Entry =
    Entry { name: CLPB.name, install: INSTALL, start: |_, options| prolog::start(&CLPB, options) };
pub const DIF_ENTRY: Entry =
    Entry { name: DIF.name, install: INSTALL, start: |_, options| prolog::start(&DIF, options) };

const SWIPL: System = System {
    program: "swipl",
    before_goal: &["-q", "-f", "none", "-g"],
    driver: include_str!("drivers/swipl.pl"),
    prompt: "?-",
    show: |answers| match answers {
        [] => "false.".to_owned(),
        _ => format!("{}.", answers.join(" ;\n")),
    },
    read: super::pasted::swipl_answers,
    operators: &[
        (760, "yfx", "#<==>"),
        (750, "xfy", "#==>"),
        (740, "yfx", "#\\/"),
        (730, "yfx", "#\\"),
        (720, "yfx", "#/\\"),
        (710, "fy", "#\\"),
        (700, "xfx", "#= #\\= #< #=< #> #>= in ins"),
        (500, "yfx", "#"),
        (450, "xfx", ".."),
        (400, "yfx", "div"),
        (300, "fy", "~"),
        (200, "xfy", ":"),
    ],
};

const ARITHMETIC: &[Spelling] = &[
    (Add, "A+B", 500),
    (Sub, "A-B", 500),
    (Neg, "-(A)", 200),
    (Mul, "A*B", 400),
    (Scale, "A*B", 400),
    (Divide, "A/B", 400),
    (Abs, "abs(A)", 0),
    (Min, "min(A,B)", 0),
    (Max, "max(A,B)", 0),
    (Pow, "A^B", 200),
    (Eq, "A = B", 700),
    (Eq, "A =:= B", 700),
    (Ne, "A =\\= B", 700),
    (Lt, "A < B", 700),
    (Le, "A =< B", 700),
    (Gt, "A > B", 700),
    (Ge, "A >= B", 700),
];

/// Non-linear constraints wait, so only linear ones are decided.
pub const CLPQ: Dialect = Dialect {
    name: "swipl-clpq",
    system: &SWIPL,
    library: Some("clpq"),
    sort: Sort::Real,
    spellings: ARITHMETIC,
    wrapper: "{A}",
    promises: |profile| Profile { complete: true, ..profile },
};

pub const CLPR: Dialect = Dialect {
    name: "swipl-clpr",
    library: Some("clpr"),
    promises: |profile| Profile { floating: true, ..profile },
    ..CLPQ
};

pub const CLPFD: Dialect = Dialect {
    name: "swipl-clpfd",
    system: &SWIPL,
    library: Some("clpfd"),
    sort: Sort::Int,
    spellings: &[
        (Add, "A+B", 500),
        (Sub, "A-B", 500),
        (Neg, "-(A)", 200),
        (Mul, "A*B", 400),
        (Scale, "A*B", 400),
        (Abs, "abs(A)", 0),
        (Min, "min(A,B)", 0),
        (Max, "max(A,B)", 0),
        (Pow, "A^B", 200),
        (TruncDiv, "A//B", 400),
        (TruncRem, "A rem B", 400),
        (FloorDiv, "A div B", 400),
        (FloorMod, "A mod B", 400),
        (Eq, "A #= B", 700),
        (Ne, "A #\\= B", 700),
        (Lt, "A #< B", 700),
        (Le, "A #=< B", 700),
        (Gt, "A #> B", 700),
        (Ge, "A #>= B", 700),
        (Not, "#\\ A", 710),
        (And, "A #/\\ B", 720),
        (Or, "A #\\/ B", 740),
        (Xor, "A #\\ B", 730),
        (Implies, "A #==> B", 750),
        (Iff, "A #<==> B", 760),
        (Range, "A in B..C", 700),
        (Member, "A in B", 700),
        (AllDifferent, "all_different(A)", 0),
        (AllDifferent, "all_distinct(A)", 0),
        (Element, "element(A,B,C)", 0),
        (Table, "tuples_in([A],B)", 0),
        (Dif, "dif(A,B)", 0),
        (Label, "label(A)", 0),
        (Label, "labeling([ff,bisect],A)", 0),
    ],
    wrapper: "A",
    promises: |profile| Profile { has_stronger: true, ..profile },
};

pub const CLPB: Dialect = Dialect {
    name: "swipl-clpb",
    system: &SWIPL,
    library: Some("clpb"),
    sort: Sort::Bool,
    spellings: &[
        (Not, "~(A)", 300),
        (And, "A*B", 400),
        (Or, "A+B", 500),
        (Xor, "A#B", 500),
        (Xor, "A =\\= B", 700),
        (Implies, "A =< B", 700),
        (Iff, "A =:= B", 700),
        (Card, "card([A],B)", 0),
        (Label, "labeling(A)", 0),
    ],
    wrapper: "sat(A)",
    promises: |profile| Profile { complete: true, well_behaved: true, ..profile },
};

pub const DIF: Dialect = Dialect {
    name: "swipl-dif",
    system: &SWIPL,
    library: Some("dif"),
    sort: Sort::Tree,
    spellings: &[(Dif, "dif(A,B)", 0)],
    wrapper: "A",
    promises: |profile| Profile { complete: true, well_behaved: true, ..profile },
};
