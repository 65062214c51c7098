// Liveness under `trace`, with closures and an ordered enumeration beside the states.
open trace[State]
enum Phase { Red, Green }
sig State { phase: one Phase }
sig Node { succ: one Node }
one sig Ring { token: Node one -> State }
fact { all n: Node | Node in n.*succ }
fact { first.phase = Red }
fact { all s: State, t: s.next | Ring.token.t = Ring.token.s.succ and t.phase != s.phase }
check everyoneServed { all n: Node | G F n in Ring.token } for 4 but 1.. State expect 0
check byHand { all n: Node, s: State | finite or some t: s.*(trace/next) | n in Ring.token.t } for 4 but 1.. State expect 0
check ignoringLoops_1 { all n: Node, s: State | some t: s.*(trace/next) | n in Ring.token.t } for 4 but 1.. State expect 1
check alternates { G (phase = Red implies X (phase = Green and X phase = Red)) } for 4 but 1.. State expect 0
check enumOrder { G (phase = Red implies phase.next = Green) } for 4 but 1.. State expect 0
run oddRing_6 { #Node = 3 and G some phase } for 4 but 1.. State expect 1
check counted { G (one n: Node | X n in Ring.token) } for 4 but 1.. State expect 0
