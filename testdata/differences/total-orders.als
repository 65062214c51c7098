sig A { r : set A }
sig T in A {}
one sig O { f : set A, n : A -> A }
pred ordered [s, f : set A, n : A -> A] { pred/totalOrder[s, f, n] }

// The Analyzer takes the scope of A as exact.
run fewerAtoms { pred/totalOrder[A, O.f, O.n] and #A = 2 } expect 1
// It can deny an order over plain relations by choosing a wrong last element.
check denied { one A and T = A and no r implies pred/totalOrder[A, T, r] } expect 0
// It sees plain relations through parameters.
run throughParameters { ordered[A, T, r] and no A } expect 1
