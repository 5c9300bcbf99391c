% Langford's pairings of 10 numbers: there is none.
int: n = 10;
array [1..2 * n] of var 1..2 * n: place;
constraint forall(k in 1..n)(place[n + k] = place[k] + k + 1);
constraint forall(a, b in 1..2 * n where a < b)(place[a] != place[b]);
solve :: int_search(place, first_fail, indomain_min) satisfy;
