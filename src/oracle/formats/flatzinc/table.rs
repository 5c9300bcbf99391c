//! The constraints of FlatZinc: the builtins, MiniZinc's globals, and solvers' own names for them.
//! A row gives names, the kinds of the arguments A, B, C…, and the formula that they stand for.
//! The reader fills that formula in, and the writer matches against it.
//! Every name also exists with `_reif` and with `_imp`.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::shape::{Kind, Shape, View};
use crate::oracle::model::Op;

pub struct Row {
    /// With spaces between them.
    names: &'static str,
    pub kinds: &'static [Kind],
    pub shape: Shape,
}

/// `(Op …)` is an operation, `[View …]` a view, and `{…}` an array.
macro_rules! shape {
    (($op:ident $($part:tt)*)) => { Shape::Op(Op::$op, &[$(shape!($part)),*]) };
    ([Joined $op:ident $($part:tt)*]) => { Shape::View(View::Joined(Op::$op), &[$(shape!($part)),*]) };
    ([$view:ident $($part:tt)*]) => { Shape::View(View::$view, &[$(shape!($part)),*]) };
    ({$($part:tt)*}) => { Shape::Array(&[$(shape!($part)),*]) };
    ($number:literal) => { Shape::Number($number) };
    ($argument:ident) => { Shape::Argument((stringify!($argument).as_bytes()[0] - b'A') as usize) };
}

macro_rules! rows {
    ($($names:literal ($($kind:ident)*) $shape:tt)*) => {
        &[$(Row { names: $names, kinds: &[$(Kind::$kind),*], shape: shape!($shape) }),*]
    };
}

const INTEGERS: &[Row] = rows! {
    "int_eq" (Int Int) (Eq A B)
    "int_ne" (Int Int) (Ne A B)
    "int_le" (Int Int) (Le A B)
    "int_lt" (Int Int) (Lt A B)
    "int_ge" (Int Int) (Ge A B)
    "int_gt" (Int Int) (Gt A B)
    "int_lin_eq" (Consts Ints Const) (Eq (Linear A B) C)
    "int_lin_ne" (Consts Ints Const) (Ne (Linear A B) C)
    "int_lin_le" (Consts Ints Const) (Le (Linear A B) C)
    "int_lin_lt" (Consts Ints Const) (Lt (Linear A B) C)
    "int_lin_ge" (Consts Ints Const) (Ge (Linear A B) C)
    "int_lin_gt" (Consts Ints Const) (Gt (Linear A B) C)
    "int_abs" (Int Int) (Eq B (Abs A))
    "int_negate" (Int Int) (Eq B (Neg A))
    "int_plus" (Int Int Int) (Eq C (Add A B))
    "int_minus" (Int Int Int) (Eq C (Sub A B))
    "int_times" (Int Int Int) (Eq C (Mul A B))
    "int_div" (Int Int Int) (Eq C (TruncDiv A B))
    "int_mod" (Int Int Int) (Eq C (TruncRem A B))
    "int_min" (Int Int Int) (Eq C (Min A B))
    "int_max" (Int Int Int) (Eq C (Max A B))
    "int_pow" (Int Int Int) (Eq C (IntPow A B))
    "int_pow_fixed gecode_int_pow" (Int Const Int) (Eq C (IntPow A B))
    "array_int_maximum maximum_int" (Int Ints) (Maximum A B)
    "array_int_minimum minimum_int" (Int Ints) (Minimum A B)
    "array_int_element" (Int Consts Int) (Element A B C)
    "array_var_int_element array_var_int_element_nonshifted" (Int Ints Int) (Element A B C)
    "gecode_int_element" (Int Const Ints Int) (Element [CountedFrom A B] C D)
};

