% Reading finite domains, and searching them. From 2^24 on, a binary32 bound lies some way outside
% the values, and the linear solver is asked where they start.

fd_var(X) :- var(X), '$pieces'(X, _).

fd_min(X, Least) :- '$fd_domain_of'(X, fd_min/2, [Value-_|_]), Least = Value.
fd_max(X, Greatest) :- '$fd_bounded'(X, fd_max/2, Ranges), '$last'(Ranges, _-Value), Greatest = Value.
fd_size(X, Size) :- '$fd_bounded'(X, fd_size/2, Ranges), '$fd_size'(Ranges, 0, Size).
fd_dom(X, Values) :- '$fd_bounded'(X, fd_dom/2, Ranges), findall(V, '$fd_member'(Ranges, V), Values).

'$fd_domain_of'(X, Context, Ranges) :- '$fd_operand'(X, Context), '$fd_ranges'(X, Ranges).

'$fd_bounded'(X, Context, Ranges) :- '$fd_operand'(X, Context), '$fd_top'(X, Context, _), '$fd_ranges'(X, Ranges).

'$fd_top'(X, Context, Top) :-
    ( lub(X, Top) -> true ; throw(error(instantiation_error, needs(Context, 'an upper bound'))) ).

'$fd_size'([], Size, Size).
'$fd_size'([Least-Greatest|Ranges], Before, Size) :- After is Before + Greatest - Least + 1, '$fd_size'(Ranges, After, Size).

'$fd_member'(Ranges, Value) :- '$member'(Least-Greatest, Ranges), '$between'(Least, Greatest, Value).

% The values as Least-Greatest ranges, the last of which may end in `none`. Fails if there are none.
'$fd_ranges'(X, Ranges) :-
    (   integer(X) -> Ranges = [X-X]
    ;   '$pieces'(X, Pieces),
        Pieces = [Low-_|_],
        '$last'(Pieces, _-High),
        (   ( '$fd_is_coarse'(Low) ; '$fd_is_coarse'(High) ) -> '$fd_exact_ranges'(X, Low, High, Ranges)
        ;   '$fd_without_pending'(X, Pieces, Ranges)
        ),
        Ranges \== []
    ).

'$fd_is_coarse'(Bound) :- number(Bound), abs(Bound) > 16777216.

'$fd_exact_ranges'(X, Low, High, Ranges) :-
    '$pieces'(X, Pieces),
    findall(Ends, '$fd_exact_ends'(X, Low, High, Ends), [Least-Greatest]),
    '$fd_clip'(Pieces, Least, Greatest, Clipped),
    '$fd_without_pending'(X, Clipped, Ranges).

'$fd_exact_ends'(X, Low, High, Least-Greatest) :-
    '$pending'(Relations),
    '$maplist'('$fd_mirror', Relations),
    '$fd_linear'(ge, [X, Low]),
    ( High == none -> Far is Low + abs(Low) ; Far = High, '$fd_linear'(le, [X, High]) ),
    '$fd_first_possible'(X, le, Low, Far, Least),
    ( High == none -> Greatest = none ; '$fd_first_possible'(X, ge, High, Least, Greatest) ).

% Gives the linear solver a relation that has a coarse argument, and the bounds of its arguments.
'$fd_mirror'(Relation) :-
    Relation =.. [Name|Arguments],
    (   '$fd_has_linear'(Name), '$member'(X, Arguments), ( glb(X, End) ; lub(X, End) ), '$fd_is_coarse'(End) ->
        '$maplist'('$fd_mirror_bounds', Arguments),
        '$fd_linear'(Name, Arguments)
    ;   true
    ).

'$fd_mirror_bounds'(X) :-
    ( glb(X, Low) -> '$fd_linear'(ge, [X, Low]) ; true ),
    ( lub(X, High) -> '$fd_linear'(le, [X, High]) ; true ).

% Bisects from Near to Far for the first bound that X can be within. All before it are refuted.
'$fd_first_possible'(X, Order, Near, Far, First) :-
    Middle is Near + (Far - Near) // 2,
    (   Near =:= Far -> First = Near
    ;   \+ '$fd_linear'(Order, [X, Middle]) ->
        Next is Middle + sign(Far - Near), '$fd_first_possible'(X, Order, Next, Far, First)
    ;   '$fd_first_possible'(X, Order, Near, Middle, First)
    ).

