// `this` of a `one` signature that equals a changing one follows it under a prime.
sig N {}
var sig A, B, C, D in N {}
one sig Moving = A + B {} { this' != this }
var one sig Pointing = C + D { var ahead: one this' }

run moves_2 {} expect 1
check nothing_2 { no N } expect 1
check alwaysMoves { always Moving' != Moving } expect 0
run pointsElsewhere_2 { Pointing.ahead != Pointing } expect 1
