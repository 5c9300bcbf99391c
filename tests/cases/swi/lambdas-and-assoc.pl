:- use_module(library(yall)).
:- use_module(library(assoc)).
:- use_module(library(pairs)).

count(Word, Before, After) :-
    ( get_assoc(Word, Before, N) -> M is N + 1 ; M = 1 ), put_assoc(Word, Before, M, After).

main :-
    split_string("the cat, the Dog and  the bird", " ,", "", Parts),
    exclude([S]>>string_length(S, 0), Parts, Words),
    maplist([W,A]>>( string_lower(W, L), atom_string(A, L) ), Words, Atoms),
    empty_assoc(Empty), foldl(count, Atoms, Empty, Counts),
    assoc_to_list(Counts, Pairs), print(Pairs), nl,
    transpose_pairs(Pairs, ByCount), group_pairs_by_key(ByCount, Groups), print(Groups), nl,
    partition([X]>>(X < 3), [1,5,2,4], Low, High), print(Low/High), nl,
    Step = 10, foldl([E,B,F]>>(F is B + E * Step), Low, 0, Total), print(Total), nl,
    atom_chars('a1 B', Chars), include([C]>>char_type(C, alpha), Chars, Letters), print(Letters), nl,
    upcase_atom(abc, Up), term_to_atom(f(P, Q, P), 'f(1,Y,Z)'), var(Q), print(Up-P), nl,
    nb_setval(total, 1), forall(member(N, Low), ( nb_getval(total, T), U is T + N, nb_setval(total, U) )),
    nb_getval(total, Final), print(Final), nl.
