% Grammar rules, and loading a clause of another system's text.

'$load'(Clause) :-
    (   nonvar(Clause), Clause = (Head --> Body) -> '$grammar_rule'(Head, Body, Rule), '$compile'(Rule)
    ;   '$compile'(Clause)
    ).

'$grammar_rule'(Head, Body, (Extended :- Goal)) :-
    '$usual'(callable(Head)),
    (   Head = (Symbol, Pushed) ->
        '$symbol'(Symbol, S0, S, Extended),
        '$grammar'(Body, S0, S1, Read), '$grammar'(Pushed, S, S1, Unread), Goal = (Read, Unread)
    ;   '$symbol'(Head, S0, S, Extended), '$grammar'(Body, S0, S, Goal)
    ).

'$symbol'(Symbol, S0, S, Goal) :-
    '$usual'(callable(Symbol)),
    Symbol =.. Parts, append(Parts, [S0, S], Longer), Goal =.. Longer.

'$grammar'(Body, S0, S, phrase(Body, S0, S)) :- var(Body), !.
'$grammar'((A, B), S0, S, (First, Second)) :- !, '$grammar'(A, S0, S1, First), '$grammar'(B, S1, S, Second).
'$grammar'((A ; B), S0, S, (First ; Second)) :- !, '$grammar'(A, S0, S, First), '$grammar'(B, S0, S, Second).
'$grammar'(Body, S0, S, Goal) :- Body =.. ['|', A, B], !, '$grammar'((A ; B), S0, S, Goal).
'$grammar'((A -> B), S0, S, (First -> Second)) :- !, '$grammar'(A, S0, S1, First), '$grammar'(B, S1, S, Second).
'$grammar'(\+ A, S0, S, (\+ Goal, S0 = S)) :- !, '$grammar'(A, S0, _, Goal).
'$grammar'({Goal}, S0, S, (Goal, S0 = S)) :- !.
'$grammar'(!, S0, S, (!, S0 = S)) :- !.
'$grammar'(List, S0, S, S0 = Read) :- is_list(List), !, append(List, S, Read).
'$grammar'(Text, S0, S, S0 = Read) :- string(Text), !, '$spelling'(Text, Codes), append(Codes, S, Read).
'$grammar'(Symbol, S0, S, Goal) :- '$symbol'(Symbol, S0, S, Goal).

phrase(Body, List) :- phrase(Body, List, []).

phrase(Body, List, Rest) :-
    '$usual'(nonvar(Body)),
    '$may_be_list'(List), '$may_be_list'(Rest),
    '$grammar'(Body, S0, S, Goal), S0 = List, S = Rest,
    call(Goal).
