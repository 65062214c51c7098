// Arithmetic in a declaration discards an instance, as it does in a fact.
sig B {}
sig A { r : B -> B, size = #r }
sig C { s : B -> B, within : one (#s + 0) }

check defined { all a : A | a.size >= 0 } expect 0
check bound { all c : C | c.within >= 0 } expect 0
run fits { some a : A | a.size = 7 } expect 1
