open util/ordering[A] as as1
open util/ordering[B] as bs
sig A {}
sig B {}
fact { some first } //@ action "first" "bs/first" "some bs/first"
