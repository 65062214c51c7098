// A signature that equals a `var` one changes with it, though it is not declared `var`.
var sig On in Int {}
sig Same = On {}
fact { On = 0 and always On' = plus[On, 1] }
check wraps_16 { always Same >= 0 } for 4 Int, 1.. steps expect 1
check comesRound { always eventually Same = 0 } for 4 Int, 1.. steps expect 0
run moves_16 { always Same != Same' } for 4 Int, 1.. steps expect 1
