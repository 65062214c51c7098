// A quantifier over few sets is expanded, in either polarity.
sig A {}
var sig B in A {}
fact { no B and always B in B' }

check staysMet { always ((all s: some A | some s & B) implies always B = A) } for 1.. steps expect 0
check eachState { always ((no s: some A | no s & B) iff B = A) } for 1.. steps expect 0
