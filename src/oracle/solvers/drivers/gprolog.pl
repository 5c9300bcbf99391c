solver_version(Version) :-
    current_prolog_flag(prolog_version, Number),
    atom_concat('GNU Prolog ', Number, Version).

set_count(Count) :- g_assign(answers, Count).
count(Count) :- g_read(answers, Count).

bounded(Goal, _) :- call(Goal), !.

expanded(Goal, Goal).

fixed(Value) :- integer(Value).

% A variable is written with its domain, and nothing else is shown of the constraints.
residue(Bindings, Bindings, []).

finite_goals(Goals, Goals) :- acyclic_term(Goals), !.
finite_goals(_, _) :- throw(error(cyclic_answer, _)).
