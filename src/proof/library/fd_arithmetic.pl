% Arithmetic constraints on finite domains. A comparison is put in linear form, and each operation
% that remains becomes one relation of π₄. The strength is `bounds` or `arcs`.

X #= Y :- '$fd_post'(X #= Y).
X #\= Y :- '$fd_post'(X #\= Y).
X #< Y :- '$fd_post'(X #< Y).
X #=< Y :- '$fd_post'(X #=< Y).
X #> Y :- '$fd_post'(X #> Y).
X #>= Y :- '$fd_post'(X #>= Y).
X #=# Y :- '$fd_post'(X #=# Y).
X #\=# Y :- '$fd_post'(X #\=# Y).
X #<# Y :- '$fd_post'(X #<# Y).
X #=<# Y :- '$fd_post'(X #=<# Y).
X #># Y :- '$fd_post'(X #># Y).
X #>=# Y :- '$fd_post'(X #>=# Y).

% A comparison holds when its difference is zero, is not, or is at most zero.
'$fd_comparison'(X #= Y, bounds, zero, X - Y).
'$fd_comparison'(X #\= Y, bounds, nonzero, X - Y).
'$fd_comparison'(X #< Y, bounds, at_most_zero, X - Y + 1).
'$fd_comparison'(X #=< Y, bounds, at_most_zero, X - Y).
'$fd_comparison'(X #> Y, bounds, at_most_zero, Y - X + 1).
'$fd_comparison'(X #>= Y, bounds, at_most_zero, Y - X).
'$fd_comparison'(X #=# Y, arcs, zero, X - Y).
'$fd_comparison'(X #\=# Y, arcs, nonzero, X - Y).
'$fd_comparison'(X #<# Y, arcs, at_most_zero, X - Y + 1).
'$fd_comparison'(X #=<# Y, arcs, at_most_zero, X - Y).
'$fd_comparison'(X #># Y, arcs, at_most_zero, Y - X + 1).
'$fd_comparison'(X #>=# Y, arcs, at_most_zero, Y - X).

% '$fd_compare'(Test, Difference, Strength, Truth, Context)
'$fd_compare'(Test, Difference, Strength, Truth, Context) :-
    (   Test == nonzero -> '$fd_not'(Truth, IsZero), '$fd_compare'(zero, Difference, Strength, IsZero, Context)
    ;   Test == at_most_zero, Truth == 0 -> '$fd_compare'(Test, 1 - Difference, Strength, 1, Context)
    ;   '$fd_form'(Difference, Strength-Context, Terms, Constant),
        '$fd_divisor'(Terms, 0, Divisor),
        (   Terms == [] -> ( '$fd_holds'(Test, Constant) -> Truth = 1 ; Truth = 0 )
        ;   Test == zero, Constant mod Divisor =\= 0 -> Truth = 0
        ;   '$fd_linearising',
            Bound is -Constant div Divisor,
            '$fd_sides'(Terms, Divisor, Added, Subtracted),
            '$fd_test'(Test, Added, Subtracted, Bound, Strength, Truth)
        )
    ).

'$fd_holds'(zero, 0).
'$fd_holds'(at_most_zero, Constant) :- Constant =< 0.

'$fd_divisor'([], Divisor, Divisor).
'$fd_divisor'([_-Factor|Terms], Before, Divisor) :- After is gcd(Before, Factor), '$fd_divisor'(Terms, After, Divisor).

'$fd_sides'([], _, [], []).
'$fd_sides'([X-Factor|Terms], Divisor, Added, Subtracted) :-
    Size is abs(Factor) // Divisor,
    ( Factor > 0 -> Added = [X-Size|As], Subtracted = Ss ; Added = As, Subtracted = [X-Size|Ss] ),
    '$fd_sides'(Terms, Divisor, As, Ss).

% Compares Added - Subtracted with Bound.
'$fd_test'(Test, Added, Subtracted, Bound, Strength, Truth) :-
    (   Test == zero, Truth == 0, Strength == bounds, Added = [X-1], Subtracted = [Y-1], Bound =\= 0 ->
        '$fd_int'(Difference), '$with_holes'(dif(Difference, Bound)), '$fd_apart'(minus(Difference, X, Y))
    ;   Added == [] -> Left is -Bound, '$fd_sum'(Subtracted, 0, Strength, Right), '$fd_relate'(Test, Left, Right, Truth)
    ;   '$fd_sum'(Added, 0, Strength, Left),
        '$fd_sum'(Subtracted, Bound, Strength, Right),
        '$fd_relate'(Test, Left, Right, Truth)
    ).

'$fd_relate'(zero, X, Y, Truth) :-
    (   Truth == 1 -> X = Y
    ;   Truth == 0 -> '$with_holes'(dif(X, Y))
    ;   '$with_holes'(beq(Truth, X, Y))
    ).
'$fd_relate'(at_most_zero, X, Y, Truth) :-
    ( Truth == 1 -> '$fd_relation'(le, X, Y) ; '$fd_relation'(ble, Truth, X, Y) ).

% An expression as Variable-Factor terms, each variable once, and a constant. How is Strength-Context.
'$fd_form'(Expression, How, Terms, Constant) :-
    '$fd_terms'(Expression, 1, How, Scattered, [], 0, Offset),
    '$fd_together'(Scattered, Sorted),
    '$fd_gather'(Sorted, Terms, Offset, Constant).

'$fd_terms'(E, Factor, How, Terms, Rest, Before, After) :-
    (   var(E) -> '$fd_variable'(E), Terms = [E-Factor|Rest], After = Before
    ;   E = '$integer'(X) -> '$fd_int'(X), Terms = [X-Factor|Rest], After = Before
    ;   integer(E) -> Terms = Rest, After is Before + Factor * E
    ;   '$fd_addends'(E, X, Y, Sign) ->
        Signed is Sign * Factor,
        '$fd_terms'(Y, Signed, How, Middle, Rest, Before, Between),
        '$fd_terms'(X, Factor, How, Terms, Middle, Between, After)
    ;   E = X * Y ->
        '$fd_form'(X, How, Xs, A),
        (   Xs == [] -> Scaled is Factor * A, '$fd_terms'(Y, Scaled, How, Terms, Rest, Before, After)
        ;   '$fd_form'(Y, How, Ys, B),
            '$fd_product'(Xs, A, Ys, B, How, Zs, C, Scale),
            Scaled is Factor * Scale,
            '$fd_scale'(Zs, Scaled, Terms, Rest),
            After is Before + Scaled * C
        )
    ;   '$fd_operation'(E, How, Z), Terms = [Z-Factor|Rest], After = Before
    ).

'$fd_addends'(X + Y, X, Y, 1).
'$fd_addends'(X - Y, X, Y, -1).
'$fd_addends'(+ Y, 0, Y, 1).
'$fd_addends'(- Y, 0, Y, -1).

% The product of two forms is Scale times a third.
'$fd_product'(Xs, A, Ys, B, Strength-_, Zs, C, Scale) :-
    (   Ys == [] -> Zs = Xs, C = A, Scale = B
    ;   Zs = [Z-1], C = 0,
        '$fd_factor'(Xs, A, Strength, X, P),
        '$fd_factor'(Ys, B, Strength, Y, Q),
        Scale is P * Q,
        ( X == Y -> '$fd_apply'(Strength, square, Z, X) ; '$fd_apply'(Strength, times, Z, X, Y) )
    ).

'$fd_factor'(Terms, Constant, Strength, X, Scale) :-
    ( Terms = [X-Scale], Constant == 0 -> true ; Scale = 1, '$fd_sum'(Terms, Constant, Strength, X) ).

'$fd_scale'([], _, Rest, Rest).
'$fd_scale'([X-Before|Terms], Scale, [X-After|Scaled], Rest) :-
    After is Before * Scale,
    '$fd_scale'(Terms, Scale, Scaled, Rest).

% A variable may have been fixed by an operation posted after it was read.
'$fd_gather'([], [], Constant, Constant).
'$fd_gather'([X-Factor|Others], Terms, Before, After) :-
    (   integer(X) -> Between is Before + Factor * X, '$fd_gather'(Others, Terms, Between, After)
    ;   Others = [Y-More|Rest], X == Y -> Both is Factor + More, '$fd_gather'([X-Both|Rest], Terms, Before, After)
    ;   Factor =:= 0 -> '$fd_gather'(Others, Terms, Before, After)
    ;   Terms = [X-Factor|Rest], '$fd_gather'(Others, Rest, Before, After)
    ).

'$fd_operation'(E, How, Z) :-
    How = Strength-Context,
    (   E = abs(X) -> '$fd_value'(X, How, A), '$fd_apply'(Strength, abs, Z, A)
    ;   E = dist(X, Y) -> '$fd_operation'(abs(X - Y), How, Z)
    ;   E = quot_rem(X, Y, R) ->
        '$fd_value'(X, How, A), '$fd_value'(Y, How, B), '$fd_operand'(R, Context),
        '$fd_divide'(truncated, A, B, How, Z, R)
    ;   E =.. [Name, X, Y], '$memberchk'(Name, [min, max, /, //, rem, div, mod, **, ^]) ->
        '$fd_value'(X, How, A), '$fd_value'(Y, How, B), '$fd_binary'(Name, A, B, How, Z)
    ;   '$fd_not_evaluable'(fd_evaluable, E, Context)
    ).

'$fd_binary'(min, X, Y, Strength-_, Z) :- '$fd_apply'(Strength, min, Z, X, Y).
'$fd_binary'(max, X, Y, Strength-_, Z) :- '$fd_apply'(Strength, max, Z, X, Y).
'$fd_binary'(/, X, Y, Strength-_, Z) :- '$with_holes'(dif(Y, 0)), '$fd_int'(Z), '$fd_apply'(Strength, times, X, Y, Z).
'$fd_binary'(//, X, Y, How, Z) :- '$fd_divide'(truncated, X, Y, How, Z, _).
'$fd_binary'(rem, X, Y, How, Z) :- '$fd_divide'(truncated, X, Y, How, _, Z).
'$fd_binary'(div, X, Y, How, Z) :- '$fd_divide'(floored, X, Y, How, Z, _).
'$fd_binary'(mod, X, Y, How, Z) :- '$fd_divide'(floored, X, Y, How, _, Z).
'$fd_binary'(**, X, Y, Strength-_, Z) :- '$fd_relation'(le, 0, Y), '$fd_apply'(Strength, power, Z, X, Y).
'$fd_binary'(^, X, Y, How, Z) :- '$fd_binary'(**, X, Y, How, Z).

% X = Y*Quotient + Remainder. The relations of π₄ round down, and want a positive divisor.
'$fd_divide'(Rounding, X, Y, Strength-_, Quotient, Remainder) :-
    (   '$fd_is_natural'(Y), ( Rounding == floored ; '$fd_is_natural'(X) ) ->
        '$fd_apply'(Strength, intdiv, Quotient, X, Y),
        '$fd_apply'(Strength, mod, Remainder, X, Y)
    ;   '$with_holes'(dif(Y, 0)),
        '$fd_apply'(Strength, abs, Size, Y),
        ( Rounding == floored -> Signed = Y ; Signed = X ),
        '$fd_sign'(Signed, Strength, Sign),
        '$fd_apply'(Strength, times, Dividend, X, Sign),
        '$fd_apply'(Strength, mod, Left, Dividend, Size),
        '$fd_apply'(Strength, times, Remainder, Left, Sign),
        '$fd_apply'(Strength, minus, Multiple, X, Remainder),
        '$fd_binary'(/, Multiple, Y, Strength-_, Quotient)
    ).

'$fd_is_natural'(X) :- glb(X, Least), Least >= 0.

% 1 for a natural number, and -1 otherwise.
'$fd_sign'(X, Strength, Sign) :-
    '$fd_apply'(bounds, ble, IsNatural, 0, X),
    '$fd_sum'([IsNatural-2], -1, Strength, Sign).

'$fd_value'(Expression, Strength-Context, Value) :-
    '$fd_form'(Expression, Strength-Context, Terms, Constant),
    '$fd_sum'(Terms, Constant, Strength, Value).

'$fd_sum'(Terms, Constant, Strength, Sum) :-
    '$fd_products'(Terms, Strength, Products),
    (   Products == [] -> Sum = Constant
    ;   '$fd_add'(Products, Strength, Total),
        ( Constant =:= 0 -> Sum = Total ; '$fd_apply'(Strength, plus, Sum, Total, Constant) )
    ).

'$fd_products'([], _, []).
'$fd_products'([X-Factor|Terms], Strength, [Product|Products]) :-
    ( Factor =:= 1 -> Product = X ; '$fd_apply'(Strength, times, Product, Factor, X) ),
    '$fd_products'(Terms, Strength, Products).

% Adds in pairs, so that a change reaches the total in few steps.
'$fd_add'(Addends, Strength, Total) :-
    ( Addends = [Only] -> Total = Only ; '$fd_pairs'(Addends, Strength, Sums), '$fd_add'(Sums, Strength, Total) ).

'$fd_pairs'(Addends, Strength, Sums) :-
    (   Addends = [X, Y|Others] -> Sums = [Z|Zs], '$fd_apply'(Strength, plus, Z, X, Y), '$fd_pairs'(Others, Strength, Zs)
    ;   Sums = Addends
    ).

% Posts a relation whose first argument is its integer result.
'$fd_apply'(bounds, Name, Z, X) :- '$fd_int'(Z), '$fd_relation'(Name, Z, X).
'$fd_apply'(arcs, Name, Z, X) :- '$fd_int'(Z), Relation =.. [Name, Z, X], '$with_holes'(Relation).

'$fd_apply'(bounds, Name, Z, X, Y) :- '$fd_int'(Z), '$fd_relation'(Name, Z, X, Y).
'$fd_apply'(arcs, Name, Z, X, Y) :- '$fd_int'(Z), Relation =.. [Name, Z, X, Y], '$with_holes'(Relation).

'$fd_not_evaluable'(Type, Term, Context) :-
    ( callable(Term) -> functor(Term, Name, Arity), Culprit = Name/Arity ; Culprit = Term ),
    throw(error(type_error(Type, Culprit), Context)).
