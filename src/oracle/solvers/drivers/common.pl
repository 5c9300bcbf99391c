% Answers each request case(Goal, Bindings, Most, Style) with a line for each answer, then `@end`.

serve :-
    solver_version(Version), write('@end '), write(Version), nl, flush_output,
    repeat,
    catch(read(Request), _, Request = unreadable),
    (   Request == end_of_file
    ->  halt
    ;   catch(respond(Request, End), Error, error_end(Error, End)),
        nl, write('@end '), writeq(End), nl, flush_output,
        fail
    ).

respond(unreadable, error(syntax_error)).
respond(case(Goal, Bindings, Most, Style), End) :-
    set_count(0),
    bounded(answers(Goal, Bindings, Most, Style, End), End).

answers(Goal, Bindings, Most, Style, more) :-
    run(Goal),
    nl, write('@answer '), \+ \+ write_answer(Style, Bindings), nl,
    count(Before), Count is Before + 1, set_count(Count),
    Count >= Most, !.
answers(_, _, _, _, all).

write_answer(shown, Bindings) :- show(Bindings).
write_answer(values, []).
write_answer(values, [_ = Value|Bindings]) :-
    ( fixed(Value) -> writeq(Value) ; write('_') ), write('\t'),
    write_answer(values, Bindings).

error_end(error(resource_error(_), _), resource) :- !.
error_end(error(Formal, _), error(Name)) :- nonvar(Formal), !, functor(Formal, Name, _).
error_end(_, error(unknown)).

write_all([]) :- write(true).
write_all([Goal]) :- !, write_goal(Goal).
write_all([Goal|Goals]) :- write_goal(Goal), write(', '), write_all(Goals).
