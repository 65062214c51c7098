// The other scopes follow from the last number of states that is tried, not from the end of the range.
open trace[State]
abstract sig Thing {}
sig State, Other extends Thing {}

check endIsNotTried_1 { no Other } for 4 Thing, 1..4:2 State expect 1
check endIsTried { no Other } for 4 Thing, 2..4:2 State expect 0
