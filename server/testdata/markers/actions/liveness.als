open trace[State]
sig State { lit: set Lamp }
one sig Lamp {}
fact { all s: State, t: s.next | t.lit = Lamp - s.lit }
assert Relit { all s: State | some t: s.*next | some t.lit }
check Relit for 4
//@ verdicts "=check Relit: sat"
//@ action "some t:" "finite" "finite or" "check Relit: unsat"
