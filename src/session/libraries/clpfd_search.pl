% library(clpfd) and library(clpz): labelling.

indomain(X) :- '$clpfd_labeling'([], [X]).
label(Xs) :- '$clpfd_labeling'([], Xs).
labeling(Options, Xs) :- '$clpfd_labeling'(Options, Xs).

'$clpfd_labeling'(Options, Xs) :-
    '$fd_list'(Options, labeling/2),
    '$fd_list'(Xs, labeling/2),
    '$maplist'('$clpfd_finite', Xs),
    '$clpfd_options'(Options, Options, how(Selection, Order, Branching), Costs),
    '$maplist'('$clpfd_default', [Selection, Order, Branching], [leftmost, up, step]),
    '$clpfd_best_first'(Costs, '$clpfd_label'(Xs, Selection, Order, Branching)).

'$clpfd_finite'(X) :-
    '$may_be'(integer, X, labeling/2),
    ( '$bounds'(X, _, _) -> '$fd_int'(X) ; throw(error(instantiation_error, needs(labeling/2, 'finite domains'))) ).

'$clpfd_default'(Setting, Default) :- ( var(Setting) -> Setting = Default ; true ).

'$clpfd_options'([], _, _, []).
'$clpfd_options'([Option|Options], All, How, Costs) :-
    (   var(Option) -> throw(error(instantiation_error, labeling/2))
    ;   ( Option = min(E), Cost = E ; Option = max(E), Cost = -E ) -> Costs = [Cost|Later]
    ;   '$clpfd_option'(Option, Place) ->
        arg(Place, How, Setting),
        ( var(Setting) -> Setting = Option ; throw(error(domain_error(consistent_labeling_options, All), labeling/2)) ),
        Costs = Later
    ;   throw(error(domain_error(labeling_option, Option), labeling/2))
    ),
    '$clpfd_options'(Options, All, How, Later).

'$clpfd_option'(Option, 1) :- '$memberchk'(Option, [leftmost, ff, ffc, min, max]).
'$clpfd_option'(Option, 2) :- '$memberchk'(Option, [up, down]).
'$clpfd_option'(Option, 3) :- '$memberchk'(Option, [step, enum, bisect]).

% Every solution, in ascending order of each cost in turn.
'$clpfd_best_first'([], Search) :- call(Search).
'$clpfd_best_first'([Expression|Costs], Search) :-
    '$clpfd_post'(Cost #= Expression),
    '$clpfd_each_cost'(Cost, Search),
    '$clpfd_best_first'(Costs, Search).

'$clpfd_each_cost'(Cost, Search) :-
    findall(Cost, '$clpfd_solve'(Search, Cost), [First]),
    ( '$glb'(Cost, Low) -> true ; Low = none ),
    '$clpfd_least'(Cost, Search, Low, First, Least),
    ( Cost = Least ; '$fd_relation'(lt, Least, Cost), '$clpfd_each_cost'(Cost, Search) ).

% Bisects between a bound that no solution is below, if there is one, and the best cost so far.
'$clpfd_least'(Cost, Search, Low, Best, Least) :-
    ( Low == none -> Aim is Best - 1 ; Aim is (Low + Best - 1) div 2 ),
    (   Low == Best -> Least = Best
    ;   findall(Cost, ( '$fd_relation'(le, Cost, Aim), '$clpfd_solve'(Search, Cost) ), [Better]) ->
        '$clpfd_least'(Cost, Search, Low, Better, Least)
    ;   Above is Aim + 1, '$clpfd_least'(Cost, Search, Above, Best, Least)
    ).

'$clpfd_solve'(Search, Cost) :-
    once(Search),
    ( integer(Cost) -> true ; throw(error(instantiation_error, needs(labeling/2, 'a cost that labelling fixes'))) ).

'$clpfd_label'(Xs, Selection, Order, Branching) :-
    (   Selection == leftmost, Branching \== bisect -> '$clpfd_values'(Order, Xs)
    ;   '$exclude'(integer, Xs, [First|Others]) ->
        '$clpfd_rank'(Selection, First, Rank),
        '$foldl'('$clpfd_lesser'(Selection), Others, Rank-First, _-X),
        '$clpfd_branch'(Branching, Order, X),
        '$clpfd_label'([First|Others], Selection, Order, Branching)
    ;   true
    ).

'$clpfd_values'(up, Xs) :- '$fd_label'(Xs, standard, min, uncounted, 1).
'$clpfd_values'(down, Xs) :- '$fd_label'(Xs, standard, max, uncounted, 1).

'$clpfd_lesser'(Selection, X, Least-Best, Lesser) :-
    '$clpfd_rank'(Selection, X, Rank),
    ( Rank @< Least -> Lesser = Rank-X ; Lesser = Least-Best ).

'$clpfd_rank'(leftmost, _, 0).
'$clpfd_rank'(ff, X, Size) :- '$int_size'(X, Size).
'$clpfd_rank'(ffc, X, Size-Freedom) :- '$int_size'(X, Size), '$pending'(X, Relations), '$length'(Relations, Count), Freedom is -Count.
'$clpfd_rank'(min, X, Low) :- '$glb'(X, Low).
'$clpfd_rank'(max, X, Depth) :- '$lub'(X, High), Depth is -High.

% Where bounds are too coarse to move by one, every branching enumerates.
'$clpfd_branch'(Branching, Order, X) :-
    '$bounds'(X, Low, High),
    (   ( Branching == enum ; max(-Low, High) >= 16777216 ) -> '$clpfd_values'(Order, [X])
    ;   Branching == bisect ->
        Middle is min((Low + High) // 2, High - 1),
        (   Order == up -> ( '$fd_relation'(le, X, Middle) ; '$fd_relation'(lt, Middle, X) )
        ;   ( '$fd_relation'(lt, Middle, X) ; '$fd_relation'(le, X, Middle) )
        )
    ;   Order == up -> ( X = Low ; '$fd_relation'(lt, Low, X) )
    ;   ( X = High ; '$fd_relation'(lt, X, High) )
    ).
