//! The relations that are conditions (37 to 42, 49 to 68), and those that give their truth.

use super::span::Span;
use super::{Answer, Limit, divisibility, integer};
use crate::syntax::Relation::{self, *};

#[derive(Clone, Copy)]
pub enum Condition {
    /// On booleans: the truth at (0,0), (0,1), (1,0) and (1,1). A single argument stands for both.
    Table([u8; 4]),
    Integer {
        is: bool,
    },
    /// An integer, which is prime or is not.
    Primality {
        is: bool,
    },
    Less {
        strictly: bool,
    },
    Greater {
        strictly: bool,
    },
    Between {
        low_open: bool,
        high_open: bool,
        is: bool,
    },
}

impl Condition {
    #[inline]
    pub fn stated_by(relation: Relation) -> Option<Condition> {
        let between = |low_open, high_open, is| Condition::Between { low_open, high_open, is };
        Some(match relation {
            Not => Condition::Table([1, 0, 0, 0]),
            Xor => Condition::Table([0, 1, 1, 0]),
            Or => Condition::Table([0, 1, 1, 1]),
            And => Condition::Table([0, 0, 0, 1]),
            Impl => Condition::Table([1, 1, 0, 1]),
            Equiv => Condition::Table([1, 0, 0, 1]),
            Int => Condition::Integer { is: true },
            Nint => Condition::Integer { is: false },
            Prime => Condition::Primality { is: true },
            Nprime => Condition::Primality { is: false },
            Gt | Gtlin => Condition::Greater { strictly: true },
            Lt | Ltlin => Condition::Less { strictly: true },
            Ge | Gelin => Condition::Greater { strictly: false },
            Le | Lelin => Condition::Less { strictly: false },
            Cc => between(false, false, true),
            Co => between(false, true, true),
            Oc => between(true, false, true),
            Oo => between(true, true, true),
            Outcc => between(false, false, false),
            Outco => between(false, true, false),
            Outoc => between(true, false, false),
            Outoo => between(true, true, false),
            _ => return None,
        })
    }

    #[inline]
    pub fn reified_by(relation: Relation) -> Option<Condition> {
        Condition::stated_by(match relation {
            Bnot => Not,
            Bxor => Xor,
            Bor => Or,
            Band => And,
            Bimpl => Impl,
            Bequiv => Equiv,
            Bint => Int,
            Bnint => Nint,
            Bprime => Prime,
            Bnprime => Nprime,
            Bgt => Gt,
            Blt => Lt,
            Bge => Ge,
            Ble => Le,
            Bcc => Cc,
            Bco => Co,
            Boc => Oc,
            Boo => Oo,
            Boutcc => Outcc,
            Boutco => Outco,
            Boutoc => Outoc,
            Boutoo => Outoo,
            _ => return None,
        })
    }

    /// Whether the condition is true or false, and not ill-sorted, at every point of the box.
    pub fn applies(self, spans: &[Span]) -> bool {
        !matches!(self, Condition::Table(_)) || spans.iter().all(|span| span.is(0) || span.is(1))
    }

    /// Whether the condition has this truth at some point of the box.
    pub fn can_be(self, truth: bool, spans: &[Span]) -> Answer {
        Ok(match (self, spans) {
            (Condition::Table(table), [a, ..]) => {
                let values = |span: &Span| [span.has(0), span.has(1)];
                let (first, second) = (values(a), spans.get(1).map(values));
                [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().any(|(x, y)| {
                    first[x]
                        && second.map_or(x == y, |second| second[y])
                        && table[2 * x + y] == u8::from(truth)
                })
            }
            (Condition::Integer { is }, [a]) if is == truth => !a.integers().is_empty(),
            (Condition::Integer { .. }, [a]) => !integer::is_one_integer(a),
            (Condition::Primality { is }, [a]) if truth => divisibility::has_primality(a, is)?,
            (Condition::Primality { is }, [a]) => {
                !integer::is_one_integer(a) || divisibility::has_primality(a, !is)?
            }
            (Condition::Less { strictly }, [a, b]) | (Condition::Greater { strictly }, [b, a]) => {
                if truth {
                    can_precede(a, b, strictly)
                } else {
                    can_precede(b, a, !strictly)
                }
            }
            (Condition::Between { low_open, high_open, is }, [a, b, c]) if is == truth => {
                // Three intervals that meet two by two have a point in common.
                can_precede(b, a, low_open)
                    && can_precede(a, c, high_open)
                    && can_precede(b, c, low_open || high_open)
            }
            (Condition::Between { low_open, high_open, .. }, [a, b, c]) => {
                can_precede(a, b, !low_open) || can_precede(c, a, !high_open)
            }
            _ => return Err(Limit::NotNumeric),
        })
    }
}

/// Whether a member of `a` is below a member of `b`, or equal to one unless `strictly`.
#[inline]
pub fn can_precede(a: &Span, b: &Span, strictly: bool) -> bool {
    if strictly { a.low.value < b.high.value } else { a.low <= b.high }
}
