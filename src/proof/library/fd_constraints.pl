% Finite domains: their declaration, the connectives, and the constraints on lists.

fd_domain(Variables, Least, Greatest) :-
    '$must_be'(integer, Least, fd_domain/3),
    '$must_be'(integer, Greatest, fd_domain/3),
    '$fd_one_or_many'(Variables, fd_domain/3, Xs),
    '$fd_domains'(Xs, Least, Greatest, [], fd_domain/3).

fd_domain(Variables, Values) :-
    '$fd_integers'(Values, fd_domain/2),
    '$fd_one_or_many'(Variables, fd_domain/2, Xs),
    (   sort(Values, [Least|Others]) ->
        '$fd_gaps'(Others, Least, Greatest, Gaps),
        '$fd_domains'(Xs, Least, Greatest, Gaps, fd_domain/2)
    ;   Xs == []
    ).

fd_domain_bool(Variables) :- fd_domain(Variables, 0, 1).

'$fd_gaps'([], Greatest, Greatest, []).
'$fd_gaps'([Next|Others], Last, Greatest, Gaps) :-
    ( Next =:= Last + 1 -> Gaps = Later ; Gaps = [Last-Next|Later] ),
    '$fd_gaps'(Others, Next, Greatest, Later).

'$fd_domains'([], _, _, _, _).
'$fd_domains'([X|Xs], Least, Greatest, Gaps, Context) :-
    '$fd_check'(X, Context),
    '$fd_within'(X, Least, Greatest),
    '$fd_outside'(Gaps, X),
    '$fd_domains'(Xs, Least, Greatest, Gaps, Context).

'$fd_outside'([], _).
'$fd_outside'([Last-Next|Gaps], X) :- '$with_holes'(outoo(X, Last, Next)), '$fd_outside'(Gaps, X).

% Domains have no largest value. These are for the programs that ask for one, or set one.
fd_max_integer(268435455).
fd_set_vector_max(Size) :- '$must_be'(natural, Size, fd_set_vector_max/1).

% An unknown is an integer, and a natural number unless it already has a lower bound.
'$fd_variable'(X) :- ( glb(X, _) -> true ; '$fd_relation'(le, 0, X) ), '$fd_int'(X).

'$fd_check'(X, Context) :-
    ( ( var(X) ; integer(X) ) -> true ; throw(error(type_error(fd_variable, X), Context)) ).

'$fd_operand'(X, Context) :- '$fd_check'(X, Context), '$fd_variable'(X).

'$fd_operands'(Xs, Context) :- '$fd_list'(Xs, Context), '$fd_each_operand'(Xs, Context).

'$fd_each_operand'([], _).
'$fd_each_operand'([X|Xs], Context) :- '$fd_operand'(X, Context), '$fd_each_operand'(Xs, Context).

'$fd_integers'(Values, Context) :-
    '$fd_list'(Values, Context),
    \+ ( '$member'(Value, Values), '$must_be'(integer, Value, Context), fail ).

'$fd_list'(List, Context) :-
    '$may_be'(list, List, Context),
    ( is_list(List) -> true ; throw(error(instantiation_error, Context)) ).

'$fd_one_or_many'(Term, Context, List) :-
    ( ( var(Term) ; integer(Term) ) -> List = [Term] ; '$fd_list'(Term, Context), List = Term ).

#\ P :- '$fd_post'(#\ P).
P #/\ Q :- '$fd_post'(P #/\ Q).
P #\/ Q :- '$fd_post'(P #\/ Q).
P #==> Q :- '$fd_post'(P #==> Q).
P #<=> Q :- '$fd_post'(P #<=> Q).
P ## Q :- '$fd_post'(P ## Q).
P #\/\ Q :- '$fd_post'(P #\/\ Q).
P #\\/ Q :- '$fd_post'(P #\\/ Q).
P #\==> Q :- '$fd_post'(P #\==> Q).
P #\<=> Q :- '$fd_post'(P #\<=> Q).

