//! Reading, writing and normalising, from text to text.

use super::error::{MAX_DIGITS, MAX_NESTING, SyntaxProblem};
use super::lexer::Lexer;
use super::*;
use crate::testing::property::{Dice, Property};

fn write(term: &Term, id: TermId, mode: Mode, ignore_ops: bool) -> String {
    let options = WriteOptions { quoted: true, ignore_ops, ..WriteOptions::default() };
    write_term(term, id, &Operators::new(mode), options)
}

fn canonical(text: &str, mode: Mode) -> String {
    let term = read_term(text, mode).unwrap_or_else(|error| panic!("{error}"));
    write(&term, term.root(), mode, true)
}

fn problem(text: &str, mode: Mode) -> SyntaxProblem {
    reader::whole(Lexer::new(text, 0, mode), &Operators::new(mode)).unwrap_err().problem
}

#[test]
fn prolog_iv_notation_is_read() {
    for (text, expected) in [
        ("2.+.(3.*.X)", ".+.(2,.*.(3,X))"),
        ("Xk.-.Xj = .-.Ak.", "=(.-.(Xk,Xj),.-.(Ak))"),
        ("1./.1000", "./.(1,1000)"),
        ("100.*.A:I:J", ".*.(100,:(:(A,I),J))"),
        (".(H,T)", "'.'(H,T)"),
        ("X ex a, Y ex b ; c", ";(ex(X,','(a,ex(Y,b))),c)"),
        ("A u B n C o D", "o(u(A,n(B,C)),D)"),
        ("f(8.1, 1.0e-11, 1e3, -0.5)", "f(81/10,1/100000000000,1000,-1/2)"),
        ("f(`>1`, `<1`, -`>0.99999999`)", "f(8388609/8388608,16777215/16777216,-1)"),
        ("X = ^cc(1,2), Y = X^cc", "','(=(X,^cc(1,2)),=(Y,^(X,cc)))"),
        ("X = n, o = u", "','(=(X,n),=(o,u))"),
        ("été(Élève,\u{a0}\"a\")", "été(Élève,'.'(97,[]))"),
    ] {
        assert_eq!(canonical(text, Mode::Prolog4), expected, "{text}");
    }
}

#[test]
fn iso_terms_are_written_as_the_standard_says() {
    for text in [
        "(-)-(-)",
        "[:-,-]",
        "f(;,'|',';;')",
        "a:-b,c",
        "'/*'",
        "- (1)",
        "- -1",
        "- (a^2)",
        "-a",
        "- (-)",
        "1-2-(3-4)",
        "1- -2",
        r"\+ (a,b)",
        "{a,b}",
        "[a,(b,c)|d]",
        "1.0e100",
        "0.5",
        r"'a\nb\'\33\'",
        "X is 1 mod (2+3)",
        "X#=Y#<=>B",
        "f(',')",
        "''",
    ] {
        let term = read_term(text, Mode::Iso).unwrap();
        assert_eq!(write(&term, term.root(), Mode::Iso, false), text);
    }
}

#[test]
fn bad_text_is_refused_for_its_reason() {
    let too_long = "9".repeat(MAX_DIGITS + 1);
    let too_deep = "[".repeat(1_000_000);
    for (text, expected) in [
        ("1.0e999999999", SyntaxProblem::ExponentTooLarge),
        ("1.0e99999999999999999999", SyntaxProblem::ExponentTooLarge),
        (&too_long, SyntaxProblem::TooManyDigits),
        (&too_deep, SyntaxProblem::TooDeep),
        ("`>1e39`", SyntaxProblem::BoundTooLarge),
        ("`>-1`", SyntaxProblem::Bound),
        ("f('a).", SyntaxProblem::UnclosedQuote),
        ("f(a.", SyntaxProblem::UnclosedBracket),
        ("a /* b", SyntaxProblem::UnclosedComment),
        (r"'\q'", SyntaxProblem::Escape),
        ("a = b = c", SyntaxProblem::Priority),
        ("f(a :- b)", SyntaxProblem::Priority),
        ("* = a", SyntaxProblem::BareOperator),
        ("a. b", SyntaxProblem::Expected("nothing after the full stop")),
        ("", SyntaxProblem::Expected("a term")),
    ] {
        assert_eq!(problem(text, Mode::Prolog4), expected, "{:.40}", text);
    }
    assert_eq!(problem("1.0e999", Mode::Iso), SyntaxProblem::FloatTooLarge);
    assert_eq!(problem("`>1`", Mode::Iso), SyntaxProblem::BackQuotes);
}

