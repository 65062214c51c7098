// An appended fact binds only if its signature has an atom, so the order that it states may not hold.
sig A {}
one sig O { f : set A, n : A -> A }
sig S {} { pred/totalOrder[A, O.f, O.n] }

check mayBeUnordered { some O.n } for 3 but exactly 3 A expect 1
check orderedOnceItBinds { some O.n } for 3 but exactly 3 A, exactly 1 S expect 0
check orderedIfItBinds { some S implies #O.n = 2 } for 3 but exactly 3 A expect 0
