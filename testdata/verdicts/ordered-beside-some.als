// An ordered subsignature of the state leaves a short trace room for a `some` sibling, if the longest trace has any.
open trace[State]
open util/ordering[Busy] as busy
abstract sig State {}
some sig Start extends State {}
sig Busy extends State {}

check shortest_2 { no State } for 5 State, 1 Start expect 1
check noRoomAtAll { no State } for 5 State expect 0
