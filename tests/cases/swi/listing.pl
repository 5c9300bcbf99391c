:- dynamic fact/2, law/1.

fact(1, 'one thing').

learn :-
    assertz(fact(f(X, _, X), [a, b|_])),
    assertz((law(X) :- fact(X, Y), ( Y == a -> true ; \+ fact(Y, _), X > 1 ; fail ), \+ ( fact(X, X), ! ))).

join([], List, List).
join([Head|Tail], List, [Head|Rest]) :- join(Tail, List, Rest), \+ Head = 0.

operator(Op) :- Op = + ; Op = mod.

main :-
    learn, listing(fact/2), listing(law), listing(join/3),
    findall(Op, operator(Op), Ops), print(Ops), nl,
    findall(X, X = 1 ; X is 1_000 xor 1, Xs), print(Xs), nl,
    atom_length('\e[1m\u00e9	', N), print(N), nl.
