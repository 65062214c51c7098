// B is the only signature that the atoms can have, but its scope is less than their number.
var abstract sig A {}
var sig B extends A {}
abstract sig S extends A {}
sig T extends S {}

run someFit_1 { some B } for 3 A, 2 S, 0 T expect 1
run notAll { eventually #B = 2 } for 3 A, 2 S, 0 T expect 0
