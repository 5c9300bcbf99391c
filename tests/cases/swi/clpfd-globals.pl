:- use_module(library(clpfd)).

all(Xs, Goal) :- findall(Xs, ( Goal, label(Xs) ), Found), print(Found), nl.

main :-
    Xs = [A,B,C,_],
    all(Xs, circuit(Xs)),
    all(Xs, global_cardinality(Xs, [-1-2, 0-1, 5-_])),
    all([A,B,C], tuples_in([[A,B],[B,C]], [[1,2],[2,-3],[2,4],[4,1]])),
    all([A,B], element(A, [10,-20,10], B)),
    all([A,B,C], ( B in 1..2, C in 2..3, element(A, [B,3], C) )),
    all(Xs, automaton(Xs, [source(a), sink(c)], [arc(a,0,a), arc(a,1,b), arc(b,1,c), arc(c,0,c)])).
