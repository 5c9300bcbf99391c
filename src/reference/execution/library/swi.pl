% What SWI-Prolog's libraries add. Scryer and Trealla have a part of it.

time(Goal) :- call(Goal).

sumlist(List, Sum) :- sum_list(List, Sum).

plus(X, Y, Z) :-
    (   integer(X), integer(Y) -> Z is X + Y
    ;   integer(X), integer(Z) -> Y is Z - X
    ;   '$usual'(( integer(Y), integer(Z) )), X is Z - Y
    ).

nth0(Index, List, X, Rest) :- '$nth_and_rest'(Index, 0, List, X, Rest).
nth1(Index, List, X, Rest) :- '$nth_and_rest'(Index, 1, List, X, Rest).

'$nth_and_rest'(Index, First, List, X, Rest) :-
    (   var(Index) -> '$position_and_rest'(List, X, Rest, First, Index)
    ;   '$usual'('$natural'(Index)), Skipped is Index - First, '$fresh'(Skipped, Before),
        append(Before, [X|After], List), append(Before, After, Rest)
    ).

'$position_and_rest'([X|Rest], X, Rest, Index, Index).
'$position_and_rest'([Head|Tail], X, [Head|Rest], Here, Index) :-
    Next is Here + 1,
    '$position_and_rest'(Tail, X, Rest, Next, Index).

nextto(X, Y, List) :- append(_, [X, Y|_], List).

selectchk(X, List, Rest) :- select(X, List, Found), !, Rest = Found.

select(X, [X|Rest], Y, [Y|Rest]).
select(X, [Head|Xs], Y, [Head|Ys]) :- select(X, Xs, Y, Ys).

list_to_set(List, Set) :- '$usual'(is_list(List)), '$first_occurrences'(List, Set).

'$first_occurrences'([], []).
'$first_occurrences'([X|Xs], [X|Set]) :- '$without'(Xs, X, Others), '$first_occurrences'(Others, Set).

'$without'([], _, []).
'$without'([Head|Tail], X, Kept) :- ( Head == X -> Kept = Rest ; Kept = [Head|Rest] ), '$without'(Tail, X, Rest).

intersection(List, Other, Common) :- subtract(List, Other, Apart), '$usual'(ground(List-Other)), subtract(List, Apart, Common).

union(List, Other, Union) :- subtract(List, Other, Apart), append(Apart, Other, Union).

max_member(Max, List) :- msort(List, Sorted), last(Sorted, Max).
min_member(Min, List) :- msort(List, [Min|_]).

sort(Key, Order, List, Sorted) :-
    '$usual'(( '$natural'(Key), atom(Order), member(Order, [@<, @=<, @>, @>=]), is_list(List) )),
    '$by_key'(List, Key, Pairs),
    keysort(Pairs, Ascending),
    '$groups'(Ascending, Groups),
    ( member(Order, [@<, @=<]) -> InOrder = Groups ; reverse(Groups, InOrder) ),
    '$ungrouped'(InOrder, Order, Sorted).

'$by_key'([], _, []).
'$by_key'([X|Xs], Rank, [Key-X|Pairs]) :-
    ( Rank =:= 0 -> Key = X ; '$usual'(arg(Rank, X, Key)) ),
    '$by_key'(Xs, Rank, Pairs).

'$ungrouped'([], _, []).
'$ungrouped'([_-[First|Others]|Groups], Order, [First|List]) :-
    ( member(Order, [@<, @>]) -> List = Rest ; append(Others, Rest, List) ),
    '$ungrouped'(Groups, Order, Rest).

partition(Goal, List, Yes, No) :- '$partition'(List, Goal, Yes, No).

foldl(_, [], [], Last, Last).
foldl(Goal, [X|Xs], [Y|Ys], Before, Last) :- call(Goal, X, Y, Before, After), foldl(Goal, Xs, Ys, After, Last).

maplist(_, [], [], [], [], []).
maplist(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es]) :- call(Goal, A, B, C, D, E), maplist(Goal, As, Bs, Cs, Ds, Es).

transpose(Rows, Columns) :-
    '$usual'(( is_list(Rows), \+ ( member(Row, Rows), \+ is_list(Row) ) )),
    ( Rows = [First|_] -> '$columns'(First, Rows, Columns) ; Columns = [] ).

'$columns'([], Rows, []) :- '$usual'(\+ member([_|_], Rows)).
'$columns'([_|Width], Rows, [Column|Columns]) :-
    '$usual'(\+ member([], Rows)),
    '$heads'(Rows, Column, Rest),
    '$columns'(Width, Rest, Columns).

'$heads'([], [], []).
'$heads'([[Head|Tail]|Rows], [Head|Heads], [Tail|Tails]) :- '$heads'(Rows, Heads, Tails).

% A lambda is copied before each call, or when its clause is compiled. The two agree only if it has
% no variable but its parameters and those that are declared free.
'>>'(Parameters, Body, A) :- '$apply'(Parameters, Body, [A]).
'>>'(Parameters, Body, A, B) :- '$apply'(Parameters, Body, [A, B]).
'>>'(Parameters, Body, A, B, C) :- '$apply'(Parameters, Body, [A, B, C]).

'$apply'(Declared, Body, Arguments) :-
    '$usual'(nonvar(Declared)),
    ( Declared = Free/Parameters -> true ; Free = [], Parameters = Declared ),
    '$usual'(( is_list(Parameters), '$same_length'(Parameters, Arguments) )),
    term_variables(Free-Parameters, Declarations),
    '$usual'(( term_variables(Declarations-Body, All), '$same_length'(All, Declarations) )),
    copy_term(Free-Parameters-Body, Free-Arguments-Goal),
    call(Goal).

atom_string(Atom, String) :-
    '$usual'(( '$system'(swi), ( var(Atom) ; var(String) ) )),
    ( var(Atom) -> '$spelling'(String, Codes), '$atom_of'(Codes, Atom) ; '$spelling'(Atom, Codes), '$string_of'(Codes, String) ).

string_codes(String, Codes) :-
    '$usual'(( '$system'(swi), ( var(String) ; var(Codes) ) )),
    ( var(String) -> '$string_of'(Codes, String) ; '$spelling'(String, Codes) ).

string_chars(String, Chars) :-
    '$usual'(( '$system'(swi), ( var(String) ; var(Chars) ) )),
    ( var(String) -> '$codes'(Chars, Codes), '$string_of'(Codes, String) ; '$spelling'(String, Codes), '$chars'(Codes, Chars) ).

string_length(String, Length) :- '$spelling'(String, Codes), length(Codes, Length).

string_concat(Start, End, Whole) :-
    '$usual'(var(Whole)),
    '$spelling'(Start, First), '$spelling'(End, Last), append(First, Last, All), '$string_of'(All, Whole).
