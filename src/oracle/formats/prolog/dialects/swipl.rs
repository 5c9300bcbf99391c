//! SWI-Prolog, and its `dif/2`.

use super::clpfd;
use super::prelude::*;

pub(super) const SWIPL: System = System {
    family: Family::Swi,
    operators: &[
        clpfd::OPERATORS,
        &[
            (1200, Xfx, "=>"),
            (700, Xfx, "in_set"),
            (600, Xfy, ":"),
            (500, Yfx, "#"),
            (400, Yfx, "rdiv xor"),
            (300, Fy, "~"),
            (150, Fx, "?"),
        ],
    ],
    double_quotes: None,
};

pub static SWIPL_DIF: Dialect = Dialect {
    name: "swipl-dif",
    system: &SWIPL,
    library: Some("dif"),
    sort: Sort::Tree,
    domain: Domain::Trees,
    strongest_promise: Promise::Complete,
    wrapper: None,
    reifies_undefined: false,
    vocabularies: &[],
    table: OnceLock::new(),
};
