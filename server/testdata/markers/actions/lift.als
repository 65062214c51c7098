open trace[State]
sig State {}
sig Lamp { on: set State }
assert Dark { all s: State | no on.s } //@ action "all s" "Lift" "G " "no on" "check Dark: sat"
check Dark for 2 but 3 State
