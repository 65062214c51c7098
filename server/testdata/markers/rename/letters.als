open trace[State]
sig State { on: set State }
pred idle { no on }
assert Calm { G (idle) } //@ rename "idle" G "refused"
check Calm //@ rename "Calm" Quiet "assert Quiet" "check Quiet"
pred step[s, t: State] { t = s.next } //@ rename "t:" "s'" "s, s': State] { s' = s.next }"
