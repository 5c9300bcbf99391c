//! The DIMACS CNF format, as it is found in published files.

use crate::proof::clausal::{Cnf, Literal};
use crate::syntax::Span;

pub const MAX_VARIABLE: usize = 10_000_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dimacs {
    pub cnf: Cnf,
    pub warnings: Vec<Warning>,
}

/// A departure from the format that has one sensible reading.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Warning {
    #[error("there is no `p cnf` header")]
    NoHeader,
    #[error("the header declares {declared} variables, and the clauses use {found}")]
    Variables { declared: usize, found: usize },
    #[error("the header declares {declared} clauses, and the file has {found}")]
    Clauses { declared: usize, found: usize },
    #[error("the last clause has no closing 0")]
    OpenClause,
    #[error("a lone 0 after all the declared clauses is read as the end, not as an empty clause")]
    FinalZero,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DimacsProblem {
    #[error("expected a header `p cnf VARIABLES CLAUSES`")]
    Header,
    #[error("the header must come once, before the clauses")]
    MisplacedHeader,
    #[error("expected a literal, such as 3 or -3, or the 0 that ends a clause")]
    Literal,
    #[error("variables are numbered up to {MAX_VARIABLE}")]
    VariableTooLarge,
    #[error("only 0 may follow the % that ends the clauses")]
    AfterEnd,
    #[error("there is no `p cnf` header and no clause")]
    Empty,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{fault}")]
pub struct DimacsError {
    pub span: Span,
    pub fault: DimacsProblem,
}

pub fn parse(text: &str) -> Result<Dimacs, DimacsError> {
    let mut reader = Reader::default();
    let blame = |part: &str, fault| {
        let start = part.as_ptr().addr() - text.as_ptr().addr();
        DimacsError { span: Span { start, end: start + part.len() }, fault }
    };
    // Old DOS files end in Control-Z.
    let body = text.trim_start_matches('\u{feff}').trim_end().trim_end_matches('\u{1a}');
    for line in body.split(['\n', '\r']).map(str::trim) {
        if line.starts_with('p') {
            reader.header(line).map_err(|fault| blame(line, fault))?;
        } else if !line.starts_with('c') {
            for word in line.split_whitespace().take_while(|&word| word != "c") {
                reader.word(word).map_err(|fault| blame(word, fault))?;
            }
        }
    }
    reader.finish().map_err(|fault| DimacsError { span: Span::default(), fault })
}

#[derive(Default)]
struct Reader {
    /// The declared numbers of variables and of clauses.
    header: Option<(usize, usize)>,
    cnf: Cnf,
    clause: Vec<Literal>,
    ended: bool,
}

impl Reader {
    fn header(&mut self, line: &str) -> Result<(), DimacsProblem> {
        let words: Vec<&str> = line.split_whitespace().take_while(|&word| word != "c").collect();
        let ["p", "cnf", variables, clauses] = words[..] else { return Err(DimacsProblem::Header) };
        let count = |word: &str| word.parse().map_err(|_| DimacsProblem::Header);
        if self.header.is_some() || !self.cnf.clauses.is_empty() || !self.clause.is_empty() {
            return Err(DimacsProblem::MisplacedHeader);
        }
        self.header = Some((count(variables)?, count(clauses)?));
        Ok(())
    }

    fn word(&mut self, word: &str) -> Result<(), DimacsProblem> {
        match word {
            "0" if self.ended => {}
            _ if self.ended => return Err(DimacsProblem::AfterEnd),
            "%" => self.ended = true,
            "0" => self.cnf.clauses.push(std::mem::take(&mut self.clause)),
            _ => {
                let literal = literal(word)?;
                self.cnf.variables = self.cnf.variables.max(literal.unsigned_abs() as usize);
                self.clause.push(literal);
            }
        }
        Ok(())
    }

    fn finish(self) -> Result<Dimacs, DimacsProblem> {
        let Reader { header, mut cnf, clause, ended } = self;
        let mut warnings = Vec::new();
        if !clause.is_empty() {
            warnings.push(Warning::OpenClause);
            cnf.clauses.push(clause);
        }
        let Some((variables, clauses)) = header else {
            warnings.push(Warning::NoHeader);
            return if cnf.clauses.is_empty() {
                Err(DimacsProblem::Empty)
            } else {
                Ok(Dimacs { cnf, warnings })
            };
        };
        let one_too_many = clauses > 0 && cnf.clauses.len().checked_sub(1) == Some(clauses);
        if one_too_many && !ended && cnf.clauses.pop_if(|last| last.is_empty()).is_some() {
            warnings.push(Warning::FinalZero);
        }
        if cnf.clauses.len() != clauses {
            warnings.push(Warning::Clauses { declared: clauses, found: cnf.clauses.len() });
        }
        if (cnf.variables..=MAX_VARIABLE).contains(&variables) {
            cnf.variables = variables;
        } else {
            warnings.push(Warning::Variables { declared: variables, found: cnf.variables });
        }
        Ok(Dimacs { cnf, warnings })
    }
}

fn literal(word: &str) -> Result<Literal, DimacsProblem> {
    use std::num::IntErrorKind::{NegOverflow, PosOverflow};
    match word.parse::<Literal>() {
        Ok(0) => Err(DimacsProblem::Literal),
        Ok(literal) if literal.unsigned_abs() as usize <= MAX_VARIABLE => Ok(literal),
        Err(error) if !matches!(error.kind(), PosOverflow | NegOverflow) => {
            Err(DimacsProblem::Literal)
        }
        _ => Err(DimacsProblem::VariableTooLarge),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn published_spellings_of_one_problem() {
        let cnf = Cnf { variables: 3, clauses: vec![vec![1, -2], vec![3]] };
        for (text, warning) in [
            ("c a comment\np cnf 3 2\n1 -2 0\n3 0\n", None),
            ("p  cnf\t3  2 \n 1 -2 0\n3 0\n%\n0\n\n", None),
            ("p cnf 3 2\n1\nc between\n-2\n0 3 0", None),
            ("\u{feff}p cnf 3 2\r\n+1 -2 0 c why\r\n3 0\r\n\u{1a}", None),
            ("c old Mac\rp cnf 3 2\r1 -2 0\r3 0\r", None),
            ("p cnf 3 2\n1 -2 0\n3", Some(Warning::OpenClause)),
            ("p cnf 3 2\n1 -2 0\n3 0\n0\n", Some(Warning::FinalZero)),
            ("1 -2 0 3 0", Some(Warning::NoHeader)),
            ("p cnf 3 1\n1 -2 0 3 0", Some(Warning::Clauses { declared: 1, found: 2 })),
            ("p cnf 3 9\n1 -2 0 3 0", Some(Warning::Clauses { declared: 9, found: 2 })),
            ("p cnf 1 2\n1 -2 0 3 0", Some(Warning::Variables { declared: 1, found: 3 })),
        ] {
            let expected = Dimacs { cnf: cnf.clone(), warnings: Vec::from_iter(warning) };
            assert_eq!(parse(text), Ok(expected), "{text:?}");
        }
    }

    #[test]
    fn empty_clauses_and_unused_variables_are_kept() {
        let cnf = Cnf { variables: 4, clauses: vec![vec![1], vec![]] };
        assert_eq!(parse("p cnf 4 2\n1 0\n0\n").unwrap().cnf, cnf);
        assert_eq!(parse("p cnf 4 1\n1 0\n0\n%\n0\n").unwrap().cnf, cnf);
        assert_eq!(parse("p cnf 0 0\n").unwrap().cnf, Cnf::default());
    }

    #[test]
    fn faults_are_located() {
        for (text, fault, culprit) in [
            ("c only a comment", DimacsProblem::Empty, ""),
            ("p wcnf 1 1\n", DimacsProblem::Header, "p wcnf 1 1"),
            ("p cnf -1 1\n", DimacsProblem::Header, "p cnf -1 1"),
            ("p cnf 1 1\np cnf 2 1\n", DimacsProblem::MisplacedHeader, "p cnf 2 1"),
            ("p cnf 1 1\n1 é 0", DimacsProblem::Literal, "é"),
            ("p cnf 1 1\n1 -0", DimacsProblem::Literal, "-0"),
            ("p cnf 1 1\n-2147483648 0", DimacsProblem::VariableTooLarge, "-2147483648"),
            ("p cnf 1 1\n99999999999 0", DimacsProblem::VariableTooLarge, "99999999999"),
            ("p cnf 1 2\n1 0\n%\n-1 0", DimacsProblem::AfterEnd, "-1"),
        ] {
            let error = parse(text).unwrap_err();
            assert_eq!((error.fault, &text[error.span.start..error.span.end]), (fault, culprit));
        }
    }
}
