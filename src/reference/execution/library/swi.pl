% What SWI-Prolog has and we read otherwise or lack. Scryer and Trealla have a part of it.

plus(X, Y, Z) :-
    (   integer(X), integer(Y) -> Z is X + Y
    ;   integer(X), integer(Z) -> Y is Z - X
    ;   '$usual'(( integer(Y), integer(Z) )), X is Z - Y
    ).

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

'=@='(X, Y) :- copy_term(X, A), copy_term(Y, B), subsumes_term(A, B), subsumes_term(B, A).
'\\=@='(X, Y) :- \+ '=@='(X, Y).

% A merge sort. Of two elements that compare as equal, the first is kept.
predsort(Order, List, Sorted) :-
    '$usual'(( '$system'(swi), is_list(List) )),
    length(List, Length),
    (   Length < 2 -> Sorted = List
    ;   Half is Length // 2, '$fresh'(Half, Front), append(Front, Back, List),
        predsort(Order, Front, Xs), predsort(Order, Back, Ys), '$merged'(Xs, Ys, Order, Merged), Sorted = Merged
    ).

'$merged'([], Ys, _, Ys) :- !.
'$merged'(Xs, [], _, Xs) :- !.
'$merged'([X|Xs], [Y|Ys], Order, [First|Rest]) :-
    once(call(Order, Sign, X, Y)),
    (   Sign == (<) -> First = X, '$merged'(Xs, [Y|Ys], Order, Rest)
    ;   Sign == (>) -> First = Y, '$merged'([X|Xs], Ys, Order, Rest)
    ;   '$usual'(Sign == (=)), First = X, '$merged'(Xs, Ys, Order, Rest)
    ).
