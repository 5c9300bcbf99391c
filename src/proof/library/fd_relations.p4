% The relations of π₄ that the finite-domain library posts. They are real goals in this mode, so no
% program can redefine them.

'$fd_int'(X) :- int(X).
'$fd_within'(X, Least, Greatest) :- int(X), cc(X, Least, Greatest).
'$fd_index'(Element, List, Position) :- index(Element, List, Position).

'$fd_relation'(le, X, Y) :- le(X, Y).
'$fd_relation'(lt, X, Y) :- lt(X, Y).
'$fd_relation'(abs, Z, X) :- abs(Z, X).
'$fd_relation'(square, Z, X) :- square(Z, X).
'$fd_relation'(bnot, Z, X) :- bnot(Z, X).

'$fd_relation'(plus, Z, X, Y) :- plus(Z, X, Y).
'$fd_relation'(minus, Z, X, Y) :- minus(Z, X, Y).
'$fd_relation'(times, Z, X, Y) :- times(Z, X, Y).
'$fd_relation'(intdiv, Z, X, Y) :- intdiv(Z, X, Y).
'$fd_relation'(mod, Z, X, Y) :- mod(Z, X, Y).
'$fd_relation'(power, Z, X, Y) :- power(Z, X, Y).
'$fd_relation'(min, Z, X, Y) :- min(Z, X, Y).
'$fd_relation'(max, Z, X, Y) :- max(Z, X, Y).
'$fd_relation'(ble, Z, X, Y) :- ble(Z, X, Y).
'$fd_relation'(beq, Z, X, Y) :- beq(Z, X, Y).
'$fd_relation'(band, Z, X, Y) :- band(Z, X, Y).
'$fd_relation'(bor, Z, X, Y) :- bor(Z, X, Y).
'$fd_relation'(bxor, Z, X, Y) :- bxor(Z, X, Y).
'$fd_relation'(bimpl, Z, X, Y) :- bimpl(Z, X, Y).
'$fd_relation'(bequiv, Z, X, Y) :- bequiv(Z, X, Y).

% The same meaning for the linear solver, which is exact where binary32 bounds are coarse.
'$fd_linear'(le, [X, Y]) :- lelin(X, Y).
'$fd_linear'(lt, [X, Y]) :- ltlin(X, Y).
'$fd_linear'(ge, [X, Y]) :- gelin(X, Y).
'$fd_linear'(gt, [X, Y]) :- gtlin(X, Y).
'$fd_linear'(cc, [X, Low, High]) :- gelin(X, Low), lelin(X, High).
'$fd_linear'(plus, [Z, X, Y]) :- pluslin(Z, X, Y).
'$fd_linear'(minus, [Z, X, Y]) :- minuslin(Z, X, Y).
'$fd_linear'(times, [Z, X, Y]) :- timeslin(Z, X, Y).

'$fd_has_linear'(Name) :- '$memberchk'(Name, [le, lt, ge, gt, cc, plus, minus, times]).
