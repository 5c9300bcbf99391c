//! No input may cause a panic, and what is read must be written so that it reads back the same.

use std::hint::black_box;

use crate::proof::file::Line;
use crate::syntax::transcript::{Item, Transcript, comments, lone_query};
use crate::syntax::{
    Clause, Diagnostic, Extent, Mode, Operators, Reader, Source, Span, Term, WriteOptions,
    clause_extent, read_answer, write_term,
};

pub fn reader(bytes: &[u8]) {
    let Ok(source) = Source::decode("input", bytes) else { return };
    assert_eq!(source.edited(&[]).unwrap(), bytes, "saving changes the file");
    for mode in [Mode::Prolog4, Mode::Iso] {
        let (mut reader, operators) = (Reader::new(&source), Operators::new(mode));
        while let Some(read) = reader.read(&operators) {
            use_term(read, &operators);
        }
        if let Extent::Complete(end) = clause_extent(&source.text, mode) {
            assert!(end > 0 && source.text.is_char_boundary(end));
        }
        assert_within(&source, lone_query(&source, mode).0);
    }
}

pub fn transcript(bytes: &[u8]) {
    let Ok(source) = Source::decode("input", bytes) else { return };
    let transcript = match Transcript::parse(&source) {
        Ok(transcript) => transcript,
        Err(error) => return drop(black_box(error.to_string())),
    };
    let mut edits = Vec::new();
    for item in &transcript.items {
        let (span, mode) = match item {
            Item::Program { span, mode } => (*span, mode.unwrap_or_default()),
            Item::Query(query) => (query.goal, query.mode),
        };
        assert_within(&source, span);
        use_term(Reader::range(&source, span).only(&Operators::new(mode)), &Operators::new(mode));
    }
    for query in transcript.queries() {
        let Some(expected) = &query.expected else { continue };
        for &span in &expected.answers {
            assert_within(&source, span);
            black_box(comments(&source, span));
            black_box(read_answer(&source, span, &Operators::new(query.mode)).is_ok());
        }
        edits.push((expected.span, "true.".to_owned()));
    }
    let blessed = Source::decode("blessed", &source.edited(&edits).unwrap());
    black_box(blessed.map(|source| Transcript::parse(&source)).is_ok());
}

pub fn proof(bytes: &[u8]) {
    let mut operators = Operators::new(Mode::default());
    for text in bytes.split(|&byte| byte == b'\n') {
        let Ok(line) = serde_json::from_slice::<Line>(text) else { continue };
        let written = serde_json::to_string(&line).unwrap();
        let again: Line = serde_json::from_str(&written).unwrap();
        assert_eq!(serde_json::to_string(&again).unwrap(), written);
        black_box(line.step().map(|(id, step)| Line::of(id, step)));
        match line {
            Line::Notation(notation) => operators = notation.operators().unwrap_or(operators),
            Line::Clause(text) | Line::Query(text) => {
                if let Ok(term) = Reader::new(&Source::new("text", text)).only(&operators) {
                    normalise(&term, operators.mode());
                }
            }
            _ => {}
        }
    }
}

pub fn dimacs(bytes: &[u8]) {
    let Ok(source) = Source::decode("input", bytes) else { return };
    let cnf = match crate::dimacs::parse(&source.text) {
        Ok(problem) => problem.cnf,
        Err(error) => return assert_within(&source, error.span),
    };
    let mut text = format!("p cnf {} {}\n", cnf.variables, cnf.clauses.len());
    for clause in &cnf.clauses {
        text.extend(clause.iter().map(|literal| format!("{literal} ")));
        text += "0\n";
    }
    let again = crate::dimacs::parse(&text).unwrap();
    assert_eq!((again.cnf, again.warnings), (cnf, Vec::new()));
}

fn assert_within(source: &Source, span: Span) {
    assert!(source.text.get(span.start..span.end).is_some(), "{span:?} is not in the text");
}

fn normalise(term: &Term, mode: Mode) {
    black_box((Clause::from_term(term, mode).is_ok(), Clause::query(term, mode).is_ok()));
}

fn use_term(read: Result<Term, Diagnostic>, operators: &Operators) {
    let term = match read {
        Ok(term) => term,
        Err(error) => return drop(black_box(error.to_string())),
    };
    normalise(&term, operators.mode());
    let write = |term: &Term, ignore_ops| {
        let options = WriteOptions { quoted: true, ignore_ops, ..WriteOptions::default() };
        write_term(term, term.root(), operators, options)
    };
    let text = write(&term, false);
    let again = Reader::new(&Source::new("written", &text)).only(operators);
    let again = again.unwrap_or_else(|error| panic!("what was written does not read: {error}"));
    // A fraction is read back as a division, which has another canonical form.
    if !text.contains('/') {
        assert_eq!(write(&again, true), write(&term, true), "{text}");
    }
}
