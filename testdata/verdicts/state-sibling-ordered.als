// An ordered sibling is tried with the size that the most states leave it, and with the size that each number does.
open trace[State]
open util/ordering[Other] as others
abstract sig Thing {}
sig State, Other extends Thing {}

check fromTheMost_1 { #Other != 2 } for 5 Thing, 3 State expect 1
check fromOneState_1 { #Other != 4 } for 5 Thing, 3 State expect 1
check fromTwoStates_2 { #Other != 3 } for 5 Thing, 3 State expect 1
check fromNeither { #Other > 1 } for 5 Thing, 3 State expect 0