% The parts of some ranges from Low to High, either of which may be `none`.
'$fd_clip'([], _, _, []).
'$fd_clip'([From-To|Ranges], Low, High, Clipped) :-
    ( Low == none -> Least = From ; Least is max(From, Low) ),
    ( High == none -> Greatest = To ; To == none -> Greatest = High ; Greatest is min(To, High) ),
    ( Greatest \== none, Greatest < Least -> Clipped = Rest ; Clipped = [Least-Greatest|Rest] ),
    '$fd_clip'(Ranges, Low, High, Rest).

% A hole stays pending when it is finer than the bounds, or when the sub-domain has too many pieces.
'$fd_without_pending'(X, Pieces, Ranges) :-
    '$pending'(X, Relations),
    '$fd_holes'(Relations, X, Holes),
    sort(Holes, Sorted),
    '$fd_cut'(Sorted, Pieces, Ranges).

'$fd_holes'([], _, []).
'$fd_holes'([Relation|Relations], X, Holes) :-
    ( '$fd_hole'(Relation, X, Hole) -> Holes = [Hole|Others] ; Holes = Others ),
    '$fd_holes'(Relations, X, Others).

% A hole in the subject is given by the integers on either side of it. The reference checks that
% the relations hold, but not whom they concern.
'$fd_hole'(outoo(X, Last, Next), Subject, Last-Next) :- X == Subject, integer(Last), integer(Next), Last < Next.
'$fd_hole'(dif(X, Y), Subject, Last-Next) :-
    ( X == Subject -> Value = Y ; Y == Subject, Value = X ),
    integer(Value), Last is Value - 1, Next is Value + 1.
'$fd_hole'(beq(Truth, X, Y), Subject, Hole) :- Truth == 0, '$fd_hole'(dif(X, Y), Subject, Hole).
'$fd_hole'(minus(Difference, X, Y), Subject, Last-Next) :-
    '$pieces'(Difference, [none-Below, Above-none]),
    (   X == Subject, integer(Y) -> Last is Y + Below, Next is Y + Above
    ;   Y == Subject, integer(X), Last is X - Above, Next is X - Below
    ).

'$fd_cut'([], Ranges, Ranges).
'$fd_cut'([Last-Next|Holes], Pieces, Ranges) :-
    '$fd_clip'(Pieces, none, Last, Below),
    '$fd_clip'(Pieces, Next, none, Above),
    '$append'(Below, Later, Ranges),
    '$fd_cut'(Holes, Above, Later).

fd_labeling(Variables) :- '$fd_labeling'(Variables, [], fd_labeling/1).
fd_labelingff(Variables) :- '$fd_labeling'(Variables, [variable_method(ff)], fd_labelingff/1).
fd_labeling(Variables, Options) :- '$fd_labeling'(Variables, Options, fd_labeling/2).

'$fd_labeling'(Variables, Options, Context) :-
    '$fd_one_or_many'(Variables, Context, Xs),
    '$fd_list'(Options, Context),
    '$maplist'('$fd_check_option'(Context), Options),
    '$fd_each_operand'(Xs, Context),
    '$reverse'(Options, Latest),
    '$append'(Latest, [variable_method(standard), value_method(min)], Settings),
    '$memberchk'(variable_method(Selection), Settings),
    '$memberchk'(value_method(Order), Settings),
    (   '$memberchk'(backtracks(Count), Settings) ->
        retractall('$fd_backtrack_count'(_)),
        assertz('$fd_backtrack_count'(0)),
        '$fd_label'(Xs, Selection, Order, counted, 1),
        clause('$fd_backtrack_count'(Count), true)
    ;   '$fd_label'(Xs, Selection, Order, uncounted, 1)
    ).

'$fd_check_option'(Context, Option) :-
    (   nonvar(Option), Option = backtracks(Count) -> '$may_be'(integer, Count, Context)
    ;   \+ ground(Option) -> throw(error(instantiation_error, Context))
    ;   '$fd_option'(Option) -> true
    ;   throw(error(domain_error(fd_labeling_option, Option), Context))
    ).

'$fd_option'(variable_method(Method)) :-
    '$memberchk'(Method, [standard, ff, first_fail, most_constrained, smallest, largest, max_regret, random]).
