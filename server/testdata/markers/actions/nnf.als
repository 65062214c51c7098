open trace[State]
sig State { busy, done: set Job }
sig Job {}
fact { not F (Job in busy and not X some done) } //@ action "not F" "normal form" "G (Job not in busy or X some done)"
assert Ends { not (G Job in done and G Job in busy) } //@ action "not (" "normal form" "F Job not in done or F Job not in busy"
check Ends for 2 but 3 State
run Busy { F some busy } for 2 but 3 State
run Stuck { F (some busy and X no done) } for 2 but 3 State
