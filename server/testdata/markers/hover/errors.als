sig A { f: set A }
pred broken { some A. }
pred mistyped { some Missing and no A.f } //@ hover "f }" "f: set A"
fact { not (A in A.f or A = A.f) } //@ hover "not" "A not in A.f and A != A.f"