const BOOLEANS: &[Row] = rows! {
    "bool2int" (Bool Int) (Eq B A)
    "bool_eq" (Bool Bool) (Iff A B)
    "bool_not bool_ne bool_xor pumpkin_bool_xor" (Bool Bool) (Xor A B)
    "bool_le" (Bool Bool) (Implies A B)
    "bool_ge" (Bool Bool) (Implies B A)
    "bool_lt" (Bool Bool) (Lt A B)
    "bool_gt" (Bool Bool) (Gt A B)
    "bool_and" (Bool Bool Bool) (Iff C (And A B))
    "bool_or" (Bool Bool Bool) (Iff C (Or A B))
    "bool_xor" (Bool Bool Bool) (Iff C (Xor A B))
    "bool_right_imp" (Bool Bool Bool) (Iff C (Implies A B))
    "bool_left_imp" (Bool Bool Bool) (Iff C (Implies B A))
    "bool_clause" (Bools Bools) (Clause A B)
    "array_bool_and" (Bools Bool) (Iff B (All A))
    "array_bool_or" (Bools Bool) (Iff B (Any A))
    "array_bool_xor" (Bools) (Odd A)
    "array_bool_element" (Int BoolConsts Bool) (Element A B C)
    "array_var_bool_element array_var_bool_element_nonshifted" (Int Bools Bool) (Element A B C)
    "gecode_bool_element" (Int Const Bools Bool) (Element [CountedFrom A B] C D)
    "bool_lin_eq" (Consts Bools Int) (Eq (Linear A B) C)
    "bool_lin_le" (Consts Bools Const) (Le (Linear A B) C)
    "bool_lin_le" (Consts Bools Int) (Ge C (Linear A B))
    "bool_lin_ne" (Consts Bools Int) (Ne (Linear A B) C)
    "bool_lin_lt" (Consts Bools Int) (Lt (Linear A B) C)
    "bool_lin_ge" (Consts Bools Int) (Ge (Linear A B) C)
    "bool_lin_gt" (Consts Bools Int) (Gt (Linear A B) C)
    "bool_sum_eq" (Bools Int) (Eq (Sum A) B)
    "bool_sum_ne" (Bools Int) (Ne (Sum A) B)
    "bool_sum_le" (Bools Int) (Le (Sum A) B)
    "bool_sum_lt" (Bools Int) (Lt (Sum A) B)
    "bool_sum_ge" (Bools Int) (Ge (Sum A) B)
    "bool_sum_gt" (Bools Int) (Gt (Sum A) B)
};

const SETS: &[Row] = rows! {
    "set_in int_in" (Int Set) [In A B]
    "set_card" (Set Int) (Eq B [Card A])
    "set_eq" (Set Set) [SetEq A B]
    "set_ne" (Set Set) (Not [SetEq A B])
    "set_lt" (Set Set) [SetLess A B]
    "set_le" (Set Set) (Not [SetLess B A])
    "set_subset" (Set Set) [Subset A B]
    "set_superset" (Set Set) [Subset B A]
    "set_union" (Set Set Set) [SetEq C [Joined Or A B]]
    "set_intersect" (Set Set Set) [SetEq C [Joined And A B]]
    "set_diff" (Set Set Set) [SetEq C [Joined Gt A B]]
    "set_symdiff" (Set Set Set) [SetEq C [Joined Xor A B]]
    "array_set_element array_var_set_element array_var_set_element_nonshifted" (Int Sets Set) [SetAt A B C]
    "fzn_disjoint disjoint" (Set Set) (Eq [Card [Joined And A B]] 0)
};

