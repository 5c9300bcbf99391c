% Integers have no default bound, and no largest value.
:- use_module(library(clpfd)).

factorial(0, 1).
factorial(N, F) :- N #> 0, M #= N - 1, F #= N * G, factorial(M, G).

main :-
    once(factorial(40, F)), writeln(F),
    once(factorial(N, 120)), writeln(N),
    X + 10 #= 3, writeln(X),
    Y * 3 #= -123456789012345678901234567890, writeln(Y),
    Z #< 0, fd_dom(Z, D), print(D), nl, fd_size(Z, S), writeln(S),
    W in 1..3 \/ 7..9 \/ -2, W #\= 8, fd_dom(W, E), print(E), nl, fd_inf(W, L), fd_sup(W, H), writeln(L/H),
    findall(V, ( V * V #= 49, V in -100..100, indomain(V) ), Vs), print(Vs), nl,
    forall(member(G, [label([_]), _ in a, _ #= foo, labeling([bad], [])]),
           catch(G, error(Error, _), ( print(Error), nl ))).
