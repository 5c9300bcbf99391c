//! Reading and writing on the standard streams. The forms without a stream are in the library.

use super::text::Spelling;
use super::{Native, Natives, atom_text, require};
use crate::engine::log::Log;
use crate::engine::machine::exception::{Exception, atom};
use crate::engine::machine::streams::Stream;
use crate::engine::machine::{Done, Machine, Program};
use crate::engine::store::{Cell, Snapshot};
use crate::syntax::{Atom, Extent, Reader, Source, Term, WriteOptions, clause_extent};

impl<'a, L: Log> Natives<'a, L> {
    pub const IO: &'a [Native<L>] = &[
        ("current_input", 1, |m, _| m.give_stream(Stream::Input)),
        ("current_output", 1, |m, p| m.give_stream(p.streams.current_output)),
        ("set_input", 1, |m, _| m.input()),
        ("set_output", 1, |m, p| m.output().map(|stream| p.streams.current_output = stream)),
        ("close", 1, |m, _| m.stream(m.argument(0)).map(drop)),
        ("open", 4, |m, _| {
            Err(Exception::Permission("open", "source_sink", m.bound(m.argument(0))?).into())
        }),
        ("flush_output", 1, |m, p| m.output().and_then(|_| Ok(p.streams.flush()?))),
        ("put_char", 2, |m, p| m.put(Spelling::Chars, p)),
        ("put_code", 2, |m, p| m.put(Spelling::Codes, p)),
        ("write_term", 3, |m, p| m.write_term(p)),
        ("format", 3, |m, p| m.format_to(p)),
        ("$begin_capture", 0, |_, p| {
            p.streams.begin_capture();
            Ok(())
        }),
        ("$end_capture", 1, |m, p| {
            let text = m.new_atom(&p.streams.end_capture())?;
            m.give(0, text)
        }),
        ("get_char", 2, |m, p| m.get_character(Spelling::Chars, true, p)),
        ("get_code", 2, |m, p| m.get_character(Spelling::Codes, true, p)),
        ("peek_char", 2, |m, p| m.get_character(Spelling::Chars, false, p)),
        ("peek_code", 2, |m, p| m.get_character(Spelling::Codes, false, p)),
        ("at_end_of_stream", 1, |m, p| {
            m.input()?;
            require(p.streams.input(&m.store.alarm, |text| !text.is_empty())?.is_empty())
        }),
        ("read_term", 3, |m, p| m.read_term(p)),
    ];
}

impl<L: Log> Machine<L> {
    fn stream(&self, term: Cell) -> Done<Stream> {
        let name =
            atom_text(self.bound(term)?).ok_or(Exception::Domain("stream_or_alias", term))?;
        let stream = Stream::ALL.into_iter().find(|stream| stream.name() == name);
        Ok(stream.ok_or(Exception::Existence("stream", term))?)
    }

    fn give_stream(&mut self, stream: Stream) -> Done {
        let given = self.argument(0);
        self.optional(given, Self::stream).map_err(|_| Exception::Domain("stream", given))?;
        self.give(0, atom(stream.name()))
    }

    fn input(&self) -> Done {
        match self.stream(self.argument(0))? {
            Stream::Input => Ok(()),
            _ => Err(Exception::Permission("input", "stream", self.argument(0)).into()),
        }
    }

    fn output(&self) -> Done<Stream> {
        match self.stream(self.argument(0))? {
            Stream::Input => {
                Err(Exception::Permission("output", "stream", self.argument(0)).into())
            }
            stream => Ok(stream),
        }
    }

    /// `format/3`, on a stream, or into `atom(A)`, `string(A)`, `codes(Cs)` or `chars(Cs)`.
    fn format_to(&mut self, program: &mut Program) -> Done {
        let Some((sink, result)) = self.option(self.argument(0))? else {
            let stream = self.output()?;
            let text = self.format(program.streams.column(stream), program)?;
            return Ok(program.streams.write(stream, &text)?);
        };
        let text = self.format(0, program)?;
        let text = match sink {
            "atom" | "string" => self.new_atom(&text)?,
            "codes" => self.spelling(&text, Spelling::Codes)?,
            "chars" => self.spelling(&text, Spelling::Chars)?,
            _ => return Err(Exception::Domain("output_sink", self.argument(0)).into()),
        };
        self.equate(result, text)
    }

    fn put(&mut self, spelling: Spelling, program: &mut Program) -> Done {
        let (stream, character) = (self.output()?, self.character(self.argument(1), spelling)?);
        Ok(program.streams.write(stream, character.encode_utf8(&mut [0; 4]))?)
    }

