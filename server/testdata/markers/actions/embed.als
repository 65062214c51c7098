open trace[State]
sig State { busy, done: set Job }
sig Job {}
fact Flow { G (busy in done or X some done) } //@ action "Flow" "embedding" "!Flow { G" "s.busy in s.done"
assert Ends { all j: Job | j in busy U j in done } //@ action "Ends" "embedding" "! U " "check Ends: sat"
assert Holds { G (busy in done or X some done) } //@ action "Holds" "embedding" "check Holds: unsat"
check Ends for 2 but 3 State
check Holds for 2 but 3 State
//@ actions "sig Job" "Export"
