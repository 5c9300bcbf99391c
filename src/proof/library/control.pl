% Control, all solutions, and the short forms of input and output.

once(Goal) :- call(Goal), !.

ignore(Goal) :- ( call(Goal) -> true ; true ).

% Of what is no goal, it is the relation not/1.
not(Goal) :- ( callable(Goal) -> \+ Goal ; Goal = 0 ).

forall(Condition, Action) :- \+ ( Condition, \+ Action ).

_ ^ Goal :- call(Goal).

X \= Y :- \+ X = Y.

repeat.
repeat :- repeat.

[File|Files] :- consult([File|Files]).

catch(Goal, Catcher, Recovery) :-
    '$catch'(Exited, Outcome),
    '$caught'(Outcome, Exited, Goal, Catcher, Recovery).

'$caught'(none, Exited, Goal, _, _) :- call(Goal), '$exit_catch'(Exited).
'$caught'(ball(Ball), _, _, Catcher, Recovery) :-
    ( Ball = Catcher -> call(Recovery) ; throw(Ball) ).

% '$must_be'(Type, Term, Context), and the same for a term that may still be a variable.
'$must_be'(Type, Term, Context) :-
    (   var(Term) -> throw(error(instantiation_error, Context))
    ;   '$may_be'(Type, Term, Context)
    ).

'$may_be'(Type, Term, Context) :-
    (   var(Term) -> true
    ;   '$fault'(Type, Term, Fault) -> throw(error(Fault, Context))
    ;   true
    ).

'$fault'(atom, X, type_error(atom, X)) :- \+ atom(X).
'$fault'(callable, X, type_error(callable, X)) :- \+ callable(X).
'$fault'(integer, X, type_error(integer, X)) :- \+ integer(X).
'$fault'(number, X, type_error(number, X)) :- \+ number(X).
'$fault'(natural, X, Fault) :-
    (   integer(X) -> X < 0, Fault = domain_error(not_less_than_zero, X)
    ;   Fault = type_error(integer, X)
    ).
'$fault'(list, X, type_error(list, X)) :- '$skip_list'(X, _, Rest), nonvar(Rest), Rest \== [].

findall(Template, Goal, List) :-
    '$may_be'(list, List, findall/3),
    findall(Template, Goal, List, []).

findall(Template, Goal, List, Tail) :-
    '$open_bag'(Bag),
    (   call(Goal), '$add_to_bag'(Bag, Template), fail
    ;   '$close_bag'(Bag, List, Tail)
    ).

bagof(Template, Quantified, List) :-
    '$may_be'(list, List, bagof/3),
    '$unquantified'(Quantified, Goal, Template, Bound),
    term_variables(Bound, Hidden),
    term_variables(Hidden-Goal, All),
    '$append'(Hidden, Free, All),
    (   Free == [] -> findall(Template, Goal, List), List \== []
    ;   findall(Free-Template, Goal, Pairs),
        '$same_variables'(Pairs, _),
        keysort(Pairs, Sorted),
        '$groups'(Sorted, Groups),
        '$member'(Free-List, Groups)
    ).

'$unquantified'(Term, Goal, Bound0, Bound) :-
    (   nonvar(Term), Term = Variables^Inner -> '$unquantified'(Inner, Goal, Variables-Bound0, Bound)
    ;   Goal = Term, Bound = Bound0
    ).

% The n-th variable of every witness becomes one variable, so that variants are identical.
'$same_variables'([], _).
'$same_variables'([Witness-_|Pairs], Shared) :-
    term_variables(Witness, Variables),
    '$append'(Variables, _, Shared),
    '$same_variables'(Pairs, Shared).

'$groups'([], []).
'$groups'([Witness-First|Pairs], [Witness-[First|Others]|Groups]) :-
    '$group'(Pairs, Witness, Others, Rest),
    '$groups'(Rest, Groups).

'$group'(Pairs, Witness, Group, Rest) :-
    (   Pairs = [Next-Item|Later], Next == Witness ->
        Group = [Item|Items], '$group'(Later, Witness, Items, Rest)
    ;   Group = [], Rest = Pairs
    ).

