open util/ordering[State]
sig State { on: set State }
fact { some first.on }
assert Stays { G (some on) } //@ action "G" "trace[State]" "open trace[State]"