const FLOATS: &[Row] = rows! {
    "int2float" (Int Float) (Eq B A)
    "float_eq" (Float Float) (Eq A B)
    "float_ne" (Float Float) (Ne A B)
    "float_le" (Float Float) (Le A B)
    "float_lt" (Float Float) (Lt A B)
    "float_in" (Float FloatConst FloatConst) (Range A B C)
    "float_dom" (Float FloatConsts) [In A [Ranges B]]
    "float_set_in" (Float Set) [In A B]
    "float_lin_eq" (FloatConsts Floats FloatConst) (Eq (Linear A B) C)
    "float_lin_ne" (FloatConsts Floats FloatConst) (Ne (Linear A B) C)
    "float_lin_le" (FloatConsts Floats FloatConst) (Le (Linear A B) C)
    "float_lin_lt" (FloatConsts Floats FloatConst) (Lt (Linear A B) C)
    "float_abs" (Float Float) (Eq B (Abs A))
    "float_plus" (Float Float Float) (Eq C (Add A B))
    "float_times" (Float Float Float) (Eq C (Mul A B))
    "float_div" (Float Float Float) (Eq C (Divide A B))
    "float_min" (Float Float Float) (Eq C (Min A B))
    "float_max" (Float Float Float) (Eq C (Max A B))
    "float_sqrt" (Float Float) (Eq B (Sqrt A))
    "float_exp" (Float Float) (Eq B (Exp A))
    "float_ln" (Float Float) (Eq B (Ln A))
    "float_log2" (Float Float) (Eq B (Log2 A))
    "float_log10" (Float Float) (Eq B (Log10 A))
    "float_sin" (Float Float) (Eq B (Sin A))
    "float_cos" (Float Float) (Eq B (Cos A))
    "float_tan" (Float Float) (Eq B (Tan A))
    "float_asin" (Float Float) (Eq B (Asin A))
    "float_acos" (Float Float) (Eq B (Acos A))
    "float_atan" (Float Float) (Eq B (Atan A))
    "float_sinh" (Float Float) (Eq B (Sinh A))
    "float_cosh" (Float Float) (Eq B (Cosh A))
    "float_tanh" (Float Float) (Eq B (Tanh A))
    "float_asinh" (Float Float) (Eq B (Asinh A))
    "float_acosh" (Float Float) (Eq B (Acosh A))
    "float_atanh" (Float Float) (Eq B (Atanh A))
    "float_pow" (Float Float Float) [Power A B C]
    "array_float_maximum" (Float Floats) (Maximum A B)
    "array_float_minimum" (Float Floats) (Minimum A B)
    "array_float_element" (Int FloatConsts Float) (Element A B C)
    "array_var_float_element array_var_float_element_nonshifted" (Int Floats Float) (Element A B C)
};

