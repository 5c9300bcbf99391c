% Listing clauses, timing goals, global values, and other conveniences of larger systems.

listing :- '$own_predicates'(All), listing(All).

listing(What) :-
    '$must_be'(callable, What, listing/1),
    (   is_list(What) -> '$maplist'('$listing', What)
    ;   ( What = Name//Count -> Arity is Count + 2 ; What = Name/Arity -> true ; Name = What ),
        '$forall'(current_predicate(Name/Arity), '$list_predicate'(Name, Arity))
    ).

'$list_predicate'(Name, Arity) :-
    (   '$static_clauses'(Name/Arity, Clauses) -> true
    ;   '$format'(':- dynamic ~q.~n~n', [Name/Arity]),
        functor(Head, Name, Arity),
        findall((Head :- Body), clause(Head, Body), Clauses)
    ),
    '$maplist'('$portray_clause', Clauses),
    nl.

portray_clause(Stream, Clause) :- '$with_output_to'(atom(Text), '$portray_clause'(Clause)), write(Stream, Text).

portray_clause(Clause) :-
    \+ \+ ( '$plain_copy'(Clause, Copy, Singletons),
            '$maplist'(=('$VAR'('_')), Singletons),
            '$numbervars'(Copy, 0, _),
            '$portray_named'(Copy)
          ).

'$portray_named'(Clause) :-
    (   Clause = (Head :- true) -> '$portray_term'(Head, 1199)
    ;   Clause = (Head :- Body) -> '$portray_term'(Head, 1199), write(' :-'), '$new_line'(4), '$portray_body'(Body, 4)
    ;   Clause = (:- Body) -> write(':- '), '$portray_body'(Body, 3)
    ;   '$portray_term'(Clause, 1199)
    ),
    write('.\n').

'$portray_term'(Term, Priority) :-
    write_term(Term, [quoted(true), numbervars(true), spacing(next_argument), priority(Priority)]).

'$new_line'(Indent) :- nl, '$tab'(Indent).

'$portray_body'(Body, Indent) :-
    (   Body = (P, Q) -> '$portray_body'(P, Indent), write(','), '$new_line'(Indent), '$portray_body'(Q, Indent)
    ;   '$branches'(Body, _, _, _) -> write('(   '), '$portray_branches'(Body, Indent), '$new_line'(Indent), write(')')
    ;   Body = (\+ Goal), Goal = (_, _) ->
        Bracket is Indent + 3, Inner is Indent + 5,
        write('\\+ ( '), '$portray_body'(Goal, Inner), '$new_line'(Bracket), write(')')
    ;   Body = (\+ Goal) -> Inner is Indent + 3, write('\\+ '), '$portray_body'(Goal, Inner)
    ;   '$portray_term'(Body, 999)
    ).

'$branches'((P ; Q), ';   ', P, Q).
'$branches'((P -> Q), '->  ', P, Q).
'$branches'((P *-> Q), '*-> ', P, Q).

'$portray_branches'(Body, Indent) :-
    Inner is Indent + 4,
    (   '$branches'(Body, Mark, P, Q) ->
        ( Body = (_ ; _), P \= (_ ; _) -> '$portray_branches'(P, Indent) ; '$portray_body'(P, Inner) ),
        '$new_line'(Indent),
        write(Mark),
        ( Body = (_ ; _) -> '$portray_branches'(Q, Indent) ; '$portray_body'(Q, Inner) )
    ;   '$portray_body'(Body, Inner)
    ).

time(Goal) :-
    '$milliseconds'(Start),
    ( call(Goal) *-> '$report_time'(Start) ; '$report_time'(Start), fail ).

'$report_time'(Start) :- '$milliseconds'(Now), Time is Now - Start, '$format'(user_error, '% ~3d seconds~n', [Time]).

get_time(Seconds) :- '$milliseconds'(Now), Seconds is Now / 1000.

X =@= Y :- \+ \+ ( copy_term(X, A), copy_term(Y, B), subsumes_term(A, B), subsumes_term(B, A) ).
X \=@= Y :- \+ X =@= Y.

assertion(Goal) :- ( \+ \+ catch(Goal, _, fail) -> true ; throw(error(assertion_failed(Goal), _)) ).

must_be(Type, Term) :-
    '$must_be'(callable, Type, must_be/2),
    (   Type = list(Each) -> '$proper_list'(Term, _), '$forall'('$member'(X, Term), '$must_be'(Each, X))
    ;   Type == list -> '$proper_list'(Term, _)
    ;   Type == var -> ( var(Term) -> true ; throw(error(uninstantiation_error(Term), _)) )
    ;   ( var(Term) ; Type == ground, \+ ground(Term) ) -> throw(error(instantiation_error, _))
    ;   '$type_test'(Type, Term, Test) -> ( call(Test) -> true ; type_error(Type, Term) )
    ;   throw(error(existence_error(type, Type), must_be/2))
    ).

'$type_test'(nonneg, X, ( integer(X), X >= 0 )).
'$type_test'(positive_integer, X, ( integer(X), X > 0 )).
'$type_test'(boolean, X, ( X == true ; X == false )).
'$type_test'(Type, X, call(Type, X)) :- '$memberchk'(Type, [integer, atom, atomic, callable, compound, number, float, nonvar, ground]).

type_error(Type, Term) :- throw(error(type_error(Type, Term), _)).
domain_error(Domain, Term) :- throw(error(domain_error(Domain, Term), _)).

print_message(Kind, Message) :-
    (   ( Kind == silent ; Kind == informational ) -> true
    ;   nonvar(Message), Message = format(Pattern, Arguments) -> '$format'(user_error, Pattern, Arguments), nl(user_error)
    ;   '$format'(user_error, '~w: ~q~n', [Kind, Message])
    ).

nb_setval(Key, Value) :- '$must_be'(atom, Key, nb_setval/2), retractall('$global'(Key, _)), assertz('$global'(Key, Value)).

nb_getval(Key, Value) :-
    '$must_be'(atom, Key, nb_getval/2),
    ( clause('$global'(Key, Found), true) -> Value = Found ; throw(error(existence_error(variable, Key), nb_getval/2)) ).

% The next value of a counter that starts at 1.
'$count'(Counter, Count) :-
    ( retract('$counter'(Counter, Last)) -> Count is Last + 1 ; Count = 1 ),
    assertz('$counter'(Counter, Count)).

gensym(Base, Atom) :- '$must_be'(atom, Base, gensym/2), '$count'(gensym(Base), Count), '$join'([Base, Count], '', Atom).

limit(Most, Goal) :-
    Most > 0,
    '$count'(limits, Call),
    call(Goal),
    '$count'(Call, Count),
    ( Count =:= Most -> !, retractall('$counter'(Call, _)) ; true ).

% Every run draws the same numbers, so that a transcript can hold them.
random(Float) :-
    ( retract('$random_state'(Last)) -> true ; Last = 1 ),
    State is (Last * 6364136223846793005 + 1442695040888963407) mod (1 << 64),
    assertz('$random_state'(State)),
    Float is (State >> 11) / (1 << 53).

random_between(Low, High, X) :- Low =< High, random(Share), X is Low + floor(rational(Share) * (High - Low + 1)).
random(Low, Above, X) :- High is Above - 1, random_between(Low, High, X).
random_member(X, List) :- '$length'(List, Length), random_between(1, Length, At), '$nth1'(At, List, X).

random_permutation(List, Shuffled) :-
    '$map_list_to_pairs'('$random_key', List, Pairs), keysort(Pairs, Sorted), '$pairs_values'(Sorted, Shuffled).

'$random_key'(_, Key) :- random(Key).
