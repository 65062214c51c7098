// The other scopes follow from the last number of states that is tried, not from the end of the range.
open trace[State]
abstract sig State {}
sig Good, Bad extends State {}

check endIsNotTried { #Bad < 2 } for 2 Good, 1..4:2 State expect 0
check endIsTried_2 { #Bad < 2 } for 2 Good, 2..4:2 State expect 1
