open trace[S]
sig S {}
/** é */
sig A { f: lone A, m: A -> S }
pred p[a: A, s, s': S] { a.m.s' = a.^f }
assert Q { all a: A | let b = a.f | G (b in a.m U no b) }
check Q for 2 but 3 S expect 1
