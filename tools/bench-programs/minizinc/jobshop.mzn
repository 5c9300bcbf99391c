% A job shop of 6 jobs on 7 machines, whose routes and times come from a formula.
int: jobs = 6;
int: machines = 7;
function int: machine(int: j, int: t) = (t * (j mod 6 + 1) + j * j) mod machines;
function int: time(int: j, int: t) = (7 * j * j + 13 * t * t + 5 * j * t) mod 23 + 1;
array [1..jobs, 1..machines] of var 0..700: start;
var 0..700: span;
array [1..jobs, 1..jobs, 1..machines] of var bool: first :: no_output;
constraint forall(j in 1..jobs, t in 1..machines)(
  start[j, t] + time(j, t) <= if t < machines then start[j, t + 1] else span endif);
constraint forall(j, k in 1..jobs, t, u in 1..machines where machine(j, t) = machine(k, u))(
  if j < k then
    (first[j, k, t] <-> start[j, t] + time(j, t) <= start[k, u]) /\
    (first[j, k, t] != (start[k, u] + time(k, u) <= start[j, t]))
  else first[j, k, t] endif);
solve :: seq_search([
  bool_search(array1d(first), input_order, indomain_max),
  int_search([span] ++ array1d(start), input_order, indomain_min)
]) minimize span;
