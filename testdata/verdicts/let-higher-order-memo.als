// A formula that a let binds belongs to the arguments of each call, though it can be decided in one polarity only.
sig A {}
sig B, C in A {}
pred p [x : set A] { let ok = (all s : set x | lone s) | ok and some A }
pred q [x : set A] { let ok = (some s : set x | some s) | ok and some A }
pred twice [x : set A] { let ok = (some s : set x | some s) | let also = (ok and some A) | also and some x + A }

check eachCall { some A and lone B implies (p[B] and p[C]) } expect 1
run eachWitness { q[B] and q[C] and no B & C } expect 1
run throughTwoLets { twice[B] and twice[C] and no C } expect 0
run keepsItsVariable { #A = 2 and all a : A | let ok = (some s : set A | s = a) | all b : A | ok and b in A } expect 1
run notCaptured { some B and some A - B and all a : B | let ok = (some s : set A | s = a and s in B) | all b : A | ok and b in A } expect 1
