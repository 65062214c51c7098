// In later states too, a signature that equals a union with A or B is not carried along when those two are swapped.
one sig A, B {}
var sig V {}
var sig Y = B + V {}
var sig X = A + V {}

check later_2 { no V implies always no V } for 3 but 3 steps expect 1
run changes_3 { no V; one V; #V = 2 } for 3 but 3 steps expect 1