#[test]
fn an_error_shows_its_place_and_a_hint() {
    let source = Source::new("a.p4", "ok.\r\né(X.+Y).\r\nb(‘c’).\r\nlast.");
    let (mut reader, operators) = (Reader::new(&source), Operators::new(Mode::Prolog4));
    let results: Vec<_> = std::iter::from_fn(|| reader.read(&operators)).collect();
    assert_eq!(results.iter().map(Result::is_ok).collect::<Vec<_>>(), [true, false, false, true]);
    assert_eq!(
        results[1].as_ref().unwrap_err().to_string(),
        "error: expected a comma, an operator or )\n --> a.p4:2:4\n2 | é(X.+Y).\n  |    ^^\n  \
         = hint: the interval operator has a dot on each side: X.+.Y"
    );
    assert!(results[2].as_ref().unwrap_err().to_string().contains("straight quote"));
}

#[test]
fn input_is_complete_at_a_full_stop_outside_quotes_and_comments() {
    for (text, expected) in [
        (" % a.\n", Extent::Blank),
        ("f('a. b', 0'. ,\n", Extent::Partial),
        ("a /* b.\n", Extent::Partial),
        ("a('b\\\n", Extent::Partial),
        ("a. b.", Extent::Complete(2)),
        ("a('b\nc", Extent::Complete(4)),
    ] {
        assert_eq!(clause_extent(text, Mode::Iso), expected, "{text}");
    }
}

#[test]
fn long_and_deep_terms_need_no_native_stack() {
    let size = MAX_NESTING - 1;
    for text in [
        format!("p({}a{})", "f(".repeat(size), ")".repeat(size)),
        format!("p([{}a])", "a,".repeat(size)),
        format!("p({}X)", "X+".repeat(size)),
        format!("p:-{}a", "a,".repeat(size)),
        format!("p:-{}a", "a->b;".repeat(size)),
    ] {
        let term = read_term(&text, Mode::Prolog4).unwrap();
        assert!(write(&term, term.root(), Mode::Prolog4, false) == text);
        assert_eq!(Clause::from_term(&term, Mode::Prolog4).unwrap().name.name(), "p");
    }
}

fn random_term(term: &mut Term, random: &mut Dice, depth: usize) -> TermId {
    const NAMES: [&str; 20] = [
        "-", "+", "^", "=", ",", ":-", r"\+", ".", "{}", "[]", "|", "a", "A b", "mod", "n", "^cc",
        ".+.", "dynamic", ":", "",
    ];
    if random.one_in(5) {
        return term
            .number(Number::Exact(num_bigint::BigInt::from(random.within(-128..128)).into()));
    }
    let arity = if depth == 0 { 0 } else { random.pick(&[0, 1, 1, 2, 2, 2, 3]) };
    let arguments: Vec<_> = (0..arity).map(|_| random_term(term, random, depth - 1)).collect();
    term.compound(Atom::new(random.pick(&NAMES)), &arguments)
}

#[test]
fn what_is_written_reads_back() {
    Property::cases(10_000).roll(|random| {
        let mode = random.pick(&[Mode::Iso, Mode::Prolog4]);
        let mut term = Term::default();
        let root = random_term(&mut term, random, 3);
        let text = write(&term, root, mode, false);
        assert_eq!(canonical(&text, mode), write(&term, root, mode, true), "{text}");
    });
}

#[test]
fn bounds_have_the_names_that_the_paper_gives_them() {
    let value = |text: &str| {
        let term = read_term(text, Mode::Prolog4).unwrap();
        let View::Number(Number::Exact(value)) = term.view(term.root()) else { panic!("{text}") };
        value.clone()
    };
    let names = "2.25 0 -100 16777216 4294967296 0.0009765625 `>8.1` `>9.1` `<2.1` `>0.739085` \
        `>0.7390852` `>0.6666666` -`>20.846977` -`<20.84688` -`>8.917252` -`>8.917247` -`>8.007267` \
        -`<8.007267` -`<6.999698` -`>6.999697` -`>6.000007` -`<6.000007` -`>4.9999995` \
        -`>4.0000004` -`>2.9999997` -`>2.0000002` -`>0.9999999` `>1.5e-10` `>1.0e-45` `<4.0e38`";
    for name in names.split_whitespace() {
        assert_eq!(write_bound(num_traits::ToPrimitive::to_f32(&value(name)).unwrap()), name);
    }
    Property::cases(3000).check(move |&bits: &u32| {
        let bound = f32::from_bits(bits);
        let read_back = bound.is_finite().then(|| value(&write_bound(bound)));
        assert_eq!(read_back, num_rational::BigRational::from_float(bound));
    });
}

