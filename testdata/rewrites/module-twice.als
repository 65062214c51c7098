// One text must serve both instances, though in the first its two parameters are one signature.
open lib/twice[State, A, A] as l1
open lib/twice[State, A, B] as l2
sig State {} sig A {} sig B {}
run { some A and no B } for 2 expect 0
