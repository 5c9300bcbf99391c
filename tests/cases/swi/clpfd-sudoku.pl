:- use_module(library(clpfd)).

sudoku(Rows) :-
    append(Rows, Cells), Cells ins 1..6,
    maplist(all_distinct, Rows),
    transpose(Rows, Columns), maplist(all_distinct, Columns),
    bands(Rows).

bands([]).
bands([[A,B,C,D,E,F], [G,H,I,J,K,L]|Rows]) :- all_distinct([A,B,C,G,H,I]), all_distinct([D,E,F,J,K,L]), bands(Rows).

main :-
    Rows = [[_,_,3,_,1,_], [5,6,_,3,2,_], [_,5,4,2,_,3], [2,_,6,4,5,_], [_,1,2,_,4,5], [_,4,_,1,_,_]],
    sudoku(Rows),
    maplist(portray_clause, Rows),
    ( [X,Y,Z] ins 1..2, all_distinct([X,Y,Z]) -> writeln(three_in_two) ; writeln(refuted) ).
