:- use_module(library(clpfd)).

queens(N, Qs) :- length(Qs, N), Qs ins 1..N, apart(Qs).
apart([]).
apart([Q|Qs]) :- foldl(unattacked(Q), Qs, 1, _), apart(Qs).
unattacked(Q, R, D, Next) :- Q #\= R, abs(Q - R) #\= D, Next #= D + 1.

main :-
    forall(member(Options, [[], [ff], [down], [ff, enum, down], [bisect], [min], [max]]),
           ( findall(Qs, ( queens(6, Qs), labeling(Options, Qs) ), All), print(Options-All), nl )).
