% The shortest Golomb ruler with 9 marks has length 44.
int: n = 9;
array [1..n] of var 0..n * n: mark;
array [int] of var 1..n * n: gap = [mark[j] - mark[i] | i, j in 1..n where i < j];
constraint mark[1] = 0 /\ gap[1] < gap[length(gap)];
constraint forall(a, b in index_set(gap) where a < b)(gap[a] != gap[b]);
solve :: int_search(mark, input_order, indomain_min) minimize mark[n];
