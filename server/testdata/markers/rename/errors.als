//@ client plain
sig A { f: set A }
sig B {}
pred broken { some B and ( }
fact { some A.f and some Missing } //@ rename "f and" g "{ g: set A }" "A.g and"
//@ rename "A.f" Missing "refused"
