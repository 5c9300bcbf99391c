% library(clpfd) and library(clpz): arithmetic, reification and domains. They post what the
% finite-domain library posts, but an unknown has no bound until it is given one.

:- op(760, yfx, #<==>), op(750, xfy, #==>), op(750, yfx, #<==), op(740, yfx, #\/),
   op(730, yfx, #\), op(700, xfx, [in, ins]), op(450, xfx, ..).

X #= Y :- '$clpfd_post'(X #= Y).
X #\= Y :- '$clpfd_post'(X #\= Y).
X #< Y :- '$clpfd_post'(X #< Y).
X #=< Y :- '$clpfd_post'(X #=< Y).
X #> Y :- '$clpfd_post'(X #> Y).
X #>= Y :- '$clpfd_post'(X #>= Y).
#\ P :- '$clpfd_post'(#\ P).
P #\ Q :- '$clpfd_post'(P #\ Q).
P #/\ Q :- '$clpfd_post'(P #/\ Q).
P #\/ Q :- '$clpfd_post'(P #\/ Q).
P #==> Q :- '$clpfd_post'(P #==> Q).
P #<== Q :- '$clpfd_post'(P #<== Q).
P #<==> Q :- '$clpfd_post'(P #<==> Q).

'$clpfd_post'(Formula) :- '$clpfd_truth'(Formula, 1).

% Truth is 0, 1 or a boolean variable.
'$clpfd_truth'(Formula, Truth) :-
    ( acyclic_term(Formula) -> true ; throw(error(type_error(acyclic_term, Formula), _)) ),
    (   Truth == 1, nonvar(Formula), '$clpfd_comparison'(Formula, Name, X, Y) ->
        '$clpfd_compare'(Name, X, Y)
    ;   '$clpfd_formula'(Formula, Plain), '$fd_truth'(Plain, Truth, clpfd)
    ).

'$clpfd_comparison'(X #= Y, #=, X, Y).
'$clpfd_comparison'(X #\= Y, #\=, X, Y).
'$clpfd_comparison'(X #< Y, #<, X, Y).
'$clpfd_comparison'(X #=< Y, #=<, X, Y).
'$clpfd_comparison'(X #> Y, #>, X, Y).
'$clpfd_comparison'(X #>= Y, #>=, X, Y).

'$clpfd_holds'(#=, X, Y) :- X =:= Y.
'$clpfd_holds'(#\=, X, Y) :- X =\= Y.
'$clpfd_holds'(#<, X, Y) :- X < Y.
'$clpfd_holds'(#=<, X, Y) :- X =< Y.
'$clpfd_holds'(#>, X, Y) :- X > Y.
'$clpfd_holds'(#>=, X, Y) :- X >= Y.

% Programs use these where others use is/2, so what is known is calculated, and not posted.
'$clpfd_compare'(Name, X, Y) :-
    '$clpfd_value'(X, posted, A, 1, Half),
    '$clpfd_value'(Y, posted, B, Half, Defined),
    ( Defined == 1 -> true ; '$fd_truth'(Defined, 1, Name/2) ),
    (   integer(A), integer(B) -> '$clpfd_holds'(Name, A, B)
    ;   Name == (#=), integer(B), A = '$integer'(V) -> V = B
    ;   Name == (#=), integer(A), B = '$integer'(V) -> V = A
    ;   Name == (#\=), ( A = abs(E), Gap = B ; B = abs(E), Gap = A ), integer(Gap), Gap >= 0 ->
        '$fd_truth'(E #\= Gap, 1, Name/2), '$fd_truth'(E + Gap #\= 0, 1, Name/2)
    ;   Plain =.. [Name, A, B], '$fd_truth'(Plain, 1, Name/2)
    ).

% The same formula in the words of the finite-domain library.
'$clpfd_formula'(Formula, Plain) :-
    (   var(Formula) -> '$fd_within'(Formula, 0, 1), Plain = Formula
    ;   integer(Formula), Formula >= 0, Formula =< 1 -> Plain = Formula
    ;   '$clpfd_marked'(Formula, X) -> '$clpfd_integer'(X), '$clpfd_formula'(X, Plain)
    ;   '$clpfd_comparison'(Formula, Name, X, Y) ->
        '$clpfd_value'(X, reified, A, 1, Half),
        '$clpfd_value'(Y, reified, B, Half, Defined),
        Comparison =.. [Name, A, B],
        '$clpfd_and'(Defined, Comparison, Plain)
    ;   Formula = (X in Domain) ->
        '$clpfd_integer'(X), '$clpfd_ranges'(Domain, Ranges), '$clpfd_in_any'(Ranges, '$integer'(X), Plain)
    ;   Formula = tuples_in(Tuples, Rows) -> '$clpfd_tuples_formula'(Tuples, Rows, Spelt), '$clpfd_formula'(Spelt, Plain)
    ;   Formula = (#\ P) -> Plain = (#\ A), '$clpfd_formula'(P, A)
    ;   '$clpfd_connective'(Formula, P, Q, Plain, A, B) -> '$clpfd_formula'(P, A), '$clpfd_formula'(Q, B)
    ;   throw(error(domain_error(clpfd_reifiable_expression, Formula), _))
    ).

'$clpfd_connective'(P #/\ Q, P, Q, A #/\ B, A, B).
'$clpfd_connective'(P #\/ Q, P, Q, A #\/ B, A, B).
'$clpfd_connective'(P #\ Q, P, Q, ##(A, B), A, B).
'$clpfd_connective'(P #==> Q, P, Q, A #==> B, A, B).
'$clpfd_connective'(P #<== Q, P, Q, B #==> A, A, B).
'$clpfd_connective'(P #<==> Q, P, Q, #<=>(A, B), A, B).

'$clpfd_and'(P, Q, Both) :- ( P == 1 -> Both = Q ; Q == 1 -> Both = P ; Both = (P #/\ Q) ).

'$clpfd_marked'(#(X), X).
'$clpfd_marked'(?(X), X).

'$clpfd_integer'(X) :-
    ( var(X) -> '$fd_int'(X) ; integer(X) -> true ; throw(error(type_error(integer, X), _)) ).

% '$clpfd_value'(Expression, Use, Plain, Before, After): the formula After is Before, and that the
% expression has a value. Where its use is reified, Plain has a value even if the expression has none.
'$clpfd_value'(E, Use, Plain, Before, After) :-
    (   integer(E) -> Plain = E, After = Before
    ;   var(E) -> Plain = '$integer'(E), After = Before
    ;   '$clpfd_binary'(E, Name, X, Y) ->
        '$clpfd_value'(X, Use, A, Before, First),
        '$clpfd_value'(Y, Use, B, First, Second),
        '$clpfd_apply'(Name, A, B, Use, Operation, Condition),
        '$clpfd_and'(Second, Condition, After),
        ( integer(A), integer(B), Condition == 1 -> Plain is Operation ; Plain = Operation )
    ;   ( E = -X, Operation = -A ; E = abs(X), Operation = abs(A) ; E = sign(X), Operation = max(-1, min(1, A)) ) ->
        '$clpfd_value'(X, Use, A, Before, After),
        ( integer(A) -> Plain is Operation ; Plain = Operation )
    ;   E = \X -> '$clpfd_value'(-1 - X, Use, Plain, Before, After)
    ;   '$clpfd_marked'(E, X) -> '$clpfd_integer'(X), '$clpfd_value'(X, Use, Plain, Before, After)
    ;   E =.. [Name, X, Y], '$memberchk'(Name, [/\, \/, xor, <<, >>]) ->
        '$clpfd_value'(X, Use, A, Before, First),
        '$clpfd_value'(Y, Use, B, First, After),
        '$clpfd_bits'(Name, A, B, Plain)
    ;   throw(error(domain_error(clpfd_expression, E), _))
    ).

'$clpfd_binary'(X + Y, +, X, Y).
'$clpfd_binary'(X - Y, -, X, Y).
'$clpfd_binary'(X * Y, *, X, Y).
'$clpfd_binary'(min(X, Y), min, X, Y).
'$clpfd_binary'(max(X, Y), max, X, Y).
'$clpfd_binary'(X // Y, //, X, Y).
'$clpfd_binary'(X div Y, div, X, Y).
'$clpfd_binary'(X mod Y, mod, X, Y).
'$clpfd_binary'(X rem Y, rem, X, Y).
'$clpfd_binary'(X / Y, /, X, Y).
'$clpfd_binary'(X ^ Y, ^, X, Y).

'$clpfd_apply'(+, A, B, _, A + B, 1).
'$clpfd_apply'(-, A, B, _, A - B, 1).
'$clpfd_apply'(*, A, B, _, A * B, 1).
'$clpfd_apply'(min, A, B, _, min(A, B), 1).
'$clpfd_apply'(max, A, B, _, max(A, B), 1).
'$clpfd_apply'(//, A, B, Use, A // D, Condition) :- '$clpfd_divisor'(B, Use, D, Condition).
'$clpfd_apply'(div, A, B, Use, A div D, Condition) :- '$clpfd_divisor'(B, Use, D, Condition).
'$clpfd_apply'(mod, A, B, Use, A mod D, Condition) :- '$clpfd_divisor'(B, Use, D, Condition).
'$clpfd_apply'(rem, A, B, Use, A rem D, Condition) :- '$clpfd_divisor'(B, Use, D, Condition).
'$clpfd_apply'(/, A, B, Use, A // D, Condition) :-
    '$clpfd_divisor'(B, Use, D, Nonzero),
    '$clpfd_and'(Nonzero, A mod D #= 0, Condition).
'$clpfd_apply'(^, A, B, _, Power, Condition) :-
    (   integer(B), B >= 0 -> Power = A ^ B, Condition = 1
    ;   Power = A ^ abs(B), Condition = (B #>= 0 #\/ abs(A) #= 1)
    ).

% A divisor that may be zero is replaced by one that is then 1.
'$clpfd_divisor'(B, Use, Divisor, IsNonzero) :-
    (   B == 0 -> Divisor = 1, IsNonzero = 0
    ;   ( integer(B) ; Use == posted ) -> Divisor = B, IsNonzero = 1
    ;   '$fd_within'(Flag, 0, 1), '$fd_truth'(B #\= 0, Flag, clpfd),
        Divisor = B + 1 - Flag, IsNonzero = (Flag #= 1)
    ).

'$clpfd_bits'(Name, A, B, Plain) :-
    (   integer(A), integer(B) -> Operation =.. [Name, A, B], Plain is Operation
    ;   Name == (<<), integer(B), B >= 0 -> Scale is 1 << B, Plain = A * Scale
    ;   Name == (>>), integer(B), B >= 0 -> Scale is 1 << B, Plain = A div Scale
    ;   throw(error(instantiation_error, needs(Name/2, 'operands that are known')))
    ).

X in Domain :- '$clpfd_ranges'(Domain, Ranges), '$clpfd_restrict'(Ranges, X).

Xs ins Domain :-
    '$fd_list'(Xs, (ins)/2),
    '$clpfd_ranges'(Domain, Ranges),
    '$maplist'('$clpfd_restrict'(Ranges), Xs).

% The Least-Greatest ranges of a domain, in order and apart. An end may be inf or sup.
'$clpfd_ranges'(Domain, Ranges) :-
    '$clpfd_parts'(Domain, Domain, Parts, []),
    keysort(Parts, Sorted),
    '$pairs_values'(Sorted, Ordered),
    '$clpfd_merge'(Ordered, Ranges).

'$clpfd_parts'(Part, Domain, Parts, Rest) :-
    (   \+ ground(Part) -> throw(error(instantiation_error, (in)/2))
    ;   integer(Part) -> '$clpfd_parts'(Part..Part, Domain, Parts, Rest)
    ;   Part = A \/ B -> '$clpfd_parts'(A, Domain, Parts, Middle), '$clpfd_parts'(B, Domain, Middle, Rest)
    ;   Part = Low..High, ( integer(Low) ; Low == inf ), ( integer(High) ; High == sup ) ->
        (   Low == inf -> Parts = [(0-0)-(Low-High)|Rest]
        ;   integer(High), High < Low -> Parts = Rest
        ;   Parts = [(1-Low)-(Low-High)|Rest]
        )
    ;   throw(error(domain_error(clpfd_domain, Domain), (in)/2))
    ).

'$clpfd_merge'([], []).
'$clpfd_merge'([Low-High|Others], Ranges) :-
    (   High == sup -> Ranges = [Low-High]
    ;   Others = [Next-Far|Rest], ( Next == inf ; Next =< High + 1 ) ->
        ( Far == sup -> End = sup ; End is max(High, Far) ),
        '$clpfd_merge'([Low-End|Rest], Ranges)
    ;   Ranges = [Low-High|Later], '$clpfd_merge'(Others, Later)
    ).

'$clpfd_restrict'([Low-High|Others], X) :-
    '$clpfd_integer'(X),
    '$last'([Low-High|Others], _-End),
    (   integer(Low), integer(End) -> '$fd_within'(X, Low, End)
    ;   integer(Low) -> '$fd_relation'(le, Low, X)
    ;   integer(End) -> '$fd_relation'(le, X, End)
    ;   true
    ),
    '$clpfd_gaps'(Others, High, X).

'$clpfd_gaps'([], _, _).
'$clpfd_gaps'([Next-High|Others], Last, X) :- '$with_holes'(outoo(X, Last, Next)), '$clpfd_gaps'(Others, High, X).

'$clpfd_in_any'([], _, 0).
'$clpfd_in_any'([Low-High|Others], X, Formula) :-
    ( Low == inf -> Above = 1 ; Above = (X #>= Low) ),
    ( High == sup -> Below = 1 ; Below = (X #=< High) ),
    ( Low == High -> Within = (X #= Low) ; '$clpfd_and'(Above, Below, Within) ),
    ( Others == [] -> Formula = Within ; Formula = (Within #\/ Rest), '$clpfd_in_any'(Others, X, Rest) ).

fd_inf(X, Least) :- '$clpfd_domain_of'(X, [Low-_|_]), Least = Low.
fd_sup(X, Greatest) :- '$clpfd_domain_of'(X, Ranges), '$last'(Ranges, _-High), Greatest = High.
fd_size(X, Size) :- '$clpfd_size'(X, Count), Size = Count.

fd_dom(X, Domain) :-
    '$clpfd_domain_of'(X, [Low-High|Others]),
    (   Others == [] -> Domain = Low..High
    ;   '$clpfd_part'(Low-High, First), '$foldl'('$clpfd_union', Others, First, Whole), Domain = Whole
    ).

'$clpfd_part'(Low-High, Part) :- ( Low == High -> Part = Low ; Part = Low..High ).
'$clpfd_union'(Range, Before, Before \/ Part) :- '$clpfd_part'(Range, Part).

'$clpfd_size'(X, Size) :-
    '$clpfd_domain_of'(X, Ranges),
    (   ( Ranges = [inf-_|_] ; '$last'(Ranges, _-sup) ) -> Size = sup
    ;   '$foldl'('$clpfd_add_width', Ranges, 0, Size)
    ).

'$clpfd_add_width'(Low-High, Before, After) :- After is Before + High - Low + 1.

'$clpfd_domain_of'(X, Ranges) :-
    (   var(X), \+ '$pieces'(X, _) -> Ranges = [inf-sup]
    ;   '$clpfd_integer'(X),
        ( var(X), \+ '$glb'(X, _) -> '$pieces'(X, Pieces) ; '$fd_ranges'(X, Pieces) ),
        '$maplist'('$clpfd_ends', Pieces, Ranges)
    ).

'$clpfd_ends'(From-To, Low-High) :-
    ( From == none -> Low = inf ; Low = From ),
    ( To == none -> High = sup ; High = To ).

% These give the truth of a constraint as true or false, for library(reif).
#=(X, Y, Truth) :- '$clpfd_test'(X #= Y, Truth).
#<(X, Y, Truth) :- '$clpfd_test'(X #< Y, Truth).
clpz_t(Formula, Truth) :- '$clpfd_test'(Formula, Truth).

'$clpfd_test'(Formula, Truth) :-
    '$clpfd_post'(Formula #<==> Flag),
    ( Flag == 1 -> Truth = true ; Flag == 0 -> Truth = false ; ( Flag = 0, Truth = false ; Flag = 1, Truth = true ) ).

zcompare(Order, X, Y) :-
    '$clpfd_integer'(X),
    '$clpfd_integer'(Y),
    (   integer(X), integer(Y) -> compare(Order, X, Y)
    ;   var(Order) ->
        '$clpfd_post'((X #< Y #<==> Less) #/\ (X #= Y #<==> Equal) #/\ (X #> Y #<==> Greater)),
        '$maplist'('$clpfd_is'(Order), [<, =, >], [Less, Equal, Greater])
    ;   '$memberchk'(Order-Formula, [(<)-(X #< Y), (=)-(X #= Y), (>)-(X #> Y)]) -> '$clpfd_post'(Formula)
    ;   throw(error(domain_error(order, Order), zcompare/3))
    ).

'$clpfd_is'(Order, Sign, Truth) :- '$fd_relation'(beq, Truth, Order, Sign).
