% More on lists: sorting, sets, pairs and association trees.

sort(Key, Order, List, Sorted) :-
    '$must_be'(natural, Key, sort/4),
    '$must_be'(atom, Order, sort/4),
    '$proper_list'(List, sort/4),
    '$maplist'('$keyed'(Key), List, Pairs),
    keysort(Pairs, Rising),
    '$groups'(Rising, Groups),
    (   ( Order == (@<) ; Order == (@=<) ) -> Ordered = Groups
    ;   ( Order == (@>) ; Order == (@>=) ) -> '$reverse'(Groups, Ordered)
    ;   throw(error(domain_error(order, Order), sort/4))
    ),
    '$pairs_values'(Ordered, Runs),
    ( ( Order == (@<) ; Order == (@>) ) -> '$maplist'('$nth0'(0), Runs, Result) ; '$append'(Runs, Result) ),
    Sorted = Result.

'$keyed'(Place, Term, Key-Term) :-
    (   Place =:= 0 -> Key = Term
    ;   arg(Place, Term, Key) -> true
    ;   throw(error(existence_error(argument, Place, Term), sort/4))
    ).

'$proper_list'(List, Context) :-
    '$may_be'(list, List, Context),
    ( is_list(List) -> true ; throw(error(instantiation_error, Context)) ).

predsort(Compare, List, Sorted) :-
    '$proper_list'(List, predsort/3),
    '$length'(List, Length),
    '$predsort'(Length, Compare, List, _, Result),
    Sorted = Result.

% Sorts the first Count elements.
'$predsort'(Count, Compare, List, Rest, Sorted) :-
    (   Count =:= 0 -> Sorted = [], Rest = List
    ;   Count =:= 1 -> List = [X|Rest], Sorted = [X]
    ;   Half is Count // 2, Other is Count - Half,
        '$predsort'(Half, Compare, List, Middle, Left),
        '$predsort'(Other, Compare, Middle, Rest, Right),
        '$predmerge'(Left, Right, Compare, Sorted)
    ).

'$predmerge'(Left, Right, Compare, Merged) :-
    (   Left = [X|Xs], Right = [Y|Ys] ->
        once(call(Compare, Order, X, Y)),
        (   Order = (<) -> Merged = [X|Rest], '$predmerge'(Xs, Right, Compare, Rest)
        ;   Order = (=) -> '$predmerge'(Left, Ys, Compare, Merged)
        ;   Order = (>), Merged = [Y|Rest], '$predmerge'(Left, Ys, Compare, Rest)
        )
    ;   '$append'(Left, Right, Merged)
    ).

list_to_set(List, Set) :-
    '$proper_list'(List, list_to_set/2),
    foldl('$numbered', List, Pairs, 0, _),
    sort(1, @<, Pairs, Firsts),
    sort(2, @<, Firsts, InOrder),
    '$pairs_keys'(InOrder, Set).

'$numbered'(X, X-Place, Place, Next) :- Next is Place + 1.

is_set(List) :- is_list(List), sort(List, Set), '$same_length'(List, Set).

foldl(Goal, Xs, Ys, First, Last) :- '$fold'(Xs, Ys, Goal, First, Last).

'$fold'([], [], _, Last, Last).
'$fold'([X|Xs], [Y|Ys], Goal, Before, Last) :- call(Goal, X, Y, Before, After), '$fold'(Xs, Ys, Goal, After, Last).

maplist(Goal, As, Bs, Cs, Ds, Es) :- '$map'(As, Bs, Cs, Ds, Es, Goal).

'$map'([], [], [], [], [], _).
'$map'([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], Goal) :- call(Goal, A, B, C, D, E), '$map'(As, Bs, Cs, Ds, Es, Goal).

partition(Goal, List, Yes, No) :- '$divide'(List, Goal, Yes, No).

convlist(Goal, List, Results) :- '$foldl'('$convert'(Goal), List, Results, []).

'$convert'(Goal, X, Results, Rest) :- ( call(Goal, X, Y) -> Results = [Y|Rest] ; Results = Rest ).

sumlist(List, Sum) :- '$sum_list'(List, Sum).
max_member(Max, List) :- sort(0, @>=, List, [Max|_]).
min_member(Min, List) :- '$msort'(List, [Min|_]).
nextto(X, Y, List) :- '$append'(_, [X, Y|_], List).
selectchk(X, List, Rest) :- once('$select'(X, List, Rest)).

select(X, [X|Rest], Y, [Y|Rest]).
select(X, [Head|Xs], Y, [Head|Ys]) :- select(X, Xs, Y, Ys).

nth0(Index, List, X, Rest) :-
    '$may_be'(natural, Index, nth0/4),
    ( var(Index) -> true ; '$length'(Before, Index) ),
    '$inserted'(Before, X, Rest, List),
    '$length'(Before, Index).

nth1(Index, List, X, Rest) :-
    (   var(Index) -> nth0(Skipped, List, X, Rest), Index is Skipped + 1
    ;   '$succ'(Skipped, Index), nth0(Skipped, List, X, Rest)
    ).

'$inserted'([], X, Rest, [X|Rest]).
'$inserted'([Head|Before], X, [Head|Rest], [Head|List]) :- '$inserted'(Before, X, Rest, List).

'$is_in'(List, X) :- '$memberchk'(X, List).

intersection(Xs, Ys, Both) :- '$include'('$is_in'(Ys), Xs, Both).
union(Xs, Ys, Either) :- '$subtract'(Xs, Ys, Only), '$append'(Only, Ys, Either).
subset(Xs, Ys) :- '$maplist'('$is_in'(Ys), Xs).

