// `this` of a `var one sig` follows the atom under a prime, in a field's bound too.
sig A {}
var one sig S { var g : set A, var f : set g' }

run follows_2 { S != S' and some f } expect 1
check isBound { always S.f in (S.g)' } expect 0
