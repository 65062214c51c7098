// At each number of states, the other scopes stay those that the whole command implies.
open trace[State]
abstract sig State {}
sig Early, Late extends State {}
sig A {}
run { one Late and no Early and F some Late } for 3 but 4 State, 2 Early expect 1
check { G #State > 1 } for 2 but 2..3 State expect 0
check { G #A < 2 } for 2 but 1..2 A expect 1
