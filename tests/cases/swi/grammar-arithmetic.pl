% Parses and evaluates sums and products.
sum(V) --> product(A), sum_rest(A, V).
sum_rest(A, V) --> [+], !, product(B), { C is A + B }, sum_rest(C, V).
sum_rest(A, V) --> [-], !, product(B), { C is A - B }, sum_rest(C, V).
sum_rest(V, V) --> [].
product(V) --> factor(A), ( [*] -> product(B), { V is A * B } ; { V = A } ).
factor(V) --> [V], { integer(V) } | ['('], sum(V), [')'].

main :-
    forall(member(Tokens, [[2,+,3,*,4], ['(',2,+,3,')',*,4,-,1], [1,+], [7,-,2,-,1]]),
           ( phrase(sum(V), Tokens) -> writeln(V) ; writeln(no_parse) )),
    phrase(sum(W), [1,+,2,foo], Rest), print(W-Rest), nl.
