% Three classic searches, for pi4 and GNU Prolog alike. Each counts all its solutions.

queens(Count) :- count(placed(11), Count).
golomb(Count) :- count(marked(8, 34), Count).
latin(Count) :- count(filled(5), Count).

count(Goal, Count) :- findall(x, Goal, All), length(All, Count).

placed(Size) :- length(Rows, Size), fd_domain(Rows, 1, Size), peaceful(Rows), fd_labeling(Rows).

peaceful([]).
peaceful([Row|Rows]) :- unthreatened(Rows, Row, 1), peaceful(Rows).

unthreatened([], _, _).
unthreatened([Other|Others], Row, Distance) :-
    Row #\= Other, Row #\= Other + Distance, Row + Distance #\= Other,
    Further is Distance + 1,
    unthreatened(Others, Row, Further).

% A ruler on which no two pairs of marks are equally far apart.
marked(Count, Length) :-
    length([0|Marks], Count),
    fd_domain(Marks, 1, Length),
    distances([0|Marks], Length, Distances),
    fd_all_different(Distances),
    fd_labeling(Marks).

distances([], _, []).
distances([Mark|Marks], Length, Distances) :-
    maplist(distance(Mark, Length), Marks, Own),
    append(Own, Others, Distances),
    distances(Marks, Length, Others).

distance(From, Length, To, Distance) :- fd_domain(Distance, 1, Length), From + Distance #= To.

% A square with each number once in every row and in every column.
filled(Size) :-
    length(Rows, Size),
    rows_differ(Rows, Size, Cells),
    columns_differ(Rows),
    fd_labeling(Cells).

rows_differ([], _, []).
rows_differ([Row|Rows], Size, Cells) :-
    length(Row, Size), fd_domain(Row, 1, Size), fd_all_different(Row),
    append(Row, Others, Cells),
    rows_differ(Rows, Size, Others).

columns_differ([[]|_]) :- !.
columns_differ(Rows) :- maplist(first_and_rest, Rows, Column, Rests), fd_all_different(Column), columns_differ(Rests).

first_and_rest([First|Rest], First, Rest).