'$fd_connective'(P #/\ Q, band, P, Q).
'$fd_connective'(P #\/ Q, bor, P, Q).
'$fd_connective'(P #==> Q, bimpl, P, Q).
'$fd_connective'(P #<=> Q, bequiv, P, Q).
'$fd_connective'(P ## Q, bxor, P, Q).
'$fd_connective'(P #\<=> Q, bxor, P, Q).

'$fd_negation'(#\ P, P).
'$fd_negation'(P #\/\ Q, P #/\ Q).
'$fd_negation'(P #\\/ Q, P #\/ Q).
'$fd_negation'(P #\==> Q, P #==> Q).

'$fd_post'(Formula) :-
    functor(Formula, Name, Arity),
    '$fd_acyclic'(Formula, Name/Arity),
    '$fd_truth'(Formula, 1, Name/Arity).

'$fd_acyclic'(Term, Context) :-
    ( acyclic_term(Term) -> true ; throw(error(type_error(acyclic_term, Term), Context)) ).

% Truth is 0, 1 or a boolean variable. It is passed down first, so that what it decides is not reified.
'$fd_truth'(Formula, Truth, Context) :-
    (   ( var(Formula) ; Formula == 0 ; Formula == 1 ) -> Formula = Truth
    ;   '$fd_comparison'(Formula, Strength, Test, Difference) ->
        '$fd_compare'(Test, Difference, Strength, Truth, Context)
    ;   '$fd_negation'(Formula, Denied) -> '$fd_not'(Truth, Falsity), '$fd_truth'(Denied, Falsity, Context)
    ;   '$fd_connective'(Formula, Name, P, Q) ->
        '$fd_boolean'(P, A),
        '$fd_boolean'(Q, B),
        ( Name == bequiv, Truth == 1 -> A = B ; '$fd_relation'(Name, Truth, A, B) ),
        '$fd_truth'(P, A, Context),
        '$fd_truth'(Q, B, Context)
    ;   '$fd_not_evaluable'(fd_bool_evaluable, Formula, Context)
    ).

% The variable for a formula's truth, which is the formula itself if that is one.
'$fd_boolean'(Formula, Truth) :- ( var(Formula) -> Truth = Formula ; true ), '$fd_within'(Truth, 0, 1).

'$fd_not'(Truth, Falsity) :-
    ( integer(Truth) -> Falsity is 1 - Truth ; '$fd_apply'(bounds, bnot, Falsity, Truth) ).

fd_cardinality(Formulas, Count) :-
    '$fd_operand'(Count, fd_cardinality/2),
    '$fd_count'(Formulas, fd_cardinality/2, Count).

fd_cardinality(Least, Formulas, Greatest) :-
    '$must_be'(integer, Least, fd_cardinality/3),
    '$must_be'(integer, Greatest, fd_cardinality/3),
    '$fd_within'(Count, Least, Greatest),
    '$fd_count'(Formulas, fd_cardinality/3, Count).

fd_at_least_one(Formulas) :- '$fd_count'(Formulas, fd_at_least_one/1, Count), '$fd_relation'(le, 1, Count).
fd_at_most_one(Formulas) :- '$fd_count'(Formulas, fd_at_most_one/1, Count), '$fd_relation'(le, Count, 1).
fd_only_one(Formulas) :- '$fd_count'(Formulas, fd_only_one/1, 1).

'$fd_count'(Formulas, Context, Count) :-
    '$fd_list'(Formulas, Context),
    '$fd_acyclic'(Formulas, Context),
    '$fd_truths'(Formulas, Context, Truths),
    '$fd_add'([0|Truths], bounds, Count).

'$fd_truths'([], _, []).
'$fd_truths'([Formula|Formulas], Context, [Truth|Truths]) :-
    '$fd_boolean'(Formula, Truth),
    '$fd_truth'(Formula, Truth, Context),
    '$fd_truths'(Formulas, Context, Truths).

fd_atmost(N, Xs, Value) :- '$fd_occurrences'(N, Xs, Value, fd_atmost/3, Count), '$fd_relation'(le, Count, N).
fd_atleast(N, Xs, Value) :- '$fd_occurrences'(N, Xs, Value, fd_atleast/3, Count), '$fd_relation'(le, N, Count).
fd_exactly(N, Xs, Value) :- '$fd_occurrences'(N, Xs, Value, fd_exactly/3, N).

'$fd_occurrences'(N, Xs, Value, Context, Count) :-
    '$fd_operands'([N, Value], Context),
    '$fd_operands'(Xs, Context),
    '$maplist'('$fd_equal'(Value), Xs, Truths),
    '$fd_add'([0|Truths], bounds, Count).

'$fd_equal'(X, Y, Truth) :- '$fd_within'(Truth, 0, 1), '$with_holes'(beq(Truth, X, Y)).

fd_all_different(Xs) :- '$fd_operands'(Xs, fd_all_different/1), '$fd_all_different'(Xs, []).

'$fd_all_different'([], _).
'$fd_all_different'([X|Xs], Earlier) :- '$fd_differs'(Earlier, X), '$fd_all_different'(Xs, [X|Earlier]).

'$fd_differs'([], _).
'$fd_differs'([Y|Ys], X) :- '$with_holes'(dif(X, Y)), '$fd_differs'(Ys, X).

% X has a value just when the position is one of those that hold it.
fd_element(Position, Values, X) :-
    '$fd_integers'(Values, fd_element/3),
    '$fd_check'(X, fd_element/3),
    '$fd_positions'(Position, Values, fd_element/3, Choices),
    fd_domain(X, Values),
    keysort(Choices, Sorted),
    '$groups'(Sorted, Groups),
    '$maplist'('$fd_supported'(X), Groups).

'$fd_supported'(X, Value-Chosen) :- '$fd_equal'(X, Value, Truth), '$fd_add'(Chosen, bounds, Truth).

fd_element_var(Position, Xs, X) :-
    '$fd_operands'(Xs, fd_element_var/3),
    '$fd_check'(X, fd_element_var/3),
    '$fd_positions'(Position, Xs, fd_element_var/3, Choices),
    '$fd_index'(X, Xs, Position),
    '$fd_int'(X),
    '$maplist'('$fd_if_chosen'(X), Choices).

'$fd_if_chosen'(X, Element-Chosen) :- '$fd_equal'(X, Element, Truth), '$fd_relation'(le, Chosen, Truth).

% Pairs each element with the truth of its being at the position, which counts from 1.
'$fd_positions'(Position, Elements, Context, Choices) :-
    '$fd_check'(Position, Context),
    '$length'(Elements, Length),
    '$fd_within'(Position, 1, Length),
    '$numlist'(1, Length, Positions),
    '$maplist'('$fd_equal'(Position), Positions, Truths),
    '$pairs_keys_values'(Choices, Elements, Truths).