'$fd_option'(value_method(Method)) :- '$memberchk'(Method, [min, max, middle, bounds, random, bisect]).
'$fd_option'(reorder(Flag)) :- '$memberchk'(Flag, [true, false]).

'$fd_label'([], _, _, _, _).
'$fd_label'([X|Xs], Selection, Order, Counting, Seed) :-
    (   integer(X) -> '$fd_label'(Xs, Selection, Order, Counting, Seed)
    ;   '$fd_select'(Selection, X, Xs, Seed, Chosen),
        '$fd_next_seed'(Seed, Next),
        '$fd_choose'(Order, Chosen, Counting, Next),
        '$fd_next_seed'(Next, Later),
        '$fd_label'([X|Xs], Selection, Order, Counting, Later)
    ).

'$fd_next_seed'(Seed, Next) :- Next is (Seed * 48271 + 11) mod 2147483647.

'$fd_select'(Selection, X, Xs, Seed, Chosen) :-
    ( Selection == standard -> Chosen = X ; '$fd_heuristic'(Selection, X, Xs, Seed, Chosen) ).

'$fd_heuristic'(Selection, X, Xs, Seed, Chosen) :-
    (   Selection == random ->
        term_variables([X|Xs], Open), '$length'(Open, Count), Index is Seed mod Count, '$nth0'(Index, Open, Chosen)
    ;   '$fd_rank'(Selection, X, Rank), '$fd_best'(Xs, Selection, X, Rank, Chosen)
    ).

% The leftmost variable of least rank.
'$fd_best'([], _, Best, _, Best).
'$fd_best'([X|Xs], Selection, Best, Least, Chosen) :-
    (   var(X), '$fd_rank'(Selection, X, Rank), Rank @< Least -> '$fd_best'(Xs, Selection, X, Rank, Chosen)
    ;   '$fd_best'(Xs, Selection, Best, Least, Chosen)
    ).

% In the standard order, the atom `infinite` comes after every number.
'$fd_rank'(ff, X, Size) :- ( int_size(X, Count) -> Size = Count ; Size = infinite ).
'$fd_rank'(first_fail, X, Size) :- '$fd_rank'(ff, X, Size).
'$fd_rank'(most_constrained, X, Size-Freedom) :- '$fd_rank'(ff, X, Size), '$fd_freedom'(X, Freedom).
'$fd_rank'(smallest, X, Low-Freedom) :- glb(X, Low), '$fd_freedom'(X, Freedom).
'$fd_rank'(largest, X, Depth-Freedom) :- '$fd_top'(X, fd_labeling/2, Top), Depth is -Top, '$fd_freedom'(X, Freedom).
'$fd_rank'(max_regret, X, Step-Freedom) :-
    '$pieces'(X, Pieces),
    ( Pieces = [Least-Least, Second-_|_] -> Step is Least - Second ; Step = -1 ),
    '$fd_freedom'(X, Freedom).

'$fd_freedom'(X, Freedom) :- '$pending'(X, Relations), '$length'(Relations, Count), Freedom is -Count.

'$fd_choose'(min, X, Counting, _) :- glb(X, Low), '$fd_sweep'(X, 1, Low, Counting).
'$fd_choose'(bisect, X, Counting, _) :- '$fd_bisect'(X, Counting).
'$fd_choose'(max, X, Counting, _) :- '$fd_top'(X, fd_labeling/2, Top), '$fd_sweep'(X, -1, Top, Counting).
'$fd_choose'(middle, X, Counting, Seed) :- '$fd_pick'(middle, X, Counting, Seed).
'$fd_choose'(bounds, X, Counting, _) :- '$fd_pick'(bounds, X, Counting, 0).
'$fd_choose'(random, X, Counting, Seed) :- '$fd_pick'(random, X, Counting, Seed).

% Tries the values from First on, up or down. Where bounds are coarse, they go by stretches that
% are long enough for the bound to move.
'$fd_sweep'(X, Step, First, Counting) :-
    Last is First + Step * (abs(First) >> 22),
    (   ( Last =:= First -> X = First ; '$fd_stretch'(X, Step, First, Last) )
    ;   '$fd_backtracked'(Counting),
        (   Step > 0 -> '$fd_relation'(lt, Last, X), glb(X, Bound), Next is max(Bound, Last + 1)
        ;   '$fd_relation'(lt, X, Last), '$fd_top'(X, fd_labeling/2, Bound), Next is min(Bound, Last - 1)
        ),
        ( var(X) -> '$fd_sweep'(X, Step, Next, Counting) ; true )
    ).

