// Quantifiers over sets and relations that no single example decides.
sig V { e: set V }

pred covers[s: set V] { all a: V, b: a.e | a in s or b in s }
pred smallest[s: set V] { covers[s] and no t: set V | covers[t] and #t < #s }
pred closed[s: set V] { s.e in s }
pred colours[c: V -> V] { (all v: V | one v.c) and no e & c.~c and #V.c <= 2 }

run EverySetHasAnAtom { all s: set V | some s } expect 0
run EveryNonEmptySetHasOne { some V and all s: some V | some s } expect 1
run SmallestCover { some s: set V | smallest[s] and #s = 2 } for 4 expect 1
run SmallestCoverIsAll { no e & iden and some V and smallest[V] } for 4 expect 0
check Connected { (all s: set V | some s and closed[s] implies s = V) iff (all v: V | V in v.*e) } for 4 expect 0
check ConnectedOrEmpty { (all s: set V | closed[s] implies s = V) iff (all v: V | V in v.*e) } expect 1
check Cantor { some s: set V | no v: V | v.e = s } expect 0
check WellFounded { no iden & ^e iff all s: some V | some v: s | no v.e & s } for 4 expect 0
run OddCycle { no e & iden and no c: V -> V | colours[c] } expect 1
run OddCycleOfTwo { no e & iden and no c: V -> V | colours[c] } for 2 expect 0

// Alternations
check Complement { all s: set V | some t: set V | no s & t and s + t = V } for 20 expect 0
check Converse { all r: V -> V | some q: V -> V | q = ~r } for 6 expect 0
run Greatest { some V and some s: set V | all t: set V | some u: set V | t + u = s } expect 1
run GreatestIsLess { some s: set V | s != V and all t: set V | some u: set V | t + u = s } expect 0
run Four { some s: some V | all t: set V | some u: set V | all w: set V | w in u iff w in s & t } expect 1

// Declarations
check Bijection { all f: V one -> one V | some g: V -> one V | f.g = V <: iden } expect 0
check Function { all f: V -> one V | some g: V -> one V | f.g = V <: iden } expect 1
run Apart { #V > 1 and all disj s, t: some V | s + t = V } expect 1
run ApartAmongThree { #V > 2 and all disj s, t: some V | s + t = V } expect 0
run AtMostAnAtom { #V = 3 and all s: lone V | s != V } expect 1
run DependentBound { some V and all v: V, s: set v.e, w: s | w in s.e } expect 1

// Counting sets
check OneWhole { one s: set V | V in s } expect 0
check LoneClosed { lone s: set V | closed[s] } expect 1
run OneClosed { #V = 3 and one s: some V | closed[s] } expect 1
run OneOfTwo { some V and one s: set V | closed[s] } expect 0
run NotOne { no V and not (one s: set V | closed[s]) } expect 0
check OnePair { one v: V, s: set V | s = v } for exactly 2 V expect 1

// Within values
fun reached[v: V]: set V { { w: V | all s: set V | v in s and closed[s] implies w in s } }
check LeastFixedPoint { all v: V | reached[v] = v.*e } expect 0
check Condition { ((some s: some V | s in s.e) => V else none) = (some iden & ^e => V else none) } expect 0
check Branch { (all s: set V | closed[s]) implies e in iden else some e - iden } expect 0
check Sum { (sum v: V | (no s: set V | v in s and no s.e) => 1 else 0) = #e.V } expect 0
check Named { let p = (some s: some V | no s.e) | p iff some V - e.V } expect 0
