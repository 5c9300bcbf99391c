% library(clpq), on the exact linear relations of π₄.

{Constraints} :- '$clpq_post'(Constraints).

'$clpq_post'(Constraint) :-
    (   var(Constraint) -> throw(error(instantiation_error, {}/1))
    ;   Constraint = (P, Q) -> '$clpq_post'(P), '$clpq_post'(Q)
    ;   Constraint = (P ; Q) -> ( '$clpq_post'(P) ; '$clpq_post'(Q) )
    ;   '$clpq_comparison'(Constraint, Order, X, Y, _) ->
        '$clpq_value'(X, A), '$clpq_value'(Y, B), '$clpq_relate'(Order, A, B)
    ;   throw(error(type_error(clpq_constraint, Constraint), {}/1))
    ).

% The last argument is the negation.
'$clpq_comparison'(X = Y, eq, X, Y, X =\= Y).
'$clpq_comparison'(X =:= Y, eq, X, Y, X =\= Y).
'$clpq_comparison'(X =\= Y, dif, X, Y, X = Y).
'$clpq_comparison'(X < Y, lt, X, Y, X >= Y).
'$clpq_comparison'(X =< Y, le, X, Y, X > Y).
'$clpq_comparison'(<=(X, Y), le, X, Y, X > Y).
'$clpq_comparison'(X > Y, gt, X, Y, X =< Y).
'$clpq_comparison'(X >= Y, ge, X, Y, X < Y).

'$clpq_relate'(Order, A, B) :-
    ( Order == eq -> A = B ; Order == dif -> dif(A, B) ; '$fd_linear'(Order, [A, B]) ).

'$clpq_value'(E, Value) :-
    (   var(E) -> '$fd_linear'(plus, [E, E, 0]), Value = E
    ;   number(E) -> Value is rationalize(E)
    ;   E = +X -> '$clpq_value'(X, Value)
    ;   E = -X -> '$clpq_value'(0 - X, Value)
    ;   E = abs(X) -> '$clpq_value'(max(X, -X), Value)
    ;   E =.. [Name, X, Y], '$memberchk'(Name, [+, -, *, /, rdiv, min, max, ^, **, pow, exp]) ->
        '$clpq_value'(X, A), '$clpq_value'(Y, B), '$clpq_apply'(Name, A, B, Value)
    ;   throw(error(type_error(clpq_expression, E), {}/1))
    ).

'$clpq_apply'(Name, A, B, Value) :-
    (   Name == (+) -> '$fd_linear'(plus, [Value, A, B])
    ;   Name == (-) -> '$fd_linear'(minus, [Value, A, B])
    ;   Name == (*) -> '$fd_linear'(times, [Value, A, B])
    ;   ( Name == (/) ; Name == rdiv ) -> dif(B, 0), '$fd_linear'(times, [A, Value, B])
    ;   ( Name == min ; Name == max ) -> '$fd_relation'(Name, Value, A, B)
    ;   integer(B), B < 0 -> Size is -B, '$clpq_value'(1 / A ^ Size, Value)
    ;   B == 1 -> Value = A
    ;   '$fd_relation'(power, Value, A, B)
    ).

entailed(Constraint) :- \+ ( '$clpq_negation'(Constraint, Negation), '$clpq_post'(Negation) ).

'$clpq_negation'(Constraint, Negation) :-
    (   var(Constraint) -> throw(error(instantiation_error, entailed/1))
    ;   Constraint = (P, Q) -> Negation = (A ; B), '$clpq_negation'(P, A), '$clpq_negation'(Q, B)
    ;   Constraint = (P ; Q) -> Negation = (A, B), '$clpq_negation'(P, A), '$clpq_negation'(Q, B)
    ;   '$clpq_comparison'(Constraint, _, _, _, Negation) -> true
    ;   throw(error(type_error(clpq_constraint, Constraint), entailed/1))
    ).

sup(E, Greatest) :- '$clpq_sup'(E, [], Greatest, _).
inf(E, Least) :- '$clpq_sup'(-E, [], Greatest, _), Least is -Greatest.
sup(E, Greatest, Xs, Vertex) :- '$clpq_sup'(E, Xs, Greatest, Vertex).
inf(E, Least, Xs, Vertex) :- '$clpq_sup'(-E, Xs, Greatest, Vertex), Least is -Greatest.

maximize(E) :- '$clpq_sup'(E, [], Greatest, _), '$clpq_post'(E = Greatest).
minimize(E) :- '$clpq_sup'(-E, [], Greatest, _), '$clpq_post'(-E = Greatest).

% Fails if the expression has no upper bound.
'$clpq_sup'(E, Xs, Greatest, Vertex) :-
    findall(Bound-Values, ( '$clpq_value'(E, Z), '$linear_maximum'(Z, Xs, Bound, Values) ), [Greatest-Vertex]).

bb_inf(Integers, E, Least) :- '$clpq_branch'(Integers, E, none, Least-_).
bb_inf(Integers, E, Least, Vertex) :- '$clpq_branch'(Integers, E, none, Least-Vertex).

% Branch and bound. Each best so far is Least-Vertex, or none.
'$clpq_branch'(Xs, E, Before, After) :-
    '$clpq_sup'(-E, Xs, Greatest, Vertex),
    Least is -Greatest,
    (   Before = Best-_, Least >= Best -> Found = Before
    ;   '$nth1'(At, Vertex, Value), \+ integer(Value) ->
        '$nth1'(At, Xs, X),
        Floor is floor(Value),
        '$clpq_half'(X =< Floor, Xs, E, Before, Between),
        '$clpq_half'(X >= Floor + 1, Xs, E, Between, Found)
    ;   Found = Least-Vertex
    ),
    After = Found.

'$clpq_half'(Bound, Xs, E, Before, After) :-
    (   findall(Found, ( '$clpq_post'(Bound), '$clpq_branch'(Xs, E, Before, Found) ), [Best]) -> After = Best
    ;   After = Before
    ).
