// The only counterexample is far away.
one sig Clock { var time: one Int }
fact { Clock.time = 0 and always Clock.time' = Clock.time.plus[1] }
check wraps_32 { always Clock.time >= 0 } for 5 Int, 1.. steps expect 1
check comesRound { always eventually Clock.time = 0 } for 5 Int, 1.. steps expect 0
