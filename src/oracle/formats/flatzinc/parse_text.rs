//! The items of FlatZinc's text.

use super::document::{Base, Call, Declaration, Document, Solve, Term};
use super::scanner::Scanner;
use crate::oracle::model::Direction;
use crate::syntax::{Diagnostic, Source, Span};

pub fn parse(source: &Source) -> Result<Document, Diagnostic> {
    let scanner = &mut Scanner::new(source, Span { start: 0, end: source.text.len() });
    let mut document = Document::default();
    loop {
        let offset = scanner.offset;
        if scanner.rest().is_empty() {
            return Err(scanner.expected("a solve item").with_hint("is the model cut short?"));
        } else if scanner.eat("constraint") {
            document.constraints.push(constraint(scanner, offset)?);
        } else if scanner.eat("predicate") {
            let name = predicate(scanner)?;
            document.predicates.push((name.to_owned(), scanner.since(offset).to_owned()));
        } else if scanner.eat("solve") {
            document.solve = solve(scanner, offset)?;
            break;
        } else {
            document.declarations.push(declaration(scanner)?);
        }
        scanner.expect(";")?;
    }
    scanner.expect(";")?;
    match scanner.rest() {
        "" => Ok(document),
        _ => Err(scanner.expected("nothing after the solve item")),
    }
}

fn constraint(scanner: &mut Scanner, offset: usize) -> Result<Call, Diagnostic> {
    let name = scanner.name()?.to_owned();
    scanner.expect("(")?;
    let arguments = scanner.terms(")", 0)?;
    Ok(Call { offset, name, arguments, annotations: annotations(scanner)? })
}

fn predicate<'a>(scanner: &mut Scanner<'a>) -> Result<&'a str, Diagnostic> {
    let name = scanner.name()?;
    scanner.expect("(")?;
    while !scanner.eat(")") {
        if scanner.eat("array") {
            scanner.expect("[")?;
            scanner.terms("]", 0)?;
            scanner.expect("of")?;
        }
        scanner.eat("var");
        element_type(scanner)?;
        scanner.expect(":")?;
        scanner.name()?;
        annotations(scanner)?;
        scanner.eat(",");
    }
    Ok(name)
}

fn solve(scanner: &mut Scanner, offset: usize) -> Result<Solve, Diagnostic> {
    let annotations = annotations(scanner)?;
    let objective = if scanner.eat("satisfy") {
        None
    } else if scanner.eat("minimize") {
        Some((Direction::Minimize, scanner.term()?))
    } else if scanner.eat("maximize") {
        Some((Direction::Maximize, scanner.term()?))
    } else {
        return Err(scanner.expected("`satisfy`, `minimize` or `maximize`"));
    };
    Ok(Solve { offset, objective, annotations })
}

fn declaration(scanner: &mut Scanner) -> Result<Declaration, Diagnostic> {
    let offset = scanner.offset;
    let length = if scanner.eat("array") { Some(array_length(scanner)?) } else { None };
    let is_variable = scanner.eat("var");
    let (base, domain) = element_type(scanner)?;
    scanner.expect(":")?;
    let name = scanner.name()?.to_owned();
    let annotations = annotations(scanner)?;
    let value = if scanner.eat("=") { Some(scanner.term()?) } else { None };
    Ok(Declaration { offset, name, is_variable, base, domain, length, annotations, value })
}

fn array_length(scanner: &mut Scanner) -> Result<usize, Diagnostic> {
    scanner.expect("[")?;
    scanner.expect("1")?;
    scanner.expect("..")?;
    let length = if let Term::Int(last) = scanner.term()? { last.to_usize() } else { None };
    let length = length.ok_or_else(|| scanner.expected("the length of the array before this"))?;
    scanner.expect("]")?;
    scanner.expect("of")?;
    Ok(length)
}

fn element_type(scanner: &mut Scanner) -> Result<(Base, Option<Term>), Diagnostic> {
    let is_set = scanner.eat("set");
    if is_set {
        scanner.expect("of")?;
    }
    let plain = [Base::Bool, Base::Int, Base::Float].into_iter().find(|it| scanner.eat(it.name()));
    let (base, domain) = match plain {
        Some(base) => (base, None),
        None if scanner.rest().starts_with(|c: char| c.is_ascii_digit() || "-+{".contains(c)) => {
            let domain = scanner.term()?;
            (if domain.has_float() { Base::Float } else { Base::Int }, Some(domain))
        }
        None => return Err(scanner.expected("a type, or an item of FlatZinc")),
    };
    Ok((if is_set { Base::Set } else { base }, domain))
}

fn annotations(scanner: &mut Scanner) -> Result<Vec<Term>, Diagnostic> {
    let mut annotations = Vec::new();
    while scanner.eat("::") {
        annotations.push(scanner.term()?);
    }
    Ok(annotations)
}
