solver_version(Version) :-
    prompt(_, ''),
    set_stream(user_input, encoding(utf8)),
    set_stream(user_output, encoding(utf8)),
    set_stream(user_output, buffer(full)),
    current_prolog_flag(version_data, swi(Major, Minor, Patch, _)),
    format(atom(Version), 'SWI-Prolog ~w.~w.~w', [Major, Minor, Patch]).

set_count(Count) :- nb_setval(answers, Count).
count(Count) :- nb_getval(answers, Count).

% A count of inferences, unlike a clock, ends the same cases on every machine.
bounded(Goal, End) :-
    call_with_inference_limit(Goal, 1000000, Result),
    ( Result == inference_limit_exceeded -> End = timeout ; true ), !.

% The top level expands a query before it runs it, and so does the compiler a clause.
expanded(Goal, Expanded) :- expand_goal(Goal, Expanded).

fixed(Value) :- ground(Value), acyclic_term(Value).

residue(Bindings, Copy, Goals) :- copy_term(Bindings, Copy, Goals).

finite_goals(Goals, Goals) :- acyclic_term(Goals), !.
finite_goals(Cyclic, Goals) :-
    maplist(term_factorized, Cyclic, Skeletons, Definitions),
    append([Skeletons|Definitions], Goals).
