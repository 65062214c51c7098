// Over plain relations an order needs a first element.
sig A { r : set A }
sig T in A {}
sig P { s : set P }
sig Q extends P {}
sig U in P {}
one sig O { f : set A, n : A -> A }

check emptyIsNotOrdered { no A implies pred/totalOrder[A, T, r] } expect 1
run empty { pred/totalOrder[A, T, r] and no A } expect 0
run subset { pred/totalOrder[T, T, r] and no A } expect 0
run mixed { pred/totalOrder[A, O.f, r] and no A } expect 0
run child { pred/totalOrder[Q, U, s] and no P } expect 0
run strings { pred/totalOrder[String, T, r] and no A } expect 0
run indices { pred/totalOrder[seq/Int, T, r] and no A } for 3 but 0 seq expect 0
run parentIsAUnion { pred/totalOrder[P, U, s] and no P } expect 1
run wholeFieldOfASingleton { pred/totalOrder[A, T, f] and no A } expect 1
run expression { pred/totalOrder[A + A, T, r] and no A } expect 1
