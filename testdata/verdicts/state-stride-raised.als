// Where the declarations raise the end of a range, its step does not pass over that end.
open trace[State]
abstract sig State {}
one sig A, B, C extends State {}

check raisedOffTheStep_3 { G no State } for 2..3:2 State expect 1
check raisedOntoTheStep_3 { G no State } for 1..2:2 State expect 1
check longStep_3 { G no State } for 1..2:5 State expect 1
