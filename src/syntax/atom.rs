//! Interned identifiers.

use std::fmt;
use std::sync::{LazyLock, PoisonError, RwLock};

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// An identifier. It has no `Ord`, because its index depends on what was read before.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Atom(u32);

macro_rules! well_known {
    ($($constant:ident $name:literal,)*) => {
        #[expect(clippy::upper_case_acronyms, non_camel_case_types, reason = "numbers the constants")]
        enum Position { $($constant,)* }
        impl Atom { $(pub const $constant: Atom = Atom(Position::$constant as u32);)* }
        const WELL_KNOWN: &[&str] = &[$($name,)*];
    };
}

well_known! {
    NIL "[]",
    DOT ".",
    COMMA ",",
    SEMICOLON ";",
    ARROW "->",
    NECK ":-",
    CUT "!",
    BAR "|",
    SOFT_ARROW "*->",
    GRAMMAR_ARROW "-->",
    COLON ":",
    NOT_PROVABLE "\\+",
    CURLY "{}",
    EQUALS "=",
    TILDE "~",
    EX "ex",
    PLUS "+",
    MINUS "-",
    STAR "*",
    SLASH "/",
    TRUE "true",
    FALSE "false",
    CALL "call",
    IS "is",
    CARET "^",
    WRITTEN "$written",
    VALUE "$value",
    AS_RESOLVED "$as_resolved",
}

static NAMES: LazyLock<RwLock<IndexSet<&'static str, FxBuildHasher>>> =
    LazyLock::new(|| RwLock::new(WELL_KNOWN.iter().copied().collect()));

impl Atom {
    pub fn new(name: &str) -> Atom {
        let known = NAMES.read().unwrap_or_else(PoisonError::into_inner).get_index_of(name);
        let index = known.unwrap_or_else(|| {
            let mut names = NAMES.write().unwrap_or_else(PoisonError::into_inner);
            names.insert_full(Box::leak(name.into())).0
        });
        Atom(index as u32)
    }

    pub fn name(self) -> &'static str {
        NAMES.read().unwrap_or_else(PoisonError::into_inner)[self.0 as usize]
    }

    pub const fn index(self) -> u32 {
        self.0
    }

    /// The inverse of [`Atom::index`], for stores that pack atoms into words.
    pub const fn from_index(index: u32) -> Atom {
        Atom(index)
    }
}

impl fmt::Debug for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.name(), f)
    }
}
