//! The 25 axiom schemas of §4, by number and by name.

use std::fmt;

use serde::{Deserialize, Serialize};

macro_rules! axioms {
    ($($number:literal $variant:ident,)*) => {
        /// A schema's name is also that of its file in `axioms/`, its module in the engine, its
        /// function in the kernel and its heading in the manual. Files hold its number.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
        #[serde(try_from = "u8", into = "u8")]
        pub enum Axiom {
            $($variant = $number,)*
        }

        impl Axiom {
            /// The name, in snake case.
            pub fn name(self) -> String {
                let camel = [$(stringify!($variant),)*][self.index()];
                let word = |c: char| c.is_uppercase().then_some('_').into_iter().chain(c.to_lowercase());
                camel.chars().flat_map(word).skip(1).collect()
            }

            pub const ALL: [Axiom; 25] = [$(Axiom::$variant,)*];
        }
    };
}

axioms! {
    1 EmptyDomain,
    2 UniversalDomain,
    3 Intersection,
    4 DistinctLabels,
    5 Existence,
    6 Decomposition,
    7 Singleton,
    8 ConstructionDomains,
    9 InfiniteTrees,
    10 FiniteLists,
    11 Narrowing,
    12 SolvedForm,
    13 Scaling,
    14 Sum,
    15 Order,
    16 HiddenConstant,
    17 LinearEquality,
    18 NumericTyping,
    19 Linearisation,
    20 EqualityDetection,
    21 EqualityBooleans,
    22 DisequalityDetection,
    23 DisequalityBooleans,
    24 DifPropagation,
    25 DifPrimePropagation,
}

impl Axiom {
    /// The position in [`Axiom::ALL`], and in any table with a row for each schema.
    pub fn index(self) -> usize {
        self as usize - 1
    }
}

#[derive(Debug, thiserror::Error)]
#[error("there is no such axiom: {0}")]
pub struct UnknownAxiom(u8);

impl TryFrom<u8> for Axiom {
    type Error = UnknownAxiom;

    fn try_from(number: u8) -> Result<Axiom, UnknownAxiom> {
        Axiom::ALL.get(usize::from(number).wrapping_sub(1)).copied().ok_or(UnknownAxiom(number))
    }
}

impl From<Axiom> for u8 {
    fn from(axiom: Axiom) -> u8 {
        axiom as u8
    }
}

/// Writes the number, by which the paper and our messages cite a schema.
impl fmt::Display for Axiom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        u8::from(*self).fmt(f)
    }
}
