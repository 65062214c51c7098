open util/ordering[A] as as1
open util/ordering[B] as bs
open shapes
sig A {}
sig B {}
fact { some bs/fi } //@ accept "fi‸" first "one B" "some bs/first }"
fact { all b: B | some b.nex } //@ complete "nex‸" "[bs/next]" "as1/next"
fact { some Sq } //@ complete "Sq‸" "[Square]" "!SquareSecret"
-- shapes.als --
sig Square {}
private sig SquareSecret {}
