% What GNU Prolog has, and we after it.

nth(Index, List, X) :- '$nth'(Index, 1, List, X).

suffix(Suffix, List) :- append(_, Suffix, List).

number_atom(Number, Atom) :-
    (   var(Atom) -> number_codes(Number, Codes), '$atom_of'(Codes, Atom)
    ;   '$text'(Atom, Codes), number_codes(Number, Codes)
    ).

sublist(List, List) :- '$usual'('$system'(gnu)).
sublist(Sub, [Head|Tail]) :- '$sublist'(Tail, Head, Sub).

'$sublist'(Sub, _, Sub).
'$sublist'([Head|Tail], _, Sub) :- '$sublist'(Tail, Head, Sub).
'$sublist'([Head|Tail], X, [X|Sub]) :- '$sublist'(Tail, Head, Sub).

for(X, Low, High) :- '$usual'('$system'(gnu)), between(Low, High, X).
