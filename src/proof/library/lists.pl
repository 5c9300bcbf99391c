% The usual list library. A program may define any of these for itself.

append([], List, List).
append([Head|Tail], List, [Head|Rest]) :- append(Tail, List, Rest).

append(Lists, List) :- '$append_all'(Lists, List).

'$append_all'([], []).
'$append_all'([First|Others], List) :- append(First, Rest, List), '$append_all'(Others, Rest).

% The tail comes first, so that the last element leaves no choice.
member(X, [Head|Tail]) :- '$member'(Tail, Head, X).

'$member'(_, X, X).
'$member'([Head|Tail], _, X) :- '$member'(Tail, Head, X).

memberchk(X, List) :- member(X, List), !.

length(List, Length) :-
    '$may_be'(natural, Length, length/2),
    '$skip_list'(List, Known, Rest),
    (   Rest == [] -> Length = Known
    ;   nonvar(Rest) -> throw(error(type_error(list, List), length/2))
    ;   nonvar(Length) -> Missing is Length - Known, Missing >= 0, '$fresh_list'(Missing, Rest)
    ;   Rest \== Length, '$grow'(Rest, Known, Length)
    ).

'$grow'([], Length, Length).
'$grow'([_|Rest], Known, Length) :- Next is Known + 1, '$grow'(Rest, Next, Length).

reverse(List, Reversed) :- '$reverse'(List, Reversed, [], Reversed).

% The second argument keeps the lengths in step, so that either list may be the unknown one.
'$reverse'([], [], Reversed, Reversed).
'$reverse'([Head|Tail], [_|Pace], Done, Reversed) :- '$reverse'(Tail, Pace, [Head|Done], Reversed).

nth0(Index, List, X) :- '$nth'(Index, 0, List, X, nth0/3).
nth1(Index, List, X) :- '$nth'(Index, 1, List, X, nth1/3).
nth(Index, List, X) :- '$nth'(Index, 1, List, X, nth/3).

'$nth'(Index, First, List, X, Context) :-
    (   var(Index) -> List = [Head|Tail], '$search'(Tail, Head, X, First, Index)
    ;   '$must_be'(integer, Index, Context), Skipped is Index - First, Skipped >= 0, '$at'(Skipped, List, X)
    ).

'$search'(_, X, X, Index, Index).
'$search'([Head|Tail], _, X, Here, Index) :- Next is Here + 1, '$search'(Tail, Head, X, Next, Index).

'$at'(Skipped, [Head|Tail], X) :-
    ( Skipped =:= 0 -> X = Head ; Fewer is Skipped - 1, '$at'(Fewer, Tail, X) ).

last([Head|Tail], Last) :- '$last'(Tail, Head, Last).

'$last'([], Last, Last).
'$last'([Head|Tail], _, Last) :- '$last'(Tail, Head, Last).

select(X, [X|Rest], Rest).
select(X, [Head|Tail], [Head|Rest]) :- select(X, Tail, Rest).

permutation(List, Permuted) :- same_length(List, Permuted), '$permute'(List, Permuted).

'$permute'([], []).
'$permute'([First|Others], [Head|Tail]) :- select(Head, [First|Others], Rest), '$permute'(Rest, Tail).

same_length([], []).
same_length([_|Xs], [_|Ys]) :- same_length(Xs, Ys).

prefix(Prefix, List) :- append(Prefix, _, List).
suffix(Suffix, List) :- append(_, Suffix, List).

delete([], _, []).
delete([Head|Tail], X, Kept) :-
    ( Head == X -> Kept = Rest ; Kept = [Head|Rest] ),
    delete(Tail, X, Rest).

subtract([], _, []).
subtract([Head|Tail], Removed, Kept) :-
    ( memberchk(Head, Removed) -> Kept = Rest ; Kept = [Head|Rest] ),
    subtract(Tail, Removed, Rest).

flatten(Nested, Flat) :-
    ( acyclic_term(Nested) -> true ; throw(error(type_error(acyclic_term, Nested), flatten/2)) ),
    '$flatten'(Nested, Leaves, []),
    Flat = Leaves.

'$flatten'(Term, Flat, Rest) :-
    (   Term == [] -> Flat = Rest
    ;   nonvar(Term), Term = [Head|Tail] -> '$flatten'(Head, Flat, Middle), '$flatten'(Tail, Middle, Rest)
    ;   Flat = [Term|Rest]
    ).

numlist(Low, High, List) :- findall(X, '$between'(Low, High, X), List).

sum_list(List, Sum) :- '$sum'(List, 0, Sum).

'$sum'([], Sum, Sum).
'$sum'([X|Xs], Before, Sum) :- After is Before + X, '$sum'(Xs, After, Sum).

max_list([First|Others], Max) :- '$max'(Others, First, Max).

'$max'([], Best, Max) :- Max is Best.
'$max'([X|Xs], Before, Max) :- After is max(Before, X), '$max'(Xs, After, Max).

min_list([First|Others], Min) :- '$min'(Others, First, Min).

'$min'([], Best, Min) :- Min is Best.
'$min'([X|Xs], Before, Min) :- After is min(Before, X), '$min'(Xs, After, Min).

pairs_keys_values([], [], []).
pairs_keys_values([Key-Value|Pairs], [Key|Keys], [Value|Values]) :- pairs_keys_values(Pairs, Keys, Values).

pairs_keys(Pairs, Keys) :- pairs_keys_values(Pairs, Keys, _).
pairs_values(Pairs, Values) :- pairs_keys_values(Pairs, _, Values).

maplist(Goal, As) :- '$map'(As, Goal).
maplist(Goal, As, Bs) :- '$map'(As, Bs, Goal).
maplist(Goal, As, Bs, Cs) :- '$map'(As, Bs, Cs, Goal).
maplist(Goal, As, Bs, Cs, Ds) :- '$map'(As, Bs, Cs, Ds, Goal).

'$map'([], _).
'$map'([A|As], Goal) :- call(Goal, A), '$map'(As, Goal).
'$map'([], [], _).
'$map'([A|As], [B|Bs], Goal) :- call(Goal, A, B), '$map'(As, Bs, Goal).
'$map'([], [], [], _).
'$map'([A|As], [B|Bs], [C|Cs], Goal) :- call(Goal, A, B, C), '$map'(As, Bs, Cs, Goal).
'$map'([], [], [], [], _).
'$map'([A|As], [B|Bs], [C|Cs], [D|Ds], Goal) :- call(Goal, A, B, C, D), '$map'(As, Bs, Cs, Ds, Goal).

foldl(Goal, List, First, Last) :- '$fold'(List, Goal, First, Last).

'$fold'([], _, Last, Last).
'$fold'([X|Xs], Goal, Before, Last) :- call(Goal, X, Before, After), '$fold'(Xs, Goal, After, Last).

include(Goal, List, Kept) :- '$divide'(List, Goal, Kept, _).
exclude(Goal, List, Kept) :- '$divide'(List, Goal, _, Kept).

'$divide'([], _, [], []).
'$divide'([X|Xs], Goal, Yes, No) :-
    ( call(Goal, X) -> Yes = [X|Ys], No = Ns ; Yes = Ys, No = [X|Ns] ),
    '$divide'(Xs, Goal, Ys, Ns).
