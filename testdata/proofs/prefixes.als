// Under `trace` a finite prefix can be a counterexample. Here every trace ends.
open trace[State]
sig Item {}
sig State { taken: lone Item }
sig Busy in State {}
one sig Box { items: Item -> State, shut: set State }
fun left[s: State]: set Item { Box.items.s }
pred same[r: univ -> State, s, t: State] { r.t = r.s }
fact { left[first] = Item and no first.taken and first not in Busy }
fact { all s: State, t: s.next | some t.taken and t.taken in left[s] and left[t] = left[s] - t.taken and same[shut, s, t] }
fact { all s: State | s in Busy iff some s.taken }
check emptied_4 { #Item = 3 implies G some Box.items } for 3 but 1.. State expect 1
check takenIsGone { G no taken & Box.items } for 3 but 1.. State expect 0
check byHand { all s: Busy | s.taken not in left[s] } for 3 but 1.. State expect 0
check allStatesAtOnce { no ~taken & Box.items } for 3 but 1.. State expect 0
check neverLoops { finite } for 3 but 1.. State expect 0
// Only a lasso refutes F.
check vacuous { F some none } for 3 but 1.. State expect 0
check untilFails_2 { some Item implies (no taken U no Item) } for 3 but 1.. State expect 1
check releases { all i: Item | (i in taken) R (i in Box.items + taken) } for 3 but 1.. State expect 0
check nextOfLast_1 { all s: State | some s.next } for 3 but 1.. State expect 1
check shutStays { first in Box.shut implies all s: first.^next | s in Box.shut } for 3 but 1.. State expect 0
run longest_4 {} for 3 but 4.. State expect 1
run tooLong {} for 3 but 5.. State expect 0
check sizes { G lone taken } for 3 but 1..3 Item, 1.. State expect 0