'$fd_stretch'(X, Step, First, Last) :-
    Low is min(First, Last),
    High is max(First, Last),
    ( High - Low < 256 -> Ranges = [Low-High] ; '$fd_exact_ranges'(X, Low, High, Ranges) ),
    (   Step > 0 -> '$fd_member'(Ranges, Value)
    ;   '$reverse'(Ranges, Falling), '$member'(Least-Greatest, Falling),
        '$between'(Least, Greatest, Rising), Value is Least + Greatest - Rising
    ),
    X = Value.

'$fd_bisect'(X, Counting) :-
    (   glb(X, Low), lub(X, High), High - Low > (abs(Low) + abs(High)) >> 20 ->
        Middle is (Low + High) div 2,
        ( '$fd_relation'(le, X, Middle) ; '$fd_backtracked'(Counting), '$fd_relation'(lt, Middle, X) ),
        '$fd_bisect'(X, Counting)
    ;   var(X) -> '$fd_choose'(min, X, Counting, _)
    ;   true
    ).

% Tries one value, and then the others in the same way.
'$fd_pick'(Order, X, Counting, State) :-
    '$fd_bounded'(X, fd_labeling/2, Ranges),
    '$fd_size'(Ranges, 0, Size),
    '$fd_place'(Order, Size, State, Index, Next),
    '$fd_nth'(Ranges, Index, Value),
    (   X = Value
    ;   '$fd_backtracked'(Counting),
        '$with_holes'(dif(X, Value)),
        ( var(X) -> '$fd_pick'(Order, X, Counting, Next) ; true )
    ).

'$fd_place'(middle, Size, State, Index, State) :- Index is max(0, Size // 2 - 1).
'$fd_place'(bounds, Size, IsUpper, Index, Next) :- Index is IsUpper * (Size - 1), Next is 1 - IsUpper.
'$fd_place'(random, Size, Seed, Index, Next) :- Index is Seed mod Size, '$fd_next_seed'(Seed, Next).

'$fd_nth'([Least-Greatest|Ranges], Index, Value) :-
    (   Least + Index =< Greatest -> Value is Least + Index
    ;   Later is Index - (Greatest - Least + 1), '$fd_nth'(Ranges, Later, Value)
    ).

'$fd_backtracked'(uncounted).
'$fd_backtracked'(counted) :-
    once(retract('$fd_backtrack_count'(Before))),
    After is Before + 1,
    assertz('$fd_backtrack_count'(After)).

% Branch and bound: the goal starts again under each better bound, and once more for the best.
fd_minimize(Goal, Cost) :- '$fd_optimise'(Goal, Cost, least, fd_minimize/2).
fd_maximize(Goal, Cost) :- '$fd_optimise'(Goal, Cost, greatest, fd_maximize/2).

'$fd_optimise'(Goal, Cost, Aim, Context) :-
    '$must_be'(callable, Goal, Context),
    '$fd_check'(Cost, Context),
    '$fd_improve'(Goal, Cost, Aim, Context, none).

'$fd_improve'(Goal, Cost, Aim, Context, Best) :-
    (   findall(Value, once('$fd_better'(Goal, Cost, Aim, Context, Best, Value)), [Better]) ->
        '$fd_improve'(Goal, Cost, Aim, Context, Better)
    ;   Best \== none, Cost = Best, call(Goal)
    ).

% A cost that the goal leaves open takes its best value that the constraints accept.
'$fd_better'(Goal, Cost, Aim, Context, Best, Cost) :-
    (   Best == none -> true
    ;   Aim == least -> '$fd_relation'(lt, Cost, Best)
    ;   '$fd_relation'(lt, Best, Cost)
    ),
    call(Goal),
    '$fd_operand'(Cost, Context),
    (   integer(Cost) -> true
    ;   Aim == least -> '$fd_choose'(min, Cost, uncounted, _)
    ;   '$fd_top'(Cost, Context, Top), '$fd_sweep'(Cost, -1, Top, uncounted)
    ).
