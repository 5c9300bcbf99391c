% The magic squares of side 4: 7,040 solutions.
int: n = 4;
int: total = n * (n * n + 1) div 2;
array [1..n, 1..n] of var 1..n * n: m;
constraint forall(a, b, c, d in 1..n where a * n + b < c * n + d)(m[a, b] != m[c, d]);
constraint forall(i in 1..n)(sum(m[i, ..]) = total /\ sum(m[.., i]) = total);
constraint sum(i in 1..n)(m[i, i]) = total /\ sum(i in 1..n)(m[i, n + 1 - i]) = total;
solve :: int_search(array1d(m), first_fail, indomain_split) satisfy;
