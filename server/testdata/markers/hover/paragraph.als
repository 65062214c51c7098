open trace[State]
sig State { on: set State }
assert Lit { G State in on } //@ hover "assert" "F State not in on" "Embedding" "negation"
fact { F State in on } //@ hover "fact" "F State in on" "Embedding" "!negation"
let lit[s] = some s.on
fact "titled" { lit[first] and some State } //@ hover "lit" "=«lit»\n```alloy\nlet lit[s]\n```"
//@ prepare "titled" "refused" "title"
