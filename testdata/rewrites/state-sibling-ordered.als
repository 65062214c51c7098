// An ordered sibling of the state has two sizes at one length, and each is exported.
open trace[State]
open util/ordering[Other] as others
abstract sig Thing {}
sig State, Other extends Thing {}

check fromTheMost { #State = 1 implies #Other != 2 } for 4 Thing, 2 State expect 1
check fromOneState { #Other != 3 } for 4 Thing, 2 State expect 1
check fromNeither { #Other > 1 } for 4 Thing, 2 State expect 0