/// The head and the blocks, with the variables named by their indices.
fn show(clause: &Clause) -> String {
    let mut terms = Term::default();
    (0..clause.terms.variables().len()).for_each(|index| _ = terms.declare(format!("V{index}")));
    for id in clause.terms.ids() {
        match clause.terms.view(id) {
            View::Variable(index) => terms.variable(index),
            View::Number(number) => terms.number(number.clone()),
            View::Atom(name) => terms.atom(name),
            View::Compound(name, arguments) => terms.compound(name, arguments),
        };
    }
    let list = |ids: &[TermId]| {
        ids.iter().map(|&id| write(&terms, id, Mode::Iso, false)).collect::<Vec<_>>().join(",")
    };
    let goal = |goal: &Goal| match goal {
        Goal::Unify(sides) => format!("=({})", list(sides)),
        Goal::Relation(relation, arguments) => format!("{relation:?}({})", list(arguments)),
        Goal::Call(name, arguments) => format!("{}({})", name.name(), list(arguments)),
        Goal::IfThenElse { condition, then, otherwise } => {
            format!("If{condition}{then}{otherwise}")
        }
        other => format!("{other:?}"),
    };
    let blocks = clause.blocks.iter().map(|b| b.iter().map(goal).collect::<Vec<_>>().join(" "));
    format!("{}: {}", list(&clause.head), blocks.collect::<Vec<_>>().join(" | "))
}

#[test]
fn queries_take_their_normal_form() {
    for (text, expected) in [
        ("X ~ cc(-1/3,+2)", "V0: Cc(V0,-1/3,2)"),
        ("cos(X) = 1/2", "V0: Cos(1/2,V0)"),
        ("X = 1/0", "V0: Divlin(V0,1,0)"),
        ("cos(X) = sin(abs(_))", "V0: Cos(V2,V0) Abs(V3,V1) Sin(V2,V3)"),
        ("p(X.+.1.*.Y, [pi])", "V0,V1: Times(V2,1,V1) Plus(V3,V0,V2) Pi(V4) p(V3,[V4])"),
        ("(X ex p(X,Y)), q(X)", "V1,V0: p(V2,V1) q(V0)"),
        ("X = ^cc(^tree,^^)", "V0: =(V0,cc(tree,^))"),
        ("a ; G ; b -> ! ; fail", "V0: Or([1, 2, 3]) | a() | call(V0) | If456 | b() | Cut | False"),
        (r"\+ a, (b -> true)", ": If123 If456 | a() | False |  | b() |  | False"),
        (
            "X is 1/2, findall(pi, p(pi), _)",
            "V0: is(V0,1/2) Pi(V2) findall(V2,'$written'(p(pi)),V1)",
        ),
        ("X #= Y+1", "V0,V1: #=(V0,V1+1)"),
    ] {
        let term = read_term(text, Mode::Prolog4).unwrap();
        assert_eq!(show(&Clause::query(&term, Mode::Prolog4).unwrap()), expected, "{text}");
    }
    let term = read_term("X = cos(1+2), gt(X,_), dif(X,pi)", Mode::Iso).unwrap();
    let expected = "V0,V1: =(V0,cos(1+2)) gt(V0,V1) Dif(V0,pi)";
    assert_eq!(show(&Clause::goal(&term, Mode::Iso).unwrap()), expected);
}

#[test]
fn heads_hold_pseudo_terms_and_define_no_built_in_meaning() {
    let clause = |text, mode| Clause::from_term(&read_term(text, mode).unwrap(), mode);
    let expected = "V2: Conc(V2,V0,[V1]) q(V0)";
    assert_eq!(show(&clause("p(X o [C]) :- q(X)", Mode::Prolog4).unwrap()), expected);
    assert_eq!(show(&clause("size(a,b)", Mode::Iso).unwrap()), "a,b: ");
    let span = |start, end| Span { start, end };
    for (text, expected) in [
        ("X :- a", ClauseError::VariableHead(span(0, 1))),
        ("12", ClauseError::NumberHead(span(0, 2))),
        ("size(a,b)", ClauseError::RelationHead { relation: Relation::Size, span: span(0, 9) }),
        ("a, b", ClauseError::ControlHead { name: Atom::COMMA, arity: 2, span: span(0, 4) }),
        ("a --> b", ClauseError::GrammarRule(span(0, 7))),
        ("a :- b ; 1", ClauseError::NumberGoal(span(9, 10))),
        ("a :- b ex c", ClauseError::BadQuantifier(span(5, 6))),
    ] {
        assert_eq!(clause(text, Mode::Prolog4).unwrap_err(), expected);
    }
}

