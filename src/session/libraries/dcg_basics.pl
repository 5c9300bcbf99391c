% library(dcg/basics): common non-terminals on lists of codes.

'$basics_while'(Type, Codes) --> [Code], { '$code_type'(Code, Type) }, !, { Codes = [Code|Rest] }, '$basics_while'(Type, Rest).
'$basics_while'(_, []) --> [].

blank --> [Code], { '$code_type'(Code, space) }.
blanks --> '$basics_while'(space, _).
white --> [Code], { '$code_type'(Code, white) }.
whites --> '$basics_while'(white, _).
nonblank(Code) --> [Code], { '$code_type'(Code, graph) }.
nonblanks(Codes) --> '$basics_while'(graph, Codes).
blanks_to_nl --> '$basics_while'(white, _), '$basics_eol'.
digit(Code) --> [Code], { '$code_type'(Code, digit) }.
digits(Codes) --> '$basics_while'(digit, Codes).
eol --> '$basics_eol'.
eos([], []).
remainder(Rest, Rest, []).
string(Codes, Before, After) :- '$append'(Codes, After, Before).
string_without(Ends, Codes) --> { '$text'(Ends, Atom), atom_codes(Atom, Barred) }, '$basics_until'(Barred, Codes).

'$basics_eol'(Before, After) :- ( Before = [10|Rest] -> true ; Before = [13, 10|Rest] -> true ; Before = [], Rest = [] ), After = Rest.

'$basics_until'(Barred, Codes) --> [Code], { \+ '$memberchk'(Code, Barred) }, !, { Codes = [Code|Rest] }, '$basics_until'(Barred, Rest).
'$basics_until'(_, []) --> [].

atom(Atom, Before, After) :- '$must_be'(callable, Atom, atom/3), atom_codes(Atom, Codes), '$append'(Codes, After, Before).
integer(Number) --> ( { nonvar(Number) } -> '$basics_spell'(Number) ; '$basics_signed'(Codes), { number_codes(Number, Codes) } ).
number(Number) --> ( { nonvar(Number) } -> '$basics_spell'(Number) ; '$basics_number'(Number) ).
float(Float) --> ( { nonvar(Float) } -> '$basics_spell'(Float) ; '$basics_number'(Number), { Float is float(Number) } ).

'$basics_spell'(Number, Before, After) :- number_codes(Number, Codes), '$append'(Codes, After, Before).

'$basics_signed'(Codes) -->
    ( [0'-] -> { Codes = [0'-|Digits] } ; [0'+] -> { Codes = Digits } ; { Codes = Digits } ),
    '$basics_while'(digit, Digits),
    { Digits \== [] }.

'$basics_number'(Number) -->
    '$basics_signed'(Whole),
    ( [0'.], '$basics_while'(digit, Fraction), { Fraction \== [] } -> [] ; { Fraction = [] } ),
    ( ( [0'e] ; [0'E] ), '$basics_signed'(Exponent) -> [] ; { Exponent = [] } ),
    {   Fraction == [], Exponent == [] -> number_codes(Number, Whole)
    ;   ( Exponent == [] -> Power = [0'0] ; Power = Exponent ),
        '$append'([Whole, [0'.], Fraction, [0'0, 0'e], Power], Codes), number_codes(Number, Codes)
    }.
