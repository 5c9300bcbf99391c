% Looking into terms, atoms, the program and its settings.

unify_with_occurs_check(X, Y) :-
    ( acyclic_term(X-Y) -> X = Y, acyclic_term(X) ; X = Y ).

subsumes_term(General, Specific) :-
    \+ \+ (
        term_variables(Specific, Before),
        unify_with_occurs_check(General, Specific),
        term_variables(Before, After),
        Before == After
    ).

numbervars(Term, First, Next) :-
    '$must_be'(integer, First, numbervars/3),
    term_variables(Term, Variables),
    '$number_each'(Variables, First, Next).

'$number_each'([], Next, Next).
'$number_each'(['$VAR'(Number)|Variables], Number, Next) :-
    Following is Number + 1,
    '$number_each'(Variables, Following, Next).

atom_concat(Start, End, Whole) :-
    '$may_be'(atom, Start, atom_concat/3),
    '$may_be'(atom, End, atom_concat/3),
    '$may_be'(atom, Whole, atom_concat/3),
    (   nonvar(Start), nonvar(End) -> '$join'([Start, End], '', Whole)
    ;   var(Whole) -> throw(error(instantiation_error, atom_concat/3))
    ;   nonvar(End) -> sub_atom(Whole, Length, _, 0, End), sub_atom(Whole, 0, Length, _, Start)
    ;   sub_atom(Whole, 0, Length, _, Start), sub_atom(Whole, Length, _, 0, End)
    ).

sub_atom(Atom, Before, Length, After, Part) :-
    '$must_be'(atom, Atom, sub_atom/5),
    '$may_be'(atom, Part, sub_atom/5),
    '$may_be'(natural, Before, sub_atom/5),
    '$may_be'(natural, Length, sub_atom/5),
    '$may_be'(natural, After, sub_atom/5),
    atom_length(Atom, Total),
    ( nonvar(Part) -> atom_length(Part, Length) ; true ),
    (   nonvar(Before) -> true
    ;   nonvar(Length), nonvar(After) -> Before is Total - Length - After, Before >= 0
    ;   nonvar(Part) -> '$occurrences'(Atom, Part, Places), '$member'(Before, Places)
    ;   '$between'(0, Total, Before)
    ),
    Room is Total - Before,
    (   nonvar(Length) -> true
    ;   nonvar(After) -> Length is Room - After, Length >= 0
    ;   '$between'(0, Room, Length)
    ),
    After is Room - Length,
    After >= 0,
    '$slice'(Atom, Before, Length, Part).

atomic_list_concat(Parts, Whole) :- '$join'(Parts, '', Whole).

atomic_list_concat(Parts, Separator, Whole) :-
    (   \+ ground(Parts), atom(Whole), atom(Separator), Separator \== '' ->
        '$occurrences'(Whole, Separator, Places),
        atom_length(Separator, Width),
        '$split'(Places, 0, Width, Whole, Parts)
    ;   '$join'(Parts, Separator, Whole)
    ).

'$split'([], From, _, Whole, [Last]) :- sub_atom(Whole, From, _, 0, Last).
'$split'([Place|Places], From, Width, Whole, Parts) :-
    (   Place < From -> Next = From, Parts = Rest
    ;   Length is Place - From, Next is Place + Width,
        '$slice'(Whole, From, Length, Part), Parts = [Part|Rest]
    ),
    '$split'(Places, Next, Width, Whole, Rest).

number_atom(Number, Atom) :-
    (   var(Atom) -> number_codes(Number, Codes), atom_codes(Atom, Codes)
    ;   atom_codes(Atom, Codes), number_codes(Number, Codes)
    ).

atom_number(Atom, Number) :- catch('$number_atom'(Number, Atom), error(syntax_error(_), _), fail).

name(Term, Codes) :-
    (   number(Term) -> number_codes(Term, Spelling), Codes = Spelling
    ;   nonvar(Term) -> atom_codes(Term, Codes)
    ;   atom_codes(Atom, Codes), ( atom_number(Atom, Number) -> Term = Number ; Term = Atom )
    ).

dynamic(Predicates) :-
    '$must_be'(callable, Predicates, (dynamic)/1),
    (   Predicates == [] -> true
    ;   ( Predicates = (First, Others) ; Predicates = [First|Others] ) -> dynamic(First), dynamic(Others)
    ;   Predicates = Name//Count -> Arity is Count + 2, '$make_dynamic'(Name/Arity)
    ;   '$make_dynamic'(Predicates)
    ).

% The clauses of any predicate may lie apart.
discontiguous(_).

retractall(Head) :-
    '$must_be'(callable, Head, retractall/1),
    functor(Head, Name, Arity),
    '$make_dynamic'(Name/Arity),
    \+ ( retract((Head :- _)), fail ).

current_predicate(Indicator) :-
    (   \+ \+ (
            Indicator = Name/Arity,
            ( var(Name) ; atom(Name) ),
            ( var(Arity) ; integer(Arity) )
        ) -> '$own_predicates'(All), '$member'(Indicator, All)
    ;   throw(error(type_error(predicate_indicator, Indicator), current_predicate/1))
    ).

current_prolog_flag(Flag, Value) :-
    '$may_be'(atom, Flag, current_prolog_flag/2),
    '$flags'(Flags),
    (   var(Flag) -> '$member'(Flag-Value, Flags)
    ;   '$member'(Flag-Current, Flags) -> Value = Current
    ;   throw(error(domain_error(prolog_flag, Flag), current_prolog_flag/2))
    ).

current_op(Priority, Specifier, Name) :-
    '$may_be'(atom, Name, current_op/3),
    (   nonvar(Priority), \+ ( integer(Priority), Priority >= 0, Priority =< 1200 ) ->
        throw(error(domain_error(operator_priority, Priority), current_op/3))
    ;   nonvar(Specifier), \+ '$member'(Specifier, [fx, fy, xfx, xfy, yfx, xf, yf]) ->
        throw(error(domain_error(operator_specifier, Specifier), current_op/3))
    ;   '$operators'(All), '$member'(op(Priority, Specifier, Name), All)
    ).

% Milliseconds of wall time, since the first such call and since the last.
statistics(Key, [Now, Since]) :-
    '$must_be'(atom, Key, statistics/2),
    (   '$memberchk'(Key, [runtime, cputime, real_time, walltime]) -> '$milliseconds'(Time)
    ;   throw(error(domain_error(statistics_key, Key), statistics/2))
    ),
    ( retract('$last_time'(Last)) -> true ; Last = 0 ),
    assertz('$last_time'(Time)),
    Now = Time,
    Since is Time - Last.
