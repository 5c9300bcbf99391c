:- use_module(library(clpfd)).

all(Xs, Goal) :- findall(Xs, ( Goal, label(Xs) ), Found), length(Found, Count), print(Count-Found), nl.

main :-
    Starts = [A,B,C],
    all(Starts, ( Starts ins 0..2, cumulative([task(A,2,_,1,a), task(B,2,_,2,b), task(C,1,_,1,c)], [limit(2)]) )),
    all(Starts, ( Starts ins 0..3, serialized(Starts, [1,2,1]) )),
    all(Starts, ( Starts ins 0..1, disjoint2([r(A,1,B,2), r(1,1,C,1)]) )),
    all(Starts, ( Starts ins 0..3, chain(Starts, #<) )),
    all([A,B,C,D], ( [A,B,C,D] ins 0..1, lex_chain([[A,B],[C,D]]) )).
