:- use_module(library(clpfd)).

main :-
    Counts = [_,_,_], Counts ins 0..3,
    scalar_product([4,3,2], Counts, #=<, 9),
    scalar_product([15,10,7], Counts, #=, Value),
    sum(Counts, #>=, 3),
    forall(labeling([max(Value)], Counts), ( print(Value-Counts), nl )),
    [X,Y] ins -1..1,
    findall(X/Y, labeling([min(X*Y), max(X)], [X,Y]), All), print(All), nl.
