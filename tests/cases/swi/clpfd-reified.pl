% Each operation on every pair of small integers, posted and reified, before and after they are known.
:- use_module(library(clpfd)).

row(Name, Goal, Variables) :-
    findall(Variables, Goal, Found), msort(Found, Sorted), format('~w ~w~n', [Name, Sorted]).

main :-
    forall(member(Op, [//, div, mod, rem, min]),
           ( E =.. [Op, X, Y],
             Domains = ( [X,Y] ins -2..2 ),
             row(Op, ( Domains, Z #= E, label([X,Y]) ), X/Y/Z),
             row(Op, ( Domains, label([X,Y]), Z #= E ), X/Y/Z),
             row(Op, ( Domains, B #<==> E #>= 0, label([X,Y,B]) ), X/Y/B),
             row(Op, ( Domains, label([X,Y]), #\ E #= 1 ), X/Y) )),
    row(^, ( X in -2..2, Y in 0..3, Z #= X^Y, label([X,Y]) ), X/Y/Z),
    row(^, ( X in -1 \/ 1..2, Y in -3.. -1, Z #= X^Y, label([X,Y]) ), X/Y/Z),
    row(connectives, ( [P,Q] ins 0..3, (P #< Q #==> Q in 2..3) #/\ (P #= 0 #\ Q #= 3) #\/ (P #= 3 #<== Q #> 0), label([P,Q]) ), P-Q),
    row(order, ( U in 1..3, zcompare(O, U, 2), label([U]) ), U-O),
    row(order, ( U in 1..3, zcompare(O, U, 2), O = (>) ), U).
