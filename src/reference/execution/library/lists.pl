% The list predicates that every system has.

append([], List, List).
append([Head|Tail], List, [Head|Rest]) :- append(Tail, List, Rest).

member(X, [X|_]).
member(X, [_|Tail]) :- member(X, Tail).

memberchk(X, List) :- member(X, List), !.

reverse(List, Reversed) :- '$same_length'(List, Reversed), '$reverse'(List, [], Reversed).

'$reverse'([], Reversed, Reversed).
'$reverse'([Head|Tail], Done, Reversed) :- '$reverse'(Tail, [Head|Done], Reversed).

'$same_length'([], []).
'$same_length'([_|Xs], [_|Ys]) :- '$same_length'(Xs, Ys).

nth0(Index, List, X) :- '$nth'(Index, 0, List, X).
nth1(Index, List, X) :- '$nth'(Index, 1, List, X).

'$nth'(Index, First, List, X) :-
    (   var(Index) -> '$position'(List, X, First, Index)
    ;   '$usual'('$natural'(Index)), Skipped is Index - First, '$fresh'(Skipped, Before), append(Before, [X|_], List)
    ).

'$position'([X|_], X, Index, Index).
'$position'([_|Tail], X, Here, Index) :- Next is Here + 1, '$position'(Tail, X, Next, Index).

last(List, Last) :- append(_, [Last], List).

select(X, [X|Rest], Rest).
select(X, [Head|Tail], [Head|Rest]) :- select(X, Tail, Rest).

permutation(List, Permuted) :- '$same_length'(List, Permuted), '$permute'(List, Permuted).

'$permute'([], []).
'$permute'(List, [Head|Tail]) :- select(Head, List, Rest), '$permute'(Rest, Tail).

prefix(Prefix, List) :- append(Prefix, _, List).

subtract(List, Removed, Kept) :- '$usual'(is_list(List)), '$subtract'(List, Removed, Found), Kept = Found.

'$subtract'([], _, []).
'$subtract'([Head|Tail], Removed, Kept) :-
    ( memberchk(Head, Removed) -> Kept = Rest ; Kept = [Head|Rest] ),
    '$subtract'(Tail, Removed, Rest).

% SWI-Prolog removes what unifies, and the others what is identical.
delete(List, X, Kept) :- '$usual'(is_list(List)), '$delete'(List, X, Kept).

'$delete'([], _, []).
'$delete'([Head|Tail], X, Kept) :-
    ( ( '$system'(swi) -> \+ Head \= X ; Head == X ) -> Kept = Rest ; Kept = [Head|Rest] ),
    '$delete'(Tail, X, Rest).

flatten(Nested, Flat) :-
    '$usual'(( acyclic_term(Nested), ( var(Flat) ; ground(Nested) ) )),
    '$flatten'(Nested, Leaves, []),
    Flat = Leaves.

'$flatten'(Term, Flat, Rest) :-
    (   '$is_nil'(Term) -> Flat = Rest
    ;   compound(Term), Term = [Head|Tail] -> '$flatten'(Head, Flat, Middle), '$flatten'(Tail, Middle, Rest)
    ;   Flat = [Term|Rest]
    ).

sum_list(List, Sum) :- '$usual'(is_list(List)), '$sum'(List, 0, Sum).

'$sum'([], Sum, Sum).
'$sum'([X|Xs], Before, Sum) :- After is Before + X, '$sum'(Xs, After, Sum).

max_list(List, Max) :- '$extreme'(List, max, Max).
min_list(List, Min) :- '$extreme'(List, min, Min).

'$extreme'(List, Function, Best) :- '$usual'(is_list(List)), List = [First|Others], '$best'(Others, Function, First, Best).

'$best'([], _, Last, Best) :- '$usual'(number(Last)), Best = Last.
'$best'([X|Xs], Function, Before, Best) :-
    '$usual'(( number(Before), number(X) )),
    Both =.. [Function, Before, X], After is Both,
    '$best'(Xs, Function, After, Best).

maplist(_, []).
maplist(Goal, [A|As]) :- call(Goal, A), maplist(Goal, As).

maplist(_, [], []).
maplist(Goal, [A|As], [B|Bs]) :- call(Goal, A, B), maplist(Goal, As, Bs).

maplist(_, [], [], []).
maplist(Goal, [A|As], [B|Bs], [C|Cs]) :- call(Goal, A, B, C), maplist(Goal, As, Bs, Cs).

maplist(_, [], [], [], []).
maplist(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds]) :- call(Goal, A, B, C, D), maplist(Goal, As, Bs, Cs, Ds).
