:- use_module(library(clpz)).
:- use_module(library(lists)).

list_length([], 0).
list_length([_|Xs], N) :- #N #> 0, #N #= #M + 1, list_length(Xs, M).

collatz(N, Next) :- N #= 2 * Next.
collatz(N, Next) :- N #= 2 * _ + 1, Next #= 3 * N + 1.

main :-
    list_length([a,b,c], N), write(N), nl,
    findall(K, ( list_length(L, 2), length(L, K) ), Ks), write(Ks), nl,
    findall(X, collatz(-7, X), Xs), write(Xs), nl,
    findall(Y, collatz(Y, 22), Ys), write(Ys), nl.
