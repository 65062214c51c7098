// Quantifiers over sets, about one state of a trace or about several.
sig A {}
var sig B in A {}
sig C in A {}
one sig O { fixed = { a: A | all s: set A | a in s implies some s & C } }

pred grows { no B and always (B in B' and lone B' - B) }

run Everything_3 { #A = 2 and grows and eventually (all s: set A | s in B) } expect 1
check EachState { always ((all s: some A | some s & B) iff B = A) } for 3 steps expect 0
run EverySubset_4 { #A = 2 and all s: set A | eventually B = s } expect 1
run EverySubsetGrowing { #A = 2 and grows and all s: set A | eventually B = s } for 5 steps expect 0
check Past { always (all s: set A | once B = s implies once s in B) iff always (some t: set A | t = B) } for 3 steps expect 0
run Primed_2 { some B and always (all s: some B | s not in B') } expect 1
check DefinedField { O.fixed = C } for 3 steps expect 0
run DefinedFieldShown_1 { #C = 2 } expect 1
