//! SWI-Prolog, and its `dif/2`.

use super::clpfd;
use super::prelude::*;

pub(super) const SWIPL: System = System {
    family: Family::Swi,
    operators: &[
        clpfd::OPERATORS,
        &[
            (1200, Xfx, "=>"),
            (1100, Xfy, "|"),
            (1050, Xfy, "*->"),
            (700, Xfx, "=@= \\=@= in_set"),
            (500, Yfx, "# xor"),
            (400, Yfx, "rdiv"),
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
