% Work whose cost should be proportional to N. Each gives N as its result.

% N interval constraints in a row, and then a bound that must travel the whole way.
intervals(N, Result) :-
    First ~ cc(0, 10),
    interval_chain(N, First, Last),
    le(First, 5),
    lub(Last, High),
    Result is High - 5.

interval_chain(0, X, X) :- !.
interval_chain(N, X, Last) :- M is N - 1, interval_chain(M, X .+. 1, Last).

% N linear equations of two unknowns each, and then the value of the first.
equations(N, Last) :- equation_chain(N, First, Last), First = 0.

equation_chain(0, X, X) :- !.
equation_chain(N, X, Last) :- M is N - 1, equation_chain(M, X + 1, Last).

% N linear inequalities of two unknowns each, which the two ends then make tight.
inequalities(N, Last) :- inequality_chain(N, 0, Last), lelin(Last, N).

inequality_chain(0, X, X) :- !.
inequality_chain(N, X, Last) :- M is N - 1, gelin(Y, X + 1), inequality_chain(M, Y, Last).

% The N tasks of graph/2, which another file defines, each between two dates and after some others.
precedences(N, N) :- graph(Tasks, Edges), dated(Tasks, 10*N), ordered(Edges).

dated([], _).
dated([Task|Tasks], Deadline) :- gelin(Task, 0), lelin(Task, Deadline), dated(Tasks, Deadline).

ordered([]).
ordered([edge(Before, After, Duration)|Edges]) :- gelin(After, Before + Duration), ordered(Edges).