setof(Template, Goal, Set) :-
    '$may_be'(list, Set, setof/3),
    bagof(Template, Goal, List),
    sort(List, Set).

aggregate_all(Kind, Goal, Result) :-
    '$must_be'(callable, Kind, aggregate_all/3),
    (   Kind == count -> findall(x, Goal, List), '$length'(List, Result)
    ;   Kind =.. [Name, Template], '$aggregate'(Name, Combine) ->
        findall(Template, Goal, List), call(Combine, List, Result)
    ;   ( Kind = max(E, Witness), Order = (@>=) ; Kind = min(E, Witness), Order = (@=<) ) ->
        functor(Kind, Name, 2),
        findall(Best, ( call(Goal), Value is E, Best =.. [Name, Value, Witness] ), All),
        '$sort'(1, Order, All, [Result|_])
    ;   throw(error(domain_error(aggregate, Kind), aggregate_all/3))
    ).

'$aggregate'(bag, =).
'$aggregate'(set, sort).
'$aggregate'(sum, '$sum_list').
'$aggregate'(max, '$max_list').
'$aggregate'(min, '$min_list').

between(Low, High, X) :-
    '$must_be'(integer, Low, between/3),
    ( High == inf -> true ; '$must_be'(integer, High, between/3) ),
    (   nonvar(X) -> '$must_be'(integer, X, between/3), X >= Low, ( High == inf -> true ; X =< High )
    ;   High == inf -> '$from'(Low, X)
    ;   Low =< High, '$up_to'(Low, High, X)
    ).

'$from'(Low, X) :- ( X = Low ; Next is Low + 1, '$from'(Next, X) ).

'$up_to'(Low, High, X) :-
    (   Low =:= High -> X = Low
    ;   ( X = Low ; Next is Low + 1, '$up_to'(Next, High, X) )
    ).

succ(X, Y) :-
    '$may_be'(natural, X, succ/2),
    '$may_be'(natural, Y, succ/2),
    (   nonvar(X) -> Y is X + 1
    ;   '$must_be'(natural, Y, succ/2), Y > 0, X is Y - 1
    ).

nl :- put_char('\n').
nl(Stream) :- put_char(Stream, '\n').
put_char(Char) :- current_output(Stream), put_char(Stream, Char).
put_code(Code) :- current_output(Stream), put_code(Stream, Code).
tab(Width) :- Count is max(0, Width), format('~*c', [Count, 32]).
write(Term) :- write_term(Term, [numbervars(true)]).
write(Stream, Term) :- write_term(Stream, Term, [numbervars(true)]).
writeln(Term) :- write(Term), nl.
print(Term) :- writeq(Term).
writeq(Term) :- write_term(Term, [quoted(true), numbervars(true)]).
writeq(Stream, Term) :- write_term(Stream, Term, [quoted(true), numbervars(true)]).
write_canonical(Term) :- write_term(Term, [quoted(true), ignore_ops(true)]).
write_canonical(Stream, Term) :- write_term(Stream, Term, [quoted(true), ignore_ops(true)]).
write_term(Term, Options) :- current_output(Stream), write_term(Stream, Term, Options).
format(Pattern) :- format(Pattern, []).
format(Pattern, Arguments) :- current_output(Stream), format(Stream, Pattern, Arguments).
flush_output :- current_output(Stream), flush_output(Stream).

get_char(Char) :- get_char(user_input, Char).
get_code(Code) :- get_code(user_input, Code).
peek_char(Char) :- peek_char(user_input, Char).
peek_code(Code) :- peek_code(user_input, Code).
at_end_of_stream :- at_end_of_stream(user_input).
read(Term) :- read_term(user_input, Term, []).
read(Stream, Term) :- read_term(Stream, Term, []).
read_term(Term, Options) :- read_term(user_input, Term, Options).

open(File, Mode, Stream) :- open(File, Mode, Stream, []).
close(Stream, _) :- close(Stream).

stream_property(Stream, Property) :-
    '$member'(Stream-Direction-Mode,
              [user_input-input-read, user_output-output-append, user_error-output-append]),
    '$member'(Property, [alias(Stream), Direction, mode(Mode), type(text), reposition(false)]).
