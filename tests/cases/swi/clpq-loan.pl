:- use_module(library(clpq)).

loan(Debt, 0, _, _) :- { Debt = 0 }.
loan(Debt, Months, Rate, Payment) :-
    { Months >= 1, Left = Debt * (1 + Rate) - Payment, Fewer = Months - 1 },
    loan(Left, Fewer, Rate, Payment).

show(X) :- N is numerator(X), D is denominator(X), format('~w/~w = ~4f~n', [N, D, X]).

main :-
    once(loan(1000, 6, 1/100, P)), show(P),
    once(loan(D, 3, 0.25, 125)), show(D),
    { 2*X + Y = 7, X - Y = -1/2 }, show(X), show(Y),
    { A * B = 6, B = 4 }, show(A),
    ( { U > V, V >= U } -> writeln(feasible) ; writeln(infeasible) ),
    ( { W =\= 1, W >= 1, W =< 1 } -> writeln(feasible) ; writeln(infeasible) ).
