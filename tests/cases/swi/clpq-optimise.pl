:- use_module(library(clpq)).

plant(X, Y) :- { X >= 0, Y >= 0, 2*X + Y =< 16, X + 2*Y =< 11, X + 3*Y =< 15 }.

try(Goal, X) :- \+ \+ ( Goal -> format('~3f~n', [X]) ; writeln(no) ).

main :-
    plant(X, Y),
    try(sup(30*X + 50*Y, S), S),
    try(inf(X - Y, I), I),
    try(maximize(30*X + 50*Y), Y),
    try(minimize(-3*Y + X / 2), Y),
    try(( { Z > X + 1/3 }, inf(Z, L) ), L),
    try(( { Z > X }, sup(Z, U) ), U),
    try(entailed(X =< 8), 1),
    try(entailed(X < 8), 1),
    try(( { 2*Y >= 3, 3*X >= Y }, bb_inf([X,Y], X + Y, B) ), B),
    sup(X + Y, _, [X, Y], Vertex), print(Vertex), nl.
