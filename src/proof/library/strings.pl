% Text. There is no type of strings: these take any text, and give an atom where others give a string.

% The atom of an atomic term, or of a list of characters or of codes.
'$text'(Text, Atom) :-
    (   var(Text) -> throw(error(instantiation_error, _))
    ;   Text == [] -> Atom = ''
    ;   Text = [First|_] -> ( integer(First) -> atom_codes(Atom, Text) ; atom_chars(Atom, Text) )
    ;   '$join'([Text], '', Atom)
    ).

'$text_if_known'(Text, Atom) :- ( var(Text) -> Atom = Text ; '$text'(Text, Atom) ).

string_chars(Text, Chars) :- ( var(Text) -> '$text'(Chars, Text) ; '$text'(Text, Atom), atom_chars(Atom, Chars) ).
string_codes(Text, Codes) :- ( var(Text) -> '$text'(Codes, Text) ; '$text'(Text, Atom), atom_codes(Atom, Codes) ).
string_length(Text, Length) :- '$text'(Text, Atom), atom_length(Atom, Length).
string_to_atom(Text, Atom) :- atom_string(Atom, Text).
text_to_string(Text, Atom) :- '$text'(Text, Atom).

atom_string(Term, Text) :-
    ( var(Term) -> '$text'(Text, Term) ; '$text'(Term, Atom), '$text_if_known'(Text, Given), Given = Atom ).

number_string(Number, Text) :-
    ( var(Text) -> '$text'(Number, Text) ; split_string(Text, '', ' \t\n', [Atom]), '$atom_number'(Atom, Number) ).

string_concat(Start, End, Whole) :- '$maplist'('$text_if_known', [Start, End, Whole], [A, B, C]), atom_concat(A, B, C).

sub_string(Text, Before, Length, After, Part) :-
    '$text'(Text, Atom), '$text_if_known'(Part, Sub), sub_atom(Atom, Before, Length, After, Sub).

upcase_atom(Text, Upper) :- '$text'(Text, Atom), '$cases'(Atom, _, Upper).
downcase_atom(Text, Lower) :- '$text'(Text, Atom), '$cases'(Atom, Lower, _).
string_upper(Text, Upper) :- upcase_atom(Text, Upper).
string_lower(Text, Lower) :- downcase_atom(Text, Lower).

split_string(Text, Separators, Padding, Parts) :-
    '$maplist'('$string_chars', [Text, Separators, Padding], [Chars, Cuts, Pads]),
    '$stripped'(Pads, Chars, Inner),
    '$fields'(Inner, Cuts, Fields),
    '$maplist'('$stripped'(Pads), Fields, Bare),
    '$maplist'('$text', Bare, Atoms),
    '$maplist'('$text_if_known_as', Atoms, Parts).

'$text_if_known_as'(Atom, Text) :- '$text_if_known'(Text, Given), Given = Atom.

'$fields'([], _, [[]]).
'$fields'([Char|Chars], Cuts, Fields) :-
    '$fields'(Chars, Cuts, [Field|Later]),
    ( '$memberchk'(Char, Cuts) -> Fields = [[], Field|Later] ; Fields = [[Char|Field]|Later] ).

'$stripped'(Pads, Chars, Bare) :-
    '$unpadded'(Chars, Pads, Tail), '$reverse'(Tail, Backward), '$unpadded'(Backward, Pads, Core), '$reverse'(Core, Bare).

'$unpadded'(Chars, Pads, Rest) :- ( Chars = [Char|Tail], '$memberchk'(Char, Pads) -> '$unpadded'(Tail, Pads, Rest) ; Rest = Chars ).

term_to_atom(Term, Text) :-
    ( var(Text) -> '$format'(atom(Text), '~q', [Term]) ; '$text'(Text, Atom), '$read_text'(Atom, Term) ).

term_string(Term, Text) :- term_to_atom(Term, Text).

% An unknown character is looked for among those of Latin-1.
char_type(Char, Type) :- '$character_of_type'(Char, char, Type).
code_type(Code, Type) :- '$character_of_type'(Code, code, Type).

'$character_of_type'(Given, Spelling, Type) :-
    (   var(Given) -> '$between'(0, 255, Code), char_code(Char, Code), '$spelt'(Spelling, Char, Given)
    ;   integer(Given) -> char_code(Char, Given)
    ;   '$text'(Given, Char)
    ),
    '$has_type'(Type, Char, Spelling).

'$spelt'(char, Char, Char).
'$spelt'(code, Char, Code) :- char_code(Char, Code).

'$has_type'(Type, Char, Spelling) :-
    '$must_be'(callable, Type, char_type/2),
    '$cases'(Char, Lower, Upper),
    (   Type = digit(Weight) -> '$is_of_class'(Char, digit), '$atom_number'(Char, Weight)
    ;   Type = upper(Other) -> Char \== Lower, '$spelt'(Spelling, Lower, Other)
    ;   Type = lower(Other) -> Char \== Upper, atom_length(Upper, 1), '$spelt'(Spelling, Upper, Other)
    ;   Type = to_lower(Other) -> '$spelt'(Spelling, Lower, Other)
    ;   Type = to_upper(Other) -> '$spelt'(Spelling, Upper, Other)
    ;   '$is_of_class'(Char, Type)
    ).

with_output_to(Sink, Goal) :-
    '$must_be'(callable, Sink, with_output_to/2),
    '$begin_capture',
    ( catch(Goal, Ball, true) -> Succeeded = true ; Succeeded = false ),
    '$end_capture'(Atom),
    ( nonvar(Ball) -> throw(Ball) ; Succeeded == true ),
    '$format'(Sink, '~a', [Atom]).

writeln(Stream, Term) :- write(Stream, Term), nl(Stream).
tab(Stream, Width) :- Count is max(0, Width), '$format'(Stream, '~*c', [Count, 32]).
ansi_format(_, Pattern, Arguments) :- '$format'(Pattern, Arguments).

concat_atom(Parts, Whole) :- '$atomic_list_concat'(Parts, Whole).
concat_atom(Parts, Separator, Whole) :- '$atomic_list_concat'(Parts, Separator, Whole).

read_line_to_codes(Stream, Line) :-
    get_code(Stream, Code),
    ( Code < 0 -> Line = end_of_file ; '$rest_of_line'(Code, Stream, Codes), Line = Codes ).

'$rest_of_line'(Code, Stream, Codes) :-
    (   ( Code < 0 ; Code =:= 10 ) -> Codes = []
    ;   get_code(Stream, Next),
        ( Code =:= 13, Next =:= 10 -> Codes = [] ; Codes = [Code|Rest], '$rest_of_line'(Next, Stream, Rest) )
    ).

read_line_to_string(Stream, Line) :- read_line_to_codes(Stream, Codes), '$text'(Codes, Line).

% The names of Edinburgh Prolog.
get0(Code) :- get_code(Code).
get(Code) :- get_code(Next), ( Next >= 0, Next =< 32 -> get(Code) ; Code = Next ).
put(Char) :- ( atom(Char) -> put_char(Char) ; Code is Char, put_code(Code) ).
ttyflush :- flush_output.
