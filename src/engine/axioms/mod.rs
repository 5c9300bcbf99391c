//! The 25 axiom schemas of §4 as rewrite rules: the only code that derives facts.

pub mod a01_empty_domain;
pub mod a02_universal_domain;
pub mod a03_intersection;
pub mod a04_distinct_labels;
pub mod a05_existence;
pub mod a06_decomposition;
pub mod a07_singleton;
pub mod a08_construction_domains;
pub mod a09_infinite_trees;
pub mod a10_finite_lists;
pub mod a11_narrowing;
pub mod a12_solved_form;
pub mod a13_scaling;
pub mod a14_sum;
pub mod a15_order;
pub mod a16_hidden_constant;
pub mod a17_linear_equality;
pub mod a18_numeric_typing;
pub mod a19_linearisation;
pub mod a20_equality_detection;
pub mod a21_equality_booleans;
pub mod a22_disequality_detection;
pub mod a23_disequality_booleans;
pub mod a24_dif_propagation;
pub mod a25_dif_prime_propagation;
mod conclusion;
mod creeping;
mod domain_reader;
mod equalities;
mod exclusions;
mod fixpoint;
mod holes;
mod kernels;
mod posting;
mod small_integers;

pub use a06_decomposition::unify;
pub use fixpoint::settle;
pub use posting::{post, post_apart, post_with_holes};

/// What becomes of a constraint once it has been revised.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Fate {
    /// The rest of the store implies it.
    Entailed,
    Waits,
    /// It has more to say already.
    Again,
}
