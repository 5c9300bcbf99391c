% Grammars, closures, and what programs say of modules, of which there is only one.

phrase(Body, List) :- phrase(Body, List, []).

phrase(Body, List, Rest) :-
    '$must_be'(callable, Body, phrase/3),
    '$may_be'(list, List, phrase/3),
    '$may_be'(list, Rest, phrase/3),
    '$grammar_goal'(Body, Before, After, Goal),
    Before = List,
    After = Rest,
    call(Goal).

'$grammar_goal'(Body, Before, After, Goal) :-
    (   var(Body) -> Goal = '$phrase'(Body, Before, After)
    ;   is_list(Body) -> '$append'(Body, After, Whole), Goal = (Before = Whole)
    ;   Body == ! -> Goal = (!, Before = After)
    ;   Body = {Inner} -> Goal = (Inner, Before = After)
    ;   Body = (\+ P) -> '$grammar_goal'(P, Before, _, A), Goal = (\+ A, Before = After)
    ;   Body = (P ; Q) -> '$grammar_goal'(P, Before, After, A), '$grammar_goal'(Q, Before, After, B), Goal = (A ; B)
    ;   Body =.. [Name, P, Q], '$memberchk'(Name, [',', ->, *->]) ->
        '$grammar_goal'(P, Before, Middle, A), '$grammar_goal'(Q, Middle, After, B), Goal =.. [Name, A, B]
    ;   '$must_be'(callable, Body, phrase/3), Goal = call(Body, Before, After)
    ).

Module:Goal :- '$must_be'(atom, Module, (:)/2), call(Goal).
':'(_, Goal, A) :- call(Goal, A).
':'(_, Goal, A, B) :- call(Goal, A, B).
':'(_, Goal, A, B, C) :- call(Goal, A, B, C).
':'(_, Goal, A, B, C, D) :- call(Goal, A, B, C, D).

use_module(File, _) :- use_module(File).

use_module(File) :-
    '$must_be'(callable, File, use_module/1),
    (   is_list(File) -> '$maplist'('$use_module', File)
    ;   atom(File) -> '$load_once'(File)
    ;   \+ ground(File) -> throw(error(instantiation_error, use_module/1))
    ;   File = library(Name), '$is_built_in_library'(Name) -> true
    ;   File = library(Name), '$is_importable'(Name, Text) -> '$import'(Text)
    ;   throw(error(existence_error(source_sink, File), use_module/1))
    ).

ensure_loaded(File) :- ( nonvar(File), File = library(_) -> use_module(File) ; '$consult'(File) ).

'$is_importable'(Name, Text) :-
    ( Name == dcg/basics -> Text = dcg_basics ; '$memberchk'(Name, [clpfd, clpq, clpz, dcgs, reif]), Text = Name ).

'$is_built_in_library'(Name) :-
    '$memberchk'(Name, [aggregate, apply, apply_macros, assoc, between, charsio, debug, dif, error, format, gensym,
                        iso_ext, listing, lists, main, ordsets, pairs, random, readutil, solution_sequences, sort, statistics,
                        strings, time, yall]).

% Lambda expressions: Free/[X1,...]>>Body. The other variables are copied for each call.
'>>'(Parameters, Body) :- '$lambda'(Parameters, Body, []).
'>>'(Parameters, Body, A) :- '$lambda'(Parameters, Body, [A]).
'>>'(Parameters, Body, A, B) :- '$lambda'(Parameters, Body, [A, B]).
'>>'(Parameters, Body, A, B, C) :- '$lambda'(Parameters, Body, [A, B, C]).
'>>'(Parameters, Body, A, B, C, D) :- '$lambda'(Parameters, Body, [A, B, C, D]).
'>>'(Parameters, Body, A, B, C, D, E) :- '$lambda'(Parameters, Body, [A, B, C, D, E]).

% A constrained variable is shared, since a copy would lose its constraints.
'$lambda'(Parameters, Body, Arguments) :-
    ( nonvar(Parameters), Parameters = Free/Listed -> true ; Free = [], Listed = Parameters ),
    '$must_be'(list, Listed, (>>)/2),
    term_variables(Body, Variables),
    '$include'('$is_constrained', Variables, Constrained),
    copy_term(Free-Constrained-Listed-Body, Free-Constrained-Formals-Goal),
    '$bind_formals'(Formals, Arguments, Extra),
    apply(Goal, Extra).

'$is_constrained'(X) :- '$pending'(X, _).

'$bind_formals'(Formals, Arguments, Extra) :-
    (   Formals = [X|Xs], Arguments = [Y|Ys] -> X = Y, '$bind_formals'(Xs, Ys, Extra)
    ;   Formals == [] -> Extra = Arguments
    ;   throw(error(domain_error(lambda_parameters, Formals), (>>)/2))
    ).

apply(Closure, Arguments) :- Goal =.. [call, Closure|Arguments], call(Goal).

% The entry of a script, which gets no arguments.
'$main' :- ( \+ current_predicate(main/0), current_predicate(main/1) -> Goal = main([]) ; Goal = main ), call(Goal).

exists_source(Library) :- Library = library(Name), ( '$is_built_in_library'(Name) -> true ; '$is_importable'(Name, _) ).
