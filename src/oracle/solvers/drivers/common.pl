% Answers each request with a line for each answer, and then `@end`. A request is load(Clauses), or
% case(Goal, Bindings, Most, Style, Effort).

serve :-
    solver_version(Version), nl, write('@end '), write(Version), nl, flush_output,
    repeat,
    catch(read(Request), _, Request = unreadable),
    (   Request == end_of_file
    ->  halt
    ;   catch(respond(Request, End), Error, error_end(Error, End)),
        nl, write('@end '), writeq(End), nl, flush_output,
        fail
    ).

respond(unreadable, error(syntax_error)).
respond(load(Clauses), all) :- load_all(Clauses).
respond(case(Goal, Bindings, Most, Style, Effort), End) :-
    set_count(0),
    within(Effort, answers(Goal, Bindings, Most, Style, End), End).

within(unbounded, Goal, _) :- call(Goal), !.
within(bounded, Goal, End) :- bounded(Goal, End).

load_all([]).
load_all([(Head :- Body)|Clauses]) :-
    expanded(Body, Expanded), assertz((Head :- Expanded)), load_all(Clauses).

answers(Goal, Bindings, Most, Style, more) :-
    expanded(Goal, Expanded), call(Expanded),
    nl, write('@answer '), \+ \+ write_answer(Style, Bindings), nl,
    count(Before), Count is Before + 1, set_count(Count),
    Count >= Most, !.
answers(_, _, _, _, all).

write_answer(shown, Bindings) :- show(Bindings).
write_answer(values, []).
write_answer(values, [_ = Value|Bindings]) :-
    ( fixed(Value) -> writeq(Value) ; write('_') ), write('\t'),
    write_answer(values, Bindings).

error_end(pi4_unknown(Name/Arity), unknown(Name/Arity)) :- !.
error_end(error(resource_error(_), _), resource) :- !.
error_end(error(Formal, _), error(Name)) :- nonvar(Formal), !, functor(Formal, Name, _).
error_end(_, error(unknown)).

% Writes the bindings and the pending goals, with a tab after each.
show(Bindings) :-
    residue(Bindings, Copy, Residue),
    equations(Copy, [], Named, Cyclic, Residue),
    finite_goals(Cyclic, Goals),
    term_variables(Goals, Variables),
    name_others(Variables, 1, Named, Names),
    write_goals(Goals, Names).

equations([], Names, Names, Goals, Goals).
equations([Name = Value|Bindings], Before, Names, Goals, Rest) :-
    (   var(Value), \+ is_named(Value, Before)
    ->  Variable = Value, Goals = Others
    ;   Goals = [Variable = Value|Others]
    ),
    equations(Bindings, [Name = Variable|Before], Names, Others, Rest).

is_named(Variable, [_ = Other|Names]) :- ( Variable == Other -> true ; is_named(Variable, Names) ).

name_others([], _, Names, Names).
name_others([Variable|Variables], Count, Before, Names) :-
    (   var(Variable), \+ is_named(Variable, Before)
    ->  free_name(Count, Before, Name, Next),
        name_others(Variables, Next, [Name = Variable|Before], Names)
    ;   name_others(Variables, Count, Before, Names)
    ).

free_name(Count, Names, Name, Next) :-
    number_codes(Count, Digits), atom_codes(Candidate, [0'_, 0'A|Digits]), After is Count + 1,
    (   member(Candidate = _, Names)
    ->  free_name(After, Names, Name, Next)
    ;   Name = Candidate, Next = After
    ).

write_goals([], _).
write_goals([Qualified|Goals], Names) :-
    ( Qualified = _:Goal -> true ; Goal = Qualified ),
    write_term(Goal, [quoted(true), numbervars(false), variable_names(Names)]), write('\t'),
    write_goals(Goals, Names).

% A user's program calls through these a goal that is only known at run time.
pi4_unknown(Predicate) :- throw(pi4_unknown(Predicate)).

pi4_call(Closure) :- pi4_apply(Closure, []).
pi4_call(Closure, A) :- pi4_apply(Closure, [A]).
pi4_call(Closure, A, B) :- pi4_apply(Closure, [A, B]).
pi4_call(Closure, A, B, C) :- pi4_apply(Closure, [A, B, C]).
pi4_call(Closure, A, B, C, D) :- pi4_apply(Closure, [A, B, C, D]).
pi4_call(Closure, A, B, C, D, E) :- pi4_apply(Closure, [A, B, C, D, E]).
pi4_call(Closure, A, B, C, D, E, F) :- pi4_apply(Closure, [A, B, C, D, E, F]).
pi4_call(Closure, A, B, C, D, E, F, G) :- pi4_apply(Closure, [A, B, C, D, E, F, G]).

pi4_apply(Closure, More) :-
    Closure =.. [Name|Given], append(Given, More, Arguments), Goal =.. [Name|Arguments],
    (   Closure = pi4_unknown(Predicate) -> pi4_unknown(Predicate)
    ;   pi4_known(Goal, Call) -> call(Call)
    ;   length(Arguments, Arity), pi4_unknown(Name/Arity)
    ).

pi4_known(true, true).