const GLOBALS: &[Row] = rows! {
    "fzn_all_different_int all_different_int pumpkin_all_different" (Ints) (AllDifferent A)
    "fzn_alldifferent_except" (Ints Values) (AllDifferentExcept A B)
    "fzn_alldifferent_except_0" (Ints) (AllDifferentExcept A {0})
    "fzn_all_equal_int all_equal_int" (Ints) (AllEqual A)
    "fzn_among among" (Int Ints Values) (Among A B C)
    "fzn_at_least_int at_least_int" (Const Ints Const) (AtLeast A B C)
    "fzn_at_most_int at_most_int" (Const Ints Const) (AtMost A B C)
    "fzn_exactly_int" (Const Ints Const) (Count B C A)
    "fzn_count_eq fzn_count_eq_par count" (Ints Int Int) (Count A B C)
    "fzn_count_neq fzn_count_neq_par" (Ints Int Int) (Ne C [Occurrences A B])
    "fzn_count_leq fzn_count_leq_par" (Ints Int Int) (Le C [Occurrences A B])
    "fzn_count_lt fzn_count_lt_par" (Ints Int Int) (Lt C [Occurrences A B])
    "fzn_count_geq fzn_count_geq_par" (Ints Int Int) (Ge C [Occurrences A B])
    "fzn_count_gt fzn_count_gt_par" (Ints Int Int) (Gt C [Occurrences A B])
    "fzn_nvalue nvalue" (Int Ints) (Nvalue A B)
    "fzn_global_cardinality gecode_global_cardinality" (Ints Cover Ints) (GlobalCardinality A B C)
    "fzn_global_cardinality_closed gecode_global_cardinality_closed"
        (Ints Cover Ints) (GlobalCardinalityClosed A B C)
    "fzn_global_cardinality_low_up global_cardinality_low_up"
        (Ints Cover Consts Consts) (GlobalCardinalityBounds A B C D)
    "fzn_global_cardinality_low_up_closed global_cardinality_low_up_closed"
        (Ints Cover Consts Consts) (GlobalCardinalityBoundsClosed A B C D)

    "fzn_member_int member_int gecode_member_int" (Ints Int) (Contains A B)
    "fzn_member_bool member_bool gecode_member_bool" (Bools Bool) (Contains A B)
    "fzn_member_float" (Floats Float) (Contains A B)
    "fzn_maximum_arg_int" (Ints Int) (ArgMax A B)
    "fzn_minimum_arg_int" (Ints Int) (ArgMin A B)
    "fzn_maximum_arg_bool" (Bools Int) (ArgMax A B)
    "fzn_minimum_arg_bool" (Bools Int) (ArgMin A B)
    "fzn_maximum_arg_float" (Floats Int) (ArgMax A B)
    "fzn_minimum_arg_float" (Floats Int) (ArgMin A B)
    "gecode_maximum_arg_int_offset" (Ints Const Int) (ArgMax A [CountedFrom C B])
    "gecode_minimum_arg_int_offset" (Ints Const Int) (ArgMin A [CountedFrom C B])
    "gecode_maximum_arg_bool_offset chuffed_maximum_arg_bool" (Bools Const Int) (ArgMax A [CountedFrom C B])
    "gecode_minimum_arg_bool_offset" (Bools Const Int) (ArgMin A [CountedFrom C B])

    "fzn_increasing_int increasing_int" (Ints) (Increasing A)
    "fzn_increasing_bool increasing_bool" (Bools) (Increasing A)
    "fzn_increasing_float" (Floats) (Increasing A)
    "fzn_decreasing_int decreasing_int" (Ints) (Increasing [Reversed A])
    "fzn_decreasing_bool decreasing_bool" (Bools) (Increasing [Reversed A])
    "fzn_decreasing_float" (Floats) (Increasing [Reversed A])
    "fzn_strictly_increasing_int" (Ints) (StrictlyIncreasing A)
    "fzn_strictly_decreasing_int" (Ints) (StrictlyIncreasing [Reversed A])
    "fzn_lex_less_int lex_less_int array_int_lt" (Ints Ints) (LexLess A B)
    "fzn_lex_less_bool array_bool_lt" (Bools Bools) (LexLess A B)
    "fzn_lex_less_float" (Floats Floats) (LexLess A B)
    "fzn_lex_lesseq_int lex_lesseq_int array_int_lq" (Ints Ints) (LexLesseq A B)
    "fzn_lex_lesseq_bool array_bool_lq" (Bools Bools) (LexLesseq A B)
    "fzn_lex_lesseq_float" (Floats Floats) (LexLesseq A B)
    "fzn_sort sort" (Ints Ints) (Sort A B)
    "fzn_value_precede_int chuffed_value_precede" (Const Const Ints) (ValuePrecede A B C)
    "gecode_precede" (Ints Const Const) (ValuePrecede B C A)
    "fzn_value_precede_chain_int" (Cover Ints) (ValuePrecedeChain A B)
    "fzn_seq_precede_chain_int chuffed_seq_precede" (Ints) (And (ValuePrecedeChain [Ranks A] A) [Modest A])

    "fzn_table_int table_int gecode_table_int chuffed_table_int pumpkin_table_int"
        (Ints Consts) (Table A [Tuples B A])
    "fzn_table_bool gecode_table_bool" (Bools BoolConsts) (Table A [Tuples B A])
    "gecode_table_bool" (Bools Consts) (Table A [Tuples B A])
    "fzn_regular regular gecode_regular chuffed_regular"
        (Ints Const Const Consts Const Values) (Regular A [Matrix D B C] E F)

    "fzn_circuit" (Nodes) (Circuit A)
    "gecode_circuit" (Const Nodes) (Circuit [CountedFrom B A])
    "chuffed_circuit" (Nodes Const) (Circuit [CountedFrom A B])
    "fzn_subcircuit" (Ints) (Subcircuit A)
    "chuffed_subcircuit" (Ints Const) (Subcircuit [CountedFrom A B])
    "fzn_inverse" (Ints Ints) (Inverse A B)
    "inverse_offsets" (Ints Const Ints Const) (Inverse [CountedFrom A B] [CountedFrom C D])
    "fzn_symmetric_all_different" (Ints) (Inverse A A)

    "fzn_cumulative cumulatives chuffed_cumulative_vars" (Ints Sizes Sizes Limit) (Cumulative A B C D)
    "chuffed_cumulative pumpkin_cumulative" (Ints ConstSizes ConstSizes ConstSize) (Cumulative A B C D)
    "fzn_disjunctive" (Ints Ints) (Disjunctive A B)
    "fzn_disjunctive_strict" (Ints Ints) (DisjunctiveStrict A B)
    "gecode_schedule_unary chuffed_disjunctive_strict pumpkin_disjunctive_strict"
        (Ints ConstSizes) (DisjunctiveStrict A B)
    "fzn_diffn" (Ints Ints Sizes Sizes) (Diffn A B C D)
    "gecode_nooverlap" (Ints Sizes Ints Sizes) (Diffn A C B D)
    "fzn_diffn_nonstrict" (Ints Ints Sizes Sizes) (DiffnNonstrict A B C D)
    "fzn_bin_packing" (ConstSize Ints ConstSizes) (Cumulative B [Ones B] C A)
    "fzn_bin_packing_capa" (ConstSizes Ints ConstSizes) (BinPacking A B C)
    "fzn_bin_packing_load" (Ints Ints ConstSizes) (BinPackingLoad A B C)
    "gecode_bin_packing_load" (Ints Ints ConstSizes Const) (BinPackingLoad A [CountedFrom B D] C)
};

