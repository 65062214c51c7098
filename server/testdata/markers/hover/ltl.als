open trace[State]
sig State { waiting, served: set Client }
sig Client {}
fact { G (Client in waiting implies F some served) }
//@ hover "G" "«G (Client in waiting implies F some served)»" "NNF" "G (Client not in waiting or F some served)" "Alloy" "infinite" "`G p`" "!searches"
//@ hover "F" "«F some served»" "NNF" "F some served" "Alloy" ".served"
//@ hover "in waiting" "«Client in waiting»" "Client not in s.waiting" "negated"
assert Fair { all c: Client | G F c in served }
//@ hover "G" "NNF" "F G c not in served" "Alloy" "searches for the negation"
