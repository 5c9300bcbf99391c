% More on lists, sets and pairs, which all but GNU Prolog have.

sumlist(List, Sum) :- sum_list(List, Sum).

nth0(Index, List, X, Rest) :- '$nth_and_rest'(Index, 0, List, X, Rest).
nth1(Index, List, X, Rest) :- '$nth_and_rest'(Index, 1, List, X, Rest).

'$nth_and_rest'(Index, First, List, X, Rest) :-
    (   var(Index) -> '$position_and_rest'(List, X, Rest, First, Index)
    ;   '$usual'('$natural'(Index)), Skipped is Index - First, '$fresh'(Skipped, Before),
        append(Before, [X|After], List), append(Before, After, Rest)
    ).

'$position_and_rest'([X|Rest], X, Rest, Index, Index).
'$position_and_rest'([Head|Tail], X, [Head|Rest], Here, Index) :-
    Next is Here + 1,
    '$position_and_rest'(Tail, X, Rest, Next, Index).

nextto(X, Y, List) :- append(_, [X, Y|_], List).

selectchk(X, List, Rest) :- select(X, List, Found), !, Rest = Found.

select(X, [X|Rest], Y, [Y|Rest]).
select(X, [Head|Xs], Y, [Head|Ys]) :- select(X, Xs, Y, Ys).

list_to_set(List, Set) :- '$usual'(is_list(List)), '$first_occurrences'(List, Set).

'$first_occurrences'([], []).
'$first_occurrences'([X|Xs], [X|Set]) :- '$without'(Xs, X, Others), '$first_occurrences'(Others, Set).

'$without'([], _, []).
'$without'([Head|Tail], X, Kept) :- ( Head == X -> Kept = Rest ; Kept = [Head|Rest] ), '$without'(Tail, X, Rest).

intersection(List, Other, Common) :- subtract(List, Other, Apart), '$usual'(ground(List-Other)), subtract(List, Apart, Common).

union(List, Other, Union) :- subtract(List, Other, Apart), append(Apart, Other, Union).

max_member(Max, List) :- msort(List, Sorted), last(Sorted, Max).
min_member(Min, List) :- msort(List, [Min|_]).

sort(Key, Order, List, Sorted) :-
    '$usual'(( '$natural'(Key), atom(Order), member(Order, [@<, @=<, @>, @>=]), is_list(List) )),
    '$by_key'(List, Key, Pairs),
    keysort(Pairs, Ascending),
    '$groups'(Ascending, Groups),
    ( member(Order, [@<, @=<]) -> InOrder = Groups ; reverse(Groups, InOrder) ),
    '$ungrouped'(InOrder, Order, Sorted).

'$by_key'([], _, []).
'$by_key'([X|Xs], Rank, [Key-X|Pairs]) :-
    ( Rank =:= 0 -> Key = X ; '$usual'(arg(Rank, X, Key)) ),
    '$by_key'(Xs, Rank, Pairs).

'$ungrouped'([], _, []).
'$ungrouped'([_-[First|Others]|Groups], Order, [First|List]) :-
    ( member(Order, [@<, @>]) -> List = Rest ; append(Others, Rest, List) ),
    '$ungrouped'(Groups, Order, Rest).

partition(Goal, List, Yes, No) :- '$partition'(List, Goal, Yes, No).

foldl(_, [], [], Last, Last).
foldl(Goal, [X|Xs], [Y|Ys], Before, Last) :- call(Goal, X, Y, Before, After), foldl(Goal, Xs, Ys, After, Last).

subset(List, Other) :- '$usual'(is_list(List)), '$all_in'(List, Other).

'$all_in'([], _).
'$all_in'([X|Xs], List) :- memberchk(X, List), '$all_in'(Xs, List).

is_set(List) :- is_list(List), list_to_set(List, Set), '$same_length'(List, Set).

convlist(_, [], []).
convlist(Goal, [X|Xs], Results) :-
    ( call(Goal, X, Y) -> Results = [Y|Rest] ; Results = Rest ),
    convlist(Goal, Xs, Rest).

group_pairs_by_key(Pairs, Groups) :- '$usual'(( is_list(Pairs), ground(Pairs) )), '$groups'(Pairs, Groups).

transpose_pairs(Pairs, Transposed) :-
    pairs_keys_values(Pairs, Keys, Values),
    pairs_keys_values(Flipped, Values, Keys),
    keysort(Flipped, Transposed).

list_to_ord_set(List, Set) :- sort(List, Set).

'$ordered'(Set) :- '$usual'(( ground(Set), sort(Set, Set) )).

ord_union(Xs, Ys, Either) :- '$ordered'(Xs), '$ordered'(Ys), append(Xs, Ys, All), sort(All, Either).
ord_subtract(Xs, Ys, Only) :- '$ordered'(Xs), '$ordered'(Ys), subtract(Xs, Ys, Only).
ord_intersection(Xs, Ys, Both) :- '$ordered'(Xs), '$ordered'(Ys), intersection(Xs, Ys, Both).
ord_subset(Xs, Ys) :- ord_subtract(Xs, Ys, []).
ord_memberchk(X, Set) :- ord_subset([X], Set).
ord_add_element(Set, X, Larger) :- ord_union(Set, [X], Larger).
