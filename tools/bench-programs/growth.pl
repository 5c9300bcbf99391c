% Work whose cost should be proportional to N. Each gives N as its result.

lists(N, Length) :-
    numlist(1, N, List),
    reverse(List, Reversed),
    msort(Reversed, Sorted),
    copy_term(Sorted, List),
    length(Sorted, Length).

% Each turn leaves a term behind, so memory stays constant only if it is collected.
loop(N, Count) :- turn(N, count(0), count(Count)).

turn(0, State, State) :- !.
turn(N, count(Before), State) :- M is N - 1, After is Before + 1, turn(M, count(After), State).

% A cycle of N comparisons with no upper bounds, which fails.
cycle(N, N) :- length([First|Others], N), \+ ascending(Others, First, First).

ascending([], Last, First) :- Last #< First.
ascending([Next|Others], Last, First) :- Last #< Next, ascending(Others, Next, First).
