// The Analyzer holds a signature that is not `var` to its multiplicity in the first state only, even if it equals one that is.
var sig A, B {}
one sig S = A + B {}

run { after no S } expect 0