    /// The name and the argument of an option.
    fn option(&self, option: Cell) -> Done<Option<(&'static str, Cell)>> {
        let option = self.bound(option)?;
        let functor = self.store.functor_of(option).filter(|functor| functor.arity() == 1);
        Ok(functor.map(|it| (it.name().name(), self.store.argument(option.address(), 0))))
    }

    fn write_term(&mut self, program: &mut Program) -> Done {
        let (stream, mut options) = (self.output()?, WriteOptions::default());
        for option in self.list(self.argument(2))? {
            let unknown = || Exception::Domain("write_option", option);
            let (name, value) = self.option(option)?.ok_or_else(unknown)?;
            let flag = match name {
                "priority" => {
                    let priority =
                        u16::try_from(self.integer(value)?).ok().filter(|&it| it <= 1200);
                    options.priority = priority.ok_or_else(unknown)?;
                    continue;
                }
                "spacing" => {
                    let styles = ["standard", "next_argument"];
                    let style = styles.iter().position(|&it| Some(it) == atom_text(value));
                    options.spacing = style.ok_or_else(unknown)? == 1;
                    continue;
                }
                "quoted" => &mut options.quoted,
                "ignore_ops" => &mut options.ignore_ops,
                "numbervars" => &mut options.numbervars,
                _ => return Err(unknown().into()),
            };
            *flag =
                atom_text(self.bound(value)?).and_then(|it| it.parse().ok()).ok_or_else(unknown)?;
        }
        let text = self.text_of(self.argument(1), options, program)?;
        Ok(program.streams.write(stream, &text)?)
    }

    fn get_character(&mut self, spelling: Spelling, consumes: bool, program: &mut Program) -> Done {
        self.input()?;
        let next =
            program.streams.input(&self.store.alarm, |text| !text.is_empty())?.chars().next();
        program.streams.consume(next.filter(|_| consumes).map_or(0, char::len_utf8));
        let result = match (next, spelling) {
            (Some(character), _) => self.character_cell(character, spelling)?,
            (None, Spelling::Chars) => atom("end_of_file"),
            (None, Spelling::Codes) => self.store.number_cell((-1).into()),
        };
        self.give(1, result)
    }

    fn next_term(&self, program: &mut Program) -> Done<Option<Term>> {
        let mode = self.query.mode;
        let end_in = |text: &str| match clause_extent(text, mode) {
            Extent::Complete(end) => Some(end),
            Extent::Blank | Extent::Partial => None,
        };
        // Only a line with a full stop or a quote can complete a clause.
        let may_end = |text: &str| {
            text.trim_end().rsplit('\n').next().is_some_and(|it| it.contains(['.', '\'', '"', '`']))
        };
        let text = program
            .streams
            .input(&self.store.alarm, |text| may_end(text) && end_in(text).is_some())?;
        let end = end_in(text).unwrap_or(text.len());
        let source = Source::new("<stdin>", &text[..end]);
        let line_end = usize::from(text[end..].starts_with('\n'));
        program.streams.consume(end + line_end);
        let read = Reader::new(&source).read(&program.operators.in_mode(mode));
        Ok(read.transpose().map_err(|error| Exception::Syntax(error.message.clone()))?)
    }

    fn read_term(&mut self, program: &mut Program) -> Done {
        self.input()?;
        let mut wanted = Vec::new();
        for option in self.list(self.argument(2))? {
            let known = self
                .option(option)?
                .filter(|it| matches!(it.0, "variables" | "variable_names" | "singletons"));
            wanted.push(known.ok_or(Exception::Domain("read_option", option))?);
        }
        let term = self.next_term(program)?.unwrap_or_else(|| {
            let mut end = Term::default();
            end.atom(Atom::new("end_of_file"));
            end
        });
        let start = self.store.push_snapshot(&Snapshot::of_term(&term));
        let uses = term.occurrences();
        for (option, result) in wanted {
            let variables = (start + 1..).map(Cell::reference).zip(term.variables()).zip(&uses);
            let entries = variables.filter_map(|((variable, name), &uses)| match option {
                "variables" => Some(variable),
                _ if name == "_" || (option == "singletons" && uses > 1) => None,
                _ => Some(self.store.push_compound(Atom::EQUALS, &[atom(name), variable])),
            });
            let entries: Vec<_> = entries.collect();
            let list = self.store.push_list(&entries, Cell::NIL);
            self.equate(result, list)?;
        }
        self.give(1, self.store.deref(Cell::reference(start)))
    }
}
