% library(clpfd) and library(clpz): the constraints on lists, each as simpler constraints.

'$clpfd_integers'(Xs, Context) :- '$fd_list'(Xs, Context), '$maplist'('$clpfd_integer', Xs).

'$clpfd_total'(Addends, Total) :- '$foldl'('$clpfd_plus', Addends, 0, Total).
'$clpfd_plus'(X, Before, Before + X).

'$clpfd_equal'(X, Y, Truth) :- '$fd_within'(Truth, 0, 1), '$with_holes'(beq(Truth, X, Y)).

'$clpfd_occurs'(Xs, Value-Count) :-
    '$maplist'('$clpfd_equal'(Value), Xs, Truths),
    '$clpfd_total'(Truths, Total),
    '$clpfd_post'(Total #= Count).

'$clpfd_among'(Values, X) :- '$foldl'('$clpfd_or_value', Values, 1..0, Domain), '$clpfd_ranges'(Domain, Ranges), '$clpfd_restrict'(Ranges, X).
'$clpfd_or_value'(Value, Domain, Domain \/ Value).

'$clpfd_may_be'(X, Value) :- '$clpfd_domain_of'(X, Ranges), '$member'(Low-High, Ranges), '$between'(Low, High, Value).

all_different(Xs) :- '$clpfd_integers'(Xs, all_different/1), '$fd_all_different'(Xs, []).

% It also counts the values, and if none is to spare, gives each to the one variable that can take it.
all_distinct(Xs) :-
    '$clpfd_integers'(Xs, all_distinct/1),
    '$fd_all_different'(Xs, []),
    '$length'(Xs, Length),
    (   Length =< 32, \+ ( '$member'(X, Xs), \+ ( '$int_size'(X, Size), Size =< Length ) ) ->
        findall(Value-1, ( '$member'(X, Xs), '$clpfd_may_be'(X, Value) ), Found),
        sort(Found, Counts),
        '$length'(Counts, Available),
        Available >= Length,
        ( Available =:= Length -> '$maplist'('$clpfd_occurs'(Xs), Counts) ; true )
    ;   true
    ).

sum(Xs, Name, Value) :-
    '$clpfd_integers'(Xs, sum/3),
    '$clpfd_total'(Xs, Total),
    '$clpfd_relate'(Name, Total, Value, scalar_product_relation).

scalar_product(Factors, Xs, Name, Value) :-
    '$fd_integers'(Factors, scalar_product/4),
    '$clpfd_integers'(Xs, scalar_product/4),
    '$maplist'('$clpfd_times', Factors, Xs, Products),
    '$clpfd_total'(Products, Total),
    '$clpfd_relate'(Name, Total, Value, scalar_product_relation).

'$clpfd_times'(X, Y, X * Y).

'$clpfd_relate'(Name, X, Y, Kind) :-
    (   var(Name) -> throw(error(instantiation_error, _))
    ;   '$clpfd_comparison'(Formula, Name, X, Y) -> '$clpfd_post'(Formula)
    ;   throw(error(domain_error(Kind, Name), _))
    ).

% library(clpz) has the arguments the other way round.
chain(One, Other) :-
    ( atom(One), One \== [] -> Name = One, Xs = Other ; Xs = One, Name = Other ),
    '$clpfd_integers'(Xs, chain/2),
    ( Xs = [First|Others] -> '$foldl'('$clpfd_link'(Name), Others, First, _) ; true ).

'$clpfd_link'(Name, Next, Last, Next) :- '$clpfd_relate'(Name, Last, Next, chain_relation).

lex_chain(Lists) :-
    '$fd_list'(Lists, lex_chain/1),
    ( Lists = [First|Others] -> '$clpfd_integers'(First, lex_chain/1), '$foldl'('$clpfd_lex', Others, First, _) ; true ).

'$clpfd_lex'(Ys, Xs, Ys) :- '$clpfd_integers'(Ys, lex_chain/1), '$foldl'('$clpfd_lex_step', Xs, Ys, 1, _).

'$clpfd_lex_step'(X, Y, IsTied, IsStillTied) :-
    '$clpfd_post'((IsTied #==> X #=< Y) #/\ (IsStillTied #<==> IsTied #/\ X #= Y)).

element(Position, Xs, X) :-
    '$clpfd_integers'([Position, X|Xs], element/3),
    '$length'(Xs, Length),
    '$fd_within'(Position, 1, Length),
    (   ground(Xs) -> findall([At, Value], '$nth1'(At, Xs, Value), Rows), '$clpfd_tuple'(Rows, [Position, X])
    ;   '$fd_index'(X, Xs, Position), '$foldl'('$clpfd_if_chosen'(Position, X), Xs, 1, _)
    ).

'$clpfd_if_chosen'(Position, X, Element, At, Next) :-
    '$clpfd_equal'(Position, At, IsChosen),
    '$clpfd_equal'(X, Element, IsEqual),
    '$fd_relation'(le, IsChosen, IsEqual),
    Next is At + 1.

tuples_in(Tuples, Rows) :-
    '$fd_list'(Tuples, tuples_in/2),
    '$fd_list'(Rows, tuples_in/2),
    \+ ( '$member'(Row, Rows), '$fd_integers'(Row, tuples_in/2), fail ),
    '$maplist'('$clpfd_tuple'(Rows), Tuples).

% One row is chosen, and a variable has a value just when the chosen row has it.
'$clpfd_tuple'(Rows, Xs) :-
    '$clpfd_integers'(Xs, tuples_in/2),
    '$length'(Xs, Width),
    '$include'('$clpfd_has_length'(Width), Rows, Fitting),
    sort(Fitting, Distinct),
    '$maplist'('$clpfd_choice', Distinct, Choices),
    '$clpfd_total'(Choices, Total),
    '$clpfd_post'(Total #= 1),
    '$clpfd_columns'(Xs, Distinct, Columns),
    '$maplist'('$clpfd_column'(Choices), Xs, Columns).

'$clpfd_has_length'(Length, List) :- '$length'(List, Length).
'$clpfd_choice'(_, Choice) :- '$fd_within'(Choice, 0, 1).

'$clpfd_column'(Choices, X, Values) :-
    '$clpfd_among'(Values, X),
    '$pairs_keys_values'(Pairs, Values, Choices),
    keysort(Pairs, Sorted),
    '$groups'(Sorted, Groups),
    '$maplist'('$clpfd_support'(X), Groups).

'$clpfd_support'(X, Value-Choices) :-
    '$clpfd_equal'(X, Value, Truth),
    '$clpfd_total'(Choices, Total),
    '$clpfd_post'(Total #= Truth).

'$clpfd_tuples_formula'(Tuples, Rows, Formula) :- '$foldl'('$clpfd_and_tuple'(Rows), Tuples, 1, Formula).
'$clpfd_and_tuple'(Rows, Xs, Before, Before #/\ Any) :- '$foldl'('$clpfd_or_row'(Xs), Rows, 0, Any).
'$clpfd_or_row'(Xs, Row, Before, Before #\/ All) :- ( '$foldl'('$clpfd_and_equal', Xs, Row, 1, All) -> true ; All = 0 ).
'$clpfd_and_equal'(X, Y, Before, Before #/\ X #= Y).

transpose(Rows, Columns) :-
    '$fd_list'(Rows, transpose/2),
    (   Rows = [First|_] -> '$maplist'('$same_length'(First), Rows), '$clpfd_columns'(First, Rows, Columns)
    ;   Columns = []
    ).

'$clpfd_columns'([], _, []).
'$clpfd_columns'([_|Width], Rows, [Column|Columns]) :-
    '$maplist'('$clpfd_first', Rows, Column, Rests),
    '$clpfd_columns'(Width, Rests, Columns).

'$clpfd_first'([First|Rest], First, Rest).

global_cardinality(Xs, Counts) :- '$clpfd_cardinality'(Xs, Counts).

global_cardinality(Xs, Counts, Options) :-
    '$fd_list'(Options, global_cardinality/3),
    '$clpfd_cardinality'(Xs, Counts),
    (   '$memberchk'(cost(Cost, Matrix), Options) ->
        '$pairs_keys'(Counts, Values),
        '$maplist'('$clpfd_cost'(Values), Xs, Matrix, Costs),
        '$clpfd_total'(Costs, Total),
        '$clpfd_post'(Total #= Cost)
    ;   true
    ).

'$clpfd_cost'(Values, X, Prices, Cost) :- '$clpfd_columns'(Values, [Values, Prices], Rows), '$clpfd_tuple'(Rows, [X, Cost]).

'$clpfd_cardinality'(Xs, Counts) :-
    '$clpfd_integers'(Xs, global_cardinality/2),
    '$fd_list'(Counts, global_cardinality/2),
    '$pairs_keys_values'(Counts, Values, Numbers),
    '$fd_integers'(Values, global_cardinality/2),
    (   sort(Values, Distinct), '$same_length'(Values, Distinct) -> true
    ;   throw(error(domain_error(gcc_unique_key_pairs, Counts), global_cardinality/2))
    ),
    '$maplist'('$clpfd_among'(Values), Xs),
    '$maplist'('$clpfd_occurs'(Xs), Counts),
    '$length'(Xs, Length),
    '$clpfd_total'(Numbers, Total),
    '$clpfd_post'(Total #= Length).

nvalue(Count, Xs) :-
    '$clpfd_integers'([Count|Xs], nvalue/2),
    '$clpfd_lasts'(Xs, Truths),
    '$clpfd_total'(Truths, Total),
    '$clpfd_post'(Total #= Count).

% Whether each element is the last of its value.
'$clpfd_lasts'([], []).
'$clpfd_lasts'([X|Xs], [IsLast|Truths]) :-
    '$clpfd_occurs'(Xs, X-Later),
    '$clpfd_post'(IsLast #<==> Later #= 0),
    '$clpfd_lasts'(Xs, Truths).

% Each node has a rank on the way round from the first, which is one more than its predecessor's.
circuit(Successors) :-
    '$clpfd_integers'(Successors, circuit/1),
    '$length'(Successors, Length),
    (   Length =:= 0 -> true
    ;   '$numlist'(1, Length, Nodes),
        '$maplist'('$clpfd_among'(Nodes), Successors),
        '$fd_all_different'(Successors, []),
        '$length'(Ranks, Length),
        Ranks = [1|_],
        '$maplist'('$clpfd_among'(Nodes), Ranks),
        '$maplist'('$clpfd_leave'(Ranks, Length), Nodes, Successors, Ranks)
    ).

'$clpfd_leave'(Ranks, Length, Node, Successor, Rank) :-
    ( Length > 1 -> '$clpfd_post'(Successor #\= Node) ; true ),
    findall(Next, '$clpfd_may_be'(Successor, Next), Nexts),
    '$maplist'('$clpfd_arc'(Ranks, Length, Successor, Rank), Nexts).

'$clpfd_arc'(Ranks, Length, Successor, Rank, Next) :-
    '$nth1'(Next, Ranks, Following),
    (   Next =:= 1 -> '$clpfd_post'(Successor #= 1 #<==> Rank #= Length)
    ;   '$clpfd_post'(Successor #= Next #==> Following #= Rank + 1)
    ).

'$clpfd_each_pair'([], _).
'$clpfd_each_pair'([X|Xs], Name) :- Goal =.. [Name, X], '$maplist'(Goal, Xs), '$clpfd_each_pair'(Xs, Name).

serialized(Starts, Durations) :-
    '$clpfd_integers'(Starts, serialized/2),
    '$fd_integers'(Durations, serialized/2),
    '$pairs_keys_values'(Tasks, Starts, Durations),
    '$clpfd_each_pair'(Tasks, '$clpfd_apart').

'$clpfd_apart'(S-D, T-E) :- '$clpfd_post'(S + D #=< T #\/ T + E #=< S).

disjoint2(Rectangles) :- '$fd_list'(Rectangles, disjoint2/1), '$clpfd_each_pair'(Rectangles, '$clpfd_disjoint').

'$clpfd_disjoint'(One, Other) :-
    One =.. [_, X, W, Y, H],
    Other =.. [_, A, B, C, D],
    '$clpfd_post'(X + W #=< A #\/ A + B #=< X #\/ Y + H #=< C #\/ C + D #=< Y).

cumulative(Tasks) :- '$clpfd_cumulative'(Tasks, 1).

cumulative(Tasks, Options) :-
    (   Options == [] -> Limit = 1
    ;   Options = [limit(Limit)] -> '$must_be'(integer, Limit, cumulative/2)
    ;   throw(error(domain_error(cumulative_options_empty_or_limit, Options), cumulative/2))
    ),
    '$clpfd_cumulative'(Tasks, Limit).

% The load is greatest at the start of some task.
'$clpfd_cumulative'(Tasks, Limit) :-
    '$fd_list'(Tasks, cumulative/2),
    '$maplist'('$clpfd_task', Tasks),
    '$maplist'('$clpfd_load'(Tasks, Limit), Tasks).

'$clpfd_task'(task(Start, Duration, End, Use, _)) :-
    '$clpfd_post'(Duration #> 0 #/\ Use #>= 0 #/\ End #= Start + Duration).

'$clpfd_load'(Tasks, Limit, task(Time, _, _, _, _)) :-
    '$maplist'('$clpfd_use'(Time), Tasks, Uses),
    '$clpfd_total'(Uses, Total),
    '$clpfd_post'(Total #=< Limit).

'$clpfd_use'(Time, task(Start, _, End, Use, _), IsRunning * Use) :-
    ( Time == Start -> IsRunning = 1 ; '$clpfd_post'(IsRunning #<==> Start #=< Time #/\ Time #< End) ).

automaton(Xs, Nodes, Arcs) :-
    '$clpfd_integers'(Xs, automaton/3),
    '$fd_list'(Nodes, automaton/3),
    '$fd_list'(Arcs, automaton/3),
    findall(State, '$clpfd_state'(Nodes, Arcs, State), Named),
    sort(Named, States),
    findall([I, X, J], ( '$member'(arc(From, X, To), Arcs), '$nth1'(I, States, From), '$nth1'(J, States, To) ), Rows),
    findall(I, ( '$member'(source(State), Nodes), '$nth1'(I, States, State) ), Sources),
    findall(I, ( '$member'(sink(State), Nodes), '$nth1'(I, States, State) ), Sinks),
    '$clpfd_among'(Sources, First),
    '$foldl'('$clpfd_transition'(Rows), Xs, First, Last),
    '$clpfd_among'(Sinks, Last).

'$clpfd_state'(Nodes, _, State) :- '$member'(Node, Nodes), arg(1, Node, State).
'$clpfd_state'(_, Arcs, State) :- '$member'(arc(From, _, To), Arcs), ( State = From ; State = To ).

'$clpfd_transition'(Rows, X, From, To) :- '$clpfd_tuple'(Rows, [From, X, To]).
