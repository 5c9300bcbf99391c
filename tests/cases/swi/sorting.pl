by_length(Order, A, B) :- atom_length(A, M), atom_length(B, N), compare(Order, M, N).

show(Goal) :- call(Goal, Result), print(Result), nl.

main :-
    People = [p(bo,30), p(al,25), p(cy,30), p(al,25)],
    forall(( member(Key, [0,2]), member(Order, [@<, @=<, @>, @>=]) ), show(sort(Key, Order, People))),
    show(predsort(by_length, [three, a, to, be, four])),
    show(list_to_set([c,a,c,1,b,a,1.0])),
    forall(member(L, [[a,b], [a,a], [a|_]]), ( is_set(L) -> writeln(set) ; writeln(not_a_set) )),
    show(union([a,b], [b,c])), show(intersection([a,b], [b,c])), show(sumlist([1,2])),
    show(ord_union([a,c], [b,c])), show(ord_subtract([a,b,c], [b,d])), show(clumped([a,a,b,a])),
    forall(nth1(I, [x,y], E, Rest), ( print(I-E-Rest), nl )).
