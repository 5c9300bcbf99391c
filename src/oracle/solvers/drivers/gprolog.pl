solver_version(Version) :-
    current_prolog_flag(prolog_version, Number),
    atom_concat('GNU Prolog ', Number, Version).

set_count(Count) :- g_assign(answers, Count).
count(Count) :- g_read(answers, Count).

bounded(Goal, _) :- call(Goal), !.

run(Goal) :- call(Goal).

fixed(Value) :- integer(Value).

show(Bindings) :- bound(Bindings, Bound), write_all(Bound).

bound([], []).
bound([_ = Value|Bindings], Bound) :- var(Value), !, bound(Bindings, Bound).
bound([Binding|Bindings], [Binding|Bound]) :- bound(Bindings, Bound).

write_goal(Name = Value) :- write(Name), write(' = '), writeq(Value).
