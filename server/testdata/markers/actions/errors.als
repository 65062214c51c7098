sig A { f: set A }
pred broken { some ( }
fact { not (A in A.f or A = A.f) } //@ actions "not" "normal form" "!Export"
assert Lonely { lone A } //@ actions "assert" "Add `check Lonely for 3`"
run {} for 2 //@ actions "run" "Raise the scope to 3"
