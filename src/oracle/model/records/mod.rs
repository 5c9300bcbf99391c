//! The table of records. A new constraint is a file in this folder, and its name below.

mod prelude;

use super::record::{Record, Yields};

macro_rules! records {
    ($($file:ident $variant:ident,)*) => {
        $(mod $file;)*

        /// A constraint, or an operation inside one.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Op { $($variant,)* }

        impl Op {
            pub const ALL: &[Op] = &[$(Op::$variant,)*];

            pub fn record(self) -> &'static Record {
                match self { $(Op::$variant => &$file::RECORD,)* }
            }
        }
    };
}

records! {
    abs Abs,
    add Add,
    all All,
    all_different AllDifferent,
    and And,
    any Any,
    card Card,
    defined_and DefinedAnd,
    dif Dif,
    dist Dist,
    divide Divide,
    either Either,
    element Element,
    eq Eq,
    euclid_div EuclidDiv,
    euclid_mod EuclidMod,
    exact_div ExactDiv,
    floor_div FloorDiv,
    floor_mod FloorMod,
    ge Ge,
    gt Gt,
    iff Iff,
    implies Implies,
    ite Ite,
    label Label,
    le Le,
    linear Linear,
    lt Lt,
    max Max,
    member Member,
    min Min,
    mul Mul,
    ne Ne,
    neg Neg,
    not Not,
    or Or,
    pow Pow,
    range Range,
    scale Scale,
    sub Sub,
    sum Sum,
    table Table,
    trunc_div TruncDiv,
    trunc_rem TruncRem,
    undone Undone,
    unify Unify,
    xor Xor,
}

impl Op {
    pub fn name(self) -> &'static str {
        self.record().name
    }

    pub fn from_name(name: &str) -> Option<Op> {
        Op::ALL.iter().copied().find(|op| op.name() == name)
    }

    pub fn yields(self) -> Yields {
        self.record().yields
    }

    /// Whether it makes a linear expression of linear ones.
    pub fn is_linear(self) -> bool {
        matches!(self, Op::Add | Op::Sub | Op::Neg | Op::Scale | Op::Sum | Op::Linear)
    }

    /// The comparison that holds exactly when this one does not. Only a comparison has one.
    pub fn opposite(self) -> Option<Op> {
        const PAIRS: [(Op, Op); 3] = [(Op::Eq, Op::Ne), (Op::Lt, Op::Ge), (Op::Gt, Op::Le)];
        PAIRS.iter().find_map(|&(a, b)| (self == a).then_some(b).or((self == b).then_some(a)))
    }

    pub fn is_comparison(self) -> bool {
        self.opposite().is_some()
    }
}
