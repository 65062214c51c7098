// An overflow does not help a quantifier over sets either.
sig A {}

run EverySizeFits { all s: set A | #s >= 0 } for exactly 3 A, 3 Int expect 1
run ASizeOverflows { all s: set A | #s >= 0 or #s < 0 } for exactly 4 A, 3 Int expect 0
run NoneIsNegative { no s: set A | #s < 0 } for exactly 4 A, 3 Int expect 0
check SomeIsNegative { some s: set A | #s < 0 } for exactly 4 A, 3 Int expect 0
run IntegersAreSkipped { all i: Int, s: set A | plus[i, #s] >= i } for exactly 2 A, 3 Int expect 1
run SetsOfThemAreNot { all s: lone Int | plus[s, 1] > s } for 3 Int, 1 A expect 0