clumped(List, Counts) :- '$pairs_keys'(Pairs, List), '$groups'(Pairs, Groups), '$maplist'('$counted', Groups, Counts).

'$counted'(Key-Values, Key-Count) :- '$length'(Values, Count).

group_pairs_by_key(Pairs, Groups) :- '$groups'(Pairs, Groups).
map_list_to_pairs(Goal, List, Pairs) :- '$maplist'(Goal, List, Keys), '$pairs_keys_values'(Pairs, Keys, List).

transpose_pairs(Pairs, Transposed) :-
    '$pairs_keys_values'(Pairs, Keys, Values),
    '$pairs_keys_values'(Flipped, Values, Keys),
    keysort(Flipped, Transposed).

list_to_ord_set(List, Set) :- sort(List, Set).
ord_union(Xs, Ys, Either) :- '$append'(Xs, Ys, All), sort(All, Either).
ord_union(Sets, Union) :- '$append'(Sets, All), sort(All, Union).
ord_add_element(Set, X, Larger) :- sort([X|Set], Larger).
ord_del_element(Set, X, Smaller) :- '$delete'(Set, X, Smaller).
ord_memberchk(X, Set) :- '$ord_split'([X], Set, [_], _).
ord_intersection(Xs, Ys, Both) :- '$ord_split'(Xs, Ys, Both, _).
ord_subtract(Xs, Ys, Only) :- '$ord_split'(Xs, Ys, _, Only).
ord_subset(Xs, Ys) :- '$ord_split'(Xs, Ys, _, []).
ord_disjoint(Xs, Ys) :- '$ord_split'(Xs, Ys, [], _).

% The elements of one ordered set that are in another, and those that are not.
'$ord_split'(Left, Right, Both, Only) :-
    (   Left = [X|Xs], Right = [Y|Ys] ->
        (   X == Y -> Both = [X|Rest], '$ord_split'(Xs, Ys, Rest, Only)
        ;   X @< Y -> Only = [X|Rest], '$ord_split'(Xs, Right, Both, Rest)
        ;   '$ord_split'(Left, Ys, Both, Only)
        )
    ;   Both = [], Only = Left
    ).

% An association is an AA tree: t, or t(Key, Value, Level, Left, Right).
empty_assoc(t).

get_assoc(Key, t(Here, Found, _, Left, Right), Value) :-
    ( Key == Here -> Value = Found ; Key @< Here -> get_assoc(Key, Left, Value) ; get_assoc(Key, Right, Value) ).

put_assoc(Key, Before, Value, After) :-
    '$must_be'(callable, Before, put_assoc/4),
    '$assoc_put'(Before, Key, Value, Tree),
    After = Tree.

'$assoc_put'(t, Key, Value, t(Key, Value, 1, t, t)).
'$assoc_put'(t(K, V, Level, Left, Right), Key, Value, Tree) :-
    (   Key == K -> Tree = t(K, Value, Level, Left, Right)
    ;   Key @< K -> '$assoc_put'(Left, Key, Value, New), '$assoc_skew'(t(K, V, Level, New, Right), Tree)
    ;   '$assoc_put'(Right, Key, Value, New), '$assoc_split'(t(K, V, Level, Left, New), Tree)
    ).

'$assoc_skew'(Tree, Balanced) :-
    (   Tree = t(K, V, Level, t(J, U, Level, A, B), C) -> '$assoc_split'(t(J, U, Level, A, t(K, V, Level, B, C)), Balanced)
    ;   Balanced = Tree
    ).

'$assoc_split'(Tree, Balanced) :-
    (   Tree = t(J, U, Level, A, t(K, V, Level, B, C)), C = t(_, _, Level, _, _) ->
        Higher is Level + 1, Balanced = t(K, V, Higher, t(J, U, Level, A, B), C)
    ;   Balanced = Tree
    ).

list_to_assoc(Pairs, Assoc) :- '$foldl'('$assoc_add', Pairs, t, Assoc).

'$assoc_add'(Key-Value, Before, After) :- '$assoc_put'(Before, Key, Value, After).

del_assoc(Key, Before, Value, After) :-
    get_assoc(Key, Before, Value),
    assoc_to_list(Before, Pairs),
    '$delete'(Pairs, Key-Value, Others),
    list_to_assoc(Others, After).

assoc_to_list(Assoc, Pairs) :- '$assoc_pairs'(Assoc, Pairs, []).
assoc_to_keys(Assoc, Keys) :- assoc_to_list(Assoc, Pairs), '$pairs_keys'(Pairs, Keys).
assoc_to_values(Assoc, Values) :- assoc_to_list(Assoc, Pairs), '$pairs_values'(Pairs, Values).
gen_assoc(Key, Assoc, Value) :- assoc_to_list(Assoc, Pairs), '$member'(Key-Value, Pairs).
min_assoc(Assoc, Key, Value) :- assoc_to_list(Assoc, [Key-Value|_]).
max_assoc(Assoc, Key, Value) :- assoc_to_list(Assoc, Pairs), '$last'(Pairs, Key-Value).

'$assoc_pairs'(t, Rest, Rest).
'$assoc_pairs'(t(Key, Value, _, Left, Right), Pairs, Rest) :-
    '$assoc_pairs'(Left, Pairs, [Key-Value|Later]),
    '$assoc_pairs'(Right, Later, Rest).
