item(bolts, 1200, 0.05).
item(hammers, 3, 12.5).
item('very long name of a thing', 1234567, 100).

main :-
    format('~w~t~12|~t~w~10+~t~w~10+~n', [item, count, price]),
    format('~`-t~32|~n'),
    forall(item(Name, Count, Price), format('~w~t~12|~t~D~10+~t~2f~10+~n', [Name, Count, Price])),
    format('~t~a~t~11|~`*t~t~d~+~n', [mid, 7]),
    write(abc), format('~t~w~8|~N~N', [x]),
    format('~`0t~d~5| ~2d ~8r ~16R ~e ~g ~0f ~c~c~n', [42, -5, 64, 255, 1.5, 0.25, 2.7, 104, 105]),
    format(atom(A), '~a~t~6|~q', [ab, 'C']), atom_length(A, N), format('~w ~w~*c~n', [A, N, 3, 0'!]),
    with_output_to(atom(B), ( write(x), tab(2), print('Y') )), writeln(B).
