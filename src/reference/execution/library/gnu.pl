% What GNU Prolog has, and we after it.

nth(Index, List, X) :- '$nth'(Index, 1, List, X).

suffix(Suffix, List) :- append(_, Suffix, List).

number_atom(Number, Atom) :-
    (   var(Atom) -> number_codes(Number, Codes), '$atom_of'(Codes, Atom)
    ;   '$text'(Atom, Codes), number_codes(Number, Codes)
    ).

for(X, Low, High) :- '$usual'('$system'(gnu)), between(Low, High, X).
