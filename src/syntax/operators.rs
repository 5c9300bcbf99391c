//! The operator table, and the other settings that decide how text is read.

use std::sync::LazyLock;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{Atom, Mode};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fixity {
    Prefix,
    Infix,
    Postfix,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Specifier {
    Fx,
    Fy,
    Xfx,
    Xfy,
    Yfx,
    Xf,
    Yf,
}

impl Specifier {
    pub fn from_name(name: &str) -> Option<Specifier> {
        use Specifier::*;
        [Fx, Fy, Xfx, Xfy, Yfx, Xf, Yf].into_iter().find(|specifier| specifier.name() == name)
    }

    pub const fn name(self) -> &'static str {
        ["fx", "fy", "xfx", "xfy", "yfx", "xf", "yf"][self as usize]
    }

    pub const fn fixity(self) -> Fixity {
        match self {
            Specifier::Fx | Specifier::Fy => Fixity::Prefix,
            Specifier::Xfx | Specifier::Xfy | Specifier::Yfx => Fixity::Infix,
            Specifier::Xf | Specifier::Yf => Fixity::Postfix,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operator {
    pub priority: u16,
    pub specifier: Specifier,
}

impl Operator {
    /// The highest priority that the left operand may have.
    pub fn left(self) -> u16 {
        self.priority - u16::from(!matches!(self.specifier, Specifier::Yfx | Specifier::Yf))
    }

    /// The highest priority that the right operand may have.
    pub fn right(self) -> u16 {
        self.priority - u16::from(!matches!(self.specifier, Specifier::Xfy | Specifier::Fy))
    }
}

/// What text in double quotes stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DoubleQuotes {
    #[default]
    Codes,
    Chars,
    Atom,
}

/// Why `op/3` refuses a definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum OperatorError {
    /// ISO's `domain_error(operator_priority, _)`.
    #[error("an operator's priority is at most 1200")]
    Priority,
    /// ISO's `permission_error(modify, operator, _)`.
    #[error("the comma operator cannot be changed")]
    Modify,
    /// ISO's `permission_error(create, operator, _)`.
    #[error("this name cannot be an operator of that kind")]
    Create,
}

type Table = IndexMap<(Atom, Fixity), Operator, FxBuildHasher>;
type Rows = &'static [(u16, Specifier, &'static str)];

