:- use_module(library(clpfd)).

puzzle([T,W,O] + [T,W,O] = [F,O,U,R]) :-
    Digits = [T,W,O,F,U,R],
    Digits ins 0..9,
    all_different(Digits),
    2 * (100*T + 10*W + O) #= 1000*F + 100*O + 10*U + R,
    T #\= 0, F #\= 0,
    label(Digits).

main :- forall(puzzle(P), ( print(P), nl )).