/// Every name, with each of its rows.
pub fn rows() -> impl Iterator<Item = (&'static str, &'static Row)> {
    let rows = [INTEGERS, BOOLEANS, SETS, FLOATS, GLOBALS].into_iter().flatten();
    rows.flat_map(|row| row.names.split(' ').map(move |name| (name, row)))
}

/// How a constraint's last argument is tied to the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    /// It is true exactly when the rest holds.
    Reified,
    /// If it is true, the rest holds.
    HalfReified,
}

impl Control {
    pub const ALL: [Control; 2] = [Control::Reified, Control::HalfReified];

    pub fn suffix(self) -> &'static str {
        match self {
            Control::Reified => "_reif",
            Control::HalfReified => "_imp",
        }
    }

    pub fn connective(self) -> Op {
        match self {
            Control::Reified => Op::Iff,
            Control::HalfReified => Op::Implies,
        }
    }
}

/// One way to call a name.
#[derive(Clone, Debug)]
pub struct Signature {
    /// With a control, the last is its boolean.
    pub kinds: Vec<Kind>,
    pub shape: Shape,
    pub control: Option<Control>,
}

impl Row {
    /// `bool_and(a, b, r)` is reified already, so `bool_and_imp` also exists with three arguments.
    fn controlled(&self, control: Control) -> impl Iterator<Item = Signature> {
        let signature = |kinds, shape| Signature { kinds, shape, control: Some(control) };
        let inner = self.shape.reified_part(self.kinds.len());
        let whole = signature([self.kinds, &[Kind::Bool]].concat(), self.shape);
        inner.map(|shape| signature(self.kinds.to_vec(), shape)).into_iter().chain([whole])
    }
}

/// The ways to call a name. One that is not known has none.
pub fn signatures(name: &str) -> &'static [Signature] {
    static BY_NAME: LazyLock<FxHashMap<String, Vec<Signature>>> = LazyLock::new(|| {
        let mut by_name = FxHashMap::<String, Vec<Signature>>::default();
        for (name, row) in rows() {
            let plain = Signature { kinds: row.kinds.to_vec(), shape: row.shape, control: None };
            by_name.entry(name.to_owned()).or_default().push(plain);
            for control in Control::ALL {
                let name = format!("{name}{}", control.suffix());
                by_name.entry(name).or_default().extend(row.controlled(control));
            }
        }
        by_name
    });
    BY_NAME.get(name).map_or(&[], Vec::as_slice)
}
