solver_version(Version) :-
    prompt(_, ''),
    set_stream(user_output, buffer(full)),
    current_prolog_flag(version_data, swi(Major, Minor, Patch, _)),
    format(atom(Version), 'SWI-Prolog ~w.~w.~w', [Major, Minor, Patch]).

set_count(Count) :- nb_setval(answers, Count).
count(Count) :- nb_getval(answers, Count).

% A count of inferences, unlike a clock, ends the same cases on every machine.
bounded(Goal, End) :-
    call_with_inference_limit(Goal, 1000000, Result),
    ( Result == inference_limit_exceeded -> End = timeout ; true ), !.

% The top level expands a query before it runs it.
run(Goal) :- expand_goal(Goal, Expanded), call(Expanded).

fixed(Value) :- ground(Value), acyclic_term(Value).

show(Bindings) :-
    copy_term(Bindings, Copy, Residue),
    maplist(name_variable, Copy),
    exclude(is_unbound, Copy, Bound),
    maplist(equation, Bound, Equations),
    append(Equations, Residue, Cyclic),
    acyclic_goals(Cyclic, Goals),
    term_variables(Goals, Others),
    foldl(name_other, Others, 1, _),
    write_all(Goals).

name_variable(Name = Value) :- ignore(Value = '$VAR'(Name)).
is_unbound(Name = Value) :- Value == '$VAR'(Name).
equation(Name = Value, '$VAR'(Name) = Value).
name_other('$VAR'(Name), N, Next) :- atom_concat('_A', N, Name), Next is N + 1.

acyclic_goals(Goals, Goals) :- acyclic_term(Goals), !.
acyclic_goals(Cyclic, Goals) :-
    maplist(term_factorized, Cyclic, Skeletons, Definitions),
    append([Skeletons|Definitions], Goals).

write_goal(Qualified) :-
    strip_module(Qualified, _, Goal),
    write_term(Goal, [quoted(true), numbervars(true), priority(999)]).
