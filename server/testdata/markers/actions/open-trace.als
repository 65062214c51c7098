sig State { on: set State }
assert Stays { G (some on) } //@ action "G" "trace[State]" "open trace[State]"
