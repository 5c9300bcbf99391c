% library(reif): conditions that give their truth as true or false, and so stay sound on unknowns.

if_(Condition, Then, Else) :- '$reif_truth'(Condition, Truth), ( Truth == true -> call(Then) ; call(Else) ).

'$reif_truth'(Condition, Truth) :-
    (   nonvar(Condition), Condition = (P, Q) -> '$reif_truth'(P, First), ( First == true -> '$reif_truth'(Q, Truth) ; Truth = false )
    ;   nonvar(Condition), Condition = (P ; Q) -> '$reif_truth'(P, First), ( First == true -> Truth = true ; '$reif_truth'(Q, Truth) )
    ;   call(Condition, Truth),
        (   var(Truth) -> throw(error(instantiation_error, if_/3))
        ;   ( Truth == true ; Truth == false ) -> true
        ;   throw(error(type_error(boolean, Truth), if_/3))
        )
    ).

=(X, Y, Truth) :- '$reif_equal'(X, Y, Truth).

dif(X, Y, Truth) :- '$reif_equal'(X, Y, IsEqual), ( IsEqual == true -> Truth = false ; Truth = true ).

'$reif_equal'(X, Y, Truth) :-
    ( X == Y -> Truth = true ; X \= Y -> Truth = false ; ( Truth = true, X = Y ; Truth = false, dif(X, Y) ) ).

memberd_t(X, List, Truth) :- '$reif_member'(List, X, Truth).

'$reif_member'([], _, false).
'$reif_member'([Y|Ys], X, Truth) :- '$reif_equal'(X, Y, IsEqual), ( IsEqual == true -> Truth = true ; '$reif_member'(Ys, X, Truth) ).

tfilter(Test, List, Kept) :- '$reif_partition'(List, Test, Kept, _).
tpartition(Test, List, Yes, No) :- '$reif_partition'(List, Test, Yes, No).

'$reif_partition'([], _, [], []).
'$reif_partition'([X|Xs], Test, Yes, No) :-
    '$reif_truth'(call(Test, X), Truth),
    ( Truth == true -> Yes = [X|Ys], No = Ns ; Yes = Ys, No = [X|Ns] ),
    '$reif_partition'(Xs, Test, Ys, Ns).
