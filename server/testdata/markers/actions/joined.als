open trace[State]
sig State {}
sig Lamp { on: set State }
assert Dark { all s: State | G (no on.s) } //@ action "on.s" "Remove the join" "G (no on)"
