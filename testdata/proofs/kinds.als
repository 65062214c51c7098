// Each state is of one kind, which may differ from state to state.
open trace[State]
sig Key {}
abstract sig State { held: set Key }
sig Rest extends State {}
abstract sig Move extends State { key: one Key }
sig Take, Drop extends Move {}
fact { first in Rest and no first.held }
fact {
  all s: State, t: s.next {
    t in Rest implies t.held = s.held
    t in Take implies t.held = s.held + t.key
    t in Drop implies t.held = s.held - t.key
  }
}
check disjoint { all s: State | s in Take implies s not in Drop + Rest } for 2 but 1.. State expect 0
check covered { all s: State | s in Rest + Take + Drop } for 2 but 1.. State expect 0
check dropped { all s: Drop | s.key not in s.held } for 2 but 1.. State expect 0
check oneAtATime { all s: State | lone s.next.held - s.held } for 2 but 1.. State expect 0
run everyKind_3 { some Take and some Drop } for 2 but 1.. State expect 1
run manyOfAKind_5 { some s: Take | #s.held = 4 } for 4 but 1.. State expect 1
check keptAtRest { all s: State | (all t: s.*next | t in Rest) implies s.next.held in s.held } for 2 but 1.. State expect 0
run restless_2 { some t: first.*next | t in Take } for 2 but 1.. State expect 1
