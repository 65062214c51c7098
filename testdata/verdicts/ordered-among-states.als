// Ordered subsignatures whose scopes are derived leave room for the other states that a short trace must have.
open trace[State]
open util/ordering[Busy] as busy
open util/ordering[Idle] as idle
abstract sig State {}
one sig Start extends State {}
sig Busy, Idle extends State {}

check shortest_3 { no State } for 5 State expect 1
check between_4 { #State != 4 } for 5 State expect 1
check oneIsWritten_4 { no State } for 6 State, 2 Busy expect 1
check endless_4 { #State != 4 } for 1.. State expect 1