const ISO: Rows = &[
    (1200, Specifier::Xfx, ":- -->"),
    (1200, Specifier::Fx, ":- ?-"),
    (1100, Specifier::Xfy, ";"),
    (1050, Specifier::Xfy, "->"),
    (1000, Specifier::Xfy, ","),
    (900, Specifier::Fy, r"\+"),
    (700, Specifier::Xfx, r"= \= == \== @< @=< @> @>= =.. is =:= =\= < =< > >="),
    (500, Specifier::Yfx, r"+ - /\ \/"),
    (400, Specifier::Yfx, "* / // rem mod div << >>"),
    (200, Specifier::Xfx, "**"),
    (200, Specifier::Xfy, "^ :"),
    (200, Specifier::Fy, r"- + \"),
];

const DECLARATIONS: Rows = &[(1150, Specifier::Fx, "dynamic discontiguous initialization")];

const FINITE_DOMAINS: Rows = &[
    (750, Specifier::Xfy, r"#<=> #\<=>"),
    (740, Specifier::Xfy, r"#==> #\==>"),
    (730, Specifier::Xfy, "##"),
    (730, Specifier::Yfx, r"#\/ #\\/"),
    (720, Specifier::Yfx, r"#/\ #\/\"),
    (710, Specifier::Fy, r"#\"),
    (700, Specifier::Xfx, r"#= #\= #< #=< #> #>= #=# #\=# #<# #=<# #># #>=#"),
];

/// Infix operators of other systems. They are read where ISO would see an error, and are otherwise
/// no operators: they are never written as such, and need no brackets.
const BORROWED: Rows = &[
    (1100, Specifier::Xfy, "|"),
    (1050, Specifier::Xfy, "*->"),
    (700, Specifier::Xfx, r"=@= \=@="),
    (400, Specifier::Yfx, "xor rdiv"),
];

/// The words that other systems allow before an operand in a directive, as in `:- mode p(+)`.
const BORROWED_DECLARATIONS: &str = "block chr_constraint ensure_loaded meta_predicate mode \
    module_transparent multifile public table thread_local use_module";

/// The prefix operator that a name is, just after the `:-` of a directive.
pub(super) fn borrowed_declaration(name: Atom) -> Option<Operator> {
    let is_listed = BORROWED_DECLARATIONS.split(' ').any(|word| word == name.name());
    is_listed.then_some(Operator { priority: 1150, specifier: Specifier::Fx })
}

const PROLOG_IV: Rows = &[
    (1000, Specifier::Xfy, "ex"),
    (700, Specifier::Xfx, "~"),
    (500, Specifier::Yfx, "u o .+. .-."),
    (400, Specifier::Yfx, "n .*. ./."),
    (200, Specifier::Fy, ".+. .-."),
    (150, Specifier::Yfx, ":"),
];

fn table(groups: &[Rows]) -> Table {
    let rows = groups.iter().copied().flatten();
    rows.flat_map(|&(priority, specifier, names)| {
        let operator = Operator { priority, specifier };
        names.split(' ').map(move |name| ((Atom::new(name), specifier.fixity()), operator))
    })
    .collect()
}

fn predefined(mode: Mode) -> &'static Table {
    static TABLES: LazyLock<[Table; 2]> = LazyLock::new(|| {
        let common = [ISO, DECLARATIONS, FINITE_DOMAINS];
        [table(&common), table(&[&common[..], &[PROLOG_IV]].concat())]
    });
    &TABLES[usize::from(mode == Mode::Prolog4)]
}

/// Whether a name is one of the constraints or connectives of the finite-domain library.
pub(super) fn is_finite_domain_operator(name: &str) -> bool {
    name.starts_with('#') && FINITE_DOMAINS.iter().any(|row| row.2.split(' ').any(|n| n == name))
}

/// The operators of a mode, with the changes that a program has made.
#[derive(Clone, Debug)]
pub struct Operators {
    mode: Mode,
    /// Priority 0 hides a predefined operator.
    changes: Table,
    pub double_quotes: DoubleQuotes,
}

impl Operators {
    pub fn new(mode: Mode) -> Operators {
        Operators { mode, changes: Table::default(), double_quotes: DoubleQuotes::default() }
    }

    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// The same changes, over the predefined operators of `mode`.
    #[must_use]
    pub fn in_mode(&self, mode: Mode) -> Operators {
        Operators { mode, ..self.clone() }
    }

    pub fn get(&self, name: Atom, fixity: Fixity) -> Option<Operator> {
        let key = (name, fixity);
        let found = self.changes.get(&key).or_else(|| predefined(self.mode).get(&key));
        found.copied().filter(|operator| operator.priority > 0)
    }

    /// The operator of [`BORROWED`] that a name is, unless the program has said otherwise.
    pub(super) fn borrowed(&self, name: Atom) -> Option<Operator> {
        static TABLE: LazyLock<Table> = LazyLock::new(|| table(&[BORROWED]));
        let key = (name, Fixity::Infix);
        TABLE.get(&key).copied().filter(|_| !self.changes.contains_key(&key))
    }

    pub fn is_operator(&self, name: Atom) -> bool {
        let fixities = [Fixity::Prefix, Fixity::Infix, Fixity::Postfix];
        fixities.into_iter().any(|fixity| self.get(name, fixity).is_some())
    }

    /// Whether the atom needs brackets to be an operand. ISO says so of every operator, but
    /// `X = dynamic`, and `X = n` in Prolog IV, must stay readable.
    pub(super) fn needs_brackets(&self, name: Atom) -> bool {
        if !self.is_operator(name) {
            return false;
        }
        let text = name.name();
        let is_addition = matches!(text, "dynamic" | "discontiguous" | "initialization" | ":");
        let is_prolog_iv_word = self.mode == Mode::Prolog4 && text.starts_with(char::is_alphabetic);
        !(is_addition || is_prolog_iv_word || matches!(text, "," | "|"))
    }

    /// `op/3` for one name. Priority 0 removes the operator.
    pub fn define(
        &mut self,
        priority: u16,
        specifier: Specifier,
        name: Atom,
    ) -> Result<(), OperatorError> {
        let fixity = specifier.fixity();
        let rival = match fixity {
            Fixity::Prefix => None,
            Fixity::Infix => self.get(name, Fixity::Postfix),
            Fixity::Postfix => self.get(name, Fixity::Infix),
        };
        let is_bad_bar =
            name.name() == "|" && priority > 0 && (fixity != Fixity::Infix || priority <= 1000);
        if priority > 1200 {
            Err(OperatorError::Priority)
        } else if name == Atom::COMMA {
            Err(OperatorError::Modify)
        } else if is_bad_bar
            || matches!(name, Atom::NIL | Atom::CURLY)
            || (priority > 0 && rival.is_some())
        {
            Err(OperatorError::Create)
        } else {
            self.changes.insert((name, fixity), Operator { priority, specifier });
            Ok(())
        }
    }

    /// Every operator, for `current_op/3`.
    pub fn iter(&self) -> impl Iterator<Item = (Atom, Operator)> {
        let kept = predefined(self.mode).iter().filter(|(key, _)| !self.changes.contains_key(*key));
        let all = kept.chain(&self.changes).filter(|(_, operator)| operator.priority > 0);
        all.map(|(&(name, _), &operator)| (name, operator))
    }
}
