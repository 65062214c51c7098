// The meta signature of one that equals a changing signature does not hold that still.
sig N {}
var sig A, B in N {}
var sig V {}
sig Same = A + B {}
sig All = univ {}

check changes_2 { no A + B implies always no A + B } expect 1
run comes_2 { V' != V } expect 1
check follows { always Same$.value = A + B } expect 0
