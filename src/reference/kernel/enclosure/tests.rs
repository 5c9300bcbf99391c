//! True certificates are accepted, and forged ones are refused for the right reason.

use super::existence::Flaw;
use super::*;
use crate::reference::meaning::function::Function::{self, *};
use crate::reference::meaning::numeric::{Real, Span};

const BITS: u32 = 128;

fn open(low: f64, high: f64) -> Span {
    Span::open(Real::Inline(low), Real::Inline(high))
}

/// f(x) = target, for any x.
fn equation(function: Function, target: f64) -> (System, Vec<Span>) {
    let mut system = System::default();
    let x = system.input();
    system.apply(function, vec![x]);
    (system, vec![Span::ALL, Span::point(Real::Inline(target))])
}

/// x·y = 12 and x + y = 7, whose roots are (3, 4) and (4, 3).
fn pair() -> (System, Vec<Span>) {
    let mut system = System::default();
    let inputs = vec![system.input(), system.input()];
    system.apply(Mul, inputs.clone());
    system.apply(Add, inputs);
    (system, vec![Span::ALL, Span::ALL, Span::point(12), Span::point(7)])
}

/// The inverse of the Jacobian of [`pair`] at (3, 4).
fn inverse() -> Matrix {
    vec![vec![1.0, -3.0], vec![-1.0, 4.0]]
}

fn with_inputs(required: &[Span], inputs: &[Span]) -> Vec<Span> {
    [inputs, &required[inputs.len()..]].concat()
}

fn flaw(
    (system, required): &(System, Vec<Span>),
    inputs: &[Span],
    argument: Argument,
) -> Option<Flaw> {
    let certificate =
        Certificate { spans: with_inputs(required, inputs), precision: BITS, argument };
    certificate.confirm(system, required).err()
}

#[test]
fn a_point_must_meet_every_requirement() {
    let at = |problem, x| flaw(&problem, &[Span::point(x)], Argument::Everywhere);
    assert_eq!(at(equation(Sqrt, 2.0), 4), None);
    assert_eq!(at(equation(Sqrt, 2.0), 5), Some(Flaw::WrongShape));
    assert_eq!(at(equation(Sqrt, 2.0), -4), Some(Flaw::Undefined));
    let (system, required) = equation(Square, 4.0);
    assert_eq!(at((system, with_inputs(&required, &[open(0.0, 2.0)])), 2), Some(Flaw::Outside));
}

#[test]
fn a_change_of_sign_needs_a_continuous_function() {
    let on =
        |function, target, span| flaw(&equation(function, target), &[span], Argument::SignChange);
    assert_eq!(on(Exp, 2.0, open(0.0, 1.0)), None);
    assert_eq!(on(Exp, 2.0, open(1.0, 2.0)), Some(Flaw::NoCrossing));
    assert_eq!(on(Exp, 1.0, open(0.0, 1.0)), Some(Flaw::NoCrossing));
    assert_eq!(on(Floor, 0.5, open(0.5, 1.5)), Some(Flaw::Discontinuous));
    assert_eq!(on(Tan, 0.0, open(1.0, 2.0)), Some(Flaw::Undefined));
    assert_eq!(on(Exp, 2.0, Span::ALL), Some(Flaw::WrongShape));
}

#[test]
fn a_crest_must_lie_inside() {
    let on = |function, span| flaw(&equation(function, 1.0), &[span], Argument::Wave);
    assert_eq!(on(Sin, open(1.57, 1.58)), None);
    assert_eq!(on(Sin, open(1.571, 1.58)), Some(Flaw::NoCrossing));
    assert_eq!(on(Cos, open(0.0, 1.0)), Some(Flaw::NoCrossing));
    assert_eq!(on(Tanh, open(1.0, 99.0)), Some(Flaw::WrongShape));
}

#[test]
fn krawczyk_s_operator_must_contract() {
    let near = [open(2.99, 3.02), open(3.98, 4.01)];
    let with = |inputs: &[Span], matrix| flaw(&pair(), inputs, Argument::Krawczyk(matrix));
    assert_eq!(with(&near, inverse()), None);
    assert_eq!(with(&[open(3.01, 3.02), open(3.98, 3.99)], inverse()), Some(Flaw::NotContracting));
    assert_eq!(with(&[open(3.0, 3.02), open(3.98, 4.0)], inverse()), Some(Flaw::NotContracting));
    assert_eq!(with(&near, vec![vec![0.0; 2]; 2]), Some(Flaw::NotContracting));
    assert_eq!(with(&near, vec![vec![1.0, -3.0]]), Some(Flaw::WrongShape));
    assert_eq!(with(&near, vec![vec![f64::NAN; 2]; 2]), Some(Flaw::WrongShape));
    assert_eq!(with(&[near[0].clone(), Span::point(4)], inverse()), Some(Flaw::WrongShape));
    let steps = flaw(&equation(Floor, 0.5), &[open(0.5, 1.5)], Argument::Krawczyk(vec![vec![1.0]]));
    assert_eq!(steps, Some(Flaw::Discontinuous));
}

#[test]
fn no_combination_drops_a_box_with_a_root() {
    let (system, required) = pair();
    let is_dropped = |inputs: &[Span], weights: Weights| {
        Cover::new(&system, with_inputs(&required, inputs), ())
            .drop_by_slopes(BITS, |_| vec![weights])
    };
    assert!(is_dropped(&[open(3.01, 3.03), open(3.97, 3.99)], vec![(2, 1.0), (3, -3.0)]));
    for weights in
        [vec![(2, 1.0), (3, -3.0)], vec![], vec![(2, 0.0)], vec![(2, f64::NAN)], vec![(9, 1.0)]]
    {
        assert!(!is_dropped(&[open(2.99, 3.03), open(3.97, 4.01)], weights));
    }
}

#[test]
fn a_root_clears_only_a_box_that_has_no_room_for_another() {
    let (system, required) = pair();
    let is_dropped = |inputs: &[Span], root: [i32; 2], equations: &[Place]| {
        let root = with_inputs(&required, &root.map(Span::point));
        let mut cover = Cover::new(&system, with_inputs(&required, inputs), ());
        cover.drop_beside_root(BITS, &root, equations, &inverse())
    };
    let beside = [open(3.0, 3.1), open(3.9, 4.1)];
    assert!(is_dropped(&beside, [3, 4], &[2, 3]));
    assert!(!is_dropped(&beside, [3, 4], &[2]));
    assert!(!is_dropped(&beside, [3, 5], &[2, 3]));
    assert!(!is_dropped(&[open(2.9, 3.1), open(3.9, 4.1)], [3, 4], &[2, 3]));
    assert!(!is_dropped(&[open(3.0, 4.1), open(2.9, 4.1)], [3, 4], &[2, 3]));
}
