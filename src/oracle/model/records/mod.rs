//! The table of records. A new constraint is a file in this folder, and its name below.

mod arrays;
mod bits;
mod boxes;
mod cardinalities;
mod prelude;
mod real;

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
    acos Acos,
    acosh Acosh,
    add Add,
    all All,
    all_different AllDifferent,
    all_different_except AllDifferentExcept,
    all_equal AllEqual,
    among Among,
    and And,
    any Any,
    arg_max ArgMax,
    arg_min ArgMin,
    asin Asin,
    asinh Asinh,
    at_least AtLeast,
    at_most AtMost,
    atan Atan,
    atan2 Atan2,
    atanh Atanh,
    automaton Automaton,
    bin_packing BinPacking,
    bin_packing_load BinPackingLoad,
    bit_and BitAnd,
    bit_or BitOr,
    bit_xor BitXor,
    card Card,
    cbrt Cbrt,
    ceil Ceil,
    circuit Circuit,
    clause Clause,
    contains Contains,
    cos Cos,
    cosh Cosh,
    count Count,
    cumulative Cumulative,
    defined_and DefinedAnd,
    dif Dif,
    diffn Diffn,
    diffn_nonstrict DiffnNonstrict,
    disjoint2 Disjoint2,
    disjunctive Disjunctive,
    disjunctive_strict DisjunctiveStrict,
    dist Dist,
    divide Divide,
    either Either,
    element Element,
    eq Eq,
    euclid_div EuclidDiv,
    euclid_mod EuclidMod,
    exact_div ExactDiv,
    exact_pow ExactPow,
    exactly Exactly,
    exp Exp,
    exp10 Exp10,
    exp2 Exp2,
    expm1 Expm1,
    floor Floor,
    floor_div FloorDiv,
    floor_mod FloorMod,
    fma Fma,
    ge Ge,
    global_cardinality GlobalCardinality,
    global_cardinality_bounds GlobalCardinalityBounds,
    global_cardinality_bounds_closed GlobalCardinalityBoundsClosed,
    global_cardinality_closed GlobalCardinalityClosed,
    gt Gt,
    hypot Hypot,
    iff Iff,
    implies Implies,
    increasing Increasing,
    int_pow IntPow,
    inverse Inverse,
    ite Ite,
    label Label,
    le Le,
    lex_less LexLess,
    lex_lesseq LexLesseq,
    linear Linear,
    ln Ln,
    log10 Log10,
    log1p Log1p,
    log2 Log2,
    lsb Lsb,
    lt Lt,
    max Max,
    maximum Maximum,
    member Member,
    min Min,
    minimum Minimum,
    msb Msb,
    mul Mul,
    natural_pow NaturalPow,
    ne Ne,
    neg Neg,
    not Not,
    nvalue Nvalue,
    odd Odd,
    or Or,
    popcount Popcount,
    pow Pow,
    pown Pown,
    range Range,
    real_pow RealPow,
    regular Regular,
    rootn Rootn,
    round Round,
    round_even RoundEven,
    scale Scale,
    serialized Serialized,
    set_less SetLess,
    shift_left ShiftLeft,
    sign Sign,
    sin Sin,
    sinh Sinh,
    sort Sort,
    sqr Sqr,
    sqrt Sqrt,
    strictly_increasing StrictlyIncreasing,
    sub Sub,
    subcircuit Subcircuit,
    sum Sum,
    table Table,
    tan Tan,
    tanh Tanh,
    tasks Tasks,
    trunc Trunc,
    trunc_div TruncDiv,
    trunc_rem TruncRem,
    undone Undone,
    unify Unify,
    value_precede ValuePrecede,
    value_precede_chain ValuePrecedeChain,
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
