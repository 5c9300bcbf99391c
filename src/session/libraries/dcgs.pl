% library(dcgs). The systems that have it read text in double quotes as characters.

:- set_prolog_flag(double_quotes, chars).

seq(List, Before, After) :- '$append'(List, After, Before).
seqq(Lists, Before, After) :- '$foldl'('$dcgs_seq', Lists, Before, After).
...(Before, After) :- '$append'(_, After, Before).

'$dcgs_seq'(List, Before, After) :- '$append'(List, After, Before).
