edge(a, b).
edge(a, c).
edge(b, d).

next(X, Y) :- ( edge(X, Z) *-> Y = Z ; Y = none ).
first(X, Y) :- ( edge(X, Y) *-> ! ; Y = none ).
first(_, later).
either(X) :- ( X = 1 | X = 2 | X = 3 ).

show(Template, Goal) :- findall(Template, Goal, All), print(All), nl.

main :-
    show(Y, next(a, Y)), show(Y, next(d, Y)), show(Y, first(a, Y)), show(Y, first(d, Y)),
    show(X, either(X)),
    show(X, ( member(X, [1,2,3]), ! *-> true ; X = 0 )),
    show(X, ( member(X, [1,2,3]) *-> X > 1 )),
    show(X, ( fail ; member(X, [1,2]) *-> X > 5 ; X = 0 )),
    show(X, ( not(edge(d, _)), X = leaf )),
    show(X, limit(2, between(1, inf, X))).
