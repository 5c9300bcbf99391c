% N look-ups among N facts. Each gives N as its result.
:- dynamic(seen/1).
:- dynamic(edge/2).

% By a sub-term, while the predicate grows.
visited(N, Count) :-
    findall(x, (between(1, N, I), \+ seen(at(I, I)), assertz(seen(at(I, I)))), All),
    length(All, Count).

% By the second argument.
second(N, Count) :-
    forall(between(1, N, I), assertz(edge(I, I))),
    findall(x, (between(1, N, J), edge(_, J)), All),
    length(All, Count).
