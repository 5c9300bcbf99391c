% Reads settings from a list of codes.
:- use_module(library(dcg/basics)).

settings([S|Ss]) --> setting(S), ( ";" -> blanks, settings(Ss) ; eos, { Ss = [] } ).
setting(Key=Value) --> string_without(`=`, Codes), "=", whites, value(Value), { atom_codes(Key, Codes) }.
value(N) --> number(N), !.
value(A) --> string_without(`;`, Codes), { atom_codes(A, Codes) }.

main :- phrase(settings(S), `width= 80; ratio=-1.5e2;\tname=pi four`), print(S), nl.
