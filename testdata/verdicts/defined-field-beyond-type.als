// A field lies within the present value of its type, whatever its bound has.
sig A {} sig B {}
sig A1 extends A {}
fun g [x : A] : set A { x + B }
fun h : set A1 { A }
sig C { f = g[A] }
sig D { k = h }
var sig V {}
sig E { var later : set V' }

run beyondTheResult { some C.f - A } expect 0
run withinIt_1 { some C.f } expect 1
run beyondASubsignature { some D.k - A1 } expect 0
run beyondThePresent { some E.later - V } expect 0
