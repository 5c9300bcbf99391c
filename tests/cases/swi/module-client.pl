:- module(client, [main/0]).
:- use_module(library(lists), [append/3]).
:- use_module('modules/queue').
:- use_module('modules/queue').
:- meta_predicate twice(0).
:- dynamic seen/1, counter/1.

:- if(current_predicate(push/3)).
flavour(queue).
:- elif(true).
flavour(other).
:- else.
flavour(none).
:- endif.

twice(Goal) :- Goal, Goal.

main :-
    empty_queue(Q0), foldl(push, [a,b], Q0, Q),
    forall(Q holds X, writeln(X)),
    lists:append([1], [2], L), maplist(lists:reverse, [L], R), twice(user:writeln(R)),
    forall(flavour(F), writeln(F)).