#[test]
fn a_shared_subterm_is_copied_once() {
    let mut term = Term::default();
    let leaf = term.atom(Atom::NIL);
    (0..100).fold(leaf, |part, _| term.compound(Atom::new("f"), &[part, part]));
    assert!(Clause::goal(&term, Mode::Prolog4).unwrap().terms.ids().len() < 200);
}

#[test]
fn files_are_decoded_and_written_back_as_they_were() {
    let text = "é('€').\r\nb.\rc.\nd.";
    let utf16 = |bytes: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    for bytes in [
        text.as_bytes().to_vec(),
        format!("\u{feff}{text}").into_bytes(),
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_be_bytes, "\u{feff}"),
        utf16(u16::to_le_bytes, ""),
        b"\xe9('\x80').\r\nb.\rc.\nd.".to_vec(),
    ] {
        let source = Source::decode("f", &bytes).unwrap();
        assert_eq!(source.text, "é('€').\nb.\nc.\nd.");
        assert_eq!(source.edited(&[]).unwrap(), bytes);
    }
    let edits = [(Span { start: 0, end: 1 }, "x\ny".to_owned())];
    assert_eq!(Source::new("f", "a\r\nb\n").edited(&edits).unwrap(), b"x\r\ny\r\nb\n");
    assert!(matches!(Source::decode("f", b"abcdef\0"), Err(SourceError::Binary { .. })));
    assert!(matches!(Source::decode("f", b"\xff\xfea"), Err(SourceError::Malformed { .. })));
    let mixed = Source::decode("f", b"\xc3\xa9.\r\xe9.");
    assert!(matches!(mixed, Err(SourceError::Mixed { line: 2, .. })));
    assert_eq!(Source::decode("f", b"\xab\xc9\xbb \xe9\xa0\xbb").unwrap().text, "«É» é\u{a0}»");
    let edits = [(Span::default(), "π".to_owned())];
    let latin = Source::decode("f", b"\xe9").unwrap();
    assert!(matches!(latin.edited(&edits), Err(SourceError::Unencodable { .. })));
}

#[test]
fn a_query_that_starts_with_a_bad_token_keeps_all_of_it() {
    for goal in [r"'a\qb'", "\"a\tb"] {
        let source = Source::new("t", format!(">> {goal}.\nfalse."));
        let transcript = transcript::Transcript::parse(&source).unwrap();
        assert_eq!(source.slice(transcript.queries().next().unwrap().goal), goal);
    }
}

#[test]
fn a_transcript_is_split_into_its_parts() {
    use transcript::{Item, Transcript};
    let text = "p(1).\n%! allow tighter\n%! first 2\n» a ; b. % c.\nX = ';' ; (a;b).\n\
        ?- q.\n\nq.\n>> r.\n\nfalse.\n%! solver other\n| ?- '";
    let source = Source::new("t", text);
    let transcript = Transcript::parse(&source).unwrap();
    let describe = |item: &Item| match item {
        Item::Program { span, .. } => source.slice(*span).to_owned(),
        Item::Query(query) => {
            let answers = query.expected.as_ref().map(|expected| {
                expected.answers.iter().map(|&span| source.slice(span)).collect::<Vec<_>>()
            });
            let (goal, notes) = (source.slice(query.goal), (query.allow_tighter, query.first));
            format!("{} {:?} {goal} {notes:?} {answers:?}", query.line, query.mode)
        }
    };
    assert_eq!(
        transcript.items.iter().map(describe).collect::<Vec<_>>(),
        [
            "p(1).",
            r#"4 Prolog4 a ; b (true, Some(2)) Some(["X = ';'", "(a;b)"])"#,
            "6 Iso q (false, None) None",
            "q.",
            "9 Prolog4 r (false, None) Some([])",
        ]
    );
    assert_eq!(transcript.foreign.unwrap().solver, "other");
    for (text, line, message) in [
        (">> a.\nfalse\n>> b.", 2, "expected a full stop"),
        ("\n%! alow tighter\n>> a.", 2, "this %! line is not understood"),
        (">> a.\n%! first 1", 2, "no query follows this line"),
    ] {
        let error = Transcript::parse(&Source::new("t", text)).unwrap_err();
        assert_eq!((error.line, error.message.as_str()), (line, message));
    }
}
