// An ordering makes a scope exact. One that is derived from the number of states must still allow a short trace.
open trace[State]
open util/ordering[Thing] as things
open util/ordering[Good] as good
abstract sig Thing {}
sig State, Other extends Thing {}
sig Good extends State {}

check short_1 { #State > 1 } for 3 State, 2 Other expect 1
check long_3 { #State < 3 } for 3 State, 2 Other expect 1
check siblingIsFull { #Other = 2 } for 3 State, 2 Other expect 0
check writtenScopeStays_2 { no State } for 3 State, 2 Other, 2 Good expect 1
