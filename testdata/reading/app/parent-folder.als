// Older tools accept `..` in a path, and `disjoint` for `disj`.
open ../lib/primed
open trace[State]
sig State { disjoint left, right: set A }
run { F some left & right } expect 0
run { F some disjoint a, b: left | a.f' = b } expect 1
