% Agreement, pushback, negation, call//N, and bodies given to phrase/2.
sentence(s(S,V)) --> noun_phrase(N, S), verb(N, V).
noun_phrase(N, np(D,W)) --> determiner(N, D), noun(N, W).
determiner(_, the) --> [the].
determiner(one, a) --> [a].
noun(one, cat) --> [cat].
noun(many, cat) --> [cats].
verb(one, sleep) --> [sleeps].
verb(many, sleep) --> [sleep].

peek(X), [X] --> [X].
not_the --> \+ [the].
twice(G) --> G, G.
item(X) --> [X].

main :-
    forall(phrase(sentence(T), Words), ( print(Words-T), nl )),
    phrase((peek(X), not_the), [a, cat], Rest), print(X/Rest), nl,
    findall(L, phrase(twice(([x] ; [y,z])), L), Ls), print(Ls), nl,
    phrase((call(item, A), !, {A > 0}), [3]), print(A), nl.
